"""Covariance functions: k(a, b) = constant² + slope² a·b + amplitude² shape(r²).

r² = Σ ((aᵢ − bᵢ) / lengthᵢ)². Shapes overwrite their argument, because prediction spends most
of its time here and a fresh array costs as much as the exponential.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector


class Shape(Protocol):
    def correlation(self, r2: Matrix) -> Matrix:
        """Overwrites r2."""

    def decay(self, r2: Matrix) -> Matrix:
        """−2 ∂correlation/∂r², which is what the gradient in a length needs."""


class SquaredExponential:
    """exp(−r²/2): for responses that are smooth everywhere."""

    def correlation(self, r2: Matrix) -> Matrix:
        r2 *= -0.5
        return np.exp(r2, out=r2)

    def decay(self, r2: Matrix) -> Matrix:
        return np.exp(-0.5 * r2)


class Matern52:
    """(1 + t + t²/3) exp(−t) with t = √5 r."""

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
    """(1 + t) exp(−t) with t = √3 r: for responses with kinks."""

    def correlation(self, r2: Matrix) -> Matrix:
        np.sqrt(r2, out=r2)
        r2 *= -np.sqrt(3)
        fall = np.exp(r2)
        np.subtract(1, r2, out=r2)
        r2 *= fall
        return r2

    def decay(self, r2: Matrix) -> Matrix:
        return np.asarray(3 * np.exp(-np.sqrt(3 * r2)))


def squared_distances(a: Matrix, b: Matrix) -> Matrix:
    """|a|² − 2 a·b + |b|² as one matrix product; rounding can leave it just below zero."""
    left = np.column_stack([a, np.einsum("ij,ij->i", a, a), np.ones(len(a))])
    right = np.column_stack([-2 * b, np.ones(len(b)), np.einsum("ij,ij->i", b, b)])
    r2: Matrix = left @ right.T
    return np.abs(r2, out=r2)


@dataclass(frozen=True, kw_only=True, eq=False)
class Kernel:
    shape: Shape
    lengths: Vector
    amplitude: float
    slope: float
    constant: float

    def __call__(self, a: Matrix, b: Matrix) -> Matrix:
        k = self.shape.correlation(squared_distances(a / self.lengths, b / self.lengths))
        k *= self.amplitude**2
        k += self.trend(a) @ self.trend(b).T
        return k

    def trend(self, a: Matrix) -> Matrix:
        """The features whose inner product is the constant and linear part."""
        return np.column_stack([self.slope * a, np.full(len(a), self.constant)])

    def variance(self, a: Matrix) -> Vector:
        linear = self.slope**2 * np.einsum("ij,ij->i", a, a)
        return np.asarray(self.constant**2 + self.amplitude**2 + linear)
