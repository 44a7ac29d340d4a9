"""This module mends the times that were stored while the database's clock was ahead.

Once that clock is set back, they lie in the future. A dead worker's lease would then last for as
long as the clock was wrong, and an old success would pass for proof that a worker is sound.
"""

from collections.abc import Iterator

from sqlalchemy import Update, update

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_services.scheduling.retry_policy import MAX_BACKOFF
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow, WorkerRow

SLACK = 5
"""A time is left alone if it is at most this many seconds later than it could be."""


def corrections(tx: Transaction, lease: float) -> Iterator[Update]:
    """Yield statements that bring such times back. Run each in a transaction of its own."""
    running = AttemptRow.state == AttemptState.RUNNING
    unfinished = EvaluationRow.state.in_([EvaluationState.WAITING, EvaluationState.RUNNING])
    # Each has the seconds by which it may lie ahead, its value otherwise, and the rows to look at.
    for column, ahead, value, *rows in (
        (AttemptRow.lease_until, lease, tx.after(lease), running),
        (AttemptRow.started_at, 0, tx.now),
        (WorkerRow.alive_until, lease, tx.after(lease)),
        (StudyRow.lease_until, lease, tx.now),
        (StudyRow.claimed_at, 0, tx.now),
        (StudyRow.proven_at, 0, None),
        (EvaluationRow.publish_at, MAX_BACKOFF, tx.now, unfinished),
        (EvaluationRow.faulted_at, 0, tx.now, unfinished),
        (OfferRow.rest_until, MAX_BACKOFF, None),
        (OfferRow.proven_at, 0, None),
    ):
        is_late = column > tx.after(ahead + SLACK)
        yield update(column.class_).where(is_late, *rows).values({column: value})
