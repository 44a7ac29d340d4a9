"""Evaluations as the database and the learner pass them to each other."""

from dataclasses import dataclass

from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs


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
