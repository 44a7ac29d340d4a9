"""This module defines the posterior of one function of u whose sign matters.

The function is the margin of a comparison or the latent function of a classifier. Both become a
`ProcessMixture`, so that `estimation` and the learning methods treat them alike. u is (n, d), and
predictions have shape (n,).
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector

SURE = 1e-3  # A sign that is this unlikely to be wrong cannot move a 95% interval.


class Process(Protocol):
    """A process gives jointly normal predictions at points in u."""

    def mean(self, u: Matrix) -> Vector: ...

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """Return the mean and the standard deviation at each point."""

    def covariance(self, u: Matrix) -> Matrix: ...

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        """Return the noise variance of an evaluation at points with this prediction."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ProcessMixture:
    """A mixture is a weighted set of processes for one function, the most probable first.

    Events are evaluated on the indicator 1[g < 0] of the function's value g. For a measurement,
    `measurements.Likelihood` puts the likelihood in the indicator's place.
    """

    members: tuple[Process, ...]
    weights: Vector
    scale: float
    """Margins are divided by this typical size, so that different functions can be compared."""
    needs_outputs: bool
    """If true, only `ok` evaluations train it. That holds for regressions, not for classifiers."""
    sd_uncertainty: float = 0.0
    """Posterior draws multiply the sd by a lognormal factor whose logarithm has this sd."""

    def margin(self, u: Matrix) -> Vector:
        """Return the first member's mean, divided by `scale`."""
        return self.members[0].mean(u) / self.scale

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """Return `margin`, and the probability that the function is negative."""
        predictions = [member.predict(u) for member in self.members]
        chances = np.array([special.ndtr(-mean / sd) for mean, sd in predictions])
        return predictions[0][0] / self.scale, np.minimum(self.weights @ chances, 1)

    def assess(self, u: Matrix) -> tuple[Vector, Vector, Vector]:
        """Return `margin`, the expected indicator, and the error of the predicted indicator.

        That mean square error is the probability that `margin` has the wrong sign. Below `SURE`
        it is taken as zero.
        """
        margin, p = self.predict(u)
        wrong = np.abs(p - self.indicator(margin))
        return margin, p, wrong * (wrong > SURE)

    def indicator(self, margin: Vector) -> Vector:
        return (margin < 0).astype(float)

    def indicators(self, member: Process, mean: Vector, sd: Vector, errors: Matrix) -> Matrix:
        """Return the indicator of a member's values mean + sd × errors. `errors` is (draws, n)."""
        return (errors < -mean / sd).astype(float)

    def error_and_sensitivity(
        self, member: Process, mean: Vector, sd: Vector
    ) -> tuple[Vector, Vector]:
        """Return the indicator's expected error, and its sensitivity to the member's mean.

        With z = mean / sd, the error is Φ(−|z|). The sensitivity is √(2π) times the rate at which
        the expected indicator falls with z, which is exp(−z²/2).
        """
        z = np.clip(mean / sd, -30, 30)
        return special.ndtr(-np.abs(z)), np.exp(-(z**2) / 2)
