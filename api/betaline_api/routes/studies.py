"""These routes submit and read studies."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Query
from pydantic import SkipValidation

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import After, HeavyWork, Limit, StudyId, TheDatabase, TheSubmission
from betaline_schema.api.pages import PAGE_SIZE, Page
from betaline_schema.api.progress import Evaluation, EvaluationState, HistoryEntry, LoggedAttempt
from betaline_schema.api.results import Result, Status
from betaline_schema.api.roles import Role
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict, Invalid, NotFound, TooLarge
from betaline_schema.study.definition import Study, parse_study
from betaline_services.studies import commands, families, queries

READING = needs(Role.VIEWER, NotFound, Invalid)

router = APIRouter(prefix="/v1", tags=["studies"], route_class=GuardedRoute)


@router.post("/studies", status_code=201, **needs(Role.ENGINEER, Conflict, TooLarge, Invalid))
def submit_study(
    database: TheDatabase,
    submission: TheSubmission,
    work: HeavyWork,
    study: Annotated[Study, SkipValidation, Body()],
) -> Result:
    """Start a study. The body is the study file as JSON.

    Its `model` must be a name, or a name and a fingerprint.
    """
    sent: Any = study  # parsed here, so that its problems are worded as for a file
    return get_study(database, families.submit(database, parse_study(sent), submission, work=work))


@router.get("/studies", **needs(Role.VIEWER, Invalid))
def list_studies(
    database: TheDatabase,
    after: After = None,
    limit: Limit = PAGE_SIZE,
    status: Status | None = None,
    model: str | None = None,
    name: Annotated[str | None, Query(description="Part of the name, in any letter case.")] = None,
    owner: str | None = None,
    deleted: Annotated[bool, Query(description="List only the deleted studies.")] = False,
) -> Page[Result]:
    """List the studies with their results so far, newest first."""
    with database.reading() as tx:
        return queries.results(
            tx, after, limit, status=status, model=model, name=name, owner=owner, deleted=deleted
        )


@router.get("/studies/{id}", **READING)
def get_study(database: TheDatabase, id: StudyId) -> Result:
    """Return the study's result so far."""
    with database.reading() as tx:
        return queries.result(tx, commands.find(tx, id))


@router.get("/studies/{id}/definition", **READING)
def get_definition(database: TheDatabase, id: StudyId, stated: bool = False) -> dict[str, Any]:
    """Return the study in a form that can be submitted again, with defaults and fingerprint.

    Writing `on_incompatible` or `on_non_converged` settles how a verdict reads those runs. With
    `stated`, they are therefore left out unless the study's author wrote them.
    """
    with database.reading() as tx:
        study = commands.pinned(commands.find(tx, id))
    return study.as_data() if stated else study.model_dump(mode="json", exclude_none=True)


@router.get("/studies/{id}/evaluations", **READING)
def list_evaluations(
    database: TheDatabase,
    id: StudyId,
    after: After = None,
    limit: Limit = PAGE_SIZE,
    outcome: Outcome | None = None,
    state: EvaluationState | None = None,
) -> Page[Evaluation]:
    """List the study's evaluations in the order of proposal, unfinished ones included."""
    with database.reading() as tx:
        study = commands.find(tx, id)
        return queries.evaluations(tx, study, after, limit, outcome=outcome, state=state)


@router.get("/studies/{id}/evaluations/{number}", **READING)
def get_evaluation(database: TheDatabase, id: StudyId, number: int) -> Evaluation:
    """Return one evaluation with its attempts. `/v1/attempts/{attempt}` has the log of each."""
    with database.reading() as tx:
        return queries.evaluation(tx, commands.find(tx, id), number)


@router.get("/attempts/{attempt}", **needs(Role.VIEWER, NotFound))
def get_attempt(database: TheDatabase, attempt: str) -> LoggedAttempt:
    """Return one attempt, with the end of its solver's log."""
    with database.reading() as tx:
        return queries.attempt(tx, attempt)


@router.get("/studies/{id}/history", **READING)
def list_history(
    database: TheDatabase, id: StudyId, after: After = None, limit: Limit = PAGE_SIZE
) -> Page[HistoryEntry]:
    """List the estimate of every learning step, oldest first."""
    with database.reading() as tx:
        return queries.history(tx, commands.find(tx, id), after, limit)
