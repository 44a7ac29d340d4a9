"""These routes change a stored study, and say who is asking and who has changed what.

`betaline_services.studies.steering` refuses a caller who may not change the study.
"""

from typing import Annotated

from fastapi import APIRouter, Query, Request

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import Exact
from betaline_api.parameters import After, Limit, StudyId, TheCaller, TheDatabase
from betaline_schema.api.actions import Action
from betaline_schema.api.pages import PAGE_SIZE, Page
from betaline_schema.api.progress import Evaluation
from betaline_schema.api.results import Result, Resumption
from betaline_schema.api.roles import Role
from betaline_schema.api.tokens import Holder
from betaline_schema.refusals import Conflict, Invalid, NotFound, TooLarge
from betaline_services.studies import queries, steering

CONTROLLING = needs(Role.ENGINEER, NotFound, Conflict, Invalid)

router = APIRouter(prefix="/v1", tags=["studies"], route_class=GuardedRoute)


@router.get("/me", **needs(Role.VIEWER))
async def get_holder(request: Request, caller: TheCaller) -> Holder:
    """Return the role and the user of the request's token, which decide what it may change."""
    return Holder(role=caller.role, user=caller.user, is_local=request.app.state.is_local)


@router.post("/studies/{id}/pause", **CONTROLLING)
def pause_study(database: TheDatabase, caller: TheCaller, id: StudyId) -> Result:
    """Pause the study. Running evaluations finish, and no other starts."""
    with database.writing() as tx:
        return queries.result(tx, steering.pause(tx, id, by=caller))


@router.post("/studies/{id}/resume", **needs(Role.ENGINEER, NotFound, Conflict, TooLarge, Invalid))
def resume_study(
    database: TheDatabase,
    caller: TheCaller,
    id: StudyId,
    resumption: Exact[Resumption] | None = None,
) -> Result:
    """Resume the study after a pause or a failure, or with a higher budget or time limit."""
    given = resumption or Resumption()
    with database.writing() as tx:
        study = steering.resume(tx, id, given.max_evaluations, given.timeout, by=caller)
        return queries.result(tx, study)


@router.post("/studies/{id}/cancel", **CONTROLLING)
def cancel_study(database: TheDatabase, caller: TheCaller, id: StudyId) -> Result:
    """Cancel the study and stop its running solvers. It cannot be resumed."""
    with database.writing() as tx:
        return queries.result(tx, steering.cancel(tx, id, by=caller))


@router.post("/studies/{id}/evaluations/{number}/end", **CONTROLLING)
def end_run(database: TheDatabase, caller: TheCaller, id: StudyId, number: int) -> Evaluation:
    """End one evaluation's solver. Like a time-out, that makes the point `non_converged`."""
    with database.writing() as tx:
        return queries.evaluation(tx, steering.end_run(tx, id, number, by=caller), number)


@router.post("/studies/{id}/evaluations/{number}/retry", **CONTROLLING)
def retry_run(database: TheDatabase, caller: TheCaller, id: StudyId, number: int) -> Evaluation:
    """Run one evaluation again. It keeps its outcome until the new run gives another."""
    with database.writing() as tx:
        return queries.evaluation(tx, steering.retry_run(tx, id, number, by=caller), number)


@router.delete("/studies/{id}", status_code=204, **CONTROLLING)
def delete_study(database: TheDatabase, caller: TheCaller, id: StudyId) -> None:
    """Delete a study, which can be restored until it is purged. The answer is 409 while it runs.

    Studies that were derived from it keep their copies of the evaluations.
    """
    with database.writing() as tx:
        steering.remove(tx, id, by=caller)


@router.post("/studies/{id}/restore", **CONTROLLING)
def restore_study(database: TheDatabase, caller: TheCaller, id: StudyId) -> Result:
    """Bring a deleted study back as it was."""
    with database.writing() as tx:
        return queries.result(tx, steering.restore(tx, id, by=caller))


@router.post(
    "/studies/{id}/purge", status_code=204, **needs(Role.ADMIN, NotFound, Conflict, Invalid)
)
def purge_study(database: TheDatabase, caller: TheCaller, id: StudyId) -> None:
    """Remove a deleted study for good. The record of actions keeps its entries."""
    with database.writing() as tx:
        steering.purge(tx, id, by=caller)


@router.get("/actions", **needs(Role.VIEWER, Invalid))
def list_actions(
    database: TheDatabase,
    after: After = None,
    limit: Limit = PAGE_SIZE,
    study: Annotated[str | None, Query(description="A study's id, or the start of it.")] = None,
) -> Page[Action]:
    """List who did what to studies, models and tokens, oldest first."""
    with database.reading() as tx:
        return queries.actions(tx, after, limit, study=study)
