"""This module chooses several points at once for a learning rule that chooses only one.

The learning rules in `rules` and `two_stage` call `fill` with the samples of the pool that may
still be evaluated. Each sample has a merit, a score that is larger the more the rule wants it, such
as the probability Φ(−U) that it is misclassified. The best samples are clustered by k-means, in
which a cluster's centre is the mean of its samples weighted by merit. The rule then chooses one
sample in each cluster. The clustering is from Lelièvre et al. (2018), "AK-MCSi: a Kriging-based
method to deal with small failure probabilities and time-consuming models".

Points under way are cluster centres that do not move, so a single new point also keeps away from
them. A study with one slot asks for one point while none is under way. Nothing is clustered then,
and the rule chooses among the best samples as it does in its own paper.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.geometry import farthest, squared_distances

# Only this many of the best samples are clustered, which leaves several in each cluster even with
# hundreds of slots.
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
    """Return up to `count` of the points `u`, one from each cluster that has no point under way.

    `u` is (n, d), `merit` is (n,) with no negative entry, and `under_way` is (m, d), where m may be
    0. Fewer points are returned if there are too few samples, or if a cluster becomes empty.

    `choose` is given the indices into `u` of one cluster, the best first, and returns one of them.
    By default it takes the best. A rule whose own criterion is too costly for the whole pool passes
    a cheap merit, and applies that criterion in `choose`.
    """
    rows = best(merit, CANDIDATES)
    if not count or not len(rows):
        return u[:0]
    if count == 1 and not len(under_way):
        return u[[choose(rows)]]
    # The 1e-300 gives a cluster a mean even if all its merits are 0. The first `fixed` centres are
    # the points under way, and the others start at samples that have merit and lie far apart.
    points, weights, fixed = u[rows], merit[rows] + 1e-300, len(under_way)
    centres = np.vstack([under_way, farthest(count, points, under_way, weights)])
    for _ in range(ITERATIONS):
        labels = squared_distances(points, centres).argmin(axis=1)
        clusters = [labels == k for k in np.unique(labels) if k >= fixed]
        moved = [np.average(points[each], axis=0, weights=weights[each]) for each in clusters]
        centres = np.vstack([under_way, *moved])
    return u[[choose(rows[cluster]) for cluster in clusters]]
