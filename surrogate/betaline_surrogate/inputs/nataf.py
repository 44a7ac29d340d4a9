"""This module joins the marginals into the distribution of all inputs, by the Nataf model.

Every method works in u, and reaches the model's inputs through a `Nataf`:

    u  (n, d)  independent standard normals
    z = u Lᵀ   correlated standard normals
    x  (n, k)  physical values, each xᵢ = Fᵢ⁻¹(Φ(±zⱼ)) for its own entry j of z

Variables with a correlation of ±1 share one entry of z. A variable has one physical value, and a
random field has many. A group is one variable, or one whole field.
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

NODES = 96  # With so many Gauss-Hermite nodes, lognormals with a cov of 3 are exact to 1e-10.
AGREEMENT = 0.02  # Two correlations for one pair of normals may differ by this, as rounded ones do.
MAX_RESIDUAL = 1e-3  # The z of rounded physical values lies this near to one that some u gives.
TABLE = np.linspace(-10, 10, 8001)  # Interpolating x between these z is exact to about 1e-6 sd.


@dataclass
class InfeasibleCorrelation(ValueError):
    """Correlation `index` is outside [lowest, highest], which is all that its marginals allow."""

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
    """Return the coefficients of x(z) in orthonormal Hermite polynomials, from degree 1 up.

    They are scaled as if x had unit variance.
    """
    z, weights = special.roots_hermitenorm(NODES)
    degrees = np.arange(1, NODES)[:, None]
    basis = special.eval_hermitenorm(degrees, z) / np.sqrt(special.factorial(degrees))
    x = marginal.physical(z) - marginal.physical(np.zeros(1))
    coefficients = basis @ (weights * x)
    return np.asarray(coefficients / np.linalg.norm(coefficients))


def pearson(a: Marginal, b: Marginal) -> Polynomial:
    """Return the correlation of two variables as a polynomial in ρ, that of their normals.

    By Mehler's formula it is Σ aₖ bₖ ρᵏ, with aₖ and bₖ their Hermite coefficients.
    """
    return Polynomial([0, *(hermite_coefficients(a) * hermite_coefficients(b))])


@dataclass(frozen=True, eq=False)
class Nataf:
    """This is the joint distribution of the inputs, as a map between u and x."""

    marginals: tuple[Marginal, ...]
    """There is one for each physical value. All those of a field are the same object."""
    normal_of: Indices
    """This holds, for each physical value, the index of its entry of z."""
    sign: Vector
    """This is −1 for a value that falls as its entry of z rises, and otherwise 1."""
    factor: Matrix
    """This is L, with L Lᵀ the correlation of z. It is not square if a field drops terms."""
    fields: tuple[Indices, ...] = ()
    """These are the columns of x that each field has. They come after the variables."""

    @property
    def dimension(self) -> int:
        return int(self.factor.shape[1])

    @cached_property
    def groups(self) -> Indices:
        """Return the index of the group of each physical value."""
        count = len(self.marginals) - sum(map(len, self.fields))
        sizes = [1] * count + [len(field) for field in self.fields]
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def normal_groups(self) -> Indices:
        """Return the group of each entry of z, counting variables that share an entry as one."""
        firsts = np.unique(self.normal_of, return_index=True)[1]
        return np.unique(self.groups[firsts], return_inverse=True)[1]

    @cached_property
    def axes(self) -> Matrix:
        """Return a unit row for the direction in u of each variable's z or field's mean z."""
        if not self.fields:
            return self.factor
        sums = np.eye(self.normal_groups[-1] + 1)[self.normal_groups].T @ self.factor
        return np.asarray(sums / np.linalg.norm(sums, axis=1, keepdims=True))

    def normal(self, u: Matrix) -> Matrix:
        """Return z, whose axes follow the variables even where those are correlated."""
        return u @ self.factor.T

    def physical(self, u: Matrix) -> Matrix:
        """Return the (n, k) physical values at u."""
        x = self.normal(u)[:, self.normal_of] * self.sign
        for marginal, columns in self._group_marginals():
            x[:, columns] = marginal.physical(x[:, columns])
        return x

    def standard(self, x: Matrix) -> Matrix:
        """Return the u that gives x. A row is NaN if its values cannot occur, alone or together."""
        z = np.empty_like(x)
        for marginal, columns in self._group_marginals():
            z[:, columns] = marginal.normal(x[:, columns])
        is_finite = np.isfinite(z).all(axis=1)
        z[~is_finite] = 0
        rows = self.factor[self.normal_of] * self.sign[:, None]
        u = linalg.lstsq(rows, z.T)[0].T
        u[~is_finite | (np.abs(u @ rows.T - z).max(axis=1, initial=0) > MAX_RESIDUAL)] = np.nan
        return np.asarray(u)

    def standardised(self, u: Matrix) -> Matrix:
        """Return (x − median) / scale, where the scale is half the range of x from z = −1 to 1.

        x is interpolated in a table, because exact quantiles are slow to compute.
        """
        return self._interpolated(self._table, u)

    def logarithmic(self, u: Matrix) -> Matrix:
        """Return ln x, standardised in the same way. One that can be negative stays as x."""
        return self._interpolated(self._log_table, u)

    def _interpolated(self, table: Matrix, u: Matrix) -> Matrix:
        z = self.normal(u)[:, self.normal_of] * self.sign
        place = (z - TABLE[0]) / (TABLE[1] - TABLE[0])
        cell = np.clip(place.astype(np.intp), 0, len(TABLE) - 2)
        place -= cell
        cell += len(TABLE) * self.groups
        left = table.take(cell)
        return np.asarray(left + place * (table.take(cell + 1) - left))

    def moments(self, u: Matrix, weights: Vector) -> tuple[Vector, Vector]:
        """Return the weighted mean and sd of each physical value."""
        x = self.standardised(u)
        mean = np.average(x, axis=0, weights=weights)
        sd = np.sqrt(np.average((x - mean) ** 2, axis=0, weights=weights))
        median, scale = self._scales[self.groups].T
        return median + scale * mean, scale * sd

    @cached_property
    def is_gaussian(self) -> bool:
        """Return whether every marginal is normal, so that x is linear in z."""
        return bool(np.allclose(self._table, TABLE, atol=1e-3))

    def _group_marginals(self) -> Iterator[tuple[Marginal, Indices]]:
        """Yield the marginal of each group, and its columns of x."""
        for group in range(self.groups[-1] + 1):
            columns = np.flatnonzero(self.groups == group)
            yield self.marginals[columns[0]], columns

    @cached_property
    def _scales(self) -> Matrix:
        """Return the median and the scale of each group, with shape (groups, 2)."""
        points = [
            marginal.physical(np.array([-1.0, 0.0, 1.0])) for marginal, _ in self._group_marginals()
        ]
        return np.array([(median, (high - low) / 2 or 1) for low, median, high in points])

    @cached_property
    def _table(self) -> Matrix:
        """Return the standardised x of each group at the z in `TABLE`."""
        x = np.array([marginal.physical(TABLE) for marginal, _ in self._group_marginals()])
        return np.asarray((x - self._scales[:, :1]) / self._scales[:, 1:])

    @cached_property
    def _log_table(self) -> Matrix:
        """Return the standardised ln x at the z in `TABLE`, for groups that stay positive.

        Below z = −5.5, where a Gumbel or a normal may come to zero, it goes on as a straight line.
        """
        table, start = self._table.copy(), int(np.searchsorted(TABLE, -5.5))
        for row, (median, scale) in zip(table, self._scales, strict=True):
            x = median + scale * row[start:]
            if x.min() > 0:
                logs = np.log(x / median)
                below = logs[0] + (logs[1] - logs[0]) * np.arange(-start, 0)
                row[:] = np.append(below, logs)
                row /= np.ptp(np.interp([-1, 1], TABLE, row)) / 2 or 1
        return table

    @cached_property
    def has_logarithms(self) -> bool:
        """Return whether `logarithmic` differs from `standardised`."""
        return not np.allclose(self._log_table, self._table, atol=1e-3)

    def influence(self, gradient: Vector) -> Vector:
        """Return ∂g/∂z as a unit vector with an entry for each group, from the gradient ∂g/∂u.

        Unlike the gradient in u, it does not depend on the order of correlated variables.
        Variables that share one normal share its part equally. A field's part is the sd of g that
        it would cause alone, with the sign of g's slope along the field's mean.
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
        """Return this distribution with further fields, which are independent of its own inputs.

        The fields have one marginal each and equally many values. `factor` is their joint L.
        """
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
    """Return the joint distribution with these Pearson correlations between physical values.

    A correlation is (i, j, ρ), where i and j index the marginals.
    """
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
    """Return `normal_of` and `sign`, so that variables correlated by ±1 share an entry of z."""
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
