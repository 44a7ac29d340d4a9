"""This module composes each paper's method from shared parts, to be read beside the paper.

A method is an initial design, a regression, a sampler, a learning rule and a stopping rule. The
coordinator calls one of these functions with the study's seed, the number d of dimensions of u,
and the method's options, which have the names that they have in a study file. All take these:

- `initial` is the size of the initial design, or None for the method's default.
- `population` is the first size of the pool, the samples on which pf is counted.
- `cov` is the coefficient of variation of pf, from sampling, at which the pool is large enough.

docs/published-methods.md lists the defaults, and what is added to the papers.
"""

from dataclasses import replace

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


def _drawn(seed: int, d: int, initial: int | None, default: int) -> Matrix:
    """Return the first samples of the population, as a random initial design."""
    return populations.normals(seed, d, initial or min(default, MAX_INITIAL)).astype(float)


def ak_mcs(
    seed: int, d: int, *, initial: int | None, population: int, cov: float, u_min: float
) -> Method:
    """Return AK-MCS, which evaluates the sample whose sign is least sure until all are sure.

    Echard, Gayton and Lemaire (2011), "AK-MCS: an active learning reliability method combining
    Kriging and Monte Carlo Simulation", Structural Safety 33, 145-154. It is implemented as El Haj
    and Soubra state it in their section 4.
    """
    return Method(
        design=_drawn(seed, d, initial, max(12, d)),
        regress=MostLikely(ORDINARY),
        goal=Reliability(
            sampler=Population(population),
            cov=cov,
            learning=rules.smallest_u,
            stopping=rules.SignsAreSure(u_min),
        ),
    )


def ak_mcsd(
    seed: int,
    d: int,
    *,
    initial: int | None,
    population: int,
    cov: float,
    n_can: int,
    tolerance: float,
) -> Method:
    """Return AK-MCSd, which is AK-MCS with regard to the dependence between predictions.

    It evaluates the sample that adds most to the variance of pf, and stops when pf is near its
    expectation. El Haj and Soubra, "Improved active learning probabilistic approach for the
    computation of failure probability", section 5.
    """
    return Method(
        design=_drawn(seed, d, initial, max(12, d)),
        regress=MostLikely(ORDINARY),
        goal=Reliability(
            sampler=Population(population),
            cov=cov,
            learning=rules.LargestContribution(n_can),
            stopping=rules.NearExpectation(tolerance),
        ),
    )


def two_stage(
    seed: int,
    d: int,
    *,
    initial: int | None,
    population: int,
    cov: float,
    expected_beta: float,
    tolerance: float,
    quasi_design_points: int,
) -> Method:
    """Return the two-stage method, for models that are noisy and sometimes have no solution.

    A classifier learns where the model is incompatible, and a regression learns the response
    elsewhere. The first pool and the initial design have the sd `expected_beta` / 2.
    Van den Eijnden, Schweckendiek and Hicks (2022), "Metamodelling for geotechnical reliability
    analysis with noisy and incomplete models", Georisk, sections 3.3 and 3.4.
    """
    sd, stages = expected_beta / 2, Stages(tolerance)
    return Method(
        design=(sd * _drawn(seed, d, initial, max(10, 3 * d)).astype(np.float32)).astype(float),
        regress=MostLikely(NOISY),
        goal=Reliability(
            sampler=MultipleImportance(population, sd, quasi_design_points),
            cov=cov,
            classify=classifier_laplace.learn,
            learning=stages.learn,
            stopping=stages.stop,
            max_uncertain=np.inf,  # Successive estimates can be compared only on the same samples.
        ),
    )


def aegpr(
    seed: int,
    d: int,
    *,
    initial: int | None,
    population: int,
    cov: float,
    span: float | None,
    nearest: int,
    tolerance: float,
) -> Method:
    """Return AEGPR-MCS, which averages three regressions and stops when pf is steady.

    With a `span`, the initial design is spread evenly over [−span, span]ᵈ. Liu et al., "AEGPR-MCS:
    adaptive ensemble Gaussian process regression with Monte Carlo simulation for geotechnical
    reliability analysis", section 3. The formulas are reconstructed from the paper's prose.
    """
    drawn = _drawn(seed, d, initial, max(10, d))
    return Method(
        design=populations.even(seed, d, len(drawn), span) if span else drawn,
        regress=Ensemble(ENSEMBLE),
        goal=Reliability(
            sampler=Population(population),
            cov=cov,
            learning=rules.FarthestOnLimitState(nearest),
            stopping=rules.Steady(tolerance),
            max_uncertain=np.inf,
        ),
    )


def bayesian(
    seed: int,
    d: int,
    *,
    initial: int | None,
    population: int,
    cov: float,
    hyperparameters: str,
    chains: int,
    draws: int,
    tolerance: float,
    surface: bool = False,
) -> Method:
    """Return the Bayesian method, which averages the prediction over draws of the hyperparameters.

    They are drawn by the No-U-Turn Sampler if `hyperparameters` is "nuts", and else set to their
    most likely values. With `surface`, the method learns a response surface in place of pf.
    Navarro (2024), "A Bayesian approach to surrogate modelling of geotechnical engineering
    problems", MSc thesis, Delft University of Technology, sections 4.2 and 4.3.
    """
    regress: Regress = MostLikely(THESIS, physical=True)
    if hyperparameters == "nuts":
        regress = FullyBayesian(THESIS, chains, draws)
    reliability = Reliability(
        sampler=Population(population),
        cov=cov,
        learning=rules.smallest_percentile_u,
        stopping=rules.BoundsAreClose(tolerance),
    )
    return Method(
        design=_drawn(seed, d, initial, 5),
        regress=regress,
        goal=Surface(population) if surface else reliability,
    )


def auto_surface(seed: int, d: int) -> Method:
    """Return a method for response surfaces, with the default method's design and regression."""
    return Method(
        design=initial_design.design(d, np.random.default_rng([seed, 0]))[:MAX_INITIAL],
        regress=output_regression.regress,
        goal=Surface(SURFACE_POPULATION),
    )
