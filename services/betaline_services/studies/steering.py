"""This module does what people ask of a stored study: from pausing it to purging it.

Each function checks that the caller may change the study, makes the change, and records it. A study
with an owner is changed only by that user or by an admin, and one without by any engineer.
"""

from sqlalchemy import delete

from betaline_schema.api.results import Status
from betaline_schema.api.roles import Role
from betaline_schema.errors import quote
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict, Forbidden, Invalid, NotFound
from betaline_schema.study.definition import MAX_EVALUATIONS
from betaline_services.scheduling import life_cycle, long_runs, retry_policy, workers
from betaline_services.scheduling.life_cycle import FINISHED, RUNNING, WAITING
from betaline_services.store import actions
from betaline_services.store.actions import OPERATOR, Caller
from betaline_services.store.database import Transaction
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands

_RESUMABLE = (Status.RUNNING, Status.PAUSED, Status.BUDGET_EXHAUSTED, Status.FAILED)


def pause(tx: Transaction, short_id: str, *, by: Caller = OPERATOR) -> StudyRow:
    """Pause the study. Running evaluations finish and are recorded, and no other starts."""
    study = _lock(tx, short_id, by)
    _require(study, "paused", Status.RUNNING, Status.PAUSED)
    if study.status is Status.RUNNING:
        commands.halt(tx, study, Status.PAUSED, f"paused {_on_request(by)}")
        actions.record(tx, by, "paused", study)
    return study


def resume(
    tx: Transaction,
    short_id: str,
    max_evaluations: int | None = None,
    timeout: float | None = None,
    *,
    by: Caller = OPERATOR,
) -> StudyRow:
    """Let the study run again, with a higher budget or time limit if given, and restore its tries.

    With a higher limit, even a study that has converged goes on, to repeat its timed-out runs.
    """
    study = _lock(tx, short_id, by)
    repeats = long_runs.retry_time_outs(tx, study, timeout) if timeout else 0
    _require(study, "resumed", *_RESUMABLE, *([Status.CONVERGED] if repeats else []))
    budget = study.budget if max_evaluations is None else max_evaluations
    if budget > MAX_EVALUATIONS:
        raise Invalid(f"a budget is at most {MAX_EVALUATIONS} evaluations")
    is_spent = study.status is Status.BUDGET_EXHAUSTED and budget == study.budget and not repeats
    if budget < study.budget or is_spent:
        raise Conflict(f"the budget is {study.budget} evaluations; resume with a higher one")
    if study.status is Status.RUNNING and budget == study.budget and not timeout:
        return study
    changes = [f"budget {budget}"] * (budget != study.budget)
    changes += [f"timeout {timeout:g} s"] if timeout else []
    study.budget, study.timeout = budget, timeout or study.timeout
    go_on(tx, study)
    actions.record(tx, by, "resumed", study, ", ".join(changes))
    return study


def repeat_time_outs(tx: Transaction, study_id: str, limit: float) -> None:
    """Let a local study go on if it has runs that timed out below `limit`, and repeat those."""
    study = tx.lock_study(study_id)
    if long_runs.retry_time_outs(tx, study, limit):
        go_on(tx, study)


def cancel(tx: Transaction, short_id: str, *, by: Caller = OPERATOR) -> StudyRow:
    """End the study for good, and withdraw its unfinished evaluations."""
    study = _lock(tx, short_id, by)
    _require(study, "cancelled", Status.RUNNING, Status.PAUSED, Status.CANCELLED)
    if study.status is not Status.CANCELLED:
        commands.halt(tx, study, Status.CANCELLED, f"cancelled {_on_request(by)}")
        actions.record(tx, by, "cancelled", study)
    return study


def end_run(tx: Transaction, short_id: str, number: int, *, by: Caller = OPERATOR) -> StudyRow:
    """End one evaluation's solver. Like a time-out, that makes the point `non_converged`."""
    study = _lock(tx, short_id, by)
    evaluation = life_cycle.evaluation(tx, study, number)
    if evaluation.state not in (WAITING, RUNNING):
        raise Conflict(f"evaluation {number} is {evaluation.state}, so there is no run to end")
    life_cycle.give_up(tx, study, evaluation, f"its run was ended {_on_request(by)}")
    actions.record(tx, by, "ended a run", study, f"evaluation {number}")
    return study


