"""Whole studies through the real learning steps, on models whose answers have closed forms."""

import json
import math

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from benchmarks.problems import CASES, Case, law, standard
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_services.analysis import distributions, learning

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def plane(x, y):
    return 3 - 0.6 * x - 0.8 * y


def case(response, d=2, variables=None, **details):
    variables = variables or standard(d)
    return Case(group="test", pf=math.nan, variables=variables, response=response, **details)


def run(problem, *, budget=100, slots=1, seed=1, diverges=None):
    def solve(inputs):
        if diverges and diverges(*inputs.values()):
            return Outcome.NON_CONVERGED, {}
        return problem.solve(inputs)

    return simulate(problem.study(seed, budget), solve, slots)


def with_three_seeds(problem):
    return [run(problem, seed=seed) for seed in (1, 2, 3)]


def median_evaluations(runs):
    """Return a count that, unlike that of one seed, a harmless change hardly moves."""
    return np.median([len(done.finished) for done in runs])


def assert_converges_to(pf, done):
    """Within twice the accuracy, which a 95% interval misses once in ten thousand."""
    estimate = done.last.estimate
    assert done.last.end is Status.CONVERGED
    assert estimate.pf / pf == pytest.approx(1, abs=0.1)
    assert 0.95 * estimate.pf <= estimate.pf_interval[0] < estimate.pf_interval[1]
    assert estimate.pf_interval[1] <= 1.05 * estimate.pf
    assert ndtr(-estimate.beta) / estimate.pf == pytest.approx(1)


def warned(done, words):
    return any(words in warning for warning in done.last.estimate.warnings)


@pytest.mark.parametrize(("d", "pf"), [(1, 0.9), (2, 0.5), (3, 1e-3), (20, 1e-9)])
def test_a_plane_takes_few_evaluations_at_any_probability(d, pf):
    runs = with_three_seeds(case(lambda *x: -ndtri(pf) - sum(x) / math.sqrt(d), d))
    for done in runs:
        assert_converges_to(pf, done)
    assert median_evaluations(runs) <= d + 20


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_units_do_not_matter(scale):
    assert_converges_to(ndtr(-3), run(case(lambda x, y: scale * plane(x, y))))


@pytest.mark.parametrize("slots", [1, 8])
def test_all_four_branches_are_found(slots):
    done = run(CASES["four_branch_6"], slots=slots)
    assert_converges_to(4.4573e-3, done)
    points = done.last.estimate.design_points
    assert [point.beta for point in points] == pytest.approx([3] * 4, abs=0.05)
    corners = {(point.values["x1"] > 0, point.values["x2"] > 0) for point in points}
    assert len(corners) == 4
    assert len({tuple(each.point.u) for each in done.finished}) == len(done.finished)
    assert len(done.finished) / done.clock > slots / 3  # the mean number of busy slots


def test_a_weak_layer_that_the_median_does_not_show_is_found():
    def response(*x):
        return min(3.5 - sum(x) / math.sqrt(6), 5 * (3.3 + x[4]))

    estimate = run(case(response, 6), budget=45).last.estimate
    assert estimate.pf_interval[1] > ndtr(-3.5) + ndtr(-3.3) / 2


def test_a_system_s_comparisons_are_learned_each_in_its_own_units():
    def outputs(x, y, z):
        return {"moment": 1e6 * (3 + x), "sway": 1e-4 * y, "slip": z}

    failure = "moment < 0 or (sway > 2e-4 and slip >= 1.5)"
    runs = with_three_seeds(case(outputs, 3, failure=failure))
    for done in runs:
        assert_converges_to(1 - ndtr(3) * (1 - ndtr(-2) * ndtr(-1.5)), done)
    assert median_evaluations(runs) < 25


def test_a_design_point_is_physical_and_a_resistance_positive():
    variables = [law("normal", 200, 30), law("normal", 50, 40)]
    (point,) = run(case(lambda r, s: r - s, variables=variables)).last.estimate.design_points
    assert point.beta == pytest.approx(3, abs=0.01)
    assert point.values == pytest.approx({"x1": 146, "x2": 146}, abs=0.5)
    assert point.influence == pytest.approx({"x1": 0.6, "x2": -0.8}, abs=0.01)


def test_fully_correlated_variables_move_together():
    options = {"correlations": [["x1", "x2", -1]]}
    assert_converges_to(ndtr(-2), run(case(lambda x, y: 4 - x + y, options=options)))


