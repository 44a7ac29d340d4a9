"""Whose fault a fault is: the point's, the worker's or the model's.

An outage must never teach the classifier anything, and a crash does not say which it is. So a
point that has crashed twice is *held*: its last try goes only to a worker that has since begun
and solved another point. A third crash there is the point's own. While no worker gives that
proof, held points pile up, and the study pauses.

A plain outage uses no try. Its worker rests, for longer each time, so that nothing spins.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import func, select, update

from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_services.database import Transaction
from betaline_services.tables import AttemptRow, EvaluationRow, OfferRow, StudyRow

TRIES = 3
"""One to crash, one to rule out bad luck, one to rule out an outage."""

SUSPECTS_AT_FIRST = 3
"""Held points that pause a study in which nothing has ever been solved."""

SUSPECTS = 6
"""The same once the model has worked. At one bad point in eight, chance gives 6 in a row once
in 260,000."""

OUTAGES = 5
"""Outages in a row that set a worker aside: 15 s of rests, enough for a licence to be returned."""

LONGEST_REST = 60
"""Seconds. A mended worker is back within a minute."""

RESERVED = timedelta(seconds=30)
"""How long a retry waits for another worker, before an idle slot matters more."""

LAST_WORDS = 400
"""Characters of a log that fit in a message."""


def may_run(
    offer: OfferRow, evaluation: EvaluationRow, offers: Sequence[OfferRow], now: datetime
) -> bool:
    """Whether one of the study's `offers` may have a waiting evaluation now."""
    if is_resting(offer, now) or not _is_trusted(offer, evaluation):
        return False
    if evaluation.faulted_at is None or evaluation.faulted_on != offer.worker_id:
        return True
    return now >= evaluation.faulted_at + RESERVED or not any(
        other is not offer and not other.outages and _is_trusted(other, evaluation)
        for other in offers
    )


def is_held(evaluation: EvaluationRow, offers: Sequence[OfferRow]) -> bool:
    on_last_try = evaluation.crashes >= TRIES - 1
    return on_last_try and not any(_is_trusted(offer, evaluation) for offer in offers)


def is_resting(offer: OfferRow, now: datetime) -> bool:
    return offer.rest_until is not None and now < offer.rest_until


def is_set_aside(offer: OfferRow) -> bool:
    return offer.outages >= OUTAGES


def note(tx: Transaction, study: StudyRow, attempt: AttemptRow, report: Report) -> None:
    """Keep what a report says about its worker."""
    offer = tx.lock(OfferRow, (attempt.worker_id, study.model))
    assert offer is not None
    if report.outcome:
        offer.outages, offer.rest_until = 0, None
    if report.outcome in (Outcome.OK, Outcome.INCOMPATIBLE):
        offer.proven_at = max(attempt.started_at, offer.proven_at or attempt.started_at)
    # Slots that began together and fail together have met one outage, not several.
    if report.fault is Fault.OUTAGE and not is_resting(offer, attempt.started_at):
        offer.rest_until = tx.after(min(2**offer.outages, LONGEST_REST))
        offer.outages += 1
        offer.last_words = last_words(report.reason, report.log)


def forgive(tx: Transaction, model: str) -> None:
    """Give every worker of a model a fresh start, as someone may have mended it."""
    failing = update(OfferRow).where(OfferRow.model == model, OfferRow.outages > 0)
    tx.execute(failing.values(outages=0, rest_until=None))


def outage_everywhere(offers: Sequence[OfferRow]) -> str | None:
    """What to tell the user, if no worker can run the solver at all."""
    if offers and all(is_set_aside(offer) for offer in offers):
        return f"no worker can run the solver: {offers[0].last_words}"
    return None


def crashes_everywhere(tx: Transaction, study: StudyRow) -> str | None:
    """What to tell the user, if point after point has crashed twice and none been solved since."""
    ours = EvaluationRow.study_id == study.id
    suspects = tx.scalars(
        select(EvaluationRow)
        .where(ours, EvaluationRow.outcome.is_(None), EvaluationRow.crashes >= TRIES - 1)
        .order_by(EvaluationRow.faulted_at)
    ).all()
    if len(suspects) < SUSPECTS_AT_FIRST:
        return None
    solved = EvaluationRow.outcome.in_([Outcome.OK, Outcome.INCOMPATIBLE])
    since = tx.scalar(select(func.max(EvaluationRow.finished_at)).where(ours, solved))
    if since:
        suspects = [each for each in suspects if each.faulted_at and each.faulted_at > since]
        if len(suspects) < SUSPECTS:
            return None
    return f"the solver crashed at {len(suspects)} points in a row: {suspects[-1].reason}"


def last_words(reason: str, log: str) -> str:
    """The reason, and the log's last line if the reason does not already hold it."""
    line = log.strip().rpartition("\n")[2].strip()[-LAST_WORDS:]
    if line in reason:
        return reason
    return f"{reason} ({line})" if reason else line


def _is_trusted(offer: OfferRow, evaluation: EvaluationRow) -> bool:
    if evaluation.crashes < TRIES - 1 or evaluation.faulted_at is None:
        return True
    return offer.proven_at is not None and offer.proven_at > evaluation.faulted_at
