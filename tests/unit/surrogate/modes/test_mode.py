"""One mode's posterior, against SciPy and against sampling from its prior."""

import numpy as np
import pytest
from scipy import stats

from betaline_surrogate.modes.kernel import RELEVANCES, Hyperparameters
from betaline_surrogate.modes.mode import Mode, Settings, truncated
from betaline_surrogate.modes.scale import Margins

SIZES = Hyperparameters(
    noise=0.2, far_noise=0.05, curvature=0.1, amplitude=0.5, length=2.0, ratio=0.0
)
SETTINGS = Settings(np.array([5, 6]), SIZES)
XI = np.array([[0, 0], [1, 0.5], [-1, 1], [0.5, -1], [2, 1.0]])
T = np.array([3.0, 2.0, 2.5, 3.5, 1.0])


def margins(low, high):
    return Margins(
        xi=XI, low=low, high=high, t=T, log_jacobian=0 * T, offset=2.0, levels=T[:0], pole=None
    )


def covariance():
    """Return the docstring's formula, written out pair by pair."""
    w, s = RELEVANCES[SETTINGS.grades], SIZES

    def k(a, b):
        r2 = np.sum((w * (a - b)) ** 2) / (w @ w) / s.length**2
        polynomial = np.sum(w**2 * (a * b + s.curvature**2 * a**2 * b**2))
        return 25 + polynomial + s.amplitude**2 * (w @ w) * np.exp(-r2 / 2)

    noise = s.noise**2 + s.far_noise**2 * (1 + T**2)
    return np.array([[k(a, b) for b in XI] for a in XI]) + np.diag(noise)


@pytest.mark.parametrize(
    ("low", "high"), [(-1, 2), (3, np.inf), (-np.inf, -4), (20, np.inf), (0.3, 0.31), (-9, -8)]
)
def test_a_truncated_normal_is_scipys(low, high):
    log_p, mean, variance = truncated(*np.array([[0.0], [1.0], [low], [high]]))
    expected = stats.truncnorm(low, high)
    assert mean == pytest.approx(expected.mean())
    assert variance == pytest.approx(expected.var(), rel=1e-3)
    middle = expected.mean()
    assert log_p == pytest.approx(stats.norm.logpdf(middle) - expected.logpdf(middle))


def test_exact_values_give_the_normal_density_and_leave_one_out_predictions():
    everywhere, k = np.ones(5, bool), covariance()
    mode = Mode.fit(SETTINGS, margins(T, T), everywhere, everywhere)
    assert mode.log_evidence == pytest.approx(stats.multivariate_normal([2] * 5, k).logpdf(T))
    weights = np.linalg.solve(k[1:, 1:], k[1:, 0])
    assert mode.mean[0] == pytest.approx(2 + weights @ (T[1:] - 2))
    assert mode.sd[0] ** 2 == pytest.approx(k[0, 0] - weights @ k[1:, 0])


def test_bounds_give_the_probability_and_the_prediction_that_sampling_does():
    """The mode governs two rounded values, lies above two others, and is free at the last."""
    governed, bounded = np.arange(5) < 2, np.arange(5) < 4
    mode = Mode.fit(SETTINGS, margins(T - 0.5, T + 0.5), governed, bounded)
    draws = np.random.default_rng(0).multivariate_normal([2] * 5, covariance(), 1_000_000)
    is_kept = (draws > T - 0.5)[:, :4].all(axis=1) & (draws < T + 0.5)[:, :2].all(axis=1)
    assert mode.log_evidence == pytest.approx(np.log(is_kept.mean()), abs=0.1)
    assert mode.mean[4] == pytest.approx(draws[is_kept, 4].mean(), abs=0.1)
    assert mode.sd[4] == pytest.approx(draws[is_kept, 4].std(), rel=0.1)


def test_the_kernel_predicts_with_the_covariance_that_it_is_fitted_with():
    kernel = SETTINGS._replace(sizes=SIZES._replace(ratio=0.3)).kernel
    points, noise = np.column_stack([XI, T]), np.diag(SIZES.noise_variance(T))
    expected = 25 + (covariance() - noise - 25) * (1 + 0.09 * np.outer(T, T))
    assert kernel(points, points) == pytest.approx(expected)
    assert kernel.variance(points) == pytest.approx(expected.diagonal())
    assert kernel.from_base(kernel.base(XI), T) == pytest.approx(expected + noise)
