"""A surrogate read on a pool: its predictions at the points that are not surely safe."""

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

SURE = 1e-4  # a sign this unlikely to be wrong (U = 3.7) moves no rule and no interval
SCOUTS = 1_500
FIRST_BAND, GROWTH = 3_000, 1.4  # points in the first band, and from each band to the next
RANKED = 50_000  # points whose scores give the edges of the bands
QUADRATIC = 8  # variables, up to which the score has every term of the second degree
NEXT = 3_000  # safe points that are kept, for rules that choose without regard to doubt
BLOCK = 100_000
CANDIDATES = 150


@dataclass(frozen=True, kw_only=True, eq=False)
class PopulationPrediction:
    surrogate: Surrogate
    size: int
    """Of the part of the pool that was read. The points left out are safe and compatible."""
    u: Matrix
    weights: Vector
    g: Matrix
    """Each function's best guess."""
    p: Matrix
    """The probability that each function is negative."""

    @cached_property
    def guess(self) -> Matrix:
        return (self.p > 0.5).astype(float)

    @cached_property
    def chance(self) -> Vector:
        """That each point fails."""
        return self.surrogate.pf.event.probability(self.p)

    @cached_property
    def fails(self) -> Vector:
        return self.surrogate.pf.event.probability(self.guess)

    @cached_property
    def wrong(self) -> Vector:
        """The probability that each point is misclassified."""
        return np.abs(self.chance - self.fails)

    @cached_property
    def pf(self) -> float:
        return self.share(self.fails)

    def share(self, fails: Vector | Mask) -> float:
        """The probability of these points, given what pf is conditional on."""
        return min(float(self.weights @ fails) / self._given, 1.0)

    def cov(self, fails: Vector) -> float:
        """Of that probability, from sampling alone."""
        terms = self.weights * fails
        total = float(terms.sum())
        if not total:
            return np.inf
        return float(np.sqrt(max(float(terms @ terms) / total**2 - 1 / self.size, 0)))

    @cached_property
    def _given(self) -> float:
        excluded = 1 - self.surrogate.pf.given.probability(self.guess)
        return max(1 - float(self.weights @ excluded), 1e-9)

    def only(self, rows: Indices | Mask) -> Self:
        g, p = self.g[:, rows], self.p[:, rows]
        return replace(self, u=self.u[rows], weights=self.weights[rows], g=g, p=p)

    @cached_property
    def unsolved(self) -> Mask:
        """Where the solver is not expected to converge."""
        if self.surrogate.non_converged is None:
            return np.zeros(len(self.u), bool)
        return classifier_ep.of_labels(self.surrogate.non_converged).predict(self.u)[1] > 0.5

    def interval(self, rng: np.random.Generator) -> Probability:
        """From functions drawn jointly at the doubtful points, and the sampling error."""
        pf = self.surrogate.pf
        unsure = np.abs(pf.given.probability(self.p) - pf.given.probability(self.guess))
        uncertainty = np.sqrt(self.wrong) * (self.wrong > SURE) + self.pf * np.sqrt(unsure)
        rows, factor = subsample(
            self.weights * uncertainty, pf.event.margin(self.g), CANDIDATES, rng
        )
        draws = PosteriorDraws.draw(
            self.surrogate, self.u[rows], self.weights[rows] * factor, self.guess[:, rows], rng
        )
        cov = min(self.cov(self.fails), 1)
        drawn = draws.about(Integrals(float(self.weights @ self.fails), self._given, cov))
        # Where no sample fails, or none is safe, three might have.
        unseen = 0 if 0 < self.pf < 1 else 3 / self.size
        low, high = min(drawn.low, self.pf - unseen), max(drawn.high, self.pf + unseen)
        return Probability(self.pf, float(max(low, 0)), float(min(high, 1)))

    def region(self) -> Self:
        """Of the incompatible region, whose classifier is the last function."""
        region = self.surrogate.region()
        assert region is not None
        return replace(self, surrogate=region, g=self.g[-1:], p=self.p[-1:])


def whole(surrogate: Surrogate, pool: Pool) -> PopulationPrediction:
    """Every point is predicted."""
    parts = []
    for first in range(0, len(pool), BLOCK):
        part = _read(surrogate, pool, np.arange(first, min(first + BLOCK, len(pool))), len(pool))
        parts.append(_trimmed(part))
    return _trimmed(_joined(parts))


def screened(surrogate: Surrogate, pool: Pool, doubtful: float) -> PopulationPrediction:
    """Points are predicted in bands, from the least safe by a cheap score, until one is all safe.

    While more than `doubtful` points are in doubt, the first rows of the pool stand for it.
    """
    scouts = _read(surrogate, pool, np.arange(min(SCOUTS, len(pool))), len(pool))
    in_doubt = np.mean(((scouts.p > SURE) & (scouts.p < 1 - SURE)).any(axis=0) & _matters(scouts))
    size = int(min(len(pool), doubtful / max(float(in_doubt), 1e-9)))
    far = _read(surrogate, pool, pool.outermost, size)
    score = _score(pool, size, _joined([scouts, far]))
    reach = score[: len(scouts.u)][_matters(scouts)].max(initial=-np.inf)

    inside = pool.outermost < size
    parts, ranked, edge = [far.only(inside)], np.sort(score[:RANKED]), -np.inf
    score[pool.outermost[inside]] = np.nan
    count = float(FIRST_BAND)
    while edge < np.inf:
        place = int(count / size * len(ranked))
        former, edge = edge, ranked[place] if place < len(ranked) else np.inf
        rows = np.flatnonzero((score > former) & (score <= edge))
        parts.append(_read(surrogate, pool, rows, size))
        if len(rows) and edge >= reach and not _matters(parts[-1]).any():
            break
        count = max(count * GROWTH, count + FIRST_BAND)
    return _trimmed(_joined(parts))


def _read(surrogate: Surrogate, pool: Pool, rows: Indices, size: int) -> PopulationPrediction:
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


def _matters(reading: PopulationPrediction) -> Mask:
    """It may fail, or be incompatible."""
    chance = reading.surrogate.pf_imputed.event.probability(reading.p)
    return np.asarray(chance + (reading.p[-1] if reading.surrogate.incompatible else 0) > SURE)


def _trimmed(reading: PopulationPrediction) -> PopulationPrediction:
    """To the points that matter, and of the others the nearest to failure and the least sure."""
    kept = _matters(reading)
    rest = np.flatnonzero(~kept)
    margin = reading.surrogate.pf.event.margin(reading.g[:, rest])
    kept[rest[best(-margin, NEXT)]] = kept[rest[best(reading.p[:, rest].max(axis=0), NEXT)]] = True
    return reading.only(kept)


def _lower_bound(reading: PopulationPrediction) -> Vector:
    """Of the margin to failure or incompatibility: negative where a point matters."""
    z = np.maximum(np.abs(special.ndtri(reading.p)), 0.1)
    g = reading.g + special.ndtri(SURE) * np.abs(reading.g) / z
    margin = reading.surrogate.pf_imputed.event.margin(g)
    return np.minimum(margin, g[-1]) if reading.surrogate.incompatible else margin


def _score(pool: Pool, size: int, known: PopulationPrediction) -> Vector:
    """A quadratic through the known lower bounds, on the first rows of the pool."""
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
