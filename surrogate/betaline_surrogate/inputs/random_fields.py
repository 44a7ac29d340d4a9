"""Random fields at given points, as z = L u with L from the eigenvectors of a correlation matrix.

With every term kept this is the midpoint method, and with the largest few the Karhunen–Loève
expansion. EOLE (Li and Der Kiureghian) expands on other nodes and estimates the points from those.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import linalg
from scipy.spatial.distance import cdist

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.marginals import Marginal
from betaline_surrogate.inputs.nataf import (
    Correlation,
    InfeasibleCorrelation,
    NotPositiveDefinite,
    pearson,
)

NEGLIGIBLE = 1e-5  # of the variance: a smooth field's last terms, which no solver would notice
NEGATIVE = 0.02  # of the variance: the Nataf step leaves less than this in negative eigenvalues
TIE_BREAK = 1e-6  # of a point's variance: far above rounding, and far below anything that matters
STEPS = np.linspace(-1, 1, 4001)  # correlations of normals; interpolation is exact to 1e-7

Kernel = Callable[[Matrix, Matrix], Matrix]


def exponential(a: Matrix, b: Matrix) -> Matrix:
    """exp(−Σ |aᵢ − bᵢ|), of coordinates in correlation lengths."""
    return np.asarray(np.exp(-cdist(a, b, "cityblock")))


def squared_exponential(a: Matrix, b: Matrix) -> Matrix:
    """exp(−Σ (aᵢ − bᵢ)²)."""
    return np.asarray(np.exp(-cdist(a, b, "sqeuclidean")))


def lattice(points: Matrix, counts: Sequence[int]) -> Matrix:
    """Evenly spaced nodes over the box that holds the points."""
    axes = [
        np.linspace(low, high, count) if count > 1 else np.array([(low + high) / 2])
        for low, high, count in zip(points.min(axis=0), points.max(axis=0), counts, strict=True)
    ]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(counts))


def normal_correlation(
    marginals: Sequence[Marginal], correlations: Sequence[Correlation], spatial: Matrix
) -> Matrix:
    """Of the normals of fields whose physical values have the correlation ρ × `spatial`."""
    blocks = [[np.zeros_like(spatial) for _ in marginals] for _ in marginals]
    own = [(i, i, 1.0) for i in range(len(marginals))]
    for index, (i, j, rho) in enumerate([*correlations, *own]):
        curve = pearson(marginals[i], marginals[j])(STEPS)
        if abs(rho) < 1 and not curve[0] < rho < curve[-1]:
            raise InfeasibleCorrelation(index, float(curve[0]), float(curve[-1]))
        reached = rho if abs(rho) < 1 else curve[-1 if rho > 0 else 0]
        blocks[i][j] = blocks[j][i] = np.interp(reached * spatial, curve, STEPS)
    return np.block(blocks)


def factor(
    marginals: Sequence[Marginal],
    correlations: Sequence[Correlation],
    kernel: Kernel,
    points: Matrix,
    nodes: Matrix | None = None,
    terms: int | None = None,
) -> Matrix:
    """L, for one field or several correlated ones: their points in turn, the largest term first."""
    basis = points if nodes is None else nodes
    values, vectors = _decomposed(normal_correlation(marginals, correlations, kernel(basis, basis)))
    if -values[values < 0].sum() > NEGATIVE * len(values):
        raise NotPositiveDefinite
    values, vectors = np.maximum(values[::-1], 0), vectors[:, ::-1]
    count = int(np.searchsorted(np.cumsum(values), (1 - NEGLIGIBLE) * values.sum())) + 1
    values, vectors = values[:count], vectors[:, :count]
    if nodes is not None:
        cross = normal_correlation(marginals, correlations, kernel(points, nodes))
        return np.asarray(cross @ vectors / np.sqrt(values))[:, :terms]
    whole = vectors * np.sqrt(values)
    # Clipping has changed the variances a little, and with them the marginals.
    return np.asarray(whole / np.linalg.norm(whole, axis=1, keepdims=True))[:, :terms]


def _decomposed(matrix: Matrix) -> tuple[Vector, Matrix]:
    """Eigenvalues and eigenvectors that are the same on every machine, as a stored u needs.

    Rounding would otherwise choose their signs, and on a symmetric grid their directions too.
    """
    pattern = np.sin(np.arange(1, len(matrix) + 1) ** 1.5)
    values, vectors = linalg.eigh(matrix + np.diag(TIE_BREAK * pattern))
    return values, vectors * np.where(pattern @ vectors < 0, -1, 1)
