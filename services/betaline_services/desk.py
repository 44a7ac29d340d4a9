"""The coordinator as workers see it, whether they call over HTTP or from this process."""

from collections.abc import Sequence

from sqlalchemy import func, or_, select

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Assignment, Claim, Orders, Presence, Report, Welcome
from betaline_schema.results import Status
from betaline_services import life_cycle, studies, workers
from betaline_services.database import Database, Transaction
from betaline_services.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow, WorkerRow


class DatabaseDesk:
    """Workers that announce themselves at a desk with `only_study` are given no other."""

    def __init__(self, database: Database, lease: float, only_study: str | None = None) -> None:
        self._database = database
        self._lease = lease
        self._only_study = only_study

    def announce(self, presence: Presence) -> Welcome:
        with self._database.writing() as tx:
            workers.announce(tx, presence, self._lease, self._only_study)
        return Welcome(lease_seconds=self._lease)

    def claim(self, claim: Claim) -> Assignment | None:
        with self._database.reading() as tx:
            candidates = _studies_to_try(tx, claim)
        # A transaction each, so that nobody ever waits for one study while holding another.
        for study_id in candidates:
            with self._database.writing() as tx:
                tx.lock(WorkerRow, claim.worker)  # a claim and its own repeat take turns
                if _study_of(tx, claim.attempt) not in (None, study_id):
                    continue
                if assignment := life_cycle.claim(tx, tx.lock_study(study_id), claim, self._lease):
                    return assignment
        return None

    def heartbeat(self, attempt: str) -> Orders:
        with self._database.writing() as tx:
            return life_cycle.heartbeat(tx, attempt, self._lease)

    def report(self, attempt: str, report: Report) -> None:
        with self._database.writing() as tx:
            study = life_cycle.report(tx, attempt, report)
            if report.outcome is not Outcome.OK:
                return
            refusal = studies.definition(study).refusal(report.outputs)
            if refusal and study.status in (Status.RUNNING, Status.PAUSED):
                studies.halt(tx, study, Status.FAILED, refusal)


def _studies_to_try(tx: Transaction, claim: Claim) -> Sequence[str]:
    """The study of a repeated claim; or those with work for this worker, longest wait first."""
    if claimed := _study_of(tx, claim.attempt):
        return [claimed]
    waiting = (
        select(EvaluationRow.study_id)
        .join(StudyRow, StudyRow.id == EvaluationRow.study_id)
        .join(OfferRow, OfferRow.model == StudyRow.model)
        .join(OfferRow.worker)
        .where(
            EvaluationRow.state == life_cycle.WAITING,
            StudyRow.status == Status.RUNNING,
            WorkerRow.id == claim.worker,
            or_(WorkerRow.study_id.is_(None), WorkerRow.study_id == StudyRow.id),
        )
        .group_by(EvaluationRow.study_id)
        .order_by(func.min(EvaluationRow.created_at))
    )
    if claim.evaluation is not None:
        waiting = waiting.where(EvaluationRow.id == claim.evaluation)
    return tx.scalars(waiting).all()


def _study_of(tx: Transaction, attempt: str) -> str | None:
    return tx.scalar(
        select(EvaluationRow.study_id).join(EvaluationRow.attempts).where(AttemptRow.id == attempt)
    )
