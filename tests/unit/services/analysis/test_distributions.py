"""Variables that depend on each other have the joint distribution that the study states."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from betaline_schema.errors import StudyError
from betaline_schema.expressions import Expression
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.conditionals import on_arrays
from betaline_services.analysis.distributions import joint, locate, mean_inputs, points

X = {"distribution": "lognormal", "mu": 1, "sigma": 0.3}
COIN = {"distribution": "discrete", "values": [0, 1], "probabilities": [0.7, 0.3]}
HEAVY = {"distribution": "pareto", "shape": 1.5, "scale": 1}
U = 2 * np.random.default_rng(0).standard_normal((20, 3)).clip(-2.5, 2.5)


def study(variables, **keys):
    return parse_study({"name": "s", "model": "m", "variables": variables} | keys)


def law(distribution, **keys):
    return {"distribution": distribution} | keys


@pytest.mark.parametrize(
    ("variable", "given"),
    [
        (
            law("normal", mean="k * x", cov="0.1 + s / 10"),
            lambda x, s: stats.norm(2 * x, x * (1 + s) / 5),
        ),
        (
            law("lognormal", mu="ln(d)", sigma=0.2, shift="-x"),
            lambda x, s: stats.lognorm(0.2, -x, x + 2),
        ),
        (law("gamma", mean="d", sd="sqrt(d)"), lambda x, s: stats.gamma(x + 2)),
        (
            law("weibull", shape="if(s == 1, 2, 5)", scale="x"),
            lambda x, s: stats.weibull_min(5 - 3 * s, 0, x),
        ),
        (law("weibull", mean="x", cov=1), lambda x, s: stats.expon(0, x)),
        (law("uniform", lower="x", upper="d"), lambda x, s: stats.uniform(x, 2)),
        (
            law("triangular", lower=0, mode="x", upper="d"),
            lambda x, s: stats.triang(x / (x + 2), 0, x + 2),
        ),
        (
            law("normal", mean=0, sd=3, lower="-x"),
            lambda x, s: stats.truncnorm(-x / 3, np.inf, 0, 3),
        ),
        (
            law("gumbel", location="x", scale=1, maximum_of=50),
            lambda x, s: stats.gumbel_r(x + math.log(50)),
        ),
    ],
)
def test_a_conditional_variable_has_its_distribution_for_the_values_above_it(variable, given):
    asked = study({"x": X, "s": COIN, "d": "x + k", "v": variable, "k": 2})
    found = points(asked, U)
    x, s = np.exp(1 + 0.3 * U[:, 0]), 1.0 * (U[:, 1] > stats.norm.ppf(0.7))
    exact = given(x, s).ppf(stats.norm.cdf(U[:, 2]))
    assert [point.inputs["v"] for point in found] == pytest.approx(exact)
    back = np.array([point.u for point in locate(asked, [point.inputs for point in found])])
    assert back[:, [0, 2]] == pytest.approx(U[:, [0, 2]], abs=1e-6)
    assert mean_inputs(asked)["v"] == pytest.approx(given(math.exp(1.045), 0).mean())


def test_a_conditional_variable_may_depend_on_another():
    variables = {"a": law("normal", mean=0, sd=1)}
    variables |= {"b": law("normal", mean="a", sd=1), "c": law("normal", mean="b", sd=1)}
    assert joint(study(variables)).physical(U) == pytest.approx(U.cumsum(axis=1))


def test_a_formula_of_constants_is_a_number_and_leaves_a_variable_free_to_be_correlated():
    def physical(mean):
        variables = {"x": X, "v": law("gumbel", mean=mean, cov=0.2), "k": 2, "m": "3 * k"}
        return joint(study(variables, correlations=[["x", "v", 0.4]])).physical(U[:, :2])

    assert physical("m + k") == pytest.approx(physical(8))


def test_parameters_that_are_impossible_only_far_out_give_a_point_without_a_run():
    asked = study({"x": law("normal", mean=4, sd=1), "v": law("lognormal", mean=1, sd="x")})
    usual, far = points(asked, np.array([[0, 0], [-4.5, 0.0]]))
    assert (usual.flaw, far.flaw) == (None, "the parameters of v describe no distribution here")


@pytest.mark.parametrize(
    "text",
    [
        "if(a > 0 and b != 1, sqrt(a), ln(b))",
        "interp(a, [-1, 0, 2], [b, 1, 5]) + interp(b, [0, 2], [1, 5])",
        "min(a, b, 1) / max(a, b) + mean(a, b)",
        "a^b - hypot(a, b) * atan2(a, b) + pi",
        "if(1 / a < 0, 1, 2)",
    ],
)
def test_a_formula_gives_the_same_on_arrays_as_on_numbers(text):
    a, b = (each.ravel() for each in np.meshgrid(*[[-2, -0.5, 0, 1, 3.0]] * 2))
    expression = Expression.parse(text)
    singly = [expression.evaluate({"a": x, "b": y}) for x, y in zip(a, b, strict=True)]
    assert on_arrays(expression, {"a": a, "b": b}) == pytest.approx(singly, nan_ok=True)


def sample(variables, correlations):
    inputs = joint(study(variables, correlations=correlations))
    u = stats.qmc.MultivariateNormalQMC(np.zeros(inputs.dimension), rng=1).random(2**15)
    return inputs.physical(u).T


@pytest.mark.parametrize(
    "variable",
    [
        law("gev", location=0, scale=1, xi=0.1),
        law("gumbel_min", characteristic=5, quantile=0.05, sd=1),
        law("weibull", mean=3, sd=1, shift=1, maximum_of=10),
        law("table", values=[1, 2, 5], return_periods=[1, 10, 100]),
        law("lognormal", tests=[4, 5, 7], cov=0.3),
        law("student", mean=0, sd=1, shape=5),
        law("pareto", shape=8, scale=1),
        law("discrete", values=[0, 1, 5], probabilities=[0.5, 0.3, 0.2]),
    ],
    ids=lambda each: each["distribution"],
)
def test_a_sample_has_the_stated_correlation_of_its_values(variable):
    x, v = sample({"x": X, "v": variable}, [["x", "v", 0.5]])
    assert stats.pearsonr(x, v).statistic == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize("rho", [-0.9, 0.3, 1])
def test_a_sample_has_the_stated_correlation_of_its_ranks_even_without_a_variance(rho):
    x, v = sample({"x": X, "v": HEAVY}, [["x", "v", rho, "spearman"]])
    assert stats.spearmanr(x, v).statistic == pytest.approx(rho, abs=0.003)


def test_few_tests_are_correlated_as_if_their_mean_and_sd_were_exact():
    variables = {"x": law("normal", mean=0, sd=1), "v": law("normal", tests=[4, 5, 7])}
    x, v = sample(variables, [["x", "v", 0.5]])
    assert stats.spearmanr(x, v).statistic == pytest.approx(
        6 / math.pi * math.asin(0.25), abs=0.003
    )


@pytest.mark.parametrize("kernel", ["exponential", "squared_exponential"])
def test_a_scale_of_fluctuation_is_the_integral_of_the_correlation(kernel):
    t = np.linspace(0, 15, 151)
    field = law("normal", mean=0, sd=1, kernel=kernel, scales_of_fluctuation=3, points=t.tolist())
    inputs = joint(study({}, fields={"f": field}))
    loadings = inputs.physical(np.eye(inputs.dimension))
    assert 2 * integrate.simpson(loadings[:, 0] @ loadings, x=t) == pytest.approx(3, rel=1e-3)


IN_SPACE = {"kernel": "exponential", "lengths": 1, "points": [0, 1]}


@pytest.mark.parametrize(
    ("variable", "keys", "message"),
    [
        (HEAVY, {"correlations": [["x", "v", 0.3]]}, "write spearman"),
        (X, {"fields": {"f": HEAVY | IN_SPACE}}, "has no sd, which a kernel needs"),
        (COIN, {"correlations": [["x", "v", 0.95]]}, "cannot reach 0.95"),
        (law("normal", mean=1, sd="x - 2"), {}, "describe no distribution in 15% of the cases"),
        (law("normal", mean=1, sd="x - 9"), {}, "v.sd: must be above 0.* at their medians"),
        (law("normal", characteristic=5, quantile=0.05, cov=0.7), {}, "no such distribution"),
        (law("normal", mean=30, sd=1, lower=3000), {}, "check their units"),
    ],
)
def test_what_only_the_numbers_show_to_be_impossible_is_refused(variable, keys, message):
    with pytest.raises(StudyError, match=message):
        joint(study({"x": X, "v": variable}, **keys))


def designed(variable, lower):
    design = {"variables": {"z": {"lower": lower, "upper": 60}}, "minimise": "z"}
    return study({"v": variable}, design=design, failure="g < 0", target_beta=3)


@pytest.mark.parametrize("quantile", [0.05, 0.98])
@pytest.mark.parametrize("scatter", [{"cov": 0.15}, {"sd": 3}, {"sd": "z / 10"}])
@pytest.mark.parametrize("distribution", ["normal", "lognormal", "gumbel", "weibull", "gamma"])
def test_a_characteristic_value_may_be_a_design_variable(distribution, scatter, quantile):
    variable = law(distribution, characteristic="z", quantile=quantile, **scatter)
    u = np.column_stack([np.linspace(-2, 2, 5), np.full(5, stats.norm.ppf(quantile))])
    z, v = joint(designed(variable, 15)).physical(u).T
    assert v == pytest.approx(z, rel=1e-9)
    assert z[[0, -1]] == pytest.approx([15, 60])


def test_a_bound_at_which_a_distribution_does_not_exist_is_named():
    with pytest.raises(StudyError, match=r"at z = 0, .* narrow the range of z"):
        joint(designed(law("lognormal", mean="z", cov=0.1), 0))
