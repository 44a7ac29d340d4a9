"""This module chooses several points at once for a learning rule that chooses only one.

The candidates are clustered by k-means, weighted by their merit under the rule, and the rule then
chooses one point in each cluster. The idea is from Lelièvre et al. (2018), "AK-MCSi: a
Kriging-based method to deal with small failure probabilities and time-consuming models".

Points under way are cluster centres that do not move, so a single new point also keeps away from
them. With one slot there is one cluster, and the choice is exactly that of the rule's paper.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.geometry import farthest, squared_distances

# This many of the best points are enough to line a limit state for hundreds of slots.
CANDIDATES = 2_000
ITERATIONS = 5  # The clusters only have to keep points apart, so k-means need not converge.


def best(merit: Vector, count: int) -> Indices:
    """Return the indices of the `count` largest merits, the largest first."""
    rows = np.argpartition(-merit, count)[:count] if count < len(merit) else np.arange(len(merit))
    return np.asarray(rows[np.argsort(-merit[rows], kind="stable")])


def fill(
    u: Matrix,
    merit: Vector,
    under_way: Matrix,
    count: int,
    choose: Callable[[Indices], int] = lambda rows: rows[0],
) -> Matrix:
    """Return up to `count` rows of `u`, one from each new cluster.

    `u` is (n, d) and `merit` is (n,), with no negative entry. `choose` is given the rows of one
    cluster, the best first, and returns one of them. By default it takes the best.
    """
    rows = best(merit, CANDIDATES)
    if not count or not len(rows):
        return u[:0]
    if count == 1 and not len(under_way):
        return u[[choose(rows)]]
    points, weights, fixed = u[rows], merit[rows] + 1e-300, len(under_way)
    centres = np.vstack([under_way, farthest(count, points, under_way, weights)])
    for _ in range(ITERATIONS):
        labels = squared_distances(points, centres).argmin(axis=1)
        clusters = [labels == k for k in np.unique(labels) if k >= fixed]
        moved = [np.average(points[each], axis=0, weights=weights[each]) for each in clusters]
        centres = np.vstack([under_way, *moved])
    return u[[choose(rows[cluster]) for cluster in clusters]]
