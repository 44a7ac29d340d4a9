"""The desk that workers call, and the list of them."""

from typing import Annotated

from fastapi import APIRouter

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import exactly
from betaline_api.parameters import After, Limit, TheDatabase, TheDesk
from betaline_schema.api.pages import PAGE_SIZE, Page
from betaline_schema.api.progress import Worker
from betaline_schema.api.roles import Role
from betaline_schema.protocol import Assignment, Claim, Orders, Presence, Report, Welcome
from betaline_schema.refusals import Conflict, Invalid, NotFound, TooLarge
from betaline_services.studies import queries

router = APIRouter(prefix="/v1", tags=["workers"], route_class=GuardedRoute)


@router.get("/workers", **needs(Role.VIEWER, Invalid))
def list_workers(
    database: TheDatabase, after: After = None, limit: Limit = PAGE_SIZE
) -> Page[Worker]:
    """Those seen in the last day, newest first."""
    with database.reading() as tx:
        return queries.workers(tx, after, limit)


@router.post("/workers", **needs(Role.WORKER, TooLarge, Invalid))
def announce_worker(service: TheDesk, presence: Annotated[Presence, exactly(Presence)]) -> Welcome:
    """Its slots and models, at the start and then several times per lease."""
    return service.announce(presence)


@router.post("/claims", **needs(Role.WORKER, Conflict, TooLarge, Invalid))
def claim_evaluation(service: TheDesk, claim: Annotated[Claim, exactly(Claim)]) -> Assignment:
    """409 if there is nothing for this worker to run."""
    assignment = service.claim(claim)
    if assignment is None:
        raise Conflict("there is nothing for this worker to run")
    return assignment


@router.post("/attempts/{attempt}/heartbeat", **needs(Role.WORKER, NotFound))
def send_heartbeat(service: TheDesk, attempt: str) -> Orders:
    """Renews the lease."""
    return service.heartbeat(attempt)


@router.post(
    "/attempts/{attempt}/report", status_code=204, **needs(Role.WORKER, NotFound, TooLarge, Invalid)
)
def send_report(service: TheDesk, attempt: str, report: Annotated[Report, exactly(Report)]) -> None:
    """Either an outcome or a fault."""
    service.report(attempt, report)
