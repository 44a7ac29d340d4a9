"""The joint distribution of the variables: u → z = L u → x, one marginal at a time.

z holds correlated standard normals. Variables with a correlation of ±1 share one of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial
from scipy import linalg, optimize, special

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.marginals import Marginal

Correlation = tuple[int, int, float]

NODES = 96  # of Gauss-Hermite quadrature: lognormals with a cov of 3 are exact to 1e-10
AGREEMENT = 0.02  # two statements about one pair of normals may differ by this, as rounding does
TABLE = np.linspace(-10, 10, 8001)  # z; interpolating in it is exact to about 1e-6 sd


@dataclass
class Unreachable(ValueError):
    """The two marginals of correlation `index` only reach [lowest, highest]."""

    index: int
    lowest: float
    highest: float


@dataclass
class Contradiction(ValueError):
    """Correlation `index` differs from what the correlations of ±1 imply."""

    index: int


class NotPositiveDefinite(ValueError):
    """Each correlation is possible, but not all of them together."""


def hermite_coefficients(marginal: Marginal) -> Vector:
    """Of x(z) in orthonormal Hermite polynomials from degree 1, scaled to unit variance."""
    z, weights = special.roots_hermitenorm(NODES)
    degrees = np.arange(1, NODES)[:, None]
    basis = special.eval_hermitenorm(degrees, z) / np.sqrt(special.factorial(degrees))
    x = marginal.physical(z) - marginal.physical(np.zeros(1))
    coefficients = basis @ (weights * x)
    return np.asarray(coefficients / np.linalg.norm(coefficients))


def pearson(a: Marginal, b: Marginal) -> Polynomial:
    """The correlation of two variables against that of their normals: Σ aₖ bₖ ρᵏ (Mehler)."""
    return Polynomial([0, *(hermite_coefficients(a) * hermite_coefficients(b))])


@dataclass(frozen=True, eq=False)
class Nataf:
    marginals: tuple[Marginal, ...]
    normal_of: Indices
    """Which entry of z drives each variable."""
    sign: Vector
    factor: Matrix
    """L, the lower Cholesky factor of the correlation of z."""

    @property
    def dimension(self) -> int:
        return len(self.factor)

    def normal(self, u: Matrix) -> Matrix:
        """z, whose axes follow the variables even where those are correlated."""
        return u @ self.factor.T

    def physical(self, u: Matrix) -> Matrix:
        z = self.normal(u)[:, self.normal_of] * self.sign
        return np.column_stack([m.physical(z[:, i]) for i, m in enumerate(self.marginals)])

    def standardised(self, u: Matrix) -> Matrix:
        """(x − median) / sd, roughly. From a table, since exact quantiles are slow to invert."""
        z = self.normal(u)[:, self.normal_of] * self.sign
        place = (z - TABLE[0]) / (TABLE[1] - TABLE[0])
        cell = np.clip(place.astype(np.intp), 0, len(TABLE) - 2)
        place -= cell
        cell += len(TABLE) * np.arange(len(self.marginals))
        left = self._table.take(cell)
        return np.asarray(left + place * (self._table.take(cell + 1) - left))

    @cached_property
    def is_gaussian(self) -> bool:
        return bool(np.allclose(self._table, TABLE, atol=1e-3))

    @cached_property
    def _table(self) -> Matrix:
        rows = []
        for marginal in self.marginals:
            low, median, high = marginal.physical(np.array([-1.0, 0.0, 1.0]))
            rows.append((marginal.physical(TABLE) - median) / ((high - low) / 2 or 1))
        return np.array(rows)

    def influence(self, gradient: Vector) -> Vector:
        """A gradient in u as a unit vector over the variables: ∂g/∂z, normalised.

        Unlike the gradient in u, it does not depend on the order of correlated variables.
        Variables that share one normal share its part equally.
        """
        along_z = linalg.solve_triangular(self.factor.T, gradient)
        shared = along_z / np.sqrt(np.bincount(self.normal_of))
        return np.asarray(shared[self.normal_of] * self.sign / np.linalg.norm(along_z))


def nataf(marginals: Sequence[Marginal], correlations: Sequence[Correlation] = ()) -> Nataf:
    """The joint distribution with these Pearson correlations between physical values."""
    normal_of, sign = _share_normals(len(marginals), correlations)
    stated: dict[tuple[int, int], float] = {}
    for index, (i, j, rho) in enumerate(correlations):
        if abs(rho) == 1:
            continue
        curve = pearson(marginals[i], marginals[j])
        if not curve(-1) < rho < curve(1):
            raise Unreachable(index, float(curve(-1)), float(curve(1)))
        value = optimize.brentq(curve - rho, -1, 1) * sign[i] * sign[j]
        a, b = sorted((normal_of[i], normal_of[j]))
        if a == b or abs(stated.setdefault((a, b), value) - value) > AGREEMENT:
            raise Contradiction(index)
    matrix = np.eye(normal_of.max() + 1)
    for (a, b), value in stated.items():
        matrix[a, b] = matrix[b, a] = value
    try:
        return Nataf(tuple(marginals), normal_of, sign, linalg.cholesky(matrix, lower=True))
    except linalg.LinAlgError:
        raise NotPositiveDefinite from None


def _share_normals(count: int, correlations: Sequence[Correlation]) -> tuple[Indices, Vector]:
    group, sign = np.arange(count), np.ones(count)
    for index, (i, j, rho) in enumerate(correlations):
        if abs(rho) != 1:
            continue
        flip = rho * sign[i] * sign[j]
        if group[i] == group[j] and flip < 0:
            raise Contradiction(index)
        kept, merged = sorted((group[i], group[j]))
        sign[group == merged] *= flip
        group[group == merged] = kept
    return np.unique(group, return_inverse=True)[1], sign
