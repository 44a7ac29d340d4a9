"""Every way to give a variable is held against its textbook cdf, which mpmath evaluates."""

import math
import statistics
from collections.abc import Callable
from typing import NamedTuple

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from betaline_schema.study import families
from tests.support.marginals import of

mp.mp.dps = 50

Z = np.array([-8, -5.5, -2, -0.3, 0.3, 2, 5.5, 8])
TOLERANCE = 1e-6  # in z
SEEDS = range(3)


class Member(NamedTuple):
    native: dict
    cdf: Callable
    mean: float
    sd: float
    beside_moments: dict | None
    """These keys go with the mean and the sd. With None, moments cannot give the family."""


def student_cdf(t, degrees):
    tail = mp.betainc(degrees / 2, 0.5, 0, degrees / (degrees + t**2), regularized=True) / 2
    return tail if t < 0 else 1 - tail


def member(name, seed, shifted=False):
    """Return a member of the family with random parameters, of any size from 1e-3 to 1e6."""
    rng = np.random.default_rng([seed, *name.encode()])
    s = 10 ** rng.uniform(-3, 6)
    at, k, j = s * rng.uniform(5, 9), rng.uniform(2.5, 9), rng.uniform(0.7, 4)
    xi, sigma, peak = (0.3, -0.3, 0.02)[seed] * rng.uniform(0.5, 1), j / 6, j / 5
    start = s * rng.uniform(-0.3, 3) if shifted else 0
    shift = {"shift": start} if shifted else {}
    gamma, euler = math.gamma, np.euler_gamma

    def scaled(native, origin, cdf, mean, square, beside, ends=(-mp.inf, mp.inf)):
        """Return origin + s y, where y has this cdf, this mean and this mean square."""

        def whole(x):
            y = (x - origin) / s
            return mp.mpf(0) if y <= ends[0] else mp.mpf(1) if y >= ends[1] else cdf(y)

        return Member(native, whole, origin + s * mean, s * math.sqrt(square - mean**2), beside)

    def located(cdf, mean, variance, ends=(-mp.inf, mp.inf), **shape):
        native = {"location": at, "scale": s} | shape
        return scaled(native, at, cdf, mean, variance + mean**2, shape, ends)

    def positive(native, cdf, mean, square, least=0):
        return scaled(native | shift, start, cdf, mean, square, shift, (least, mp.inf))

    shaped, bounds = {"shape": k, "scale": s}, {"lower": at, "upper": at + s}
    match name:
        case "normal":
            return located(mp.ncdf, 0, 1)
        case "gumbel":
            return located(lambda y: mp.exp(-mp.exp(-y)), euler, math.pi**2 / 6)
        case "gumbel_min":
            return located(lambda y: -mp.expm1(-mp.exp(y)), -euler, math.pi**2 / 6)
        case "gev":
            return located(
                lambda y: mp.exp(-((1 + xi * y) ** (-1 / xi))),
                (gamma(1 - xi) - 1) / xi,
                (gamma(1 - 2 * xi) - gamma(1 - xi) ** 2) / xi**2,
                (-1 / mp.mpf(xi), mp.inf) if xi > 0 else (-mp.inf, -1 / mp.mpf(xi)),
                xi=xi,
            )
        case "student":
            return located(lambda y: student_cdf(y, k), 0, k / (k - 2), shape=k)
        case "lognormal":
            native, moments = {"mu": math.log(s), "sigma": sigma}, np.exp([0.5, 2]) ** sigma**2
            return positive(native, lambda y: mp.ncdf(mp.log(y) / sigma), *moments)
        case "weibull":
            moments = gamma(1 + 1 / k), gamma(1 + 2 / k)
            return positive(shaped, lambda y: -mp.expm1(-(y**k)), *moments)
        case "frechet":
            return positive(shaped, lambda y: mp.exp(-(y**-k)), gamma(1 - 1 / k), gamma(1 - 2 / k))
        case "pareto":
            return positive(shaped, lambda y: 1 - y**-k, k / (k - 1), k / (k - 2), least=1)
        case "gamma":
            return positive(shaped, lambda y: mp.gammainc(k, 0, y, regularized=True), k, k * k + k)
        case "exponential":
            return positive({"scale": s}, lambda y: -mp.expm1(-y), 1, 2)._replace(beside_moments={})
        case "rayleigh":
            found = positive({"scale": s}, lambda y: -mp.expm1(-y * y / 2), (math.pi / 2) ** 0.5, 2)
            return found._replace(beside_moments={})
        case "beta":
            native, mean = {"alpha": k, "beta": j} | bounds, k / (k + j)
            square = mean * (k + 1) / (k + j + 1)

            def cdf(y):
                return mp.betainc(k, j, 0, y, regularized=True)

            return scaled(native, at, cdf, mean, square, bounds, (0, 1))
        case "uniform":
            return scaled(bounds, at, lambda y: y, 1 / 2, 1 / 3, {}, (0, 1))
        case "loguniform":
            moments = (k - 1) / math.log(k), (k * k - 1) / math.log(k) / 2
            native = {"lower": s, "upper": k * s}
            return scaled(native, 0, lambda y: mp.log(y) / mp.log(k), *moments, None, (1, k))
        case "triangular":

            def cdf(y):
                return y * y / peak if y < peak else 1 - (1 - y) ** 2 / (1 - peak)

            moments = (1 + peak) / 3, (1 + peak + peak**2) / 6
            return scaled(bounds | {"mode": at + peak * s}, at, cdf, *moments, None, (0, 1))
    raise AssertionError(f"{name} has no closed form to be tested against")


