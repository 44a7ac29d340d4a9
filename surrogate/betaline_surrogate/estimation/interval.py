"""The interval of a probability, from the joint posterior at the points that decide it.

Bounds from mean ± 2 sd assume that all errors have one sign, and adding pointwise variances that
none share it. Drawing whole functions assumes neither.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import lapack

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.estimation.integration import TINY, Integrals, IntegrationSample
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.learner import Probability
from betaline_surrogate.sampling.importance import resample

CANDIDATES = 300  # their covariance is factorised, so the cost is cubic in this
DRAWS = 1000  # puts the ends of the interval within 4% of its half-width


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
    """Points of a survey that stand for all of its doubtful ones."""

    u: Matrix
    weights: Vector
    guess: Matrix
    sensitivity: Matrix

    @classmethod
    def of(cls, survey: IntegrationSample, rng: np.random.Generator) -> Self:
        margin = survey.question.event.margin(survey.g)
        rows, factor = subsample(survey.uncertainty, margin, CANDIDATES, rng)
        return cls(
            u=survey.u[rows],
            weights=survey.weights[rows] * factor,
            guess=survey.guess[:, rows],
            sensitivity=survey.sensitivity[:, rows] * factor,
        )


def _indicators(function: ProcessMixture, u: Matrix, rng: np.random.Generator) -> Matrix:
    """(DRAWS, n): the gates of functions drawn from the belief."""
    members = resample(function.weights, DRAWS, rng)
    draws = []
    for member, count in zip(function.members, np.bincount(members), strict=False):
        mean, sd = member.predict(u)
        root = _root(member.covariance(u) / sd / sd[:, None])
        errors = rng.standard_normal(((count + 1) // 2, len(root))) @ root
        errors = np.vstack([errors, -errors])[:count]
        if function.sd_uncertainty:
            errors *= rng.lognormal(0, function.sd_uncertainty, (count, 1))
        draws.append(function.indicators(member, mean, sd, errors))
    return rng.permutation(np.vstack(draws)).astype(np.float32)


def _root(correlation: Matrix) -> Matrix:
    """R with Rᵀ R = correlation to 1%. Pivoting copes with the rounding that leaves it singular."""
    factor, pivots, rank, _ = lapack.dpstrf(correlation, tol=0.01)
    root = np.triu(factor[: max(rank, 1)])[:, np.argsort(pivots)]
    return np.asarray(root / np.maximum(np.linalg.norm(root, axis=0), TINY))


@dataclass(frozen=True, eq=False)
class PosteriorDraws:
    """What each draw from the posterior adds to the best guess's two integrals."""

    event: Vector
    given: Vector
    sampling: Vector
    """A standard normal for each draw, to carry the sampling error."""

    @classmethod
    def draw(
        cls,
        surrogate: Surrogate,
        u: Matrix,
        weights: Vector,
        guess: Matrix,
        rng: np.random.Generator,
    ) -> Self:
        sampling = rng.standard_normal(DRAWS)
        if not len(u):
            return cls(np.zeros(DRAWS), np.zeros(DRAWS), sampling)
        drawn = np.array([_indicators(function, u, rng) for function in surrogate.functions])
        event, given = (
            (part.probability(drawn) - part.probability(guess)) @ weights
            for part in (surrogate.pf.event, surrogate.pf.given)
        )
        return cls(event, given, sampling)

    def about(self, tally: Integrals) -> Probability:
        event = tally.event * np.exp(tally.cov * self.sampling) + self.event
        ratio = np.clip(event / np.maximum(tally.given + self.given, TINY), 0, 1)
        low, median, high = np.quantile(ratio, [0.025, 0.5, 0.975])
        return Probability(float(median), float(low), float(high))
