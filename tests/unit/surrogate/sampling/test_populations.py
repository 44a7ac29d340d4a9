import numpy as np
import pytest
from scipy import stats

from betaline_surrogate.sampling import populations


def test_weighted_pools_integrate_a_tail():
    for pool in (
        populations.widened(1, 2, 50_000, 2.0),
        populations.around(1, 50_000, ((3, 0), (0, 3.5))),
    ):
        found = np.mean(pool.ratios * (pool.u[:, 0] > 3))
        assert found == pytest.approx(stats.norm.cdf(-3), rel=0.05)


def test_quasi_design_points_begin_with_the_nearest_and_span_every_direction():
    angles = np.radians(np.arange(360))
    u = (3 + np.arange(360) / 1000)[:, None] * np.transpose([np.cos(angles), np.sin(angles)])
    points = populations.quasi_design_points(u[::-1], 4)
    assert points[0] == pytest.approx(u[0])
    assert np.diff(np.unwrap(np.arctan2(*points.T[::-1]))) == pytest.approx(np.radians(72), 0.03)
