"""Drained soil against one face of a wall, as elasto-plastic springs.

Arrays have one entry per node. Depths are in m below the wall's top and stresses in kPa.
"""

from dataclasses import dataclass

import numpy as np

WATER = 9.81


@dataclass(frozen=True, kw_only=True)
class Soil:
    c: np.ndarray
    phi: np.ndarray
    """In radians, as is the wall friction δ."""
    delta: np.ndarray
    modulus: np.ndarray
    """Of subgrade reaction, in kN/m3."""

    def coefficient(self, sign: int) -> np.ndarray:
        """Of horizontal earth pressure, passive (+1) or active (−1), by Lancellotta's solution.

        K = cos δ (cos δ ± √(sin²φ − sin²δ)) / (1 ∓ sin φ) · exp((δ ± asin(sin δ / sin φ)) tan φ)
        """
        sin_phi, sin_delta, cos_delta = np.sin(self.phi), np.sin(self.delta), np.cos(self.delta)
        root = np.sqrt(sin_phi**2 - sin_delta**2)
        fan = np.exp((self.delta + sign * np.arcsin(sin_delta / sin_phi)) * np.tan(self.phi))
        return cos_delta * (cos_delta + sign * root) / (1 - sign * sin_phi) * fan


class Face:
    """The horizontal effective stress on one face, which remembers the stages before."""

    def __init__(self, soil: Soil, vertical: np.ndarray) -> None:
        self.soil, self.vertical = soil, vertical
        self.k_active, self.k_passive = soil.coefficient(-1), soil.coefficient(+1)
        self.k_rest = 1 - np.sin(soil.phi)
        self.stress = self.k_rest * vertical
        self.load(vertical)

    def load(self, vertical: np.ndarray) -> None:
        """Take on a new vertical effective stress, with the wall held still."""
        self.stress = self.stress + self.k_rest * (vertical - self.vertical)
        self.vertical = vertical
        cohesion = 2 * self.soil.c
        self.active = np.maximum(self.k_active * vertical - cohesion * np.sqrt(self.k_active), 0)
        self.passive = self.k_passive * vertical + cohesion * np.sqrt(self.k_passive)
        self.stress = self.pressed(0.0)

    def pressed(self, distance: np.ndarray | float) -> np.ndarray:
        """The stress if the wall moved into the soil by this much."""
        elastic = self.stress + self.soil.modulus * distance
        return np.minimum(np.maximum(elastic, self.active), self.passive)


def pore_pressures(z: np.ndarray, behind: float, in_front: float) -> tuple[np.ndarray, np.ndarray]:
    """On both faces, from their water levels. Head is lost evenly on the way round the toe."""
    gradient = (in_front - behind) / (2 * z[-1] - behind - in_front)
    return (
        WATER * (1 - gradient) * np.maximum(z - behind, 0),
        WATER * (1 + gradient) * np.maximum(z - in_front, 0),
    )
