"""This module reads a study for its report and its plots.

Each query is bounded, because a sampling study may have a million rows. The evaluations themselves
are read by `studies.sample`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath
from typing import Self

import numpy as np
from sqlalchemy import ColumnElement, func, or_, select

from betaline_schema.api.presentation import strays
from betaline_schema.api.results import Estimate, Findings, Result
from betaline_schema.errors import unknown
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Contents
from betaline_schema.record import Inputs
from betaline_schema.refusals import NotFound
from betaline_schema.study.definition import Study
from betaline_services.analysis import methods, problem
from betaline_services.analysis.points import finite
from betaline_services.store.database import Transaction
from betaline_services.store.tables import EstimateRow, EvaluationRow, OfferRow, StudyRow
from betaline_services.studies import commands, queries
from betaline_services.studies.sample import read_sample
from betaline_surrogate.arrays import Mask

MAX_ESTIMATES = 300
"""A plot of progress shows about this many estimates at most: one for every other pixel."""

MAX_REASONS = 8
"""Only this many reasons are listed. A solver that words each one differently would fill pages."""


MAX_UNANSWERED = 500
"""A report lists this many runs without an answer, which is the default budget of a study."""


@dataclass(frozen=True, kw_only=True)
class Unanswered:
    """This is an evaluation that gave no outputs, or none that the study could use."""

    number: int
    outcome: Outcome
    reason: str
    inputs: Inputs


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """This is what was recorded of the model and the software while a study ran."""

    contents: Contents | None
    versions: dict[str, int]
    """This gives the first learning step that each set of versions made."""
    file: str | None
    """This is the name of the file that defines the study, if it was run from one."""


@dataclass(frozen=True, kw_only=True)
class StudyData:
    """This is a study's definition together with its result at one moment."""

    study: Study
    result: Result
    revision: tuple[object, ...]
    """This changes with every new outcome, estimate or status, so it can be a cache's key."""
    unanswered: dict[str, int] = field(default_factory=dict)
    """This counts the evaluations without outputs by their outcome, reused ones included."""

    is_governing: bool = True
    """This is false if `of_limit_state` has put another in the governing one's place."""

    @classmethod
    def find(cls, tx: Transaction, short_id: str) -> Self:
        row = commands.find(tx, short_id)
        revision = row.id, row.news, row.steps, row.status
        run = EvaluationRow
        counts = tx.execute(
            select(run.outcome, func.count()).where(*_failed(row.id)).group_by(run.outcome)
        )
        return cls(
            study=commands.definition(row),
            result=queries.result(tx, row),
            revision=revision,
            unanswered={str(outcome): count for outcome, count in counts},
        )

    def of_limit_state(self, name: str | None) -> Self:
        """Return the data with this limit state's findings as the result's own.

        None gives the data itself. An unknown name raises `NotFound`.
        """
        if name and name not in (known := self.study.limit_states or {}):
            raise NotFound(
                unknown("limit state", name, known) if known else "the study has no `limit_states`"
            )
        if not name or name == self.result.governing or name not in self.result.limit_states:
            return self
        found = self.result.limit_states[name]
        own = {key: getattr(found, key) for key in Findings.model_fields}
        result = self.result.model_copy(update=own | {"governing": name})
        return replace(self, result=result, revision=(*self.revision, name), is_governing=False)

    def are_stray(self, numbers: Iterable[int | None]) -> Mask:
        """Return which of the evaluations with these numbers gave a stray result."""
        known = {each.number for each in strays(self.result)} - {None}
        return np.array([number in known for number in numbers], bool)

    @property
    def method(self) -> methods.Entry:
        return methods.entry(self.study.method.name)

    @property
    def has_surrogate(self) -> bool:
        return not self.study.method.IS_DIRECT

    @property
    def axes(self) -> list[str]:
        """Return the names that a plot can have as axes, the most influential first.

        Of two variables with a correlation of ±1, only the first is among them. Nor is one whose
        parameters depend on other variables, since a slice cannot give its values along an axis.
        """
        names = [*self.study.random, *self.study.fields]
        tied = {
            max(a, b, key=names.index) for a, b, r, *_ in self.study.correlations if abs(r) == 1
        }
        points = self.result.design_points
        influence = points[0].influence if points else {}
        unfit = {*tied, *self.study.inputs.conditional}
        free = [name for name in names if name not in unfit]
        settable = self.study.settable
        return sorted(free, key=lambda name: (name in settable, -abs(influence.get(name, 0))))

    @property
    def outputs(self) -> list[str]:
        """Return the outputs that the study uses, or all those of a response surface."""
        if self.study.is_surface:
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
        .where(*_failed(data.result.id))
        .group_by(run.outcome, run.reason)
        .order_by(func.count().desc(), func.min(run.number))
        .limit(MAX_REASONS)
    )
    return [(outcome, reason, count) for outcome, reason, count in rows if outcome]


def unanswered(tx: Transaction, data: StudyData) -> tuple[list[Unanswered], int]:
    """Return the first evaluations that gave no answer, and how many there are in all.

    Outputs that leave `failure` undefined are no answer either. They are looked for in the sample.
    """
    run, study = EvaluationRow, data.study
    rows = tx.execute(
        select(run.number, run.outcome, run.reason, run.inputs)
        .where(*_failed(data.result.id))
        .order_by(run.number)
        .limit(MAX_UNANSWERED)
    )
    failed = [
        Unanswered(number=number, outcome=outcome, reason=reason, inputs=finite(inputs))
        for number, outcome, reason, inputs in rows
        if outcome
    ]
    solved = read_sample(tx, data.result.id, study, only_ok=True).finished
    why = "they leave the condition of failure undefined"
    undefined = [
        Unanswered(
            number=done.number or 0, outcome=Outcome.OK, reason=why, inputs=done.point.inputs
        )
        for done, is_usable in zip(solved, problem.evidence(study, solved).ok, strict=True)
        if not is_usable
    ]
    runs = sorted([*failed, *undefined], key=lambda each: each.number)[:MAX_UNANSWERED]
    return runs, sum(data.unanswered.values()) + len(undefined)


def provenance(tx: Transaction, data: StudyData) -> Provenance:
    """Return what was recorded of the study's model and software."""
    row = tx.get_one(StudyRow, data.result.id)
    listed = OfferRow.fingerprint == row.fingerprint, OfferRow.contents.is_not(None)
    contents = tx.scalar(select(OfferRow.contents).where(*listed).limit(1))
    # A derived study may take only its model from that file.
    is_own = not (data.result.origin and data.result.origin.parent)
    return Provenance(
        contents=Contents(**contents) if contents else None,
        versions=row.versions or {},
        file=PureWindowsPath(row.file).name if row.file and is_own else None,
    )


def _failed(study_id: str) -> tuple[ColumnElement[bool], ...]:
    return EvaluationRow.study_id == study_id, EvaluationRow.outcome != Outcome.OK