def retry_run(tx: Transaction, short_id: str, number: int, *, by: Caller = OPERATOR) -> StudyRow:
    """Run one evaluation again, in place of any run under way. A study that has ended goes on."""
    study = _lock(tx, short_id, by)
    _require(study, "given another run", Status.CONVERGED, *_RESUMABLE)
    evaluation = life_cycle.evaluation(tx, study, number)
    # The record keeps what the new outcome will replace.
    outputs = ", ".join(f"{name} = {value!r}" for name, value in evaluation.outputs.items())
    before = f"evaluation {number}, which was {evaluation.outcome or evaluation.state}"
    life_cycle.reopen(tx, study, evaluation)
    if study.status is not Status.PAUSED:
        go_on(tx, study)
    actions.record(tx, by, "retried a run", study, f"{before}: {outputs}" if outputs else before)
    return study


def remove(tx: Transaction, short_id: str, *, by: Caller = OPERATOR) -> StudyRow:
    """Delete a study. It is hidden and lends its runs to no other, until it is restored."""
    # A worker's row is locked before a study's.
    workers.dismiss_own(tx, commands.find(tx, short_id).id)
    study = _lock(tx, short_id, by)
    if study.status is Status.RUNNING:
        raise Conflict("the study is running; cancel it first")
    if life_cycle.is_being_solved(tx, study.id):
        raise Conflict("a solver is still working for the study; try again when it has ended")
    # No key in use holds a space, so this frees the key and still remembers it.
    study.deleted_at, study.key = tx.now, study.key and f"{study.id} {study.key}"
    actions.record(tx, by, "deleted", study)
    return study


def restore(tx: Transaction, short_id: str, *, by: Caller = OPERATOR) -> StudyRow:
    """Bring a deleted study back as it was. It gets its key too, unless another has taken that."""
    study = _lock(tx, short_id, by, or_deleted=True)
    if study.deleted_at:
        key = study.key and study.key.partition(" ")[2]
        study.key = None if key and commands.under_key(tx, key) else key
        study.deleted_at = None
        actions.record(tx, by, "restored", study)
    return study


def purge(tx: Transaction, short_id: str, *, by: Caller = OPERATOR) -> None:
    """Remove a deleted study for good, with its evaluations, attempts, files and estimates."""
    study = _lock(tx, short_id, by, or_deleted=True)
    if not study.deleted_at:
        raise Conflict("only a deleted study can be purged; delete it first")
    actions.record(tx, by, "purged", study)
    tx.execute(delete(StudyRow).where(StudyRow.id == study.id))


def _lock(tx: Transaction, short_id: str, by: Caller, *, or_deleted: bool = False) -> StudyRow:
    """Lock the study, or raise `Forbidden` if it is another user's."""
    study = tx.lock_study(commands.find(tx, short_id, or_deleted=or_deleted).id)
    if study.deleted_at and not or_deleted:
        raise NotFound(f"the study {quote(short_id)} has just been deleted")
    if study.owner not in (None, by.user) and by.role is not Role.ADMIN:
        raise Forbidden(
            f"the study belongs to {quote(study.owner)}, and only they or an admin may change it; "
            "`betaline update` makes a copy of your own"
        )
    return study


def _require(study: StudyRow, action: str, *allowed: Status) -> None:
    if study.status not in allowed:
        raise Conflict(f"the study has ended as {study.status}, so it cannot be {action}")


def _on_request(by: Caller) -> str:
    return f"by {by.user}" if by.user else "on request"


def go_on(tx: Transaction, study: StudyRow) -> None:
    """Set the study running, and call for a step."""
    if study.status is Status.FAILED and (refusal := _refusal(tx, study)):
        raise Conflict(f"the study cannot be resumed: {refusal}")
    if study.status is not Status.RUNNING:
        life_cycle.restore_tries(tx, study)
        retry_policy.reset_backoff(tx, study.model)
    study.status, study.message = Status.RUNNING, None
    study.news += 1
    tx.changed.add(study.id)


def _refusal(tx: Transaction, study: StudyRow) -> str | None:
    """Return why the study cannot use the outputs that it has been given, or None if it can."""
    refusal_of = commands.definition(study).refusal
    finished = life_cycle.evaluations(tx, study, FINISHED)
    refusals = (refusal_of(each.outputs) for each in finished if each.outcome is Outcome.OK)
    return next(filter(None, refusals), None)
