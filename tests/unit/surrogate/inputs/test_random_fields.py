"""Random fields: their samples, their expansions, and a study of one with a closed form."""

import math

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import ndtr

from benchmarks.simulation import simulate
from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import parse_study
from betaline_services.analysis import distributions, learning
from betaline_surrogate.geometry import among

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LINE = {
    "distribution": "normal",
    "mean": 50,
    "sd": 5,
    "kernel": "exponential",
    "lengths": [4],
    "grid": {"size": [20], "cells": [40]},
}
NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}


def study(fields, **rest):
    return parse_study({"name": "s", "model": "m", "failure": "g < 0", "fields": fields} | rest)


def samples(of, count=60_000):
    inputs = distributions.joint(of)
    return inputs.physical(np.random.default_rng(1).standard_normal((count, inputs.dimension)))


@pytest.mark.parametrize("kernel", ["exponential", "squared_exponential"])
def test_a_sampled_field_has_its_marginal_and_its_correlation(kernel):
    grid = {"size": [4, 3], "cells": [2, 3]}
    field = {"distribution": "lognormal", "mean": 10, "cov": 0.6, "kernel": kernel}
    x = samples(study({"k": field | {"lengths": [5, 2], "grid": grid}}))
    law = stats.lognorm(math.sqrt(math.log(1.36)), scale=10 / math.sqrt(1.36))
    assert max(stats.kstest(column, law.cdf).statistic for column in x.T) < 0.008
    # The last axis runs fastest: value 1 lies 1 m below value 0, and value 3 lies 2 m beside it.
    t = np.array([[0, 0], [0, 1], [0, 2], [2, 0], [2, 1], [2, 2]]) / [5, 2]
    expected = np.exp(-(t if kernel == "exponential" else t**2).sum(axis=1))
    assert np.corrcoef(x.T)[0] == pytest.approx(expected, abs=0.015)


def test_correlated_fields_and_variables_keep_their_names_and_coefficients():
    place = {"kernel": "exponential", "lengths": [1, 1, 2], "points": [[0, 0, 0], [0, 0, 1]]}
    both = study(
        {
            "c": {"distribution": "lognormal", "mean": 10, "sd": 4} | place,
            "w": NORMAL | place,
            "phi": {"distribution": "beta", "mean": 35, "sd": 3.5, "lower": 0, "upper": 45} | place,
        },
        variables={"q": NORMAL, "depth": 3},
        correlations=[["phi", "c", -0.5]],
    )
    u = np.random.default_rng(1).standard_normal((20_000, 7))
    x = distributions.joint(both).physical(u)
    columns = distributions.named(both, np.arange(7))
    (c0, _), (w0, _), (p0, p1) = columns["c"], columns["w"], columns["phi"]
    assert x[:, [c0, w0, p0]].mean(axis=0) == pytest.approx([10, 0, 35], abs=0.1)
    found = np.corrcoef(x.T)[c0, [p0, p1, w0, columns["q"]]]
    assert found == pytest.approx([-0.5, -0.5 * math.exp(-0.5), 0, 0], abs=0.02)
    assert distributions.mean_inputs(both) == {
        "q": 0, "depth": 3, "c": [10, 10], "w": [0, 0], "phi": [35, 35],
    }  # fmt: skip

    points = distributions.points(both, u[:3])
    beyond = points[2].inputs | {"phi": [35, 46]}
    back = distributions.locate(both, [points[0].inputs, points[1].inputs | {"depth": 4}, beyond])
    assert (back[0].u, back[1:]) == (pytest.approx(points[0].u), [None, None])


@pytest.mark.parametrize("nodes", [None, [25]])
def test_the_lost_variance_is_that_of_the_analytic_expansion(nodes):
    """On [−a, a], exp(−t/l) has the eigenvalues 2l / (1 + l²ω²) (Ghanem and Spanos)."""
    a, length, terms = 10, 4, 6
    roots = [
        optimize.brentq(
            lambda w, k=k: w * a - math.atan2(1, w * length) - k * math.pi / 2, 1e-9, 10
        )
        for k in range(terms)
    ]
    kept = sum(2 * length / (1 + (length * w) ** 2) for w in roots) / (2 * a)
    cut = study({"cu": LINE | {"terms": terms, "nodes": nodes}})
    expansion = distributions.expansions(cut)["cu"]
    assert (expansion.terms, expansion.lost_variance) == (6, pytest.approx(1 - kept, abs=0.01))
    assert samples(cut).var(axis=0).mean() / 25 == pytest.approx(kept, abs=0.015)