def test_pf_is_conditional_on_compatibility():
    done = run(case(lambda x, y: 3 - y, incompatible=lambda x, y: x > -0.3))
    assert_converges_to(ndtr(-3), done)
    estimate = done.last.estimate
    assert estimate.p_incompatible == pytest.approx(ndtr(0.3), rel=0.1)
    assert estimate.pf_imputed == pytest.approx(ndtr(-3), rel=0.1)
    assert warned(done, "no answer with every variable at its median")
    assert warned(done, "incompatible region removes")


def test_incompatibility_can_count_as_failure():
    options = {"on_incompatible": "fail"}
    done = run(case(lambda x, y: 3 - y, incompatible=lambda x, y: x > 2.8, options=options))
    assert_converges_to(1 - ndtr(3) * ndtr(2.8), done)
    assert done.last.estimate.pf_imputed == pytest.approx(ndtr(-3), rel=0.1)


def test_p_incompatible_can_have_an_accuracy_of_its_own():
    options = {"p_incompatible_accuracy": 0.1}
    done = run(case(lambda x, y: 3 - y, incompatible=lambda x, y: x < -2.5, options=options))
    estimate = done.last.estimate
    assert done.last.end is Status.CONVERGED
    assert estimate.p_incompatible == pytest.approx(ndtr(-2.5), rel=0.2)
    assert estimate.p_incompatible_interval == pytest.approx([estimate.p_incompatible] * 2, rel=0.1)


def test_an_incompatible_region_that_swallows_all_failure_is_pointed_out():
    done = run(case(plane, incompatible=lambda x, y: plane(x, y) < 0.5), budget=40)
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert done.last.estimate.pf_imputed == pytest.approx(ndtr(-3), rel=0.1)
    assert warned(done, "removes 100%")


def test_a_region_of_divergence_is_imputed_and_not_conditioned_out():
    done = run(case(plane), diverges=lambda x, y: plane(x, y) < 0.3)
    assert_converges_to(ndtr(-3), done)
    assert done.last.estimate.p_incompatible is None
    assert warned(done, "of pf lies where the solver does not converge")


def test_divergence_can_count_as_failure():
    problem = case(plane, options={"on_non_converged": "fail"})
    assert_converges_to(ndtr(-2.7), run(problem, diverges=lambda x, y: plane(x, y) < 0.3))


def test_scattered_divergence_that_counts_as_failure_is_not_taken_for_a_region():
    done = run(case(plane, dropouts=0.3, options={"on_non_converged": "fail"}), budget=40)
    low, high = done.last.estimate.pf_interval
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert low / 1.5 < 0.3 < high * 1.5


def test_scattered_divergence_only_costs_its_evaluations():
    assert_converges_to(ndtr(-3), run(case(plane, dropouts=0.25)))


def test_outputs_at_which_failure_is_undefined_count_as_no_answer():
    done = run(case(lambda x, y: 1 + plane(x, y) / 2, failure="sqrt(g) < 1"))
    assert_converges_to(ndtr(-3), done)


@pytest.mark.parametrize("response", [lambda x, y: 20 - x, lambda x, y: math.exp(0.3 * x + y / 9)])
def test_a_model_that_never_fails_gets_an_upper_bound(response):
    done = run(case(response), budget=500)
    estimate = done.last.estimate
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert "upper bound" in done.last.message
    assert (estimate.pf, estimate.beta, estimate.beta_interval[1]) == (None, None, None)
    assert 0 == estimate.pf_interval[0] < estimate.pf_interval[1] < 1e-9
    assert len(done.finished) < 500 / 2, "it stops by itself, long before the budget is spent"


def test_a_model_that_always_fails_gets_a_lower_bound():
    done = run(case(lambda x, y: x - 20))
    assert 0.9 < done.last.estimate.pf_interval[0] < done.last.estimate.pf == 1
    assert warned(done, "more likely than not")


@pytest.mark.parametrize("value", [-1.0, 0.0, 1.0])
def test_a_constant_model_is_not_called_converged(value):
    done = run(case(lambda *x: value, 3))
    low, high = done.last.estimate.pf_interval
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert "Check that the variables reach the model" in done.last.message
    assert low < high
    assert low > 0.9 if value < 0 else high < 0.01


def test_a_model_that_fails_at_the_median_is_solved_and_pointed_out():
    done = run(case(lambda x, y: x**2 + y**2 - 1))
    assert_converges_to(1 - math.exp(-0.5), done)
    assert warned(done, "fails with every variable at its median")


