"""The least factor of safety of an embankment on two clays, by Bishop's simplified method.

The toe is at the origin and the crest at (length, height). A slip circle leaves the ground at
x = `front` and enters it at x = `back`. Arrays have one row per circle and one column per slice;
α is the inclination of a slice's base, b its width, W its weight and u its pore pressure.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

WATER = 9.81
"""This is the unit weight of water, in kN/m3."""

NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)
"""Each smooth piece of an arc has three slices, at Gauss points."""

GRID = np.array(list(product((0, 0.3, 0.6, 0.9), (0.05, 0.25, 0.5, 0.75), (0.2, 0.6, 1))))
STENCIL = np.array(list(product((0, -1, 1), repeat=3)))
"""These are the moves of the pattern search, the first of which is to stay."""

FIRST_STEP, FINEST_STEP = 0.12, 0.003
"""The first step is half the grid's spacing. The finest leaves an error below 0.0005 in F."""


@dataclass(frozen=True, kw_only=True)
class Layer:
    """A layer is horizontal. An undrained one has phi = 0, and its strength su as c."""

    bottom: float
    """This is the level of its underside above the toe, in m."""
    gamma: float
    c: float
    phi: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Slope:
    layers: tuple[Layer, ...]
    """They are listed from the top. The first ends at the toe, and the last on a firm base."""
    height: float = 6.0
    length: float = 12.0
    """This is the horizontal distance from the toe to the crest."""
    water: float | None = None
    """The water table has this level behind the crest, and falls in a straight line to the toe.

    In front of the toe it lies at the surface. A dry slope has None.
    """
    surcharge: float = 0.0
    """This pressure, in kPa, acts on all the ground behind the crest."""

    def profile(self, x: np.ndarray) -> np.ndarray:
        """Return the level of the ground at x, as a fraction of the height."""
        return np.clip(x / self.length, 0, 1)


@dataclass(frozen=True, kw_only=True)
class Circle:
    factor: float
    layer: int
    """This is the index of the deepest layer that the circle cuts."""
    front: float
    back: float
    centre: tuple[float, float]
    radius: float


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """Return what a slope program prints: the least factor of safety, to three decimals."""
    return {"fs": round(critical_circle(embankment(inputs)).factor, 3)}


def embankment(inputs: dict[str, float]) -> Slope:
    """Return 6 m of drained fill on a crust of 2 m and a softer clay, both undrained."""
    return Slope(
        layers=(
            Layer(bottom=0, gamma=19, c=inputs["c_fill"], phi=inputs["phi_fill"]),
            Layer(bottom=-2, gamma=18, c=inputs["su_crust"]),
            Layer(bottom=-2 - inputs["clay_thickness"], gamma=17, c=inputs["su_clay"]),
        ),
        water=inputs["water_level"],
        surcharge=inputs["surcharge"],
    )


def critical_circle(slope: Slope) -> Circle:
    """Return the circle with the least factor of safety."""
    return min(search(slope), key=lambda circle: circle.factor)


