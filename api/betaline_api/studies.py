"""Submitting, reading and steering studies. The start of an id will do for the whole."""

from typing import Annotated, Any

from fastapi import APIRouter, Body
from pydantic import SkipValidation

from betaline_api.parameters import ENGINEER, VIEWER, After, Limit, TheDatabase
from betaline_schema.pages import PAGE_SIZE, Page
from betaline_schema.progress import Evaluation, HistoryEntry, LoggedAttempt
from betaline_schema.results import Result, Resumption
from betaline_schema.study import Study, parse_study
from betaline_services import queries, studies

router = APIRouter(tags=["studies"])


@router.post("/studies", dependencies=ENGINEER, status_code=201)
def submit(database: TheDatabase, study: Annotated[Study, SkipValidation, Body()]) -> Result:
    """The study file as JSON, with `model` a name, or a name and a fingerprint."""
    sent: Any = study  # parsed here, so that its problems are worded as for a file
    return result(database, studies.submit(database, parse_study(sent)))


@router.get("/studies", dependencies=VIEWER)
def results(database: TheDatabase, after: After = None, limit: Limit = PAGE_SIZE) -> Page[Result]:
    """Newest first."""
    with database.reading() as tx:
        return queries.results(tx, after, limit)


@router.get("/studies/{id}", dependencies=VIEWER)
def result(database: TheDatabase, id: str) -> Result:
    """The result so far."""
    with database.reading() as tx:
        return queries.result(tx, studies.find(tx, id))


@router.get("/studies/{id}/evaluations", dependencies=VIEWER)
def evaluations(
    database: TheDatabase, id: str, after: After = None, limit: Limit = PAGE_SIZE
) -> Page[Evaluation]:
    """In the order of proposal, unfinished ones too."""
    with database.reading() as tx:
        return queries.evaluations(tx, studies.find(tx, id), after, limit)


@router.get("/attempts/{attempt}", dependencies=VIEWER)
def attempt(database: TheDatabase, attempt: str) -> LoggedAttempt:
    """One attempt, with the tail of its solver's log."""
    with database.reading() as tx:
        return queries.attempt(tx, attempt)


@router.get("/studies/{id}/history", dependencies=VIEWER)
def history(
    database: TheDatabase, id: str, after: After = None, limit: Limit = PAGE_SIZE
) -> Page[HistoryEntry]:
    """Every estimate, oldest first."""
    with database.reading() as tx:
        return queries.history(tx, studies.find(tx, id), after, limit)


@router.post("/studies/{id}/pause", dependencies=ENGINEER)
def pause(database: TheDatabase, id: str) -> Result:
    """Running evaluations finish; no other starts."""
    with database.writing() as tx:
        return queries.result(tx, studies.pause(tx, id))


@router.post("/studies/{id}/resume", dependencies=ENGINEER)
def resume(database: TheDatabase, id: str, resumption: Resumption | None = None) -> Result:
    """Carry on after a pause or a failure, or with a higher budget."""
    budget = resumption.max_evaluations if resumption else None
    with database.writing() as tx:
        return queries.result(tx, studies.resume(tx, id, budget))


@router.post("/studies/{id}/cancel", dependencies=ENGINEER)
def cancel(database: TheDatabase, id: str) -> Result:
    """Stop for good, and end the running solvers."""
    with database.writing() as tx:
        return queries.result(tx, studies.cancel(tx, id))
