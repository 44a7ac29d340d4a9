"""This module changes studies: it stores, finds and halts them.

`families` and `steering` call it for users, and the coordinator calls `halt` to end a study. A
`short_id` is a study's id, or the first few characters of it.
"""

import json
import logging
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any
from uuid import uuid4

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError, quote
from betaline_schema.models import ModelName
from betaline_schema.refusals import Conflict, Invalid, NotFound
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.keys import TREATMENTS
from betaline_services.scheduling import life_cycle, retry_policy, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store import actions, models
from betaline_services.store.actions import OPERATOR, Caller
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import STATED, StudyRow

log = logging.getLogger(__name__)

SHORTEST_ID = 4
"""With at least this many characters, a mistyped id seldom names another study."""

ID_LENGTH = 32

PARSED = 64
"""So many definitions are kept as they were parsed, since every learning step needs its own."""

_SAME_AS_NONE = (("stop", "accuracy"), ("on_stray", "set_aside"))
"""These defaults are None in a study, because released clients refuse the keys."""

OnCreate = Callable[[Transaction, StudyRow], None]
"""Such a function completes a new study's row, in the transaction that stores it."""


@dataclass(frozen=True, kw_only=True)
class Submission:
    """A submission says who starts a study, and on what terms."""

    key: str | None = None
    """If a study is stored under this key, it is returned. That makes a repeat harmless."""
    by: Caller = OPERATOR
    timeout: float | None = None
    """A run may take this many seconds, even on a worker whose own limit is lower."""


PLAIN = Submission()


def submit(
    database: Database,
    study: Study,
    submission: Submission = PLAIN,
    on_create: OnCreate | None = None,
) -> str:
    """Store a study that has been checked, and return its id.

    This raises `Conflict` if the submission's key was used for a different study.
    """
    try:
        return _store(database, study, submission, on_create)
    except IntegrityError:  # A request with the same key committed first, and is found now.
        return _store(database, study, submission, on_create)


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


def _store(
    database: Database, study: Study, submission: Submission, on_create: OnCreate | None
) -> str:
    """Do the work of `submit` in one transaction, and return the study's id."""
    assert isinstance(study.model, ModelName)
    key, by = submission.key, submission.by
    with database.writing() as tx:
        if key and (known := under_key(tx, key)):
            if content(definition(known)) != content(study):
                raise Conflict(f"the key was used for another study, {known.id}; send a new key")
            if (submission.timeout or 0) > (known.timeout or math.inf):
                raise Conflict(
                    f"the study {known.id} under this key has a lower timeout; raise it with "
                    f"`betaline resume {known.id[:8]} --timeout {submission.timeout:g}`"
                )
            return known.id
        study_id = uuid4().hex
        row = StudyRow(
            id=study_id,
            family=study_id,
            key=key,
            name=study.name,
            definition=_stored(study),
            model=study.model.name,
            fingerprint=study.model.fingerprint or models.latest(tx, study.model.name),
            budget=study.max_evaluations,
            status=Status.RUNNING,
            created_at=tx.now,
            target_beta=study.target,
            owner=by.user,
            timeout=submission.timeout,
            is_heavy=bool(study.fields),
        )
        tx.add(row)
        if on_create:
            tx.flush()
            on_create(tx, row)
        parent = (row.origin or {}).get("parent")
        if parent and not row.timeout:
            row.timeout = tx.scalar(select(StudyRow.timeout).where(StudyRow.id == parent))
        retry_policy.reset_backoff(tx, row.model)
        actions.record(tx, by, "derived" if parent else "submitted", row, parent or "")
        tx.changed.add(row.id)
    return row.id


def under_key(tx: Transaction, key: str) -> StudyRow | None:
    """Return the study that was submitted with this key, if any."""
    return tx.scalar(select(StudyRow).where(StudyRow.key == key))


def find(tx: Transaction, short_id: str, *, or_deleted: bool = False) -> StudyRow:
    """Return the study whose id starts with `short_id`, or raise `NotFound` or `Invalid`."""
    if len(short_id) < SHORTEST_ID:
        raise Invalid(f"give at least {SHORTEST_ID} characters of the study's id")
    starts = StudyRow.id.startswith(short_id.lower(), autoescape=True)
    is_whole = len(short_id) == ID_LENGTH  # An index finds a whole id.
    rows = select(StudyRow).where(StudyRow.id == short_id.lower() if is_whole else starts)
    match tx.scalars(rows.limit(2)).all():
        case [study] if study.deleted_at and not or_deleted:
            raise NotFound(
                f"the study {quote(short_id)} was deleted; `betaline restore` brings it back"
            )
        case [study]:
            return study
        case []:
            raise NotFound(f"there is no study {quote(short_id)}; `betaline list` shows the ids")
        case _:
            raise Invalid(f"several ids start with {short_id}; give more characters")


def definition(study: StudyRow) -> Study:
    """Return the study as it was submitted. Raise `StudyError` if this version cannot read it."""
    return _parsed(json.dumps(study.definition))


@lru_cache(maxsize=PARSED)
def _parsed(text: str) -> Study:
    data = json.loads(text)
    for key in {*TREATMENTS}.difference(data.pop(STATED, ())):
        if data.get(key) == Study.model_fields[key].default:
            data.pop(key, None)
    return parse_study(data)


def pinned(study: StudyRow) -> Study:
    """Return the study's definition, with the model fingerprint that its evaluations have."""
    return definition(study).for_coordinator(study.fingerprint)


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