def test_a_stored_point_means_the_same_field_whatever_the_rounding():
    def sample(size):
        square = {"lengths": [4, 4], "grid": {"size": [size, 20], "cells": [7, 7]}, "terms": 20}
        return samples(study({"cu": LINE | square}), 1)

    for size in (20 - 1e-13, 20 + 1e-13):
        assert sample(size) == pytest.approx(sample(20), abs=1e-3)


def test_a_study_of_a_field_matches_its_closed_form():
    """The mean of a normal field over its first half, less a load, is normal."""
    t = np.arange(20) * 0.5
    variance = 25 * np.exp(-np.abs(t - t[:, None]) / 4).mean()

    def solve(inputs):
        return Outcome.OK, {"g": float(np.mean(inputs["cu"][:20])) - inputs["load"]}

    load = {"distribution": "normal", "mean": 38, "sd": 2}
    done = simulate(study({"cu": LINE}, variables={"load": load}, accuracy=0.1), solve, slots=3)
    estimate, sd = done.last.estimate, math.sqrt(variance + 4)
    assert done.last.end is Status.CONVERGED
    assert estimate.pf == pytest.approx(ndtr(-12 / sd), rel=0.1)
    [point] = estimate.design_points
    assert point.influence == pytest.approx({"load": -2 / sd, "cu": variance**0.5 / sd}, abs=0.03)
    assert len(point.values["cu"]) == 40
    assert len({tuple(each.point.u) for each in done.finished}) == len(done.finished)


@pytest.mark.parametrize(
    ("fields", "rest", "message"),
    [
        ({"cu": LINE | {"lengths": [1, 2]}}, {}, "has 1 axes and lengths has 2"),
        ({"cu": LINE | {"grid": None}}, {}, "give either grid"),
        ({"cu": LINE | {"terms": 41}}, {}, "there are only 40"),
        (
            {"cu": LINE | {"grid": {"size": [1] * 2, "cells": [99] * 2}, "lengths": [1] * 2}},
            {},
            "2000",
        ),
        ({"cu": LINE}, {"failure": "g < cu"}, "is a field"),
        ({"cu": LINE}, {"variables": {"cu": 1}}, "also the name of a variable"),
        (
            {"cu": LINE},
            {"variables": {"q": NORMAL}, "correlations": [["q", "cu", 0.5]]},
            "only with",
        ),
        (
            {"a": LINE, "b": LINE | {"lengths": 1}},
            {"correlations": [["a", "b", 0.5]]},
            "same points",
        ),
        (
            dict.fromkeys("abc", LINE),
            {"correlations": [["a", "b", 0.9], ["a", "c", 0.9], ["b", "c", -0.9]]},
            "cannot all hold",
        ),
    ],
)
def test_an_impossible_field_is_refused(fields, rest, message):
    with pytest.raises(StudyError, match=message):
        learning.check(study(fields, **rest))


def test_a_site_test_of_one_value_updates_its_neighbours():
    def solve(inputs):
        return Outcome.OK, {"g": sum(inputs["cu"]) / 2 - 42}

    pair = LINE | {"grid": None, "points": [0, 2]}
    tested = study({"cu": pair}, observations=[{"output": "cu[1]", "value": 45, "sd": 2}])
    updated = simulate(tested, solve).last.estimate.updated["cu"]
    gain = np.array([math.exp(-0.5), 1]) * 25 / 29
    assert updated.mean == pytest.approx(50 - 5 * gain, abs=0.1)
    assert updated.sd == pytest.approx(np.sqrt(25 - 29 * gain**2), rel=0.03)


def test_a_point_of_the_largest_field_is_recognised_among_those_taken():
    u = 1.5 * np.random.default_rng(1).standard_normal((3, 2000))
    assert among(u, u[:2]).tolist() == [True, True, False]
