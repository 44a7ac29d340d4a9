"""A question put to the surrogate on a pool of importance samples."""

from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.surrogate import ConditionalEvent, Surrogate
from betaline_surrogate.events import Event
from betaline_surrogate.gp import measurements
from betaline_surrogate.sampling.importance import Mixture, integral, resample, subset_search

PILOT = 2_000
POOL = 8_000  # leaves a few hundred points in the doubtful band when the interval is narrow
CLUSTERED = 600
HEAVIEST = 30  # weights are capped at the 30th largest, or one point could take every centre
CHUNK, MIN_CHUNKS = 2**14, 8
MAX_GAIN = 2.5  # over random points; a few chunks that agree better than that do so by luck
MAX_CHUNKS = 489  # eight million points
FIELD_CHUNK = 2**12  # a point then has hundreds of values, and takes that much longer
TINY = 1e-30
SLOPED = 4  # points of an event at which the directions that matter are looked for
MAX_DIRECTIONS = 10
MINOR = 0.1  # a direction in which the slopes differ by less is left to φ


@dataclass(frozen=True, kw_only=True, eq=False)
class IntegrationSample:
    surrogate: Surrogate
    question: ConditionalEvent
    mixture: Mixture
    u: Matrix
    weights: Vector
    g: Matrix
    """Each function's best guess."""
    p: Matrix
    """The probability that each function is negative."""
    wrong: Matrix
    """The mean square error of `guess`."""

    @classmethod
    def draw(
        cls,
        surrogate: Surrogate,
        question: ConditionalEvent,
        mixture: Mixture,
        count: int,
        rng: np.random.Generator,
    ) -> Self:
        u, weights = mixture.draw(count, rng)
        g, p, wrong = np.stack([function.assess(u) for function in surrogate.functions], axis=1)
        return cls(
            surrogate=surrogate,
            question=question,
            mixture=mixture,
            u=u,
            weights=weights,
            g=g,
            p=p,
            wrong=wrong,
        )

    @cached_property
    def guess(self) -> Matrix:
        """1 where a function is more likely negative, by its most probable hypothesis."""
        return self.surrogate.guess(self.g)

    def integrals(self, p: Matrix) -> tuple[float, float]:
        """Of the event and of what is given."""
        event, given = self.question.event.probability(p), self.question.given.probability(p)
        return integral(self.weights, event), max(integral(self.weights, given), TINY)

    @cached_property
    def sensitivity(self) -> Matrix:
        """∂ ln(answer) / ∂p: what it would do to the answer if one sign at one point flipped."""
        event, given = self.integrals(self.p)
        rows = []
        for j in range(len(self.p)):
            ends = []
            for sign in (1.0, 0.0):
                p = self.p.copy()
                p[j] = sign
                ends.append(
                    self.question.event.probability(p) / max(event, TINY)
                    - self.question.given.probability(p) / given
                )
            rows.append(self.weights * (ends[0] - ends[1]))
        return np.array(rows)

    @cached_property
    def uncertainty(self) -> Vector:
        """Each point's share of the answer's standard deviation, were all errors in step."""
        return np.asarray((np.abs(self.sensitivity) * np.sqrt(self.wrong)).sum(axis=0))

    def refocused(self, rng: np.random.Generator) -> Mixture:
        """A mixture on the event's mass and on the doubt about it, in equal parts."""
        parts = [self.weights * self.question.event.probability(self.guess), self.uncertainty]
        if self.surrogate.pf_prior:  # what is given is then rare too, and lies elsewhere
            parts.append(self.weights * self.question.given.probability(self.guess))
        target = sum((part / part.sum() for part in parts if part.any()), np.zeros(len(self.u)))
        if np.count_nonzero(target) < HEAVIEST:
            return self.mixture
        capped = np.minimum(target, np.partition(target, -HEAVIEST)[-HEAVIEST])
        points = self.u[resample(capped, CLUSTERED, rng)]
        return _around(self.surrogate, points, self.mixture.basis, rng)


