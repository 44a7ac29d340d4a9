"""This is the only module in which an evaluation or an attempt changes its state.

    propose -> WAITING -- claim --> RUNNING -- outcome, or third crash --> FINISHED
                  ^                    |
                  +-- fault, or lease -+
    adopt: -> FINISHED
    record: any state -> FINISHED
    withdraw: WAITING or RUNNING -> WITHDRAWN
    give_up: WAITING or RUNNING -> FINISHED
    reopen: any state -> WAITING

An evaluation is the model at one point, and an attempt is one run of the solver for it. A worker
holds an attempt by a lease, which its heartbeats renew. A point at which no solver can be run is
finished at once, as non-converged.

A reopened evaluation keeps its outcome until a new one replaces it, and is FINISHED again if none
comes. Only a user's correction replaces outputs by an outcome without any.

An outcome is valid however late it comes, so a report finishes an evaluation in any state. Every
change happens under the lock on the study's row, and does no harm if it is repeated. A function
that takes a `StudyRow` and changes anything expects its caller to hold that lock.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy import bindparam, func, select, update

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Assignment, Claim, Orders, Report, ServedModel
from betaline_schema.record import Inputs
from betaline_schema.refusals import NotFound
from betaline_schema.study.definition import MAX_EVALUATIONS
from betaline_services.analysis.points import CachedOutcome, Point, digest
from betaline_services.scheduling import evaluation_cache, licence_seats, retry_policy, workers
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, StudyRow

WAITING = EvaluationState.WAITING
RUNNING = EvaluationState.RUNNING
FINISHED = EvaluationState.FINISHED

RUN_TIME_WEIGHT = 0.2
"""The latest run has this weight in the mean run time, which thus follows the last five or so."""

_EVALUATIONS = (
    select(EvaluationRow)
    .where(EvaluationRow.study_id == bindparam("study"), EvaluationRow.state.in_(bindparam("in")))
    .order_by(EvaluationRow.number)
)
_FIRST_WAITING = (
    select(EvaluationRow)
    .where(EvaluationRow.study_id == bindparam("study"), EvaluationRow.state == WAITING)
    .order_by(EvaluationRow.number)
    .limit(1)
)
_LAST_NUMBER = select(func.max(EvaluationRow.number)).where(
    EvaluationRow.study_id == bindparam("study")
)
_ATTEMPTS = select(EvaluationRow, AttemptRow).join(EvaluationRow.attempts)
_ATTEMPT = _ATTEMPTS.where(AttemptRow.id == bindparam("attempt"))
_STUDY_OF = _ATTEMPT.with_only_columns(EvaluationRow.study_id)
_LOCK_STUDY_OF = (
    select(StudyRow)
    .where(StudyRow.id == _STUDY_OF.scalar_subquery())
    .with_for_update(key_share=True)
    .execution_options(populate_existing=True)
)
_UNWANTED = _ATTEMPTS.with_only_columns(AttemptRow.id).where(
    AttemptRow.worker_id == bindparam("worker"),
    AttemptRow.state.in_([AttemptState.RUNNING, AttemptState.LOST]),
    AttemptRow.lease_until > bindparam("now"),
    (EvaluationRow.state != RUNNING) | (AttemptRow.fault == Fault.RETURNED),
)
# A renewal takes no lock but that of the attempt's row.
_LOCK_ATTEMPT = _ATTEMPT.with_for_update(of=AttemptRow, key_share=True)
_RENEW = (
    update(AttemptRow)
    .where(
        AttemptRow.id == bindparam("attempt"),
        AttemptRow.state == AttemptState.RUNNING,
        select(EvaluationRow.id)
        .where(EvaluationRow.id == AttemptRow.evaluation_id, EvaluationRow.state == RUNNING)
        .exists(),
    )
    .values(lease_until=bindparam("until"))
)


class _Rows(NamedTuple):
    """These are the rows of an attempt, its evaluation and its study, which is locked."""

    study: StudyRow
    evaluation: EvaluationRow
    attempt: AttemptRow


def evaluations(
    tx: Transaction, study: StudyRow, *states: EvaluationState
) -> Sequence[EvaluationRow]:
    """Return the study's evaluations that are in any of these states, in the order of proposal."""
    return tx.scalars(_EVALUATIONS, {"study": study.id, "in": states}).all()