def test_a_model_that_never_solves_pauses_until_told_to_go_on():
    problem = case(plane, incompatible=lambda x, y: True)
    done = run(problem)
    assert (done.last.end, done.last.estimate.pf) == (Status.PAUSED, None)
    resumed = learning.advance(problem.study(1), done.finished, [], done.last.state, 1, 100)
    assert (resumed.end, len(resumed.proposals)) == (None, 1)


@pytest.mark.parametrize("noise", [0.1, 0.4])
def test_a_noisy_model_is_told_what_its_budget_buys(noise):
    done = run(case(plane, noise=noise), budget=40)
    low, high = done.last.estimate.pf_interval
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert warned(done, "40 evaluations would reach about")
    assert low / 1.2 < ndtr(-3) < high * 1.2


@pytest.mark.parametrize(("failure", "beta"), [("g < 1", 3.05), ("g <= 1", 2.95)])
def test_a_rounded_output_gives_no_false_certainty(failure, beta):
    problem = case(lambda x, y: round(1 + plane(x, y) / 10, 2), failure=failure)
    low, high = run(problem, budget=40).last.estimate.pf_interval
    assert low / 1.05 < ndtr(-beta) < high * 1.05


def test_a_plateau_on_the_threshold_is_on_the_side_that_the_comparison_says():
    problem = case(lambda x, y: max(0, -plane(x, y)), failure="g > 0")
    assert run(problem, budget=40).last.estimate.pf == pytest.approx(ndtr(-3), rel=0.6)


@pytest.mark.parametrize("budget", [1, 6, 9])
def test_the_budget_is_never_exceeded(budget):
    done = run(case(plane), budget=budget, slots=4)
    assert (len(done.finished), done.last.end) == (budget, Status.BUDGET_EXHAUSTED)


def test_the_same_seed_gives_the_same_study_and_another_another():
    first, again, other = (run(case(plane), seed=seed) for seed in (5, 5, 6))
    assert first == again
    assert first.finished[1:] != other.finished[1:]
    assert json.loads(json.dumps(first.last.state, allow_nan=False)) == first.last.state


def test_points_under_way_send_the_next_one_elsewhere():
    problem = CASES["four_branch_6"]
    done, study = run(problem, budget=14), problem.study(1)
    batch = learning.advance(study, done.finished, [], done.last.state, 6, 99).proposals
    later = learning.advance(study, done.finished, batch, done.last.state, 2, 99).proposals
    u = np.array([point.u for point in batch + later])
    assert len(u) == 8
    assert (np.linalg.norm(u[:, None] - u, axis=2) + 9 * np.eye(8)).min() > 0.3


def test_extra_probes_are_spent():
    def evaluations(extra):
        options = {"method": {"name": "auto", "extra_probes": extra}}
        problem = case(lambda *x: 3 - sum(x) / 3, 9, options=options)
        return median_evaluations(with_three_seeds(problem))

    assert evaluations(10) >= evaluations(0) + 8


@pytest.mark.parametrize(
    ("variables", "correlations", "message"),
    [
        (
            [{"distribution": "exponential", "mean": 1}] * 2,
            [["x1", "x2", -0.8]],
            r"correlations\[0\]: .* between -0.645 and 1.000",
        ),
        (standard(3), [["x1", "x2", 0.9], ["x2", "x3", 0.9]], "cannot all hold at once"),
        (standard(3), [["x1", "x2", 1], ["x2", "x3", 1], ["x1", "x3", -1]], r"\[2\]: contradicts"),
        ([law("normal", 10, 1) | {"lower": 1000}], [], "variables.x1: .* almost nothing"),
        ([law("normal", 1e20, 1e-20)], [], "variables.x1: its sd is too large or too small"),
        ([law("weibull", 1e-200, 1e200)], [], "variables.x1: its sd is too large or too small"),
        (standard(101), [], "the limit is 100"),
    ],
)
def test_impossible_inputs_are_refused_with_place_and_remedy(variables, correlations, message):
    study = case(plane, variables=variables, options={"correlations": correlations}).study(1)
    with pytest.raises(StudyError, match=message):
        learning.check(study)


def test_mean_inputs_allow_for_truncation():
    variables = [
        law("lognormal", 9.8, 3),
        law("normal", 0, 1) | {"lower": 0},
        {"distribution": "triangular", "lower": 0, "mode": 1, "upper": 5},
        17.64,
    ]
    means = distributions.mean_inputs(case(plane, variables=variables).study(1))
    assert list(means.values()) == pytest.approx([9.8, math.sqrt(2 / math.pi), 2, 17.64])
