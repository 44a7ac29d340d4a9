"""This module joins the marginals into the distribution of all inputs, by the Nataf model.

Every method works in u, and reaches the model's inputs through a `Nataf`:

    u  (n, d)  independent standard normals
    z = u Lᵀ   correlated standard normals
    x  (n, k)  physical values, each xᵢ = Fᵢ⁻¹(Φ(±zⱼ)) for its own entry j of z

Variables with a correlation of ±1 share one entry of z. A variable has one physical value, and a
random field has many. A group is one variable, or one whole field. The F of a conditional variable
depends on the values of the variables before it, as in Rosenblatt's transformation.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.stats import qmc

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.inputs.correlations import (
    Contradiction,
    Correlation,
    NotPositiveDefinite,
    of_normals,
)
from betaline_surrogate.inputs.marginals import NODES, Discrete, Marginal
from betaline_surrogate.inputs.scenarios import Scenarios

AGREEMENT = 0.02  # Two correlations for one pair of normals may differ by this, as rounded ones do.
MAX_RESIDUAL = 1e-3  # The z of rounded physical values lies this near to one that some u gives.
TABLE = np.linspace(-10, 10, 8001)  # Interpolating x between these z is exact to about 1e-6 sd.
# Student's t is sent beyond this many of its scales only where pf needs that. No run that looks for
# an unseen mode sends a normal variable much farther.
MODERATE = 6.0
# A surrogate sees a variable with Student's tails undistorted up to so many scales from its median.
# With a lower limit, the bend lies where three tests put much of pf, and passes for a failure mode.
PROPORTIONAL = 20.0
FARTHEST = 20.0  # The z of a conditional value among all its values is cut off here.
SPAN = 3.0  # A surrogate sees the values of a discrete variable spread over this range.
BOUND = 2.0  # The bounds of a settable variable are at this z, on either side.
SAMPLE = 2**14  # So many Sobol points give the mean, sd and quantiles of a function of the inputs.


@dataclass(frozen=True, eq=False)
class Conditional:
    """A conditional variable has a distribution that depends on the physical values of others."""

    column: int
    parents: tuple[int, ...]
    """These earlier columns of x are all that it depends on, directly or not."""
    given: Callable[[Matrix], Marginal]
    """This returns its distribution for each row of x."""


@dataclass(frozen=True, eq=False)
class Nataf:
    """This is the joint distribution of the inputs, as a map between u and x."""

    marginals: tuple[Marginal, ...]
    """There is one for each physical value. All those of a field are the same object.

    That of a conditional variable approximates its distribution over all values of the others.
    """
    normal_of: Indices
    """This holds, for each physical value, the index of its entry of z."""
    sign: Vector
    """This is −1 for a value that falls as its entry of z rises, and otherwise 1."""
    factor: Matrix
    """This is L, with L Lᵀ the correlation of z. It is not square if a field drops terms."""
    fields: tuple[Indices, ...] = ()
    """These are the columns of x that each field has. They come after the variables."""
    conditionals: tuple[Conditional, ...] = ()
    settable: int = 0
    """The study sets so many of the first variables itself (see `settings`)."""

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

    @cached_property
    def scenarios(self) -> Scenarios:
        found = {k: each for k, each in enumerate(self.marginals) if isinstance(each, Discrete)}
        columns = np.array(list(found), np.intp)
        rows = self.normal_of[columns]
        return Scenarios(tuple(found.values()), columns, rows, self.factor[rows], self.moves[rows])

    @cached_property
    def moves(self) -> Matrix:
        """Return for each variable's entry of z the step in u that adds 1 to it alone."""
        count = len(self.factor) - sum(map(len, self.fields))
        moves = np.zeros((count, self.dimension))
        moves[:, :count] = np.linalg.inv(self.factor[:count, :count]).T
        return moves

    @cached_property
    def _heavy_tailed(self) -> list[tuple[int, Marginal, Marginal]]:
        """Return the column of each variable with Student's tails, with and without them."""
        return [
            (int(columns[0]), marginal, marginal.light_tailed)
            for marginal, columns in self._group_marginals()
            if marginal.light_tailed and not any(columns[0] in field for field in self.fields)
        ]

    @cached_property
    def moderate(self) -> Vector:
        """Return for each of the `axes` the |z| up to which its values are `MODERATE`."""
        limits = np.full(len(self.axes), np.inf)
        for column, marginal, light in self._heavy_tailed:
            axis = self.normal_of[column]
            limits[axis] = min(limits[axis], _equivalent(MODERATE, marginal, light))
        return limits

    def lightened(self, u: Matrix) -> Matrix:
        """Return points whose values are those that u would give without Student's tails."""
        for column, marginal, light in self._heavy_tailed:
            row, sign = self.normal_of[column], self.sign[column]
            z = u @ self.factor[row]
            moved = sign * marginal.normal(light.physical(sign * z))
            u = u + np.outer(np.where(np.abs(moved) < np.abs(z), moved - z, 0), self.moves[row])
        return u

    def normal(self, u: Matrix) -> Matrix:
        """Return z as a surrogate sees it, which is the same throughout a discrete value's range.

        Unlike those of u, its axes follow the variables even where those are correlated.
        """
        z, scenarios = u @ self.factor.T, self.scenarios
        for row, marginal in zip(scenarios.normals, scenarios.marginals, strict=True):
            z[:, row] = _ranks(marginal)[marginal.index(z[:, row])]
        return z

    def _own_normals(self, u: Matrix) -> Matrix:
        """Return the (n, k) entries of z, one for each physical value."""
        return np.asarray((u @ self.factor.T)[:, self.normal_of] * self.sign)

    def physical(self, u: Matrix) -> Matrix:
        """Return the (n, k) physical values at u. Impossible parameters give NaN."""
        return self._physical(self._own_normals(u), range(len(self.marginals)))

    def _physical(self, z: Matrix, wanted: Container[int]) -> Matrix:
        """Return the physical values, of which only the conditional and `wanted` ones are right."""
        x = z.copy()
        for marginal, columns in self._group_marginals():
            if int(columns[0]) in wanted:
                x[:, columns] = marginal.physical(z[:, columns])
        with np.errstate(all="ignore"):
            for each in self.conditionals:
                x[:, each.column] = each.given(x).physical(z[:, each.column])
        return x

    def sample(self) -> Matrix:
        """Return the physical values at `SAMPLE` points that are spread evenly by probability."""
        sampler = qmc.MultivariateNormalQMC(np.zeros(self.dimension), rng=0)
        u = sampler.random(SAMPLE)
        u[:, : self.settable] = np.clip(u[:, : self.settable], -BOUND, BOUND)
        return self.physical(u)

    def standard(self, x: Matrix) -> Matrix:
        """Return the u that gives x. A row is NaN if its values cannot occur, alone or together."""
        z = np.empty_like(x)
        for marginal, columns in self._group_marginals():
            z[:, columns] = marginal.normal(x[:, columns])
        with np.errstate(all="ignore"):
            for each in self.conditionals:
                z[:, each.column] = each.given(x).normal(x[:, each.column])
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
        x = self._interpolated(self._table, u)
        if scenarios := self.scenarios.marginals:
            for column, marginal, k in zip(
                self.scenarios.columns, scenarios, self.scenarios.chosen(u).T, strict=True
            ):
                median, scale = self._scales[column]
                x[:, column] = (marginal.values[k] - median) / scale
        return x

    def logarithmic(self, u: Matrix) -> Matrix:
        """Return ln x, standardised in the same way. One that can be negative stays as x.

        A discrete variable's values are spaced evenly here, since they may be mere labels.
        """
        x, scenarios = self._interpolated(self._log_table, u), self.scenarios
        if scenarios.marginals:
            x[:, scenarios.columns] = self.normal(u)[:, scenarios.normals]
        return x

    def _interpolated(self, table: Matrix, u: Matrix) -> Matrix:
        z = self._own_normals(u)
        if self.conditionals:
            x = self._physical(z, {k for each in self.conditionals for k in each.parents})
            for k in (each.column for each in self.conditionals):
                overall = self.marginals[k].normal(x[:, k])
                z[:, k] = np.where(
                    np.isnan(overall), z[:, k], np.clip(overall, -FARTHEST, FARTHEST)
                )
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
        return not self.conditionals and bool(np.allclose(self._table, TABLE, atol=1e-3))

    def _group_marginals(self) -> Iterator[tuple[Marginal, Indices]]:
        """Yield the marginal of each group, and its columns of x."""
        for group in range(self.groups[-1] + 1):
            columns = np.flatnonzero(self.groups == group)
            yield self.marginals[columns[0]], columns

    @cached_property
    def _scales(self) -> Matrix:
        """Return the median and the scale of each group, with shape (groups, 2)."""
        found = []
        for marginal, _ in self._group_marginals():
            low, median, high = marginal.physical(np.array([-1.0, 0.0, 1.0]))
            is_discrete = isinstance(marginal, Discrete)
            scale = (
                np.ptp(marginal.physical(NODES[[0, -1]])) / SPAN
                if is_discrete
                else (high - low) / 2
            )
            found.append((median, scale or 1))
        return np.array(found)

    @cached_property
    def _table(self) -> Matrix:
        """Return the standardised x of each group at the z in `TABLE`."""
        rows = []
        for (marginal, _), (median, scale) in zip(
            self._group_marginals(), self._scales, strict=True
        ):
            row = (marginal.physical(TABLE) - median) / scale
            rows.append(_drawn_in(row) if marginal.light_tailed else row)
        return np.array(rows)

    @cached_property
    def _log_table(self) -> Matrix:
        """Return the standardised ln x at the z in `TABLE`, for groups that stay positive.

        Below z = −5.5, where a Gumbel or a normal may come to zero, it goes on as a straight line.
        """
        table, start = self._table.copy(), int(np.searchsorted(TABLE, -5.5))
        for row, (marginal, _), (median, scale) in zip(
            table, self._group_marginals(), self._scales, strict=True
        ):
            is_heavy = marginal.light_tailed is not None
            x = marginal.physical(TABLE[start:]) if is_heavy else median + scale * row[start:]
            if x.min() > 0:
                logs = np.log(x / median)
                below = logs[0] + (logs[1] - logs[0]) * np.arange(-start, 0)
                row[:] = np.append(below, logs)
                row /= np.ptp(np.interp([-1, 1], TABLE, row)) / 2 or 1
                if is_heavy:
                    row[:] = _drawn_in(row)
        return table

    @cached_property
    def has_logarithms(self) -> bool:
        """Return whether `logarithmic` differs from `standardised`."""
        is_uneven = any(len(each.values) > 2 for each in self.scenarios.marginals)
        return is_uneven or not np.allclose(self._log_table, self._table, atol=1e-3)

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
        return replace(
            self,
            marginals=(*self.marginals, *(each for each in marginals for _ in range(size))),
            normal_of=np.append(self.normal_of, len(self.factor) + np.arange(count)),
            sign=np.append(self.sign, np.ones(count)),
            factor=linalg.block_diag(self.factor, factor) if before else factor,
            fields=(*self.fields, *np.split(before + np.arange(count), len(marginals))),
        )


