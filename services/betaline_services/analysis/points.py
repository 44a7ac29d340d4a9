"""Evaluations as the database and the learner pass them to each other."""

import json
from dataclasses import dataclass
from hashlib import sha256

from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs

DIGITS = 12
"""That tell two points apart: fewer than a spreadsheet keeps, and more than any method needs."""


@dataclass(frozen=True, kw_only=True)
class Point:
    u: list[float]
    inputs: Inputs
    flaw: str | None = None
    """Why no solver can be run here."""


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


def digest(inputs: Inputs) -> str:
    """The same for the same inputs, in any order and but for rounding."""
    rounded = {
        name: [f"{x + 0.0:.{DIGITS}g}" for x in (value if isinstance(value, list) else [value])]
        for name, value in inputs.items()
    }
    return sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:32]
