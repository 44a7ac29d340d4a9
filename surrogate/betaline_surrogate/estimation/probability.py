"""From a surrogate to an estimate: pf and its interval, and the figures that go with them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation.design_points import design_points
from betaline_surrogate.estimation.integration import (
    PILOT,
    POOL,
    TINY,
    Integrals,
    IntegrationSample,
    refine,
    survey,
    tally,
)
from betaline_surrogate.estimation.interval import Candidates, PosteriorDraws
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.learner import NEGLIGIBLE, Estimate, Probability, Problem
from betaline_surrogate.sampling.importance import integral

SAMPLING = 0.1  # its cov over the accuracy: it then takes 2% from what the surrogate may use


@dataclass(frozen=True, kw_only=True, eq=False)
class ProbabilityEstimate:
    """A surrogate's pf, wanted to within `accuracy`."""

    surrogate: Surrogate
    accuracy: float
    survey: IntegrationSample
    candidates: Candidates
    shifts: PosteriorDraws
    tally: Integrals
    roughness: float
    """What pf would gain if the noise were part of the response."""

    @classmethod
    def of(
        cls,
        surrogate: Surrogate,
        accuracy: float | None,
        hints: Matrix,
        rng: np.random.Generator,
        size: int = POOL,
    ) -> Self:
        pool = survey(surrogate, surrogate.pf, hints, size if accuracy else PILOT, rng)
        candidates = Candidates.of(pool, rng)
        smooth = tally(surrogate.pf, pool.weights, pool.guess)
        event, given = pool.integrals(_with_noise(surrogate, pool))
        return cls(
            surrogate=surrogate,
            accuracy=accuracy or np.inf,
            survey=pool,
            candidates=candidates,
            shifts=PosteriorDraws.draw(
                surrogate, candidates.u, candidates.weights, candidates.guess, rng
            ),
            tally=smooth,
            roughness=event / given - smooth.event / smooth.given,
        )

    @cached_property
    def probability(self) -> Probability:
        """Noise cannot be told from a response that is truly rough, so the interval spans both."""
        smooth = self.shifts.about(self.tally)
        rough = float(np.clip(smooth.value + self.roughness, 0, 1))
        return Probability(smooth.value, min(smooth.low, rough), max(smooth.high, rough))

    @property
    def is_negligible(self) -> bool:
        return self.probability.high < NEGLIGIBLE

    @property
    def error(self) -> float:
        """The error that would be left after `refined`."""
        planned = replace(self.tally, cov=min(self.tally.cov, SAMPLING * self.accuracy))
        return replace(self, tally=planned).probability.error

    @property
    def is_wide(self) -> bool:
        return self.error > self.accuracy

    def imputed(self, accuracy: float | None, rng: np.random.Generator) -> float:
        """pf with the incompatible region filled in; to an `accuracy`, from samples of its own."""
        surrogate, pool = self.surrogate, self.survey
        if surrogate.pf_imputed == surrogate.pf:
            return self.probability.value
        found = tally(surrogate.pf_imputed, pool.weights, pool.guess)
        if accuracy:
            whole = survey(surrogate, surrogate.pf_imputed, pool.mixture.centres, PILOT, rng)
            found = refine(surrogate, whole, accuracy / 4, rng)
        return min(found.event / found.given, 1)

    def refined(self, rng: np.random.Generator) -> Self:
        """With the sampling error made negligible, which takes time but no evaluations."""
        return replace(
            self, tally=refine(self.surrogate, self.survey, SAMPLING * self.accuracy, rng)
        )


def _with_noise(surrogate: Surrogate, pool: IntegrationSample) -> Matrix:
    p = pool.guess.copy()
    for j, function in enumerate(surrogate.functions):
        if isinstance(best := function.members[0], Regression) and j not in surrogate.likelihoods:
            p[j] = special.ndtr(-pool.g[j] * function.scale / best.noise_sd)
    return p


def estimate(
    problem: Problem,
    pf: ProbabilityEstimate,
    region: ProbabilityEstimate | None,
    rng: np.random.Generator,
    *,
    full: bool,
) -> Estimate:
    """Design points, and a `pf_imputed` from samples of its own, come only in a `full` one."""
    surrogate, probability, pool = pf.surrogate, pf.probability, pf.survey
    fails = surrogate.pf.event.probability(pool.guess)
    given = surrogate.pf.given.probability(pool.guess)

    imputed = pf.imputed(problem.accuracy if full else None, rng)

    pf_unsolved = p_unsolved = 0.0
    if surrogate.non_converged is not None:
        unsolved = surrogate.non_converged.predict(pool.u)[1] > 0.5
        share = pool.weights @ (unsolved * fails) / (pool.weights @ fails + TINY)
        pf_unsolved = float(share * probability.value)
        p_unsolved = integral(pool.weights, unsolved * (given - fails))
        p_unsolved /= pf.tally.given if surrogate.pf_prior else 1

    return Estimate(
        pf=probability,
        pf_imputed=imputed,
        p_incompatible=region.probability if region else None,
        design_points=design_points(problem.inputs, surrogate, pool) if full else [],
        pf_unsolved=pf_unsolved,
        p_unsolved=p_unsolved,
        pf_rough=float(np.clip(probability.value + pf.roughness, 0, 1)),
        noisy=_is_noisy(surrogate, pf.candidates),
    )


def _is_noisy(surrogate: Surrogate, candidates: Candidates) -> bool:
    """The function that is most in doubt is already known better than one evaluation tells."""
    if not len(candidates.u):
        return False
    best = surrogate.functions[np.abs(candidates.sensitivity).sum(axis=1).argmax()].members[0]
    if not isinstance(best, Regression):
        return False
    return bool(np.median(best.predict(candidates.u)[1]) < best.noise_sd * best.sd_inflation)
