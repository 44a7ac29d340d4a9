"""Evaluations as the database and the learner pass them to each other."""

import json
import math
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Self

from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs, Value

DIGITS = 12
"""That tell two points apart: fewer than a spreadsheet keeps, and more than any method needs."""


@dataclass(frozen=True, kw_only=True)
class Point:
    u: list[float]
    inputs: Inputs
    flaw: str | None = None
    """Why no solver can be run here."""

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
    point: Point
    outcome: Outcome
    outputs: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class CachedOutcome:
    """An outcome that has been paid for elsewhere."""

    outcome: Outcome
    outputs: dict[str, float]
    reason: str
    source: str
    """The id of the study that ran it, or `IMPORTED`."""


def finite(inputs: Inputs) -> Inputs:
    """Return the inputs that are finite. JSON cannot carry the others, nor a solver use them."""
    return {name: value for name, value in inputs.items() if all(map(_is_finite, _numbers(value)))}


def digest(inputs: Inputs) -> str:
    """The same for the same inputs, in any order and but for rounding."""
    rounded = {
        name: [f"{x + 0.0:.{DIGITS}g}" for x in _numbers(value)] for name, value in inputs.items()
    }
    return sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:32]


def _numbers(value: Value) -> list[float]:
    return value if isinstance(value, list) else [value]


def _is_finite(number: object) -> bool:
    return isinstance(number, int | float) and math.isfinite(number)
