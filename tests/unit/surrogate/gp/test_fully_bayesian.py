import numpy as np
import pytest

from benchmarks.bayesian import noisy_sine, on_grid, sampled
from betaline_surrogate.gp import fit, nuts
from betaline_surrogate.gp.fully_bayesian import FullyBayesian
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs import nataf
from betaline_surrogate.methods.published import papers
from tests.support import marginals

INPUTS = nataf.nataf([marginals.normal(0, 1)] * 2)
U = 2 * np.random.default_rng(0).standard_normal((25, 2))
VALUES = 3 - np.abs(U[:, 0]) + np.sin(U[:, 1]) / 2
NEW = np.array([[0.3, -0.2], [4.0, 4.0], [-9.0, 1.0]])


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
