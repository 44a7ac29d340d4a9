"""The prior covariance of one failure mode: nearly linear, and in few of the variables.

A mode's margin t at the inputs ξ solves

    t = f(ξ) + t h(ξ) + ε,    that is, t = f(ξ) / (1 − h(ξ)) but for the noise ε.

A factor of safety is such a ratio of resistances to loads. The limit state is f = 0 whatever h
is, so h takes up the curvature that only matters far from it. With the observed t as one more
input, the right-hand side is a Gaussian process with the covariance

    k = CONSTANT² + (1 + ratio² t t′) b(ξ, ξ′),
    b = Σ ωᵢ² (ξᵢ ξᵢ′ + curvature² ξᵢ² ξᵢ′²) + (amplitude |ω|)² exp(−r² / 2),
    r² = Σ (ωᵢ / |ω|)² (ξᵢ − ξᵢ′)² / length².

ωᵢ is the relevance of variable i, the prior sd of its slope. Every term is tied to it, so a
variable without a slope costs no evaluations. ε has the variance noise² + far_noise² (1 + t²).
A point is a row [ξ, t] of d + 1 numbers.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector

CONSTANT = 5.0  # prior sd of a mode's margin at the median: a steep mode's is several betas
RELEVANCES = np.array([3e-4, 3e-3, 0.015, 0.05, 0.15, 0.45, 1.35, 4.0])
"""A relevance takes one of these values, whose index is its grade."""
MINOR, TYPICAL, STEEP = 3, 5, 6  # These are grades.


def grades_of(relevance: Vector) -> Indices:
    """Return the grades that are nearest to these relevances."""
    return np.asarray(np.abs(np.log(RELEVANCES[:, None] / (relevance + 1e-9))).argmin(axis=0))


def resized(grades: Indices, width: int) -> Indices:
    """Return the grades for `width` inputs. A scale with factors has one input more."""
    return np.append(grades, MINOR)[:width]


class Hyperparameters(NamedTuple):
    """These are the sizes of the kernel's terms, which modes often share."""

    noise: float
    far_noise: float
    curvature: float
    amplitude: float
    length: float
    ratio: float

    def noise_variance(self, t: Vector) -> Vector:
        return np.asarray(self.noise**2 + self.far_noise**2 * (1 + t * t))


@dataclass(frozen=True, eq=False)
class ModeKernel:
    relevance: Vector
    sizes: Hyperparameters

    @cached_property
    def _square(self) -> float:
        return float(self.relevance @ self.relevance)

    def base(self, xi: Matrix) -> Matrix:
        """Return the (n, n) matrix b(ξ, ξ)."""
        return self._base(*self._features(xi))

    def _features(self, xi: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        """Return the features of b's polynomial part, and two whose product is ln of the rest."""
        d, sizes = xi.shape[1], self.sizes
        polynomial, left = np.empty((len(xi), 2 * d)), np.ones((len(xi), d + 2))
        scaled = np.multiply(xi, self.relevance, out=polynomial[:, :d])
        np.multiply(scaled, sizes.curvature * xi, out=polynomial[:, d:])
        left[:, :d] = scaled * (self._square**-0.5 / sizes.length)
        left[:, d] = (
            math.log(self._square * sizes.amplitude**2) / 2
            - np.vecdot(left[:, :d], left[:, :d]) / 2
        )
        right = left.copy()
        right[:, d], right[:, d + 1] = 1, left[:, d]
        return polynomial, left, right

    @staticmethod
    def _base(
        polynomial: Matrix, left: Matrix, right: Matrix, others: Matrix | None = None
    ) -> Matrix:
        b = left @ right.T
        np.exp(b, out=b)
        b += polynomial @ (polynomial if others is None else others).T
        return b

    def from_base(self, base: Matrix, t: Vector) -> Matrix:
        """Return the covariance of the evaluations whose b is given, with their noise."""
        k = (self.sizes.ratio**2 * t)[:, None] * t
        k += 1
        k *= base
        k += CONSTANT**2
        diagonal = k.reshape(-1)[:: len(t) + 1]
        diagonal *= 1 + 1e-12
        diagonal += self.sizes.noise_variance(t)
        return k

    def __call__(self, a: Matrix, b: Matrix) -> Matrix:
        return self.against(b)(a)

    def against(self, b: Matrix) -> Callable[[Matrix], Matrix]:
        """Return the function a → k(a, b), with the work that depends on b alone done once."""
        (others, _, right), slopes = self._features(b[:, :-1]), self.sizes.ratio**2 * b[:, -1]

        def covariance(a: Matrix) -> Matrix:
            k = self._base(*self._features(a[:, :-1])[:2], right, others)
            if a[:, -1].any():
                k *= 1 + a[:, -1:] * slopes
            k += CONSTANT**2
            return k

        return covariance

    def variance(self, a: Matrix) -> Vector:
        squares = a[:, :-1] ** 2
        base = (squares + (self.sizes.curvature * squares) ** 2) @ self.relevance**2
        base += self._square * self.sizes.amplitude**2
        return np.asarray(CONSTANT**2 + base * (1 + (self.sizes.ratio * a[:, -1]) ** 2))
