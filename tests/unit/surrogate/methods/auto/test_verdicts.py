"""`stop: verdict`, several limit states and curves over an input, on planes of known beta."""

import math

import pytest
from scipy.special import ndtr, ndtri

from betaline_schema.outcomes import Outcome
from tests.support.questions import answer, normal

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

STANDARD = {name: normal(0, 1) for name in "abcde"}


def holds(estimate, beta):
    low, high = estimate.beta_interval
    return low - 0.01 <= beta <= (high or math.inf) + 0.01


def curved(a, b, c, d, e):
    """With the root taken to the other side, this is a plane at the distance 4."""
    return math.exp(-0.2 * (0.6 * a + 0.48 * b + 0.64 * c)) - math.exp(-0.8)


@pytest.mark.parametrize("slots", [1, 4])
@pytest.mark.parametrize("target", [3.0, 5.0])
def test_a_clear_verdict_ends_with_an_interval_on_one_side_of_the_target(target, slots):
    keys = {"variables": STANDARD, "target_beta": target, "stop": "verdict", "accuracy": 0.01}
    estimate = answer(curved, slots=slots, **keys).last.estimate
    assert estimate.reason == "verdict_reached"
    assert holds(estimate, 4)
    assert not holds(estimate, target)


def test_a_verdict_takes_fewer_runs_than_pf():
    def runs(**keys):
        studies = (answer(curved, variables=STANDARD, seed=seed, **keys) for seed in (1, 2, 3))
        return sum(len(each.finished) for each in studies)

    assert runs(target_beta=5, stop="verdict") < runs(target_beta=5)


def test_the_search_for_a_verdict_finds_a_mode_that_reverses_it():
    def two_modes(a, b, c, d, e):
        return min(5 - 0.6 * a - 0.8 * b, 2.5 * (3 + 0.8 * c - 0.6 * d))

    done = answer(two_modes, variables=STANDARD, target_beta=3.8, stop="verdict")
    assert done.last.estimate.beta_interval[1] < 3.8


def test_a_target_at_the_true_beta_ends_at_the_accuracy():
    done = answer(lambda r, s: r - s - 1.5, target_beta=3.5, stop="verdict")
    assert done.last.end == "converged"
    assert done.last.estimate.pf == pytest.approx(ndtr(-3.5), rel=0.1)


@pytest.mark.parametrize(
    ("outcome", "key"),
    [(Outcome.INCOMPATIBLE, "on_incompatible"), (Outcome.NON_CONVERGED, "on_non_converged")],
)
def test_the_other_reading_of_runs_without_outputs_has_its_own_pf(outcome, key):
    done = answer(lambda r, s: outcome if r < 8.6 else r - s - 1.5, target_beta=3, accuracy=0.3)
    [other] = done.last.estimate.alternatives
    assert (other.key, other.value) == (key, "fail")
    assert holds(other, (10 - 8.6) / 0.8)


@pytest.mark.parametrize("slots", [1, 4])
def test_each_limit_state_has_its_own_beta_and_the_least_margin_governs(slots):
    estimate = answer(
        lambda r, s: {"spare": r - s, "sag": 2 * s},
        slots=slots,
        limit_states={
            "strength": {"failure": "spare < 1", "target_beta": 3.8},
            "sag": {"failure": "sag > 12.4", "target_beta": 1.5},
        },
    ).last.estimate
    assert estimate.limit_states["strength"].pf == pytest.approx(ndtr(-4), rel=0.1)
    assert estimate.limit_states["sag"].pf == pytest.approx(ndtr(-2), rel=0.1)
    assert (estimate.governing, estimate.pf) == ("strength", estimate.limit_states["strength"].pf)


def test_a_limit_state_that_never_fails_does_not_keep_the_others_going():
    done = answer(lambda r, s: r - s, limit_states={"near": "g < 2", "far": "g < -50"})
    assert done.last.end == "converged"
    assert done.last.estimate.limit_states["near"].pf == pytest.approx(ndtr(-3), rel=0.1)
    assert done.last.estimate.limit_states["far"].pf_interval[1] < 1e-9


def curve(done):
    assert done.last.end == "converged"
    return {point.threshold: point.pf for point in done.last.estimate.fragility}


def test_a_curve_over_a_constant_gives_pf_at_each_of_its_values():
    done = answer(
        lambda r, s, level: r - s - level,
        variables={"r": normal(10, 0.8), "s": normal(5, 0.6), "level": 2},
        fragility={"variable": "level", "thresholds": [1, 3, 6]},
    )
    assert curve(done) == pytest.approx({x: ndtr(x - 5) for x in (1, 3, 6)}, rel=0.1)
    assert done.last.estimate.pf == pytest.approx(ndtr(-3), rel=0.1)


@pytest.mark.parametrize("rho", [0, 0.5])
def test_a_curve_over_a_random_variable_is_conditional_on_it(rho):
    done = answer(
        lambda r, s: r - s - 1.5,
        correlations=[["r", "s", rho]] if rho else [],
        fragility={"variable": "s", "thresholds": [6.5, 7.5]},
    )
    sd = 0.8 * math.sqrt(1 - rho**2)
    given = {s: ndtr((s + 1.5 - 10 - rho * 0.8 * (s - 5) / 0.6) / sd) for s in (6.5, 7.5)}
    assert curve(done) == pytest.approx(given, rel=0.1)
    beta = 3.5 / math.sqrt(1 - 2 * rho * 0.8 * 0.6)
    assert -ndtri(done.last.estimate.pf) == pytest.approx(beta, abs=0.03)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_response_that_sets_in_from_zero_is_not_taken_for_safe_before_a_run_has_failed(seed):
    def onset(a, b, c, d, e):
        return 1 - max(0.3 * a + 0.4 * b + 0.5 * (c + d + e) - 2, 0) ** 1.5

    keys = {"variables": STANDARD, "target_beta": 3.3, "stop": "verdict", "seed": seed}
    assert answer(onset, **keys).last.estimate.beta_interval[1] < 3.3
