"""Importance sampling in standard normal space: ∫ f φ ≈ Σ wᵢ f(uᵢ), with w = φ / (n q)."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.stats import qmc
from threadpoolctl import ThreadpoolController

from betaline_surrogate.arrays import Indices, Matrix, Vector

INPUT_SHARE = 0.1  # drawn from φ itself, which keeps every weight below 10 / n
WIDE_SHARE = 0.2  # drawn from a wider normal, which reaches regions that have no centre yet
SQUEEZED = 0.8  # of the points at a centre, where a measurement confines them to a band
CENTRES = 12  # enough for several regions, each of them curved
KMEANS_ITERATIONS = 5  # the weights are right for any centres, so these need only be roughly placed
PARTICLES, SURVIVORS = 600, 100  # of a subset level
SOBOL_BITS = 30
BLOCK = 2**13  # points weighted at a time, so that millions need little memory beyond their own
LEVELS = 17  # each is six times rarer than the last, so the search gives up below 1e-13


@dataclass(frozen=True, eq=False)
class Squeeze:
    """Narrows a unit normal to these sd along these orthonormal directions (rows)."""

    directions: Matrix
    sd: Vector

    @classmethod
    def across(cls, slopes: Matrix, offsets: Matrix) -> Self:
        """Along measurements' slopes: as wide as their errors, and as the points about a centre.

        The points allow for a band that is curved.
        """
        _, steepness, directions = np.linalg.svd(slopes, full_matrices=False)
        variance = 1 / (1 + steepness**2) + np.mean((offsets @ directions.T) ** 2, axis=0)
        return cls(directions, np.sqrt(np.minimum(variance, 1)))

    def apply(self, offsets: Matrix) -> Matrix:
        return offsets + ((offsets @ self.directions.T) * (self.sd - 1)) @ self.directions

    def ratio(self, offsets: Matrix) -> Vector:
        """Its density over the unit normal's."""
        exponent = (offsets @ self.directions.T) ** 2 @ (1 - self.sd**-2) / 2
        return np.asarray(np.exp(exponent) / self.sd.prod())


@dataclass(frozen=True, eq=False)
class Mixture:
    """q: the input density, a wide normal, and unit normals at the centres."""

    centres: Matrix
    shares: Vector
    basis: Matrix | None = None
    """Orthonormal rows. Across them q is φ: in hundreds of dimensions any other is hopeless."""
    squeezes: tuple[Squeeze, ...] = ()
    """One for each centre, within the basis, or none."""

    @classmethod
    def around(
        cls,
        points: Matrix,
        rng: np.random.Generator,
        basis: Matrix | None = None,
        slopes: Callable[[Vector], Matrix] | None = None,
    ) -> Self:
        """At k-means centres. Shares go by the root of their size, to serve small regions too.

        `slopes` gives, at a point, those of the measurements' residuals along the basis.
        """
        points = points if basis is None else points @ basis.T
        centres, labels = _clusters(points, min(CENTRES, len(np.unique(points[:, 0]))), rng)
        sizes = np.sqrt(np.bincount(labels, minlength=len(centres)))
        places = centres if basis is None else centres @ basis
        squeezes = tuple(
            Squeeze.across(slopes(places[k]), points[labels == k] - centres[k])
            for k in np.flatnonzero(sizes)
            if slopes
        )
        return cls(places[sizes > 0], sizes[sizes > 0] / sizes.sum(), basis, squeezes)

    @property
    def width(self) -> float:
        """The sd at which the wide normal's typical point is as far out as the centres' are."""
        reach = self.shares @ np.sum(self.centres**2, axis=1)
        return float(np.sqrt(1.2 + reach / self.centres.shape[1]))

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Matrix, Vector]:
        """Points and their weights."""
        if (basis := self.basis) is not None:
            v, weights = replace(self, centres=self.centres @ basis.T, basis=None).draw(count, rng)
            u = rng.standard_normal((count, basis.shape[1]))
            return u + (v - u @ basis.T) @ basis, weights

        d, width = self.centres.shape[1], self.width
        shares = np.array([INPUT_SHARE, WIDE_SHARE, *(1 - INPUT_SHARE - WIDE_SHARE) * self.shares])
        counts = np.bincount(resample(shares, count, rng), minlength=len(shares))
        u, ends = even_normals(count, d, rng), np.cumsum(counts)
        u[counts[0] : counts[0] + counts[1]] *= width
        for squeeze, start, end in zip(self.squeezes, ends[1:], ends[2:], strict=False):
            rows = start + np.flatnonzero(rng.random(end - start) < SQUEEZED)
            u[rows] = squeeze.apply(u[rows])
        u[counts[0] + counts[1] :] += np.repeat(self.centres, counts[2:], axis=0)
        weights = mixture_weights(
            u,
            self.centres,
            shares[2:],
            input_share=INPUT_SHARE,
            wide_share=WIDE_SHARE,
            width=width,
            squeezes=self.squeezes,
        )
        return u, weights / count


