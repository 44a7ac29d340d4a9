"""This module limits a model's concurrent runs, over all studies, workers and coordinators.

Each running attempt takes one licence seat. Seats are counted by the model's name, whatever its
fingerprint, because editing a model's files does not add licences.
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
        # No coordinator expires the attempts of a killed `betaline run`, so check their leases.
        or_(WorkerRow.study_id.is_(None), AttemptRow.lease_until >= bindparam("now")),
    )
)


def cap(offers: Iterable[OfferRow]) -> int | None:
    """Return the lowest number of seats that a model's live offers state, or None if none does."""
    return min((offer.seats for offer in offers if offer.seats), default=None)


def taken(tx: Transaction, model: str) -> int:
    """Return the number of the model's seats that running attempts hold."""
    return tx.scalar(_TAKEN, {"model": model, "now": tx.now}) or 0


def reserve(tx: Transaction, model: str, seats: int | None) -> bool:
    """Return whether a seat is free, and keep others from taking it until this transaction ends.

    `seats` is the model's cap. To avoid deadlock, the caller must take no further lock afterwards.
    """
    if seats is None:
        return True
    tx.lock_name(model)
    return taken(tx, model) < seats