def survey(
    surrogate: Surrogate,
    question: ConditionalEvent,
    hints: Matrix,
    count: int,
    rng: np.random.Generator,
) -> IntegrationSample:
    """Find the event, by a search and at the `hints`, and sample where it is."""
    events = [question.event, question.given] if surrogate.pf_prior else [question.event]
    found = np.vstack([_search(surrogate, event, hints.shape[1], rng) for event in events])
    basis = _basis(surrogate, found) if surrogate.has_fields else None
    if surrogate.pf_prior:
        first = _around(surrogate, np.vstack([found, hints]), basis, rng)
    else:
        centres = np.vstack([Mixture.around(found, rng, basis).centres, hints])
        first = Mixture(centres, np.full(len(centres), 1 / len(centres)), basis)
    pilot = IntegrationSample.draw(surrogate, question, first, PILOT, rng)
    return IntegrationSample.draw(surrogate, question, pilot.refocused(rng), count, rng)


def _search(surrogate: Surrogate, event: Event, d: int, rng: np.random.Generator) -> Matrix:
    """A measurement takes one more axis, along which its tolerance varies."""
    measured = list(surrogate.likelihoods) if surrogate.pf_prior else []

    def margin(u: Matrix) -> Vector:
        g = surrogate.margins(u[:, :d])
        g[measured] += measurements.NEAR - measurements.tolerance(u[:, d:].T)
        return event.margin(g)

    return subset_search(margin, d + len(measured), rng)[:, :d]


def _basis(surrogate: Surrogate, points: Matrix) -> Matrix:
    """The few directions in which the functions change at these points."""
    axes, chosen = np.eye(points.shape[1]), np.linspace(0, len(points) - 1, SLOPED).astype(int)
    slopes = np.vstack([surrogate.jacobian(point, axes) for point in points[chosen]])
    slopes /= np.maximum(np.linalg.norm(slopes, axis=1, keepdims=True), TINY)
    _, sizes, directions = np.linalg.svd(slopes, full_matrices=False)
    return np.asarray(directions[: np.clip(np.sum(sizes > MINOR), 1, MAX_DIRECTIONS)])


def _around(
    surrogate: Surrogate, points: Matrix, basis: Matrix | None, rng: np.random.Generator
) -> Mixture:
    measured = list(surrogate.likelihoods) if surrogate.pf_prior else []
    directions = np.eye(points.shape[1]) if basis is None else basis

    def slopes(centre: Vector) -> Matrix:
        return surrogate.jacobian(centre, directions)[measured]

    return Mixture.around(points, rng, basis, slopes if measured else None)


@dataclass(frozen=True)
class Integrals:
    """The best guess's integrals, and the coefficient of variation of their ratio."""

    event: float
    given: float
    cov: float


def tally(question: ConditionalEvent, weights: Vector, guess: Matrix) -> Integrals:
    event, given = question.event.probability(guess), question.given.probability(guess)
    top, bottom = integral(weights, event), max(integral(weights, given), TINY)
    terms = weights * (
        (event - (top >= 0.5)) / max(top, TINY) - (given - (bottom >= 0.5)) / bottom
    )  # as `integral` took them
    return Integrals(top, bottom, float(np.sqrt(len(terms) * terms.var())))


def refine(
    surrogate: Surrogate, survey: IntegrationSample, cov: float, rng: np.random.Generator
) -> Integrals:
    """Sample until the coefficient of variation is `cov`: that costs no evaluations.

    Sobol points do better than `tally` expects of random ones, and the scatter of independent
    chunks tells by how much.
    """
    mixture, size = survey.refocused(rng), FIELD_CHUNK if surrogate.has_fields else CHUNK
    chunks: list[tuple[float, float, float]] = []
    while True:
        u, weights = mixture.draw(size, rng)
        guess = surrogate.guess(surrogate.margins(u))
        chunks.append(astuple(tally(survey.question, weights, guess)))
        if len(chunks) < MIN_CHUNKS:
            continue
        events, givens, covs = np.transpose(chunks)
        mean, count = max(np.mean(events / givens), TINY), len(chunks)
        student = special.stdtrit(count - 1, 0.975) / special.ndtri(0.975)
        scatter = student * np.std(events / givens, ddof=1) / mean
        error = max(scatter, covs.mean() / MAX_GAIN) / np.sqrt(count)
        if error <= cov or count >= MAX_CHUNKS:
            return Integrals(float(events.mean()), float(givens.mean()), float(error))
