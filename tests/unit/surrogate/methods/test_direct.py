import math
import random

import numpy as np
import pytest
from scipy import stats
from scipy.stats import norm

from benchmarks import subset
from betaline_schema.outcomes import Outcome
from tests.support.stepping import NORMAL, run, study

MANY = {"max_evaluations": 20_000}


def plane(x, y):
    return 3 - 0.6 * x - 0.8 * y


class TestSubset:
    def test_it_is_unbiased_in_100_dimensions_and_knows_its_scatter(self):
        runs = [subset.run(seed, 100, 2.8, 500)[0] for seed in range(60)]
        ratios = np.array([each.pf.value for each in runs]) / norm.cdf(-2.8)
        assert ratios.mean() == pytest.approx(1, abs=3 * stats.sem(ratios))
        stated = np.mean([each.diagnostics["cov"] for each in runs])
        assert stated == pytest.approx(ratios.std(), rel=0.25)

    def test_the_order_of_results_does_not_matter(self):
        small = study({"name": "subset", "samples": 100}, **MANY)
        assert run(small, plane, slots=7, share=0.4).pf == run(small, plane, slots=100).pf

    def test_a_linear_gaussian_update_matches_its_closed_form(self):
        # x + noise of sd 0.5 was measured as 1, so x is normal with mean 0.8 and variance 0.2.
        seen = [{"output": "early", "value": 1, "sd": 0.5}]
        found = run(
            study({"name": "subset", "samples": 2000}, observations=seen, **MANY),
            lambda x, y: {"g": 3 - x - y, "early": x},
            slots=1000,
        )
        pf, prior = norm.cdf(-2.2 / math.sqrt(1.2)), norm.cdf(-3 / math.sqrt(2))
        assert found.last.end == "converged"
        assert (found.pf, found.pf_prior) == pytest.approx((pf, prior), rel=0.3)
        assert found.covers(pf)
        x = found.updated["x"]
        assert (x.mean, x.sd) == pytest.approx((0.8, math.sqrt(0.2)), abs=0.05)

    def test_something_seen_to_hold_is_conditioned_on(self):
        found = run(
            study({"name": "subset", "samples": 1000}, observations=[{"holds": "g < 1"}], **MANY),
            lambda x, y: 2.5 - x,
            slots=1000,
            lost=0.05,
        )
        assert found.covers(norm.cdf(-2.5) / norm.cdf(-1.5))
        assert found.pf_interval[1] < 3 * found.pf_interval[0]

    def test_it_takes_a_field(self):
        grid = {"size": [150], "cells": [150]}
        field = NORMAL | {"kernel": "exponential", "lengths": [5], "grid": grid}
        sd = math.sqrt(np.exp(-np.abs(np.subtract.outer(*[np.arange(150)] * 2)) / 5).mean())
        found = run(
            study({"name": "subset", "samples": 200}, variables={}, fields={"f": field}, **MANY),
            lambda f: 2.2 * sd - sum(f) / len(f),
            slots=200,
        )
        assert found.covers(norm.cdf(-2.2))

    def test_a_budget_that_ends_between_levels_gives_no_pf(self):
        found = run(study("subset", max_evaluations=600), plane, slots=200)
        assert (found.last.end, found.pf) == ("budget_exhausted", None)
        assert found.covers(norm.cdf(-3))
        assert "Each level takes about 500" in found.last.message

    def test_a_plateau_ends_the_search(self):
        found = run(
            study({"name": "subset", "samples": 100}, **MANY), lambda x, y: max(x, 1), slots=100
        )
        assert (found.last.end, found.pf) == ("budget_exhausted", None)


SAMPLERS = [
    {"name": "subset", "samples": 1000},
    {"name": "monte-carlo"},
    {"name": "importance", "centres": [[1.5, 0], [0, 1]]},
]
EITHER = 1 - norm.cdf(1.5) * norm.cdf(1)


@pytest.mark.parametrize("method", SAMPLERS, ids=lambda method: method["name"])
@pytest.mark.parametrize(
    ("outcome", "policy", "pf"),
    [
        (Outcome.INCOMPATIBLE, {}, norm.cdf(-1.5)),
        (Outcome.INCOMPATIBLE, {"on_incompatible": "fail"}, EITHER),
        (Outcome.NON_CONVERGED, {}, norm.cdf(-1.5)),
        (Outcome.NON_CONVERGED, {"on_non_converged": "fail"}, EITHER),
    ],
)
def test_sampling_treats_a_region_without_outputs_as_the_study_says(method, outcome, policy, pf):
    found = run(
        study(method, max_evaluations=2500, **policy),
        lambda x, y: outcome if y > 1 else 1.5 - x,
        slots=1000,
        lost=0.02,
    )
    assert found.pf == pytest.approx(pf, rel=0.25)
    assert found.covers(pf)
    if outcome is Outcome.INCOMPATIBLE:
        assert found.p_incompatible == pytest.approx(norm.cdf(-1), rel=0.2)