def evaluation(tx: Transaction, study: StudyRow, number: int) -> EvaluationRow:
    """Return the study's evaluation of this number, or raise `NotFound`."""
    rows = select(EvaluationRow).where(EvaluationRow.study_id == study.id)
    if 0 < number <= MAX_EVALUATIONS:
        for found in tx.scalars(rows.where(EvaluationRow.number == number)):
            return found
    raise NotFound(f"the study has no evaluation {number}; `betaline evaluations ID` lists them")


def study_of(tx: Transaction, attempt_id: str) -> str | None:
    """Return the id of the attempt's study, or None if the attempt is unknown."""
    return tx.connection().scalar(_STUDY_OF, {"attempt": attempt_id})


def attempt(tx: Transaction, attempt_id: str) -> AttemptRow:
    """Return an attempt. Raises `NotFound` if there is none, or if its study was deleted."""
    found = tx.get(AttemptRow, attempt_id)
    if found is None or tx.get_one(StudyRow, study_of(tx, attempt_id)).deleted_at:
        raise NotFound(f"there is no attempt {attempt_id}")
    return found


def unwanted(tx: Transaction, worker_id: str) -> list[str]:
    """Return the ids of the worker's attempts whose solvers should be ended."""
    return list(tx.scalars(_UNWANTED, {"worker": worker_id, "now": tx.now}))


def is_being_solved(tx: Transaction, study_id: str) -> bool:
    """Return whether a worker holds a lease for the study, even on a withdrawn evaluation."""
    held = select(AttemptRow.id).where(
        AttemptRow.state == AttemptState.RUNNING, AttemptRow.lease_until > tx.now
    )
    of_study = held.join(EvaluationRow).where(EvaluationRow.study_id == study_id)
    return tx.scalar(of_study.limit(1)) is not None


def propose(tx: Transaction, study: StudyRow, points: Sequence[Point]) -> None:
    """Add points to the queue. One with a flaw, or that the family has run, finishes at once."""
    points = [point.checked() for point in points]
    known = evaluation_cache.known(tx, study, points)
    for point, evaluation in zip(points, _add(tx, study, points), strict=True):
        if point.flaw:
            _finish(tx, study, evaluation, Outcome.NON_CONVERGED, {}, point.flaw)
        elif evaluation.digest in known:
            _copy(tx, study, evaluation, known.pop(evaluation.digest))


def adopt(tx: Transaction, study: StudyRow, runs: Sequence[tuple[Point, CachedOutcome]]) -> None:
    """Add points as finished evaluations, with the outcomes that they had elsewhere."""
    added = _add(tx, study, [point for point, _ in runs])
    for evaluation, (_, known) in zip(added, runs, strict=True):
        _copy(tx, study, evaluation, known)


def record(
    tx: Transaction,
    study: StudyRow,
    evaluation: EvaluationRow | None,
    point: Point,
    inputs: Inputs,
    report: Report,
    worker_id: str,
) -> None:
    """Finish an evaluation, or a new one, with a run that the user made at `point`.

    `inputs` are the values that the solver was given. Any earlier outcome is replaced.
    """
    assert report.outcome
    if evaluation is None:
        [evaluation] = _add(tx, study, [point])
        tx.flush()
    if (point.u, inputs) != (evaluation.u, evaluation.inputs):
        asked = (evaluation.planned or {}).get("u", evaluation.u)
        evaluation.planned = {"u": asked, "inputs": point.inputs}
        evaluation.u, evaluation.inputs, evaluation.digest = point.u, inputs, digest(point.inputs)
    evaluation.presumed = False
    _finish(tx, study, evaluation, report.outcome, report.outputs, report.reason, report.mechanism)
    tx.add(
        AttemptRow(
            **report.model_dump(include={"outcome", "reason", "log", "seconds"}),
            id=uuid4().hex,
            evaluation_id=evaluation.id,
            worker_id=worker_id,
            state=AttemptState.REPORTED,
            started_at=tx.after(-report.seconds),
            lease_until=tx.now,
            ended_at=tx.now,
        )
    )
    tx.changed.add(study.id)


