"""A variable that is given as SciPy's distribution has SciPy's quantiles."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from betaline.given_study import study_file
from betaline_schema.errors import StudyError
from betaline_services.analysis.distributions import joint

U = np.linspace(-5.53, 5.53, 13)

EXACT = [
    stats.norm(10, scale=2),
    stats.truncnorm(-1, np.inf, 10, 2),
    stats.lognorm(0.3, scale=9),
    stats.lognorm(s=0.3, loc=-2, scale=9),
    stats.gumbel_r(3, 2),
    stats.gumbel_l(3, 2),
    stats.genextreme(-0.1, 3, 2),
    stats.weibull_min(2, 1, 3),
    stats.weibull_max(2, 1, 3),
    stats.invweibull(4, 1, 3),
    stats.pareto(4, 1, 3),
    stats.gamma(4, scale=3),
    stats.chi2(5, 1, 3),
    stats.expon(1, 3),
    stats.rayleigh(1, 3),
    stats.t(5, 1, 3),
    stats.uniform(1, 3),
    stats.beta(2, 3, 1, 4),
    stats.triang(0.25, 1, 4),
    stats.loguniform(1, 40),
]
TABLED = [stats.logistic(3, 2), stats.halfnorm(1, 2), stats.fisk(6, 0, 3), stats.powerlaw(2, 1, 2)]


def study(variable):
    return study_file(
        {
            "name": "s",
            "variables": {"x": variable, "y": stats.norm()},
            "model": "m",
            "failure": "g < 0",
        }
    ).study


def quantiles(variable):
    return joint(study(variable)).physical(np.column_stack([U, U]))[:, 0]


@pytest.mark.parametrize("law", EXACT + TABLED, ids=lambda law: law.dist.name)
def test_a_frozen_distribution_keeps_its_quantiles(law):
    expected = np.where(U < 0, law.ppf(stats.norm.cdf(U)), law.isf(stats.norm.sf(U)))
    assert (study(law).random["x"].distribution == "table") == (law in TABLED)
    close = {"rel": 2e-4, "abs": 1e-4 * law.std()} if law in TABLED else {"rel": 1e-7}
    assert quantiles(law) == pytest.approx(expected, **close)


def test_the_newer_classes_are_taken_too():
    mixture = stats.Mixture([stats.Normal(mu=10), stats.Normal(mu=13)], weights=[0.7, 0.3])
    for law in (stats.Normal(mu=10, sigma=1), stats.Uniform(a=1, b=4), mixture):
        assert quantiles(law) == pytest.approx(law.icdf(stats.norm.cdf(U)), rel=2e-4)


def test_a_discrete_distribution_keeps_its_values():
    variable = study({"distribution": stats.binom(2, 0.5, loc=1), "unit": "m"}).random["x"]
    assert (variable.values, variable.unit) == ([1, 2, 3], "m")
    assert variable.probabilities == pytest.approx([0.25, 0.5, 0.25])
    listed = stats.rv_discrete(values=([0, 500], [0.9, 0.1]))
    assert study(listed).random["x"].values == [0, 500]


def test_arrays_stand_for_lists():
    for tests in (np.array([9.0, 11, 12, 10]), pd.Series([9, 11, 12, 10]), (9, 11, 12, 10)):
        assert study({"distribution": "normal", "tests": tests}).random["x"].tests == [
            9,
            11,
            12,
            10,
        ]


@pytest.mark.parametrize(
    ("variable", "words"),
    [
        (stats.norm, "its parameters"),
        (stats.norm(1, -1), "no single distribution"),
        (stats.norm([1, 2], 1), "no single distribution"),
        (stats.poisson(3), "too many values"),
        ({"distribution": stats.norm(), "mean": 2}, "already sets mean"),
    ],
)
def test_what_is_no_variable_is_refused_with_its_name(variable, words):
    with pytest.raises(StudyError, match=f"variables.x: .*{words}"):
        study(variable)