def _clusters(points: Matrix, count: int, rng: np.random.Generator) -> tuple[Matrix, Indices]:
    """Return `count` k-means centres, and the index of each point's centre. A centre may have none.

    It runs on one thread, because the order of the sums, and so the last digits of the centres,
    would otherwise depend on the number of threads.
    """
    from sklearn.cluster import KMeans

    seed = int(rng.integers(2**32))
    kmeans = KMeans(count, n_init=1, max_iter=KMEANS_ITERATIONS, random_state=seed)
    with _thread_pools().limit(limits=1), warnings.catch_warnings(action="ignore"):
        kmeans.fit(points)  # warns of an empty cluster
    return kmeans.cluster_centers_, kmeans.labels_


@cache
def _thread_pools() -> ThreadpoolController:
    """Return a controller of thread pools. Call this only once scikit-learn has been imported.

    A controller knows only the libraries that were loaded before it was made, so the limit that
    is set around a step may miss scikit-learn's OpenMP.
    """
    return ThreadpoolController()


def mixture_weights(
    u: Matrix | NDArray[np.float32],
    centres: Matrix,
    shares: Vector,
    *,
    input_share: float = 0.0,
    wide_share: float = 0.0,
    width: float = 1.0,
    squeezes: tuple[Squeeze, ...] = (),
) -> Vector:
    """Return φ / q at the (n, d) points u, for q = a φ + b N(0, s² I) + Σₖ λₖ N(cₖ, I).

    Here a is `input_share`, b is `wide_share`, s is `width`, λ are the (k,) `shares` and c the
    (k, d) `centres`. The shares a, b and λ add up to 1. Then

        q / φ = a + b exp(|u|² (1 − s⁻²) / 2) / sᵈ + Σₖ λₖ exp(u · cₖ − |cₖ|² / 2).

    With `squeezes`, the share SQUEEZED of each centre's normal is narrowed. The work is done in
    double precision, whatever the precision of u.
    """
    weights, d = np.empty(len(u)), u.shape[1]
    # An overflow gives a weight of zero, and a share of zero gives no term. Both are right.
    with np.errstate(over="ignore", divide="ignore"):
        offsets = np.log(shares) - np.sum(centres**2, axis=1) / 2
        for first in range(0, len(u), BLOCK):
            block = np.asarray(u[first : first + BLOCK], dtype=float)
            squares = np.einsum("ij,ij->i", block, block)
            wide = np.exp(squares * (1 - width**-2) / 2 - d * np.log(width))
            shifted = np.exp(centres @ block.T + offsets[:, None])
            for k, squeeze in enumerate(squeezes):
                shifted[k] *= 1 - SQUEEZED + SQUEEZED * squeeze.ratio(block - centres[k])
            ratio = input_share + wide_share * wide + shifted.sum(axis=0)
            weights[first : first + BLOCK] = 1 / ratio
    return weights


def even_normals(count: int, d: int, rng: np.random.Generator) -> Matrix:
    """Scrambled Sobol points: at worst as good as random ones, and in few dimensions far better."""
    with warnings.catch_warnings(action="ignore"):  # that the count is no power of two
        cube = qmc.Sobol(d, bits=SOBOL_BITS, rng=rng).random(count)
    return np.asarray(special.ndtri(cube + 2.0 ** -(SOBOL_BITS + 1)))


def resample(weights: Vector, count: int, rng: np.random.Generator) -> Indices:
    """Systematic resampling: each index is drawn its expected number of times, rounded."""
    cumulative = np.cumsum(weights)
    marks = (np.arange(count) + rng.random()) / count * cumulative[-1]
    return np.asarray(np.searchsorted(cumulative, marks))


def integral(weights: Vector, f: Vector) -> float:
    """Of 0 ≤ f ≤ 1. Above one half it is taken through 1 − f, whose error is the smaller."""
    direct = float(weights @ f)
    return direct if direct < 0.5 else max(1 - float(weights @ (1 - f)), 0.0)


def subset_search(margin: Callable[[Matrix], Vector], d: int, rng: np.random.Generator) -> Matrix:
    """Points where the margin is negative, or else lowest, by subset simulation.

    Drawing from a wider normal finds such points only in few dimensions. Moves are
    u → ρ u + √(1 − ρ²) ε, which leaves φ unchanged in any number of them.
    """
    u = rng.standard_normal((PARTICLES, d))
    g, step = margin(u), 0.6
    for _ in range(LEVELS):
        best = np.argsort(g)[:SURVIVORS]
        level = g[best[-1]]
        if level < 0:
            return u[g < 0]
        us, gs = [u[best]], [g[best]]
        for _ in range(PARTICLES // SURVIVORS - 1):
            moved = np.sqrt(1 - step**2) * us[-1] + step * rng.standard_normal((SURVIVORS, d))
            found = margin(moved)
            taken = found <= level
            us.append(np.where(taken[:, None], moved, us[-1]))
            gs.append(np.where(taken, found, gs[-1]))
            step = min(step * np.exp(taken.mean() - 0.4), 1)  # mixing is best near 40% taken
        u, g = np.vstack(us), np.concatenate(gs)
    return u[np.argsort(g)[:SURVIVORS]]