def claim(tx: Transaction, study: StudyRow, claim: Claim, lease: float) -> Assignment | None:
    """Start a new attempt at the first evaluation that the worker may run, or return None."""
    named = workers.live_offers(tx, study.model)
    offers = workers.usable(named, study)
    offer = next((each for each in offers if each.worker_id == claim.worker), None)
    if offer is None or study.status is not Status.RUNNING:
        return None
    for evaluation in _waiting(tx, study):
        if claim.evaluation not in (None, evaluation.id):
            continue
        # An older version may have stored an infinite input, which no assignment can carry.
        point = Point(u=evaluation.u, inputs=evaluation.inputs).checked()
        if point.flaw:
            evaluation.inputs = point.inputs
            _finish(tx, study, evaluation, Outcome.NON_CONVERGED, {}, point.flaw)
            tx.changed.add(study.id)
        elif retry_policy.may_run(offer, study, evaluation, offers, tx.now):
            break
    else:
        return None
    if not licence_seats.reserve(tx, study.model, licence_seats.cap(named)):
        return None
    study.fingerprint, study.claimed_at = offer.fingerprint, tx.now
    evaluation.state, evaluation.is_overdue = RUNNING, False
    tx.add(
        AttemptRow(
            id=claim.attempt,
            evaluation_id=evaluation.id,
            worker_id=claim.worker,
            state=AttemptState.RUNNING,
            started_at=tx.now,
            lease_until=tx.after(lease),
        )
    )
    return _assignment(study, evaluation, claim, lease)


def claim_again(tx: Transaction, claim: Claim, lease: float) -> Assignment | None:
    """Answer a repeated claim as before, unless its attempt has ended or is another worker's."""
    study, evaluation, attempt = _lock(tx, claim.attempt)
    if attempt.state is not AttemptState.RUNNING or attempt.worker_id != claim.worker:
        return None
    attempt.lease_until = tx.after(lease)
    return _assignment(study, evaluation, claim, lease)


def heartbeat(tx: Transaction, attempt_id: str, lease: float) -> Orders:
    """Renew the attempt's lease, and return whether its worker should end the solver."""
    if tx.connection().execute(_RENEW, {"attempt": attempt_id, "until": tx.after(lease)}).rowcount:
        return Orders(cancel=False)
    study, evaluation, attempt = _lock(tx, attempt_id)
    if attempt.state is AttemptState.LOST:
        cap = licence_seats.cap(workers.live_offers(tx, study.model))
        if attempt.fault is Fault.RETURNED:
            return Orders(cancel=True)  # It was called off, to be run again.
        if evaluation.state is WAITING and licence_seats.reserve(tx, study.model, cap):
            # Its worker was only slow and nobody has taken over, so the attempt goes on.
            _take_back_death(evaluation, attempt)
            evaluation.state = RUNNING
            evaluation.reason = evaluation.reason if evaluation.outcome else ""
            attempt.state, attempt.fault = AttemptState.RUNNING, None
            attempt.reason, attempt.ended_at = "", None
            tx.changed.add(study.id)
        elif cap:
            return Orders(cancel=True)  # Another attempt may hold its licence seat.
    if attempt.state is AttemptState.RUNNING:
        attempt.lease_until = tx.after(lease)
    return Orders(cancel=evaluation.state is not RUNNING or attempt.state is AttemptState.REPORTED)


def report(tx: Transaction, attempt_id: str, report: Report) -> StudyRow:
    """Record how an attempt ended, and finish or retry its evaluation. Return its study."""
    rows = _lock(tx, attempt_id)
    study, evaluation, attempt = rows
    if attempt.state is AttemptState.REPORTED:
        return study
    fault = retry_policy.record_report(tx, study, attempt, report)
    was_running = attempt.state is AttemptState.RUNNING
    if not was_running:
        _take_back_death(evaluation, attempt)
    attempt.state, attempt.ended_at = AttemptState.REPORTED, tx.now
    attempt.outcome, attempt.fault = report.outcome, report.fault
    attempt.reason, attempt.log, attempt.seconds = report.reason, report.log, report.seconds
    if fault and was_running:
        _retry(tx, rows, fault, retry_policy.error_summary(report.reason, report.log))
    elif report.outcome and _is_open(evaluation):
        if report.outcome is Outcome.OK or evaluation.outcome is not Outcome.OK:
            evaluation.presumed, evaluation.source = False, None
            outputs, mechanism = report.outputs, report.mechanism
            _finish(tx, study, evaluation, report.outcome, outputs, report.reason, mechanism)
        else:
            _close(study, evaluation)
        mean = report.seconds if study.run_seconds is None else study.run_seconds
        study.run_seconds = mean + RUN_TIME_WEIGHT * (report.seconds - mean)
        study.longest_run = max(study.longest_run or 0, report.seconds)
    tx.changed.add(study.id)
    return study


