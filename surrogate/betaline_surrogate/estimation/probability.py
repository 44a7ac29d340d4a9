"""This module turns a surrogate into an estimate: pf, its interval, and the related figures.

`ProbabilityEstimate` is one probability with all that is needed to judge and improve it, and
`estimate` makes the record that a step returns. The default method calls both at each step, and the
published methods call them to cross-check their result.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation.integration import (
    PILOT,
    POOL,
    TINY,
    Integrals,
    IntegrationSample,
    integrate,
    refine,
    sample_event,
)
from betaline_surrogate.estimation.interval import Candidates, PosteriorDraws
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.learner import NEGLIGIBLE, Estimate, Probability, Problem
from betaline_surrogate.modes.mixture import EnvelopeMixture
from betaline_surrogate.sampling.importance import integral

# The sampling error's coefficient of variation is brought down to this share of the accuracy.
# Errors add in squares, so it then takes only 2% from the error that the surrogate may have.
SAMPLING = 0.1
# A verdict is decided when the target lies beyond the interval by a share of the interval's reach,
# up to a reach of one beta, and by this many betas more. A study tests that after every run, so the
# 95% interval alone would be passed by chance too often.
BEYOND_REACH, BEYOND = 0.5, 0.03
DECIDED_COV = 0.02  # A decided pf is integrated only to this, which is 0.005 in beta.


@dataclass(frozen=True, kw_only=True, eq=False)
class ProbabilityEstimate:
    """A probability estimate is the pf of one surrogate, with its uncertainty."""

    surrogate: Surrogate
    accuracy: float
    """This is the relative error that is wanted, or infinity if any will do."""
    sample: IntegrationSample
    candidates: Candidates
    draws: PosteriorDraws
    integrals: Integrals
    roughness: float
    """pf would gain this much if the model's noise were a real part of its response."""
    divergence: float
    """pf would gain this much if all that is nearer to collapse than any converged run failed."""
    limit: float | None = None
    """If this is given, it is enough to know on which side of it pf lies."""

    @classmethod
    def of(
        cls,
        surrogate: Surrogate,
        accuracy: float | None,
        hints: Matrix,
        rng: np.random.Generator,
        size: int = POOL,
    ) -> Self:
        """Integrate the surrogate's pf on `size` points, or on fewer if no accuracy is set.

        `hints` are (k, d) points near which failure is expected.
        """
        sample = sample_event(surrogate, surrogate.pf, hints, size if accuracy else PILOT, rng)
        candidates = Candidates.of(sample, rng)
        smooth = integrate(surrogate.pf, sample.weights, sample.indicators)
        event, given = sample.integrals(_with_noise(surrogate, sample))
        wider, wider_given = sample.integrals(_with_divergence(surrogate, sample))
        return cls(
            divergence=max(wider / wider_given - smooth.event / smooth.given, 0),
            surrogate=surrogate,
            accuracy=accuracy or np.inf,
            sample=sample,
            candidates=candidates,
            draws=PosteriorDraws.draw(
                surrogate, candidates.u, candidates.weights, candidates.indicators, rng
            ),
            integrals=smooth,
            roughness=event / given - smooth.event / smooth.given,
        )

    @cached_property
    def probability(self) -> Probability:
        """Return pf and its 95% interval.

        Noise cannot be told from a response that is truly rough, so the interval spans both. It
        also covers the region beside a collapse in which nothing has converged.
        """
        smooth = self.draws.about(self.integrals)
        rough = float(np.clip(smooth.value + self.roughness, 0, 1))
        high = min(max(smooth.high, rough) + self.divergence, 1)
        return Probability(smooth.value, min(smooth.low, rough), high)

    @property
    def is_negligible(self) -> bool:
        return self.probability.high < NEGLIGIBLE

    @property
    def error(self) -> float:
        """Return the relative error that would be left after a call of `refined`."""
        planned = replace(self.integrals, cov=min(self.integrals.cov, SAMPLING * self.accuracy))
        return replace(self, integrals=planned).probability.error

    @cached_property
    def side(self) -> int:
        """Return 1 if pf is surely below `limit`, −1 if it is surely above, and otherwise 0."""
        if self.limit is None:
            return 0
        pf = self.probability
        target, beta, least, most = -special.ndtri(
            np.clip([self.limit, pf.value, pf.high, pf.low], NEGLIGIBLE / 100, 1 - 1e-6)
        )
        side, end = (1, least) if beta > target else (-1, most)
        needed = BEYOND_REACH * min(abs(beta - end), 1) + BEYOND
        return side if side * (end - target) > needed else 0

    @property
    def open_error(self) -> float:
        """Return `error`, or 0 if the verdict is decided, since no error then matters."""
        return 0.0 if self.side else self.error

    @property
    def is_wide(self) -> bool:
        return self.open_error > self.accuracy

    def imputed(self, accuracy: float | None, rng: np.random.Generator) -> float:
        """Return pf with the regression continued into the incompatible region.

        With an `accuracy` it is integrated on samples of its own, and otherwise on those of pf.
        """
        surrogate, sample = self.surrogate, self.sample
        if surrogate.pf_imputed == surrogate.pf:
            return self.probability.value
        found = integrate(surrogate.pf_imputed, sample.weights, sample.indicators)
        if accuracy:
            whole = sample_event(
                surrogate, surrogate.pf_imputed, sample.mixture.centres, PILOT, rng
            )
            found = refine(surrogate, whole, accuracy / 4, rng)
        return min(found.event / found.given, 1)

    def refined(self, rng: np.random.Generator) -> Self:
        """Return a copy with a negligible sampling error, which takes time but no evaluations."""
        cov = max(SAMPLING * self.accuracy, DECIDED_COV * abs(self.side))
        return replace(self, integrals=refine(self.surrogate, self.sample, cov, rng))


