"""This module defines the covariance function of every Gaussian process in the package.

    k(a, b) = constant² + slope² a·b + amplitude² correlation(r²)
    r² = Σ ((aᵢ − bᵢ) / lengthᵢ)²

A set of n points is an (n, d) array. The correlation functions, called shapes here, are those of
Rasmussen and Williams (2006), chapter 4. They overwrite their argument, because prediction spends
most of its time in them and allocating an array costs as much as the exponential.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.linalg import blas

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.geometry import squared_distances_to


class Shape(Protocol):
    """A shape is a stationary correlation function of the scaled squared distance r²."""

    def correlation(self, r2: Matrix) -> Matrix:
        """Return the correlation for each entry of r2, which is overwritten."""

    def decay(self, r2: Matrix) -> Matrix:
        """Return −2 ∂correlation/∂r², which the likelihood's gradient needs. r2 is kept."""


class SquaredExponential:
    """The correlation is exp(−r²/2), which suits responses that are smooth everywhere."""

    def correlation(self, r2: Matrix) -> Matrix:
        r2 *= -0.5
        return np.exp(r2, out=r2)

    def decay(self, r2: Matrix) -> Matrix:
        return np.exp(-0.5 * r2)


class Matern52:
    """The correlation is (1 + t + t²/3) exp(−t), with t = √5 r."""

    def correlation(self, r2: Matrix) -> Matrix:
        t = np.sqrt(r2)
        t *= -np.sqrt(5)
        r2 *= 5 / 3
        r2 -= t
        r2 += 1
        r2 *= np.exp(t, out=t)
        return r2

    def decay(self, r2: Matrix) -> Matrix:
        t = np.sqrt(5 * r2)
        return np.asarray(5 / 3 * (1 + t) * np.exp(-t))


class Matern32:
    """The correlation is (1 + t) exp(−t), with t = √3 r, which suits responses with kinks."""

    def correlation(self, r2: Matrix) -> Matrix:
        np.sqrt(r2, out=r2)
        r2 *= -np.sqrt(3)
        exponential = np.exp(r2)
        np.subtract(1, r2, out=r2)
        r2 *= exponential
        return r2

    def decay(self, r2: Matrix) -> Matrix:
        return np.asarray(3 * np.exp(-np.sqrt(3 * r2)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Kernel:
    """A kernel is k(a, b) with given hyperparameters. `lengths` has one entry for each axis."""

    shape: Shape
    lengths: Vector
    amplitude: float
    slope: float
    constant: float

    def __call__(self, a: Matrix, b: Matrix) -> Matrix:
        """Return the (len(a), len(b)) matrix of prior covariances."""
        return self.against(b)(a)

    def against(self, b: Matrix) -> Callable[[Matrix], Matrix]:
        """Return the function a → k(a, b), with the work that depends on b alone done once."""
        distances, trend = squared_distances_to(b / self.lengths), np.asfortranarray(self._trend(b))

        def covariance(a: Matrix) -> Matrix:
            k = self.shape.correlation(distances(a / self.lengths))
            # One BLAS call scales k and adds the trend. The transposes are in Fortran order.
            scale = self.amplitude**2
            return np.asarray(blas.dgemm(1, trend, self._trend(a).T, scale, k.T, overwrite_c=1).T)

        return covariance

    def variance(self, a: Matrix) -> Vector:
        """Return the prior variance k(aᵢ, aᵢ) at each point."""
        linear = self.slope**2 * np.einsum("ij,ij->i", a, a)
        return np.asarray(self.constant**2 + self.amplitude**2 + linear)

    def _trend(self, a: Matrix) -> Matrix:
        """Return the (n, d + 1) features whose inner product is constant² + slope² a·b."""
        features = np.empty((len(a), a.shape[1] + 1))
        features[:, :-1], features[:, -1] = self.slope * a, self.constant
        return features
