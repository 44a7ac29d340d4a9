"""A cantilever wall's factor of safety: the least of sliding, overturning and bearing.

Lengths are in m, forces in kN per m of wall, and arms are measured from the toe.
"""

import random
from math import exp, pi, radians, sin, tan

HEIGHT, WIDTH = 6.0, 3.8
TOE, STEM, BASE = 0.6, 0.5, 0.6
CONCRETE = 24.0  # kN/m3


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    phi, c = inputs["phi"], inputs["c"]
    # Like a solver's noise, this is the same whenever the inputs are.
    noise = random.Random(f"{phi:.9g} {c:.9g}").gauss(0, inputs["noise"])
    return {"fs": min(factors(radians(phi), c, inputs["gamma"])) + noise}


def factors(phi: float, c: float, gamma: float) -> tuple[float, float, float]:
    heel = WIDTH - TOE - STEM
    weights = [
        (CONCRETE * WIDTH * BASE, WIDTH / 2),
        (CONCRETE * STEM * (HEIGHT - BASE), TOE + STEM / 2),
        (gamma * heel * (HEIGHT - BASE), WIDTH - heel / 2),
    ]
    vertical, righting = sum(w for w, _ in weights), sum(w * arm for w, arm in weights)
    thrust = gamma * HEIGHT**2 / 2 * (1 - sin(phi)) / (1 + sin(phi))
    overturning = thrust * HEIGHT / 3
    grip = vertical * tan(max(phi - radians(5), 0)) + WIDTH * c / 2
    eccentricity = abs(WIDTH / 2 - (righting - overturning) / vertical)
    return grip / thrust, righting / overturning, bearing(phi, c, gamma, vertical, eccentricity)


def bearing(phi: float, c: float, gamma: float, vertical: float, eccentricity: float) -> float:
    """With Meyerhof's factors. A load outside the middle third is not allowed at all."""
    if eccentricity > WIDTH / 6:
        return 0.0
    n_q = exp(pi * tan(phi)) * tan(pi / 4 + phi / 2) ** 2
    n_c, n_gamma = (n_q - 1) / tan(phi), (n_q - 1) * tan(1.4 * phi)
    capacity = c * n_c + gamma * (WIDTH - 2 * eccentricity) * n_gamma / 2
    return capacity / (vertical / WIDTH * (1 + 6 * eccentricity / WIDTH))
