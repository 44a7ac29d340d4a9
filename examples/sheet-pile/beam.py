"""An elastic beam with free ends on nonlinear springs, in cubic elements of equal length.

A state holds the deflection w and the slope of each node in turn. Springs act at the nodes.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, cholesky_banded, lapack

import betaline

MAX_RELAXATION = 200.0
"""Yielded springs leave no curvature to measure, and a step must still be finite."""


class Beam:
    def __init__(self, length: float, elements: int, rigidity: float) -> None:
        self.z = np.linspace(0, length, elements + 1)
        self.spacing = h = length / elements
        self.rigidity = rigidity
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

    def moments(self, state: np.ndarray) -> np.ndarray:
        """EI w″ at the upper end of each element."""
        w, slope, h = state[::2], state[1::2], self.spacing
        return self.rigidity * (6 * np.diff(w) / h - 4 * slope[:-1] - 2 * slope[1:]) / h

    def balance(
        self,
        state: np.ndarray,
        forces: Callable[[np.ndarray], np.ndarray],
        stiffness: np.ndarray,
        unbalance: float,
        max_iterations: int,
    ) -> np.ndarray:
        """The first state at which the unbalanced forces add up to less than `unbalance`.

        `forces` gives the nodal forces at a deflection, and `stiffness` is that of the springs
        while elastic. This is the initial-stiffness method: one factorisation, and each step
        over-relaxed by the ratio of the elastic stiffness to that met in the step before.
        """

        def residual_at(state: np.ndarray) -> np.ndarray:
            residual = blas.dsbmv(3, -1.0, self.bands, state, lower=True)
            residual[::2] += forces(state[::2])
            return residual

        elastic = self.bands.copy()
        elastic[0, ::2] += stiffness
        factor = cholesky_banded(elastic, lower=True)
        residual, relaxation = residual_at(state), 1.0
        for _ in range(max_iterations):
            step = lapack.dpbtrs(factor, residual, lower=True)[0]
            state = state + relaxation * step
            before, residual = step @ residual, residual_at(state)
            if blas.dasum(residual) < unbalance:
                return state
            met = (1 - step @ residual / before) / relaxation
            relaxation = 1 / max(met, 1 / MAX_RELAXATION)
        raise betaline.NonConverged(f"no equilibrium within {max_iterations} iterations")
