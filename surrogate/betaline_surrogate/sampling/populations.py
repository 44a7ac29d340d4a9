"""The samples on which a surrogate is read. A pool is never stored: it follows from its seed."""

import itertools
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.stats import qmc

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.sampling.importance import mixture_weights

MAX_POINTS, MAX_NUMBERS = 10_000_000, 40_000_000  # 160 MB in single precision
OUTERMOST = 1_500  # points, which stand for the places where a surrogate knows least
STREAM = 2**40  # beyond any step's number, so that pools and steps never share random numbers


@dataclass(frozen=True, eq=False)
class Pool:
    """Independent samples of a density q, so that its first rows are a smaller pool."""

    u: NDArray[np.float32]
    ratios: Vector | None = None
    """φ / q, unless that is 1."""

    def __len__(self) -> int:
        return len(self.u)

    def points(self, rows: Indices | slice) -> Matrix:
        return self.u[rows].astype(float)

    @cached_property
    def squares(self) -> NDArray[np.float32]:
        return np.asarray(np.einsum("ij,ij->i", self.u, self.u))

    @cached_property
    def outermost(self) -> Indices:
        return np.sort(np.argpartition(-self.squares, min(OUTERMOST, len(self) - 1))[:OUTERMOST])


def largest(d: int) -> int:
    return min(MAX_POINTS, MAX_NUMBERS // d)


def normals(seed: int, d: int, size: int) -> NDArray[np.float32]:
    """More of them begin with fewer of them."""
    return np.random.default_rng([seed, STREAM]).standard_normal((size, d), dtype=np.float32)


@lru_cache(maxsize=2)
def population(seed: int, d: int, size: int) -> Pool:
    """q = φ."""
    return Pool(normals(seed, d, min(size, largest(d))))


@lru_cache(maxsize=1)
def widened(seed: int, d: int, size: int, sd: float) -> Pool:
    """q = N(0, sd² I)."""
    u = sd * normals(seed, d, min(size, largest(d)))
    return Pool(u, mixture_weights(u, np.zeros((0, d)), np.zeros(0), wide_share=1, width=sd))


@lru_cache(maxsize=1)
def around(seed: int, size: int, centres: tuple[tuple[float, ...], ...]) -> Pool:
    """q = Σ λᵢ N(cᵢ, I), with λᵢ ∝ Φ(−|cᵢ|)."""
    c = np.array(centres)
    size, norms = min(size, largest(c.shape[1])), np.linalg.norm(c, axis=1)
    shares = np.exp(special.log_softmax(special.log_ndtr(-norms)))
    u = normals(seed, c.shape[1], size)
    u += c[np.random.default_rng([seed, STREAM + 1]).choice(len(c), size, p=shares)]
    return Pool(u, mixture_weights(u, c, shares))


def quasi_design_points(u: Matrix, count: int) -> Matrix:
    """The point nearest the origin, then the nearest beyond an angle from all before it.

    The angle is the smallest that leaves no more than `count` of them.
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
    """Over [−span, span]ᵈ: a grid if `count` fills one, or else a Latin hypercube."""
    side = round(count ** (1 / d))
    if side**d == count:
        return np.array(list(itertools.product(np.linspace(-span, span, side), repeat=d)))
    cube = qmc.LatinHypercube(d, rng=np.random.default_rng([seed, 0])).random(count)
    return np.asarray(span * (2 * cube - 1))
