"""This route streams a study's progress as server-sent events.

FastAPI adds a keep-alive comment after every 15 s without an event.
"""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Depends, Header, Request
from fastapi.sse import EventSourceResponse, ServerSentEvent

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import StudyId, TheCaller, TheDatabase
from betaline_api.watch import StudyWatcher
from betaline_schema.api.events import EVENT_ID
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Invalid, NotFound
from betaline_services.studies import commands
from betaline_services.studies.events import START

LastEventId = Annotated[
    str | None,
    Header(alias="Last-Event-ID", pattern=EVENT_ID, description="Resume after this event `id`."),
]

router = APIRouter(prefix="/v1", tags=["studies"], route_class=GuardedRoute)


def _full_id(database: TheDatabase, id: StudyId) -> str:
    """Return the study's full id. This is a dependency so that it can still answer 404.

    The route's own body runs only after the status has been sent.
    """
    with database.reading() as tx:
        return commands.find(tx, id).id


@router.get(
    "/studies/{id}/events",
    response_class=EventSourceResponse,
    **needs(Role.VIEWER, NotFound, Invalid),
)
async def follow_study(
    request: Request,
    caller: TheCaller,
    study_id: Annotated[str, Depends(_full_id)],
    after: LastEventId = None,
) -> AsyncIterator[ServerSentEvent]:
    """Stream every finished evaluation, every estimate, and the result whenever it changes.

    The stream ends with a result that is not `running` and has no evaluation running. If it ends
    otherwise, connect again with `Last-Event-ID`.
    """
    watcher: StudyWatcher = request.app.state.watcher
    async for event in watcher.follow(study_id, caller.token_id or "", after or START):
        yield ServerSentEvent(id=event.id, event=event.kind, data=event.data)
