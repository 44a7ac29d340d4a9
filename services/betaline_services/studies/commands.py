"""What users do to a study, and how it comes to an end."""

import json
import logging
from collections.abc import Callable
from pathlib import Path
from uuid import uuid4

from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError, quote
from betaline_schema.models import ModelName
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict, Invalid, NotFound
from betaline_schema.study.definition import MAX_EVALUATIONS, Study, parse_study
from betaline_services.scheduling import life_cycle, retry_policy, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import StudyRow

log = logging.getLogger(__name__)

SHORTEST_ID = 4
"""Characters that may stand for an id: a slip of the finger seldom names another study."""

OnCreate = Callable[[Transaction, StudyRow], None]
"""Completes a new study, in the transaction that stores it."""


def submit(
    database: Database, study: Study, key: str | None = None, on_create: OnCreate | None = None
) -> str:
    """The id of a new study, or of the same one submitted under this key before.

    Raises `StudyError`, and `Conflict` if the key is another study's.
    """
    # SciPy takes most of a second to load, and the commands that only steer do not need it.
    from betaline_services.analysis.learning import check

    require_name(study)
    check(study)
    try:
        return _store(database, study, key, on_create)
    except IntegrityError:  # a twin with the same key has committed first, and is found now
        return _store(database, study, key, on_create)


def require_name(study: Study) -> None:
    if not isinstance(study.model, ModelName):
        raise StudyError.at(
            ("model",),
            "a submitted study only names its model; start a worker with the file that defines it",
        )


def content(study: Study) -> str:
    """What makes two studies the same. Without defaults, so that a new optional key does not."""
    return json.dumps(study.model_dump(mode="json", exclude_defaults=True))


def _store(database: Database, study: Study, key: str | None, on_create: OnCreate | None) -> str:
    assert isinstance(study.model, ModelName)
    with database.writing() as tx:
        if key and (known := under_key(tx, key)):
            if content(definition(known)) != content(study):
                raise Conflict(f"the key was used for another study, {known.id}; send a new key")
            return known.id
        study_id = uuid4().hex
        row = StudyRow(
            id=study_id,
            family=study_id,
            key=key,
            name=study.name,
            definition=study.model_dump(mode="json", exclude_none=True),
            model=study.model.name,
            fingerprint=study.model.fingerprint,
            budget=study.max_evaluations,
            status=Status.RUNNING,
            created_at=tx.now,
            target_beta=study.target_beta,
        )
        tx.add(row)
        if on_create:
            tx.flush()
            on_create(tx, row)
        retry_policy.reset_backoff(tx, row.model)
        tx.changed.add(row.id)
    return row.id


def under_key(tx: Transaction, key: str) -> StudyRow | None:
    return tx.scalar(select(StudyRow).where(StudyRow.key == key))


def find(tx: Transaction, short_id: str) -> StudyRow:
    """The study whose id starts like this."""
    if len(short_id) < SHORTEST_ID:
        raise Invalid(f"give at least {SHORTEST_ID} characters of the study's id")
    starts = StudyRow.id.startswith(short_id.lower(), autoescape=True)
    match tx.scalars(select(StudyRow).where(starts).limit(2)).all():
        case [study]:
            return study
        case []:
            raise NotFound(f"there is no study {quote(short_id)}; `betaline list` shows the ids")
        case _:
            raise Invalid(f"several ids start with {short_id}; give more characters")


def definition(study: StudyRow) -> Study:
    return parse_study(study.definition)


def pinned(study: StudyRow) -> Study:
    """Its definition, with the fingerprint that its evaluations have."""
    return definition(study).for_coordinator(study.fingerprint)


def pause(tx: Transaction, short_id: str) -> StudyRow:
    """Running evaluations finish and are recorded; no other starts."""
    study = _lock(tx, short_id, "paused", Status.RUNNING, Status.PAUSED)
    if study.status is Status.RUNNING:
        halt(tx, study, Status.PAUSED, "paused on request")
    return study


