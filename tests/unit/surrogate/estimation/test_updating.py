"""These test observations and fragility curves in whole studies, against closed forms."""

import math

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr

from benchmarks.problems import Case, standard
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status
from betaline_schema.errors import StudyError
from betaline_services.analysis.distributions import points
from betaline_services.analysis.learning import advance
from betaline_services.analysis.points import Finished

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FINAL, EARLY, OTHER = np.array([[0.6, 0.8, 0], [1, 0, 0.5], [0, 1, -0.5]])


def linear(*x):
    return {"final": FINAL @ x, "early": EARLY @ x, "other": OTHER @ x}


def case(response=linear, d=3, failure="final > 3", incompatible=None, **options):
    return Case(
        group="test",
        pf=math.nan,
        variables=standard(d),
        response=response,
        failure=failure,
        incompatible=incompatible,
        options=options,
    )


def run(problem, slots=1, known=()):
    return simulate(problem.study(1, 150), problem.solve, slots, known=known)


def posterior(rows, values, sds):
    """Return the mean and covariance of u, by the Kalman formulas."""
    rows = np.array(rows)
    gain = rows.T @ np.linalg.inv(rows @ rows.T + np.diag(np.square(sds)))
    return gain @ values, np.eye(3) - gain @ rows


def measured(*rows):
    return [{"output": output, "value": value, "sd": sd} for output, value, sd in rows]


@pytest.mark.parametrize(
    ("values", "sds"), [([1.5], [0.4]), ([-1.0], [0.3]), ([1.0, 1.5], [0.02, 0.01])]
)
def test_a_linear_gaussian_update_matches_its_closed_form(values, sds):
    done = run(case(observations=measured(*zip(["early", "other"], values, sds, strict=False))))
    mean, covariance = posterior([EARLY, OTHER][: len(values)], values, sds)
    pf = ndtr((FINAL @ mean - 3) / math.sqrt(FINAL @ covariance @ FINAL))
    estimate = done.last.estimate
    if pf < 1e-12:
        assert (done.last.end, estimate.pf) == (Status.BUDGET_EXHAUSTED, None)
    else:
        assert done.last.end is Status.CONVERGED
        assert estimate.pf == pytest.approx(pf, rel=0.05)
    assert estimate.pf_prior == pytest.approx(ndtr(-3), rel=0.2)
    updated = estimate.updated.values()
    assert [each.mean for each in updated] == pytest.approx(mean, abs=0.03)
    assert [each.sd for each in updated] == pytest.approx(np.sqrt(np.diag(covariance)), rel=0.04)


def test_a_measurement_and_a_survived_load_count_together():
    seen = [{"holds": "x2 < 2"}, *measured(("x1 + 0", 2, 0.5))]
    done = run(case(observations=seen), slots=4)
    first = stats.norm(2 / 1.25, math.sqrt(0.25 / 1.25))
    joint, _ = integrate.quad(lambda y: stats.norm.pdf(y) * first.sf((3 - 0.8 * y) / 0.6), -9, 2)
    assert done.last.end is Status.CONVERGED
    assert done.last.estimate.pf == pytest.approx(joint / ndtr(2), rel=0.05)


@pytest.mark.parametrize(
    ("response", "seen"),
    [
        (linear, measured(("early", 8, 0.3))),
        (linear, measured(("early", 1, 0.1), ("early", -1, 0.1))),
        (linear, [{"holds": "early > 9"}]),
        (lambda *x: {"final": x[0], "early": math.exp(x[1])}, measured(("early", -5, 0.2))),
    ],
)
def test_what_the_model_can_hardly_produce_gets_a_warning_and_no_confidence(response, seen):
    done = run(case(response, observations=seen))
    assert done.last.end is Status.BUDGET_EXHAUSTED
    assert done.last.estimate.pf_interval == (0, 1)
    assert "can hardly produce" in done.last.estimate.warnings[0]
    assert len(done.finished) < 150 / 2, "it stops by itself, long before the budget is spent"


