"""The points to evaluate before there is anything to learn from."""

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.geometry import farthest, squared_distances
from betaline_surrogate.inputs.nataf import Nataf

RADII = (3.0, 4.5)  # in u: where limit states of structures lie
CANDIDATES = 500
FIELD_POINTS = 30  # enough to tell which of the fields matter


def size(d: int) -> int:
    """Enough for a plane, with three points over to show that the response is none."""
    return max(7, d + 4)


def initial_size(inputs: Nataf) -> int:
    """A field has too many axes for a plane, and shares one length among them."""
    d = inputs.dimension
    return max(size(len(inputs.axes)), min(size(d), FIELD_POINTS)) if inputs.fields else size(d)


def initial_design(inputs: Nataf, rng: np.random.Generator) -> Matrix:
    """Of a field, typical samples: one at a distance of 4 among hundreds of axes is nearly flat."""
    d = inputs.dimension
    if not inputs.fields:
        return design(d, rng)
    spread = max(np.mean(RADII) / np.sqrt(d), 1)
    return np.vstack([np.zeros(d), spread * rng.standard_normal((initial_size(inputs) - 1, d))])


def directions(count: int, d: int, rng: np.random.Generator) -> Matrix:
    """Unit vectors drawn evenly."""
    vectors = rng.standard_normal((count, d))
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def design(d: int, rng: np.random.Generator) -> Matrix:
    """The median, and points around it in directions that have repelled one another."""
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
    """More points, far from those taken, and beside evaluations that gave outputs if any did."""
    d = taken.shape[1]
    candidates = directions(CANDIDATES + count, d, rng)
    candidates *= rng.uniform(0.2, 1, (len(candidates), 1)) * max(RADII[1], np.sqrt(d))
    merit = np.ones(len(candidates))
    if solved.any():
        merit[~solved[squared_distances(candidates, u).argmin(axis=1)]] = 1e-3
    return farthest(count, candidates, taken, merit)
