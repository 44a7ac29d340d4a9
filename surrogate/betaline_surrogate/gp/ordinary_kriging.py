"""Ordinary kriging, whose constant mean is estimated from the values.

mean = 1ᵀK⁻¹y / 1ᵀK⁻¹1
covariance(a, b) = that of simple kriging + h(a) h(b),  h(a) = (1 − 1ᵀK⁻¹k(a)) / √(1ᵀK⁻¹1)
"""

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.kernels import Kernel
from betaline_surrogate.gp.kriging import Kriging


class OrdinaryKriging(Kriging):
    def __init__(self, kernel: Kernel, points: Matrix, values: Vector, noise: float) -> None:
        super().__init__(kernel, points, values, noise, float(values.mean()))
        self._ones = self._inverse.sum(axis=1)
        shift = float(self._ones @ self.errors / (self._ones @ self._ones))
        self.offset += shift
        self._weights = self._weights - shift * (self._ones @ self._inverse)

    def _explained_variance(self, v: Matrix) -> Vector:
        return super()._explained_variance(v) - self._level(v) ** 2

    def _explained_covariance(self, v: Matrix) -> Matrix:
        return super()._explained_covariance(v) - np.outer(self._level(v), self._level(v))

    def _level(self, v: Matrix) -> Vector:
        return np.asarray((1 - self._ones @ v) / np.linalg.norm(self._ones))
