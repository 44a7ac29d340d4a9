"""The study that is shown, and bounded readings of its rows: a sampling study may have millions."""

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

MOST_ESTIMATES = 300
"""Evenly chosen: about one for every other pixel of a plot."""

MOST_REASONS = 8
"""The commonest. A solver that words each one differently would fill pages."""


@dataclass(frozen=True, kw_only=True)
class Subject:
    study: Study
    result: Result
    revision: tuple[object, ...]
    """Differs once there is another outcome, estimate or status."""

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
        """Most influential first. Of two with a correlation of ±1, only one."""
        names = [*self.study.random, *self.study.fields]
        tied = {max(a, b, key=names.index) for a, b, r in self.study.correlations if abs(r) == 1}
        points = self.result.design_points
        influence = points[0].influence if points else {}
        free = [name for name in names if name not in tied]
        return sorted(free, key=lambda name: -abs(influence.get(name, 0)))

    @property
    def outputs(self) -> list[str]:
        """Those that the study is about."""
        if self.study.failure is None:
            return list(self.result.leave_one_out)
        return sorted(self.study.used_names.difference(self.study.input_names))


def estimates(tx: Transaction, subject: Subject) -> list[tuple[int, Estimate]]:
    """Each with the number of evaluations that it rests on. The latest is always among them."""
    row = EstimateRow
    own = row.study_id == subject.result.id
    last = tx.scalar(select(func.max(row.step)).where(own)) or 0
    chosen = or_(row.step % (last // MOST_ESTIMATES + 1) == 0, row.step == last)
    rows = tx.execute(select(row.evaluations, row.estimate).where(own, chosen).order_by(row.step))
    return [(count, Estimate(**stored)) for count, stored in rows]


def reasons(tx: Transaction, subject: Subject) -> list[tuple[Outcome, str, int]]:
    """Why evaluations gave no outputs, and how many for each reason."""
    run = EvaluationRow
    rows = tx.execute(
        select(run.outcome, run.reason, func.count())
        .where(run.study_id == subject.result.id, run.outcome != Outcome.OK)
        .group_by(run.outcome, run.reason)
        .order_by(func.count().desc(), func.min(run.number))
        .limit(MOST_REASONS)
    )
    return [(outcome, reason, count) for outcome, reason, count in rows if outcome]
