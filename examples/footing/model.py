"""The settlement of a flexible strip footing on three elastic layers, in plane strain.

Half of the ground is meshed: x runs from the footing's axis and z downwards. The stiffness is
linear in each layer's Lamé constants, K = Σ (λ K_λ + μ K_μ), so the parts are assembled once.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import linalg, sparse
from skfem import Basis, ElementQuad2, ElementVector, LinearForm, MeshQuad
from skfem.models.elasticity import lame_parameters, linear_elasticity

HALF_WIDTH = 2.0
INTERFACES = (0.0, 2.0, 5.0, 25.0)

# Mesh lines in m, closest at the footing's edge, where the load jumps.
X = (0, 0.8, 1.5, 2, 2.6, 4, 6.5, 11, 18, 28, 38)
Z = (0, 0.5, 1.2, 2, 3.3, 5, 8, 12, 18, 25)


class Ground:
    """Nine-node elements, held at the base and the far side, and sliding along the axis."""

    def __init__(self, x: Sequence[float], z: Sequence[float], half_width: float) -> None:
        mesh = MeshQuad.init_tensor(np.array(x, float), np.array(z, float))
        basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=4)
        held = basis.get_dofs(lambda p: np.isclose(p[0], x[-1]) | np.isclose(p[1], z[-1])).all()
        axis = basis.get_dofs(lambda p: p[0] == 0).all("u^1")
        free = basis.complement_dofs(np.concatenate([held, axis]))
        # Numbered column by column, the unknowns make a narrow band.
        free = free[np.lexsort(basis.doflocs[::-1, free].round(9))]

        depth = mesh.p[1, mesh.t].mean(axis=0)
        parts = []
        for top, bottom in pairwise(INTERFACES):
            layer = basis.with_elements(np.flatnonzero((top < depth) & (depth < bottom)))
            parts += [linear_elasticity(*unit).assemble(layer) for unit in ((1, 0), (0, 1))]
        self.parts = lower_bands([part[free][:, free] for part in parts])

        under = mesh.facets_satisfying(lambda p: (p[1] == 0) & (p[0] < half_width))
        self.unit_load = LinearForm(lambda v, _: v[1]).assemble(basis.boundary(under))[free]
        self.centre = free.tolist().index(basis.nodal_dofs[1, np.argmin(np.hypot(*mesh.p))])

    def settlement(self, layers: Sequence[tuple[float, float]], pressure: float) -> float:
        """In m, under the centre. Each layer is (E, ν), with E in the unit of the pressure."""
        constants = np.ravel([lame_parameters(*layer) for layer in layers])
        stiffness = np.tensordot(constants, self.parts, axes=1)
        displacement = linalg.solveh_banded(stiffness, pressure * self.unit_load, lower=True)
        return float(displacement[self.centre])


def lower_bands(matrices: Sequence[sparse.spmatrix]) -> np.ndarray:
    """Symmetric matrices in LAPACK's band storage, all at the width of the widest."""
    width = max(np.max(matrix.tocoo().row - matrix.tocoo().col) for matrix in matrices) + 1
    return np.array([[np.pad(m.diagonal(-k), (0, k)) for k in range(width)] for m in matrices])


GROUND = Ground(X, Z, HALF_WIDTH)


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """What Betaline calls: moduli in MPa and q in kPa. The settlement is in mm."""
    layers = [(1000 * inputs[f"E{i}"], inputs[f"nu{i}"]) for i in (1, 2, 3)]
    return {"settlement": 1000 * GROUND.settlement(layers, inputs["q"])}
