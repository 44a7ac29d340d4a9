import numpy as np
import pytest
from scipy import special

from betaline_surrogate.sampling.importance import Mixture, integral, resample, subset_search


def test_a_mixture_s_weights_undo_its_bias():
    mixture = Mixture(np.array([[4.0, 0, 0], [0, -1, 1]]), np.array([0.7, 0.3]))
    u, weights = mixture.draw(50_000, np.random.default_rng(0))
    assert weights.sum() == pytest.approx(1, rel=0.01)
    for level in (-1.3, 4):
        share = integral(weights, 1.0 * (u[:, 0] > level))
        assert share == pytest.approx(special.ndtr(-level), rel=0.01)


def test_the_search_keeps_regions_on_opposite_sides():
    found = subset_search(lambda u: 4 - np.abs(u[:, 0]), 6, np.random.default_rng(0))
    assert found[:, 0].min() < -4 < 4 < found[:, 0].max()


def test_the_search_ends_where_nothing_fails():
    found = subset_search(lambda u: np.ones(len(u)), 3, np.random.default_rng(0))
    assert np.isfinite(found).all()


def test_resampling_draws_each_index_its_expected_number_of_times():
    drawn = resample(np.array([0.0, 1, 3, 0, 6]), 100, np.random.default_rng(0))
    assert np.bincount(drawn).tolist() == [0, 10, 30, 0, 60]
