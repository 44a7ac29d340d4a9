"""An elastic beam with free ends on nonlinear springs, in cubic elements of equal length.

A state holds the deflection w and the slope of each node in turn. Springs act at the nodes.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, solveh_banded

import betaline

Springs = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
"""From the deflections to the nodal forces and the springs' tangent stiffness."""

TOLERANCE = 1e-7  # of the first unbalance, which leaves no noise that a study could see
MAX_ITERATIONS = 100
MAX_HALVINGS = 30


class Beam:
    def __init__(self, length: float, elements: int, rigidity: float) -> None:
        self.z = np.linspace(0, length, elements + 1)
        self.spacing = h = length / elements
        element = (rigidity / h**3) * np.array(
            [
                [12, 6 * h, -12, 6 * h],
                [6 * h, 4 * h**2, -6 * h, 2 * h**2],
                [-12, -6 * h, 12, -6 * h],
                [6 * h, 2 * h**2, -6 * h, 4 * h**2],
            ]
        )
        self.bands = np.zeros((4, 2 * len(self.z)), order="F")
        """The stiffness matrix: its diagonal, and the three below."""
        for row, column in zip(*np.tril_indices(4), strict=True):
            self.bands[row - column, column : column + 2 * elements : 2] += element[row, column]

    def lengths_below(self, depth: float) -> np.ndarray:
        """Of each node's piece of the beam."""
        z, half = self.z, self.spacing / 2
        return np.maximum(np.minimum(z + half, z[-1]) - np.maximum(z - half, depth), 0)

    def balance(self, state: np.ndarray, springs: Springs, load: np.ndarray | float) -> np.ndarray:
        """Equilibrium by Newton's method, from `state`. `load` is laid out like a state."""

        def residual_at(state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            forces, stiffness = springs(state[::2])
            residual = load - blas.dsbmv(3, 1.0, self.bands, state, lower=True)
            residual[::2] += forces
            return residual, stiffness

        residual, stiffness = residual_at(state)
        accepted = TOLERANCE * max(blas.dasum(residual), 1)
        for _ in range(MAX_ITERATIONS):
            tangent = self.bands.copy()
            # A trace of stiffness keeps the matrix regular when every spring has yielded.
            tangent[0, ::2] += stiffness + 1e-12 * self.bands[0, 0]
            step = solveh_banded(tangent, residual, lower=True, check_finite=False)
            # The energy is convex, so it falls for as long as the residual points along the step.
            for _ in range(MAX_HALVINGS):
                residual, stiffness = residual_at(state + step)
                if blas.dasum(residual) < accepted:
                    return state + step
                if residual @ step >= 0:
                    break
                step /= 2
            state = state + step
        raise betaline.NonConverged("no equilibrium: the soil cannot carry the load")
