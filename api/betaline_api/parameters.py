"""These annotated types declare the arguments that several routes share.

FastAPI fills in an argument of such a type for each request, either from the URL or by calling a
function, which it names a dependency. Those functions are async so that they need no thread.
"""

from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request

from betaline_schema.api.pages import MAX_PAGE_SIZE
from betaline_schema.protocol import WorkerService
from betaline_services.store.database import Database
from betaline_services.studies.commands import SHORTEST_ID


def from_app(name: str) -> Any:
    """Return a dependency on the attribute `name` of `app.state`, which `create_app` sets."""

    async def get(request: Request) -> Any:
        return getattr(request.app.state, name)

    return Depends(get)


async def _caller(request: Request) -> str:
    token_id: str = request.state.token_id
    return token_id


TheDatabase = Annotated[Database, from_app("database")]
Service = Annotated[WorkerService, from_app("service")]
Caller = Annotated[str, Depends(_caller)]
"""This is the id of the request's API token, which is not the secret token itself.

`access.GuardedRoute` checks the token and stores its id before the route runs. Routes log the id
with each change to a study, and an event stream ends when that token is revoked.
"""

StudyId = Annotated[
    str,
    Path(
        description="A study's id, or the start of it.",
        # This only documents the minimum. `commands.find` refuses a start that is too short, or
        # that fits several studies, and does so for the command line too.
        json_schema_extra={"minLength": SHORTEST_ID},
    ),
]
After = Annotated[str | None, Query(description="The `next` field of the previous page.")]
"""A long list is sent one `Page` at a time. None asks for the first."""
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE_SIZE, description="The most items to return.")]
