"""These annotated types declare the arguments that several routes share.

FastAPI fills in an argument of such a type for each request, either from the URL or by calling a
function, which it names a dependency. Those functions are async so that they need no thread.
"""

from typing import Annotated, Any

from fastapi import Depends, Header, Path, Query, Request

from betaline_api.admission import Admission
from betaline_schema.api.pages import MAX_PAGE_SIZE
from betaline_schema.api.results import IDEMPOTENCY_KEY
from betaline_schema.protocol import WorkerService
from betaline_services.reporting.drafts import Work
from betaline_services.store.actions import Caller
from betaline_services.store.database import Database
from betaline_services.studies.commands import SHORTEST_ID, Submission


def from_app(name: str) -> Any:
    """Return a dependency on the attribute `name` of `app.state`, which `create_app` sets."""

    async def get(request: Request) -> Any:
        return getattr(request.app.state, name)

    return Depends(get)


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


TheDatabase = Annotated[Database, from_app("database")]
Service = Annotated[WorkerService, from_app("service")]
TheCaller = Annotated[Caller, Depends(_caller)]
"""This is the holder of the request's token, which `access.GuardedRoute` has checked."""


async def _submission(
    caller: TheCaller,
    key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            pattern=IDEMPOTENCY_KEY,
            description="A repeat with this key returns the same study. Another study gets 409.",
        ),
    ] = None,
    timeout: Annotated[
        float | None,
        Query(
            gt=0,
            allow_inf_nan=False,
            description="A run may take so many seconds, even if the worker's limit is lower.",
        ),
    ] = None,
) -> Submission:
    return Submission(key=key, by=caller, timeout=timeout)


async def _work(request: Request, caller: TheCaller) -> Work:
    admission: Admission = request.app.state.admission
    return admission.work(caller)


TheSubmission = Annotated[Submission, Depends(_submission)]
HeavyWork = Annotated[Work, Depends(_work)]
"""This runs the check of a large study in another process."""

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
