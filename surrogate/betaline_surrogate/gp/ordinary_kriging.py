"""This module adds ordinary kriging, whose constant mean is estimated from the values.

Several published methods use it, through `marginal_likelihood.KernelFamily`. In the notation of
`kriging`, with 1 a vector of n ones, the uncertainty of the estimated mean adds the term h:

    offset = 1ᵀK⁻¹y / 1ᵀK⁻¹1
    covariance(a, b) = k(a, b) − v(a)·v(b) + h(a) h(b)
    h(a) = (1 − 1ᵀK⁻¹k(X, a)) / √(1ᵀK⁻¹1)
"""

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.kernels import Kernel
from betaline_surrogate.gp.kriging import Kriging


class OrdinaryKriging(Kriging):
    """This is kriging with an estimated mean. `errors` and `expected` take the plain average."""

    def __init__(self, kernel: Kernel, points: Matrix, values: Vector, noise: float) -> None:
        super().__init__(kernel, points, values, noise, float(values.mean()))
        self._ones = self._inverse.sum(axis=1)  # This is L⁻¹1.
        shift = float(self._ones @ self.errors / (self._ones @ self._ones))
        self.offset += shift
        self._weights = self._weights - shift * (self._ones @ self._inverse)

    def _explained_variance(self, v: Matrix) -> Vector:
        return super()._explained_variance(v) - self._h(v) ** 2

    def _explained_covariance(self, v: Matrix) -> Matrix:
        return super()._explained_covariance(v) - np.outer(self._h(v), self._h(v))

    def _h(self, v: Matrix) -> Vector:
        return np.asarray((1 - self._ones @ v) / np.linalg.norm(self._ones))