def test_a_measurement_three_sd_off_is_still_plausible():
    done = run(case(observations=measured(("early", 3.4, 0.3))))
    assert (done.last.end, done.last.estimate.warnings) == (Status.CONVERGED, [])


@pytest.mark.parametrize(("failure", "sign"), [("w > 50", 1), ("-50 > w", -1)])
def test_a_fragility_curve_holds_the_true_one(failure, sign):
    """|w| is lognormal, so beta = ln(|threshold| / 10) / 0.5."""
    ends = sorted([20 * sign, 120 * sign])
    wanted = {"output": "w", "lower": ends[0], "upper": ends[1], "count": 6}
    problem = case(
        lambda x, y: {"w": sign * 10 * math.exp(0.3 * x + 0.4 * y)}, 2, failure, fragility=wanted
    )
    done = run(problem)
    curve = done.last.estimate.fragility
    assert done.last.end is Status.CONVERGED
    assert [point.threshold for point in curve] == pytest.approx(np.linspace(*ends, 6))
    for point in curve:
        assert point.beta == pytest.approx(math.log(abs(point.threshold) / 10) / 0.5, abs=0.015)
        assert point.pf_interval[1] <= 1.05 * point.pf
        assert point.pf_imputed == point.pf


def test_a_fragility_curve_is_conditional_and_imputed():
    wanted = {"output": "w", "thresholds": [2, 3, 40]}
    problem = case(
        lambda x, y: {"w": 0.6 * x + 0.8 * y},
        2,
        "w > 2.5",
        incompatible=lambda x, y: x > 2,
        fragility=wanted,
        accuracy=0.1,
    )
    *curve, beyond = run(problem).last.estimate.fragility
    for point in curve:
        joint, _ = integrate.quad(
            lambda x, t=point.threshold: stats.norm.pdf(x) * ndtr((0.6 * x - t) / 0.8), -9, 2
        )
        assert point.pf == pytest.approx(joint / ndtr(2), rel=0.15)
        assert point.beta_imputed == pytest.approx(point.threshold, abs=0.03)
    assert (beyond.pf, beyond.beta, beyond.pf_interval[0]) == (None, None, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"observations": [{"output": "early", "value": 1}]}, r'observations\[0\]: the key "sd"'),
        ({"observations": [{"holds": "early"}]}, "expected a comparison"),
        ({"observations": measured(("early", 1, 0))}, "greater than 0"),
        ({"fragility": {"output": "early", "thresholds": [1]}}, "must compare it with a number"),
        ({"fragility": {"output": "final", "lower": 1}}, "either thresholds, or lower and upper"),
    ],
)
def test_an_impossible_question_is_refused_with_its_remedy(options, message):
    with pytest.raises(StudyError, match=message):
        case(**options).study(1)


def test_an_observation_of_an_output_that_the_model_lacks_is_told():
    study = case(observations=measured(("erly", 1, 1))).study(1)
    assert 'an observation uses "erly"' in study.refusal(["final", "early"])
    assert study.refusal(["final", "erly"]) is None


@pytest.mark.parametrize(("failure", "sign"), [("p > 0", 1), ("p < 0", -1)])
def test_a_plateau_on_the_threshold_moves_no_other_threshold(failure, sign):
    wanted = {"output": "p", "thresholds": [sign]}
    plastic = case(lambda x: {"p": sign * max(0, x - 2)}, 1, failure, fragility=wanted)
    study, known = plastic.study(1), []
    for point in points(study, np.linspace(-3, 4.4, 38)[:, None]):
        outcome, outputs = plastic.solve(point.inputs)
        known.append(Finished(point=point, outcome=outcome, outputs=outputs))
    [found] = advance(study, known, [], None, 0, len(known)).estimate.fragility
    assert found.beta == pytest.approx(3, abs=0.05)
