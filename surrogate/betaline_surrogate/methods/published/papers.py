"""Each paper's method, as a first design, a regression, a sampler and two rules.

d is the number of variables. Options have the names that they have in a study file.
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

MAX_INITIAL = 60  # by default, so that a field's hundreds of variables leave a budget to learn with
SURFACE_POPULATION = 10_000  # of the default method: it reaches 3.7 sd along each variable

ORDINARY = KernelFamily(shape=SquaredExponential(), zero_mean=False, noise=(1e-8, 1e-8))
NOISY = KernelFamily(shape=Matern52(), zero_mean=True)
THESIS = replace(NOISY, amplitude=(1e-6, 10.0), noise=(1e-6, 10.0), length=(1e-2, 1e3))
ENSEMBLE = {
    "squared_exponential": KernelFamily(
        shape=SquaredExponential(), zero_mean=False, isotropic=True
    ),
    "matern": KernelFamily(shape=Matern52(), zero_mean=False, isotropic=True),
    "ard": KernelFamily(shape=SquaredExponential(), zero_mean=False),
}


def _drawn(seed: int, d: int, initial: int | None, default: int) -> Matrix:
    """The first points of the population."""
    return populations.normals(seed, d, initial or min(default, MAX_INITIAL)).astype(float)


def ak_mcs(
    seed: int, d: int, *, initial: int | None, population: int, cov: float, u_min: float
) -> Method:
    """Echard, Gayton and Lemaire."""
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
    """El Haj and Soubra, section 5."""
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
    """Van den Eijnden, Schweckendiek and Hicks, section 3.4."""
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
            doubtful=np.inf,  # a rule that compares successive estimates needs the same pool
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
    """Liu et al., section 3."""
    drawn = _drawn(seed, d, initial, max(10, d))
    return Method(
        design=populations.even(seed, d, len(drawn), span) if span else drawn,
        regress=Ensemble(ENSEMBLE),
        goal=Reliability(
            sampler=Population(population),
            cov=cov,
            learning=rules.FarthestOnLimitState(nearest),
            stopping=rules.Steady(tolerance),
            doubtful=np.inf,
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
    """Navarro, sections 4.2 and 4.3."""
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
    """The default method's first design and regression."""
    return Method(
        design=initial_design.design(d, np.random.default_rng([seed, 0]))[:MAX_INITIAL],
        regress=output_regression.regress,
        goal=Surface(SURFACE_POPULATION),
    )
