"""This module registers workers, and finds those that can run a study.

A worker is live until the lease from its last announcement expires. It has one offer for each
version of a model that it serves, which holds the name and the fingerprint.
"""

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
    .where(WorkerRow.alive_until > bindparam("now"), OfferRow.is_open)
)
_LIVE_OFFERS_OF_MODEL = _LIVE_OFFERS.where(OfferRow.model == bindparam("model"))


def announce(
    tx: Transaction, presence: Presence, lease: float, only_study: str | None
) -> WorkerRow:
    """Register a worker, or renew its lease for `lease` seconds, and return its locked row."""
    worker = tx.lock(WorkerRow, presence.id)
    if worker is None:
        worker = WorkerRow(
            id=presence.id, host=presence.host, study_id=only_study, created_at=tx.now, revision=-1
        )
        tx.add(worker)
    worker.slots = presence.slots
    worker.stopping = presence.stopping
    worker.seen_at = tx.now
    worker.alive_until = tx.after(lease)
    if presence.revision > worker.revision:
        worker.revision, worker.declined = presence.revision, presence.declined
        _set_offers(worker, presence)
    return worker


def _set_offers(worker: WorkerRow, presence: Presence) -> None:
    """Open an offer for each model that the worker lists, and close its others."""
    listed = {(each.name, each.fingerprint): each for each in presence.models}
    known = {(each.model, each.fingerprint): each for each in worker.offers}
    for key, offer in known.items():
        offer.is_open = key in listed
    for key, model in listed.items():
        if key not in known:
            known[key] = OfferRow(model=model.name, fingerprint=model.fingerprint)
            worker.offers.append(known[key])
        known[key].seats, known[key].timeout = model.seats, presence.timeouts.get(model.fingerprint)
        if contents := presence.contents.get(model.fingerprint):
            known[key].contents = contents.model_dump()


def user_of(study_id: str) -> str:
    """Return the id of the worker that stands for a user who makes the study's runs."""
    return f"user-{study_id}"


def dismiss_own(tx: Transaction, study_id: str) -> None:
    """Expire the workers that are tied to this study. The caller knows that they have ended."""
    alive = select(WorkerRow).where(WorkerRow.study_id == study_id, WorkerRow.alive_until > tx.now)
    for worker in tx.scalars(alive):
        worker.alive_until = tx.now


def live_offers(tx: Transaction, model: str | None = None) -> Sequence[OfferRow]:
    """Return the offers of live workers, stopping ones included, for one model or for all."""
    if model is None:
        return tx.scalars(_LIVE_OFFERS, {"now": tx.now}).all()
    return tx.scalars(_LIVE_OFFERS_OF_MODEL, {"now": tx.now, "model": model}).all()


def offers_by_name(tx: Transaction, study: StudyRow) -> list[OfferRow]:
    """Return the offers that the study could use if the model's fingerprint did not matter."""
    return [offer for offer in live_offers(tx, study.model) if _is_open_to(offer, study)]


def offers(tx: Transaction, study: StudyRow) -> list[OfferRow]:
    """Return the live offers that the study can use."""
    return usable(live_offers(tx, study.model), study)


def usable(candidates: Iterable[OfferRow], study: StudyRow) -> list[OfferRow]:
    """Return those offers of the study's model that the study can use.

    The fingerprint must match once the study has one, so that versions of a model never mix.
    """
    fingerprint = study.fingerprint
    matching = (offer for offer in candidates if fingerprint in (None, offer.fingerprint))
    return [offer for offer in matching if _is_open_to(offer, study)]


def busy_slots(tx: Transaction) -> dict[str, int]:
    """Return the number of running attempts by worker id."""
    rows = tx.execute(
        select(AttemptRow.worker_id, func.count())
        .where(AttemptRow.state == AttemptState.RUNNING)
        .group_by(AttemptRow.worker_id)
    )
    return dict(rows.all())


def _is_open_to(offer: OfferRow, study: StudyRow) -> bool:
    worker = offer.worker
    return not worker.stopping and worker.study_id in (None, study.id)