def search(slope: Slope) -> list[Circle]:
    """Return the critical circle of each family: the best of a grid, refined by a pattern search.

    F has a local minimum in each layer, so every family has its own start. All move together.
    """
    layer, bounds = families(slope)

    def best_of(chosen: np.ndarray, trials: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the best of each chosen family's trials, (families, trials, 3), and its F."""
        limits = np.repeat(bounds[chosen], trials.shape[1], axis=0)
        factors = factors_of_safety(slope, *circles(slope, limits, trials.reshape(-1, 3)))
        factors = factors.reshape(len(chosen), -1)
        return trials[np.arange(len(chosen)), factors.argmin(axis=1)], factors.min(axis=1)

    place, factor = best_of(np.arange(len(layer)), np.tile(GRID, (len(layer), 1, 1)))
    step = np.full(len(layer), FIRST_STEP)
    while len(moving := np.flatnonzero(step > FINEST_STEP)):
        trials = np.clip(place[moving, None] + step[moving, None, None] * STENCIL, 0, 1)
        place[moving], lower = best_of(moving, trials)
        step[moving] /= np.where(lower < factor[moving] - 1e-5, 1, 3)
        factor[moving] = lower

    found = np.hstack(circles(slope, bounds, place)).tolist()
    return [
        Circle(factor=f, layer=k, front=front, back=back, centre=(x, y), radius=radius)
        for f, k, (front, back, x, y, radius) in zip(factor.tolist(), layer, found, strict=True)
    ]


def families(slope: Slope) -> tuple[list[int], np.ndarray]:
    """Return each family's layer, and its (3, 2) limits of front, back and the lowest level.

    F has a kink where a circle touches a layer or passes through the toe or the crest. Those
    circles lie on a family's limits, along which a pattern search can move.
    """
    length, levels = slope.length, [layer.bottom for layer in slope.layers]
    bounds = [
        [(0, length / 2), (length, length / 5), (slope.height, 0)],
        [(0, length / 2), (length, length + slope.height), (slope.height, 0)],
    ]
    for top, bottom in pairwise(levels):
        reach = 1.5 * (slope.height - bottom)
        bounds.append([(0, -reach), (length, length + reach), (top, bottom)])
    return [0, *range(len(levels))], np.array(bounds, float)


def circles(slope: Slope, bounds: np.ndarray, trials: np.ndarray) -> tuple[np.ndarray, ...]:
    """Map the unit cube onto circles within their limits: front, back, centre and radius.

    The third coordinate sets θ, half the angle of the arc, between the flattest arc that reaches
    the layer and the one that touches its underside. No arc passes above the toe or overhangs.
    The radius is NaN where that leaves no arc.
    """
    ends = bounds[:, :2, 0] + trials[:, :2] * (bounds[:, :2, 1] - bounds[:, :2, 0])
    front = ends[:, [0]]
    back = np.maximum(ends[:, [1]], front + slope.length / 10)
    low, high = slope.height * slope.profile(front), slope.height * slope.profile(back)
    span, rise = back - front, high - low

    # The lowest point is at a given level where  span cos θ + drop sin θ = chord.
    drop = np.maximum(low + high - 2 * bounds[:, 2], rise)
    ratio = np.minimum(np.hypot(span, rise) / np.hypot(span, drop), 1)
    on_top, on_bottom = np.hsplit(np.arctan2(drop, span) + np.arccos(ratio), 2)
    through_toe = np.arctan2(high, back)
    flattest = np.where(bounds[:, 2, :1] > low, 0.01, np.maximum(on_top, through_toe))
    deepest = np.minimum(on_bottom, np.arctan2(span, rise))
    theta = flattest + (deepest - flattest) * trials[:, [2]]

    x_centre = (front + back - rise / np.tan(theta)) / 2
    y_centre = (low + high + span / np.tan(theta)) / 2
    radius = np.hypot(x_centre - front, y_centre - low)
    return front, back, x_centre, y_centre, np.where(flattest <= deepest, radius, np.nan)


def factors_of_safety(
    slope: Slope,
    front: np.ndarray,
    back: np.ndarray,
    x_centre: np.ndarray,
    y_centre: np.ndarray,
    radius: np.ndarray,
) -> np.ndarray:
    """Return F of each circle, or infinity where its radius is NaN."""
    alpha, angle = slices(slope, front, back, x_centre, y_centre, radius)
    sin, cos = np.sin(alpha), np.cos(alpha)
    x, y = x_centre + radius * sin, y_centre - radius * cos
    profile = slope.profile(x)

    bottom, gamma, c, phi = np.array([(s.bottom, s.gamma, s.c, s.phi) for s in slope.layers]).T
    stress = gamma[0] * (slope.height * profile - y) + slope.surcharge * (x > slope.length)
    layer = np.zeros(y.shape, int)
    for level, heavier in zip(bottom[:-1], np.diff(gamma), strict=True):
        stress += heavier * np.maximum(level - y, 0)
        layer += y < level
    pore = 0 if slope.water is None else WATER * np.maximum(slope.water * profile - y, 0)

    width, tan_phi = radius * angle * cos, np.tan(np.radians(phi))[layer]
    strength = width * (c[layer] + np.maximum(stress - pore, 0) * tan_phi)
    driving = np.sum(width * stress * sin, axis=1, keepdims=True)
    factors = bishop(strength / driving, cos, sin * tan_phi)
    return np.where(np.isnan(factors), np.inf, factors)


def slices(
    slope: Slope,
    front: np.ndarray,
    back: np.ndarray,
    x_centre: np.ndarray,
    y_centre: np.ndarray,
    radius: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return α of every slice, and the angle of the arc that it covers.

    The arc is cut at the toe, the crest and each layer, and where it rises through the water
    table. F then changes smoothly with the circle, which it would not with equal slices.
    """
    below = np.hstack([front, back, np.full((len(front), 2), (0, slope.length))])
    corners = np.arcsin(np.clip((below - x_centre) / radius, -1, 1))
    # The arc meets the line  y = level + x tan ω  at  α = ω ± arccos(distance / radius).
    water = slope.water or 0
    levels = np.array([0, water, *(layer.bottom for layer in slope.layers[:-1])])
    omega = np.zeros(len(levels))
    omega[0] = np.arctan2(water, slope.length)
    distance = (y_centre - levels) * np.cos(omega) - x_centre * np.sin(omega)
    half = np.arccos(np.clip(distance / radius, -1, 1))
    cuts = np.hstack([corners, omega + half, -half[:, 3:]])
    cuts = np.sort(np.clip(cuts, corners[:, [0]], corners[:, [1]]), axis=1)
    pieces = np.diff(cuts, axis=1)[:, :, None]
    alpha = cuts[:, :-1, None] + pieces * (NODES + 1) / 2
    return alpha.reshape(len(cuts), -1), (pieces * WEIGHTS / 2).reshape(len(cuts), -1)


def bishop(strength: np.ndarray, cos: np.ndarray, friction: np.ndarray) -> np.ndarray:
    """Return F of each circle, from  S(F) = Σ strength / (F cos α + friction) = 1  (Bishop, 1955).

    Here strength = (c b + (W − u b) tan φ) / Σ W sin α, and friction = sin α tan φ. Wherever all
    denominators are positive, 1 / S rises and is concave, so Newton's method on it climbs to the
    one root there from any start below it.
    """
    # No term exceeds the sum, so the root lies above the F at which one slice alone would do.
    alone = (strength - friction) / cos
    factor = np.max(alone, axis=1, keepdims=True, where=strength > 0, initial=1e-6)
    for _ in range(50):
        m = np.maximum(factor * cos + friction, 1e-9)  # binds only for empty slices
        terms = strength / m
        total = terms.sum(axis=1, keepdims=True)
        change = total * (total - 1) / np.sum(terms * cos / m, axis=1, keepdims=True)
        factor += change
        if not np.any(change > 1e-3 * factor):  # the error left is about the square of this
            break
    return factor[:, 0]
