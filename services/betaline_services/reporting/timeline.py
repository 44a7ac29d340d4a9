"""What each slot has run, and when.

Attempts record only their worker. Each is put in that worker's first slot that was free.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import func, select

from betaline_schema.api.progress import AttemptState
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, WorkerRow

MOST_ATTEMPTS = 1_000
"""The latest. More would be narrower than a pixel."""


@dataclass(frozen=True, kw_only=True)
class Span:
    start: datetime
    end: datetime
    kind: str
    """An outcome, or fault, or running."""


@dataclass(frozen=True, kw_only=True)
class Lanes:
    """Of one worker."""

    id: str
    host: str
    slots: tuple[tuple[Span, ...], ...]


def timeline(
    tx: Transaction, *, study_id: str | None = None, minutes: int | None = None
) -> tuple[Lanes, ...]:
    """`minutes` count back from the start of the last attempt, so that an idle time is no blank."""
    run = AttemptRow
    found = select(run, WorkerRow.host).join(WorkerRow)
    if study_id:
        found = found.join(EvaluationRow).where(EvaluationRow.study_id == study_id)
    if minutes and (last := tx.scalar(select(func.max(run.started_at)))):
        since = last - timedelta(minutes=minutes)
        found = found.where(func.coalesce(run.ended_at, run.lease_until) >= since)
    latest = tx.execute(found.order_by(run.started_at.desc()).limit(MOST_ATTEMPTS)).all()
    spans: dict[tuple[str, str], list[Span]] = {}
    for attempt, host in reversed(latest):
        spans.setdefault((host, attempt.worker_id), []).append(_span(attempt, tx.now))
    by_host = sorted(spans, key=lambda worker: worker[0])
    return tuple(Lanes(id=id, host=host, slots=_slots(spans[host, id])) for host, id in by_host)


def _span(attempt: AttemptRow, now: datetime) -> Span:
    is_running = attempt.state is AttemptState.RUNNING
    return Span(
        start=attempt.started_at,
        end=attempt.ended_at or min(now, attempt.lease_until),
        kind="running" if is_running else (attempt.outcome or "fault").replace("_", "-"),
    )


def _slots(spans: Iterable[Span]) -> tuple[tuple[Span, ...], ...]:
    slots: list[list[Span]] = []
    for span in spans:
        if free := next((slot for slot in slots if slot[-1].end <= span.start), None):
            free.append(span)
        else:
            slots.append([span])
    return tuple(map(tuple, slots))
