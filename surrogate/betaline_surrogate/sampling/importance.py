"""This module integrates over standard normal space by importance sampling.

With n points uᵢ drawn from a density q, and φ the standard normal density,

    ∫ f φ du ≈ Σᵢ wᵢ f(uᵢ),    where wᵢ = φ(uᵢ) / (n q(uᵢ)).

q is a mixture of normals with centres where f matters, and `subset_search` finds those places.
`estimation.integration` uses both to integrate a surrogate, and every other sampling density takes
its weights from `mixture_weights`. A set of n points in d dimensions is an (n, d) array.
"""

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

INPUT_SHARE = 0.1  # This share is drawn from φ itself, which keeps every weight below 10 / n.
WIDE_SHARE = 0.2  # This share is drawn from a wider normal, to reach regions with no centre yet.
SQUEEZED = 0.8  # This share of a centre's points is narrowed. The rest cover a misjudged band.
CENTRES = 12  # This is enough for several failure regions, each of them curved.
KMEANS_ITERATIONS = 5  # The weights are right for any centres, so rough ones will do.
# A level of `subset_search` has this many points, of which this many start the next level.
LEVEL_SIZE, SEEDS = 600, 100
SOBOL_BITS = 30  # Coordinates are multiples of 2⁻³⁰, and are moved by half of that to avoid 0.
BLOCK = 2**13  # Points are weighted this many at a time, so that millions need little memory.
LEVELS = 17  # Each level is six times rarer than the last, so the search gives up below 1e-13.


@dataclass(frozen=True, eq=False)
class Squeeze:
    """A squeeze is a linear map that narrows a unit normal along a few directions.

    A precise measurement confines the likely points to a thin band, which a unit normal would
    mostly miss.
    """

    directions: Matrix
    """These (m, d) rows are orthonormal."""
    sd: Vector
    """These (m,) standard deviations, at most 1, are left along the directions."""

    @classmethod
    def across(cls, slopes: Matrix, offsets: Matrix) -> Self:
        """Return the squeeze across the band that m measurements allow near one centre.

        `slopes` (m, d) are the gradients of their standardised residuals. Along a singular
        direction with singular value s, the posterior variance of a linear model is 1 / (1 + s²).
        The mean square of the `offsets` (n, d) of the cluster's points from the centre is added to
        that, to allow for a band that is curved.
        """
        _, steepness, directions = np.linalg.svd(slopes, full_matrices=False)
        variance = 1 / (1 + steepness**2) + np.mean((offsets @ directions.T) ** 2, axis=0)
        return cls(directions, np.sqrt(np.minimum(variance, 1)))

    def apply(self, offsets: Matrix) -> Matrix:
        """Return the (n, d) offsets from a centre, narrowed along the directions."""
        return offsets + ((offsets @ self.directions.T) * (self.sd - 1)) @ self.directions

    def ratio(self, offsets: Matrix) -> Vector:
        """Return the narrowed density over the unit normal density, at these offsets."""
        exponent = (offsets @ self.directions.T) ** 2 @ (1 - self.sd**-2) / 2
        return np.asarray(np.exp(exponent) / self.sd.prod())


