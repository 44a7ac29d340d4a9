"""This module reads a study for its report and its plots.

Each query is bounded, because a sampling study may have a million rows. The evaluations themselves
are read by `studies.sample`.
"""

from dataclasses import dataclass
from typing import Self

from sqlalchemy import func, or_, select

from betaline_schema.api.results import Estimate, Result
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis import methods
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EstimateRow, EvaluationRow
from betaline_services.studies import commands, queries

MAX_ESTIMATES = 300
"""A plot of progress shows about this many estimates at most: one for every other pixel."""

MAX_REASONS = 8
"""Only this many reasons are listed. A solver that words each one differently would fill pages."""


@dataclass(frozen=True, kw_only=True)
class StudyData:
    """This is a study's definition together with its result at one moment."""

    study: Study
    result: Result
    revision: tuple[object, ...]
    """This changes with every new outcome, estimate or status, so it can be a cache's key."""

    @classmethod
    def find(cls, tx: Transaction, short_id: str) -> Self:
        row = commands.find(tx, short_id)
        revision = row.id, row.news, row.steps, row.status
        return cls(
            study=commands.definition(row), result=queries.result(tx, row), revision=revision
        )

    @property
    def method(self) -> methods.Entry:
        return methods.entry(self.study.method.name)

    @property
    def has_surrogate(self) -> bool:
        return not self.study.method.IS_DIRECT

    @property
    def axes(self) -> list[str]:
        """Return the names that a plot can have as axes, the most influential first.

        Of two variables with a correlation of ±1, only the first is among them.
        """
        names = [*self.study.random, *self.study.fields]
        tied = {
            max(a, b, key=names.index) for a, b, r, *_ in self.study.correlations if abs(r) == 1
        }
        points = self.result.design_points
        influence = points[0].influence if points else {}
        free = [name for name in names if name not in tied]
        return sorted(free, key=lambda name: -abs(influence.get(name, 0)))

    @property
    def outputs(self) -> list[str]:
        """Return the outputs that the study uses, or all those of a response surface."""
        if self.study.failure is None:
            return list(self.result.leave_one_out)
        return sorted(self.study.used_names.difference(self.study.input_names))


def estimates(tx: Transaction, data: StudyData) -> list[tuple[int, Estimate]]:
    """Return an even selection of the estimates, each with the number of its evaluations.

    The latest estimate is always among them.
    """
    row = EstimateRow
    own = row.study_id == data.result.id
    last = tx.scalar(select(func.max(row.step)).where(own)) or 0
    chosen = or_(row.step % (last // MAX_ESTIMATES + 1) == 0, row.step == last)
    rows = tx.execute(select(row.evaluations, row.estimate).where(own, chosen).order_by(row.step))
    return [(count, Estimate(**stored)) for count, stored in rows]


def reasons(tx: Transaction, data: StudyData) -> list[tuple[Outcome, str, int]]:
    """Return the commonest reasons why evaluations gave no outputs, with outcome and count."""
    run = EvaluationRow
    rows = tx.execute(
        select(run.outcome, run.reason, func.count())
        .where(run.study_id == data.result.id, run.outcome != Outcome.OK)
        .group_by(run.outcome, run.reason)
        .order_by(func.count().desc(), func.min(run.number))
        .limit(MAX_REASONS)
    )
    return [(outcome, reason, count) for outcome, reason, count in rows if outcome]
