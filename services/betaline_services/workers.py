"""Which workers there are, and which of them can run a study."""

from collections.abc import Sequence

from sqlalchemy import func, or_, select
from sqlalchemy.orm import contains_eager

from betaline_schema.progress import AttemptState
from betaline_schema.protocol import Presence
from betaline_services.database import Transaction
from betaline_services.tables import AttemptRow, OfferRow, StudyRow, WorkerRow


def announce(tx: Transaction, presence: Presence, lease: float, only_study: str | None) -> None:
    """A worker's models are those of its first announcement: other files mean a new process."""
    worker = tx.lock(WorkerRow, presence.id)
    if worker is None:
        fingerprints = {model.name: model.fingerprint for model in presence.models}
        worker = WorkerRow(
            id=presence.id,
            host=presence.host,
            study_id=only_study,
            created_at=tx.now,
            offers=[OfferRow(model=name, fingerprint=mark) for name, mark in fingerprints.items()],
        )
        tx.add(worker)
    worker.slots = presence.slots
    worker.stopping = presence.stopping
    worker.seen_at = tx.now
    worker.alive_until = tx.after(lease)


def dismiss_own(tx: Transaction, study_id: str) -> None:
    """Mark as gone the workers that ran only this study. The caller knows that they are."""
    alive = select(WorkerRow).where(WorkerRow.study_id == study_id, WorkerRow.alive_until > tx.now)
    for worker in tx.scalars(alive):
        worker.alive_until = tx.now


def offers_by_name(tx: Transaction, study: StudyRow) -> Sequence[OfferRow]:
    """What live workers offer under the name of the study's model, whatever the fingerprint."""
    return tx.scalars(
        select(OfferRow)
        .join(OfferRow.worker)
        .options(contains_eager(OfferRow.worker))
        .where(
            OfferRow.model == study.model,
            WorkerRow.alive_until > tx.now,
            ~WorkerRow.stopping,
            or_(WorkerRow.study_id.is_(None), WorkerRow.study_id == study.id),
        )
    ).all()


def offers(tx: Transaction, study: StudyRow) -> list[OfferRow]:
    """The offers that the study can use. Evaluations of different fingerprints never mix."""
    named = offers_by_name(tx, study)
    return [offer for offer in named if study.fingerprint in (None, offer.fingerprint)]


def busy_slots(tx: Transaction) -> dict[str, int]:
    """Running attempts, by worker."""
    rows = tx.execute(
        select(AttemptRow.worker_id, func.count())
        .where(AttemptRow.state == AttemptState.RUNNING)
        .group_by(AttemptRow.worker_id)
    )
    return dict(rows.all())
