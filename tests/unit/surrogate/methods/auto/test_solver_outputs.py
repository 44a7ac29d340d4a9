"""Whole studies on what solvers print, with answers in closed form or by quadrature."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr

from benchmarks.problems import CASES, Case, standard
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Outcome
from betaline_services.analysis.learning import advance

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def run(response, variables, failure="g < 0", *, slots=1, budget=150, solve=None, **options):
    variables = standard(variables) if isinstance(variables, int) else variables
    case = Case(
        group="test",
        pf=math.nan,
        variables=variables,
        response=response,
        failure=failure,
        options=options,
    )
    return simulate(case.study(1, budget), solve or case.solve, slots)


def converged(done, pf):
    """Return the last estimate, which must be within twice the accuracy of pf."""
    assert done.last.end is Status.CONVERGED
    assert done.last.estimate.pf / pf == pytest.approx(1, abs=0.1)
    return done.last.estimate


def two_modes(a, b, c, d, e):
    """The second is twice as steep, so the first governs at the median."""
    return min(3.2 - 0.6 * a - 0.8 * b, 2 * (3.4 + 0.8 * c - 0.6 * d))


TWO_MODES = 1 - ndtr(3.2) * ndtr(3.4)


@pytest.mark.parametrize("slots", [1, 8])
def test_each_mode_is_listed_with_its_share_and_its_design_point(slots):
    estimate = converged(run(two_modes, 5, slots=slots), TWO_MODES)
    first, second = estimate.modes[:2]
    assert first.share == pytest.approx(ndtr(-3.2) / TWO_MODES, abs=0.06)
    assert second.share == pytest.approx(ndtr(-3.4) / TWO_MODES, abs=0.06)
    assert second.design_point.beta == pytest.approx(3.4, abs=0.05)
    assert second.design_point.influence["x3"] == pytest.approx(0.8, abs=0.05)
    assert estimate.design_points == [first.design_point, second.design_point]
    assert estimate.unimportant == ["x5"]
    assert estimate.search.remaining < 0.03
    assert "do not rule out" in estimate.search.statement
    assert not estimate.strays
    assert not estimate.warnings


def test_a_steep_mode_in_three_of_ten_variables_is_found():
    case = CASES["hidden_mode"]
    converged(simulate(case.study(1, 150), case.solve), case.pf)


def test_a_response_that_jumps():
    done = run(lambda a, b, c: 3.6 - 0.6 * a - 0.8 * c - 0.9 * (b > 1), 3)
    converged(done, ndtr(1) * ndtr(-3.6) + ndtr(-1) * ndtr(-2.7))


def test_a_greatest_that_needs_both_modes_to_fail():
    done = run(lambda a, b, c: max(2 - a, 1.5 - 0.6 * b - 0.8 * c), 3)
    converged(done, ndtr(-2) * ndtr(-1.5))


def test_the_model_s_names_are_given_to_the_modes():
    study = Case(group="", pf=0, variables=standard(5), response=two_modes).study(1, 60)
    finished = simulate(study, lambda x: (Outcome.OK, {"g": two_modes(*x.values())})).finished
    named = [
        replace(done, mechanism="toe" if 3.2 - 0.6 * x1 - 0.8 * x2 == done.outputs["g"] else "deep")
        for done in finished
        for x1, x2, *_ in [done.point.inputs.values()]
    ]
    modes = advance(study, named, [], None, 0, len(named)).estimate.modes
    assert [mode.mechanism for mode in modes[:2]] == ["toe", "deep"]


def test_stray_results_are_checked_listed_and_do_not_spoil_pf():
    calls, wrong = [], []

    def solve(inputs):
        calls.append(inputs)
        a, b, c, d = inputs.values()
        g = 3 - (a + b + c + d) / 2
        if len(calls) in (3, 5):
            wrong.append(inputs)
            g = -1.0 - len(wrong)
        return Outcome.OK, {"g": g + random.Random(a).gauss(0, 0.005)}

    estimate = converged(run(None, 4, solve=solve), ndtr(-3))
    assert [stray.inputs for stray in estimate.strays] == wrong
    points = np.array([list(inputs.values()) for inputs in calls])
    for inputs in wrong:
        assert np.sort(np.linalg.norm(points - list(inputs.values()), axis=1))[1] < 0.2
    assert estimate.pf_with_strays > 1.2 * estimate.pf
    assert any("2 results were set aside" in warning for warning in estimate.warnings)


def test_a_result_that_the_budget_leaves_unchecked_is_not_set_aside():
    case = Case(group="", pf=0, variables=standard(3), response=lambda a, b, c: 3 - a + b / 3)
    finished = simulate(case.study(1, 40), case.solve).finished
    finished[-1] = replace(finished[-1], outputs={"g": finished[-1].outputs["g"] + 3})
    assert not advance(case.study(1), finished, [], None, 0, len(finished)).estimate.strays


def test_a_rounded_and_capped_factor_is_read_as_bounds():
    def factor(a, b, c):
        return {"fs": round(min(1.45 - 0.15 * (0.6 * a + 0.8 * b), 1.35), 2)}

    estimate = converged(run(factor, 3, "fs < 1"), ndtr(-(1.45 - 0.995) / 0.15))
    assert any("`fs` comes in steps of 0.01" in remark for remark in estimate.remarks)
    assert any("`fs` were 1.35," in remark for remark in estimate.remarks)


def test_an_output_that_is_zero_in_most_runs():
    def width(a, b, c):
        return {"w": max((a + b + c) / math.sqrt(3) - 2, 0) ** 1.5}

    estimate = converged(run(width, 3, "w > 1"), ndtr(-3))
    assert any("`w` were 0," in remark for remark in estimate.remarks)


def test_a_settlement_that_runs_away_and_then_diverges():
    def solve(inputs):
        a, b, stiffness = inputs.values()
        reserve = 0.5 - 0.15 * (0.6 * a + 0.8 * b)
        if reserve < 0.02:
            return Outcome.NON_CONVERGED, {}
        return Outcome.OK, {"s": math.exp(-0.2 * stiffness) / reserve}

    def given(stiffness):
        return ndtr((max(math.exp(-0.2 * stiffness) / 25, 0.02) - 0.5) / 0.15)

    pf = integrate.quad(lambda z: stats.norm.pdf(z) * given(z), -8, 8)[0]
    converged(run(None, 3, "s > 25", solve=solve), pf)


def test_few_of_many_variables_matter():
    done = run(lambda *x: 3.5 - 0.8 * x[7] + 0.48 * x[21] - 0.36 * x[33], 40)
    estimate = converged(done, ndtr(-3.5))
    assert {f"x{k + 1}" for k in range(40)} - set(estimate.unimportant) == {"x8", "x22", "x34"}
    assert any("37 of the 40 variables hardly affect pf" in each for each in estimate.remarks)


def test_two_modes_among_many_variables_are_both_integrated():
    done = run(lambda *x: min(3 - 0.8 * x[2] - 0.6 * x[11], 3.3 - x[20]), 24)
    converged(done, 1 - ndtr(3) * ndtr(3.3))


def test_a_role_that_the_runs_contradict_is_warned_of_and_does_not_hide_a_mode():
    roles = ["resistance", "load", "resistance", "load", "load"]
    variables = [law | {"role": role} for law, role in zip(standard(5), roles, strict=True)]
    (warning,) = converged(run(two_modes, variables), TWO_MODES).warnings
    assert warning.startswith("x1 has `role: resistance`, but the runs show")
