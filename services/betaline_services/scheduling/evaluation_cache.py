"""A proposed point that another study of the family has already run is not run again.

This is how a sampling method reuses runs: with the same seed it draws the same points, and they
are still its own.
"""

from collections.abc import Sequence

from sqlalchemy import select

from betaline_services.analysis.points import CachedOutcome, Point, digest
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow

CHUNK = 10_000
"""Digests in one query, of the 32,766 values that SQLite takes."""


def known(tx: Transaction, study: StudyRow, points: Sequence[Point]) -> dict[str, CachedOutcome]:
    """By digest. None that the study has itself, or a repeat would extend its budget for ever."""
    if study.family == study.id:
        return {}
    digests = [digest(point.inputs) for point in points]
    rows = [
        row
        for first in range(0, len(digests), CHUNK)
        for row in tx.scalars(
            select(EvaluationRow)
            .join(StudyRow)
            .where(
                EvaluationRow.digest.in_(digests[first : first + CHUNK]),
                EvaluationRow.outcome.is_not(None),
                ~EvaluationRow.presumed,
                StudyRow.family == study.family,
            )
        )
    ]
    own = {row.digest for row in rows if row.study_id == study.id}
    return {
        row.digest: CachedOutcome(
            outcome=row.outcome,
            outputs=row.outputs,
            reason=row.reason,
            source=row.source or row.study_id,
        )
        for row in rows
        if row.outcome and row.digest not in own
    }
