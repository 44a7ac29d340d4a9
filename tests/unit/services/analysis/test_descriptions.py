"""Each input is described by figures that closed forms and SciPy confirm."""

import math

import pytest
from scipy import stats

from betaline_schema.study.definition import parse_study
from betaline_services.analysis.descriptions import descriptions

X = {"distribution": "normal", "mean": 10, "sd": 3}


def described(variables, **keys):
    return descriptions(parse_study({"name": "s", "model": "m", "variables": variables} | keys))


def figures(each):
    return each.mean, each.sd, each.p05, each.p95


def of(law):
    return law.mean(), law.std(), *law.ppf([0.05, 0.95])


def test_a_truncated_variable_has_its_true_moments():
    x = described({"x": X | {"lower": 10, "unit": "kPa"}})["x"]
    assert (x.kind, x.distribution, x.unit) == ("random", "normal", "kPa")
    assert figures(x) == pytest.approx(of(stats.halfnorm(10, 3)), rel=1e-4)
    assert x.lowest == pytest.approx(10, abs=1e-4)


def test_a_sum_of_correlated_normals_is_described_as_a_normal():
    found = described({"x": X, "y": X, "total": "x + y"}, correlations=[["x", "y", 0.5]])
    total, sd = found["total"], 3 * math.sqrt(3)
    assert total.kind == "derived"
    assert figures(total) == pytest.approx(of(stats.norm(20, sd)), rel=5e-3)
    assert (total.lowest, total.highest) == pytest.approx((20 - 5 * sd, 20 + 5 * sd), abs=0.05)


def test_a_formula_of_constants_is_a_constant():
    found = described({"x": X, "b": {"value": 2, "unit": "m"}, "area": "b^2"})
    assert list(found) == ["x", "b", "area"]
    assert (found["area"].kind, *figures(found["area"])) == ("constant", 4, 0, 4, 4)
    assert found["b"].unit == "m"


def test_the_mean_of_a_field_scatters_less_than_the_field():
    field = X | {"kernel": "exponential", "lengths": [1], "points": [[0], [1]]}
    found = described({"average": "mean(su)"}, fields={"su": field})
    assert (found["su"].kind, found["su"].sd) == ("field", pytest.approx(3))
    assert found["average"].sd == pytest.approx(3 * math.sqrt((1 + math.exp(-1)) / 2), rel=0.02)


def test_moments_that_do_not_exist_are_left_out():
    found = described({"x": {"distribution": "lognormal", "tests": [8, 9, 12, 11]}, "y": "2 * x"})
    assert (found["x"].mean, found["x"].sd, found["y"].mean, found["y"].sd) == (None,) * 4
    assert found["y"].p05 == pytest.approx(2 * found["x"].p05, rel=5e-3)
    assert found["y"].highest == pytest.approx(2 * found["x"].highest)


def test_a_derived_input_is_described_where_it_has_a_value():
    root = described({"x": X, "root": "sqrt(x - 9)"})["root"]
    assert root.p95 == pytest.approx(
        math.sqrt(stats.truncnorm(-1 / 3, math.inf, 1, 3).ppf(0.95)), rel=5e-3
    )