def assert_follows(law, cdf):
    """Check both directions of the map, as closely as floats can tell values apart."""
    x = law.physical(Z)
    rounding = 1e-11 * (np.abs(x) + np.abs(x[3]))
    for z, value, step in zip(Z, x, rounding, strict=True):
        assert cdf(mp.mpf(value) - step) <= mp.ncdf(z + TOLERANCE), (z, value)
        assert cdf(mp.mpf(value) + step) >= mp.ncdf(z - TOLERANCE), (z, value)
    # Next to a bound, many z have the same x, and no inverse can tell them apart.
    is_distinct = law.physical(Z + 1e-3) - x > rounding
    assert is_distinct.sum() >= 4
    assert law.normal(x)[is_distinct] == pytest.approx(Z[is_distinct], abs=1e-6)


def quantile(own, p):
    low, high = own.mean - 50 * own.sd, own.mean + 50 * own.sd
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if own.cdf(mp.mpf(middle)) < p else (low, middle)
    return low


def between(cdf, lower, upper):
    below = 0 if lower is None else cdf(mp.mpf(lower))
    within = 1 if upper is None else cdf(mp.mpf(upper))
    return lambda x: min(max((cdf(x) - below) / (within - below), 0), 1)


POSITIVE = ["lognormal", "weibull", "frechet", "pareto", "gamma", "exponential", "rayleigh"]
BOUNDED = ["beta", "uniform", "loguniform", "triangular"]
EVERY = [(name, False) for name in families.FAMILIES] + [(name, True) for name in POSITIVE]
BY_MOMENTS = [case for case in EVERY if case[0] not in ("loguniform", "triangular")]


def members(name, shifted):
    return [member(name, seed, shifted) for seed in SEEDS]


@pytest.mark.parametrize(("name", "shifted"), EVERY)
def test_native_parameters_give_the_closed_form_and_its_moments(name, shifted):
    for own in members(name, shifted):
        law = of(name, **own.native)
        assert_follows(law, own.cdf)
        assert law.moments == pytest.approx((own.mean, own.sd), rel=1e-6)


@pytest.mark.parametrize(("name", "shifted"), BY_MOMENTS)
def test_moments_are_those_of_the_variable_itself(name, shifted):
    for own in members(name, shifted):
        for scatter in ({"sd": own.sd}, {"cov": own.sd / own.mean}):
            assert_follows(of(name, mean=own.mean, **scatter, **own.beside_moments), own.cdf)


@pytest.mark.parametrize("name", ["exponential", "rayleigh"])
@pytest.mark.parametrize("shifted", [False, True])
def test_a_family_without_a_shape_needs_only_its_mean(name, shifted):
    for own in members(name, shifted):
        assert_follows(of(name, mean=own.mean, shift=own.native.get("shift")), own.cdf)


@pytest.mark.parametrize("name", POSITIVE)
def test_beside_native_parameters_a_location_is_the_shift(name):
    own = member(name, 0, shifted=True)
    keys = {key.replace("shift", "location"): value for key, value in own.native.items()}
    assert_follows(of(name, **keys), own.cdf)


