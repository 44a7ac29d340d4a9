"""This module chooses the points to evaluate before a surrogate can be fitted.

The default method starts from `initial_design`, and calls `fill` for further points until it can
fit a surrogate. It and the published methods also call `fill` if a step would otherwise leave
nothing under way. The default method for response surfaces starts from `design`.
Points are (n, d) arrays in standard normal space u, whose origin is the median of every variable.
"""

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.geometry import farthest, squared_distances
from betaline_surrogate.inputs.nataf import BOUND, Nataf

RADII = (3.0, 4.5)  # The limit states of structures usually lie this far from the origin, in u.
CANDIDATES = 500  # `fill` draws this many more random points than it needs, and chooses among them.

MAX_SIZE = 24  # Among more variables than this can fit, usually few matter.
# The two-level design puts each variable this far out. Three variables together then reach a beta
# of 3.3, and a solver still meets no value that is absurd by itself.
LEVEL = 1.9
PER_VALUE = 3  # So many points show how a scenario differs from the others, and test that.
INSET = 0.9  # A model often degenerates on a design variable's bound, such as a width of 0.
FIELD_POINTS = 30  # This many points are enough to tell which of the random fields matter.


def size(d: int) -> int:
    """Return the number of points for d variables: d + 1 fit a plane, and three more test it."""
    return max(7, d + 4)


def initial_size(inputs: Nataf) -> int:
    """Return the number of points in the initial design for these inputs.

    A random field counts as one variable, as in `inputs.axes`. Its dimensions then raise the number
    towards `size(d)`, but not beyond FIELD_POINTS.
    """
    d = inputs.dimension
    usual = (
        max(size(len(inputs.axes)), min(size(d), FIELD_POINTS))
        if inputs.fields
        else min(size(d), MAX_SIZE)
    )
    return max(usual, 1 + PER_VALUE * max(inputs.scenarios.sizes, default=0))


def initial_design(inputs: Nataf, rng: np.random.Generator) -> Matrix:
    """Return the first points of a study, beginning with the origin.

    With random fields the others are random samples of the inputs, scaled up if they would lie
    nearer than RADII. Among hundreds of dimensions, a point at a distance of 4 would be a nearly
    uniform field. Every value of a discrete variable is taken equally often, however rare it is.
    """
    d, count, scenarios = inputs.dimension, initial_size(inputs) - 1, inputs.scenarios
    if inputs.fields:
        spread = max(np.mean(RADII) / np.sqrt(d), 1)
        u = np.vstack([np.zeros(d), spread * rng.standard_normal((count, d))])
    else:
        u = design(d, rng, count) if d <= 3 else two_level_design(count, d, rng)
    for column in range(inputs.settable):  # Each takes values across its bounds, once each.
        u[1:, column] = rng.permutation(np.linspace(-INSET * BOUND, INSET * BOUND, count))
    if scenarios.sizes:
        chosen = np.column_stack([rng.permutation(count) % each for each in scenarios.sizes])
        u[1:] = scenarios.placed(u[1:], scenarios.numbers(chosen))
    return inputs.lightened(u)


def two_level_design(count: int, d: int, rng: np.random.Generator) -> Matrix:
    """Return the origin, and `count` points at which every variable is low or high.

    The signs minimise the sum of the squared inner products of their columns (Booth and Cox 1962),
    by flipping one at a time. Nearly every choice of signs for any three variables then occurs,
    which shows a mode that needs several variables at once. The levels scatter a little, so that
    round outputs can only come from rounding.
    """
    signs = np.column_stack([np.ones(count), rng.choice([-1.0, 1.0], (count, d))])
    for _ in range(count * d):
        gains = signs * (signs @ (signs.T @ signs))
        gains[:, 0] = 0
        row, column = np.unravel_index(np.argmax(gains + rng.random(gains.shape) / 2), gains.shape)
        if gains[row, column] <= count + d:
            break
        signs[row, column] *= -1
    return np.vstack([np.zeros(d), signs[:, 1:] * LEVEL * rng.uniform(0.85, 1.15, (count, d))])


def directions(count: int, d: int, rng: np.random.Generator) -> Matrix:
    """Return (count, d) unit vectors, drawn uniformly over the sphere."""
    vectors = rng.standard_normal((count, d))
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def design(d: int, rng: np.random.Generator, count: int | None = None) -> Matrix:
    """Return the origin, and points in evenly spread directions at distances within RADII.

    The directions start at random, and each is then moved away from its neighbours repeatedly. With
    one variable, the points are evenly spaced out to the larger radius on both sides.
    """
    count = count or size(d) - 1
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
