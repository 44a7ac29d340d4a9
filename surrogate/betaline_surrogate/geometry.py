"""Distances between points, and the matching of points that are equal but for rounding.

A set of n points in d dimensions is an (n, d) array.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector

NEAR = 1e-3  # in u. A solver run this close to another one would add nothing to it.
BESIDE = 0.2  # in u. Runs this close are in the same mode, so one can check the other.
IDENTICAL = 1e-8  # in u. This allows for rounding on another machine, and for nothing more.


def squared_distances(a: Matrix, b: Matrix) -> Matrix:
    """Return the (len(a), len(b)) matrix of |aᵢ − bⱼ|²."""
    return squared_distances_to(b)(a)


def squared_distances_to(b: Matrix) -> Callable[[Matrix], Matrix]:
    """Return the function a → |aᵢ − bⱼ|², with the work that depends on b alone done once.

    |a|² − 2 a·b + |b|² is the single matrix product [a, |a|², 1] [−2 b, 1, |b|²]ᵀ. |a|² is
    rounded up by the largest error of that product, so that no result is negative. Equal points
    therefore get a tiny positive result and not 0, so use `among` to find them.
    """
    columns = np.vstack([-2 * b.T, np.ones(len(b)), np.einsum("ij,ij->i", b, b)])
    round_up = 1 + (b.shape[1] + 4) * 4 * np.finfo(float).eps

    def distances(a: Matrix) -> Matrix:
        rows = np.empty((len(a), a.shape[1] + 2))
        rows[:, :-2], rows[:, -1] = a, 1
        rows[:, -2] = np.einsum("ij,ij->i", a, a) * round_up
        return rows @ columns

    return distances


def beside(a: Matrix, b: Matrix) -> Mask:
    """Return the (len(a), len(b)) matrix of which points lie within `BESIDE` of each other."""
    return squared_distances(a, b) < BESIDE**2


def find(points: Matrix, others: Matrix, tolerance: float = IDENTICAL) -> Indices:
    """Return for each point the row of the nearest of `others` within `tolerance`, or else −1.

    Both sets may be large, so they are projected on one direction and only points whose
    projections are within the tolerance are compared. The direction has irrational components,
    which keeps the points of a grid apart.
    """
    direction = np.sqrt(np.arange(2.0, others.shape[1] + 2) + np.pi)
    direction /= np.linalg.norm(direction)
    keys, sought = others @ direction, points @ direction
    order = np.argsort(keys, kind="stable")
    first, last = (np.searchsorted(keys[order], sought + end) for end in (-tolerance, tolerance))
    rows, nearest = np.full(len(points), -1), np.full(len(points), tolerance)
    while len(left := np.flatnonzero(first < last)):
        compared = order[first[left]]
        distances = np.linalg.norm(points[left] - others[compared], axis=1)
        nearer = distances < nearest[left]
        rows[left[nearer]], nearest[left[nearer]] = compared[nearer], distances[nearer]
        first[left] += 1
    return rows


def among(points: Matrix, others: Matrix, tolerance: float = NEAR) -> Mask:
    """Return which of the points lie within `tolerance` of one of `others`."""
    return find(points, others, tolerance) >= 0


def farthest(count: int, candidates: Matrix, taken: Matrix, merit: Vector) -> Matrix:
    """Choose up to `count` candidates that are far from the `taken` points and from one another.

    Each choice maximises merit × (squared distance to the nearest point taken or chosen so far).
    """
    gap = squared_distances(candidates, taken).min(axis=1, initial=1e6)
    chosen = []
    for _ in range(min(count, len(candidates))):
        chosen.append(int(np.argmax(merit * gap)))
        gap = np.minimum(gap, np.sum((candidates - candidates[chosen[-1]]) ** 2, axis=1))
        gap[chosen[-1]] = -1
    return candidates[chosen]


def spread_out(count: int, points: Matrix) -> Matrix:
    """Choose up to `count` of the points, far from one another."""
    return farthest(count, points, points[:0], np.ones(len(points)))
