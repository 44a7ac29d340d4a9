"""This module changes studies: it submits, pauses, resumes, cancels, halts and deletes them.

The API's routes and the local commands call it for users, and the coordinator calls `halt` to end a
study. A `short_id` is a study's id, or the first few characters of it.
"""

import json
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any
from uuid import uuid4

from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError, quote
from betaline_schema.models import ModelName
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict, Invalid, NotFound
from betaline_schema.study.definition import MAX_EVALUATIONS, Study, parse_study
from betaline_schema.study.keys import TREATMENTS
from betaline_services.scheduling import life_cycle, retry_policy, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import STATED, StudyRow

log = logging.getLogger(__name__)

SHORTEST_ID = 4
"""With at least this many characters, a mistyped id seldom names another study."""

_SAME_AS_NONE = (("stop", "accuracy"), ("on_stray", "set_aside"))
"""These defaults are None in a study, because released clients refuse the keys."""

OnCreate = Callable[[Transaction, StudyRow], None]
"""Such a function completes a new study's row, in the transaction that stores it."""


def submit(
    database: Database, study: Study, key: str | None = None, on_create: OnCreate | None = None
) -> str:
    """Store a new study and return its id. If the `key` is known, return that study's id.

    The key makes a repeated request harmless. This raises `StudyError` if the study is invalid, and
    `Conflict` if the key was used for a different study.
    """
    # SciPy takes most of a second to load, and the commands that only steer do not need it.
    from betaline_services.analysis.learning import check

    require_name(study)
    check(study)
    try:
        return _store(database, study, key, on_create)
    except IntegrityError:  # A request with the same key committed first, and is found now.
        return _store(database, study, key, on_create)


def require_name(study: Study) -> None:
    """Raise `StudyError` unless the study only names its model, and does not define it."""
    if not isinstance(study.model, ModelName):
        raise StudyError.at(
            ("model",),
            "a submitted study only names its model; start a worker with the file that defines it",
        )


def content(study: Study) -> str:
    """Return a text that is equal for two studies exactly when they are the same study.

    Defaults are left out, so that the text stays the same when a release adds an optional key.
    So is all that only describes the study.
    """
    data = study.model_dump(mode="json", exclude_defaults=True, exclude={"about", "outputs"})
    return json.dumps({key: x for key, x in data.items() if (key, x) not in _SAME_AS_NONE})


def _stored(study: Study) -> dict[str, Any]:
    stated = {STATED: study.stated} if study.stated else {}
    return study.model_dump(mode="json", exclude_none=True) | stated


def restate(tx: Transaction, study_id: str, study: Study) -> None:
    """Store the definition of a study again. It must have the same `content` as before."""
    row = tx.lock_study(study_id)
    if row.definition != _stored(study):
        row.definition = _stored(study)
        tx.changed.add(row.id)


def _store(database: Database, study: Study, key: str | None, on_create: OnCreate | None) -> str:
    """Do the work of `submit` in one transaction, and return the study's id."""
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
            definition=_stored(study),
            model=study.model.name,
            fingerprint=study.model.fingerprint,
            budget=study.max_evaluations,
            status=Status.RUNNING,
            created_at=tx.now,
            target_beta=study.target,
        )
        tx.add(row)
        if on_create:
            tx.flush()
            on_create(tx, row)
        retry_policy.reset_backoff(tx, row.model)
        tx.changed.add(row.id)
    return row.id


def under_key(tx: Transaction, key: str) -> StudyRow | None:
    """Return the study that was submitted with this key, if any."""
    return tx.scalar(select(StudyRow).where(StudyRow.key == key))


def find(tx: Transaction, short_id: str) -> StudyRow:
    """Return the study whose id starts with `short_id`, or raise `NotFound` or `Invalid`."""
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
    """Return the study as it was submitted. Raise `StudyError` if this version cannot read it."""
    data = dict(study.definition)
    for key in {*TREATMENTS}.difference(data.pop(STATED, ())):
        if data.get(key) == Study.model_fields[key].default:
            data.pop(key, None)
    return parse_study(data)


def pinned(study: StudyRow) -> Study:
    """Return the study's definition, with the model fingerprint that its evaluations have."""
    return definition(study).for_coordinator(study.fingerprint)


def pause(tx: Transaction, short_id: str) -> StudyRow:
    """Pause the study. Running evaluations finish and are recorded, and no other starts."""
    study = _lock(tx, short_id, "paused", Status.RUNNING, Status.PAUSED)
    if study.status is Status.RUNNING:
        halt(tx, study, Status.PAUSED, "paused on request")
    return study


def resume(tx: Transaction, short_id: str, max_evaluations: int | None = None) -> StudyRow:
    """Let the study run again, with a higher budget if one is given, and restore its tries."""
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
    """End the study for good, and withdraw its unfinished evaluations."""
    study = _lock(tx, short_id, "cancelled", Status.RUNNING, Status.PAUSED, Status.CANCELLED)
    halt(tx, study, Status.CANCELLED, "cancelled on request")
    return study


def remove(tx: Transaction, short_id: str) -> str:
    """Delete a study with its evaluations, attempts and estimates, and return its id."""
    study_id = find(tx, short_id).id
    workers.dismiss_own(tx, study_id)  # Otherwise its own workers would become open to any study.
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
    """Give a locked study a status other than `running`, and withdraw its unfinished evaluations.

    A pause withdraws none. With `lets_finish`, only those that are waiting are withdrawn.
    """
    study.status, study.message = status, message
    if status is not Status.PAUSED:
        life_cycle.withdraw(tx, study, *([WAITING] if lets_finish else [WAITING, RUNNING]))
    tx.changed.add(study.id)
    log.info("study %s: %s", study.id, f"{status}, {message}" if message else status)


def retire(tx: Transaction, study_id: str) -> None:
    """Free the study's key for a new study, and cancel the study if it has not ended."""
    study = tx.lock_study(study_id)
    study.key = None
    if study.status in (Status.RUNNING, Status.PAUSED):
        halt(tx, study, Status.CANCELLED, "a newer study has taken its place")


def note_file(tx: Transaction, study_id: str, path: Path) -> None:
    """Record which file on this machine defines the study's model."""
    tx.lock_study(study_id).file = str(path)


def recover(tx: Transaction, study_id: str) -> None:
    """Release at once the workers, the lease and the attempts of a local run that has died."""
    workers.dismiss_own(tx, study_id)
    study = tx.lock_study(study_id)
    study.fence += 1
    study.lease_until = None
    life_cycle.interrupt(tx, study)


def _lock(tx: Transaction, short_id: str, action: str, *allowed: Status) -> StudyRow:
    """Lock the study, or raise `Conflict` if its status does not allow the action."""
    study = tx.lock_study(find(tx, short_id).id)
    if study.status not in allowed:
        raise Conflict(f"the study has ended as {study.status}, so it cannot be {action}")
    return study


def _refusal(tx: Transaction, study: StudyRow) -> str | None:
    """Return why the study cannot use the outputs that it has been given, or None if it can."""
    refusal_of = definition(study).refusal
    finished = life_cycle.evaluations(tx, study, life_cycle.FINISHED)
    refusals = (refusal_of(each.outputs) for each in finished if each.outcome is Outcome.OK)
    return next(filter(None, refusals), None)
