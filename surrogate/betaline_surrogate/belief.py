"""What is believed about one function of u whose sign matters.

A comparison's margin and a classifier's latent function look alike from here on, so that one
interval and one learning rule serve both.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector


class Process(Protocol):
    """A Gaussian process on u."""

    def mean(self, u: Matrix) -> Vector: ...

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """Mean and standard deviation."""

    def covariance(self, u: Matrix) -> Matrix: ...

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        """The error variance of an evaluation at a point with this prediction."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Belief:
    """A mixture of processes, the most probable first."""

    members: tuple[Process, ...]
    weights: Vector
    scale: float
    """A typical size of the first member's values, to compare functions of different units."""
    needs_outputs: bool
    """It learns from `ok` evaluations only."""

    def margin(self, u: Matrix) -> Vector:
        """The best guess, without units."""
        return self.members[0].mean(u) / self.scale

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """`margin`, and the probability that the function is negative."""
        predictions = [member.predict(u) for member in self.members]
        chances = np.array([special.ndtr(-mean / sd) for mean, sd in predictions])
        return predictions[0][0] / self.scale, np.minimum(self.weights @ chances, 1)
