"""A cantilever sheet-pile wall in dry sand whose properties vary in space. Units are kN and m.

Deflections are positive towards the trench, and forces are per metre of wall.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from beam import Beam
from cells import along_slip, beside, within_wedge
from soil import Face, coefficient

RIGIDITY = 43_600.0  # of a PZC 13 profile
WALL = Beam(length=12.5, elements=50, rigidity=RIGIDITY)
STAGES = {"early": 2.5, "final": 5.0}

# Rankine's slip lines for φ = 35°, as the distance from the wall per metre of height.
ACTIVE_REACH, PASSIVE_REACH = -np.tan(np.radians(27.5)), np.tan(np.radians(62.5))
SPRING_LENGTH = 1.0
"""The width of soil that a spring stands for, so that its modulus is E / 1 m."""


@dataclass(frozen=True, kw_only=True)
class Sand:
    """One value per cell, in kN/m3, kPa and radians."""

    gamma: np.ndarray
    young: np.ndarray
    phi: np.ndarray


class Side:
    """The ground on one side of the wall, with its surface at a given depth."""

    def __init__(self, surface: float, reach: float) -> None:
        self.cover = np.maximum(WALL.z - surface, 0)
        self.lengths = WALL.lengths_below(surface)
        self.slip = along_slip(WALL.z, surface, reach)
        self.wedge = within_wedge(WALL.z, surface, reach)
        self.near = beside(WALL.z, np.sign(reach) * SPRING_LENGTH)

    def face(self, sand: Sand) -> Face:
        vertical, phi = self.cover * (self.wedge @ sand.gamma), self.slip @ sand.phi
        return Face(
            vertical=vertical,
            active=coefficient(phi, -1) * vertical,
            passive=coefficient(phi, +1) * vertical,
            modulus=1 / (SPRING_LENGTH * (self.near @ (1 / sand.young))),
        )


BACK = Side(0, ACTIVE_REACH)
FRONT = {depth: Side(depth, PASSIVE_REACH) for depth in STAGES.values()}


class Excavation:
    """The wall, and the horizontal stress on its faces, which remembers the stages before."""

    def __init__(self, sand: Sand) -> None:
        self.sand, self.back = sand, BACK.face(sand)
        self.state = np.zeros(2 * len(WALL.z))
        self.k_rest = 1 - np.sin(BACK.slip @ sand.phi)
        self.vertical_in_front = self.back.vertical
        self.behind = self.in_front = self.k_rest * self.back.vertical

    def dig_to(self, depth: float) -> float:
        """The deflection of the top."""
        side, start = FRONT[depth], self.state[::2]
        front = side.face(self.sand)
        unloaded = self.in_front + self.k_rest * (front.vertical - self.vertical_in_front)
        unloaded = np.clip(unloaded, front.active, front.passive)

        def springs(w: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            push, k_back = self.back.pressed(self.behind, start - w)
            resistance, k_front = front.pressed(unloaded, w - start)
            return (
                BACK.lengths * push - side.lengths * resistance,
                BACK.lengths * k_back + side.lengths * k_front,
            )

        self.state = WALL.balance(self.state, springs, load=0.0)
        moved = self.state[::2] - start
        self.behind = self.back.pressed(self.behind, -moved)[0]
        self.in_front, self.vertical_in_front = front.pressed(unloaded, moved)[0], front.vertical
        return float(self.state[0])


def evaluate(inputs: Mapping[str, Sequence[float]]) -> dict[str, float]:
    """What Betaline calls: gamma in kN/m3, E in MPa and phi in degrees. Deflections are in mm."""
    sand = Sand(
        gamma=np.array(inputs["gamma"]),
        young=1000 * np.array(inputs["E"]),
        phi=np.radians(inputs["phi"]),
    )
    excavation = Excavation(sand)
    return {name: 1000 * excavation.dig_to(depth) for name, depth in STAGES.items()}
