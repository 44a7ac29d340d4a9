"""This module predicts a surrogate on a pool of samples, for the published methods.

A pool has up to millions of points, and nearly all are surely safe. `screened` skips most of those
by a cheap score, and `whole` predicts every point. Both keep only the points that may fail or be
incompatible, and a few thousand others. `reliability` calls them, and hands the result to the
learning and stopping rules.

In array shapes, n is the number of points kept and m that of the surrogate's functions.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.estimation.integration import Integrals
from betaline_surrogate.estimation.interval import PosteriorDraws, subsample
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.gp import classifier_ep
from betaline_surrogate.learner import Probability
from betaline_surrogate.methods.published.batch_selection import best
from betaline_surrogate.sampling.populations import Pool

SURE = 1e-4  # A sign this unlikely to be wrong (U = 3.7) affects no rule and no interval.
PILOT = 1_500  # The score is fitted to this many first points of the pool, and its outermost ones.
# The first band has this many points. Each later one raises the total by this factor, or by as many
# points again if that is more, so that few bands are needed.
FIRST_BAND, GROWTH = 3_000, 1.4
RANKED = 50_000  # Only this many scores are sorted to find the edges of the bands, to save time.
QUADRATIC = 8  # Up to this many variables, the score has every term of the second degree.
SAFE_KEPT = 3_000  # Some learning rules ignore uncertainty, and need safe points to choose from.
BLOCK = 100_000  # `whole` predicts this many points at a time, which bounds its memory.
CANDIDATES = 150  # The interval is drawn at this many points. Its cost is cubic in their number.


@dataclass(frozen=True, kw_only=True, eq=False)
class PopulationPrediction:
    """A population prediction holds the surrogate's predictions at the kept points of a pool."""

    surrogate: Surrogate
    size: int
    """This many points of the pool were used. Those not kept count as safe and compatible."""
    u: Matrix
    weights: Vector
    """These are the (n,) importance weights, divided by `size`."""
    g: Matrix
    """These are the (m, n) margins of the functions, by their posterior means."""
    p: Matrix
    """These are the (m, n) probabilities that the functions are negative."""

    @cached_property
    def indicators(self) -> Matrix:
        """Return the (m, n) predicted indicators: 1 where a function is more likely negative."""
        return (self.p > 0.5).astype(float)

    @cached_property
    def chance(self) -> Vector:
        """Return the probability that each point fails."""
        return self.surrogate.pf.event.probability(self.p)

    @cached_property
    def fails(self) -> Vector:
        """Return 1 for each point that is predicted to fail, and otherwise 0."""
        return self.surrogate.pf.event.probability(self.indicators)

    @cached_property
    def wrong(self) -> Vector:
        """Return the probability that each point is misclassified."""
        return np.abs(self.chance - self.fails)

    @cached_property
    def pf(self) -> float:
        return self.share(self.fails)

    def share(self, fails: Vector | Mask) -> float:
        """Return the probability of the marked points, under the same condition as pf."""
        return min(float(self.weights @ fails) / self._given, 1.0)

    def cov(self, fails: Vector) -> float:
        """Return the sampling error of the marked points' probability, relative to it.

        With t the weights of those points, cov² = Σ t² / (Σ t)² − 1 / size.
        """
        terms = self.weights * fails
        total = float(terms.sum())
        if not total:
            return np.inf
        return float(np.sqrt(max(float(terms @ terms) / total**2 - 1 / self.size, 0)))

    @cached_property
    def _given(self) -> float:
        """Return the probability of pf's condition, which all points that were not kept meet."""
        excluded = 1 - self.surrogate.pf.given.probability(self.indicators)
        return max(1 - float(self.weights @ excluded), 1e-9)

    def only(self, rows: Indices | Mask) -> Self:
        g, p = self.g[:, rows], self.p[:, rows]
        return replace(self, u=self.u[rows], weights=self.weights[rows], g=g, p=p)

    @cached_property
    def unsolved(self) -> Mask:
        """Return the points at which the solver is not expected to converge."""
        if self.surrogate.non_converged is None:
            return np.zeros(len(self.u), bool)
        return classifier_ep.of_labels(self.surrogate.non_converged).predict(self.u)[1] > 0.5

    def interval(self, rng: np.random.Generator) -> Probability:
        """Return pf with a 95% interval for the surrogate's uncertainty and the sampling error."""
        pf = self.surrogate.pf
        unsure = np.abs(pf.given.probability(self.p) - pf.given.probability(self.indicators))
        uncertainty = np.sqrt(self.wrong) * (self.wrong > SURE) + self.pf * np.sqrt(unsure)
        merit, margin = self.weights * uncertainty, pf.event.margin(self.g)
        rows, factor = subsample(merit, margin, CANDIDATES, rng)
        draws = PosteriorDraws.draw(
            self.surrogate, self.u[rows], self.weights[rows] * factor, self.indicators[:, rows], rng
        )
        cov = min(self.cov(self.fails), 1)
        drawn = draws.about(Integrals(float(self.weights @ self.fails), self._given, cov))
        # If no point fails, or none is safe, the 95% bound is 3 / size (the rule of three).
        unseen = 0 if 0 < self.pf < 1 else 3 / self.size
        low, high = min(drawn.low, self.pf - unseen), max(drawn.high, self.pf + unseen)
        return Probability(self.pf, float(max(low, 0)), float(min(high, 1)))

    def region(self) -> Self:
        """Return the prediction of the incompatible region, whose classifier is the last row."""
        region = self.surrogate.region()
        assert region is not None
        return replace(self, surrogate=region, g=self.g[-1:], p=self.p[-1:])