def test_a_normal_takes_mu_and_sigma_and_a_beta_lies_between_0_and_1_by_default():
    assert_follows(of("normal", mu=-3, sigma=2), lambda x: mp.ncdf((x + 3) / 2))
    assert_follows(of("beta", alpha=3, beta=1), lambda x: min(x, 1) ** 3)


@pytest.mark.parametrize(("name", "shifted"), BY_MOMENTS)
def test_a_characteristic_value_lies_at_its_quantile(name, shifted):
    for own, p, key in zip(
        members(name, shifted), (0.05, 0.98, 0.5), ("sd", "cov", "sd"), strict=True
    ):
        scatter = {key: own.sd if key == "sd" else own.sd / own.mean}
        law = of(name, characteristic=quantile(own, p), quantile=p, **scatter, **own.beside_moments)
        assert_follows(law, own.cdf)


@pytest.mark.parametrize(("name", "shifted"), [case for case in EVERY if case[0] not in BOUNDED])
def test_bounds_truncate_the_distribution_that_the_other_keys_give(name, shifted):
    cuts = [(0.2, None), (None, 0.7), (0.9, 0.99)]
    for own, cut in zip(members(name, shifted), cuts, strict=True):
        lower, upper = (p and quantile(own, p) for p in cut)
        for keys in (own.native, {"mean": own.mean, "sd": own.sd} | own.beside_moments):
            law = of(name, **keys, lower=lower, upper=upper)
            assert_follows(law, between(own.cdf, lower, upper))


@pytest.mark.parametrize("name", families.FAMILIES)
def test_the_extreme_of_n_draws_has_the_nth_power_of_their_probability(name):
    for own, n in zip(members(name, False), (2.5, 50, 1000), strict=True):
        assert_follows(of(name, **own.native, maximum_of=n), lambda x, c=own.cdf, n=n: c(x) ** n)
        assert_follows(
            of(name, **own.native, minimum_of=n), lambda x, c=own.cdf, n=n: 1 - (1 - c(x)) ** n
        )


def test_the_maximum_of_a_gumbel_is_a_gumbel_and_is_taken_after_truncation():
    law = of("gumbel", location=10, scale=2, maximum_of=50)
    assert law.moments == pytest.approx(
        stats.gumbel_r(10 + 2 * math.log(50), 2).stats() ** np.array([1, 0.5])
    )
    cut = between(mp.ncdf, None, 3)
    assert_follows(of("normal", mean=0, sd=1, upper=3, maximum_of=10), lambda x: cut(x) ** 10)


def table_cdf(values, probabilities):
    """Return the cdf whose z is linear in the value, between the rows and beyond them."""
    z = [mp.sqrt(2) * mp.erfinv(2 * mp.mpf(p) - 1) for p in probabilities]

    def cdf(x):
        k = min(max(sum(value <= x for value in values) - 1, 0), len(values) - 2)
        return mp.ncdf(z[k] + (z[k + 1] - z[k]) * (x - values[k]) / (values[k + 1] - values[k]))

    return cdf


