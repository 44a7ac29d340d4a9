"""The factor of safety of a dry, homogeneous slope by Bishop's simplified method.

The toe is at the origin and the crest at (length, height). A slip circle leaves the ground at
x = `front` <= 0 and enters it at x = `back` >= length. Arrays have one row per circle and one
column per slice; α is the inclination of a slice's base, b its width and W its weight.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)
"""Slices under each straight piece of ground. At Gauss points, ten do the work of thousands."""

GRID = np.array(list(product(np.linspace(0, 1, 9), repeat=3)))
STENCIL = np.array(list(product((0, -1, 1, -0.4, 0.4), repeat=3)))
"""Moves of the search, the first of which is to stay."""

FINEST_STEP = 1e-5
"""F is flat at its minimum, so this leaves an error of about 1e-9 in it."""


@dataclass(frozen=True)
class Slope:
    height: float = 5.0
    length: float = 10.0
    """From toe to crest, horizontally."""
    depth: float = 5.0
    """Of the firm base, below the toe."""


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """What Betaline calls: c in kPa, phi in degrees and gamma in kN/m3."""
    return {"fs": factor_of_safety(Slope(), inputs["c"], inputs["phi"], inputs["gamma"])}


def factor_of_safety(slope: Slope, c: float, phi: float, gamma: float) -> float:
    """F of the critical circle: the best of a coarse grid, refined by a pattern search."""

    def best_of(trials: np.ndarray) -> tuple[np.ndarray, float]:
        alpha, width, height = slices(slope, trials)
        factors = bishop(alpha, width, gamma * height * width, c, np.tan(np.radians(phi)))
        best = np.argmin(factors)
        return trials[best], float(factors[best])

    circle, factor = best_of(GRID)
    step = 1 / 8
    while step > FINEST_STEP:
        neighbour, lower = best_of(np.clip(circle + step * STENCIL, 0, 1))
        if lower < factor - 1e-12:
            circle, factor = neighbour, lower
        else:
            step /= 4
    return factor


def bishop(
    alpha: np.ndarray, width: np.ndarray, weight: np.ndarray, c: float, tan_phi: float
) -> np.ndarray:
    """F of each circle, from  Σ (c b + W tan φ) / (F cos α + sin α tan φ) = Σ W sin α.

    The left side falls and is convex in F wherever all its denominators are positive, so Newton's
    method climbs to the one root there from any start below it.
    """
    sin, cos = np.sin(alpha), np.cos(alpha)
    strength = c * width + weight * tan_phi
    driving = np.sum(weight * sin, axis=1, keepdims=True)
    # No term exceeds the sum, so the root lies above the F at which one slice alone would do.
    alone = (strength / driving - sin * tan_phi) / cos
    factor = np.max(alone, axis=1, keepdims=True, where=strength > 0, initial=1e-6)
    for _ in range(100):
        m = np.maximum(factor * cos + sin * tan_phi, 1e-9)  # binds only for empty slices
        excess = np.sum(strength / m, axis=1, keepdims=True) - driving
        change = excess / np.sum(strength * cos / m**2, axis=1, keepdims=True)
        factor += change
        if np.all(np.abs(excess) < 1e-12 * driving):
            break
    return factor[:, 0]


def slices(slope: Slope, trials: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """α, b and the height of every slice. None straddles the toe or the crest, so F is smooth."""
    front, back, x_centre, y_centre, radius = circles(slope, trials)
    corners = [
        np.arcsin(np.clip((x - x_centre) / radius, -1, 1)) for x in (front, 0, slope.length, back)
    ]
    alpha = np.hstack([a + (b - a) * (NODES + 1) / 2 for a, b in pairwise(corners)])
    arc = radius * np.hstack([(b - a) * WEIGHTS / 2 for a, b in pairwise(corners)])
    x, y = x_centre + radius * np.sin(alpha), y_centre - radius * np.cos(alpha)
    ground = slope.height * np.clip(x / slope.length, 0, 1)
    return alpha, arc * np.cos(alpha), np.maximum(ground - y, 0)


def circles(slope: Slope, trials: np.ndarray) -> tuple[np.ndarray, ...]:
    """Map the unit cube onto the admissible circles: front, back, centre and radius.

    The third coordinate sets θ, half the angle of the arc, between the flattest arc that stays
    under the toe and the deepest. Where there is no such arc, the circle ends at the toe.
    """
    reach = 2 * (slope.height + slope.depth)
    front = -reach * trials[:, [0]] ** 2
    back = slope.length + 0.01 + reach * trials[:, [1]] ** 2
    through_toe = np.arctan2(slope.height, back)
    front = np.where(through_toe < deepest_arc(slope, back - front), front, 0)
    flattest = np.where(front < 0, through_toe, 0.001)
    theta = flattest + (deepest_arc(slope, back - front) - flattest) * trials[:, [2]]

    x_centre = (front + back - slope.height / np.tan(theta)) / 2
    y_centre = (slope.height + (back - front) / np.tan(theta)) / 2
    return front, back, x_centre, y_centre, np.hypot(x_centre - front, y_centre)


def deepest_arc(slope: Slope, span: np.ndarray) -> np.ndarray:
    """θ of the arc that touches the firm base, or that enters the ground vertically if sooner."""
    # The lowest point is on the base where  span cos θ + drop sin θ = chord.
    drop, chord = slope.height + 2 * slope.depth, np.hypot(span, slope.height)
    on_base = np.arctan2(drop, span) + np.arccos(chord / np.hypot(drop, span))
    return np.minimum(on_base, np.arctan2(span, slope.height))
