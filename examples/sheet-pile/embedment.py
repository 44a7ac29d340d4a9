"""The wall of `model.py`, with a length that the study chooses."""

import model
from beam import Beam

FLOOR = 7.0  # the depth of the cutting as planned, in m
SPACING, RIGIDITY = model.SHEET_PILE.spacing, model.SHEET_PILE.rigidity


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """The embedment must be a multiple of the elements' length, so that the nodes stay in place."""
    length = FLOOR + inputs["embedment"]
    model.SHEET_PILE = Beam(length, elements=round(length / SPACING), rigidity=RIGIDITY)
    return model.evaluate(inputs)
