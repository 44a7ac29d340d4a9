"""Several points at once, from a rule that chooses one: weighted k-means (Lelièvre et al.).

Points under way are centres that stay where they are, so a slot that comes free alone is served
like one of a batch. With one slot there is one cluster, and the rule is the paper's.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.geometry import farthest, squared_distances

CANDIDATES = 2_000  # of most merit: enough to line a limit state for hundreds of slots
ITERATIONS = 5


def best(merit: Vector, count: int) -> Indices:
    """The rows of most merit, the best first."""
    rows = np.argpartition(-merit, count)[:count] if count < len(merit) else np.arange(len(merit))
    return np.asarray(rows[np.argsort(-merit[rows], kind="stable")])


def fill(
    u: Matrix,
    merit: Vector,
    under_way: Matrix,
    count: int,
    choose: Callable[[Indices], int] = lambda rows: rows[0],
) -> Matrix:
    """One point of each new cluster. `choose` is given a cluster's rows, the best first."""
    rows = best(merit, CANDIDATES)
    if not count or not len(rows):
        return u[:0]
    if count == 1 and not len(under_way):
        return u[[choose(rows)]]
    points, weights, fixed = u[rows], merit[rows] + 1e-300, len(under_way)
    centres = np.vstack([under_way, farthest(count, points, under_way, weights)])
    for _ in range(ITERATIONS):
        labels = squared_distances(points, centres).argmin(axis=1)
        cells = [cell for k in range(fixed, len(centres)) if (cell := labels == k).any()]
        moved = [np.average(points[cell], axis=0, weights=weights[cell]) for cell in cells]
        centres = np.vstack([under_way, *moved])
    return u[[choose(rows[cell]) for cell in cells]]