def resume(tx: Transaction, short_id: str, max_evaluations: int | None = None) -> StudyRow:
    """Carry on, in the hope that whatever went wrong has been mended."""
    resumable = Status.RUNNING, Status.PAUSED, Status.BUDGET_EXHAUSTED, Status.FAILED
    study = _lock(tx, short_id, "resumed", *resumable)
    budget = study.budget if max_evaluations is None else max_evaluations
    if budget > MAX_EVALUATIONS:
        raise Invalid(f"a budget is at most {MAX_EVALUATIONS} evaluations")
    if budget < study.budget or (budget, study.status) == (study.budget, Status.BUDGET_EXHAUSTED):
        raise Conflict(f"the budget is {study.budget} evaluations; resume with a higher one")
    if study.status is Status.FAILED and (refusal := _refusal(tx, study)):
        raise Conflict(f"the study cannot be resumed: {refusal}")
    if study.status is not Status.RUNNING:
        life_cycle.restore_tries(tx, study)
        retry_policy.reset_backoff(tx, study.model)
    elif budget == study.budget:
        return study
    study.status, study.message, study.budget = Status.RUNNING, None, budget
    study.news += 1
    tx.changed.add(study.id)
    return study


def cancel(tx: Transaction, short_id: str) -> StudyRow:
    study = _lock(tx, short_id, "cancelled", Status.RUNNING, Status.PAUSED, Status.CANCELLED)
    halt(tx, study, Status.CANCELLED, "cancelled on request")
    return study


def remove(tx: Transaction, short_id: str) -> str:
    """Delete a study with its evaluations, attempts and estimates. Returns its id."""
    study_id = find(tx, short_id).id
    workers.dismiss_own(tx, study_id)  # or they would be open to every study
    if tx.lock_study(study_id).status is Status.RUNNING:
        raise Conflict("the study is running; cancel it first")
    if life_cycle.is_being_solved(tx, study_id):
        raise Conflict("a solver is still working for the study; try again when it has ended")
    tx.execute(delete(StudyRow).where(StudyRow.id == study_id))
    return study_id


def halt(
    tx: Transaction,
    study: StudyRow,
    status: Status,
    message: str | None,
    *,
    lets_finish: bool = False,
) -> None:
    """Take a locked study out of `running`. A pause keeps all its unfinished evaluations."""
    study.status, study.message = status, message
    if status is not Status.PAUSED:
        life_cycle.withdraw(tx, study, *([WAITING] if lets_finish else [WAITING, RUNNING]))
    tx.changed.add(study.id)
    log.info("study %s: %s", study.id, f"{status}, {message}" if message else status)


def retire(tx: Transaction, study_id: str) -> None:
    """Let the next submission with this study's key be a new study, which takes its place."""
    study = tx.lock_study(study_id)
    study.key = None
    if study.status in (Status.RUNNING, Status.PAUSED):
        halt(tx, study, Status.CANCELLED, "a newer study has taken its place")


def note_file(tx: Transaction, study_id: str, path: Path) -> None:
    """Where its model is defined, on this machine."""
    tx.lock_study(study_id).file = str(path)


def recover(tx: Transaction, study_id: str) -> None:
    """Free, without waiting for any lease, all that a process held which is known to be dead."""
    workers.dismiss_own(tx, study_id)
    study = tx.lock_study(study_id)
    study.fence += 1
    study.lease_until = None
    life_cycle.interrupt(tx, study)


def _lock(tx: Transaction, short_id: str, done: str, *allowed: Status) -> StudyRow:
    study = tx.lock_study(find(tx, short_id).id)
    if study.status not in allowed:
        raise Conflict(f"the study has ended as {study.status}, so it cannot be {done}")
    return study


def _refusal(tx: Transaction, study: StudyRow) -> str | None:
    judge = definition(study).refusal
    finished = life_cycle.evaluations(tx, study, life_cycle.FINISHED)
    refusals = (judge(each.outputs) for each in finished if each.outcome is Outcome.OK)
    return next(filter(None, refusals), None)