@dataclass(frozen=True, eq=False)
class Mixture:
    """A mixture is a sampling density q made of φ, a wide normal, and unit normals at centres.

    Keeping a share of φ makes it a defensive mixture (Hesterberg 1995): the weights are bounded
    however badly the centres are placed.
    """

    centres: Matrix
    """These are the (k, d) means of the unit normals."""
    shares: Vector
    """These (k,) shares add up to 1, and divide the points that are drawn at centres."""
    basis: Matrix | None = None
    """If these orthonormal (r, d) rows are given, q differs from φ only along them.

    In the hundreds of dimensions of a random field, the weights would otherwise vary too much.
    """
    squeezes: tuple[Squeeze, ...] = ()
    """There is one for each centre, in the coordinates of the basis, or there are none."""

    @classmethod
    def around(
        cls,
        points: Matrix,
        rng: np.random.Generator,
        basis: Matrix | None = None,
        slopes: Callable[[Vector], Matrix] | None = None,
    ) -> Self:
        """Return a mixture whose centres are the k-means centres of the (n, d) points.

        A centre's share goes by the square root of its number of points, so that small regions are
        sampled too. If there are measurements, `slopes` returns the gradients of their residuals at
        a point, along the basis.
        """
        points = points if basis is None else points @ basis.T
        centres, labels = _clusters(points, min(CENTRES, len(np.unique(points, axis=0))), rng)
        sizes = np.sqrt(np.bincount(labels, minlength=len(centres)))
        places = centres if basis is None else centres @ basis
        used = np.flatnonzero(sizes)
        squeezes = []
        if slopes is not None:
            squeezes = [
                Squeeze.across(slopes(places[k]), points[labels == k] - centres[k]) for k in used
            ]
        return cls(places[used], sizes[used] / sizes.sum(), basis, tuple(squeezes))

    @property
    def width(self) -> float:
        """Return the sd of the wide normal, whose typical point lies a little beyond the centres.

        A point of the unit normal at c has E|u|² = d + |c|², and one of the wide normal d sd².
        """
        mean_square = self.shares @ np.sum(self.centres**2, axis=1)
        return float(np.sqrt(1.2 + mean_square / self.centres.shape[1]))

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Matrix, Vector]:
        """Return (count, d) points of q, and their weights φ / (count q)."""
        if (basis := self.basis) is not None:
            v, weights = replace(self, centres=self.centres @ basis.T, basis=None).draw(count, rng)
            u = rng.standard_normal((count, basis.shape[1]))
            return u + (v - u @ basis.T) @ basis, weights

        d, width = self.centres.shape[1], self.width
        shares = np.array([INPUT_SHARE, WIDE_SHARE, *(1 - INPUT_SHARE - WIDE_SHARE) * self.shares])
        counts = np.bincount(resample(shares, count, rng), minlength=len(shares))
        # The rows come in the order of the shares: φ, the wide normal, then each centre.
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
        kmeans.fit(points)  # It warns of an empty cluster.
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
    """Return (count, d) standard normal points from a scrambled Sobol sequence.

    They integrate about as well as random points at worst, and in few dimensions far better.
    """
    with warnings.catch_warnings(action="ignore"):  # SciPy warns unless the count is a power of 2
        cube = qmc.Sobol(d, bits=SOBOL_BITS, rng=rng).random(count)
    return np.asarray(special.ndtri(cube + 2.0 ** -(SOBOL_BITS + 1)))


def resample(weights: Vector, count: int, rng: np.random.Generator) -> Indices:
    """Return `count` sorted indices, drawn in proportion to the weights.

    This is systematic resampling: each index occurs its expected number of times, rounded up or
    down.
    """
    cumulative = np.cumsum(weights)
    marks = (np.arange(count) + rng.random()) / count * cumulative[-1]
    return np.asarray(np.searchsorted(cumulative, marks))


def integral(weights: Vector, f: Vector) -> float:
    """Return Σ wᵢ fᵢ, for 0 ≤ f ≤ 1.

    From one half upwards it is computed as 1 − Σ wᵢ (1 − fᵢ), which has the smaller sampling error.
    """
    direct = float(weights @ f)
    return direct if direct < 0.5 else max(1 - float(weights @ (1 - f)), 0.0)


def lowest_points(
    margin: Callable[[Matrix], Vector], d: int, probability: float, rng: np.random.Generator
) -> Matrix:
    """Return points of the region of about this probability in which the margin is lowest."""
    levels = round(np.log(probability) / np.log(SEEDS / LEVEL_SIZE)) - 1
    return subset_search(margin, d, rng, levels=levels, below=-np.inf)


def subset_search(
    margin: Callable[[Matrix], Vector],
    d: int,
    rng: np.random.Generator,
    *,
    levels: int = LEVELS,
    below: float = 0.0,
) -> Matrix:
    """Return points where the margin is `below`, or the lowest ones if too few are found.

    This is subset simulation (Au and Beck 2001), used only to find points. Drawing from a wider
    normal would find them only in few dimensions. A chain moves by u → √(1 − s²) u + s ε, with ε
    standard normal, which leaves φ unchanged in any number of dimensions.
    """
    u = rng.standard_normal((LEVEL_SIZE, d))
    g, step = margin(u), 0.6
    for _ in range(levels):
        best = np.argsort(g)[:SEEDS]
        level = g[best[-1]]
        if level < below:
            return u[g < below]
        us, gs = [u[best]], [g[best]]
        for _ in range(LEVEL_SIZE // SEEDS - 1):
            moved = np.sqrt(1 - step**2) * us[-1] + step * rng.standard_normal((SEEDS, d))
            found = margin(moved)
            taken = found <= level
            us.append(np.where(taken[:, None], moved, us[-1]))
            gs.append(np.where(taken, found, gs[-1]))
            step = min(step * np.exp(taken.mean() - 0.4), 1)  # Chains mix best near 40%.
        u, g = np.vstack(us), np.concatenate(gs)
    return u[np.argsort(g)[:SEEDS]]
