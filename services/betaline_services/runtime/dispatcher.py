"""Tells the idle slots of a cluster that there is work.

A message is only a hint: the claim decides who runs what. So one that is lost, or that reaches a
worker which may not have the evaluation, is simply sent again, less and less often. Nothing is
sent while no slot is free, as a finishing slot asks by itself; that keeps the queue short.
"""

from collections.abc import Callable, Iterator

from sqlalchemy import update

from betaline_schema.protocol import ServedModel
from betaline_services.runtime.polling_loop import PollingLoop
from betaline_services.scheduling import licence_seats, retry_policy
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import EvaluationRow, OfferRow

LONGEST_SILENCE = 15
"""Seconds between repeats at most, and thus the longest that a wiped broker idles a slot."""


class Dispatcher(PollingLoop):
    """`publish(model, evaluation)` may block or raise `Unreachable`, and holds up nothing else."""

    def __init__(self, database: Database, publish: Callable[[ServedModel, str], None]) -> None:
        super().__init__(database)
        self._publish = publish

    def poll(self, is_tick: bool) -> None:
        with self._database.reading() as tx:
            due = [pair for pair in _placed(Snapshot(tx)) if pair[1].publish_at <= tx.now]
        for offer, evaluation in due:
            model = ServedModel(name=offer.model, fingerprint=offer.fingerprint)
            self._publish(model, evaluation.id)
            with self._database.writing() as tx:
                _postpone(tx, evaluation)


def _placed(overview: Snapshot) -> Iterator[tuple[OfferRow, EvaluationRow]]:
    """The waiting evaluations for which a slot and a seat are free, the fairest first."""
    tx = overview.tx
    if all(tx.now < each.publish_at for waiting in overview.waiting.values() for each in waiting):
        return
    line = [
        (overview.running[study.id] + place, study.claimed_at or study.created_at, evaluation)
        for study in overview.studies.values()
        for place, evaluation in enumerate(overview.waiting[study.id])
    ]
    busy = overview.busy.copy()
    free_seats = {
        model: cap - licence_seats.taken(tx, model) for model, cap in overview.seats.items()
    }
    for *_, evaluation in sorted(line, key=lambda entry: entry[:2]):
        offers = overview.offers[evaluation.study_id]
        for offer in offers:
            is_free = (
                busy[offer.worker_id] < offer.worker.slots and free_seats.get(offer.model, 1) > 0
            )
            if is_free and retry_policy.may_run(offer, evaluation, offers, tx.now):
                busy[offer.worker_id] += 1
                if offer.model in free_seats:
                    free_seats[offer.model] -= 1
                yield offer, evaluation
                break


def _postpone(tx: Transaction, evaluation: EvaluationRow) -> None:
    """Unless it has been claimed and given back since, which makes it due again."""
    silence = min(2**evaluation.publications, LONGEST_SILENCE)
    unchanged = update(EvaluationRow).where(
        EvaluationRow.id == evaluation.id, EvaluationRow.publish_at == evaluation.publish_at
    )
    tx.execute(
        unchanged.values(publications=evaluation.publications + 1, publish_at=tx.after(silence))
    )
