"""This module reads the input of a learning step from the database, and commits its result.

The coordinator calls `prepare`, `begin`, `learn` and `commit`, in that order. The input is read
without a lock, and no transaction is open while the learner works. A lease on the study keeps other
coordinators from doing the same work. The lease's fencing token ensures that a step commits only if
no other step has begun since its input was read, even if the lease has expired.
"""

import time
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import bindparam, select

from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis.learning import StepResult, advance
from betaline_services.analysis.points import Finished, Point, digest
from betaline_services.runtime import versions
from betaline_services.scheduling import life_cycle, long_runs
from betaline_services.scheduling.demand import Demand, demand_of
from betaline_services.scheduling.life_cycle import FINISHED, RUNNING, WAITING
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EstimateRow, EvaluationRow, StudyRow
from betaline_services.studies import commands

HEAVY_SECONDS = 2.0
"""A study is heavy from a step with this much CPU time, until one takes half as much.

One with a random field always is, because quick steps without a fit lie between its long ones.
"""

_POINTS = (
    select(EvaluationRow.u, EvaluationRow.inputs, EvaluationRow.outcome, EvaluationRow.outputs)
    .add_columns(EvaluationRow.mechanism, EvaluationRow.number, EvaluationRow.source)
    .add_columns(EvaluationRow.reason, EvaluationRow.is_overdue, EvaluationRow.planned)
    .where(
        EvaluationRow.study_id == bindparam("study"),
        EvaluationRow.state.in_([FINISHED, WAITING, RUNNING]),
    )
    .order_by(EvaluationRow.place, EvaluationRow.number)
)


@dataclass(frozen=True, kw_only=True)
class StepLease:
    """A step lease is one coordinator's right to advance one study by one step."""

    study_id: str
    fence: int
    """This is the fencing token. The lease is valid while the study's `fence` equals it."""
    news: int
    """This is the study's count of events (`StudyRow.news`) when the input was read."""


@dataclass(frozen=True, kw_only=True)
class StepInput:
    """This holds everything that the learner is given for one step."""

    study: Study
    finished: list[Finished]
    under_way: list[Point]
    state: dict[str, Any] | None
    wanted: int
    """The learner is asked for this many new points."""
    budget: int
    """This is the study's budget plus the number of reused evaluations, which cost nothing."""
    overdue: list[Point] = field(default_factory=list)
    """These runs seem to hang. The learner is not told of them, so that it does not wait."""
    is_heavy: bool = False


def learn(given: StepInput) -> StepResult:
    """Run the learner for one step. This uses no database, so it can run in any process."""
    start = time.thread_time()
    step = advance(
        given.study, given.finished, given.under_way, given.state, given.wanted, given.budget
    )
    return replace(step, cpu_seconds=time.thread_time() - start)


def is_leased(tx: Transaction, study: StudyRow) -> bool:
    """Return whether a coordinator holds an unexpired step lease on the study."""
    return study.lease_until is not None and tx.now < study.lease_until


def prepare(tx: Transaction, study: StudyRow, demand: Demand) -> tuple[StepLease, StepInput] | None:
    """Return the next step's lease and input, or None if the study needs `halt` instead."""
    if demand.pause_reason:
        return None
    try:
        definition = commands.definition(study)
    except StudyError:
        return None
    rows = tx.execute(_POINTS, {"study": study.id}).all()
    open_rows = [(Point(u=x.u, inputs=x.inputs), x.is_overdue) for x in rows if not x.outcome]
    step_input = StepInput(
        study=definition,
        finished=[Finished.of(row) for row in rows if row.outcome],
        under_way=[point for point, is_overdue in open_rows if not is_overdue],
        overdue=[point for point, is_overdue in open_rows if is_overdue],
        is_heavy=study.is_heavy,
        state=study.learner_state,
        wanted=demand.wanted,
        budget=study.budget + sum(row.source is not None for row in rows),
    )
    return StepLease(study_id=study.id, fence=study.fence + 1, news=study.news), step_input


def begin(tx: Transaction, lease: StepLease, seconds: float) -> bool:
    """Take the lease and return True, unless the study was stopped or leased since `prepare`."""
    study = tx.lock_study(lease.study_id)
    if study.status is not Status.RUNNING or is_leased(tx, study) or study.fence + 1 != lease.fence:
        return False
    study.fence, study.lease_until = lease.fence, tx.after(seconds)
    return True


def halt(tx: Transaction, study_id: str) -> None:
    """Fail a study whose definition is unreadable, or pause one that faults keep from going on.

    `prepare` saw the cause without a lock, so it is checked again here.
    """
    study = tx.lock_study(study_id)
    if study.status is not Status.RUNNING:
        return
    try:
        commands.definition(study)
    except StudyError as error:
        commands.halt(tx, study, Status.FAILED, f"this version cannot read the study: {error}")
        return
    if pause_reason := demand_of(tx, study).pause_reason:
        commands.halt(tx, study, Status.PAUSED, pause_reason)


