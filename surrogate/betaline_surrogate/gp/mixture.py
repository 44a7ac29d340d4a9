"""This module defines the posterior of one function of u whose sign matters.

The function is the margin of a comparison or the latent function of a classifier. Both become a
`ProcessMixture`, so that `estimation` and the learning methods treat them alike. u is (n, d), and
predictions have shape (n,).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special
from scipy.linalg import lapack

from betaline_surrogate.arrays import Indices, Matrix, Vector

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
class Term:
    """A term is one process of a mixture, with its prediction at some points."""

    process: Process
    points: Matrix
    """These are the points in the form that the process takes."""
    weight: float
    mean: Vector
    sd: Vector
    decides: Vector | float = 1.0
    """This is the probability that the process's sign is that of the whole function."""
    governs: Vector | float = 1.0
    """This is the probability that an evaluation's value is that of this process."""


def draw_errors(
    process: Process,
    points: Matrix,
    sd: Vector,
    count: int,
    sd_uncertainty: float,
    rng: np.random.Generator,
) -> Matrix:
    """Return (count, n) joint draws of a process less its mean, in units of its sd.

    The draws come in pairs of opposite sign, which steadies their median. The correlations are
    factorised to within 1% by Cholesky's method with pivoting, which copes with a matrix that is
    singular by rounding.
    """
    factor, pivots, rank, _ = lapack.dpstrf(process.covariance(points) / sd / sd[:, None], tol=0.01)
    root = np.triu(factor[: max(rank, 1)])[:, np.argsort(pivots)]
    root /= np.maximum(np.linalg.norm(root, axis=0), 1e-30)
    errors = rng.standard_normal(((count + 1) // 2, len(root))) @ root
    errors = np.vstack([errors, -errors])[:count]
    return errors * rng.lognormal(0, sd_uncertainty, (count, 1)) if sd_uncertainty else errors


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

    def terms(self, u: Matrix) -> Iterator[Term]:
        """Return the processes that an evaluation would inform, with their predictions at u."""
        for member, weight in zip(self.members, self.weights, strict=True):
            mean, sd = member.predict(u)
            yield Term(process=member, points=u, weight=weight, mean=mean, sd=sd)

    def draw_indicators(self, u: Matrix, counts: Indices, rng: np.random.Generator) -> Matrix:
        """Return the indicators at u of functions drawn from the posterior, so many per weight."""
        draws = []
        for term, count in zip(self.terms(u), counts, strict=False):
            errors = draw_errors(term.process, u, term.sd, count, self.sd_uncertainty, rng)
            draws.append(self.indicators(term.process, term.mean, term.sd, errors))
        return np.vstack(draws)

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
