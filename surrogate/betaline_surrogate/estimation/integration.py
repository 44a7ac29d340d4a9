"""This module integrates a conditional probability on a surrogate, by importance sampling.

The probability is P(event) / P(given), and is called pf here. `sample_event` finds the event and
draws points around it, `integrate` sums over them, and `refine` draws more until the sampling error
is small. None of this evaluates the model. `probability` is the main caller.

In array shapes, n is the number of points, d that of the dimensions, and m that of the surrogate's
functions. A function's indicator is 1[g < 0], or for a measurement its likelihood.
"""

from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.surrogate import ConditionalEvent, Surrogate
from betaline_surrogate.events import Event
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.gp import measurements
from betaline_surrogate.sampling.importance import Mixture, integral, resample, subset_search

PILOT = 2_000  # A first sample of this size is enough to place the centres of the next one.
POOL = 8_000  # This leaves a few hundred points of uncertain sign when the interval is narrow.
CLUSTERED = 600  # This many points are clustered, which is 50 for each centre.
CAP_RANK = 30  # Weights are capped at the 30th largest, or one point could take every centre.
# `refine` draws chunks of this size, and needs this many to judge their scatter.
CHUNK, MIN_CHUNKS = 2**14, 8
# Sobol points are credited with at most this factor less error than random ones. A few chunks that
# agree better than that do so by luck.
MAX_GAIN = 2.5
MAX_CHUNKS = 489  # This is eight million points in chunks of CHUNK.
FIELD_CHUNK = 2**12  # With random fields a point has hundreds of values, and takes longer.
TINY = 1e-30  # This floor keeps divisions and logarithms finite.
GRADIENT_POINTS = 4  # With random fields, gradients at this many points give the basis.
MANY = 20  # With more variables than these, as with fields, only a few directions are shifted.
MAX_DIRECTIONS = 10  # In more directions than this, importance weights would vary too much.
# A direction in which the unit gradients have a smaller singular value is left to φ.
MIN_SINGULAR = 0.1


@dataclass(frozen=True, kw_only=True, eq=False)
class IntegrationSample:
    """An integration sample holds weighted points, with the surrogate's predictions at them."""

    surrogate: Surrogate
    conditional: ConditionalEvent
    mixture: Mixture
    """The points were drawn from this density."""
    u: Matrix
    weights: Vector
    g: Matrix
    """These are the (m, n) margins of the functions, by their posterior means."""
    p: Matrix
    """These are the (m, n) expected indicators: the probabilities that functions are negative."""
    wrong: Matrix
    """These are the (m, n) mean square errors of the predicted indicators."""

    @classmethod
    def draw(
        cls,
        surrogate: Surrogate,
        conditional: ConditionalEvent,
        mixture: Mixture,
        count: int,
        rng: np.random.Generator,
    ) -> Self:
        u, weights = mixture.draw(count, rng)
        u = surrogate.setting.placed(u)
        g, p, wrong = np.stack([function.assess(u) for function in surrogate.functions], axis=1)
        return cls(
            surrogate=surrogate,
            conditional=conditional,
            mixture=mixture,
            u=u,
            weights=weights,
            g=g,
            p=p,
            wrong=wrong,
        )

    @cached_property
    def indicators(self) -> Matrix:
        """Return the (m, n) predicted indicators, which are those of the margins g."""
        return self.surrogate.indicators(self.g)

    def integrals(self, p: Matrix) -> tuple[float, float]:
        """Return P(event) and P(given), for these (m, n) indicators or their expectations."""
        event, given = self.conditional.event.probability(p), self.conditional.given.probability(p)
        return integral(self.weights, event), max(integral(self.weights, given), TINY)

    @cached_property
    def sensitivity(self) -> Matrix:
        """Return the (m, n) derivatives ∂ ln(pf) / ∂p.

        Each is the relative change of pf if one function turned from positive to negative at one
        point. An event's probability is linear in each p, so the difference between p = 1 and p = 0
        is its derivative.
        """
        event, given = self.integrals(self.p)
        rows = []
        for j in range(len(self.p)):
            ends = []
            for sign in (1.0, 0.0):
                p = self.p.copy()
                p[j] = sign
                ends.append(
                    self.conditional.event.probability(p) / max(event, TINY)
                    - self.conditional.given.probability(p) / given
                )
            rows.append(self.weights * (ends[0] - ends[1]))
        return np.array(rows)

    @cached_property
    def uncertainty(self) -> Vector:
        """Return each point's part of the sd of ln(pf), if all errors were fully correlated."""
        return np.asarray((np.abs(self.sensitivity) * np.sqrt(self.wrong)).sum(axis=0))

    def refocused(self, rng: np.random.Generator) -> Mixture:
        """Return a mixture placed equally on the event's probability and on its uncertainty.

        If too few points have either, the present mixture is returned.
        """
        parts = [
            self.weights * self.conditional.event.probability(self.indicators),
            self.uncertainty,
        ]
        if self.surrogate.pf_prior:  # With observations, the condition is rare too, and elsewhere.
            parts.append(self.weights * self.conditional.given.probability(self.indicators))
        target = sum((part / part.sum() for part in parts if part.any()), np.zeros(len(self.u)))
        if np.count_nonzero(target) < CAP_RANK:
            return self.mixture
        capped = np.minimum(target, np.partition(target, -CAP_RANK)[-CAP_RANK])
        points = self.surrogate.setting.removed(self.u[resample(capped, CLUSTERED, rng)])
        return _around(self.surrogate, points, self.mixture.basis, rng)


