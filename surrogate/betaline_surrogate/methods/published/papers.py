"""This module composes each paper's method from shared parts, to be read beside the paper.

A method is an initial design, a regression, a sampler, a learning rule and a stopping rule. The
coordinator calls one of these functions with a `Setup`, and with the options that are the method's
own. Options have the names that they have in a study file.

docs/published-methods.md lists the defaults, and what is added to the papers.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.gp import classifier_laplace, output_regression
from betaline_surrogate.gp.fit import Regress
from betaline_surrogate.gp.fully_bayesian import FullyBayesian
from betaline_surrogate.gp.kernels import Matern52, SquaredExponential
from betaline_surrogate.gp.marginal_likelihood import KernelFamily
from betaline_surrogate.gp.maximum_likelihood import Ensemble, MostLikely
from betaline_surrogate.methods.published import rules
from betaline_surrogate.methods.published.loop import Method
from betaline_surrogate.methods.published.reliability import Reliability
from betaline_surrogate.methods.published.response_surface import Surface
from betaline_surrogate.methods.published.samplers import MultipleImportance, Population
from betaline_surrogate.methods.published.two_stage import Stages
from betaline_surrogate.sampling import initial_design, populations

# This caps a default design, so that a random field's hundreds of dimensions leave a budget to
# learn with.
MAX_INITIAL = 60
SURFACE_POPULATION = 10_000  # This many samples reach about 3.7 sd along each variable.

# AK-MCS and AK-MCSd use ordinary kriging: an unknown constant mean, and next to no noise.
ORDINARY = KernelFamily(shape=SquaredExponential(), zero_mean=False, noise=(1e-8, 1e-8))
# The two-stage method uses a zero mean, and fits the noise.
NOISY = KernelFamily(shape=Matern52(), zero_mean=True)
# The bounds on the amplitude and the noise are those of Navarro (2024), table 4.4.
THESIS = replace(NOISY, amplitude=(1e-6, 10.0), noise=(1e-6, 10.0), length=(1e-2, 1e3))
# AEGPR-MCS averages these three. Only "ard" has a length scale for each variable.
ENSEMBLE = {
    "squared_exponential": KernelFamily(
        shape=SquaredExponential(), zero_mean=False, isotropic=True
    ),
    "matern": KernelFamily(shape=Matern52(), zero_mean=False, isotropic=True),
    "ard": KernelFamily(shape=SquaredExponential(), zero_mean=False),
}


@dataclass(frozen=True)
class Setup:
    """A setup holds what all the papers' methods are given."""

    seed: int
    d: int
    """This is the number of dimensions of u."""
    initial: int | None
    """This is the size of the initial design, or None for the method's default."""
    population: int
    """This is the first size of the pool, the samples on which pf is counted."""
    cov: float
    """The pool is large enough once sampling leaves this coefficient of variation in pf."""

    def design(self, default: int) -> Matrix:
        """Return the first samples of the population, as a random initial design."""
        size = self.initial or min(default, MAX_INITIAL)
        return populations.normals(self.seed, self.d, size).astype(float)

    def monte_carlo(self, learning: rules.Learning, stopping: rules.Stopping) -> Reliability:
        """Return the goal of counting pf on a Monte Carlo pool, with these rules."""
        sampler = Population(self.population)
        return Reliability(sampler=sampler, cov=self.cov, learning=learning, stopping=stopping)


def ak_mcs(setup: Setup, *, u_min: float) -> Method:
    """Return AK-MCS, which evaluates the sample whose sign is least sure until all are sure.

    Echard, Gayton and Lemaire (2011), "AK-MCS: an active learning reliability method combining
    Kriging and Monte Carlo Simulation", Structural Safety 33, 145-154. It is implemented as El Haj
    and Soubra state it in their section 4.
    """
    goal = setup.monte_carlo(rules.smallest_u, rules.SignsAreSure(u_min))
    return Method(design=setup.design(max(12, setup.d)), regress=MostLikely(ORDINARY), goal=goal)


