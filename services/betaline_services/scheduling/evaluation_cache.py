"""This module finds the outcomes that other studies of a family already have for given points.

`life_cycle.propose` copies such an outcome in place of running the solver again. That is how a
sampling method reuses evaluations: with the same seed it draws the same points, so its sample is
still the one that it would have drawn alone.
"""

from collections.abc import Sequence

from sqlalchemy import select

from betaline_services.analysis.points import CachedOutcome, Point, digest
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow

CHUNK = 10_000
"""One query looks up this many digests, well within SQLite's limit of 32,766 parameters."""


def known(tx: Transaction, study: StudyRow, points: Sequence[Point]) -> dict[str, CachedOutcome]:
    """Return the family's outcomes at these points, keyed by the digest of the inputs.

    A point that this study has finished itself is left out. Reused evaluations cost no budget, so a
    method that kept proposing that point would otherwise never stop.
    """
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
                StudyRow.deleted_at.is_(None),
            )
        )
    ]
    own = {row.digest for row in rows if row.study_id == study.id}
    return {row.digest: CachedOutcome.of(row) for row in rows if row.digest not in own}