def overdue(tx: Transaction, only_study: str | None = None) -> Sequence[str]:
    """Return the ids of the running attempts whose leases have run out."""
    late = select(AttemptRow.id).where(
        AttemptRow.state == AttemptState.RUNNING, AttemptRow.lease_until < tx.now
    )
    if only_study:
        late = late.join(EvaluationRow).where(EvaluationRow.study_id == only_study)
    return tx.scalars(late).all()


def expire(tx: Transaction, attempt_id: str) -> None:
    """Give up on an attempt, unless a heartbeat or a report has come in the meantime."""
    rows = _lock(tx, attempt_id)
    if rows.attempt.state is AttemptState.RUNNING and rows.attempt.lease_until < tx.now:
        _lose(tx, rows, Fault.CRASH, "its worker fell silent")


def interrupt(tx: Transaction, study: StudyRow) -> None:
    """Take back every running attempt, without using up tries, after its coordinator died."""
    running = tx.execute(
        select(EvaluationRow, AttemptRow)
        .join(EvaluationRow.attempts)
        .where(EvaluationRow.study_id == study.id, AttemptRow.state == AttemptState.RUNNING)
    )
    for evaluation, attempt in running.all():
        _lose(tx, _Rows(study, evaluation, attempt), Fault.RETURNED, "the run was interrupted")


def withdraw(
    tx: Transaction, study: StudyRow, *states: EvaluationState, spares_reopened: bool = False
) -> None:
    """Withdraw the evaluations in these states. Their workers then end the solvers."""
    for evaluation in evaluations(tx, study, *states):
        if not (evaluation.outcome and spares_reopened):
            evaluation.state = FINISHED if evaluation.outcome else EvaluationState.WITHDRAWN
            tx.changed.add(study.id)


def give_up(tx: Transaction, study: StudyRow, evaluation: EvaluationRow, reason: str) -> None:
    """Finish an evaluation as non-converged, unless it had an outcome before it was reopened."""
    if evaluation.outcome:
        _close(study, evaluation)
    else:
        evaluation.presumed = True
        _finish(tx, study, evaluation, Outcome.NON_CONVERGED, {}, reason)
    tx.changed.add(study.id)


def reopen(tx: Transaction, study: StudyRow, evaluation: EvaluationRow) -> None:
    """Queue an evaluation again with all its tries, and call off any run of it."""
    under_way = select(AttemptRow).where(
        AttemptRow.evaluation_id == evaluation.id, AttemptRow.state == AttemptState.RUNNING
    )
    for attempt in tx.scalars(under_way):
        attempt.state, attempt.ended_at = AttemptState.LOST, tx.now
        attempt.fault, attempt.reason = Fault.RETURNED, "it was called off, to be run again"
    evaluation.state, evaluation.is_overdue = WAITING, False
    evaluation.crashes = evaluation.deaths = evaluation.publications = 0
    evaluation.faulted_at, evaluation.faulted_on, evaluation.publish_at = None, None, tx.now
    tx.changed.add(study.id)


def restore_tries(tx: Transaction, study: StudyRow) -> None:
    """Forget the faults of the unfinished evaluations, so that each has all its tries again."""
    tx.execute(
        update(EvaluationRow)
        .where(EvaluationRow.study_id == study.id, EvaluationRow.state != FINISHED)
        .values(crashes=0, deaths=0, faulted_at=None, faulted_on=None)
        .values(publications=0, publish_at=tx.now)
    )


def _waiting(tx: Transaction, study: StudyRow) -> Iterator[EvaluationRow]:
    """Yield the waiting evaluations in order. Most claims take the first, so it is read alone."""
    if first := tx.scalar(_FIRST_WAITING, {"study": study.id}):
        yield first
        yield from (each for each in evaluations(tx, study, WAITING) if each is not first)


def _add(tx: Transaction, study: StudyRow, points: Sequence[Point]) -> list[EvaluationRow]:
    """Store a waiting evaluation for each point, numbered on from the study's last."""
    last = tx.scalar(_LAST_NUMBER, {"study": study.id}) or 0
    added = [
        EvaluationRow(
            id=uuid4().hex,
            study_id=study.id,
            number=number,
            u=point.u,
            inputs=point.inputs,
            digest=digest(point.inputs),
            state=WAITING,
            created_at=tx.now,
            publish_at=tx.now,
        )
        for number, point in enumerate(points, start=last + 1)
    ]
    tx.add_all(added)
    tx.changed.add(study.id)
    return added


