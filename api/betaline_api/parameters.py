"""What routes ask FastAPI for."""

from typing import Annotated

from fastapi import Depends, Path, Query, Request

from betaline_schema.pages import MAX_PAGE_SIZE
from betaline_schema.protocol import Desk
from betaline_services.database import Database
from betaline_services.studies import SHORTEST_ID


async def _database(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


async def _caller(request: Request) -> str:
    token_id: str = request.state.token_id
    return token_id


TheDatabase = Annotated[Database, Depends(_database)]
TheDesk = Annotated[Desk, Depends(_desk)]
Caller = Annotated[str, Depends(_caller)]
"""The id of the token that was sent."""

StudyId = Annotated[
    str,
    Path(
        description="A study's id, or the start of it.",
        json_schema_extra={"minLength": SHORTEST_ID},
    ),
]
After = Annotated[str | None, Query(description="The `next` of the page before.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE_SIZE, description="Items on the page, at most.")]
