"""This module finds the correlation of two standard normals from that of their physical values.

A variable is a function x(z) of its standard normal. By Mehler's formula, two variables whose
normals have the correlation ρ have the Pearson correlation Σ aₖ bₖ ρᵏ, where aₖ and bₖ are the
coefficients of the two functions in orthonormal Hermite polynomials.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial, polynomial
from scipy import special, stats

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.marginals import Discrete, Marginal

NODES = 96  # With so many Gauss-Hermite nodes, lognormals with a cov of 3 are exact to 1e-10.
BISECTIONS = 52  # These halve the range from −1 to 1 down to the last digit.


class Correlation(NamedTuple):
    """This is the correlation `rho` of the marginals with the indices i and j."""

    i: int
    j: int
    rho: float
    is_rank: bool = False
    """If true, it is Spearman's, and otherwise Pearson's."""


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


def _hermite(z: Vector) -> Matrix:
    """Return the orthonormal Hermite polynomials at z, in rows from degree 0 up."""
    degrees = np.arange(NODES)[:, None]
    return np.asarray(special.eval_hermitenorm(degrees, z) / np.sqrt(special.factorial(degrees)))


@cache
def _quadrature() -> tuple[Vector, Matrix]:
    """Return the nodes, and the matrix that turns values there into coefficients."""
    z, weights = special.roots_hermitenorm(NODES)
    return z, _hermite(z)[1:] * weights


def hermite_coefficients(marginal: Marginal) -> Vector:
    """Return the coefficients of x(z) from degree 1 up, scaled as if x had unit variance.

    A correlation describes how values scatter together, and not how little is known of their mean
    and sd. So a variable from few tests counts with its light tails. For a discrete variable, a
    step of height h at z = e adds h φ(e) Hₖ₋₁(e) / √k to coefficient k.
    """
    if isinstance(marginal, Discrete):
        edges = marginal.edges[1:-1]
        steps = _hermite(edges)[:-1] @ (np.diff(marginal.values) * stats.norm.pdf(edges))
        return np.asarray(steps / np.sqrt(np.arange(1, NODES)) / marginal.moments[1])
    z, transform = _quadrature()
    light = marginal.light_tailed if marginal.is_from_tests else None
    x = (light or marginal).physical(np.append(0, z))
    coefficients = transform @ (x[1:] - x[0])
    return np.asarray(coefficients / np.linalg.norm(coefficients))


def pearson(a: Marginal, b: Marginal) -> Polynomial:
    """Return the correlation of two variables as a polynomial in that of their normals."""
    return Polynomial([0, *(hermite_coefficients(a) * hermite_coefficients(b))])


def of_ranks(rho: float) -> float:
    """Return the correlation of two normals whose ranks have this one: 2 sin(π ρ / 6)."""
    return rho if abs(rho) == 1 else float(2 * np.sin(np.pi * rho / 6))


def of_normals(marginals: Sequence[Marginal], correlations: Sequence[Correlation]) -> Vector:
    """Return the correlation of the normals for each of these. One of ±1 stays as it is."""
    found = np.array([of_ranks(each.rho) for each in correlations])
    rows = [k for k, each in enumerate(correlations) if not each.is_rank and abs(each.rho) < 1]
    if not rows:
        return found
    chosen = [correlations[k] for k in rows]
    own = {i: hermite_coefficients(marginals[i]) for i in {i for each in chosen for i in each[:2]}}
    curves = np.vstack([np.zeros(len(rows)), np.array([own[c.i] * own[c.j] for c in chosen]).T])
    wanted = np.array([each.rho for each in chosen])
    lowest, highest = polynomial.polyval(np.array([-1.0, 1.0]), curves).T
    for k in np.flatnonzero(~((lowest < wanted) & (wanted < highest))):
        raise InfeasibleCorrelation(rows[k], float(lowest[k]), float(highest[k]))
    middle = np.zeros(len(rows))
    for step in 0.5 ** np.arange(1, BISECTIONS + 1):
        middle += step * np.sign(wanted - polynomial.polyval(middle, curves, tensor=False))
    found[rows] = middle
    return found
