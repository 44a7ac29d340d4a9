"""The dispatcher tells a cluster's idle slots, through the broker, that evaluations are waiting.

A message is only a hint: the worker must still claim the evaluation. If the message is lost, or
reaches a worker that may not run the evaluation, it is sent again with exponential back-off.
Nothing is sent while all slots are busy, because a slot that finishes claims its next evaluation by
itself. That keeps the broker's queues short.
"""

from collections.abc import Callable, Iterator, Sequence

from sqlalchemy import select, tuple_, update

from betaline_schema.protocol import ServedModel
from betaline_services.runtime.polling_loop import PollingLoop
from betaline_services.scheduling import licence_seats, retry_policy
from betaline_services.scheduling.retry_policy import Queued
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import EvaluationRow, OfferRow

MAX_RESEND_SECONDS = 15
"""This caps the back-off between messages, and so the time that a wiped broker leaves a slot idle.
"""


class Dispatcher(PollingLoop):
    """This loop calls `publish(model, evaluation_id)` for each evaluation that could start now.

    It has its own thread, so `publish` may block or raise `Unreachable` without delaying any step.
    """

    def __init__(self, database: Database, publish: Callable[[ServedModel, str], None]) -> None:
        super().__init__(database)
        self._publish = publish

    def poll(self, is_tick: bool) -> None:
        with self._database.reading() as tx:
            due = list(_due(snapshot := Snapshot(tx)))
            self._pause_for(snapshot)
        for offer, evaluation in due:
            model = ServedModel(name=offer.model, fingerprint=offer.fingerprint)
            self._publish(model, evaluation.id)
        if due:
            with self._database.writing() as tx:
                _postpone(tx, [evaluation for _, evaluation in due])


def _due(snapshot: Snapshot) -> Iterator[tuple[OfferRow, Queued]]:
    """Yield each evaluation that needs a message now, with the offer of a worker that could run it.

    Free slots and licence seats are allotted to the waiting evaluations, including those whose next
    message is not yet due. Studies with the fewest running evaluations come first, and then those
    longest without a slot.
    """
    tx = snapshot.tx
    if all(tx.now < each.publish_at for waiting in snapshot.waiting.values() for each in waiting):
        return
    queue = [
        (snapshot.running[study.id] + position, study.claimed_at or study.created_at, evaluation)
        for study in snapshot.studies.values()
        for position, evaluation in enumerate(snapshot.waiting[study.id])
    ]
    busy = snapshot.busy.copy()
    free_seats = {name: cap - licence_seats.taken(tx, name) for name, cap in snapshot.seats.items()}
    for *_, evaluation in sorted(queue, key=lambda entry: entry[:2]):
        study, offers = snapshot.studies[evaluation.study_id], snapshot.offers[evaluation.study_id]
        for offer in offers:
            if busy[offer.worker_id] >= offer.worker.slots or free_seats.get(offer.model, 1) <= 0:
                continue
            if retry_policy.may_run(offer, study, evaluation, offers, tx.now):
                busy[offer.worker_id] += 1
                if offer.model in free_seats:
                    free_seats[offer.model] -= 1
                if evaluation.publish_at <= tx.now:
                    yield offer, evaluation
                break


def _postpone(tx: Transaction, sent: Sequence[Queued]) -> None:
    """Set the time of each next message, unless a fault has made the evaluation due again.

    A row that another transaction has locked is passed over, which only costs one more message.
    """
    for count in {each.publications for each in sent}:
        keys = [(each.id, each.publish_at) for each in sent if each.publications == count]
        rows = select(EvaluationRow.id).where(
            EvaluationRow.id.in_([key for key, _ in keys]),
            tuple_(EvaluationRow.id, EvaluationRow.publish_at).in_(keys),
        )
        tx.connection().execute(
            update(EvaluationRow)
            .where(EvaluationRow.id.in_(rows.with_for_update(key_share=True, skip_locked=True)))
            .values(publications=count + 1, publish_at=tx.after(min(2**count, MAX_RESEND_SECONDS)))
        )
