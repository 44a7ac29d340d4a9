"""This module discretises random fields, as correlated standard normals z = L u at given points.

`factor` computes L from the eigenvectors of a correlation matrix, for `Nataf.with_fields`. With
every term kept this is the midpoint method, and with the largest few it is the Karhunen–Loève
expansion. Expansion optimal linear estimation (EOLE, by Li and Der Kiureghian) expands on other
nodes and estimates the points from those. Points and nodes are (count, axes) arrays of coordinates,
divided by the correlation lengths.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import linalg
from scipy.spatial.distance import cdist

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.correlations import (
    Correlation,
    InfeasibleCorrelation,
    NotPositiveDefinite,
    of_ranks,
    pearson,
)
from betaline_surrogate.inputs.marginals import Marginal

NEGLIGIBLE = 1e-5  # Terms with this share of the variance are dropped, as no solver would notice.
# Converting correlations to those of the normals leaves less than this share of the variance in
# negative eigenvalues. More means that the correlations contradict one another.
NEGATIVE = 0.02
TIE_BREAK = 1e-6  # This change of a variance is far above rounding, and too small to matter.
STEPS = np.linspace(-1, 1, 4001)  # Interpolating between these correlations is exact to 1e-7.

Kernel = Callable[[Matrix, Matrix], Matrix]


def exponential(a: Matrix, b: Matrix) -> Matrix:
    """Return the correlation exp(−Σ |aᵢ − bᵢ|) between each point of a and each of b."""
    return np.asarray(np.exp(-cdist(a, b, "cityblock")))


def squared_exponential(a: Matrix, b: Matrix) -> Matrix:
    """Return the correlation exp(−Σ (aᵢ − bᵢ)²) between each point of a and each of b."""
    return np.asarray(np.exp(-cdist(a, b, "sqeuclidean")))


def lattice(points: Matrix, counts: Sequence[int]) -> Matrix:
    """Return a regular grid over the box that holds the points, with `counts` nodes per axis."""
    axes = [
        np.linspace(low, high, count) if count > 1 else np.array([(low + high) / 2])
        for low, high, count in zip(points.min(axis=0), points.max(axis=0), counts, strict=True)
    ]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(counts))


def normal_correlation(
    marginals: Sequence[Marginal], correlations: Sequence[Correlation], spatial: Matrix
) -> Matrix:
    """Return the correlation of z that gives the physical values the correlation ρ × `spatial`.

    ρ is 1 within a field, and as in `correlations` between two fields. The result has one block
    of the shape of `spatial` for each pair of fields.
    """
    blocks = [[np.zeros_like(spatial) for _ in marginals] for _ in marginals]
    own = [Correlation(i, i, 1.0) for i in range(len(marginals))]
    for index, each in enumerate([*correlations, *own]):
        i, j, rho, is_rank = Correlation(*each)
        curve = pearson(marginals[i], marginals[j])(STEPS)
        if is_rank and abs(rho) < 1:
            rho = float(np.interp(of_ranks(rho), STEPS, curve))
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
    """Return L for one field, or for several correlated fields on the same points.

    Its rows are the points of the first field, then those of the next. Its columns are the terms
    of the expansion, the largest first and at most `terms` of them. `nodes` selects EOLE.
    """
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
    """Return eigenvalues and eigenvectors that agree between machines, as a stored u needs.

    Rounding would otherwise choose their signs, and on a symmetric grid their directions too.
    """
    pattern = np.sin(np.arange(1, len(matrix) + 1) ** 1.5)
    values, vectors = linalg.eigh(matrix + np.diag(TIE_BREAK * pattern))
    return values, vectors * np.where(pattern @ vectors < 0, -1, 1)
