"""The coordinator as workers see it, whether they call over HTTP or from this process."""

from sqlalchemy import bindparam, func, or_, select

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Assignment, Claim, Orders, Presence, Report, Welcome
from betaline_services.scheduling import life_cycle, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store.database import Database
from betaline_services.store.tables import EvaluationRow, OfferRow, StudyRow, WorkerRow
from betaline_services.studies import commands

REMEMBERED = 1000
"""Studies whose outputs are known to fit: more than run at once."""

_FAIREST_FIRST = (
    select(StudyRow.id)
    .join(EvaluationRow)
    .join(OfferRow, OfferRow.model == StudyRow.model)
    .join(OfferRow.worker)
    .where(
        EvaluationRow.state.in_([WAITING, RUNNING]),
        StudyRow.status == Status.RUNNING,
        or_(StudyRow.fingerprint.is_(None), StudyRow.fingerprint == OfferRow.fingerprint),
        WorkerRow.id == bindparam("worker"),
        or_(WorkerRow.study_id.is_(None), WorkerRow.study_id == StudyRow.id),
    )
    .group_by(StudyRow.id)
    .having(func.count().filter(EvaluationRow.state == WAITING) > 0)
    .order_by(
        func.count().filter(EvaluationRow.state == RUNNING),
        StudyRow.claimed_at.nulls_first(),
        StudyRow.created_at,
    )
)
"""Studies with work for a worker: the one with the fewest runs, then the longest without a slot."""

_NAMED = select(EvaluationRow.study_id).where(
    EvaluationRow.id == bindparam("evaluation"), EvaluationRow.state == WAITING
)


class DatabaseWorkerService:
    """Workers that announce themselves at a desk with `only_study` are given no other."""

    def __init__(self, database: Database, lease: float, only_study: str | None = None) -> None:
        self._database = database
        self._lease = lease
        self._only_study = only_study
        self._fitting: dict[str, frozenset[str]] = {}
        """By study, names of outputs from which its failure can be judged."""

    def announce(self, presence: Presence) -> Welcome:
        with self._database.writing() as tx:
            workers.announce(tx, presence, self._lease, self._only_study)
        return Welcome(lease_seconds=self._lease)

    def claim(self, claim: Claim) -> Assignment | None:
        # A transaction for each study, so that nobody ever waits for one while holding another.
        candidates: list[str] | None = None
        while candidates != []:
            with self._database.writing() as tx:
                tx.lock(WorkerRow, claim.worker)  # a claim and its own repeat take turns
                if life_cycle.study_of(tx, claim.attempt):
                    return life_cycle.claim_again(tx, claim, self._lease)
                if candidates is None:
                    query = _FAIREST_FIRST if claim.evaluation is None else _NAMED
                    candidates = list(tx.scalars(query, claim.model_dump()))
                if candidates:
                    study = tx.lock_study(candidates.pop(0))
                    if assignment := life_cycle.claim(tx, study, claim, self._lease):
                        return assignment
        return None

    def heartbeat(self, attempt: str) -> Orders:
        with self._database.writing() as tx:
            return life_cycle.heartbeat(tx, attempt, self._lease)

    def report(self, attempt: str, report: Report) -> None:
        with self._database.writing() as tx:
            study = life_cycle.report(tx, attempt, report)
            names = frozenset(report.outputs)
            if report.outcome is not Outcome.OK or self._fitting.get(study.id) == names:
                return
            if len(self._fitting) >= REMEMBERED:
                self._fitting.clear()
            try:
                refusal = commands.definition(study).refusal(report.outputs)
            except StudyError:
                return  # The outcome is kept, and the next step says what is wrong.
            if refusal is None:
                self._fitting[study.id] = names
            elif study.status in (Status.RUNNING, Status.PAUSED):
                commands.halt(tx, study, Status.FAILED, refusal)
