"""This module answers the calls of a worker, such as to claim an evaluation or to report on it.

The HTTP routes call it for the workers of a cluster, and the slots of a local run call it directly.
It opens the transactions, and `scheduling.life_cycle` makes the changes of state.
"""

from sqlalchemy import bindparam, func, literal, or_, select

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Assignment, Claim, Orders, Presence, Report, Welcome
from betaline_services.scheduling import life_cycle, run_files, workers
from betaline_services.scheduling.life_cycle import RUNNING, WAITING
from betaline_services.store.database import Database
from betaline_services.store.tables import EvaluationRow, OfferRow, StudyRow, WorkerRow
from betaline_services.studies import commands

MAX_CHECKED = 1000
"""The cache of checked output names is cleared at this many studies, more than run at once."""

_RUNS = func.count().filter(EvaluationRow.state == RUNNING)

_FAIREST_FIRST = (
    select(StudyRow.id, func.count().filter(EvaluationRow.state == WAITING))
    .join(EvaluationRow)
    .join(OfferRow, OfferRow.model == StudyRow.model)
    .join(OfferRow.worker)
    .where(
        EvaluationRow.state.in_([WAITING, RUNNING]),
        StudyRow.status == Status.RUNNING,
        OfferRow.is_open,
        or_(StudyRow.fingerprint.is_(None), StudyRow.fingerprint == OfferRow.fingerprint),
        WorkerRow.id == bindparam("worker"),
        or_(WorkerRow.study_id.is_(None), WorkerRow.study_id == StudyRow.id),
    )
    .group_by(StudyRow.id)
    .order_by(
        func.sum(_RUNS).over(partition_by=func.coalesce(StudyRow.owner, StudyRow.id)),
        _RUNS,
        StudyRow.claimed_at.nulls_first(),
        StudyRow.created_at,
    )
)
"""This query lists the studies that a given worker can run, each with its number of waiting points.

The owner with the fewest running evaluations comes first, then the study with the fewest, and then
the one longest without a slot.
"""

_LOCK_WORKER = (
    select(WorkerRow.id).where(WorkerRow.id == bindparam("worker")).with_for_update(key_share=True)
)
"""This lock serialises a claim with its own retry."""

_STUDY_OF_WAITING = select(EvaluationRow.study_id, literal(1)).where(
    EvaluationRow.id == bindparam("evaluation"), EvaluationRow.state == WAITING
)


class DatabaseWorkerService:
    """This is the `WorkerService` that works on the database, with leases of `lease` seconds.

    With `only_study`, the workers that announce themselves here are given no other study.
    """

    def __init__(self, database: Database, lease: float, only_study: str | None = None) -> None:
        self._database = database
        self._lease = lease
        self._only_study = only_study
        self._checked_outputs: dict[str, frozenset[str]] = {}
        """This caches, by study id, a set of output names that has all that the study needs."""

    def announce(self, presence: Presence) -> Welcome:
        with self._database.writing() as tx:
            worker = workers.announce(tx, presence, self._lease, self._only_study)
            wanted, worker.files_wanted = worker.files_wanted or [], []
            unwanted = life_cycle.unwanted(tx, worker.id)
        return Welcome(lease_seconds=self._lease, cancel=unwanted, send_files=wanted)

    def claim(self, claim: Claim) -> Assignment | None:
        """Start an attempt for the worker, or return None if there is nothing that it may run."""
        # Each study gets its own transaction, because holding two studies' locks could deadlock.
        candidates: list[str] | None = None
        while candidates != []:
            with self._database.writing() as tx:
                tx.connection().execute(_LOCK_WORKER, claim.model_dump())
                if life_cycle.study_of(tx, claim.attempt):
                    return life_cycle.claim_again(tx, claim, self._lease)
                if candidates is None:
                    query = _FAIREST_FIRST if claim.evaluation is None else _STUDY_OF_WAITING
                    rows = tx.connection().execute(query, claim.model_dump())
                    candidates = [study_id for study_id, waiting in rows if waiting]
                if candidates:
                    study = tx.lock_study(candidates.pop(0))
                    if assignment := life_cycle.claim(tx, study, claim, self._lease):
                        return assignment
        return None

    def heartbeat(self, attempt: str) -> Orders:
        with self._database.writing() as tx:
            return life_cycle.heartbeat(tx, attempt, self._lease)

    def report(self, attempt: str, report: Report) -> None:
        """Record how an attempt ended. Fail the study if the outputs' names do not fit it."""
        with self._database.writing() as tx:
            study = life_cycle.report(tx, attempt, report)
            names = frozenset(report.outputs)
            if report.outcome is not Outcome.OK or self._checked_outputs.get(study.id) == names:
                return
            if len(self._checked_outputs) >= MAX_CHECKED:
                self._checked_outputs.clear()
            try:
                refusal = commands.definition(study).refusal(report.outputs)
            except StudyError:
                return  # The outcome is kept, and the next step says what is wrong.
            if refusal is None:
                self._checked_outputs[study.id] = names
            elif study.status in (Status.RUNNING, Status.PAUSED):
                commands.halt(tx, study, Status.FAILED, refusal)

    def send_file(self, attempt: str, name: str, size: int, content: bytes) -> None:
        with self._database.writing() as tx:
            run_files.store(tx, attempt, name, size, content)
