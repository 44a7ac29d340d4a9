import numpy as np
import pytest

from betaline_surrogate.gp.maximum_likelihood import ensemble_weights


def test_ensemble_weights_follow_goels_rule():
    # The mean error is 20, so 1 is added to each.
    assert ensemble_weights(np.array([0.0, 1, 59])) == pytest.approx(np.array([60, 30, 1]) / 91)
