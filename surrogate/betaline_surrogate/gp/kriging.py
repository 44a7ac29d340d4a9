"""This module conditions a Gaussian process on noisy values, which is simple kriging.

Every regression and classifier predicts through it. X is the (n, d) training points, y their n
values, and `offset` the prior mean (Rasmussen and Williams 2006, algorithm 2.1):

    K = k(X, X) + noise = L Lᵀ      mean(a) = offset + k(a, X) K⁻¹ (y − offset)
    v(a) = L⁻¹ k(X, a)              covariance(a, b) = k(a, b) − v(a)·v(b)

Noise enters the training covariance only, so predictions are of the response without noise.
"""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np
from scipy import linalg
from scipy.linalg import blas, lapack

from betaline_surrogate.arrays import Matrix, Vector

# This share of the prior variance is added to K's diagonal. It is the least that keeps K positive
# definite in float64.
JITTER = 1e-12
BLOCK = 24_000  # So many kernel entries are computed at a time, to stay in the processor's cache.
MIN_ROWS = 192  # With fewer rows in a block, the triangular product waits for memory.


class Covariance(Protocol):
    """This is what kriging needs of a kernel k."""

    def __call__(self, a: Matrix, b: Matrix) -> Matrix: ...

    def against(self, b: Matrix) -> Callable[[Matrix], Matrix]:
        """Return the function a → k(a, b)."""

    def variance(self, a: Matrix) -> Vector: ...


class Kriging:
    """This is a Gaussian process with a known prior mean, given its values at some points."""

    def __init__(
        self,
        kernel: Covariance,
        points: Matrix,
        values: Vector,
        noise: Vector | float,
        offset: float,
    ) -> None:
        """Factorise K. `noise` is a variance: one for all points, or one for each."""
        self.kernel, self.points, self.noise, self.offset = kernel, points, noise, offset
        self.values = values
        self._cross = kernel.against(points)
        factor = _cholesky(self._cross(points), noise)
        self.errors: Vector = linalg.solve_triangular(factor, values - offset, lower=True)
        """Entry i is yᵢ less its prediction from y₁ … yᵢ₋₁, in sd of that difference."""
        self.expected: Vector = values - self.errors * factor.diagonal()
        """Entry i is the prediction of yᵢ from y₁ … yᵢ₋₁."""
        self._weights = linalg.solve_triangular(factor, self.errors, lower=True, trans="T")
        self._inverse = lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]

    def mean(self, points: Matrix) -> Vector:
        mean = np.empty(len(points))
        for rows in self._blocks(len(points)):
            mean[rows] = self._cross(points[rows]) @ self._weights
        return mean + self.offset

    def predict(self, points: Matrix) -> tuple[Vector, Vector]:
        """Return the posterior mean and standard deviation at each point."""
        mean, explained = np.empty(len(points)), np.empty(len(points))
        for rows in self._blocks(len(points)):
            k = self._cross(points[rows])
            mean[rows] = k @ self._weights
            explained[rows] = self._explained_variance(self._whiten(k))
        prior = self.kernel.variance(points)
        return mean + self.offset, np.sqrt(np.maximum(prior - explained, JITTER / 100 * prior))

    def covariance(self, points: Matrix) -> Matrix:
        """Return the (m, m) posterior covariance between m points."""
        v = self._whiten(self._cross(points))
        return self.kernel(points, points) - self._explained_covariance(v)

    def _explained_variance(self, v: Matrix) -> Vector:
        """Return how far the values lower the prior variance, for each column of v."""
        return np.asarray(np.vecdot(v.T, v.T))

    def _explained_covariance(self, v: Matrix) -> Matrix:
        return v.T @ v

    def _whiten(self, k: Matrix) -> Matrix:
        """Return v = L⁻¹ kᵀ, overwriting k. This product is several times as fast as a solve."""
        return np.asarray(blas.dtrmm(1.0, self._inverse, k.T, lower=True, overwrite_b=True))

    def _blocks(self, count: int) -> Iterator[slice]:
        rows = max(MIN_ROWS, BLOCK // len(self.points))
        return (slice(start, start + rows) for start in range(0, count, rows))


def _cholesky(prior: Matrix, noise: Vector | float) -> Matrix:
    """Return L, raising the jitter if rounding errors over many close points call for it."""
    variance = prior.diagonal().copy()
    for jitter in JITTER * 100.0 ** np.arange(6):
        np.fill_diagonal(prior, variance * (1 + jitter) + noise)
        factor, failed = lapack.dpotrf(prior, lower=True)
        if not failed:
            return np.asarray(factor)
    raise linalg.LinAlgError("the kernel matrix is not finite")
