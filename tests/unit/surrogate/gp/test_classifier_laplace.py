import numpy as np
import pytest
from sklearn.gaussian_process import GaussianProcessClassifier
from sklearn.gaussian_process.kernels import Matern

from betaline_surrogate.gp import classifier_laplace
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.inputs import nataf
from tests.support import marginals

INPUTS = nataf.nataf([marginals.normal(0, 1)] * 2)
U = 2 * np.random.default_rng(0).standard_normal((25, 2))


def test_the_logistic_classifier_is_that_of_scikit_learn():
    labels = U[:, 0] > 1
    oracle = GaussianProcessClassifier(25 * Matern(2.0, nu=2.5), optimizer=None).fit(U, labels)
    kernel = Kernel(shape=Matern52(), lengths=np.full(2, 2.0), amplitude=5, slope=0, constant=0)
    log_evidence = classifier_laplace.laplace(kernel(U, U), np.where(labels, -1.0, 1.0))[2]
    assert log_evidence == pytest.approx(oracle.log_marginal_likelihood_value_, abs=1e-4)
    learned = classifier_laplace.learn(INPUTS, U, labels).members[0]
    chance = classifier_laplace.class_probability(*learned.predict(np.array([[-1.0, 0], [3, 0]])))
    assert chance[0] < 0.5 < chance[1]
