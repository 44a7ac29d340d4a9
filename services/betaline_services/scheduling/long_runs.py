"""This module finds the runs that were cut short by a time limit, and those that seem to hang.

A time-out says more of the limit than of the point, so the point is run again once the limit has
been raised. A run is *overdue* if it takes far longer than any other of its study. The learner then
goes on without it, and a study that is accurate enough ends without waiting for it.
"""

import math
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from betaline_schema import time_limits
from betaline_schema.api.progress import AttemptState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Outcome
from betaline_services.scheduling import life_cycle, workers
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, StudyRow

OVERDUE_FACTOR = 5
"""A run is overdue after this many times its study's longest. One near collapse takes 2 or 3."""

OVERDUE_SECONDS = 30
"""No run is overdue sooner, since a busy machine can delay a very short one many times over."""

NO_LIMIT = 1e18
"""This stands for no limit, where a column must hold a number."""

ROUNDING = 1 + 1e-5
"""A reason gives its limit to six digits."""

_UNDER_WAY = (
    select(AttemptRow.started_at, StudyRow.longest_run, StudyRow.id, EvaluationRow.id)
    .join(EvaluationRow, EvaluationRow.id == AttemptRow.evaluation_id)
    .join(StudyRow, StudyRow.id == EvaluationRow.study_id)
    .where(
        AttemptRow.state == AttemptState.RUNNING,
        EvaluationRow.state == life_cycle.RUNNING,
        ~EvaluationRow.is_overdue,
        StudyRow.status == Status.RUNNING,
    )
)


def present_limit(tx: Transaction, study: StudyRow) -> float:
    """Return the seconds that a run of the study would get now, on whichever worker.

    A worker of an earlier release does not state its limit, and then only the study's is known.
    """
    limits = [
        time_limits.longer(study.timeout, offer.timeout) or (math.inf if offer.timeout == 0 else 0)
        for offer in workers.offers(tx, study)
    ]
    return min(limits, default=study.timeout or 0)


def retry_time_outs(tx: Transaction, study: StudyRow, limit: float) -> int:
    """Queue again each evaluation that timed out below `limit` seconds, and return their number."""
    rows = select(EvaluationRow).where(
        EvaluationRow.study_id == study.id,
        EvaluationRow.state == life_cycle.FINISHED,
        EvaluationRow.outcome == Outcome.NON_CONVERGED,
    )
    limit, count = min(limit, NO_LIMIT), 0
    for evaluation in tx.scalars(rows):
        had = time_limits.limit_in(evaluation.reason)
        if had and limit > ROUNDING * max(had, evaluation.timeout or 0):
            evaluation.timeout = limit
            life_cycle.reopen(tx, study, evaluation)
            count += 1
    return count


def newly_overdue(
    tx: Transaction, since: datetime, only_study: str | None = None
) -> Sequence[tuple[str, str]]:
    """Return the ids of the study and of the evaluation, for each run that has become overdue.

    Only the time after `since` counts, from when the clock and the server are known to be sound.
    """
    rows = tx.execute(_UNDER_WAY.where(AttemptRow.started_at < tx.after(-OVERDUE_SECONDS)))
    return [
        (study, evaluation)
        for started_at, longest, study, evaluation in rows
        if longest is not None
        and max(started_at, since) < tx.after(-max(OVERDUE_FACTOR * longest, OVERDUE_SECONDS))
        and only_study in (None, study)
    ]


def mark_overdue(tx: Transaction, study_id: str, evaluation_id: str) -> None:
    """Mark a run as overdue, unless it has just ended, and call for a step without it."""
    study, evaluation = tx.lock_study(study_id), tx.get_one(EvaluationRow, evaluation_id)
    if evaluation.state is life_cycle.RUNNING and not evaluation.is_overdue:
        evaluation.is_overdue = True
        study.news += 1
        tx.changed.add(study.id)