def whole(surrogate: Surrogate, pool: Pool) -> PopulationPrediction:
    """Return the prediction from every point of the pool."""
    parts = []
    for first in range(0, len(pool), BLOCK):
        part = _predict(surrogate, pool, np.arange(first, min(first + BLOCK, len(pool))), len(pool))
        parts.append(_trimmed(part))
    return _trimmed(_joined(parts))


def screened(surrogate: Surrogate, pool: Pool, max_uncertain: float) -> PopulationPrediction:
    """Return the prediction from the pool, skipping the points that a cheap score finds safe.

    Points are predicted in bands, from the lowest score up. That stops at a band in which no point
    matters, once it is past every point of the pilot sample that does. If more than `max_uncertain`
    points would have an uncertain sign, only the first rows of the pool are used.
    """
    pilot = _predict(surrogate, pool, np.arange(min(PILOT, len(pool))), len(pool))
    uncertain = np.mean(((pilot.p > SURE) & (pilot.p < 1 - SURE)).any(axis=0) & _matters(pilot))
    size = int(min(len(pool), max_uncertain / max(float(uncertain), 1e-9)))
    far = _predict(surrogate, pool, pool.outermost, size)
    score = _score(pool, size, _joined([pilot, far]))
    last_pilot = score[: len(pilot.u)][_matters(pilot)].max(initial=-np.inf)

    inside = pool.outermost < size
    parts, ranked, edge = [far.only(inside)], np.sort(score[:RANKED]), -np.inf
    score[pool.outermost[inside]] = np.nan  # These are predicted already, so no band takes them.
    count = float(FIRST_BAND)
    while edge < np.inf:
        place = int(count / size * len(ranked))
        former, edge = edge, ranked[place] if place < len(ranked) else np.inf
        rows = np.flatnonzero((score > former) & (score <= edge))
        parts.append(_predict(surrogate, pool, rows, size))
        if len(rows) and edge >= last_pilot and not _matters(parts[-1]).any():
            break
        count = max(count * GROWTH, count + FIRST_BAND)
    return _trimmed(_joined(parts))


def _predict(surrogate: Surrogate, pool: Pool, rows: Indices, size: int) -> PopulationPrediction:
    u = pool.points(rows)
    g, p = surrogate.predict(u)
    weights = (np.ones(len(u)) if pool.ratios is None else pool.ratios[rows]) / size
    return PopulationPrediction(surrogate=surrogate, size=size, u=u, weights=weights, g=g, p=p)


def _joined(parts: list[PopulationPrediction]) -> PopulationPrediction:
    return replace(
        parts[-1],
        u=np.vstack([part.u for part in parts]),
        weights=np.concatenate([part.weights for part in parts]),
        g=np.hstack([part.g for part in parts]),
        p=np.hstack([part.p for part in parts]),
    )


def _matters(prediction: PopulationPrediction) -> Mask:
    """Return the points that may fail or be incompatible."""
    chance = prediction.surrogate.pf_imputed.event.probability(prediction.p)
    incompatible = prediction.p[-1] if prediction.surrogate.incompatible else 0
    return np.asarray(chance + incompatible > SURE)


def _trimmed(prediction: PopulationPrediction) -> PopulationPrediction:
    """Keep the points that matter, and the others that are nearest to failure or least sure."""
    kept = _matters(prediction)
    rest = np.flatnonzero(~kept)
    margin = prediction.surrogate.pf.event.margin(prediction.g[:, rest])
    kept[rest[best(-margin, SAFE_KEPT)]] = True
    kept[rest[best(prediction.p[:, rest].max(axis=0), SAFE_KEPT)]] = True
    return prediction.only(kept)


def _lower_bound(prediction: PopulationPrediction) -> Vector:
    """Return a lower bound on each point's margin to failure or incompatibility.

    It is g − 3.7 sd, with the sd recovered from p = Φ(−g / sd), so it is negative about where a
    point matters.
    """
    z = np.maximum(np.abs(special.ndtri(prediction.p)), 0.1)
    g = prediction.g + special.ndtri(SURE) * np.abs(prediction.g) / z
    margin = prediction.surrogate.pf_imputed.event.margin(g)
    return np.minimum(margin, g[-1]) if prediction.surrogate.incompatible else margin


def _score(pool: Pool, size: int, known: PopulationPrediction) -> Vector:
    """Return a score for the first `size` points of the pool, which is lower where less safe.

    It is a least-squares quadratic through the lower bounds of the `known` points, without its
    constant. With many variables, |u|² is its only term of the second degree.
    """
    u, d = known.u, known.u.shape[1]
    i, j = np.triu_indices(d)
    second = u[:, i] * u[:, j] if d <= QUADRATIC else np.sum(u**2, axis=1, keepdims=True)
    features = np.hstack([u, second, np.ones((len(u), 1))])
    margin = _lower_bound(known)
    terms = np.linalg.lstsq(features, margin / (np.abs(margin).max() or 1))[0].astype(np.float32)
    rows = pool.u[:size]
    if d > QUADRATIC:
        return np.asarray(rows @ terms[:d] + terms[d] * pool.squares[:size])
    form = np.zeros((d, d), np.float32)
    form[i, j] = terms[d:-1]
    return np.asarray(np.einsum("ij,ij->i", rows @ form, rows) + rows @ terms[:d])
