"""This module numbers the scenarios of a study: the combinations of its discrete variables' values.

A discrete variable has a standard normal z like any other, and each of its values belongs to a
range of that z. A surrogate sees only the value, so its predictions do not change within the range.
A study without discrete variables has one scenario, with the number 0.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import stats

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.inputs.marginals import Discrete


@dataclass(frozen=True, eq=False)
class Scenarios:
    """These are the scenarios of c discrete variables, among the d coordinates of u."""

    marginals: tuple[Discrete, ...]
    columns: Indices
    """These are the variables' columns of x."""
    normals: Indices
    """These are their entries of z."""
    axes: Matrix
    """These (c, d) rows turn u into those entries."""
    moves: Matrix
    """A step in u along one of these (c, d) rows adds 1 to its own entry of z, and to no other."""

    def __len__(self) -> int:
        return len(self.choices)

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(each.values) for each in self.marginals)

    @cached_property
    def choices(self) -> Indices:
        """Return the number of each variable's value, with a row for each scenario."""
        return np.array(list(np.ndindex(self.sizes)), np.intp)

    def chosen(self, u: Matrix) -> Indices:
        """Return the (n, c) numbers of the values at u."""
        z = self.axes @ u.T
        found = [marginal.index(row) for marginal, row in zip(self.marginals, z, strict=True)]
        return np.array(found, np.intp).reshape(len(z), len(u)).T

    def of(self, u: Matrix) -> Indices:
        """Return the number of each point's scenario."""
        return self.numbers(self.chosen(u))

    def numbers(self, chosen: Indices) -> Indices:
        """Return the scenario of each row of the numbers of values."""
        if not self.marginals:
            return np.zeros(len(chosen), np.intp)
        return np.asarray(np.ravel_multi_index(tuple(chosen.T), self.sizes))

    def limits(self, scenario: int) -> tuple[Vector, Vector]:
        """Return the least and the greatest z of each variable in this scenario."""
        pairs = zip(self.marginals, self.choices[scenario], strict=True)
        low, high = np.reshape([marginal.edges[k : k + 2] for marginal, k in pairs], (-1, 2)).T
        return low, high

    def placed(self, u: Matrix, scenarios: Indices) -> Matrix:
        """Return the points in the middle of these scenarios, with every other entry of z kept."""
        if not self.marginals:
            return u
        pairs = zip(self.marginals, self.choices[scenarios].T, strict=True)
        z = np.column_stack([marginal.centres[k] for marginal, k in pairs])
        return np.asarray(u + (z - u @ self.axes.T) @ self.moves)

    def centred(self, u: Matrix) -> Matrix:
        """Return the points in the middle of their own scenarios, which changes no input."""
        return self.placed(u, self.of(u)) if self.marginals else u

    def confined(self, u: Matrix, scenarios: Indices) -> Matrix:
        """Return the points, and move those that have left these scenarios back into them."""
        return np.where((self.of(u) == scenarios)[:, None], u, self.placed(u, scenarios))

    @cached_property
    def probabilities(self) -> Vector:
        """Return the probability of each scenario."""
        correlation = self.axes @ self.axes.T
        if np.allclose(correlation, np.eye(len(correlation))):
            pairs = zip(self.marginals, self.choices.T, strict=True)
            parts = [marginal.probabilities[k] for marginal, k in pairs]
            return np.asarray(np.prod([np.ones(len(self)), *parts], axis=0))
        joint = stats.multivariate_normal(cov=correlation, seed=0)
        boxes = map(self.limits, range(len(self)))
        return np.array([joint.cdf(high, lower_limit=low) for low, high in boxes])