def _copy(
    tx: Transaction, study: StudyRow, evaluation: EvaluationRow, known: CachedOutcome
) -> None:
    evaluation.source = known.source
    _finish(tx, study, evaluation, known.outcome, known.outputs, known.reason, known.mechanism)


def _lock(tx: Transaction, attempt_id: str) -> _Rows:
    """Lock the attempt's study and then the attempt, and return both with the evaluation."""
    tx.flush()
    study = tx.scalar(_LOCK_STUDY_OF, {"attempt": attempt_id})
    if study is None:
        raise NotFound(f"there is no attempt {attempt_id}")
    evaluation, attempt = tx.execute(_LOCK_ATTEMPT, {"attempt": attempt_id}).one()
    return _Rows(study, evaluation, attempt)


def _assignment(
    study: StudyRow, evaluation: EvaluationRow, claim: Claim, lease: float
) -> Assignment:
    assert study.fingerprint is not None
    return Assignment(
        attempt=claim.attempt,
        evaluation=evaluation.id,
        model=ServedModel(name=study.model, fingerprint=study.fingerprint),
        inputs=evaluation.inputs,
        lease_seconds=lease,
        timeout=study.timeout,
        send_files=evaluation.outcome is not None,
    )


def _is_open(evaluation: EvaluationRow) -> bool:
    """Return whether a solver's outcome would be taken for the evaluation."""
    return evaluation.state is not FINISHED or evaluation.presumed


def _close(study: StudyRow, evaluation: EvaluationRow) -> None:
    """Let a reopened evaluation keep the outcome that it had."""
    evaluation.state = FINISHED
    study.news += 1


def _lose(tx: Transaction, rows: _Rows, fault: Fault, reason: str) -> None:
    """Mark the attempt as lost, and retry its evaluation."""
    rows.attempt.state, rows.attempt.ended_at = AttemptState.LOST, tx.now
    rows.attempt.fault, rows.attempt.reason = fault, reason
    _retry(tx, rows, fault, reason)
    tx.changed.add(rows.study.id)


def _take_back_death(evaluation: EvaluationRow, attempt: AttemptRow) -> None:
    """Give back the try that a lost attempt used up, since its worker turns out to be alive."""
    if attempt.fault is Fault.CRASH and evaluation.deaths and evaluation.state is not FINISHED:
        evaluation.crashes -= 1
        evaluation.deaths -= 1


def _retry(tx: Transaction, rows: _Rows, fault: Fault, reason: str) -> None:
    """Queue the evaluation again after a fault, or finish it if the point keeps crashing."""
    study, evaluation, attempt = rows
    if evaluation.state is not RUNNING:
        return
    if fault is not Fault.RETURNED:
        evaluation.faulted_at, evaluation.faulted_on = tx.now, attempt.worker_id
    if fault is Fault.CRASH:
        evaluation.crashes += 1
        evaluation.deaths += attempt.state is AttemptState.LOST
    # A suspect waits for another point to be solved, and an ended study has none to run.
    is_hopeless = evaluation.outcome and retry_policy.is_suspect(evaluation)
    if fault is Fault.CRASH and (is_hopeless or retry_policy.is_poison(tx, evaluation)):
        cause = f"crashed {evaluation.crashes} times while other points were solved: {reason}"
        give_up(tx, study, evaluation, cause)
    else:
        evaluation.state, evaluation.is_overdue = WAITING, False
        evaluation.reason = evaluation.reason if evaluation.outcome else reason
        evaluation.publications, evaluation.publish_at = 0, tx.now


def _finish(
    tx: Transaction,
    study: StudyRow,
    evaluation: EvaluationRow,
    outcome: Outcome,
    outputs: Mapping[str, float],
    reason: str,
    mechanism: str | None = None,
) -> None:
    study.news += 1
    evaluation.state, evaluation.outcome = FINISHED, outcome
    evaluation.outputs, evaluation.mechanism, evaluation.reason = dict(outputs), mechanism, reason
    evaluation.finished_at, evaluation.finish_order = tx.now, study.news
    evaluation.place = evaluation.place or study.news
