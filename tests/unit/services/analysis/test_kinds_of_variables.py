"""Whole studies with scenarios, tests, tables and conditional variables, against quadrature."""

import math
import statistics

import numpy as np
import pytest
from scipy import integrate, stats

from betaline_schema.outcomes import Outcome
from tests.support.stepping import NORMAL, run, study

Φ = stats.norm.cdf
TESTS = [41.0, 36.5, 47.2, 44.8, 39.2, 43.1, 38.4, 45.9, 40.3, 42.6]


def discrete(values, probabilities):
    return {"distribution": "discrete", "values": values, "probabilities": probabilities}


def over_normal(function):
    """Return the mean of a function of one standard normal variable."""
    z = np.linspace(-9, 9, 3601)
    return integrate.simpson(function(z) * stats.norm.pdf(z), x=z)


def predictive(values, n=None):
    n = n or len(values)
    return stats.t(n - 1, statistics.fmean(values), statistics.stdev(values) * math.sqrt(1 + 1 / n))


@pytest.mark.parametrize(
    ("probabilities", "betas"),
    [
        ({0: 0.99, 1: 0.01}, [3.4, 1.6]),
        ({1: 0.5, 2: 0.3, 3: 0.05, 4: 0.15}, [3.6, 3.4, 1.9, 3.8]),
    ],
    ids=["a rare one", "a weak one in the middle"],
)
def test_scenarios_add_up_to_pf_and_each_has_its_share(probabilities, betas):
    beta = dict(zip(probabilities, betas, strict=True))
    variables = {"x": NORMAL, "s": discrete([*beta], [*probabilities.values()]), "y": NORMAL}
    done = run(study("auto", variables=variables), lambda x, s, y: beta[s] - 0.6 * x - 0.8 * y)
    parts = {s: p * Φ(-beta[s]) for s, p in probabilities.items()}
    pf = sum(parts.values())
    assert done.last.end == "converged"
    assert done.pf == pytest.approx(pf, rel=0.1)
    found = {each.values["s"]: each for each in done.scenarios}
    assert {s: each.probability for s, each in found.items()} == pytest.approx(probabilities)
    shares = {s: part / pf for s, part in parts.items()}
    assert {s: each.share for s, each in found.items()} == pytest.approx(shares, abs=0.04)
    weakest = max(parts, key=parts.get)
    assert done.scenarios[0].values == {"s": weakest}
    assert done.scenarios[0].pf == pytest.approx(Φ(-beta[weakest]), rel=0.1)
    assert done.design_points[0].values["s"] == weakest


def test_an_observation_changes_the_probabilities_of_the_scenarios():
    variables = {"x": NORMAL, "s": discrete([0, 1], [0.7, 0.3]), "y": NORMAL}
    done = run(
        study("auto", variables=variables, observations=[{"holds": "h > 0"}]),
        lambda x, s, y: {"g": 3 - s - x, "h": 1 - 2 * s + y},
    )
    given = np.array([0.7, 0.3]) * Φ([1, -1])
    given /= given.sum()
    assert done.pf == pytest.approx(given @ Φ([-3, -2]), rel=0.1)
    found = sorted(done.scenarios, key=lambda each: each.values["s"])
    assert [each.probability for each in found] == pytest.approx(given, abs=0.02)


def test_two_discrete_variables_give_a_scenario_for_each_pair_and_may_set_a_parameter():
    variables = {
        "soil": discrete([1, 2], [0.8, 0.2]),
        "leak": discrete([0, 1], [0.9, 0.1]),
        "r": {"distribution": "normal", "mean": "if(soil == 1, 4, 3.5)", "sd": "0.4 + 0.2 * soil"},
        "x": NORMAL,
    }
    asked = study("auto", variables=variables, accuracy=0.1)
    done = run(asked, lambda soil, leak, r, x: r - leak - x, slots=4)
    parts = {
        (soil, leak): p * q * Φ((leak - mean) / math.hypot(sd, 1))
        for soil, p, mean, sd in ((1, 0.8, 4, 0.6), (2, 0.2, 3.5, 0.8))
        for leak, q in ((0, 0.9), (1, 0.1))
    }
    assert done.pf == pytest.approx(sum(parts.values()), rel=0.1)
    found = {(s.values["soil"], s.values["leak"]): s.probability * s.pf for s in done.scenarios}
    assert found == pytest.approx(parts, rel=0.2)


