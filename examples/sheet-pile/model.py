"""A road cutting in clay over till is deepened behind an anchored sheet-pile wall.

Depths are in m below the original ground, forces in kN per metre of wall, and angles in degrees.
"""

import numpy as np
from bank import critical_height
from beam import Beam
from soil import Soil
from wall import Convergence, Stage, Wall

import betaline

BANK_HEIGHT, BANK_SLOPE = 4.0, 45.0
CLAY_BASE = 8.1  # midway between two nodes, so that each node lies in one layer
TILL_WEIGHT, TILL_COHESION = 21.0, 5.0
WATER_TABLE = 5.0
WALL_FRICTION = 1 / 2  # of φ

SHEET_PILE = Beam(length=13.0, elements=65, rigidity=72_000.0)
FIRST_DIG, ANCHOR_DEPTH, PRESTRESS = 2.0, 1.4, 100.0


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """What Betaline calls. Moments are in kNm/m and deflections in mm, each the wall's largest."""
    height = critical_height(BANK_SLOPE, inputs["c_clay"], inputs["phi_clay"], inputs["gamma_clay"])
    if height < BANK_HEIGHT:
        raise betaline.Incompatible(f"the old bank collapses: this clay stands {height:.2f} m high")

    wall = driven_wall(inputs)
    wall.go_to(Stage(dug=FIRST_DIG, water=WATER_TABLE))
    wall.anchor(ANCHOR_DEPTH, PRESTRESS, stiffness=0)
    wall.go_to(Stage(dug=FIRST_DIG, water=WATER_TABLE))
    wall.anchor(ANCHOR_DEPTH, PRESTRESS, stiffness=1000 * inputs["k_anchor"])
    wall.go_to(Stage(dug=inputs["depth"], water=WATER_TABLE))
    dug = {f"{name}_dug": value for name, value in extremes(wall).items()}
    wall.go_to(Stage(dug=inputs["depth"], water=inputs["high_water"], surcharge=inputs["traffic"]))
    return dug | extremes(wall)


def driven_wall(inputs: dict[str, float]) -> Wall:
    def overburden(z: np.ndarray | float) -> np.ndarray:
        clay = np.minimum(z, CLAY_BASE)
        return inputs["gamma_clay"] * clay + TILL_WEIGHT * (z - clay)

    in_clay = SHEET_PILE.z < CLAY_BASE
    phi = np.radians(np.where(in_clay, inputs["phi_clay"], inputs["phi_till"]))
    soil = Soil(
        c=np.where(in_clay, inputs["c_clay"], TILL_COHESION),
        phi=phi,
        delta=WALL_FRICTION * phi,
        modulus=1000 * np.where(in_clay, inputs["k_clay"], inputs["k_till"]),
    )
    convergence = Convergence(
        tolerance=inputs["tolerance"], max_iterations=round(inputs["max_iterations"])
    )
    return Wall(SHEET_PILE, soil, overburden, WATER_TABLE, convergence)


def extremes(wall: Wall) -> dict[str, float]:
    return {
        "moment": float(np.abs(wall.moments).max()),
        "deflection": float(1000 * np.abs(wall.deflections).max()),
    }
