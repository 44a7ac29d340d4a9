import itertools

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from betaline_surrogate.geometry import among, farthest, find, squared_distances


def test_squared_distances_are_scipys_and_never_negative():
    a = np.random.default_rng(0).normal(1e3, 1, (50, 7))
    found = squared_distances(a, a)
    assert found == pytest.approx(cdist(a, a, "sqeuclidean"), abs=1e-6)
    assert found.min() >= 0


@pytest.mark.parametrize("d", [1, 2, 30])
def test_the_match_is_the_nearest_point_within_the_tolerance(d):
    rng = np.random.default_rng(d)
    others = rng.standard_normal((200, d))
    points = others[:100] + rng.normal(0, 0.1 / np.sqrt(d), (100, d))
    distances = cdist(points, others)
    expected = np.where(distances.min(axis=1) < 0.1, distances.argmin(axis=1), -1)
    assert find(points, others, 0.1).tolist() == expected.tolist()


def test_the_points_of_a_grid_are_told_apart():
    grid = np.array(list(itertools.product([-1.0, 0.0, 1.0], repeat=5)))
    assert find(grid[::-1] + 1e-12, grid).tolist() == list(range(len(grid)))[::-1]


def test_nothing_is_among_no_points():
    assert among(np.ones((2, 3)), np.ones((0, 3))).tolist() == [False, False]


def test_each_choice_is_farthest_from_all_before_it():
    line = np.array([[1.0], [4.0], [6.0], [10.0]])
    assert farthest(2, line, np.zeros((1, 1)), np.ones(4)).tolist() == [[10.0], [4.0]]
