"""Ordinary kriging, whose constant mean is estimated from the values.

mean = 1ᵀK⁻¹y / 1ᵀK⁻¹1
covariance(a, b) = that of simple kriging + h(a) h(b),  h(a) = (1 − 1ᵀK⁻¹k(a)) / √(1ᵀK⁻¹1)
"""

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.kernels import Kernel
from betaline_surrogate.gp.kriging import JITTER, Kriging


class OrdinaryKriging(Kriging):
    def __init__(self, kernel: Kernel, points: Matrix, values: Vector, noise: float) -> None:
        super().__init__(kernel, points, values, noise, float(values.mean()))
        self._ones = self._inverse.sum(axis=1)
        shift = float(self._ones @ self.errors / (self._ones @ self._ones))
        self.offset += shift
        self._weights = self._weights - shift * (self._ones @ self._inverse)

    def predict(self, points: Matrix) -> tuple[Vector, Vector]:
        mean, explained = np.empty(len(points)), np.empty(len(points))
        for rows in self._blocks(len(points)):
            k = self._cross(points[rows])
            mean[rows] = k @ self._weights
            v = self._whiten(k)
            explained[rows] = np.vecdot(v.T, v.T) - self._level(v) ** 2
        prior = self.kernel.amplitude**2
        return mean + self.offset, np.sqrt(np.maximum(prior - explained, JITTER / 100 * prior))

    def covariance(self, points: Matrix) -> Matrix:
        v = self._whiten(self._cross(points))
        return self.kernel(points, points) - v.T @ v + np.outer(self._level(v), self._level(v))

    def _level(self, v: Matrix) -> Vector:
        return np.asarray((1 - self._ones @ v) / np.linalg.norm(self._ones))
