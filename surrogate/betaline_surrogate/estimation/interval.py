"""This module gives a probability its 95% interval, by drawing functions from the posterior.

Bounds from mean ± 2 sd would assume that the surrogate errs in the same direction everywhere, and
adding pointwise variances would assume that its errors are independent. Drawing whole functions
assumes neither. They are drawn only at a weighted subsample of the uncertain points, and each draw
gives one value of the probability.

The default method (through `probability`) and the published methods (through `screening`) both use
it. In array shapes, m is the number of the surrogate's functions and n that of the points.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.estimation.integration import TINY, Integrals, IntegrationSample
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.learner import Probability
from betaline_surrogate.sampling.importance import resample

CANDIDATES = 300  # Their covariance is factorised, so the cost is cubic in this number.
DRAWS = 1000  # This leaves each end of the interval a standard error of 4% of its half-width.


def subsample(
    uncertainty: Vector, margin: Vector, count: int, rng: np.random.Generator
) -> tuple[Indices, Vector]:
    """Draw up to `count` distinct rows in proportion to their uncertainty.

    Return the rows, and for each the factor on its weight that keeps sums unbiased: the number of
    times that it was drawn, over the number expected. Rows are drawn systematically in order of
    margin, so that each side of the limit state gets its share.
    """
    if not uncertainty.any():
        return np.zeros(0, dtype=np.intp), np.zeros(0)
    order = np.argsort(margin)
    rows, times = np.unique(order[resample(uncertainty[order], count, rng)], return_counts=True)
    return rows, times / (count * uncertainty[rows] / uncertainty.sum())


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidates:
    """Candidates are a weighted subsample of the integration points.

    They are drawn by their share of the uncertainty of pf. The interval is computed on them, and
    the default method chooses its next evaluations among them. The fields are those of
    `IntegrationSample`, with `weights` and `sensitivity` scaled up for the points left out.
    """

    u: Matrix
    weights: Vector
    indicators: Matrix
    sensitivity: Matrix

    @classmethod
    def of(cls, sample: IntegrationSample, rng: np.random.Generator) -> Self:
        margin = sample.conditional.event.margin(sample.g)
        rows, factor = subsample(sample.uncertainty, margin, CANDIDATES, rng)
        return cls(
            u=sample.u[rows],
            weights=sample.weights[rows] * factor,
            indicators=sample.indicators[:, rows],
            sensitivity=sample.sensitivity[:, rows] * factor,
        )


def _indicators(function: ProcessMixture, u: Matrix, rng: np.random.Generator) -> Matrix:
    """Return the (DRAWS, n) indicators at u of functions drawn from the posterior."""
    counts = np.bincount(resample(function.weights, DRAWS, rng))
    return rng.permutation(function.draw_indicators(u, counts, rng).astype(np.float32))


@dataclass(frozen=True, eq=False)
class PosteriorDraws:
    """These are the changes that functions drawn from the posterior make to two integrals.

    The integrals are P(event) and P(given) by the surrogate's mean, and pf is their ratio. Each
    array has one entry for each draw.
    """

    event: Vector
    given: Vector
    sampling: Vector
    """These standard normal numbers carry the sampling error into the interval."""

    @classmethod
    def draw(
        cls,
        surrogate: Surrogate,
        u: Matrix,
        weights: Vector,
        indicators: Matrix,
        rng: np.random.Generator,
    ) -> Self:
        """Draw functions at the (n, d) points u, and sum the changes with these weights.

        The changes count from `indicators`, the (m, n) indicators of the surrogate's mean.
        """
        sampling = rng.standard_normal(DRAWS)
        if not len(u):
            return cls(np.zeros(DRAWS), np.zeros(DRAWS), sampling)
        drawn = np.array([_indicators(function, u, rng) for function in surrogate.functions])
        event, given = (
            (part.probability(drawn) - part.probability(indicators)) @ weights
            for part in (surrogate.pf.event, surrogate.pf.given)
        )
        return cls(event, given, sampling)

    def about(self, integrals: Integrals) -> Probability:
        """Return the median and the 95% interval of pf, around these integrals.

        With z from `sampling`, a draw's pf is (event exp(cov z) + Δevent) / (given + Δgiven).
        """
        event = integrals.event * np.exp(integrals.cov * self.sampling) + self.event
        ratio = np.clip(event / np.maximum(integrals.given + self.given, TINY), 0, 1)
        low, median, high = np.quantile(ratio, [0.025, 0.5, 0.975])
        return Probability(float(median), float(low), float(high))
