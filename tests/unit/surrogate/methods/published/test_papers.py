import math
import random

import pytest
from scipy.stats import norm

from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import parse_study
from betaline_schema.study.methods import METHODS
from betaline_services.analysis.learning import check
from tests.support.stepping import run, study

SMALL = {"population": 20_000, "cov": 0.1}
OPTIONS = {"bayesian": {"chains": 2, "draws": 10, "initial": 8}}


def small(name, **options):
    return {"name": name} | SMALL | OPTIONS.get(name, {}) | options


def plane(x, y):
    return 2 - 0.6 * x - 0.8 * y


@pytest.mark.parametrize("name", ["ak-mcs", "ak-mcsd", "two-stage", "aegpr", "bayesian"])
def test_a_method_solves_a_system_on_many_slots_though_points_fail_or_get_lost(name):
    def model(x, y):
        if random.Random(x).random() < 0.1:
            return Outcome.NON_CONVERGED
        return {"a": math.exp(-x / 4) - math.exp(-2 / 4), "b": 1000 * (2.2 - y)}

    system = study(small(name), failure="a < 0 or b < 0", max_evaluations=80)
    found, pf = run(system, model, slots=5, share=0.6, lost=0.1), 1 - norm.cdf(2) * norm.cdf(2.2)
    assert found.last.end == "converged"
    assert found.pf == pytest.approx(pf, rel=0.15)
    assert found.covers(pf)


@pytest.mark.parametrize(
    ("policy", "pf"), [("condition", norm.cdf(-2)), ("fail", 1 - norm.cdf(2) * norm.cdf(1.5))]
)
@pytest.mark.parametrize("name", ["two-stage", "ak-mcsd"])
def test_an_incompatible_region_is_left_out_or_counted(name, policy, pf):
    found = run(
        study(small(name), on_incompatible=policy, max_evaluations=70),
        lambda x, y: Outcome.INCOMPATIBLE if y > 1.5 else 2 - x,
        slots=6,
    )
    assert found.pf == pytest.approx(pf, rel=0.2)
    assert found.pf_imputed == pytest.approx(norm.cdf(-2), rel=0.15)
    assert found.p_incompatible_interval[0] < norm.cdf(-1.5) < found.p_incompatible_interval[1]


@pytest.mark.parametrize(("policy", "beta"), [("impute", 2), ("fail", 1.5)])
def test_a_region_that_does_not_converge_is_imputed_or_counted(policy, beta):
    found = run(
        study(small("ak-mcs"), on_non_converged=policy, max_evaluations=60),
        lambda x, y: Outcome.NON_CONVERGED if x > 1.5 else 2 - x,
        slots=6,
    )
    assert found.pf == pytest.approx(norm.cdf(-beta), rel=0.2)


def test_the_population_grows_until_its_sampling_error_is_small():
    found = run(study({"name": "ak-mcs", "population": 1000}), plane)
    pf = norm.cdf(-2)
    assert found.diagnostics["population"] > 0.9 * (1 - pf) / pf / 0.05**2
    assert found.covers(pf)


def test_two_stage_moves_its_pool_to_a_rare_failure():
    method = small("two-stage", cov=0.05)
    found = run(study(method), lambda x, y: plane(x, y) + 3, slots=3)
    assert found.last.state["centres"]
    assert found.pf == pytest.approx(norm.cdf(-5), rel=0.15)


def test_a_rule_that_fires_on_a_wide_interval_is_reported():
    found = run(study(small("ak-mcs")), plane)
    assert found.last.end == "converged"
    assert "ak-mcs stopped by its own rule, but pf is only known to within" in found.warnings[0]


def test_a_rule_that_fires_far_too_early_is_no_convergence():
    careless = small("ak-mcsd", initial=5, tolerance=0.9)
    found = run(study(careless), lambda x, y: 1.5 - x + math.sin(3 * y))
    assert found.last.end == "budget_exhausted"
    assert "too early" in found.last.message


def test_finding_no_failure_gives_a_bound_and_no_pf():
    found = run(study(small("ak-mcs"), max_evaluations=20), lambda x, y: 5.5 - x, slots=4)
    assert (found.last.end, found.pf) == ("budget_exhausted", None)
    assert found.covers(norm.cdf(-5.5))
    assert "does not make pf zero" in found.last.message


def test_each_step_reports_the_figures_of_its_method():
    weights = run(study(small("aegpr"), max_evaluations=10), plane).diagnostics["weights"][0]
    assert sum(weights.values()) == pytest.approx(1, abs=1e-3)
    assert weights.keys() == {"squared_exponential", "matern", "ard"}
    figures = run(study(small("bayesian"), max_evaluations=8), plane).diagnostics
    assert figures["r_hat"][0] > 0.9
    assert figures["divergences"][0] >= 0


@pytest.mark.parametrize("name", ["ak-mcs", "subset", "monte-carlo"])
def test_a_model_that_never_answers_pauses_the_study(name):
    found = run(study(name), lambda x, y: Outcome.INCOMPATIBLE, slots=4)
    assert (found.last.end, found.pf) == ("paused", None)


def test_a_constant_output_is_reported():
    assert "the same in all" in run(study("aegpr"), lambda x, y: 1.0, slots=4).last.message


@pytest.mark.parametrize("name", METHODS)
def test_a_method_has_a_citation_and_survives_being_stored(name):
    stored = study(name)
    assert stored.method.CITATION
    assert parse_study(stored.model_dump(mode="json")) == stored


@pytest.mark.parametrize(
    ("method", "changes", "remedy"),
    [
        ("ak-mcs", {"observations": [{"holds": "g < 1"}]}, "set method to auto, subset"),
        ("subset", {"fragility": {"output": "g", "thresholds": [0, 1]}}, "set method to auto"),
        ("aegpr", {"failure": None}, "response surface with one of auto, bayesian"),
        ("form", {"on_incompatible": "fail"}, "set method to auto"),
        ({"name": "importance", "centres": [[1, 2, 3]]}, {}, "give 2"),
        ({"name": "ak-mcsd", "ncan": 3}, {}, 'did you mean "n_can"'),
    ],
)
def test_a_method_refuses_what_it_cannot_do(method, changes, remedy):
    with pytest.raises(StudyError, match=remedy):
        check(study(method, **changes))
