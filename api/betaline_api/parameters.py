"""These annotated types declare the dependencies and parameters that several routes share."""

from typing import Annotated

from fastapi import Depends, Path, Query, Request

from betaline_schema.api.pages import MAX_PAGE_SIZE
from betaline_schema.protocol import WorkerService
from betaline_services.store.database import Database
from betaline_services.studies.commands import SHORTEST_ID


async def _database(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


async def _service(request: Request) -> WorkerService:
    service: WorkerService = request.app.state.service
    return service


async def _caller(request: Request) -> str:
    token_id: str = request.state.token_id
    return token_id


TheDatabase = Annotated[Database, Depends(_database)]
Service = Annotated[WorkerService, Depends(_service)]
Caller = Annotated[str, Depends(_caller)]
"""The caller is identified by the id of the token that the request was sent with."""

StudyId = Annotated[
    str,
    Path(
        description="A study's id, or the start of it.",
        json_schema_extra={"minLength": SHORTEST_ID},
    ),
]
After = Annotated[str | None, Query(description="The `next` field of the previous page.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE_SIZE, description="The most items to return.")]
