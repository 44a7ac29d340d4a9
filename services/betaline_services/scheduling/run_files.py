"""This module keeps the log and the result files that a worker has sent of an attempt.

A worker sends those of a failed attempt by itself, and those of any other on request. Workers take
no calls, so a request waits in the worker's row for its next announcement.
"""

from sqlalchemy import delete, func, select

from betaline_schema.api.progress import AttemptState, RunFile, RunFiles
from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import quote
from betaline_schema.protocol import LOG, MAX_LOG, MAX_RUN_FILES
from betaline_schema.refusals import Conflict, NotFound
from betaline_services.scheduling import life_cycle
from betaline_services.store.database import Transaction
from betaline_services.store.tables import (
    AttemptRow,
    EvaluationRow,
    RunFileRow,
    WorkerRow,
)

STUDY_BYTES = 200_000_000
"""A study keeps this much of its runs' files. Beyond that, the oldest attempt's are dropped."""

MAX_REQUESTS = 20
"""A worker is asked for the files of at most this many attempts at once, the latest ones."""


def store(tx: Transaction, attempt_id: str, name: str, size: int, content: bytes) -> None:
    """Keep `content`, the end of a file of `size` bytes. The log comes last, and completes them."""
    attempt = tx.lock(AttemptRow, attempt_id) or life_cycle.attempt(tx, attempt_id)
    known = {each.name for each in listed(tx, attempt_id).items}
    if len(known - {name, LOG}) >= MAX_RUN_FILES and name != LOG:
        raise Conflict(f"an attempt keeps {MAX_RUN_FILES} files beside its log")
    tx.merge(
        RunFileRow(
            attempt_id=attempt_id,
            name=name,
            size=max(size, len(content)),
            kept=len(content),
            content=content,
            sent_at=tx.now,
        )
    )
    if name == LOG:
        attempt.files_at = tx.now
        if attempt.state is not AttemptState.REPORTED:
            attempt.log = decode_anyhow(content[-4 * MAX_LOG :])[-MAX_LOG:]
        _drop_oldest(tx, tx.get_one(EvaluationRow, attempt.evaluation_id).study_id)


def request(tx: Transaction, attempt_id: str) -> RunFiles:
    """Ask the attempt's worker for its files, and return those that are there so far."""
    worker = tx.lock(WorkerRow, life_cycle.attempt(tx, attempt_id).worker_id)
    if worker is None or worker.alive_until <= tx.now:
        raise Conflict("the worker of this attempt has gone; `betaline retry` makes the run again")
    others = [each for each in worker.files_wanted or () if each != attempt_id]
    worker.files_wanted = [*others, attempt_id][-MAX_REQUESTS:]
    return listed(tx, attempt_id)


def listed(tx: Transaction, attempt_id: str) -> RunFiles:
    rows = select(RunFileRow).where(RunFileRow.attempt_id == attempt_id).order_by(RunFileRow.name)
    items = [RunFile.model_validate(row, from_attributes=True) for row in tx.scalars(rows)]
    return RunFiles(
        items=items, sent_at=life_cycle.attempt(tx, attempt_id).files_at if items else None
    )


def content(tx: Transaction, attempt_id: str, name: str) -> bytes:
    row = tx.get(RunFileRow, (life_cycle.attempt(tx, attempt_id).id, name))
    if row is None:
        raise NotFound(f"the attempt has sent no file {quote(name)}")
    return row.content


def _drop_oldest(tx: Transaction, study_id: str) -> None:
    newest_first = (
        select(RunFileRow.attempt_id, func.sum(RunFileRow.kept))
        .join(AttemptRow)
        .join(EvaluationRow)
        .where(EvaluationRow.study_id == study_id)
        .group_by(RunFileRow.attempt_id)
        .order_by(func.max(RunFileRow.sent_at).desc())
    )
    total = 0
    for attempt_id, size in tx.execute(newest_first).all():
        if (total := total + size) > STUDY_BYTES:
            tx.execute(delete(RunFileRow).where(RunFileRow.attempt_id == attempt_id))
