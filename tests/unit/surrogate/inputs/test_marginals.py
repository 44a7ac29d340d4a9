import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

from tests.support import marginals

mp.mp.dps = 50

STATED = [
    (marginals.normal(-3, 2), -3, 2),
    (marginals.lognormal(9.8, 3), 9.8, 3),
    (marginals.lognormal(1e-7, 2e-7), 1e-7, 2e-7),
    (marginals.gumbel(1500, 350), 1500, 350),
    (marginals.weibull(30, 3), 30, 3),
    (marginals.weibull(2, 3), 2, 3),
    (marginals.weibull(100, 0.1), 100, 0.1),
    (marginals.gamma(5, 2), 5, 2),
    (marginals.gamma(1, 1.5), 1, 1.5),
    (marginals.exponential(4), 4, 4),
    (marginals.beta(35, 3.5, 0, 45), 35, 3.5),
    (marginals.uniform(70, 82), 76, math.sqrt(12)),
    (marginals.triangular(1, 2, 6), 3, math.sqrt(21 / 18)),
    (marginals.normal(0, 1).truncated(0, None), math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi)),
    (marginals.exponential(2).truncated(30, None), 32, 2),
]


@pytest.mark.parametrize(("marginal", "mean", "sd"), STATED)
def test_a_distribution_has_its_stated_mean_and_sd(marginal, mean, sd):
    z = np.linspace(-12, 12, 24_001)
    x, density = marginal.physical(z), stats.norm.pdf(z)
    assert integrate.simpson(x * density, x=z) / mean == pytest.approx(1)
    assert integrate.simpson((x - mean) ** 2 * density, x=z) / sd**2 == pytest.approx(1)


def weibull_cdf(x):
    """Shape 2 and scale 1: mean √π / 2 and variance 1 − π / 4."""
    return -mp.expm1(-(x**2))


def between(cdf, lower, upper):
    return lambda x: (cdf(x) - cdf(lower)) / (cdf(upper) - cdf(lower))


ZETA = mp.sqrt(mp.log(1.25))
# Bounded ones lie against zero in turn, since only there can a float hold a tail of 1e-15.
EXACT = [
    (marginals.normal(10, 2), lambda x: mp.ncdf((x - 10) / 2), (-8, 8)),
    (marginals.lognormal(1, 0.5), lambda x: mp.ncdf(mp.log(x) / ZETA + ZETA / 2), (-8, 8)),
    (marginals.gumbel(np.euler_gamma, math.pi / 6**0.5), lambda x: mp.exp(-mp.exp(-x)), (-8, 8)),
    (marginals.weibull(math.pi**0.5 / 2, (1 - math.pi / 4) ** 0.5), weibull_cdf, (-8, 8)),
    (marginals.gamma(8, 4), lambda x: mp.gammainc(4, 0, x / 2, regularized=True), (-8, 8)),
    (marginals.exponential(3), lambda x: -mp.expm1(-x / 3), (-8, 8)),
    (marginals.beta(0.4, 0.2, 0, 1), lambda x: mp.betainc(2, 3, 0, x, regularized=True), (-8, 8)),
    (marginals.uniform(0, 5), lambda x: x / 5, (-8,)),
    (marginals.uniform(-5, 0), lambda x: 1 + x / 5, (8,)),
    (marginals.triangular(0, 1, 3), lambda x: x**2 / 3, (-8,)),
    (marginals.triangular(-3, -2, 0), lambda x: 1 - x**2 / 6, (8,)),
    (marginals.normal(0, 1).truncated(7, None), between(mp.ncdf, 7, mp.inf), (0, 8)),
    (marginals.normal(0, 1).truncated(None, -7), between(mp.ncdf, -mp.inf, -7), (-8, 0)),
    (marginals.normal(0, 1).truncated(-9, 9), between(mp.ncdf, -9, 9), (-8, 8)),
]


@pytest.mark.parametrize(("marginal", "cdf", "ends"), EXACT)
def test_no_accuracy_is_lost_out_to_eight_sd(marginal, cdf, ends):
    for z in [*ends, *(0.6 * end for end in ends)]:
        x = mp.mpf(float(marginal.physical(np.array([float(z)]))[0]))
        assert float(mp.sqrt(2) * mp.erfinv(2 * cdf(x) - 1)) == pytest.approx(z, abs=1e-7)


@pytest.mark.parametrize("marginal", [marginal for marginal, _, _ in STATED])
def test_values_rise_with_z_and_stay_finite(marginal):
    x = marginal.physical(np.linspace(-20, 20, 401))
    assert np.isfinite(x).all()
    assert np.all(np.diff(x) >= -1e-12 * np.abs(x[1:]))
