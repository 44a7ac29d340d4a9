"""Dry sand against one face of a wall, as elasto-plastic springs. Stresses are in kPa."""

from dataclasses import dataclass

import numpy as np

WALL_FRICTION = 2 / 3  # tan δ / tan φ


def coefficient(phi: np.ndarray, sign: int) -> np.ndarray:
    """Of horizontal earth pressure, passive (+1) or active (−1), by Lancellotta's solution.

    K = cos δ (cos δ ± √(sin²φ − sin²δ)) / (1 ∓ sin φ) · exp((δ ± asin(sin δ / sin φ)) tan φ)
    """
    delta = np.arctan(WALL_FRICTION * np.tan(phi))
    sin_phi, sin_delta, cos_delta = np.sin(phi), np.sin(delta), np.cos(delta)
    root = np.sqrt(sin_phi**2 - sin_delta**2)
    fan = np.exp((delta + sign * np.arcsin(sin_delta / sin_phi)) * np.tan(phi))
    return cos_delta * (cos_delta + sign * root) / (1 - sign * sin_phi) * fan


@dataclass(frozen=True, kw_only=True)
class Face:
    """The soil at each node, during one stage."""

    vertical: np.ndarray
    active: np.ndarray
    passive: np.ndarray
    modulus: np.ndarray
    """Of subgrade reaction, in kN/m3."""

    def pressed(self, stress: np.ndarray, distance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The stress and its tangent, once the wall has moved into the soil by `distance`."""
        elastic = stress + self.modulus * distance
        limited = np.minimum(np.maximum(elastic, self.active), self.passive)
        return limited, self.modulus * (limited == elastic)