def ak_mcsd(setup: Setup, *, n_can: int, tolerance: float) -> Method:
    """Return AK-MCSd, which is AK-MCS with regard to the dependence between predictions.

    It evaluates the sample that adds most to the variance of pf, and stops when pf is near its
    expectation. El Haj and Soubra, "Improved active learning probabilistic approach for the
    computation of failure probability", section 5.
    """
    goal = setup.monte_carlo(rules.LargestContribution(n_can), rules.NearExpectation(tolerance))
    return Method(design=setup.design(max(12, setup.d)), regress=MostLikely(ORDINARY), goal=goal)


def two_stage(
    setup: Setup, *, expected_beta: float, tolerance: float, quasi_design_points: int
) -> Method:
    """Return the two-stage method, for models that are noisy and sometimes have no solution.

    A classifier learns where the model is incompatible, and a regression learns the response
    elsewhere. The first pool and the initial design have the sd `expected_beta` / 2.
    Van den Eijnden, Schweckendiek and Hicks (2022), "Metamodelling for geotechnical reliability
    analysis with noisy and incomplete models", Georisk, sections 3.3 and 3.4.
    """
    sd, stages = expected_beta / 2, Stages(tolerance)
    return Method(
        design=(sd * setup.design(max(10, 3 * setup.d)).astype(np.float32)).astype(float),
        regress=MostLikely(NOISY),
        goal=Reliability(
            sampler=MultipleImportance(setup.population, sd, quasi_design_points),
            cov=setup.cov,
            classify=classifier_laplace.learn,
            learning=stages.learn,
            stopping=stages.stop,
            max_uncertain=np.inf,  # Successive estimates can be compared only on the same samples.
        ),
    )


def aegpr(setup: Setup, *, span: float | None, nearest: int, tolerance: float) -> Method:
    """Return AEGPR-MCS, which averages three regressions and stops when pf is steady.

    With a `span`, the initial design is spread evenly over [−span, span]ᵈ. Liu et al., "AEGPR-MCS:
    adaptive ensemble Gaussian process regression with Monte Carlo simulation for geotechnical
    reliability analysis", section 3. The formulas are reconstructed from the paper's prose.
    """
    drawn = setup.design(max(10, setup.d))
    goal = setup.monte_carlo(rules.FarthestOnLimitState(nearest), rules.Steady(tolerance))
    return Method(
        design=populations.even(setup.seed, setup.d, len(drawn), span) if span else drawn,
        regress=Ensemble(ENSEMBLE),
        goal=replace(goal, max_uncertain=np.inf),
    )


def bayesian(
    setup: Setup, *, hyperparameters: str, chains: int, draws: int, tolerance: float
) -> Method:
    """Return the Bayesian method, which averages the prediction over draws of the hyperparameters.

    They are drawn by the No-U-Turn Sampler if `hyperparameters` is "nuts", and else set to their
    most likely values. Navarro (2024), "A Bayesian approach to surrogate modelling of geotechnical
    engineering problems", MSc thesis, Delft University of Technology, sections 4.2 and 4.3.
    """
    regress: Regress = MostLikely(THESIS, physical=True)
    if hyperparameters == "nuts":
        regress = FullyBayesian(THESIS, chains, draws)
    goal = setup.monte_carlo(rules.smallest_percentile_u, rules.BoundsAreClose(tolerance))
    return Method(design=setup.design(5), regress=regress, goal=goal)


def bayesian_surface(setup: Setup, **options: Any) -> Method:
    """Return the Bayesian method with a response surface as its goal, in place of pf."""
    return replace(bayesian(setup, **options), goal=Surface(setup.population))


def auto_surface(seed: int, d: int) -> Method:
    """Return a method for response surfaces, with the default method's design and regression."""
    return Method(
        design=initial_design.design(d, np.random.default_rng([seed, 0]))[:MAX_INITIAL],
        regress=output_regression.regress,
        goal=Surface(SURFACE_POPULATION),
    )
