"""This module reads the state of the job queue for all running studies at once.

The coordinator and the dispatcher take a snapshot on every poll. It costs at most four queries,
however many studies there are.
"""

from collections import Counter, defaultdict
from functools import cached_property

from sqlalchemy import func, or_, select

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.api.results import Status
from betaline_services.scheduling import licence_seats, retry_policy, workers
from betaline_services.scheduling.fair_share import grouped
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.scheduling.retry_policy import Queued
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow

_STUDIES = select(StudyRow).where(StudyRow.status == Status.RUNNING).order_by(StudyRow.created_at)

_WAITING_OR_SUSPECT = (
    select(*(getattr(EvaluationRow, name) for name in Queued._fields))
    .join(StudyRow)
    .where(
        StudyRow.status == Status.RUNNING,
        EvaluationRow.state.in_([WAITING, RUNNING, EvaluationState.WITHDRAWN]),
        or_(EvaluationRow.state == WAITING, EvaluationRow.crashes >= retry_policy.TRIES - 1),
    )
    .order_by(EvaluationRow.number)
)

_RUNS = (
    select(AttemptRow.worker_id, EvaluationRow.study_id, EvaluationRow.state, func.count())
    .join(EvaluationRow)
    .where(AttemptRow.state == AttemptState.RUNNING)
    .group_by(AttemptRow.worker_id, EvaluationRow.study_id, EvaluationRow.state)
)


class Snapshot:
    """A snapshot is the queue as one transaction sees it. Each part is read on first use."""

    def __init__(self, tx: Transaction) -> None:
        self.tx = tx

    @cached_property
    def studies(self) -> dict[str, StudyRow]:
        """Return the running studies by id, oldest first."""
        return {study.id: study for study in self.tx.scalars(_STUDIES)}

    @cached_property
    def offers(self) -> dict[str, list[OfferRow]]:
        """Return the live offers that each study can use, by study id."""
        live = self._offers_by_model
        return {key: workers.usable(live[row.model], row) for key, row in self.studies.items()}

    @cached_property
    def seats(self) -> dict[str, int]:
        """Return the number of licence seats of each model that has a limit, by model name."""
        live = self._offers_by_model
        return {model: cap for model in live if (cap := licence_seats.cap(live[model]))}

    @cached_property
    def waiting(self) -> defaultdict[str, list[Queued]]:
        """Return the waiting evaluations by study id, in the order of proposal."""
        return grouped((row.study_id, row) for row in self._evaluations if row.state is WAITING)

    @cached_property
    def suspects(self) -> defaultdict[str, list[Queued]]:
        """Return, by study id, the evaluations without an outcome that are on their last try."""
        suspects = filter(retry_policy.is_suspect, self._evaluations)
        return grouped((row.study_id, row) for row in suspects)

    @property
    def running(self) -> Counter[str]:
        """Return the number of running evaluations by study id."""
        return self._runs[0]

    @property
    def busy(self) -> Counter[str]:
        """Return the number of running attempts by worker id."""
        return self._runs[1]

    @cached_property
    def _offers_by_model(self) -> defaultdict[str, list[OfferRow]]:
        return grouped((offer.model, offer) for offer in workers.live_offers(self.tx))

    @cached_property
    def _evaluations(self) -> list[Queued]:
        self.tx.flush()
        return list(map(Queued._make, self.tx.connection().execute(_WAITING_OR_SUSPECT)))

    @cached_property
    def _runs(self) -> tuple[Counter[str], Counter[str]]:
        running, busy = Counter[str](), Counter[str]()
        for worker, study, state, count in self.tx.execute(_RUNS):
            busy[worker] += count
            if state is RUNNING:
                running[study] += count
        return running, busy
