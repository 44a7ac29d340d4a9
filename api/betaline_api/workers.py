"""The desk that workers call, and the list of them."""

from fastapi import APIRouter

from betaline_api.parameters import VIEWER, WORKER, After, Limit, TheDatabase, TheDesk
from betaline_schema.pages import PAGE_SIZE, Page
from betaline_schema.progress import Worker
from betaline_schema.protocol import Assignment, Claim, Orders, Presence, Report, Welcome
from betaline_schema.refusals import Conflict
from betaline_services import queries

router = APIRouter(tags=["workers"])


@router.get("/workers", dependencies=VIEWER)
def workers(database: TheDatabase, after: After = None, limit: Limit = PAGE_SIZE) -> Page[Worker]:
    """Those seen in the last day, newest first."""
    with database.reading() as tx:
        return queries.workers(tx, after, limit)


@router.post("/workers", dependencies=WORKER)
def announce(desk: TheDesk, presence: Presence) -> Welcome:
    return desk.announce(presence)


@router.post("/claims", dependencies=WORKER)
def claim(desk: TheDesk, claim: Claim) -> Assignment:
    """409 if there is nothing for this worker to run."""
    assignment = desk.claim(claim)
    if assignment is None:
        raise Conflict("there is nothing for this worker to run")
    return assignment


@router.post("/attempts/{attempt}/heartbeat", dependencies=WORKER)
def heartbeat(desk: TheDesk, attempt: str) -> Orders:
    return desk.heartbeat(attempt)


@router.post("/attempts/{attempt}/report", dependencies=WORKER, status_code=204)
def report(desk: TheDesk, attempt: str, report: Report) -> None:
    desk.report(attempt, report)
