"""Whole design studies. The margin is linear in normal variables, so each beta is exact."""

import math

import pytest
from scipy import optimize
from scipy.special import ndtr, ndtri

from betaline_schema.outcomes import Outcome
from tests.support.questions import answer, normal

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

VARIABLES = {"r": normal(10, 0.8), "s": normal(5, 0.6)}


def beta(area, load=5.0, sd=0.6):
    return (10 * area - load) / math.hypot(0.8 * area, sd)


def tie(r, s, area):
    return area * r - s


def design(response=tie, area=None, **keys):
    block = {"variables": {"area": {"lower": 0.5, "upper": 2} | (area or {})}, "minimise": "area"}
    return answer(response, **{"design": block, "target_beta": 3.5} | keys)


def chosen(done):
    assert done.last.estimate.reason in ("accuracy_reached", "verdict_reached")
    assert done.last.estimate.design.is_feasible
    return done.last.estimate.design.values


@pytest.mark.parametrize("slots", [1, 4])
def test_the_chosen_design_is_just_on_the_safe_side_and_its_curve_is_right(slots):
    done = design(slots=slots)
    assert 3.5 <= beta(chosen(done)["area"]) < 3.56
    assert done.last.estimate.beta_interval[0] >= 3.5
    [curve] = done.last.estimate.design.curves
    near = [point for point in curve.points if abs(point.value - 0.85) < 0.3]
    assert len(near) > 2
    assert [each.beta for each in near] == pytest.approx([beta(x.value) for x in near], abs=0.1)


def test_a_design_and_all_its_runs_stay_on_the_steps():
    assert beta(0.75) < 3.5 < beta(1)
    done = design(area={"step": 0.25})
    assert chosen(done) == {"area": 1}
    assert all(each.point.inputs["area"] % 0.25 == 0 for each in done.finished)


def test_if_no_design_will_do_the_safest_is_given():
    estimate = design(area={"upper": 0.7}).last.estimate
    assert (estimate.reason, estimate.design.is_feasible) == ("no_design_meets_targets", False)
    assert estimate.design.values == pytest.approx({"area": 0.7}, abs=1e-3)
    assert estimate.beta == pytest.approx(beta(0.7), abs=0.05)


def test_if_every_design_will_do_the_cheapest_is_given():
    estimate = design(area={"lower": 1.1}).last.estimate
    assert estimate.design.is_feasible
    assert estimate.design.values == pytest.approx({"area": 1.1}, abs=1e-3)


def test_a_constraint_holds_at_the_chosen_design_and_in_every_run():
    side = {"lower": 0.5, "upper": 2}
    block = {"variables": {"b": side, "h": side}, "minimise": "b * h", "subject_to": "h <= 1.5 * b"}
    done = design(lambda r, s, b, h: b * h**2 * r - s, design=block)
    b, h = chosen(done).values()
    assert h == pytest.approx(1.5 * b, rel=0.01)
    assert 3.5 <= beta(b * h**2) < 3.56
    assert all(x["h"] <= 1.5 * x["b"] + 1e-9 for x in (each.point.inputs for each in done.finished))


def test_the_limit_state_that_needs_more_governs_the_design():
    done = design(
        lambda r, s, area: {"g": area * r - s, "stretch": s / area},
        limit_states={"strength": "g < 0", "sag": {"failure": "stretch > 6", "target_beta": 2}},
    )
    assert 2 <= (6 * chosen(done)["area"] - 5) / 0.6 < 2.1
    assert done.last.estimate.governing == "sag"


def test_a_design_variable_may_be_the_mean_of_a_random_one():
    done = design(lambda r, s, area: r - s, variables=VARIABLES | {"r": normal("10 * area", 0.8)})
    assert 3.5 <= 10 * chosen(done)["area"] - 5 < 3.56


def test_a_design_is_chosen_given_what_was_measured():
    done = design(observations=[{"output": "s", "value": 6, "sd": 0.6}])
    assert 3.49 <= beta(chosen(done)["area"], 5.5, 0.6 / math.sqrt(2)) < 3.58


def test_a_design_meets_its_target_over_all_scenarios():
    extra = {"distribution": "discrete", "values": [0, 1.5], "probabilities": [0.9, 0.1]}
    done = design(lambda r, s, area, q: area * r - s - q, variables=VARIABLES | {"q": extra})
    area = chosen(done)["area"]
    assert 3.49 <= -ndtri(0.9 * ndtr(-beta(area)) + 0.1 * ndtr(-beta(area, 6.5))) < 3.58


def test_a_design_keeps_away_from_runs_that_diverge_if_those_count_as_failures():
    def diverging(r, s, area):
        return Outcome.NON_CONVERGED if area * r - s < 1 else area * r - s

    least = optimize.brentq(lambda area: beta(area, 6) - 3.5, 0.5, 2)
    # Labels narrow an interval slowly, so the study is cut short. Without them it would give 0.80.
    done = design(diverging, on_non_converged="fail", accuracy=0.3, max_evaluations=25)
    assert done.last.estimate.design.values["area"] == pytest.approx(least, rel=0.1)
