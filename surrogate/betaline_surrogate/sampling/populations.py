"""This module draws the pools of samples on which the published methods evaluate a surrogate.

A pool, which the papers also call a population, is a fixed set of up to millions of points in
standard normal space. It serves both to estimate pf and to choose the next point. It is never
stored, because each step can draw it again from the study's seed. φ is the standard normal density,
q the density that a pool is drawn from, and d the number of variables.
"""

import itertools
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.stats import qmc

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.sampling.importance import mixture_weights

MAX_POINTS, MAX_NUMBERS = 10_000_000, 40_000_000  # A pool is limited to 160 MB in single precision.
OUTERMOST = 1_500  # This many points farthest from the origin show where a surrogate knows least.
STREAM = 2**40  # This is beyond any step's number, so pools and steps never share random numbers.


@dataclass(frozen=True, eq=False)
class Pool:
    """A pool holds independent samples of a density q, so its first rows are a smaller pool."""

    u: NDArray[np.float32]
    """These are the (n, d) points, in single precision to save memory."""
    ratios: Vector | None = None
    """These are the (n,) importance weights φ / q, or None if q is φ."""

    def __len__(self) -> int:
        return len(self.u)

    def points(self, rows: Indices | slice) -> Matrix:
        """Return these rows in double precision."""
        return self.u[rows].astype(float)

    @cached_property
    def squares(self) -> NDArray[np.float32]:
        """Return |u|² for each point."""
        return np.asarray(np.einsum("ij,ij->i", self.u, self.u))

    @cached_property
    def outermost(self) -> Indices:
        """Return the rows of the points that are farthest from the origin, in row order."""
        return np.sort(np.argpartition(-self.squares, min(OUTERMOST, len(self) - 1))[:OUTERMOST])


def largest(d: int) -> int:
    """Return the most points that a pool in d dimensions may have."""
    return min(MAX_POINTS, MAX_NUMBERS // d)


def normals(seed: int, d: int, size: int) -> NDArray[np.float32]:
    """Return (size, d) standard normal points.

    With one seed, a smaller sample is a prefix of a larger one.
    """
    return np.random.default_rng([seed, STREAM]).standard_normal((size, d), dtype=np.float32)


@lru_cache(maxsize=2)
def population(seed: int, d: int, size: int) -> Pool:
    """Return a Monte Carlo pool, for which q = φ."""
    return Pool(normals(seed, d, min(size, largest(d))))


@lru_cache(maxsize=1)
def widened(seed: int, d: int, size: int, sd: float) -> Pool:
    """Return a pool of q = N(0, sd² I), which reaches farther into the tails if sd > 1."""
    u = sd * normals(seed, d, min(size, largest(d)))
    return Pool(u, mixture_weights(u, np.zeros((0, d)), np.zeros(0), wide_share=1, width=sd))


@lru_cache(maxsize=1)
def around(seed: int, size: int, centres: tuple[tuple[float, ...], ...]) -> Pool:
    """Return a pool of q = Σᵢ λᵢ N(cᵢ, I), with centres cᵢ and shares λᵢ ∝ Φ(−|cᵢ|).

    This is equation 24 of Van den Eijnden et al. (2022). The centres are tuples so that the pool
    can be cached.
    """
    c = np.array(centres)
    size, norms = min(size, largest(c.shape[1])), np.linalg.norm(c, axis=1)
    shares = np.exp(special.log_softmax(special.log_ndtr(-norms)))
    u = normals(seed, c.shape[1], size)
    u += c[np.random.default_rng([seed, STREAM + 1]).choice(len(c), size, p=shares)]
    return Pool(u, mixture_weights(u, c, shares))


def quasi_design_points(u: Matrix, count: int) -> Matrix:
    """Return up to `count` of the points u, near the origin and in different directions.

    These are the quasi-design points of Van den Eijnden et al. (2022). The first is the nearest
    point. Each next one is the nearest whose direction differs by more than some angle from all
    before it. Bisection finds the smallest angle that leaves no more than `count` of them.
    """
    norms = np.linalg.norm(u, axis=1)
    u, rays = u[np.argsort(norms)], (u / norms[:, None])[np.argsort(norms)]

    def beyond(angle: float) -> list[int]:
        chosen: list[int] = []
        left = np.arange(len(u))
        while len(left) and len(chosen) <= count:
            chosen.append(int(left[0]))
            left = left[1:][rays[left[1:]] @ rays[left[0]] < np.cos(angle)]
        return chosen

    low, high = 0.0, np.pi
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if len(beyond(middle)) > count else (low, middle)
    return u[beyond(high)[:count]]


def even(seed: int, d: int, count: int, span: float) -> Matrix:
    """Return `count` points spread over [−span, span]ᵈ.

    They form a grid if `count` is a whole number to the power d, and otherwise a Latin hypercube.
    """
    side = round(count ** (1 / d))
    if side**d == count:
        return np.array(list(itertools.product(np.linspace(-span, span, side), repeat=d)))
    cube = qmc.LatinHypercube(d, rng=np.random.default_rng([seed, 0])).random(count)
    return np.asarray(span * (2 * cube - 1))