def test_more_tests_of_a_correlated_variable_are_valued_with_the_correlation_kept():
    variables = {"x": NORMAL, "r": {"distribution": "normal", "tests": TESTS[:5]}}
    asked = study("auto", variables=variables, correlations=[["x", "r", -0.5]])
    done = run(asked, lambda r, x: r - 26 - 2 * x, slots=4)

    def exact(n):
        law = predictive(TESTS[:5], n)
        return over_normal(lambda x: Φ((stats.norm.ppf(law.cdf(26 + 2 * x)) + x / 2) / 0.75**0.5))

    assert done.pf == pytest.approx(exact(5), rel=0.1)
    expected = {n: exact(n) for n in (10, 25)}
    assert {each.tests: each.pf for each in done.more_tests} == pytest.approx(expected, rel=0.2)


def test_more_tests_are_valued_as_if_they_had_the_same_mean_and_scatter():
    variables = {"r": {"distribution": "normal", "tests": TESTS}, "x": NORMAL}
    done = run(study("auto", variables=variables), lambda r, x: r - 29 - 2 * x)
    exact = {
        n: over_normal(lambda x, n=n: predictive(TESTS, n).cdf(29 + 2 * x)) for n in (10, 20, 50)
    }
    assert done.pf == pytest.approx(exact.pop(10), rel=0.1)
    assert {each.tests: each.pf for each in done.more_tests} == pytest.approx(exact, rel=0.15)
    assert any("only 10 tests of r" in remark for remark in done.remarks)


@pytest.mark.parametrize("n", [3, 5])
@pytest.mark.parametrize("name", ["normal", "lognormal"])
def test_few_tests_give_the_right_pf_without_absurd_inputs(name, n):
    """With three tests, z = 4.5 lies 384 scales from the centre. Failure begins within 5."""
    variables = {"r": {"distribution": name, "tests": TESTS[:n]}, "x": NORMAL, "y": NORMAL}
    done = run(study("auto", variables=variables), lambda r, x, y: r - 24 - 1.2 * x - 1.6 * y)
    scale = np.log if name == "lognormal" else np.asarray
    law = predictive(scale(TESTS[:n]).tolist())
    assert done.last.end == "converged"
    assert done.pf == pytest.approx(over_normal(lambda x: law.cdf(scale(24 + 2 * x))), rel=0.1)
    sent = scale([each.point.inputs["r"] for each in done.finished])
    assert np.abs(sent - law.args[1]).max() < 15 * law.args[2]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("n", [3, 5])
def test_two_variables_from_few_tests_get_no_absurd_inputs(n, seed):
    tests = {"r": TESTS[:n], "s": [11, 14, 12.5, 16, 13][:n]}
    variables = {name: {"distribution": "lognormal", "tests": own} for name, own in tests.items()}
    done = run(
        study("auto", variables=variables, seed=seed, max_evaluations=40), lambda r, s: r - s
    )
    r, s = (predictive(np.log(own).tolist()) for own in tests.values())
    assert done.last.end == "converged"
    assert done.pf == pytest.approx(over_normal(lambda z: r.cdf(s.isf(Φ(z)))), rel=0.1)
    assert max(max(each.point.inputs.values()) for each in done.finished) < 10 * max(TESTS)


@pytest.mark.parametrize(("crest", "is_beyond"), [(2.5, False), (4.0, True)])
def test_a_design_point_beyond_a_table_is_pointed_out(crest, is_beyond):
    """The rows are those of a standard normal, so the table continues as one."""
    table = {"distribution": "table", "values": [0, 1, 3], "cdf": Φ([0, 1, 3]).tolist()}
    variables = {"h": table, "x": NORMAL, "head": "2 * h"}
    done = run(study("auto", variables=variables), lambda h, x, head: crest - h - 0.3 * x)
    assert done.pf == pytest.approx(Φ(-crest / math.sqrt(1.09)), rel=0.1)
    assert any("beyond its table" in each for each in done.warnings) == is_beyond
    [point] = done.design_points
    assert point.values["head"] == pytest.approx(2 * crest / 1.09, rel=0.02)


KINDS = {
    "shifted": (
        {"distribution": "weibull", "shape": 2, "scale": 2, "shift": -2},
        lambda v, x: stats.weibull_min(2, -2, 2).sf(v),
    ),
    "characteristic": (
        {
            "distribution": "normal",
            "characteristic": stats.norm.ppf(0.98),
            "quantile": 0.98,
            "sd": 1,
        },
        lambda v, x: Φ(-v),
    ),
    "maximum": (
        {"distribution": "gev", "location": -2, "scale": 0.4, "xi": 0.1, "maximum_of": 50},
        lambda v, x: 1 - stats.genextreme(-0.1, -2, 0.4).cdf(v) ** 50,
    ),
    "table": (
        {"distribution": "table", "values": [-1, 0, 3], "exceedance": Φ([1, 0, -2]).tolist()},
        lambda v, x: Φ(-np.where(v < 0, v, v / 1.5)),
    ),
    "discrete": (
        discrete([0, 1, 2], [0.6, 0.3, 0.1]),
        lambda v, x: 0.6 * (v < 0) + 0.3 * (v < 1) + 0.1 * (v < 2),
    ),
    "tests": (
        {"distribution": "normal", "tests": [-1, -0.4, 0, 0.4, 1]},
        lambda v, x: predictive([-1, -0.4, 0, 0.4, 1]).sf(v),
    ),
    "conditional": (
        {"distribution": "normal", "mean": "x / 2", "sd": "exp(x / 10) / 2"},
        lambda v, x: stats.norm(x / 2, np.exp(x / 10) / 2).sf(v),
    ),
}
"""Each is a variable v, and the probability that it exceeds a value, given the variable x."""

