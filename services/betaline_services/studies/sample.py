"""This module reads a bounded number of a study's evaluations, for predictions and for plots.

A sampling study may have a million evaluations, which is more than a fit or a plot can use.
"""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import func, select

from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis.points import Finished
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow

MAX_EVALUATIONS_READ = 2_000
"""This is four times the default budget, so a study with a surrogate is seldom thinned."""


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A sample holds all of a study's finished evaluations, or an even selection of them."""

    finished: list[Finished]
    """They are in the order in which the learner sees them."""
    state: dict[str, Any] | None
    """This is the learner's stored state, from which a fit can start.

    It is None if the evaluations were thinned, because it refers to them by position, and it is
    None for a method without a surrogate.
    """


def read_sample(tx: Transaction, study_id: str, study: Study, *, only_ok: bool = False) -> Sample:
    """Return the study's sample. With `only_ok`, it is of the evaluations that gave outputs."""
    row = EvaluationRow
    outcomes = [Outcome.OK] if only_ok else list(Outcome)
    wanted = (row.study_id == study_id, row.outcome.in_(outcomes))
    count = tx.scalar(select(func.count()).where(*wanted)) or 0
    stride = max(-(-count // MAX_EVALUATIONS_READ), 1)
    position = func.row_number().over(order_by=(row.place, row.number)) - 1
    ranked = select(row.id, position.label("position")).where(*wanted).subquery()
    rows = tx.execute(
        select(row.u, row.inputs, row.outcome, row.outputs, row.mechanism, row.number, row.reason)
        .add_columns(row.planned)
        .join(ranked, ranked.c.id == row.id)
        .where(ranked.c.position % stride == 0)
        .order_by(ranked.c.position)
    )
    finished = [Finished.of(each) for each in rows]
    if stride > 1 or study.method.IS_DIRECT:
        return Sample(finished=finished, state=None)
    state = tx.scalar(select(StudyRow.learner_state).where(StudyRow.id == study_id))
    return Sample(finished=finished, state=state)