@pytest.mark.parametrize("column", ["cdf", "exceedance", "return_periods"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_table_is_linear_in_z_in_whatever_order_its_rows_come(column, seed):
    rng = np.random.default_rng(seed)
    values, periods = np.cumsum(rng.uniform(0.2, 2, 5)), np.sort(10 ** rng.uniform(-0.5, 5, 5))
    cdf = np.exp(-1 / periods)
    entries = {"cdf": cdf, "exceedance": -np.expm1(-1 / periods), "return_periods": periods}
    order = rng.permutation(5)
    keys = {"values": values[order].tolist(), column: entries[column][order].tolist()}
    exact = table_cdf(values.tolist(), cdf)
    assert_follows(of("table", **keys), exact)
    assert_follows(of("table", **keys, maximum_of=50), lambda x: exact(x) ** 50)
    assert_follows(of("table", **keys, lower=values[1]), between(exact, values[1], None))


@pytest.mark.parametrize("extreme", [{}, {"maximum_of": 3}, {"minimum_of": 3}], ids=str)
def test_a_discrete_variable_takes_each_value_with_its_probability(extreme):
    law = of("discrete", values=[7, -1, 2.5], probabilities=[1e-4, "30%", 0.6999], **extreme)
    single = np.array([0.3, 0.9999])
    cdf = 1 - (1 - single) ** 3 if "minimum_of" in extreme else single ** (3 if extreme else 1)
    edges = stats.norm.ppf(cdf)
    z = [-8, edges[0] - 1e-3, edges[0] + 1e-3, edges[1] - 1e-3, edges[1] + 1e-3, 8]
    assert law.physical(np.array(z)).tolist() == [-1, -1, 2.5, 2.5, 7, 7]
    values = np.array([-1, 2.5, 7])
    assert law.physical(law.normal(values)).tolist() == values.tolist()
    assert np.isnan(law.normal(np.array([2.4])))
    exact = stats.rv_discrete(values=(values, np.diff([0, *cdf, 1])))
    assert law.moments == pytest.approx((exact.mean(), exact.std()))


@pytest.mark.parametrize("n", [3, 5, 10, 30])
@pytest.mark.parametrize("averaging", [None, 0.25, 0])
def test_tests_give_students_distribution_of_the_values_or_their_logarithms(n, averaging):
    y = np.random.default_rng(n).normal(3, 0.2, n).tolist()
    m = statistics.fmean(y)
    width = statistics.stdev(y) * math.sqrt((1 if averaging is None else averaging) + 1 / n)

    def cdf(x):
        return student_cdf((x - m) / width, n - 1)

    assert_follows(of("normal", tests=y, averaging=averaging), cdf)
    assert_follows(of("normal", tests=y, averaging=averaging, lower=2), between(cdf, 2, None))
    # The exponential of so few tests leaves the range of floats, so it needs bounds.
    bounds = (5 + 1e-3, 1e6) if n < 30 else (None, None)
    results = (5 + np.exp(y)).tolist()
    law = of(
        "lognormal", tests=results, shift=5, averaging=averaging, lower=bounds[0], upper=bounds[1]
    )
    assert_follows(law, between(lambda x: cdf(mp.log(x - 5)), *bounds))


def test_with_a_known_cov_even_one_test_gives_a_normal_or_a_lognormal():
    sd, sigma = 0.2 * 40 * math.sqrt(2), math.sqrt(math.log(1.04) * 2)
    assert_follows(of("normal", tests=[40], cov=0.2), lambda x: mp.ncdf((x - 40) / sd))
    assert_follows(of("lognormal", tests=[40], cov=0.2), lambda x: mp.ncdf(mp.log(x / 40) / sigma))


@pytest.mark.parametrize(
    ("n", "unknown", "known"),
    [
        (3, 3.37, 1.89),
        (4, 2.63, 1.83),
        (5, 2.33, 1.80),
        (6, 2.18, 1.77),
        (8, 2.00, 1.74),
        (10, 1.92, 1.72),
        (20, 1.76, 1.68),
        (30, 1.73, 1.67),
    ],
)
def test_the_five_percent_value_has_the_factor_k_of_en_1990_annex_d(n, unknown, known):
    """The standard's figures are within 0.012 of the formula's, and some are rounded down."""
    y = np.random.default_rng(n).normal(5, 0.3, n)
    m, s, z = y.mean(), y.std(ddof=1), stats.norm.ppf([0.05])
    found = [
        of("normal", tests=y.tolist()).physical(z)[0],
        math.log(of("lognormal", tests=np.exp(y).tolist()).physical(z)[0]),
        of("normal", tests=y.tolist(), cov=s / m).physical(z)[0],
    ]
    assert (m - np.array(found)) / s == pytest.approx([unknown, unknown, known], abs=0.012)


@pytest.mark.parametrize(
    ("name", "keys", "exist"),
    [
        ("student", {"location": 1, "scale": 1, "shape": 1}, [False, False]),
        ("student", {"location": 1, "scale": 1, "shape": 2}, [True, False]),
        ("frechet", {"scale": 1, "shape": 1.5}, [True, False]),
        ("pareto", {"scale": 1, "shape": 0.8}, [False, False]),
        ("pareto", {"scale": 1, "shape": 0.8, "upper": 100}, [True, True]),
        ("gev", {"location": 1, "scale": 1, "xi": 0.7}, [True, False]),
        ("gev", {"location": 1, "scale": 1, "xi": 1.2}, [False, False]),
        ("normal", {"tests": [1, 2, 4]}, [True, False]),
        ("lognormal", {"tests": [1, 2, 4, 3, 2]}, [False, False]),
    ],
)
def test_a_moment_that_does_not_exist_is_not_given(name, keys, exist):
    assert [each is not None for each in of(name, **keys).moments] == exist