LIMIT = 2.0


def exact_pf(kind, weight=np.ones_like):
    """Return P(v + x > LIMIT), where the normal density of x is multiplied by `weight`."""
    exceeds = KINDS[kind][1]
    return over_normal(lambda x: exceeds(LIMIT - x, x) * weight(x)) / over_normal(weight)


def of_kind(kind, method, **changes):
    return study(method, variables={"x": NORMAL, "v": KINDS[kind][0]}, **changes)


SMALL = {"population": 3000, "cov": 0.1}
METHODS = {
    "auto": ({}, 0.2),
    "ak-mcs": (SMALL, 0.3),
    "ak-mcsd": (SMALL, 0.3),
    "two-stage": (SMALL | {"expected_beta": 2}, 0.3),
    "aegpr": (SMALL, 0.3),
    "bayesian": (SMALL | {"hyperparameters": "maximum-likelihood"}, 0.3),
    "subset": ({"samples": 500}, 0.4),
    "monte-carlo": ({}, 0.4),
    "importance": ({"centres": [[0.7, 0.7]]}, 0.4),
    "form": ({}, 0.4),
}
"""Each has options that make it quick, and a tolerance of about three of its standard errors."""


@pytest.mark.parametrize(
    ("kind", "method"), [(k, m) for k in KINDS for m in METHODS if (k, m) != ("discrete", "form")]
)
def test_each_kind_works_with_each_method(kind, method):
    options, tolerance = METHODS[method]
    budget = 3000 if method in ("subset", "monte-carlo", "importance") else 60
    asked = of_kind(kind, {"name": method} | options, accuracy=0.2, max_evaluations=budget)
    done = run(asked, lambda x, v: LIMIT - x - v, slots=100 if budget > 60 else 4)
    assert done.pf == pytest.approx(exact_pf(kind), rel=tolerance)
    assert {each.outcome for each in done.finished} == {Outcome.OK}
    if kind == "discrete":
        assert {each.point.inputs["v"] for each in done.finished} <= {0, 1, 2}
        assert sum(each.share for each in done.scenarios) == pytest.approx(1)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_works_with_a_measurement(kind):
    asked = of_kind(kind, "auto", accuracy=0.1, observations=[{"output": "h", "value": 1, "sd": 1}])
    done = run(asked, lambda x, v: {"g": LIMIT - x - v, "h": x}, slots=4)
    assert done.pf == pytest.approx(exact_pf(kind, weight=stats.norm(1, 1).pdf), rel=0.15)
    assert done.updated["x"].mean == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    "kind", [kind for kind in KINDS if kind not in ("discrete", "conditional")]
)
def test_each_kind_works_with_a_rank_correlation(kind):
    rho = 2 * math.sin(math.pi * 0.5 / 6)
    asked = of_kind(kind, "auto", accuracy=0.1, correlations=[["x", "v", 0.5, "spearman"]])
    done = run(asked, lambda x, v: 3 - x - v, slots=4)

    def fails(x):
        z = stats.norm.isf(KINDS[kind][1](3 - x, x))
        return Φ((rho * x - z) / math.sqrt(1 - rho**2))

    assert done.pf == pytest.approx(over_normal(fails), rel=0.15)


def test_a_discrete_variable_works_with_a_correlation():
    """A normal and the sign of another have √(2/π) times the correlation of the two normals."""
    rho, variables = 0.6, {"x": NORMAL, "v": discrete([0, 1], [0.5, 0.5])}
    correlations = [["x", "v", rho * math.sqrt(2 / math.pi)]]
    done = run(
        study("auto", variables=variables, correlations=correlations), lambda x, v: 3 - x - v
    )
    both = stats.multivariate_normal(cov=[[1, rho], [rho, 1]], seed=0)
    assert done.pf == pytest.approx(both.cdf([-2, 0]) + Φ(-3) - both.cdf([-3, 0]), rel=0.1)
