"""Evaluations as the database and the learner pass them to each other."""

from dataclasses import dataclass

from betaline_schema.outcomes import Outcome


@dataclass(frozen=True, kw_only=True)
class Point:
    u: list[float]
    inputs: dict[str, float]
    """Variables and constants, in physical units."""
    flaw: str | None = None
    """Why no solver can be run here."""


@dataclass(frozen=True, kw_only=True)
class Finished:
    point: Point
    outcome: Outcome
    outputs: dict[str, float]
