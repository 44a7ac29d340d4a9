"""The parts of the published methods, against closed forms and other libraries."""

import numpy as np
import pytest
from scipy import optimize, stats
from sklearn.gaussian_process import GaussianProcessClassifier, GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern

from benchmarks.bayesian import noisy_sine, on_grid, sampled
from betaline_surrogate.estimation.surrogate import ConditionalEvent, Surrogate
from betaline_surrogate.events import negative
from betaline_surrogate.gp import classifier_laplace, fit, nuts
from betaline_surrogate.gp.fully_bayesian import FullyBayesian
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.maximum_likelihood import MostLikely, ensemble_weights
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs import marginals, nataf
from betaline_surrogate.methods.published import batch_selection, papers, rules, screening
from betaline_surrogate.sampling import populations

INPUTS = nataf.nataf([marginals.normal(0, 1)] * 2)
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


def test_ensemble_weights_follow_goels_rule():
    # The mean error is 20, so 1 is added to each.
    assert ensemble_weights(np.array([0.0, 1, 59])) == pytest.approx(np.array([60, 30, 1]) / 91)


def test_the_logistic_classifier_is_that_of_scikit_learn():
    labels = U[:, 0] > 1
    oracle = GaussianProcessClassifier(25 * Matern(2.0, nu=2.5), optimizer=None).fit(U, labels)
    kernel = Kernel(shape=Matern52(), lengths=np.full(2, 2.0), amplitude=5, slope=0, constant=0)
    log_evidence = classifier_laplace.laplace(kernel(U, U), np.where(labels, -1.0, 1.0))[2]
    assert log_evidence == pytest.approx(oracle.log_marginal_likelihood_value_, abs=1e-4)
    learned = classifier_laplace.learn(INPUTS, U, labels).members[0]
    chance = classifier_laplace.class_probability(*learned.predict(np.array([[-1.0, 0], [3, 0]])))
    assert chance[0] < 0.5 < chance[1]


@pytest.mark.parametrize("rho", [-0.9, 0.3, 0.999])
def test_the_covariance_of_two_signs_is_that_of_the_bivariate_normal(rho):
    z, matrix = np.array([0.4, -0.1]), np.array([[1, rho], [rho, 1]])
    e = stats.norm.cdf(z)
    found = rules.sign_covariance(z, matrix)
    assert found[0, 1] == pytest.approx(
        stats.multivariate_normal(cov=matrix).cdf(z) - e.prod(), abs=1e-4
    )
    assert found.diagonal() == pytest.approx(e * (1 - e))


def test_nuts_finds_the_posterior_that_a_grid_gives():
    x, y = noisy_sine(40)
    (mean, sd), thetas = on_grid(x, y, 100), sampled(x, y, draws=75, rounds=3)
    assert (thetas.mean(axis=0) - mean) / sd == pytest.approx(np.zeros(3), abs=0.25)
    assert thetas.std(axis=0) == pytest.approx(sd, rel=0.25)


def test_r_hat_tells_chains_that_disagree():
    draws = np.random.default_rng(0).standard_normal((4, 2000, 2))
    draws[0, :, 1] += 2  # the chains' means then have a variance of 1
    assert nuts.r_hat(draws) == pytest.approx([1, np.sqrt(1 + 5 / 4)], abs=0.03)


def test_screened_draws_give_the_probabilities_and_percentiles_of_all_draws():
    rng = np.random.default_rng(0)
    function = FullyBayesian(papers.THESIS, chains=2, draws=20)(
        INPUTS, U, VALUES, None, rng
    ).function
    u = 2 * rng.standard_normal((500, 2))
    assert function.predict(u)[1] == pytest.approx(ProcessMixture.predict(function, u)[1], abs=2e-3)
    draws = [rng.normal(*member.predict(NEW), (5_000, 3)) for member in function.members]
    below = (np.vstack(draws) < fit.percentiles(function, NEW)[:, None]).mean(axis=1)
    assert below == pytest.approx(np.repeat([[0.5], [0.025], [0.975]], 3, axis=1), abs=0.004)


def test_screening_reads_part_of_the_pool_and_finds_the_pf_of_all_of_it():
    function = MostLikely(papers.ORDINARY)(
        INPUTS, U, VALUES, None, np.random.default_rng(0)
    ).function
    question = ConditionalEvent(negative(0))
    surrogate = Surrogate(
        failure=negative(0),
        functions=(function,),
        incompatible=None,
        non_converged=None,
        pf=question,
        pf_imputed=question,
    )
    pool = populations.population(1, 2, 100_000)
    expected = np.mean(function.margin(pool.points(slice(None))) < 0)
    assert screening.screened(surrogate, pool, np.inf).pf == pytest.approx(expected)
    assert screening.whole(surrogate, pool).pf == pytest.approx(expected)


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


def test_a_free_slot_gets_a_point_away_from_those_under_way():
    u = np.linspace([-3, 0], [3, 0], 61)
    merit = np.exp(-((u[:, 0] + 2) ** 2)) + np.exp(-((u[:, 0] - 2) ** 2)) / 2
    assert batch_selection.fill(u, merit, u[:0], 1)[:, 0] == pytest.approx([-2])
    assert batch_selection.fill(u, merit, u[:0], 2)[:, 0] == pytest.approx([-2, 2])
    assert batch_selection.fill(u, merit, u[[10]], 1)[:, 0] == pytest.approx([2])
