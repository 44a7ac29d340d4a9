"""These annotated types declare the dependencies and parameters that several routes share."""

from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request

from betaline_schema.api.pages import MAX_PAGE_SIZE
from betaline_schema.protocol import WorkerService
from betaline_services.store.database import Database
from betaline_services.studies.commands import SHORTEST_ID


def from_app(name: str) -> Any:
    """Return a dependency on the object that `create_app` keeps under this name."""

    async def get(request: Request) -> Any:
        return getattr(request.app.state, name)

    return Depends(get)


async def _caller(request: Request) -> str:
    token_id: str = request.state.token_id
    return token_id


TheDatabase = Annotated[Database, from_app("database")]
Service = Annotated[WorkerService, from_app("service")]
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
