"""This module reads which attempts each slot has run and when, for the timeline plot.

An attempt records its worker but not its slot, so it is shown in that worker's first slot that was
free.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import and_, func, select

from betaline_schema.api.progress import AttemptState
from betaline_services.scheduling.workers import user_of
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, WorkerRow

MAX_ATTEMPTS = 1_000
"""Only this many of the latest attempts are shown, as more would be narrower than a pixel."""


@dataclass(frozen=True, kw_only=True)
class Span:
    """A span is one attempt on the timeline."""

    start: datetime
    end: datetime
    kind: str
    """This is the attempt's outcome, or "fault", or "running", and decides its colour."""
    study: str
    number: int
    """This is the number of the attempt's evaluation in the study of that id."""


@dataclass(frozen=True, kw_only=True)
class WorkerTimeline:
    """This holds the attempts of one worker, slot by slot."""

    id: str
    host: str
    slots: tuple[tuple[Span, ...], ...]


def timeline(
    tx: Transaction, *, study_id: str | None = None, minutes: int | None = None
) -> tuple[WorkerTimeline, ...]:
    """Return the latest attempts of one study, or of all, by worker.

    `minutes` count back from the start of the last attempt, so that the plot is not empty after an
    idle time.
    """
    run = AttemptRow
    found = select(run, WorkerRow.host, EvaluationRow.study_id, EvaluationRow.number)
    found = (
        found.select_from(run)
        .join(WorkerRow)
        .join(EvaluationRow, EvaluationRow.id == run.evaluation_id)
    )
    # A run that was made by hand has only the moment at which its result was told.
    found = found.where(~and_(run.worker_id.startswith(user_of("")), run.seconds == 0))
    if study_id:
        found = found.where(EvaluationRow.study_id == study_id)
    if minutes and (last := tx.scalar(select(func.max(run.started_at)))):
        since = last - timedelta(minutes=minutes)
        found = found.where(func.coalesce(run.ended_at, run.lease_until) >= since)
    latest = tx.execute(found.order_by(run.started_at.desc()).limit(MAX_ATTEMPTS)).all()
    spans: dict[tuple[str, str], list[Span]] = {}
    for attempt, host, study, number in reversed(latest):
        spans.setdefault((host, attempt.worker_id), []).append(
            _span(attempt, study, number, tx.now)
        )
    by_host = sorted(spans, key=lambda worker: worker[0])
    return tuple(
        WorkerTimeline(id=id, host=host, slots=_slots(spans[host, id])) for host, id in by_host
    )


def _span(attempt: AttemptRow, study: str, number: int, now: datetime) -> Span:
    is_running = attempt.state is AttemptState.RUNNING
    return Span(
        start=attempt.started_at,
        end=attempt.ended_at or min(now, attempt.lease_until),
        kind="running" if is_running else (attempt.outcome or "fault").replace("_", "-"),
        study=study,
        number=number,
    )


def _slots(spans: Iterable[Span]) -> tuple[tuple[Span, ...], ...]:
    slots: list[list[Span]] = []
    for span in spans:
        if free := next((slot for slot in slots if slot[-1].end <= span.start), None):
            free.append(span)
        else:
            slots.append([span])
    return tuple(map(tuple, slots))