def _ranks(marginal: Discrete) -> Vector:
    """Return evenly spaced coordinates for the values, with 0 for the median."""
    steps = np.linspace(0, SPAN, len(marginal.values))
    return np.asarray(steps - steps[marginal.index(np.zeros(1))])


def _equivalent(scales: float, marginal: Marginal, light: Marginal) -> float:
    """Return the |z| at which Student's t is so many scales from its centre, or else ∞."""
    z = np.abs(marginal.normal(light.physical(np.array([-scales, scales]))))
    return float(z[z < scales].min(initial=np.inf))


def _drawn_in(x: Vector) -> Vector:
    """Return standardised values, with ±p (1 + ln(|x| / p)) for those beyond p = `PROPORTIONAL`.

    Far in Student's tails, x grows by powers of ten with each unit of z, which would swamp every
    other value in a regression. The surrogate needs only some coordinate that keeps their order.
    """
    within = np.clip(x, -PROPORTIONAL, PROPORTIONAL)
    return np.asarray(within * (1 + np.log(np.maximum(np.abs(x) / PROPORTIONAL, 1))))


def nataf(marginals: Sequence[Marginal], correlations: Sequence[Correlation] = ()) -> Nataf:
    """Return the joint distribution with these correlations between physical values."""
    correlations = [Correlation(*each) for each in correlations]
    normal_of, sign = _share_normals(len(marginals), correlations)
    stated: dict[tuple[int, int], float] = {}
    converted = of_normals(marginals, correlations)
    for index, (i, j, rho, _) in enumerate(correlations):
        if abs(rho) == 1:
            continue
        value = converted[index] * sign[i] * sign[j]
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
    for index, (i, j, rho, _) in enumerate(correlations):
        if abs(rho) != 1:
            continue
        flip = rho * sign[i] * sign[j]
        if group[i] == group[j] and flip < 0:
            raise Contradiction(index)
        kept, merged = sorted((group[i], group[j]))
        sign[group == merged] *= flip
        group[group == merged] = kept
    return np.unique(group, return_inverse=True)[1], sign
