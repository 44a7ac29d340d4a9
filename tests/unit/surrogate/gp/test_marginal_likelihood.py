import numpy as np
import pytest
from scipy import optimize
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern

from betaline_surrogate.gp import fit
from betaline_surrogate.methods.published import papers

U = 2 * np.random.default_rng(0).standard_normal((25, 2))
VALUES = 3 - np.abs(U[:, 0]) + np.sin(U[:, 1]) / 2
NEW = np.array([[0.3, -0.2], [4.0, 4.0], [-9.0, 1.0]])


@pytest.mark.parametrize("family", [papers.NOISY, *papers.ENSEMBLE.values()])
def test_the_gradient_of_the_likelihood_is_its_finite_difference(family):
    theta = family.guess(2) + 0.2
    slopes = optimize.approx_fprime(theta, lambda t: family.cost(t, U, VALUES)[0], 1e-6)
    assert family.cost(theta, U, VALUES)[1] == pytest.approx(slopes, rel=1e-3, abs=1e-3)


def test_simple_kriging_and_its_likelihood_are_those_of_scikit_learn():
    theta = np.log([2, 0.1, 1.5, 3])
    oracle = GaussianProcessRegressor(4 * Matern([1.5, 3], nu=2.5), alpha=0.01, optimizer=None)
    oracle.fit(U, VALUES)
    cost = papers.NOISY.cost(theta, U, VALUES)[0] + len(U) * np.log(2 * np.pi) / 2
    assert -cost == pytest.approx(oracle.log_marginal_likelihood_value_)
    found = papers.NOISY.condition(theta, U, VALUES).predict(NEW)
    np.testing.assert_allclose(found, oracle.predict(NEW, return_std=True), rtol=1e-6)


def test_ordinary_kriging_solves_the_system_with_a_lagrange_multiplier():
    def k(a, b):
        return 4 * np.exp(-np.sum((a[:, None] - b) ** 2, axis=2) / 2)

    n = len(U)
    system = np.block([[k(U, U), np.ones((n, 1))], [np.ones((1, n)), np.zeros((1, 1))]])
    right = np.vstack([k(U, NEW), np.ones(len(NEW))])
    weights = np.linalg.solve(system, right)
    covariance = k(NEW, NEW) - right.T @ weights

    kriging = papers.ORDINARY.condition(np.log([2, 1e-8, 1, 1]), U, VALUES)
    mean, sd = kriging.predict(NEW)
    assert mean == pytest.approx(VALUES @ weights[:n])
    assert sd**2 == pytest.approx(covariance.diagonal(), rel=1e-5)
    np.testing.assert_allclose(kriging.covariance(NEW), covariance, atol=1e-7)


@pytest.mark.parametrize("family", [papers.NOISY, papers.ENSEMBLE["ard"]])
def test_the_leave_one_out_formula_equals_leaving_one_out(family):
    theta = np.log([2, 0.1, 1.5, 3])
    means, sds = fit.left_out(family.condition(theta, U, VALUES), VALUES)
    mean, sd = family.condition(theta, U[1:], VALUES[1:]).predict(U[:1])
    assert (means[0], sds[0]) == pytest.approx((mean[0], np.hypot(sd[0], 0.1)))
