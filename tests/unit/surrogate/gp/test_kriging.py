import numpy as np
import pytest
from scipy import optimize, stats
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, DotProduct, Matern

from betaline_surrogate.gp import hyperparameters, marginal_likelihood
from betaline_surrogate.gp.kernels import Kernel, Matern32, Matern52, SquaredExponential
from betaline_surrogate.gp.kriging import Kriging

LENGTHS = np.array([0.8, 2.0, 5.0])
SHAPES = [
    (SquaredExponential(), RBF(LENGTHS)),
    (Matern52(), Matern(LENGTHS, nu=2.5)),
    (Matern32(), Matern(LENGTHS, nu=1.5)),
]
each_shape = pytest.mark.parametrize(("shape", "oracle"), SHAPES)


def data(n=40, noise=0.0, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.uniform(-3, 3, (n, 3))
    return points, np.sin(points[:, 0]) + 0.3 * points[:, 1] + noise * rng.standard_normal(n)


def scikit_learn(oracle, points, values):
    kernel = 1.3**2 * oracle + 0.4**2 * DotProduct(sigma_0=3 / 0.4)
    return GaussianProcessRegressor(kernel, alpha=0.05**2, optimizer=None).fit(points, values)


def ours(shape, points, values, offset=0.0):
    kernel = Kernel(shape=shape, lengths=LENGTHS, amplitude=1.3, slope=0.4, constant=3)
    return Kriging(kernel, points, values, 0.05**2, offset)


def central_differences(function, theta):
    steps = 1e-5 * np.eye(len(theta))
    return [(function(theta + step)[0] - function(theta - step)[0]) / 2e-5 for step in steps]


@each_shape
def test_predictions_agree_with_scikit_learn(shape, oracle):
    points, values = data()
    new = np.vstack([points, np.random.default_rng(1).uniform(-5, 5, (1500, 3))])
    reference, kriging = scikit_learn(oracle, points, values - 7), ours(shape, points, values, 7)
    mean, sd = reference.predict(new, return_std=True)
    assert kriging.predict(new)[0] == pytest.approx(mean + 7, abs=1e-7)
    assert kriging.mean(new) == pytest.approx(mean + 7, abs=1e-7)
    assert kriging.predict(new)[1] == pytest.approx(sd, rel=1e-6)
    covariance = reference.predict(new[30:70], return_cov=True)[1]
    assert kriging.covariance(new[30:70]) == pytest.approx(covariance, abs=1e-8)


def test_an_error_is_against_the_prediction_from_the_points_before():
    points, values = data()
    before = scikit_learn(RBF(LENGTHS), points[:30], values[:30])
    mean, sd = before.predict(points[30:31], return_std=True)
    expected = (values[30] - mean[0]) / np.hypot(sd[0], 0.05)
    assert ours(SquaredExponential(), points, values).errors[30] == pytest.approx(expected)


@each_shape
def test_the_likelihood_agrees_with_scikit_learn(shape, oracle):
    points, values = data()
    theta = np.log([1.3, 0.4, 0.05, *LENGTHS])
    cost, _ = hyperparameters.negative_log_likelihood(theta, shape, points, values)
    expected = scikit_learn(oracle, points, values).log_marginal_likelihood_value_
    assert -cost - 20 * np.log(2 * np.pi) == pytest.approx(expected, abs=1e-6)


@each_shape
@pytest.mark.parametrize("seed", range(3))
def test_the_likelihood_s_gradient_agrees_with_finite_differences(shape, oracle, seed):
    points, values = data(noise=0.1, seed=seed)
    theta = np.random.default_rng(seed).normal([0, -1, -2, 0.5, 0.5, 0.5], 0.5)

    def cost(theta):
        return hyperparameters.negative_log_likelihood(theta, shape, points, values)

    assert cost(theta)[1] == pytest.approx(central_differences(cost, theta), rel=1e-5, abs=1e-5)


def test_axes_that_share_a_length_share_its_gradient():
    points, values = data(noise=0.1)
    theta, groups = np.log([1.3, 0.4, 0.1, 0.8, 2.0]), np.array([0, 1, 1])

    def cost(theta):
        return hyperparameters.negative_log_likelihood(theta, Matern52(), points, values, groups)

    assert cost(theta)[1] == pytest.approx(central_differences(cost, theta), rel=1e-5, abs=1e-5)


def test_an_estimated_mean_is_the_most_likely_one():
    points, values = data(noise=0.1)
    normal = stats.multivariate_normal(cov=Matern(LENGTHS, nu=2.5)(points) + 0.01 * np.eye(40))
    best = optimize.minimize_scalar(lambda mean: -normal.logpdf(values + 7 - mean))
    kernel = Kernel(shape=Matern52(), lengths=LENGTHS, amplitude=1, slope=0, constant=0)
    cost, _ = marginal_likelihood.negative_log_likelihood(
        kernel, 0.01, points, values + 7, estimate_mean=True
    )
    assert cost + 20 * np.log(2 * np.pi) == pytest.approx(best.fun, abs=1e-6)


def test_the_prior_s_gradient_agrees_with_finite_differences():
    theta, prior = np.random.default_rng(0).normal(size=8), hyperparameters.negative_log_prior
    assert prior(theta)[1] == pytest.approx(central_differences(prior, theta), abs=1e-7)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_noise_is_learned_from_the_values_in_any_units(scale):
    points, values = data(n=150, noise=0.05)
    theta = hyperparameters.fit(SquaredExponential(), points, scale * values).theta
    assert np.exp(theta[2]) / scale == pytest.approx(0.05, rel=0.2)
    assert theta[3] < min(theta[4:])  # only the first variable bends the response


def test_repeated_points_without_noise_are_no_obstacle():
    points, values = data(n=10)
    kernel = Kernel(shape=SquaredExponential(), lengths=LENGTHS, amplitude=1, slope=0, constant=0)
    kriging = Kriging(kernel, np.tile(points, (30, 1)), np.tile(values, 30), 0.0, 0.0)
    assert kriging.mean(points) == pytest.approx(values, abs=1e-3)
