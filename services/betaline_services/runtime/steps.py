"""A learning step in the database: read the evidence, take a lease, then commit what came of it.

The evidence is read without a lock, and no transaction is open while the learner works. The lease
keeps other coordinators from doing the same work. The fence makes sure that no other step has
committed since the reading, even if a lease is overrun.
"""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import bindparam, select

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis.learning import StepResult, advance
from betaline_services.analysis.points import Finished, Point
from betaline_services.scheduling import life_cycle
from betaline_services.scheduling.demand import Demand, demand_of
from betaline_services.scheduling.life_cycle import FINISHED, RUNNING, WAITING
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EstimateRow, EvaluationRow, StudyRow
from betaline_services.studies import commands

_POINTS = (
    select(EvaluationRow.u, EvaluationRow.inputs, EvaluationRow.outcome, EvaluationRow.outputs)
    .add_columns(EvaluationRow.source)
    .where(
        EvaluationRow.study_id == bindparam("study"),
        EvaluationRow.state.in_([FINISHED, WAITING, RUNNING]),
    )
    .order_by(EvaluationRow.place, EvaluationRow.number)
)


@dataclass(frozen=True, kw_only=True)
class StepLease:
    """One coordinator's right to advance one study by one step."""

    study_id: str
    fence: int
    news: int


@dataclass(frozen=True, kw_only=True)
class StepInput:
    """All that the learner is told."""

    study: Study
    finished: list[Finished]
    under_way: list[Point]
    state: dict[str, Any] | None
    wanted: int
    budget: int
    """With the reused evaluations added, which cost nothing."""


def learn(evidence: StepInput) -> StepResult:
    e = evidence
    return advance(e.study, e.finished, e.under_way, e.state, e.wanted, e.budget)


def is_taken(tx: Transaction, study: StudyRow) -> bool:
    return study.lease_until is not None and tx.now < study.lease_until


def prepare(tx: Transaction, study: StudyRow, demand: Demand) -> tuple[StepLease, StepInput] | None:
    """Read what the next step needs. None if the study cannot go on, which is for `halt`."""
    if demand.breakdown:
        return None
    try:
        definition = commands.definition(study)
    except StudyError:
        return None
    finished, under_way, reused = [], [], 0
    for u, inputs, outcome, outputs, source in tx.execute(_POINTS, {"study": study.id}):
        point = Point(u=u, inputs=inputs)
        reused += source is not None
        if outcome:
            finished.append(Finished(point=point, outcome=outcome, outputs=outputs))
        else:
            under_way.append(point)
    evidence = StepInput(
        study=definition,
        finished=finished,
        under_way=under_way,
        state=study.learner_state,
        wanted=demand.wanted,
        budget=study.budget + reused,
    )
    return StepLease(study_id=study.id, fence=study.fence + 1, news=study.news), evidence


def begin(tx: Transaction, turn: StepLease, lease: float) -> bool:
    """Take the study's lease, unless another has had it since the turn was prepared."""
    study = tx.lock_study(turn.study_id)
    if study.status is not Status.RUNNING or is_taken(tx, study) or study.fence + 1 != turn.fence:
        return False
    study.fence, study.lease_until = turn.fence, tx.after(lease)
    return True


def halt(tx: Transaction, study_id: str) -> None:
    """Stop a study that cannot go on, if that is still so under its lock."""
    study = tx.lock_study(study_id)
    if study.status is not Status.RUNNING:
        return
    try:
        commands.definition(study)
    except StudyError as error:
        commands.halt(tx, study, Status.FAILED, f"this version cannot read the study: {error}")
        return
    if breakdown := demand_of(tx, study).breakdown:
        commands.halt(tx, study, Status.PAUSED, breakdown)


def renew(tx: Transaction, turn: StepLease, lease: float) -> None:
    study = tx.lock(StudyRow, turn.study_id)
    if study and study.fence == turn.fence and study.lease_until:
        study.lease_until = tx.after(lease)


def release(tx: Transaction, turn: StepLease) -> StudyRow | None:
    """Give up the lease. Returns the study if this turn may still change it."""
    study = tx.lock(StudyRow, turn.study_id)  # it may have been cancelled and deleted
    if study is None or study.fence != turn.fence:
        return None
    study.fence += 1
    study.lease_until = None
    tx.changed.add(study.id)
    return study if study.status is Status.RUNNING else None


def commit(
    tx: Transaction, turn: StepLease, evidence: StepInput, step: StepResult, seconds: float
) -> None:
    study = release(tx, turn)
    if study is None:
        return
    study.steps += 1
    study.learner_state, study.step_seconds = step.state, seconds
    study.news_seen, study.declined = turn.news, evidence.wanted - len(step.proposals)
    study.ending = step.end is not None
    tx.add(
        EstimateRow(
            study_id=study.id,
            step=study.steps,
            evaluations=len(evidence.finished),
            estimate=step.estimate.model_dump(mode="json"),
            created_at=tx.now,
        )
    )
    saw_all = study.news == turn.news
    if step.end:
        life_cycle.withdraw(tx, study, WAITING)
        if saw_all and not life_cycle.evaluations(tx, study, RUNNING):
            commands.halt(tx, study, step.end, _message(tx, study, step))
    elif step.proposals:
        life_cycle.propose(tx, study, step.proposals)
    elif saw_all and evidence.wanted:
        _break_deadlock(tx, study, evidence)


def _message(tx: Transaction, study: StudyRow, step: StepResult) -> str | None:
    """The learner pauses for want of answers, and does not know the solver's reasons."""
    finished = life_cycle.evaluations(tx, study, FINISHED) if step.end is Status.PAUSED else ()
    reason = next((each.reason for each in reversed(finished) if each.reason), None)
    return f"{step.message} The last reason given: {reason}" if reason else step.message


def fail(tx: Transaction, turn: StepLease, error: BaseException) -> None:
    if study := release(tx, turn):
        cause = f"{type(error).__name__}: {error}"
        message = f"a learning step failed ({cause}); the evaluations are kept"
        commands.halt(tx, study, Status.FAILED, message, lets_finish=True)


def _break_deadlock(tx: Transaction, study: StudyRow, evidence: StepInput) -> None:
    """The learner waits for something. Make sure that there is something to wait for."""
    if not evidence.under_way:
        commands.halt(tx, study, Status.FAILED, "the method neither proposed a point nor ended")
        return
    demand = demand_of(tx, study)
    if not demand.running and not demand.ready:
        # Held points wait for another to be solved, and the learner waits for them.
        life_cycle.withdraw(tx, study, WAITING)
