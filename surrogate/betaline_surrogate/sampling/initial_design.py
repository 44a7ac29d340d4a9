"""This module chooses the points to evaluate before a surrogate can be fitted.

The default method starts from `initial_design`. It and the published methods call `fill` when they
need more points and have no surrogate to choose them. Points are (n, d) arrays in standard normal
space u, whose origin is the median of every variable.
"""

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.geometry import farthest, squared_distances
from betaline_surrogate.inputs.nataf import Nataf

RADII = (3.0, 4.5)  # The limit states of structures usually lie this far from the origin, in u.
CANDIDATES = 500  # `fill` chooses among this many spare points, which is cheap and spreads well.
FIELD_POINTS = 30  # This many points are enough to tell which of the random fields matter.


def size(d: int) -> int:
    """Return the number of points for d variables: d + 1 fit a plane, and three more test it."""
    return max(7, d + 4)


def initial_size(inputs: Nataf) -> int:
    """Return the number of points in the initial design for these inputs.

    A random field has too many dimensions to fit a plane, and they share one length scale in the
    kernel, so its dimensions raise the number to FIELD_POINTS at most.
    """
    d = inputs.dimension
    return max(size(len(inputs.axes)), min(size(d), FIELD_POINTS)) if inputs.fields else size(d)


def initial_design(inputs: Nataf, rng: np.random.Generator) -> Matrix:
    """Return the first points of a study, beginning with the origin.

    With random fields the others are random samples of the inputs, scaled up if they would lie
    nearer than RADII. Among hundreds of dimensions, a point at a distance of 4 would be a nearly
    uniform field.
    """
    d = inputs.dimension
    if not inputs.fields:
        return design(d, rng)
    spread = max(np.mean(RADII) / np.sqrt(d), 1)
    return np.vstack([np.zeros(d), spread * rng.standard_normal((initial_size(inputs) - 1, d))])


def directions(count: int, d: int, rng: np.random.Generator) -> Matrix:
    """Return (count, d) unit vectors, drawn uniformly over the sphere."""
    vectors = rng.standard_normal((count, d))
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def design(d: int, rng: np.random.Generator) -> Matrix:
    """Return the origin, and points in evenly spread directions at distances within RADII.

    The directions start at random, and each is then moved away from its neighbours repeatedly. With
    one variable, the points are evenly spaced out to the larger radius on both sides.
    """
    count = size(d) - 1
    if d == 1:
        return np.append(0, np.linspace(-RADII[1], RADII[1], count))[:, None]
    rays = directions(count, d, rng)
    for _ in range(100):
        push = np.exp(3 * (rays @ rays.T - 1))
        np.fill_diagonal(push, 0)
        rays -= 0.3 * push @ rays / push.sum(axis=1, keepdims=True)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    radii = rng.permutation(np.linspace(*RADII, count))
    return np.vstack([np.zeros(d), radii[:, None] * rays])


def fill(count: int, u: Matrix, solved: Mask, taken: Matrix, rng: np.random.Generator) -> Matrix:
    """Return `count` more points, far from the `taken` ones and from one another.

    `u` holds the finished evaluations, and `solved` says which of them gave outputs. If any did,
    points whose nearest evaluation gave none are avoided.
    """
    d = taken.shape[1]
    candidates = directions(CANDIDATES + count, d, rng)
    candidates *= rng.uniform(0.2, 1, (len(candidates), 1)) * max(RADII[1], np.sqrt(d))
    merit = np.ones(len(candidates))
    if solved.any():
        merit[~solved[squared_distances(candidates, u).argmin(axis=1)]] = 1e-3
    return farthest(count, candidates, taken, merit)
