"""This module holds `betaline.Study`, with which a program asks for points and tells results."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from betaline import settings
from betaline.by_hand.answers import Answer, report_of
from betaline.by_hand.session import manual_session
from betaline.given_study import GivenStudy
from betaline.notebook.result import LocalResult
from betaline_schema.errors import quote
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.tabular.run_sheets import RunName, Told
from betaline_schema.tabular.run_tables import GivenRuns

MAX_COUNT = 1000
"""So many points may be asked for at once."""


@dataclass(frozen=True, kw_only=True)
class Point:
    """A point is one run that the study asks for."""

    number: int
    """This is its number among the study's evaluations."""
    study: str
    """This is the id of the study."""
    inputs: dict[str, Any]
    """These are the model's inputs by name: a number each, or a list for a random field."""


class Study:
    """This is a study whose runs you make yourself, in any way and at any time.

        with betaline.Study(study) as by_hand:
            while points := by_hand.ask(4):
                for point in points:
                    by_hand.tell(point, solve(point.inputs))
            result = by_hand.result()

    `study` is a study file's path or a dict. Its runs are used again only under a name that you
    give the model: `name`, or that of `model: {name: wall, type: manual}`. The other arguments are
    those of `betaline.run`.
    """

    def __init__(
        self,
        study: GivenStudy,
        *,
        name: str | None = None,
        seed: int | None = None,
        runs: GivenRuns = (),
        fresh: bool = False,
        data_dir: str | os.PathLike[str] | None = None,
    ) -> None:
        home = settings.data_dir(data_dir)
        self._session = manual_session(study, home, name=name, seed=seed, runs=runs, fresh=fresh)
        self.id = self._session.id
        self.name = self._session.definition.model.name
        """Give this as `name` to carry on in another process."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def ask(self, count: int = 1) -> list[Point]:
        """Return up to `count` points to run, or none once the study has ended or paused.

        Points that have not been told yet come first, so asking twice gives the same ones.
        """
        if not isinstance(count, int | np.integer) or not 1 <= count <= MAX_COUNT:
            raise Invalid(f"ask for 1 to {MAX_COUNT} points, not {count!r}")
        found = self._session.open_evaluations(int(count))[:count]
        return [Point(number=each.number, study=self.id, inputs=each.inputs) for each in found]

    def tell(self, point: Point, answer: Answer, *, inputs: Inputs | None = None) -> None:
        """Record a run: its outputs, or an `Incompatible` or a `NonConverged`.

        `inputs` are any values that were run in place of the point's own. Telling a point again
        replaces what was told before. Raises `Refused` for a run that cannot be right.
        """
        if not isinstance(point, Point):
            kind = type(point).__name__
            raise Invalid(f"tell takes one point as `ask` returned it, and was given a {kind}")
        label = f"point {point.number}"
        try:
            report = report_of(answer, self._session.definition)
        except Invalid as error:
            raise Invalid(f"{label} {error}") from None
        run = _finite(label, point.inputs | dict(inputs or {}))
        name = RunName(point.number, point.study)
        self._session.record([Told(name=name, inputs=run, report=report, label=label)])

    def result(self) -> LocalResult:
        """Return the result from all that has been told so far."""
        return self._session.result()

    def close(self) -> None:
        """Close the data folder. All that was told has been stored already."""
        self._session.close()


def _finite(label: str, given: Mapping[str, Any]) -> Inputs:
    """Return the inputs as plain numbers and lists of them, or raise `Invalid`."""
    inputs = {}
    for name, value in given.items():
        array = np.asarray(value)
        if array.dtype.kind not in "iuf" or array.ndim > 1 or not np.isfinite(array).all():
            raise Invalid(f"{label} has {quote(value)} for {name}, which is no finite number")
        inputs[name] = array.astype(float).tolist()
    return inputs
