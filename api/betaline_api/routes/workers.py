"""These routes take the calls of workers, and list the workers for users.

The frequent ones are async and go to a thread themselves. FastAPI would go to one a second time,
to write the reply.
"""

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import Exact
from betaline_api.parameters import After, Limit, Service, TheDatabase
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
    """List the workers that were seen in the last day, newest first."""
    with database.reading() as tx:
        return queries.workers(tx, after, limit)


@router.post("/workers", **needs(Role.WORKER, TooLarge, Invalid))
async def announce_worker(service: Service, presence: Exact[Presence]) -> Welcome:
    """Register a worker's slots and models. It repeats this several times per lease."""
    return await run_in_threadpool(service.announce, presence)


@router.post("/claims", **needs(Role.WORKER, Conflict, TooLarge, Invalid))
async def claim_evaluation(service: Service, claim: Exact[Claim]) -> Assignment:
    """Start an attempt at a waiting evaluation. The answer is 409 if the worker may run none."""
    assignment = await run_in_threadpool(service.claim, claim)
    if assignment is None:
        raise Conflict("there is nothing for this worker to run")
    return assignment


@router.post("/attempts/{attempt}/heartbeat", **needs(Role.WORKER, NotFound))
async def send_heartbeat(service: Service, attempt: str) -> Orders:
    """Renew the attempt's lease. The reply says whether the worker should stop the solver."""
    return await run_in_threadpool(service.heartbeat, attempt)


@router.post(
    "/attempts/{attempt}/report", status_code=204, **needs(Role.WORKER, NotFound, TooLarge, Invalid)
)
def send_report(service: Service, attempt: str, report: Exact[Report]) -> None:
    """Report how an attempt ended, with either an outcome or a fault."""
    service.report(attempt, report)
