import numpy as np
import pytest
from scipy import special, stats

from betaline_surrogate.gp import classifier_ep
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.kriging import Kriging


def same(u):
    return u


def test_expectation_propagation_agrees_with_sampling_the_posterior():
    points = np.array([[-2.0], [-1.0], [0.0], [0.4], [1.5], [2.5]])
    signs = np.array([1.0, 1, 1, -1, -1, 1])
    kernel = Kernel(shape=Matern52(), lengths=np.ones(1), amplitude=2, slope=0.5, constant=1)
    prior = kernel(points, points)
    f = stats.multivariate_normal(cov=prior, seed=0).rvs(400_000)
    likelihood = special.ndtr(signs * f).prod(axis=1)
    mean = np.average(f, axis=0, weights=likelihood)
    sd = np.sqrt(np.average((f - mean) ** 2, axis=0, weights=likelihood))

    means, variances, log_evidence = classifier_ep.propagate(prior, signs)
    ours = Kriging(kernel, points, means, variances, 0.0).predict(points)
    assert log_evidence == pytest.approx(np.log(likelihood.mean()), abs=0.03)
    assert ours[0] == pytest.approx(mean, abs=0.05)
    assert ours[1] == pytest.approx(sd, rel=0.05)


@pytest.mark.parametrize("count", [120, 700])
@pytest.mark.parametrize(
    "inside", [lambda u: u[:, 0] + 0.3 * u[:, 1] < -2, lambda u: np.abs(u[:, 0]) > 2.5]
)
def test_a_region_is_learned_from_its_labels(inside, count):
    rng = np.random.default_rng(0)
    u, new = rng.uniform(-4, 4, (count, 2)), rng.uniform(-4, 4, (2000, 2))
    kernels = classifier_ep.region_kernels(2) + classifier_ep.scatter_kernels(2)
    function = classifier_ep.learn(kernels, same, u, inside(u))
    assert np.mean((classifier_ep.of_labels(function).predict(new)[1] > 0.5) == inside(new)) > 0.95


def test_labels_that_fall_at_random_are_not_taken_for_a_region():
    rng = np.random.default_rng(0)
    u, labels = rng.uniform(-4, 4, (150, 2)), rng.random(150) < 0.15
    kernels = classifier_ep.region_kernels(2) + classifier_ep.scatter_kernels(2)
    chance = classifier_ep.of_labels(classifier_ep.learn(kernels, same, u, labels)).predict(u)[1]
    assert chance == pytest.approx(np.full(150, labels.mean()), abs=0.1)


@pytest.mark.parametrize("is_aligned", [True, False])
def test_the_evidence_takes_the_slopes_of_the_response_only_where_the_boundary_has_them(is_aligned):
    rng, slopes = np.random.default_rng(0), np.array([3, 2, 1, 0.2, 0.2, 0, 0, 0])
    normal = slopes if is_aligned else slopes[::-1]
    u, prior = 2 * rng.standard_normal((60, 8)), classifier_ep.aligned_prior(slopes)
    kernels = classifier_ep.region_kernels(8)
    best = classifier_ep.learn(kernels, same, u, u @ normal < -4, others=[prior]).members[0]
    assert (best.latent.kernel is prior[0]) == is_aligned
