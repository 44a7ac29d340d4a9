"""Which workers there are, and which of them can run a study."""

from collections.abc import Iterable, Sequence

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import contains_eager

from betaline_schema.api.progress import AttemptState
from betaline_schema.protocol import Presence
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, OfferRow, StudyRow, WorkerRow

_LIVE_OFFERS = (
    select(OfferRow)
    .join(OfferRow.worker)
    .options(contains_eager(OfferRow.worker))
    .where(WorkerRow.alive_until > bindparam("now"))
)
_LIVE_OFFERS_OF_MODEL = _LIVE_OFFERS.where(OfferRow.model == bindparam("model"))


def announce(tx: Transaction, presence: Presence, lease: float, only_study: str | None) -> None:
    """A worker's models are those of its first announcement: other files mean a new process."""
    worker = tx.lock(WorkerRow, presence.id)
    if worker is None:
        models = {model.name: model for model in presence.models}.values()
        worker = WorkerRow(
            id=presence.id,
            host=presence.host,
            study_id=only_study,
            created_at=tx.now,
            offers=[
                OfferRow(model=each.name, fingerprint=each.fingerprint, seats=each.seats)
                for each in models
            ],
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


def live_offers(tx: Transaction, model: str | None = None) -> Sequence[OfferRow]:
    """Also those of workers that are stopping."""
    if model is None:
        return tx.scalars(_LIVE_OFFERS, {"now": tx.now}).all()
    return tx.scalars(_LIVE_OFFERS_OF_MODEL, {"now": tx.now, "model": model}).all()


def offers_by_name(tx: Transaction, study: StudyRow) -> list[OfferRow]:
    """What live workers offer under the name of the study's model, whatever the fingerprint."""
    return [offer for offer in live_offers(tx, study.model) if _is_open_to(offer, study)]


def offers(tx: Transaction, study: StudyRow) -> list[OfferRow]:
    return usable(live_offers(tx, study.model), study)


def usable(named: Iterable[OfferRow], study: StudyRow) -> list[OfferRow]:
    """Of the offers under its model's name. Evaluations of different fingerprints never mix."""
    fingerprint = study.fingerprint
    fitting = (offer for offer in named if fingerprint in (None, offer.fingerprint))
    return [offer for offer in fitting if _is_open_to(offer, study)]


def busy_slots(tx: Transaction) -> dict[str, int]:
    """Running attempts, by worker."""
    rows = tx.execute(
        select(AttemptRow.worker_id, func.count())
        .where(AttemptRow.state == AttemptState.RUNNING)
        .group_by(AttemptRow.worker_id)
    )
    return dict(rows.all())


def _is_open_to(offer: OfferRow, study: StudyRow) -> bool:
    worker = offer.worker
    return not worker.stopping and worker.study_id in (None, study.id)