def _with_noise(surrogate: Surrogate, sample: IntegrationSample) -> Matrix:
    """Return the probability that each function is negative at each point, with noise added.

    For a regression that is Φ(−mean / noise sd). Classifiers and measurements keep their predicted
    indicators.
    """
    p = sample.indicators.copy()
    for j, function in enumerate(surrogate.functions):
        if isinstance(best := function.members[0], Regression) and j not in surrogate.likelihoods:
            p[j] = special.ndtr(-sample.g[j] * function.scale / best.noise_sd)
    return p


def _with_divergence(surrogate: Surrogate, sample: IntegrationSample) -> Matrix:
    """Return the indicators if a response that runs away fails wherever no run has converged."""
    p = sample.indicators.copy()
    for j, function in enumerate(surrogate.functions):
        if isinstance(function, EnvelopeMixture):
            p[j, function.envelopes[0].is_past_solved(sample.u)] = 1
    return p


def estimate(
    problem: Problem,
    pf: ProbabilityEstimate,
    region: ProbabilityEstimate | None,
    rng: np.random.Generator,
    *,
    full: bool,
) -> Estimate:
    """Return the estimate that a step reports. `region` is that of the incompatible region.

    Only a `full` estimate has a `pf_imputed` from samples of its own.
    """
    surrogate, probability, sample = pf.surrogate, pf.probability, pf.sample
    fails = surrogate.pf.event.probability(sample.indicators)
    given = surrogate.pf.given.probability(sample.indicators)

    imputed = pf.imputed(problem.accuracy if full else None, rng)

    pf_unsolved = p_unsolved = 0.0
    if surrogate.non_converged is not None:
        unsolved = surrogate.non_converged.predict(sample.u)[1] > 0.5
        share = sample.weights @ (unsolved * fails) / (sample.weights @ fails + TINY)
        pf_unsolved = float(share * probability.value)
        p_unsolved = integral(sample.weights, unsolved * (given - fails))
        p_unsolved /= pf.integrals.given if surrogate.pf_prior else 1

    return Estimate(
        pf=probability,
        pf_imputed=imputed,
        p_incompatible=region.probability if region else None,
        pf_unsolved=pf_unsolved,
        p_unsolved=p_unsolved,
        pf_rough=float(np.clip(probability.value + pf.roughness, 0, 1)),
        noisy=_is_noisy(surrogate, pf.candidates),
    )


def _is_noisy(surrogate: Surrogate, candidates: Candidates) -> bool:
    """Return whether noise, more than a lack of evaluations, keeps the interval wide.

    It does if the function that pf is most sensitive to has a smaller posterior sd, at the median
    candidate, than the noise of one evaluation.
    """
    if not len(candidates.u):
        return False
    function = surrogate.functions[np.abs(candidates.sensitivity).sum(axis=1).argmax()]
    term = next(function.terms(candidates.u))
    best = term.process
    return isinstance(best, Regression) and bool(
        np.median(term.sd) < best.noise_sd * best.sd_inflation
    )
