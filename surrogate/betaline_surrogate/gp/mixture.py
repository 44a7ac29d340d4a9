"""What is believed about one function of u whose sign matters.

A comparison's margin and a classifier's latent function look alike from here on, so that one
interval and one learning rule serve both.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector

SURE = 1e-3  # a sign this unlikely to be wrong cannot move a 95% interval


class Process(Protocol):
    """A Gaussian process on u."""

    def mean(self, u: Matrix) -> Vector: ...

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """Mean and standard deviation."""

    def covariance(self, u: Matrix) -> Matrix: ...

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        """The error variance of an evaluation at a point with this prediction."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ProcessMixture:
    """A mixture of processes, the most probable first.

    What events see of a value is its gate: here 1 if it is negative, and otherwise 0.
    """

    members: tuple[Process, ...]
    weights: Vector
    scale: float
    """A typical size of the first member's values, to compare functions of different units."""
    needs_outputs: bool
    """It learns from `ok` evaluations only."""
    sd_uncertainty: float = 0.0
    """The log-sd of its standard deviations."""

    def margin(self, u: Matrix) -> Vector:
        """The best guess, without units."""
        return self.members[0].mean(u) / self.scale

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """`margin`, and the probability that the function is negative."""
        predictions = [member.predict(u) for member in self.members]
        chances = np.array([special.ndtr(-mean / sd) for mean, sd in predictions])
        return predictions[0][0] / self.scale, np.minimum(self.weights @ chances, 1)

    def assess(self, u: Matrix) -> tuple[Vector, Vector, Vector]:
        """`margin`, the expected gate, and the mean square error of the gate of `margin`."""
        margin, p = self.predict(u)
        wrong = np.abs(p - self.indicator(margin))
        return margin, p, wrong * (wrong > SURE)

    def indicator(self, margin: Vector) -> Vector:
        return (margin < 0).astype(float)

    def indicators(self, member: Process, mean: Vector, sd: Vector, errors: Matrix) -> Matrix:
        """Of a member's values at these errors, in sd, from its prediction."""
        return (errors < -mean / sd).astype(float)

    def stakes(self, member: Process, mean: Vector, sd: Vector) -> tuple[Vector, Vector]:
        """The gate's expected error, and its expected fall per sd, times √(2π)."""
        z = np.clip(mean / sd, -30, 30)
        return special.ndtr(-np.abs(z)), np.exp(-(z**2) / 2)
