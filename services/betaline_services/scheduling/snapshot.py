"""What is under way in all running studies, read in four queries however many there are."""

from collections import Counter, defaultdict
from functools import cached_property

from sqlalchemy import func, or_, select
from sqlalchemy.orm import defer

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.api.results import Status
from betaline_services.scheduling import licence_seats, retry_policy, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow

_STUDIES = select(StudyRow).where(StudyRow.status == Status.RUNNING).order_by(StudyRow.created_at)

_WAITING_OR_SUSPECT = (
    select(EvaluationRow)
    .options(*map(defer, (EvaluationRow.u, EvaluationRow.inputs, EvaluationRow.outputs)))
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
    """Each part is read when it is first asked for. Studies and workers go by their ids."""

    def __init__(self, tx: Transaction) -> None:
        self.tx = tx

    @cached_property
    def studies(self) -> dict[str, StudyRow]:
        """Oldest first."""
        return {study.id: study for study in self.tx.scalars(_STUDIES)}

    @cached_property
    def offers(self) -> dict[str, list[OfferRow]]:
        """Those that each study can use."""
        named, found = self._named, {}
        for study in self.studies.values():
            found[study.id] = workers.usable(named[study.model], study)
        return found

    @cached_property
    def seats(self) -> dict[str, int]:
        """Of the models that have a cap."""
        return {
            model: cap for model, named in self._named.items() if (cap := licence_seats.cap(named))
        }

    @cached_property
    def waiting(self) -> defaultdict[str, list[EvaluationRow]]:
        """In the order of proposal."""
        return _by_study([each for each in self._evaluations if each.state is WAITING])

    @cached_property
    def suspects(self) -> defaultdict[str, list[EvaluationRow]]:
        """Evaluations without an outcome that are on their last try."""
        return _by_study([each for each in self._evaluations if retry_policy.is_suspect(each)])

    @property
    def running(self) -> Counter[str]:
        """Running evaluations, by study."""
        return self._runs[0]

    @property
    def busy(self) -> Counter[str]:
        """Running attempts, by worker."""
        return self._runs[1]

    @cached_property
    def _named(self) -> defaultdict[str, list[OfferRow]]:
        named = defaultdict(list)
        for offer in workers.live_offers(self.tx):
            named[offer.model].append(offer)
        return named

    @cached_property
    def _evaluations(self) -> list[EvaluationRow]:
        return list(self.tx.scalars(_WAITING_OR_SUSPECT))

    @cached_property
    def _runs(self) -> tuple[Counter[str], Counter[str]]:
        running, busy = Counter[str](), Counter[str]()
        for worker, study, state, count in self.tx.execute(_RUNS):
            busy[worker] += count
            if state is RUNNING:
                running[study] += count
        return running, busy


def _by_study(evaluations: list[EvaluationRow]) -> defaultdict[str, list[EvaluationRow]]:
    groups = defaultdict(list)
    for evaluation in evaluations:
        groups[evaluation.study_id].append(evaluation)
    return groups
