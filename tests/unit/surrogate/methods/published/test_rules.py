import numpy as np
import pytest
from scipy import stats

from betaline_surrogate.methods.published import rules


@pytest.mark.parametrize("rho", [-0.9, 0.3, 0.999])
def test_the_covariance_of_two_signs_is_that_of_the_bivariate_normal(rho):
    z, matrix = np.array([0.4, -0.1]), np.array([[1, rho], [rho, 1]])
    e = stats.norm.cdf(z)
    found = rules.sign_covariance(z, matrix)
    assert found[0, 1] == pytest.approx(
        stats.multivariate_normal(cov=matrix).cdf(z) - e.prod(), abs=1e-4
    )
    assert found.diagonal() == pytest.approx(e * (1 - e))
