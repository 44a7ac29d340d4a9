"""This module derives a study's event stream from its evaluations and estimates.

No event is stored. An event's id, such as "12s7", holds two counters: the `finish_order` of the
last outcome sent and the number of the last learning step sent. Both grow only under the lock on
the study, so a client that resumes from an id misses nothing.
"""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import selectinload

from betaline_schema.api.events import Event, EventKind, Payload
from betaline_schema.api.pages import PAGE_SIZE
from betaline_schema.api.results import Result
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow
from betaline_services.studies import commands, queries

START = "0s0"
"""This is the id from which a stream begins, before its first event."""


@dataclass(frozen=True, kw_only=True)
class Mark:
    """A mark sums up a study's state. While it stays the same, the study has no new event."""

    news: int
    steps: int
    result: Result


def mark(tx: Transaction, study_id: str) -> Mark:
    return _mark(tx, commands.find(tx, study_id))


def marks(tx: Transaction, study_ids: Collection[str]) -> dict[str, Mark]:
    """Return the marks of these studies by id, without those that have been deleted."""
    rows = select(StudyRow).where(StudyRow.id.in_(study_ids), StudyRow.deleted_at.is_(None))
    present = tx.scalars(rows).all()
    return {study.id: _mark(tx, study) for study in present}


def _mark(tx: Transaction, study: StudyRow) -> Mark:
    return Mark(news=study.news, steps=study.steps, result=queries.result(tx, study))


def following(tx: Transaction, study_id: str, after: str) -> list[Event]:
    """Return the next events after the id `after`. They end with the result if no more follow.

    Outcomes go first, so that no estimate comes before an evaluation that it rests on.
    """
    study = commands.find(tx, study_id)
    order, step = map(int, after.split("s"))
    finished = tx.scalars(
        select(EvaluationRow)
        .options(selectinload(EvaluationRow.attempts))
        .where(EvaluationRow.study_id == study.id, EvaluationRow.finish_order > order)
        .order_by(EvaluationRow.finish_order)
        .limit(PAGE_SIZE)
    ).all()
    events: list[Event] = []

    def add(kind: EventKind, data: Payload) -> None:
        events.append(Event(id=f"{order}s{step}", kind=kind, data=data))

    for row in finished:
        order = row.finish_order or order
        add(EventKind.EVALUATION, queries.evaluation_record(row))
    if len(finished) == PAGE_SIZE:
        return events
    history = queries.history(tx, study, str(step))
    for entry in history.items:
        step = entry.step
        add(EventKind.ESTIMATE, entry)
    if history.next is None:
        add(EventKind.RESULT, queries.result(tx, study))
    return events
