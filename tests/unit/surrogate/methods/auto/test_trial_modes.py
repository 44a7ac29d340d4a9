"""Trial modes, on planes that can be followed by hand."""

import numpy as np
import pytest

from betaline_surrogate.methods.auto.trial_modes import TrialModes, signs_of_modes

ALONG_EACH_AXIS = TrialModes(
    w=np.eye(2), distance=np.full(2, 4.0), flatness=np.full(2, 0.5), scenario=np.full(2, -1)
)


def test_a_safe_result_rules_out_the_mode_that_would_have_failed_there():
    left = ALONG_EACH_AXIS.unseen_at(
        np.array([[4.5, 0]]), np.array([2.0]), np.zeros(1), np.zeros(1)
    )
    assert left.w.tolist() == [[0, 1]]


def test_a_result_that_a_known_mode_has_pulled_lower_rules_out_nothing():
    assert (
        len(
            ALONG_EACH_AXIS.unseen_at(
                np.array([[4.5, 0]]), np.array([-2.0]), np.zeros(1), np.zeros(1)
            )
        )
        == 2
    )


def test_a_trial_mode_is_laid_through_the_values_of_a_little_known_one():
    z = np.array([[3.0, 1], [3.5, -2], [2.5, 0]])
    through = ALONG_EACH_AXIS.through(z, 3 * (4 - z[:, 0]))
    assert through.w.tolist() == [[1, 0]]
    assert through.flatness == pytest.approx([1 / 3])


KNOWN = np.array([[0.8, -0.6, 0.05], [0.6, -0.8, 0.0]])


def test_a_variable_that_does_harm_only_away_from_the_known_failures_is_a_sign_of_a_mode():
    z = np.array([[2.0, -2, 0], [0, 0, 2], [0, 1, 3.5]])
    slopes = np.array([[0.7, -0.7, 0], [0.3, -0.3, 0.3], [0.2, -0.2, 0.5]])
    [(row, direction)] = signs_of_modes(z, slopes, KNOWN)
    assert row == 2
    assert np.argmax(direction) == 2


@pytest.mark.parametrize(
    ("z", "slopes"),
    [
        pytest.param([3.0, 0, 0], [1.0, -0.1, 0], id="it has a part in the known failures"),
        pytest.param([0.0, 0, -3], [0.3, -0.3, 0.5], id="it is on its safe side"),
        pytest.param([0.0, 0, 3], [0.01, -0.01, 0.05], id="the response is nearly flat"),
    ],
)
def test_a_slope_is_no_sign_of_a_mode_if(z, slopes):
    assert signs_of_modes(np.array([z]), np.array([slopes]), KNOWN) == []
