"""A steel monopile in undrained clay under a lateral load, on p-y springs. Units are kN and m.

z runs down from the seabed, y is the pile's deflection and p the soil's reaction per metre.
"""

from typing import Any

import numpy as np
from beam import Beam

LENGTH, DIAMETER, THICKNESS, STEEL = 18.0, 3.0, 0.05, 210e6
RIGIDITY = STEEL * np.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * THICKNESS) ** 4)
PILE = Beam(LENGTH, elements=36, rigidity=RIGIDITY)

BUOYANT_WEIGHT = 8.0
Y50 = 2.5 * 0.007 * DIAMETER
"""The deflection at half the ultimate reaction, for a strain of 0.7% at half the strength."""

# Matlock's static curve p / pu = (y / y50)^(1/3) / 2 in straight pieces, so that it starts with a
# finite stiffness.
Y = np.array([0, 0.1, 0.3, 1, 3, 8])
P = np.cbrt(Y) / 2
SLOPES = np.append(np.diff(P) / np.diff(Y), 0)


def evaluate(inputs: dict[str, Any]) -> dict[str, float]:
    """What Betaline calls: su in kPa, in equal cells from the seabed to the toe, and a load in kN.

    The outputs are at the seabed, in mm and degrees.
    """
    cells = len(inputs["su"])
    su = np.interp(PILE.z, (np.arange(cells) + 0.5) * LENGTH / cells, inputs["su"])
    state = deflected(ultimate_reaction(su), inputs["load"], inputs["height"])
    return {"deflection": float(1000 * state[0]), "rotation": float(np.degrees(-state[1]))}


def ultimate_reaction(su: np.ndarray) -> np.ndarray:
    """pu: the lesser of a wedge that lifts to the seabed, and of flow round the pile."""
    wedge = 3 + BUOYANT_WEIGHT * PILE.z / su + 0.5 * PILE.z / DIAMETER
    return np.minimum(wedge, 9) * su * DIAMETER


def deflected(pu: np.ndarray, load: float, height: float) -> np.ndarray:
    """The pile's state under a horizontal load at a height above the seabed."""
    capacity = pu * PILE.lengths_below(0)

    def springs(y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        relative = np.abs(y) / Y50
        slope = SLOPES[np.searchsorted(Y, relative, side="right") - 1]
        return -np.sign(y) * capacity * np.interp(relative, Y, P), capacity * slope / Y50

    loads = np.zeros(2 * len(PILE.z))
    loads[:2] = load, -load * height
    return PILE.balance(np.zeros_like(loads), springs, loads)
