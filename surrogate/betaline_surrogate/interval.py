"""The interval of a probability, from the joint posterior at the points that decide it.

Bounds from mean ± 2 sd assume that all errors have one sign, and adding pointwise variances that
none share it. Drawing whole functions assumes neither.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import lapack

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.belief import Belief
from betaline_surrogate.learner import Probability
from betaline_surrogate.sampling import resample
from betaline_surrogate.surrogate import Surrogate
from betaline_surrogate.survey import TINY, Survey, Tally

WITNESSES = 300  # their covariance is factorised, so the cost is cubic in this
DRAWS = 1000  # puts the ends of the interval within 4% of its half-width


@dataclass(frozen=True, kw_only=True, eq=False)
class Witnesses:
    """Points of a survey that stand for all of its doubtful ones."""

    u: Matrix
    weights: Vector
    guess: Matrix
    sensitivity: Matrix

    @classmethod
    def of(cls, survey: Survey, rng: np.random.Generator) -> Self:
        rows, factor = np.zeros(0, dtype=np.intp), np.zeros(0)
        if survey.doubt.any():
            # In order of margin, so that both sides of the limit state get their due.
            order = np.argsort(survey.question.event.margin(survey.g))
            drawn = order[resample(survey.doubt[order], WITNESSES, rng)]
            rows, times = np.unique(drawn, return_counts=True)
            expected = WITNESSES * survey.doubt[rows] / survey.doubt.sum()
            factor = times / expected
        return cls(
            u=survey.u[rows],
            weights=survey.weights[rows] * factor,
            guess=survey.guess[:, rows],
            sensitivity=survey.sensitivity[:, rows] * factor,
        )


def signs(belief: Belief, u: Matrix, rng: np.random.Generator) -> Matrix:
    """(DRAWS, n): the gates of functions drawn from the belief."""
    members = resample(belief.weights, DRAWS, rng)
    draws = []
    for member, count in zip(belief.members, np.bincount(members), strict=False):
        mean, sd = member.predict(u)
        root = _root(member.covariance(u) / sd / sd[:, None])
        errors = rng.standard_normal(((count + 1) // 2, len(root))) @ root
        errors = np.vstack([errors, -errors])[:count]
        if belief.wobble:
            errors *= rng.lognormal(0, belief.wobble, (count, 1))
        draws.append(belief.gates(member, mean, sd, errors))
    return rng.permutation(np.vstack(draws)).astype(np.float32)


def _root(correlation: Matrix) -> Matrix:
    """R with Rᵀ R = correlation to 1%. Pivoting copes with the rounding that leaves it singular."""
    factor, pivots, rank, _ = lapack.dpstrf(correlation, tol=0.01)
    root = np.triu(factor[: max(rank, 1)])[:, np.argsort(pivots)]
    return np.asarray(root / np.maximum(np.linalg.norm(root, axis=0), TINY))


@dataclass(frozen=True, eq=False)
class Shifts:
    """What each draw from the posterior adds to the best guess's two integrals."""

    event: Vector
    given: Vector
    sampling: Vector
    """A standard normal for each draw, to carry the sampling error."""

    @classmethod
    def draw(
        cls, surrogate: Surrogate, survey: Survey, witnesses: Witnesses, rng: np.random.Generator
    ) -> Self:
        sampling = rng.standard_normal(DRAWS)
        if not len(witnesses.u):
            return cls(np.zeros(DRAWS), np.zeros(DRAWS), sampling)
        drawn = np.array([signs(belief, witnesses.u, rng) for belief in surrogate.beliefs])
        event, given = (
            (part.probability(drawn) - part.probability(witnesses.guess)) @ witnesses.weights
            for part in (survey.question.event, survey.question.given)
        )
        return cls(event, given, sampling)

    def about(self, tally: Tally) -> Probability:
        event = tally.event * np.exp(tally.cov * self.sampling) + self.event
        ratio = np.clip(event / np.maximum(tally.given + self.given, TINY), 0, 1)
        low, median, high = np.quantile(ratio, [0.025, 0.5, 0.975])
        return Probability(float(median), float(low), float(high))
