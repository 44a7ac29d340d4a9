import math
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.published import example
from benchmarks.simulation import simulate
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict
from betaline_services.analysis import distributions
from betaline_services.analysis.predictions import leave_one_out, predict
from betaline_surrogate.methods.published.response_surface import leave_one_out_error
from tests.support.stepping import run, study

EXAMPLES = Path(__file__).parents[5] / "examples"
CHECKS = np.random.default_rng(0).standard_normal((40, 2))


def model(x, y):
    if x > 2.5:
        return Outcome.NON_CONVERGED
    return {"sag": math.exp(x / 2 - y / 4), "tilt": math.sin(x) + y, "fixed": 7.0}


@pytest.mark.parametrize(
    "method",
    [
        "auto",
        {"name": "bayesian", "population": 5000, "hyperparameters": "maximum-likelihood"},
        {"name": "bayesian", "population": 5000, "chains": 2, "draws": 10},
    ],
    ids=["auto", "maximum likelihood", "nuts"],
)
def test_a_surface_learns_every_output_and_predicts_it(method):
    surface = study(method, failure=None, accuracy=0.1, max_evaluations=90)
    found = run(surface, model, slots=10, lost=0.1)
    assert (found.last.end, found.pf, found.pf_interval) == ("converged", None, None)
    assert found.leave_one_out.keys() == {"sag", "tilt", "fixed"}

    points = distributions.points(surface, CHECKS)
    bands = predict(surface, found.finished, found.last.state, points)
    observed, predicted, _ = leave_one_out(surface, found.finished, found.last.state)["tilt"]
    error = np.sqrt(np.mean((observed - predicted) ** 2)) / observed.std()
    assert found.leave_one_out["tilt"] >= error * 0.999
    for name in found.leave_one_out:
        truth = np.array([model(**point.inputs)[name] for point in points])
        mean, low, high = np.transpose([band[name] for band in bands])
        assert mean == pytest.approx(truth, abs=0.1)
        assert np.mean((low <= truth) & (truth <= high)) >= 0.85


def test_a_drop_among_the_typical_inputs_is_not_passed_over():
    wall, solve = example("retaining-wall")
    found = simulate(wall, solve, slots=4)
    checks = distributions.points(wall, np.random.default_rng(0).standard_normal((500, 2)))
    truth = np.array([solve(point.inputs | {"noise": 0})[1]["fs"] for point in checks])
    bands = predict(wall, found.finished, found.last.state, checks)
    error = np.sqrt(np.mean(([band["fs"][0] for band in bands] - truth) ** 2)) / truth.std()
    assert error < wall.accuracy


def test_a_surface_that_runs_out_of_budget_says_how_far_it_got():
    rough = study("auto", failure=None, max_evaluations=10)
    found = run(rough, lambda x, y: math.sin(9 * x * y), slots=5)
    assert found.last.end == "budget_exhausted"
    assert "the leave-one-out error of g is" in found.last.message
    observed, predicted, _ = leave_one_out(rough, found.finished, found.last.state)["g"]
    error = np.sqrt(np.mean((observed - predicted) ** 2)) / observed.std()
    assert found.leave_one_out["g"] == pytest.approx(error)


@pytest.mark.parametrize(("scatter", "error"), [(10, math.sqrt(0.5) / 2), (0.5, 2)])
def test_the_error_is_that_of_all_evaluations_or_of_the_tests_if_larger(scatter, error):
    values, misses = np.array([1.0, 1, 5, 5]), np.array([0, 1, 0, -1])
    fit = SimpleNamespace(leave_one_out=lambda: (values + misses, None))
    assert leave_one_out_error(fit, values, misses != 0, scatter) == pytest.approx(error)


def test_a_study_of_pf_predicts_outputs_that_its_failure_does_not_use():
    sampled = study("monte-carlo", max_evaluations=30)
    finished = run(sampled, lambda x, y: {"g": 1 - x, "other": math.exp(2 * y)}).finished
    [band] = predict(sampled, finished, None, distributions.points(sampled, np.array([[0.0, 1.0]])))
    assert band["other"][0] == pytest.approx(math.e**2, rel=0.01)
    with pytest.raises(Conflict, match="needs 5 evaluations"):
        predict(sampled, finished[:4], None, [])


def test_the_consolidation_follows_terzaghis_series():
    degree = runpy.run_path(str(EXAMPLES / "consolidation" / "model.py"))["degree"]
    m = np.pi * (np.arange(200) + 0.5)
    for time_factor in (0.01, 0.2, 0.3, 1.5):
        series = 1 - np.sum(2 / m**2 * np.exp(-(m**2) * time_factor))
        assert degree(time_factor) == pytest.approx(series, abs=0.005)


def test_the_retaining_wall_matches_a_calculation_by_parts():
    # At 30 degrees the thrust is 108 kN, and 381.96 kN of weight resist with 801.93 kNm.
    factors = runpy.run_path(str(EXAMPLES / "retaining-wall" / "model.py"))["factors"]
    sliding, overturning, _ = factors(math.radians(30), 20, 18)
    assert sliding == pytest.approx((381.96 * 0.46631 + 38) / 108, rel=1e-3)
    assert overturning == pytest.approx(801.93 / 216, rel=1e-3)
    assert factors(math.radians(19), 20, 18)[2] == 0 < factors(math.radians(21), 20, 18)[2]
