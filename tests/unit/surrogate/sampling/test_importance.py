import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import special, stats

from betaline_surrogate.sampling.importance import (
    Mixture,
    integral,
    mixture_weights,
    resample,
    subset_search,
)


def test_a_mixture_s_weights_undo_its_bias():
    mixture = Mixture(np.array([[4.0, 0, 0], [0, -1, 1]]), np.array([0.7, 0.3]))
    u, weights = mixture.draw(50_000, np.random.default_rng(0))
    assert weights.sum() == pytest.approx(1, rel=0.01)
    for level in (-1.3, 4):
        share = integral(weights, 1.0 * (u[:, 0] > level))
        assert share == pytest.approx(special.ndtr(-level), rel=0.01)


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_the_weights_are_the_ratio_of_the_two_densities(precision):
    u = 3 * np.random.default_rng(0).standard_normal((20_001, 2), dtype=precision)
    centres, normal = np.array([[4.0, 0], [-1, 2]]), stats.multivariate_normal.pdf
    phi = normal(u, [0, 0])
    q = 0.1 * phi + 0.2 * normal(u, [0, 0], 9)
    q += 0.3 * normal(u, centres[0]) + 0.4 * normal(u, centres[1])
    weights = mixture_weights(
        u, centres, np.array([0.3, 0.4]), input_share=0.1, wide_share=0.2, width=3
    )
    np.testing.assert_allclose(weights, phi / q, rtol=1e-12)


def test_repeated_points_give_one_centre_each_with_shares_by_the_root_of_their_number():
    points = np.repeat([[3.0, 0], [-2, 1]], [90, 10], axis=0)
    mixture = Mixture.around(points, np.random.default_rng(0))
    order = np.argsort(mixture.shares)
    assert mixture.centres[order] == pytest.approx(np.array([[-2, 1], [3, 0]]))
    assert mixture.shares[order] == pytest.approx([0.25, 0.75])


def test_the_centres_do_not_depend_on_the_number_of_threads():
    script = (
        "import numpy as np; from betaline_surrogate.sampling.importance import Mixture;"
        "rng = np.random.default_rng(0);"
        "print(Mixture.around(rng.standard_normal((2000, 3)), rng).centres.tolist())"
    )
    one, four = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"OMP_NUM_THREADS": threads}
        )
        for threads in "14"
    )
    assert one == four


def test_the_search_keeps_regions_on_opposite_sides():
    found = subset_search(lambda u: 4 - np.abs(u[:, 0]), 6, np.random.default_rng(0))
    assert found[:, 0].min() < -4 < 4 < found[:, 0].max()


def test_the_search_ends_where_nothing_fails():
    found = subset_search(lambda u: np.ones(len(u)), 3, np.random.default_rng(0))
    assert np.isfinite(found).all()


def test_resampling_draws_each_index_its_expected_number_of_times():
    drawn = resample(np.array([0.0, 1, 3, 0, 6]), 100, np.random.default_rng(0))
    assert np.bincount(drawn).tolist() == [0, 10, 30, 0, 60]
