"""What observations do besides changing pf: to the variables, and to our trust in the model."""

import numpy as np
from scipy import special

from betaline_surrogate.estimation.integration import TINY
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.learner import Posterior, Problem

PRIOR_ACCURACY = 0.5  # pf_prior is for comparison, and worth only a few evaluations of its own
IMPLAUSIBLE = 1e-4  # the tail probability of a single measurement that is 3.9 sd off
SPREAD_SAMPLES = 500
ROUNDS, SAMPLES = 16, 4096  # for the moments: their error is then about 1% of the sd


def update(
    problem: Problem,
    pf: ProbabilityEstimate,
    prior: ProbabilityEstimate,
    rng: np.random.Generator,
    *,
    full: bool,
) -> Posterior:
    """The moments come only in a `full` one."""
    is_implausible = _is_implausible(problem, pf, rng)
    moments = None
    if full and not is_implausible:
        surrogate, mixture = pf.surrogate, pf.survey.refocused(rng)
        parts = []
        for _ in range(ROUNDS):
            u, weights = mixture.draw(SAMPLES, rng)
            weights *= surrogate.pf.given.probability(surrogate.guess(surrogate.margins(u)))
            if weights.any():
                mean, sd = problem.inputs.moments(u, weights)
                parts.append((weights.sum(), mean, sd))
        if parts:
            mass, means, sds = map(np.array, zip(*parts, strict=True))
            mean = np.average(means, axis=0, weights=mass)
            moments = mean, np.sqrt(np.average(sds**2 + (means - mean) ** 2, axis=0, weights=mass))
    return Posterior(pf_prior=prior.probability, moments=moments, is_implausible=is_implausible)


def _is_implausible(problem: Problem, pf: ProbabilityEstimate, rng: np.random.Generator) -> bool:
    """Even when the surrogate is given the benefit of its doubt.

    Were the residuals normal and independent, with sd s before the measurements, the evidence
    E[L] would be exp(−D²/2) / Π √(1 + s²), where D² is χ²-distributed. That is solved for D².
    """
    u = rng.standard_normal((SPREAD_SAMPLES, problem.inputs.dimension))
    surprise = -2 * np.log(max(pf.survey.integrals(pf.survey.p)[1], TINY))
    for likelihood in pf.surrogate.likelihoods.values():
        low, high = np.quantile(likelihood.residual(u), special.ndtr([-1, 1]))
        surprise -= np.log1p(((high - low) / 2) ** 2)
    return bool(surprise > special.chdtri(len(problem.measured) + len(problem.holds), IMPLAUSIBLE))
