"""A study as server-sent events. FastAPI adds a keep-alive after every 15 s of silence."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Depends, Header, Request
from fastapi.sse import EventSourceResponse, ServerSentEvent

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import Caller, StudyId, TheDatabase
from betaline_api.watch import Watch
from betaline_schema.api.events import EVENT_ID
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Invalid, NotFound
from betaline_services.studies import commands
from betaline_services.studies.events import START

LastEventId = Annotated[
    str | None,
    Header(alias="Last-Event-ID", pattern=EVENT_ID, description="The last event's `id`."),
]

router = APIRouter(prefix="/v1", tags=["studies"], route_class=GuardedRoute)


def _whole_id(database: TheDatabase, id: StudyId) -> str:
    """A dependency, because the route's own body runs only after the status has been sent."""
    with database.reading() as tx:
        return commands.find(tx, id).id


@router.get(
    "/studies/{id}/events",
    response_class=EventSourceResponse,
    **needs(Role.VIEWER, NotFound, Invalid),
)
async def follow_study(
    request: Request,
    caller: Caller,
    study_id: Annotated[str, Depends(_whole_id)],
    after: LastEventId = None,
) -> AsyncIterator[ServerSentEvent]:
    """Every finished evaluation, every estimate, and the result whenever it changes.

    The stream ends with a result that is not `running` and has no evaluation running. If it ends
    otherwise, connect again with `Last-Event-ID`.
    """
    watch: Watch = request.app.state.watch
    async for event in watch.follow(study_id, caller, after or START):
        yield ServerSentEvent(id=event.id, event=event.kind, data=event.data)
