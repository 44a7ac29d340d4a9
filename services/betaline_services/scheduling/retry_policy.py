"""This module decides where and when an evaluation is retried after a fault, and when to stop.

`life_cycle` applies these rules to claims and reports, and `demand` asks whether a study must
pause. A worker's record of faults with one model is kept in its offer (`OfferRow`).

A crash may be caused by the point or by a broken worker. A poison point, which crashes any worker
as a poison message does, is recorded as `non_converged`, and the learner trains on that. A broken
worker must never lead to such a record. So an evaluation that has crashed twice is a *suspect*: its
last try goes only to a worker that has since begun and solved another point, and only once a point
of its own study has been solved too. Until then it is *held*. A third crash then marks it as
poison. If suspects pile up, the study pauses.

A *death* is a crash that is known only from an expired lease. It is weaker evidence, because
machines are rebooted whatever they run. Deaths mark a point as poison only if it has more of them
than chance explains, at the rate of deaths at the study's other points.

An *outage*, such as a refused licence, uses no try. The worker backs off exponentially, and after
`OUTAGES` in a row it is *set aside*: it still tries after each back-off, but its slots no longer
count in the studies' shares. A worker that keeps crashing while others solve points is also set
aside.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import func, or_, select, update

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow

TRIES = 3
"""An evaluation may crash three times: the second rules out bad luck, the third a broken worker."""

SUSPECTS_AT_FIRST = 3
"""This many suspects pause a study that has not solved any point yet."""

SUSPECTS = 6
"""This many suspects since the last solved point pause a study.

If one point in eight is poison, chance gives 6 in a row once in 260,000 times.
"""

OUTAGES = 5
"""This many outages in a row set a worker aside.

The back-offs between them add up to 15 s, which is enough for a licence to be returned.
"""

UNRELIABLE_CRASHES = 2
"""After this many crashes in a row, a worker leaves retries to workers that have had none."""

CRASHES = 4
"""This many crashes in a row set a worker aside, if another has solved a point meanwhile.

It is more than one poison point can cause.
"""

POISON_SIGNIFICANCE = 1e-4
"""A point is poison if its deaths are at most this likely by chance.

In a study of 100 evaluations, the risk of one false `non_converged` is then 1%.
"""

MAX_DEATHS = 8
"""This many deaths at one point pause the study.

If they still do not mark the point as poison, about a third of all attempts are being lost.
"""

MAX_BACKOFF = 60
"""A back-off lasts at most this many seconds, so a repaired worker is back within a minute."""

RETRY_ELSEWHERE = timedelta(seconds=30)
"""A retry waits this long for a different worker. After that, an idle slot is the greater cost."""

MAX_LOG_LINE = 400
"""A message quotes at most this many characters of a log, so that it stays readable."""

_SOLVED = (Outcome.OK, Outcome.INCOMPATIBLE)


class Queued(NamedTuple):
    """These are the columns of an evaluation that every poll reads, far faster than whole rows."""

    id: str
    study_id: str
    number: int
    state: EvaluationState
    outcome: Outcome | None
    reason: str
    crashes: int
    deaths: int
    faulted_at: datetime | None
    faulted_on: str | None
    publications: int
    publish_at: datetime


AnyEvaluation = EvaluationRow | Queued


def may_run(
    offer: OfferRow,
    study: StudyRow,
    evaluation: AnyEvaluation,
    offers: Sequence[OfferRow],
    now: datetime,
) -> bool:
    """Return whether the worker of `offer` may claim a waiting evaluation now.

    `offers` are all those that the study can use. A retry is left to another of them if this worker
    keeps crashing, or if it has just failed at this very evaluation.
    """
    if is_backing_off(offer, now) or not _is_eligible(offer, study, evaluation):
        return False
    if evaluation.faulted_at is None:
        return True
    others = [
        other
        for other in offers
        if other is not offer and not other.outages and _is_eligible(other, study, evaluation)
    ]
    if offer.crashes >= UNRELIABLE_CRASHES and any(not other.crashes for other in others):
        return False
    prefers_other = (
        evaluation.faulted_on == offer.worker_id and now < evaluation.faulted_at + RETRY_ELSEWHERE
    )
    return not (prefers_other and any(other.crashes < UNRELIABLE_CRASHES for other in others))


def is_suspect(evaluation: AnyEvaluation) -> bool:
    """Return whether the evaluation has crashed so often that only its last try is left."""
    return evaluation.crashes >= TRIES - 1


def is_held(study: StudyRow, evaluation: AnyEvaluation, offers: Sequence[OfferRow]) -> bool:
    """Return whether the evaluation is a suspect that no worker is yet eligible to retry."""
    return is_suspect(evaluation) and not any(_is_eligible(x, study, evaluation) for x in offers)


def is_poison(tx: Transaction, evaluation: AnyEvaluation) -> bool:
    """Return whether the point itself causes its crashes. Call this after counting a new crash."""
    if evaluation.crashes - evaluation.deaths >= TRIES:
        return True
    if evaluation.deaths < TRIES:
        return False
    is_death = (AttemptRow.state == AttemptState.LOST) & (AttemptRow.fault == Fault.CRASH)
    deaths, attempts = tx.execute(
        select(func.count().filter(is_death), func.count())
        .select_from(AttemptRow)
        .join(EvaluationRow)
        .where(
            EvaluationRow.study_id == evaluation.study_id,
            EvaluationRow.id != evaluation.id,
            or_(is_death, AttemptRow.outcome.is_not(None)),
        )
    ).one()
    # Laplace's rule of succession keeps the rate above 0 after a few runs without a death.
    rate = (deaths + 1) / (attempts + 2)
    return rate**evaluation.deaths <= POISON_SIGNIFICANCE


def is_backing_off(offer: OfferRow, now: datetime) -> bool:
    return offer.rest_until is not None and now < offer.rest_until


def is_set_aside(offer: OfferRow) -> bool:
    return offer.outages >= OUTAGES


def record_report(
    tx: Transaction, study: StudyRow, attempt: AttemptRow, report: Report
) -> Fault | None:
    """Update the worker's offer from a report, and return the fault to count, if there is one.

    That is the reported fault, except that the crash of a broken worker counts as an outage.
    """
    offer = tx.lock(OfferRow, (attempt.worker_id, study.model, study.fingerprint or ""))
    assert offer is not None
    fault = report.fault
    if report.outcome:
        offer.outages, offer.rest_until = 0, None
        offer.crashes, offer.crashing_since = 0, None
    if report.outcome in _SOLVED:
        offer.proven_at = max(attempt.started_at, offer.proven_at or attempt.started_at)
        study.proven_at = max(attempt.started_at, study.proven_at or attempt.started_at)
    if fault is Fault.CRASH:
        offer.crashes, offer.crashing_since = offer.crashes + 1, offer.crashing_since or tx.now
        if offer.crashes >= CRASHES and _others_solve(tx, study, offer):
            fault, offer.outages = Fault.OUTAGE, max(offer.outages, OUTAGES)
            offer.last_words = error_summary(report.reason, report.log)
    # An attempt that began before the current back-off ends met an outage that is already counted.
    if fault is Fault.OUTAGE and not is_backing_off(offer, attempt.started_at):
        offer.rest_until = tx.after(min(2**offer.outages, MAX_BACKOFF))
        offer.outages += 1
        offer.last_words = error_summary(report.reason, report.log)
    return fault


def reset_backoff(tx: Transaction, model: str) -> None:
    """Clear the back-off and fault counts of a model's workers, which may have been repaired."""
    failing = update(OfferRow).where(
        OfferRow.model == model, or_(OfferRow.outages > 0, OfferRow.crashes > 0)
    )
    tx.execute(failing.values(outages=0, rest_until=None, crashes=0, crashing_since=None))


