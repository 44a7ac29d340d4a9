"""The cap on a model's concurrent runs, over all studies, workers and coordinators.

Seats belong to a model's name, whatever the fingerprint: an edit buys no licence.
"""

from collections.abc import Iterable

from sqlalchemy import bindparam, func, or_, select

from betaline_schema.api.progress import AttemptState
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow, WorkerRow

_TAKEN = (
    select(func.count())
    .select_from(AttemptRow)
    .join(EvaluationRow, EvaluationRow.id == AttemptRow.evaluation_id)
    .join(StudyRow, StudyRow.id == EvaluationRow.study_id)
    .join(WorkerRow, WorkerRow.id == AttemptRow.worker_id)
    .where(
        AttemptRow.state == AttemptState.RUNNING,
        StudyRow.model == bindparam("model"),
        # Nobody expires the attempts of a `betaline run` that was killed.
        or_(WorkerRow.study_id.is_(None), AttemptRow.lease_until >= bindparam("now")),
    )
)


def cap(named: Iterable[OfferRow]) -> int | None:
    """The fewest that any of a model's live offers states."""
    return min((offer.seats for offer in named if offer.seats), default=None)


def taken(tx: Transaction, model: str) -> int:
    return tx.scalar(_TAKEN, {"model": model, "now": tx.now}) or 0


def reserve(tx: Transaction, model: str, seats: int | None) -> bool:
    """Whether a seat is free. It stays so until this transaction, which locks no more, ends."""
    if seats is None:
        return True
    tx.lock_name(model)
    return taken(tx, model) < seats
