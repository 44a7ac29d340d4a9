"""The joint distribution of the variables: u → z = L u → x, one marginal at a time.

z holds correlated standard normals. Variables with a correlation of ±1 share one of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial
from scipy import linalg, optimize, special

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.inputs.marginals import Marginal

Correlation = tuple[int, int, float]

NODES = 96  # of Gauss-Hermite quadrature: lognormals with a cov of 3 are exact to 1e-10
AGREEMENT = 0.02  # two statements about one pair of normals may differ by this, as rounding does
OFF_THE_MAP = 1e-3  # in z: rounded values lie this near the plane to which L confines them
TABLE = np.linspace(-10, 10, 8001)  # z; interpolating in it is exact to about 1e-6 sd


@dataclass
class InfeasibleCorrelation(ValueError):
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
    """One for each physical value. All those of a field are the same object."""
    normal_of: Indices
    """Which entry of z drives each value."""
    sign: Vector
    factor: Matrix
    """L, with L Lᵀ the correlation of z. It is not square if a field's expansion is cut off."""
    fields: tuple[Indices, ...] = ()
    """The values of each field. They come after the variables."""

    @property
    def dimension(self) -> int:
        return int(self.factor.shape[1])

    @cached_property
    def groups(self) -> Indices:
        """For each value, the number of its variable or field."""
        count = len(self.marginals) - sum(map(len, self.fields))
        sizes = [1] * count + [len(field) for field in self.fields]
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def normal_groups(self) -> Indices:
        """The same for each entry of z."""
        firsts = np.unique(self.normal_of, return_index=True)[1]
        return np.unique(self.groups[firsts], return_inverse=True)[1]

    @cached_property
    def axes(self) -> Matrix:
        """The direction in u of each variable's normal, and of the mean of each field's."""
        if not self.fields:
            return self.factor
        sums = np.eye(self.normal_groups[-1] + 1)[self.normal_groups].T @ self.factor
        return np.asarray(sums / np.linalg.norm(sums, axis=1, keepdims=True))

    def normal(self, u: Matrix) -> Matrix:
        """z, whose axes follow the variables even where those are correlated."""
        return u @ self.factor.T

    def physical(self, u: Matrix) -> Matrix:
        x = self.normal(u)[:, self.normal_of] * self.sign
        for marginal, columns in self._laws():
            x[:, columns] = marginal.physical(x[:, columns])
        return x

    def standard(self, x: Matrix) -> Matrix:
        """The inverse of `physical`. NaN for values that cannot occur, alone or together."""
        z = np.empty_like(x)
        for marginal, columns in self._laws():
            z[:, columns] = marginal.normal(x[:, columns])
        is_finite = np.isfinite(z).all(axis=1)
        z[~is_finite] = 0
        rows = self.factor[self.normal_of] * self.sign[:, None]
        u = linalg.lstsq(rows, z.T)[0].T
        u[~is_finite | (np.abs(u @ rows.T - z).max(axis=1, initial=0) > OFF_THE_MAP)] = np.nan
        return np.asarray(u)

    def standardised(self, u: Matrix) -> Matrix:
        """(x − median) / sd, roughly. From a table, since exact quantiles are slow to invert."""
        z = self.normal(u)[:, self.normal_of] * self.sign
        place = (z - TABLE[0]) / (TABLE[1] - TABLE[0])
        cell = np.clip(place.astype(np.intp), 0, len(TABLE) - 2)
        place -= cell
        cell += len(TABLE) * self.groups
        left = self._table.take(cell)
        return np.asarray(left + place * (self._table.take(cell + 1) - left))

    def moments(self, u: Matrix, weights: Vector) -> tuple[Vector, Vector]:
        """The weighted mean and sd of each physical value."""
        x = self.standardised(u)
        mean = np.average(x, axis=0, weights=weights)
        sd = np.sqrt(np.average((x - mean) ** 2, axis=0, weights=weights))
        median, scale = self._scales[self.groups].T
        return median + scale * mean, scale * sd

    @cached_property
    def is_gaussian(self) -> bool:
        return bool(np.allclose(self._table, TABLE, atol=1e-3))

    def _laws(self) -> Iterator[tuple[Marginal, Indices]]:
        for group in range(self.groups[-1] + 1):
            columns = np.flatnonzero(self.groups == group)
            yield self.marginals[columns[0]], columns

    @cached_property
    def _scales(self) -> Matrix:
        """The median and the rough sd of each group."""
        points = [marginal.physical(np.array([-1.0, 0.0, 1.0])) for marginal, _ in self._laws()]
        return np.array([(median, (high - low) / 2 or 1) for low, median, high in points])

    @cached_property
    def _table(self) -> Matrix:
        x = np.array([marginal.physical(TABLE) for marginal, _ in self._laws()])
        return np.asarray((x - self._scales[:, :1]) / self._scales[:, 1:])

    def influence(self, gradient: Vector) -> Vector:
        """A gradient in u as a unit vector over the variables and fields: ∂g/∂z, normalised.

        Unlike the gradient in u, it does not depend on the order of correlated variables.
        Variables that share one normal share its part equally. A field's part is the sd of g that
        it would cause alone, with the sign of its mean's.
        """
        along_z = linalg.lstsq(self.factor.T, gradient)[0]
        shared = (along_z / np.sqrt(np.bincount(self.normal_of)))[self.normal_of] * self.sign
        parts = np.bincount(self.groups, shared)
        for field in self.fields:
            rows, group = self.normal_of[field], self.groups[field[0]]
            sd = np.linalg.norm(along_z[rows] @ self.factor[rows])
            parts[group] = np.copysign(sd, self.axes[self.normal_groups[rows[0]]] @ gradient)
        return np.asarray(parts / np.linalg.norm(parts))

    def with_fields(self, marginals: Sequence[Marginal], factor: Matrix) -> "Nataf":
        """Joined by fields of equal size, independent of what there is. `factor` is theirs."""
        count, before = len(factor), len(self.marginals)
        size = count // len(marginals)
        return Nataf(
            (*self.marginals, *(marginal for marginal in marginals for _ in range(size))),
            np.append(self.normal_of, len(self.factor) + np.arange(count)),
            np.append(self.sign, np.ones(count)),
            linalg.block_diag(self.factor, factor) if before else factor,
            (*self.fields, *np.split(before + np.arange(count), len(marginals))),
        )


def nataf(marginals: Sequence[Marginal], correlations: Sequence[Correlation] = ()) -> Nataf:
    """The joint distribution with these Pearson correlations between physical values."""
    normal_of, sign = _share_normals(len(marginals), correlations)
    stated: dict[tuple[int, int], float] = {}
    for index, (i, j, rho) in enumerate(correlations):
        if abs(rho) == 1:
            continue
        curve = pearson(marginals[i], marginals[j])
        if not curve(-1) < rho < curve(1):
            raise InfeasibleCorrelation(index, float(curve(-1)), float(curve(1)))
        value = optimize.brentq(curve - rho, -1, 1) * sign[i] * sign[j]
        a, b = sorted((normal_of[i], normal_of[j]))
        if a == b or abs(stated.setdefault((a, b), value) - value) > AGREEMENT:
            raise Contradiction(index)
    matrix = np.eye(normal_of.max(initial=-1) + 1)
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
