"""This module defines the plain records in which evaluations pass between database and learner."""

import json
import math
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any, Self

from betaline_schema.mechanisms import mechanism_name
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs, Value
from betaline_schema.time_limits import limit_in

DIGITS = 12
"""Inputs that agree to this many digits are one point. A spreadsheet keeps more than that."""


@dataclass(frozen=True, kw_only=True)
class Point:
    """A point is given twice: as u in standard normal space, and as the model's inputs."""

    u: list[float]
    inputs: Inputs
    flaw: str | None = None
    """This says why no solver can be run at the point, if that is so."""

    def checked(self) -> Self:
        """Return the point without any input that is not finite, and with a flaw if it had one."""
        kept = finite(self.inputs)
        if len(kept) == len(self.inputs):
            return self
        name = next(name for name in self.inputs if name not in kept)
        flaw = f"{name} has no finite value this far into the tail of its distribution"
        return replace(self, inputs=kept, flaw=flaw)


@dataclass(frozen=True, kw_only=True)
class Finished:
    """This is an evaluation that has an outcome. It has outputs only if the outcome is `ok`."""

    point: Point
    outcome: Outcome
    outputs: dict[str, float]
    mechanism: str | None = None
    """This names the governing mechanism: the model's text, or its output `mechanism` as text."""
    number: int | None = None
    """This is the evaluation's number in its study, as `betaline evaluations` shows it."""
    has_timed_out: bool = False
    asked: list[float] | None = None
    """This is the u that was asked for, if a person ran another point in its place."""
    rounded: tuple[str, ...] = ()
    """The solver was given these inputs with fewer digits than `point` has."""

    @classmethod
    def of(cls, row: Any) -> Self:
        """Return the record of a finished evaluation's row in the database."""
        planned = row.planned or {}
        inputs = planned.get("inputs", row.inputs)
        return cls(
            point=Point(u=row.u, inputs=inputs),
            asked=planned.get("u"),
            rounded=tuple(n for n in planned.get("inputs", ()) if inputs[n] != row.inputs[n]),
            outcome=row.outcome,
            outputs=row.outputs,
            mechanism=mechanism_name(row.mechanism, row.outputs),
            number=row.number,
            has_timed_out=row.outcome is Outcome.NON_CONVERGED and bool(limit_in(row.reason)),
        )


@dataclass(frozen=True, kw_only=True)
class CachedOutcome:
    """This is an outcome that another study found, or that was imported, and is now reused."""

    outcome: Outcome
    outputs: dict[str, float]
    mechanism: str | None = None
    """The model named its governing mechanism by this text. A number is among the outputs."""
    reason: str
    source: str
    """This is the id of the study that ran the solver, or `IMPORTED`."""

    @classmethod
    def of(cls, row: Any) -> Self:
        """Return the outcome in a finished evaluation's row, which may itself have been reused."""
        return cls(
            outcome=row.outcome,
            outputs=row.outputs,
            mechanism=row.mechanism,
            reason=row.reason,
            source=row.source or row.study_id,
        )


def finite(inputs: Inputs) -> Inputs:
    """Return the inputs that are finite. JSON cannot carry the others, nor a solver use them."""
    return {name: value for name, value in inputs.items() if all(map(_is_finite, _numbers(value)))}


def digest(inputs: Inputs) -> str:
    """Return a hash of the inputs that depends neither on their order nor on rounding errors."""
    rounded = {
        name: [f"{x + 0.0:.{DIGITS}g}" for x in _numbers(value)] for name, value in inputs.items()
    }
    return sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:32]


def _numbers(value: Value) -> list[float]:
    return value if isinstance(value, list) else [value]


def _is_finite(number: object) -> bool:
    return isinstance(number, int | float) and math.isfinite(number)