def renew(tx: Transaction, lease: StepLease, seconds: float) -> None:
    """Extend the lease to `seconds` from now, if it is still this coordinator's."""
    study = tx.lock(StudyRow, lease.study_id)
    if study and study.fence == lease.fence and study.lease_until:
        study.lease_until = tx.after(seconds)


def release(tx: Transaction, lease: StepLease) -> StudyRow | None:
    """Give up the lease. Return the study if the lease was valid and the study is still running."""
    study = tx.lock(StudyRow, lease.study_id)  # it may have been cancelled and deleted
    if study is None or study.fence != lease.fence:
        return None
    study.fence += 1
    study.lease_until = None
    tx.changed.add(study.id)
    return study if study.status is Status.RUNNING else None


def commit(
    tx: Transaction, lease: StepLease, step_input: StepInput, step: StepResult, seconds: float
) -> None:
    """Store a step's estimate, state and proposals, unless `release` finds that it is too late.

    A step that asks to end the study does so only if it saw every outcome, and no run is awaited
    but overdue ones. Otherwise a later step decides again. `seconds` is how long the step took.
    """
    study = release(tx, lease)
    if study is None:
        return
    hanging = {digest(point.inputs) for point in step_input.overdue}
    proposals = [
        each for each in step.proposals if not hanging or digest(each.inputs) not in hanging
    ]
    study.steps += 1
    versions.record(study)
    study.learner_state, study.step_seconds = step.state, seconds
    study.news_seen, study.declined = lease.news, step_input.wanted - len(proposals)
    study.ending = step.end is not None
    is_long = step.cpu_seconds > HEAVY_SECONDS / (2 if study.is_heavy else 1)
    study.is_heavy = is_long or bool(step_input.study.fields)
    saw_every_outcome, estimate = study.news == lease.news, step.estimate
    if any(each.has_timed_out for each in step_input.finished):
        long_runs.retry_time_outs(tx, study, long_runs.present_limit(tx, study))
    if step.end:
        life_cycle.withdraw(tx, study, WAITING, spares_reopened=True)
        awaited = life_cycle.evaluations(tx, study, WAITING, RUNNING)
        if saw_every_outcome and all(each.is_overdue for each in awaited):
            warnings = [*estimate.warnings, *map(_not_awaited, awaited)]
            estimate = estimate.model_copy(update={"warnings": warnings})
            commands.halt(tx, study, step.end, _message(tx, study, step))
    elif proposals:
        life_cycle.propose(tx, study, proposals)
    elif saw_every_outcome and step_input.wanted and not hanging:
        _break_deadlock(tx, study, step_input)
    tx.add(
        EstimateRow(
            study_id=study.id,
            step=study.steps,
            evaluations=len(step_input.finished),
            estimate=estimate.model_dump(mode="json"),
            created_at=tx.now,
        )
    )


def _not_awaited(evaluation: EvaluationRow) -> str:
    return (
        f"The study did not wait for evaluation {evaluation.number}, which ran over "
        f"{long_runs.OVERDUE_FACTOR} times as long as any other. If a slow run means collapse in "
        "this model, run that point by hand before relying on pf."
    )


def _message(tx: Transaction, study: StudyRow, step: StepResult) -> str | None:
    """Return the step's message. For a pause, add the solver's last reason for failing."""
    finished = life_cycle.evaluations(tx, study, FINISHED) if step.end is Status.PAUSED else ()
    failed = (each for each in reversed(finished) if not each.outputs)
    reason = next((each.reason for each in failed if each.reason), None)
    return f"{step.message} The last reason given: {reason}" if reason else step.message


def fail(tx: Transaction, lease: StepLease, error: BaseException) -> None:
    """Mark the study as failed because its step raised `error`. Running evaluations may finish."""
    if study := release(tx, lease):
        cause = f"{type(error).__name__}: {error}"
        message = f"a learning step failed ({cause}); the evaluations are kept"
        commands.halt(tx, study, Status.FAILED, message, lets_finish=True)


def _break_deadlock(tx: Transaction, study: StudyRow, step_input: StepInput) -> None:
    """Keep a learner that proposed nothing from waiting for outcomes that cannot come."""
    if not step_input.under_way:
        if not life_cycle.evaluations(tx, study, WAITING, RUNNING):  # None has been reopened.
            message = "the method neither proposed a point nor ended"
            commands.halt(tx, study, Status.FAILED, message)
        return
    demand = demand_of(tx, study)
    if not demand.running and not demand.ready:
        # Held evaluations wait for another point to be solved, while the learner waits for them.
        life_cycle.withdraw(tx, study, WAITING)
