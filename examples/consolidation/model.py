"""Terzaghi's one-dimensional consolidation of a layer that drains on both faces."""

from math import pi, sqrt

WATER = 9.81  # kN/m3
DAY = 86_400  # s


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    nu, thickness = inputs["nu"], inputs["thickness"]
    oedometer = inputs["E"] * (1 - nu) / ((1 + nu) * (1 - 2 * nu))
    time_factor = inputs["k"] * oedometer / WATER * inputs["days"] * DAY / (thickness / 2) ** 2
    return {"settlement": inputs["load"] * thickness / oedometer * degree(time_factor)}


def degree(time_factor: float) -> float:
    """The average degree of consolidation, by the usual two fits to Terzaghi's series."""
    early = sqrt(4 * time_factor / pi)
    return early if early < 0.6 else 1 - 10 ** (-(time_factor + 0.085) / 0.933)