def test_monte_carlo_gives_the_exact_binomial_interval():
    found = run(study("monte-carlo", max_evaluations=300), lambda x, y: 1 - x, slots=50, share=0.5)
    exact = stats.binomtest(sum(done.outputs["g"] < 0 for done in found.finished), 300)
    assert found.pf == exact.statistic
    assert found.pf_interval == pytest.approx(exact.proportion_ci())


def test_monte_carlo_without_a_failure_gives_only_a_bound():
    found = run(study("monte-carlo", max_evaluations=100), lambda x, y: 9 - x, slots=50)
    assert (found.last.end, found.pf) == ("budget_exhausted", None)
    assert found.pf_interval == pytest.approx((0, 1 - 0.025 ** (1 / 100)))


def test_evaluations_from_elsewhere_are_not_counted_as_samples():
    failures = [d for d in run(study("importance"), plane, slots=99).finished if d.outputs["g"] < 0]
    found = run(study("monte-carlo", max_evaluations=50), plane, slots=50, finished=failures[-40:])
    assert found.diagnostics["samples"] == 50
    assert found.covers(norm.cdf(-3))


class TestImportance:
    def test_it_finds_its_own_centres_for_a_series_system(self):
        found = run(
            study("importance", failure="a < 0 or b < 0", accuracy=0.2, **MANY),
            lambda x, y: {"a": 4 - x, "b": 4 + y},
            slots=100,
        )
        assert found.last.end == "converged"
        assert found.covers(2 * norm.cdf(-4))

    def test_it_spends_the_whole_budget_when_told_to(self):
        method = {"name": "importance", "centres": [[1.8, 2.4]], "until": "budget"}
        found = run(study(method, accuracy=0.9, max_evaluations=203), plane, slots=9, lost=0.1)
        assert (found.last.end, len(found.finished)) == ("converged", 203)

    def test_wrong_centres_do_not_bias_it(self):
        method = {"name": "importance", "centres": [[-4, 0]], "until": "budget"}
        found = run(study(method, max_evaluations=6000), lambda x, y: 1.5 - x, slots=6000)
        assert found.pf == pytest.approx(norm.cdf(-1.5), rel=0.2)


class TestForm:
    def test_it_is_exact_for_two_lognormals_and_states_no_interval(self):
        variables = {
            "r": {"distribution": "lognormal", "mean": 200, "cov": 0.2},
            "s": {"distribution": "lognormal", "mean": 80, "cov": 0.3},
        }
        found = run(study("form", variables=variables), lambda r, s: r - s, share=0.3, lost=0.15)
        beta = math.log(2.5 * math.sqrt(1.09 / 1.04)) / math.sqrt(math.log(1.04 * 1.09))
        assert (found.last.end, found.beta) == ("converged", pytest.approx(beta, abs=2e-3))
        assert (found.pf_interval, found.beta_interval) == (None, None)
        [point] = found.design_points
        assert point.values["r"] == pytest.approx(point.values["s"], rel=1e-3)
        assert point.influence["r"] > 0 > point.influence["s"]

    @pytest.mark.parametrize(
        ("failure", "pf"),
        [
            ("a < 0 or b < 0", 1 - norm.cdf(2) * norm.cdf(2.5)),
            ("a < 0 and b < 0", norm.cdf(-2) * norm.cdf(-2.5)),
            ("a > 0", norm.cdf(2)),
            ("a < 2", 0.5),
        ],
    )
    def test_it_is_exact_for_systems_of_planes(self, failure, pf):
        found = run(study("form", failure=failure), lambda x, y: {"a": 2 - x, "b": 250 + 100 * y})
        assert found.pf == pytest.approx(pf, rel=0.01)

    def test_it_steps_back_from_a_point_without_an_answer(self):
        def model(x, y):
            return Outcome.NON_CONVERGED if x > 3.3 or y > 0.005 else 1 - math.exp(x - 3)

        assert run(study("form"), model).beta == pytest.approx(3, abs=0.01)

    @pytest.mark.parametrize(
        "model",
        [
            lambda x, y: 1 + x**2 + y**2,
            lambda x, y: round(plane(x, y) + 0.01),
            lambda x, y: plane(x, y) + random.Random(x + 2 * y).gauss(0, 0.05),
            lambda x, y: Outcome.INCOMPATIBLE if x > 1 else plane(x, y),
        ],
        ids=["never fails", "flat", "noisy", "no answer"],
    )
    def test_a_search_that_did_not_converge_says_so(self, model):
        found = run(study("form"), model)
        assert (found.last.end, found.pf, found.pf_interval) == ("budget_exhausted", None, None)
        assert "did not converge" in found.last.message
