"""This module counts studies, evaluations, faults and workers for the route `/metrics`.

The counts come from the database, so every replica of the server reports the same ones.
"""

from collections import Counter
from enum import StrEnum
from typing import Any, TypeVar

from sqlalchemy import func, select
from sqlalchemy.orm import InstrumentedAttribute

from betaline_schema.api.metrics import Census
from betaline_schema.api.pages import MAX_PAGE_SIZE, every
from betaline_schema.api.progress import EvaluationState, WorkerState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, StudyRow
from betaline_services.studies import queries

Member = TypeVar("Member", bound=StrEnum)


def take(tx: Transaction) -> Census:
    """Return the current counts, and the age of a running study's oldest waiting evaluation."""
    workers = every(lambda after: queries.workers(tx, after, MAX_PAGE_SIZE))
    states = Counter(worker.state for worker in workers)
    oldest = tx.scalar(
        select(func.min(EvaluationRow.created_at))
        .join(StudyRow, StudyRow.id == EvaluationRow.study_id)
        .where(EvaluationRow.state == EvaluationState.WAITING, StudyRow.status == Status.RUNNING)
    )
    return Census(
        studies=_count(tx, StudyRow.status, Status),
        evaluations=_count(tx, EvaluationRow.state, EvaluationState),
        outcomes=_count(tx, EvaluationRow.outcome, Outcome),
        faults=_count(tx, AttemptRow.fault, Fault),
        workers={state: states[state] for state in WorkerState},
        slots=sum(worker.slots for worker in workers if worker.state is WorkerState.READY),
        busy_slots=sum(worker.busy for worker in workers),
        longest_wait=(tx.now - oldest).total_seconds() if oldest else 0,
    )


def _count(
    tx: Transaction, column: InstrumentedAttribute[Any], members: type[Member]
) -> dict[Member, int]:
    """Return the number of rows that hold each member of an enum in `column`, zeros included."""
    rows = select(column, func.count()).select_from(StudyRow).where(StudyRow.deleted_at.is_(None))
    if column.class_ is not StudyRow:
        rows = rows.join(EvaluationRow)
    if column.class_ is AttemptRow:
        rows = rows.join(AttemptRow)
    found = dict(tx.execute(rows.group_by(column)).all())
    return {member: found.get(member, 0) for member in members}
