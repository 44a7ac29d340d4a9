"""This module holds some inputs at given values, so that pf can be found for those values.

A design variable, or the constant that a fragility curve varies, is one of the first s coordinates
of u. One surrogate over all of u then serves every value of it. A `Setting` holds such coordinates
fixed during an integration, and `Settables` says which values they may have. z (s,) are their
standard normals, and x (s,) their physical values.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from scipy.stats import qmc

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.inputs.marginals import Marginal
from betaline_surrogate.inputs.nataf import Nataf

NEAR = 0.3  # A run within this many betas of a setting can confirm an estimate at that setting.
TRIED = 2**12  # So many Sobol points find values that meet the constraints, if 0.1% of all do.
NEAREST = 16  # A point that breaks a constraint is moved towards one of so many that do not.


@dataclass(frozen=True, eq=False)
class Setting:
    """A setting gives some of the variables' standard normals a fixed value. By default, none.

    The axes a are orthonormal, so u + (value − a·u) a has the distribution of u given a·u = value.
    Variables that are correlated with a held one therefore follow it.
    """

    rows: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    """These rows of `Nataf.axes` are held."""
    axes: Matrix = field(default_factory=lambda: np.zeros((0, 0)))
    values: Vector = field(default_factory=lambda: np.zeros(0))
    rates: Vector | float = 1.0
    """A unit of each held value changes beta by about this much."""

    @classmethod
    def of(cls, inputs: Nataf, values: Vector) -> Self:
        """Return the setting at which the settable variables have these z."""
        rows = np.arange(inputs.settable)
        return cls(rows, inputs.axes[rows], values)

    @classmethod
    def given(cls, inputs: Nataf, column: int, x: float) -> Self:
        """Return the setting at which one variable has the physical value x."""
        rows = inputs.normal_groups[inputs.normal_of[[column]]]
        z = inputs.sign[column] * inputs.marginals[column].normal(np.array([x]))
        return cls(rows, inputs.axes[rows], z)

    def __bool__(self) -> bool:
        return bool(len(self.rows))

    def placed(self, u: Matrix) -> Matrix:
        """Return the points with the held variables at their values."""
        return self.removed(u) + self.values @ self.axes if self else u

    def removed(self, u: Matrix) -> Matrix:
        """Return the points without their parts along the held axes."""
        return u - u @ self.axes.T @ self.axes if self else u

    def distance(self, u: Matrix) -> Vector:
        """Return by about how many betas the held variables of each point are off their values."""
        if not self:
            return np.zeros(len(u))
        return np.asarray(np.linalg.norm((u @ self.axes.T - self.values) * self.rates, axis=1))

    def near(self, u: Matrix) -> Matrix:
        """Return those of the points that lie at this setting, or nearly so."""
        return u[self.distance(u) <= NEAR]


@dataclass(frozen=True, kw_only=True, eq=False)
class Settables:
    """These are the values that a study may give to its s settable variables."""

    marginals: tuple[Marginal, ...]
    lower: Vector
    upper: Vector
    steps: Vector
    """A variable's x is `lower` plus a multiple of its step. With a step of 0 it is continuous."""
    slack: Callable[[Matrix], Matrix]
    """For (n, s) x this returns (c, n) numbers, which are negative where a constraint is broken."""

    def physical(self, z: Matrix) -> Matrix:
        x = np.column_stack([each.physical(z[:, k]) for k, each in enumerate(self.marginals)])
        return np.asarray(x)

    def normal(self, x: Matrix) -> Matrix:
        return np.column_stack([each.normal(x[:, k]) for k, each in enumerate(self.marginals)])

    @cached_property
    def bounds(self) -> Matrix:
        """Return the least and the greatest z, with shape (2, s)."""
        return self.normal(np.array([self.lower, self.upper]))

    def snapped(self, z: Matrix) -> Matrix:
        """Return the nearest values that are within the bounds and on the steps."""
        z, steps = np.clip(z, *self.bounds), np.where(self.steps > 0, self.steps, 1)
        on_steps = self.lower + steps * np.round((self.physical(z) - self.lower) / steps)
        return np.where(self.steps > 0, self.normal(np.clip(on_steps, self.lower, self.upper)), z)

    def allows(self, z: Matrix) -> Mask:
        """Return which rows meet every constraint."""
        return np.asarray((self.slack(self.physical(z)) >= 0).all(axis=0))

    @cached_property
    def spread(self) -> Matrix:
        """Return admissible values that are spread evenly, and include some on the bounds."""
        low, high = self.bounds
        cube = qmc.Sobol(len(low), rng=0).random(TRIED)
        z = self.snapped(low + (1.1 * cube - 0.05) * (high - low))
        z = z[np.sort(np.unique(z, axis=0, return_index=True)[1])]
        return z[self.allows(z)]

    def admitted(self, u: Matrix) -> Matrix:
        """Return the points with their first s coordinates moved to admissible values nearby."""
        u, count = u.copy(), len(self.marginals)
        u[:, :count] = z = self.snapped(u[:, :count])
        for row in np.flatnonzero(~self.allows(z)):
            order = np.argsort(squared_distances(z[[row]], self.spread)[0])
            shares = np.geomspace(1e-9, 1, 37)[:, None, None]
            moved = z[row] + shares * (self.spread[order[:NEAREST]] - z[row])
            tried = self.snapped(moved.reshape(-1, count))
            u[row, :count] = tried[np.argmax(self.allows(tried))]
        return u