def outage_everywhere(offers: Sequence[OfferRow]) -> str | None:
    """Return the message to pause with if every worker has been set aside, and otherwise None."""
    if offers and all(is_set_aside(offer) for offer in offers):
        return f"no worker can run the solver: {offers[0].last_words}"
    return None


def crashes_everywhere(tx: Transaction, study: StudyRow, suspects: Sequence[Queued]) -> str | None:
    """Return the message to pause with if too many suspects arose since the last solved point."""
    if len(suspects) < SUSPECTS_AT_FIRST:
        return None
    since = tx.scalar(
        select(func.max(EvaluationRow.finished_at)).where(
            EvaluationRow.study_id == study.id, EvaluationRow.outcome.in_(_SOLVED)
        )
    )
    if since:
        suspects = [each for each in suspects if each.faulted_at and each.faulted_at > since]
        if len(suspects) < SUSPECTS:
            return None
    last = max(suspects, key=lambda each: each.faulted_at or tx.now)
    what = "workers died" if last.deaths == last.crashes else "the solver crashed"
    return f"{what} at {len(suspects)} points in a row: {last.reason}"


def unexplained_deaths(waiting: Sequence[Queued]) -> str | None:
    """Return the message to pause with if a point has `MAX_DEATHS` deaths and is not poison."""
    for evaluation in waiting:
        if evaluation.deaths >= MAX_DEATHS:
            return (
                f"workers died {evaluation.deaths} times at evaluation {evaluation.number}, and"
                " so often at others that its inputs may not be the cause; check whether their"
                " machines run out of memory or time, then resume"
            )
    return None


def error_summary(reason: str, log: str) -> str:
    """Return the reason, followed by the log's last line unless the reason already holds it."""
    line = log.strip().rpartition("\n")[2].strip()[-MAX_LOG_LINE:]
    if line in reason:
        return reason
    return f"{reason} ({line})" if reason else line


def _others_solve(tx: Transaction, study: StudyRow, offer: OfferRow) -> bool:
    """Return whether a point of this study was begun and solved since the offer began to crash.

    Other studies do not count, because their inputs may suit the model better.
    """
    solved = (
        select(AttemptRow.id)
        .join(EvaluationRow)
        .where(
            EvaluationRow.study_id == study.id,
            AttemptRow.outcome.in_(_SOLVED),
            AttemptRow.started_at > offer.crashing_since,
        )
    )
    return tx.scalar(solved.limit(1)) is not None


def _is_eligible(offer: OfferRow, study: StudyRow, evaluation: AnyEvaluation) -> bool:
    """Return False for a suspect, unless both the worker and the study have solved a point since.

    The one shows that the machine works. The other shows that the study's inputs suit the model,
    which they do not if a variable's name is mistyped.
    """
    if not is_suspect(evaluation) or evaluation.faulted_at is None:
        return True
    return all(at and at > evaluation.faulted_at for at in (offer.proven_at, study.proven_at))