def sample_event(
    surrogate: Surrogate,
    conditional: ConditionalEvent,
    hints: Matrix,
    count: int,
    rng: np.random.Generator,
) -> IntegrationSample:
    """Find the event, and return `count` importance samples around it.

    A pilot sample is drawn around the points that a subset search finds, and around the (k, d)
    `hints`, such as the centres of the last step. The pilot then places the final mixture.
    """
    events = [conditional.event, conditional.given] if surrogate.pf_prior else [conditional.event]
    found = np.vstack([_search(surrogate, event, hints.shape[1], rng) for event in events])
    first = first_mixture(surrogate, found, hints, rng)
    pilot = IntegrationSample.draw(surrogate, conditional, first, PILOT, rng)
    return IntegrationSample.draw(surrogate, conditional, pilot.refocused(rng), count, rng)


def first_mixture(
    surrogate: Surrogate, found: Matrix, hints: Matrix, rng: np.random.Generator
) -> Mixture:
    """Return a mixture around the points that a subset search has `found`, and the `hints`."""
    found, hints, basis = surrogate.setting.removed(found), surrogate.setting.removed(hints), None
    if surrogate.has_fields:
        basis = _basis(
            surrogate, found[np.linspace(0, len(found) - 1, GRADIENT_POINTS).astype(int)]
        )
    elif hints.shape[1] > MANY:  # A mode whose direction the basis lacks would never be sampled.
        basis = _basis(surrogate, np.vstack([spread_out(MAX_DIRECTIONS, found), hints]))
    if surrogate.pf_prior:
        return _around(surrogate, np.vstack([found, hints]), basis, rng)
    centres = np.vstack([Mixture.around(found, rng, basis).centres, hints])
    return Mixture(centres, np.full(len(centres), 1 / len(centres)), basis)


def _search(surrogate: Surrogate, event: Event, d: int, rng: np.random.Generator) -> Matrix:
    """Return points within the event, or near it, from a subset search on the surrogate.

    Each measurement adds one standard normal dimension, which sets how large its residual may be
    (see `measurements.tolerance`). Those dimensions are dropped from the result.
    """
    measured = list(surrogate.likelihoods) if surrogate.pf_prior else []

    def margin(u: Matrix) -> Vector:
        g = surrogate.margins(u[:, :d])
        g[measured] += measurements.NEAR - measurements.tolerance(u[:, d:].T)
        return event.margin(g)

    return subset_search(margin, d + len(measured), rng)[:, :d]


def _basis(surrogate: Surrogate, points: Matrix) -> Matrix:
    """Return orthonormal rows for the few directions in which the functions change here."""
    axes = np.eye(points.shape[1])
    slopes = np.vstack([surrogate.jacobian(point, axes) for point in points])
    slopes /= np.maximum(np.linalg.norm(slopes, axis=1, keepdims=True), TINY)
    _, sizes, directions = np.linalg.svd(slopes, full_matrices=False)
    return np.asarray(directions[: np.clip(np.sum(sizes > MIN_SINGULAR), 1, MAX_DIRECTIONS)])


def _around(
    surrogate: Surrogate, points: Matrix, basis: Matrix | None, rng: np.random.Generator
) -> Mixture:
    """Return a mixture around the points, narrowed across the band of each measurement."""
    measured = list(surrogate.likelihoods) if surrogate.pf_prior else []
    directions = np.eye(points.shape[1]) if basis is None else basis

    def slopes(centre: Vector) -> Matrix:
        return surrogate.jacobian(centre, directions)[measured]

    return Mixture.around(points, rng, basis, slopes if measured else None)


@dataclass(frozen=True)
class Integrals:
    """These are P(event) and P(given) by the predicted indicators, with their sampling error."""

    event: float
    given: float
    cov: float
    """This is the coefficient of variation of their ratio."""


def integrate(conditional: ConditionalEvent, weights: Vector, indicators: Matrix) -> Integrals:
    """Return the integrals of the (m, n) `indicators`, with these importance weights.

    By the delta method, cov² = n Var[w (1_event / P(event) − 1_given / P(given))].
    """
    event = conditional.event.probability(indicators)
    given = conditional.given.probability(indicators)
    top, bottom = integral(weights, event), max(integral(weights, given), TINY)
    # From one half upwards, `integral` sums the complement, and so has the complement's error.
    terms = weights * ((event - (top >= 0.5)) / max(top, TINY) - (given - (bottom >= 0.5)) / bottom)
    return Integrals(top, bottom, float(np.sqrt(len(terms) * terms.var())))


def refine(
    surrogate: Surrogate, sample: IntegrationSample, cov: float, rng: np.random.Generator
) -> Integrals:
    """Return integrals from new samples, drawn until their coefficient of variation is `cov`.

    Sampling stops short of that at MAX_CHUNKS. Sobol points do better than `integrate` expects of
    random ones, so the error is taken from the scatter of independent chunks, with Student's factor
    for their small number.
    """
    mixture, size = sample.refocused(rng), FIELD_CHUNK if surrogate.has_fields else CHUNK
    chunks: list[tuple[float, float, float]] = []
    while True:
        u, weights = mixture.draw(size, rng)
        indicators = surrogate.indicators(surrogate.margins(u))
        chunks.append(astuple(integrate(sample.conditional, weights, indicators)))
        if len(chunks) < MIN_CHUNKS:
            continue
        events, givens, covs = np.transpose(chunks)
        mean, count = max(np.mean(events / givens), TINY), len(chunks)
        student = special.stdtrit(count - 1, 0.975) / special.ndtri(0.975)
        scatter = student * np.std(events / givens, ddof=1) / mean
        error = max(scatter, covs.mean() / MAX_GAIN) / np.sqrt(count)
        if error <= cov or count >= MAX_CHUNKS:
            return Integrals(float(events.mean()), float(givens.mean()), float(error))
