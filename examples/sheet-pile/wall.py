"""An anchored sheet-pile wall, taken through its construction stages. Units are kN and m.

Deflections are positive towards the excavation, and forces are per metre of wall.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from beam import Beam
from soil import Face, Soil, pore_pressures


@dataclass(frozen=True, kw_only=True)
class Stage:
    dug: float
    """The depth of the floor in front, which is kept dry."""
    water: float
    """The depth of the groundwater behind."""
    surcharge: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Convergence:
    tolerance: float
    """The unbalanced forces that are accepted, as a share of the earth's thrust."""
    max_iterations: int


class Wall:
    def __init__(
        self,
        beam: Beam,
        soil: Soil,
        overburden: Callable[[np.ndarray | float], np.ndarray],
        water: float,
        convergence: Convergence,
    ) -> None:
        """Driven into level ground at rest. `overburden` is the total stress at a depth."""
        self.beam, self.overburden, self.convergence = beam, overburden, convergence
        self.water_table = water
        vertical = overburden(beam.z) - pore_pressures(beam.z, water, water)[0]
        self.back, self.front = Face(soil, vertical), Face(soil, vertical)
        self.state = np.zeros(2 * len(beam.z))
        self.anchor_force, self.anchor_stiffness = np.zeros((2, len(beam.z)))

    @property
    def deflections(self) -> np.ndarray:
        return self.state[::2]

    @property
    def moments(self) -> np.ndarray:
        return self.beam.moments(self.state)

    def anchor(self, depth: float, force: float, stiffness: float) -> None:
        """Set the anchor at the nearest node. Without stiffness it is a jack, holding a force."""
        node = round(depth / self.beam.spacing)
        self.anchor_force[node], self.anchor_stiffness[node] = force, stiffness

    def go_to(self, stage: Stage) -> None:
        z, start = self.beam.z, self.deflections
        behind, in_front = pore_pressures(z, stage.water, max(stage.dug, self.water_table))
        total = self.overburden(z)
        self.back.load(total + stage.surcharge - behind)
        self.front.load(np.maximum(total - self.overburden(stage.dug) - in_front, 0))
        whole, buried = self._lengths_below(0), self._lengths_below(stage.dug)
        water = whole * (behind - in_front)

        def pull(moved: np.ndarray) -> np.ndarray:
            return np.maximum(self.anchor_force + self.anchor_stiffness * moved, 0)

        def forces(w: np.ndarray) -> np.ndarray:
            moved = w - start
            earth = whole * self.back.pressed(-moved) - buried * self.front.pressed(moved)
            return earth + water - pull(moved)

        self.state = self.beam.balance(
            self.state,
            forces,
            stiffness=(whole + buried) * self.back.soil.modulus + self.anchor_stiffness,
            unbalance=self.convergence.tolerance * (whole @ self.back.stress),
            max_iterations=self.convergence.max_iterations,
        )
        moved = self.deflections - start
        self.back.stress, self.front.stress = self.back.pressed(-moved), self.front.pressed(moved)
        self.anchor_force = pull(moved)

    def _lengths_below(self, depth: float) -> np.ndarray:
        """Of each node's piece of wall. They follow the depth without a jump."""
        z, half = self.beam.z, self.beam.spacing / 2
        return np.maximum(np.minimum(z + half, z[-1]) - np.maximum(z - half, depth), 0)
