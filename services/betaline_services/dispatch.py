"""Tells the idle slots of a cluster that there is work.

A message is only a hint: the claim decides who runs what. So one that is lost, or that reaches a
worker which may not have the evaluation, is simply sent again, less and less often. Nothing is
sent while no slot is free, as a finishing slot asks by itself; that keeps the queue short.
"""

from collections.abc import Callable, Collection

from sqlalchemy import update

from betaline_services import blame, life_cycle, studies, workers
from betaline_services.database import Database, Transaction
from betaline_services.rounds import Rounds
from betaline_services.tables import EvaluationRow, StudyRow

LONGEST_SILENCE = 15
"""Seconds between repeats at most, and thus the longest that a wiped broker idles a slot."""


class Dispatcher(Rounds):
    """`publish(model, evaluation)` may block or raise `Unreachable`, and holds up nothing else."""

    def __init__(self, database: Database, publish: Callable[[str, str], None]) -> None:
        super().__init__(database)
        self._publish = publish

    def visit(self, changed: Collection[str] | None) -> None:
        with self._database.reading() as tx:
            due = [(study, _due(tx, study)) for study in studies.running(tx, changed)]
        for study, evaluations in due:
            for evaluation in evaluations:
                self._publish(study.model, evaluation.id)
                with self._database.writing() as tx:
                    _postpone(tx, evaluation)


def _due(tx: Transaction, study: StudyRow) -> list[EvaluationRow]:
    waiting = life_cycle.evaluations(tx, study, life_cycle.WAITING)
    if all(tx.now < evaluation.publish_at for evaluation in waiting):
        return []
    offers, busy = workers.offers(tx, study), workers.busy_slots(tx)
    free = {offer: offer.worker.slots - busy.get(offer.worker_id, 0) for offer in offers}
    placed = []
    for evaluation in waiting:
        for offer in offers:
            if free[offer] > 0 and blame.may_run(offer, evaluation, offers, tx.now):
                free[offer] -= 1
                placed.append(evaluation)
                break
    return [evaluation for evaluation in placed if evaluation.publish_at <= tx.now]


def _postpone(tx: Transaction, evaluation: EvaluationRow) -> None:
    """Unless it has been claimed and given back since, which makes it due again."""
    silence = min(2**evaluation.publications, LONGEST_SILENCE)
    unchanged = update(EvaluationRow).where(
        EvaluationRow.id == evaluation.id, EvaluationRow.publish_at == evaluation.publish_at
    )
    tx.execute(
        unchanged.values(publications=evaluation.publications + 1, publish_at=tx.after(silence))
    )
