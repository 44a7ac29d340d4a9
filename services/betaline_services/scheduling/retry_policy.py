"""Whose fault a fault is: the point's, the worker's or the model's.

An outage must never teach the classifier anything, and a crash does not say which it is. So a
point that has crashed twice is *held*: its last try goes only to a worker that has since begun
and solved another point. A third crash there is the point's own. While no worker gives that
proof, held points pile up, and the study pauses.

A worker that dies says even less, as machines are rebooted and reclaimed whatever they run. Its
point is blamed only for more deaths than chance gives, at the rate seen at the other points.

A plain outage uses no try. Its worker rests, for longer each time, so that nothing spins. A worker
that only crashes, in a study that others get on with, is treated as having one.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import func, or_, select, update

from betaline_schema.api.progress import AttemptState
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow

TRIES = 3
"""One to crash, one to rule out bad luck, one to rule out an outage."""

SUSPECTS_AT_FIRST = 3
"""Held points that pause a study in which nothing has ever been solved."""

SUSPECTS = 6
"""The same once the model has worked. At one bad point in eight, chance gives 6 in a row once
in 260,000."""

OUTAGES = 5
"""Outages in a row that set a worker aside: 15 s of rests, enough for a licence to be returned."""

SHAKY = 2
"""Crashes in a row after which a worker leaves retries to those that have had none."""

CRASHES = 4
"""Crashes in a row that set a worker aside if another solves meanwhile: more than one bad point
can cause."""

CHANCE = 1e-4
"""How unlikely a point's deaths must be to blame it: 100 evaluations, 1% risk of a false label."""

MOST_DEATHS = 8
"""At one point. If they still prove nothing, a third of all runs are being lost."""

LONGEST_REST = 60
"""Seconds. A mended worker is back within a minute."""

RESERVED = timedelta(seconds=30)
"""How long a retry waits for another worker, before an idle slot matters more."""

LAST_WORDS = 400
"""Characters of a log that fit in a message."""

_SOLVED = (Outcome.OK, Outcome.INCOMPATIBLE)


def may_run(
    offer: OfferRow, evaluation: EvaluationRow, offers: Sequence[OfferRow], now: datetime
) -> bool:
    """Whether one of the study's `offers` may have a waiting evaluation now."""
    if is_backing_off(offer, now) or not _is_trusted(offer, evaluation):
        return False
    if evaluation.faulted_at is None:
        return True
    others = [
        other
        for other in offers
        if other is not offer and not other.outages and _is_trusted(other, evaluation)
    ]
    if offer.crashes >= SHAKY and any(not other.crashes for other in others):
        return False
    is_reserved = (
        evaluation.faulted_on == offer.worker_id and now < evaluation.faulted_at + RESERVED
    )
    return not (is_reserved and any(other.crashes < SHAKY for other in others))


def is_suspect(evaluation: EvaluationRow) -> bool:
    return evaluation.crashes >= TRIES - 1


def is_held(evaluation: EvaluationRow, offers: Sequence[OfferRow]) -> bool:
    return is_suspect(evaluation) and not any(_is_trusted(offer, evaluation) for offer in offers)


def is_poison(tx: Transaction, evaluation: EvaluationRow) -> bool:
    """Whether its crashes are the point's own, after one more."""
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
    rate = (deaths + 1) / (attempts + 2)  # Laplace's rule: a few lucky runs do not show it to be 0
    return rate**evaluation.deaths <= CHANCE


def is_backing_off(offer: OfferRow, now: datetime) -> bool:
    return offer.rest_until is not None and now < offer.rest_until


def is_set_aside(offer: OfferRow) -> bool:
    return offer.outages >= OUTAGES


def note(tx: Transaction, study: StudyRow, attempt: AttemptRow, report: Report) -> Fault | None:
    """Keep what a report says about its worker. Returns the fault that it counts as."""
    offer = tx.lock(OfferRow, (attempt.worker_id, study.model))
    assert offer is not None
    fault = report.fault
    if report.outcome:
        offer.outages, offer.rest_until = 0, None
        offer.crashes, offer.crashing_since = 0, None
    if report.outcome in _SOLVED:
        offer.proven_at = max(attempt.started_at, offer.proven_at or attempt.started_at)
    if fault is Fault.CRASH:
        offer.crashes, offer.crashing_since = offer.crashes + 1, offer.crashing_since or tx.now
        if offer.crashes >= CRASHES and _others_solve(tx, study, offer):
            fault, offer.outages = Fault.OUTAGE, max(offer.outages, OUTAGES)
            offer.last_words = error_summary(report.reason, report.log)
    # Slots that began together and fail together have met one outage, not several.
    if fault is Fault.OUTAGE and not is_backing_off(offer, attempt.started_at):
        offer.rest_until = tx.after(min(2**offer.outages, LONGEST_REST))
        offer.outages += 1
        offer.last_words = error_summary(report.reason, report.log)
    return fault


def reset_backoff(tx: Transaction, model: str) -> None:
    """Give every worker of a model a fresh start, as someone may have mended it."""
    failing = update(OfferRow).where(
        OfferRow.model == model, or_(OfferRow.outages > 0, OfferRow.crashes > 0)
    )
    tx.execute(failing.values(outages=0, rest_until=None, crashes=0, crashing_since=None))


def outage_everywhere(offers: Sequence[OfferRow]) -> str | None:
    """What to tell the user, if no worker can run the solver at all."""
    if offers and all(is_set_aside(offer) for offer in offers):
        return f"no worker can run the solver: {offers[0].last_words}"
    return None


def crashes_everywhere(
    tx: Transaction, study: StudyRow, suspects: Sequence[EvaluationRow]
) -> str | None:
    """What to tell the user, if point after point has crashed twice and none been solved since."""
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
    last = max(suspects, key=lambda each: each.faulted_at or each.created_at)
    what = "workers died" if last.deaths == last.crashes else "the solver crashed"
    return f"{what} at {len(suspects)} points in a row: {last.reason}"


def unexplained_deaths(waiting: Sequence[EvaluationRow]) -> str | None:
    """What to tell the user, if a point can neither be solved nor blamed."""
    for evaluation in waiting:
        if evaluation.deaths >= MOST_DEATHS:
            return (
                f"workers died {evaluation.deaths} times at evaluation {evaluation.number}, and"
                " too often at others to blame that point; see if their machines run out of"
                " memory or time, then resume"
            )
    return None


def error_summary(reason: str, log: str) -> str:
    """The reason, and the log's last line if the reason does not already hold it."""
    line = log.strip().rpartition("\n")[2].strip()[-LAST_WORDS:]
    if line in reason:
        return reason
    return f"{reason} ({line})" if reason else line


def _others_solve(tx: Transaction, study: StudyRow, offer: OfferRow) -> bool:
    """In this study, as another may have inputs that suit the model better."""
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


def _is_trusted(offer: OfferRow, evaluation: EvaluationRow) -> bool:
    if not is_suspect(evaluation) or evaluation.faulted_at is None:
        return True
    return offer.proven_at is not None and offer.proven_at > evaluation.faulted_at
