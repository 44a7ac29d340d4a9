"""A question put to the surrogate on a pool of importance samples."""

from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.sampling import Mixture, descend, integral, resample
from betaline_surrogate.surrogate import Question, Surrogate

PILOT = 2_000
POOL = 8_000  # leaves a few hundred points in the doubtful band when the interval is narrow
SURE = 1e-3  # a sign this unlikely to be wrong cannot move a 95% interval
CLUSTERED = 600
HEAVIEST = 30  # weights are capped at the 30th largest, or one point could take every centre
CHUNK, MIN_CHUNKS = 2**14, 8
MAX_GAIN = 2.5  # over random points; a few chunks that agree better than that do so by luck
MAX_SAMPLES = 8_000_000
TINY = 1e-30


@dataclass(frozen=True, kw_only=True, eq=False)
class Survey:
    question: Question
    mixture: Mixture
    u: Matrix
    weights: Vector
    g: Matrix
    """Each function's best guess."""
    p: Matrix
    """The probability that each function is negative."""

    @classmethod
    def draw(
        cls,
        surrogate: Surrogate,
        question: Question,
        mixture: Mixture,
        count: int,
        rng: np.random.Generator,
    ) -> Self:
        u, weights = mixture.draw(count, rng)
        g, p = surrogate.predict(u)
        return cls(question=question, mixture=mixture, u=u, weights=weights, g=g, p=p)

    @cached_property
    def guess(self) -> Matrix:
        """1 where a function is more likely negative, by its most probable hypothesis."""
        return (self.g < 0).astype(float)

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
    def doubt(self) -> Vector:
        """Each point's share of the answer's standard deviation, were all errors in step."""
        wrong = np.abs(self.p - self.guess)
        return np.asarray((np.abs(self.sensitivity) * np.sqrt(wrong) * (wrong > SURE)).sum(axis=0))

    def refocused(self, rng: np.random.Generator) -> Mixture:
        """A mixture on the event's mass and on the doubt about it, in equal parts."""
        parts = [self.weights * self.question.event.probability(self.guess), self.doubt]
        target = sum((part / part.sum() for part in parts if part.any()), np.zeros(len(self.u)))
        if np.count_nonzero(target) < HEAVIEST:
            return self.mixture
        capped = np.minimum(target, np.partition(target, -HEAVIEST)[-HEAVIEST])
        return Mixture.around(self.u[resample(capped, CLUSTERED, rng)], rng)


def survey(
    surrogate: Surrogate, question: Question, hints: Matrix, count: int, rng: np.random.Generator
) -> Survey:
    """Find the event, by a search and at the `hints`, and sample where it is."""
    found = descend(lambda u: question.event.margin(surrogate.margins(u)), hints.shape[1], rng)
    centres = np.vstack([Mixture.around(found, rng).centres, hints])
    first = Mixture(centres, np.full(len(centres), 1 / len(centres)))
    pilot = Survey.draw(surrogate, question, first, PILOT, rng)
    return Survey.draw(surrogate, question, pilot.refocused(rng), count, rng)


@dataclass(frozen=True)
class Tally:
    """The best guess's integrals, and the coefficient of variation of their ratio."""

    event: float
    given: float
    cov: float


def tally(question: Question, weights: Vector, guess: Matrix) -> Tally:
    event, given = question.event.probability(guess), question.given.probability(guess)
    top, bottom = integral(weights, event), max(integral(weights, given), TINY)
    terms = weights * (
        (event - (top >= 0.5)) / max(top, TINY) - (given - (bottom >= 0.5)) / bottom
    )  # as `integral` took them
    return Tally(top, bottom, float(np.sqrt(len(terms) * terms.var())))


def refine(surrogate: Surrogate, survey: Survey, cov: float, rng: np.random.Generator) -> Tally:
    """Sample until the coefficient of variation is `cov`: that costs no evaluations.

    Sobol points do better than `tally` expects of random ones, and the scatter of independent
    chunks tells by how much.
    """
    mixture = survey.refocused(rng)
    chunks: list[tuple[float, float, float]] = []
    while True:
        u, weights = mixture.draw(CHUNK, rng)
        guess = (surrogate.margins(u) < 0).astype(float)
        chunks.append(astuple(tally(survey.question, weights, guess)))
        if len(chunks) < MIN_CHUNKS:
            continue
        events, givens, covs = np.transpose(chunks)
        mean, count = max(np.mean(events / givens), TINY), len(chunks)
        student = special.stdtrit(count - 1, 0.975) / special.ndtri(0.975)
        scatter = student * np.std(events / givens, ddof=1) / mean
        error = max(scatter, covs.mean() / MAX_GAIN) / np.sqrt(count)
        if error <= cov or count * CHUNK >= MAX_SAMPLES:
            return Tally(float(events.mean()), float(givens.mean()), float(error))
