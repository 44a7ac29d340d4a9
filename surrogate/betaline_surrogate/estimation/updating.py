"""This module works out what observations imply, apart from the updated pf itself.

It gives the posterior mean and sd of each variable, and says whether the model can plausibly
produce the observations at all. The default method calls it for a study with observations.
"""

import numpy as np
from scipy import special

from betaline_surrogate.estimation.integration import TINY
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.learner import Posterior, Problem

PRIOR_ACCURACY = 0.5  # pf_prior is only for comparison, and worth few evaluations of its own.
IMPLAUSIBLE = 1e-4  # This is the tail probability of a single measurement that is 3.9 sd off.
SPREAD_SAMPLES = 500  # This many samples give a residual's prior sd to about 5%.
ROUNDS, SAMPLES = 16, 4096  # This many samples give the moments to about 1% of the sd.


def update(
    problem: Problem,
    pf: ProbabilityEstimate,
    prior: ProbabilityEstimate,
    rng: np.random.Generator,
    *,
    full: bool,
) -> Posterior:
    """Return the pf without the observations, and whether the observations are implausible.

    If `full`, and they are plausible, the posterior moments of the variables are added. Those are
    importance sampling averages, with each weight multiplied by the observations' likelihood.
    """
    is_implausible = _is_implausible(problem, pf, rng)
    moments = None
    if full and not is_implausible:
        surrogate, mixture = pf.surrogate, pf.sample.refocused(rng)
        parts = []
        for _ in range(ROUNDS):
            u, weights = mixture.draw(SAMPLES, rng)
            weights *= surrogate.pf.given.probability(surrogate.indicators(surrogate.margins(u)))
            if weights.any():
                mean, sd = problem.inputs.moments(surrogate.setting.placed(u), weights)
                parts.append((weights.sum(), mean, sd))
        if parts:
            mass, means, sds = map(np.array, zip(*parts, strict=True))
            mean = np.average(means, axis=0, weights=mass)
            moments = mean, np.sqrt(np.average(sds**2 + (means - mean) ** 2, axis=0, weights=mass))
    return Posterior(pf_prior=prior.probability, moments=moments, is_implausible=is_implausible)


def _is_implausible(problem: Problem, pf: ProbabilityEstimate, rng: np.random.Generator) -> bool:
    """Return whether the observations are too unlikely, even given the surrogate's errors.

    If the standardised residuals were normal and independent, with prior sd s, the expected
    likelihood E[L] would be exp(−D² / 2) / Π √(1 + s²), where D² has a χ² distribution. That is
    solved for D², and tested with one degree of freedom for each observation.
    """
    u = rng.standard_normal((SPREAD_SAMPLES, problem.inputs.dimension))
    u = pf.surrogate.setting.placed(u)
    chi_square = -2 * np.log(max(pf.sample.integrals(pf.sample.p)[1], TINY))
    for likelihood in pf.surrogate.likelihoods.values():
        low, high = np.quantile(likelihood.residual(u), special.ndtr([-1, 1]))
        chi_square -= np.log1p(((high - low) / 2) ** 2)
    return bool(
        chi_square > special.chdtri(len(problem.measured) + len(problem.holds), IMPLAUSIBLE)
    )
