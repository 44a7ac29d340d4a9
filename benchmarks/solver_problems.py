"""Defines the group `solvers`: problems whose one output is what a solver would print.

That is the least or greatest of several mechanisms, rounded, capped, zero, noisy, now and then
wrong, or missing near collapse. The formulas are simplified design checks, with invented
dimensions. They are in kN, m, kPa and degrees, except where they say otherwise.

Each `pf` is that of the printed output without noise and stray results. A run that diverges counts
as a failure. `python -m benchmarks.references solvers` recomputes them from the formulas alone.
"""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy import abs, cos, exp, hypot, log10, maximum, minimum, pi, radians, sin, sqrt, where

from benchmarks.problems import Case, Law, law

Modes = dict[str, Any]
"""These are the values of one output for each mechanism, place or stage, by its name."""

WATER = 9.81  # kN/m³

normal, lognormal, gumbel = (partial(law, name) for name in ("normal", "lognormal", "gumbel"))


def uniform(lower: float, upper: float) -> Law:
    return {"distribution": "uniform", "lower": lower, "upper": upper}


def least(output: str, modes: Callable[..., Modes]) -> Callable[..., Any]:
    return lambda *x: {output: reduce(minimum, modes(*x).values())}


def greatest(output: str, modes: Callable[..., Modes]) -> Callable[..., Any]:
    return lambda *x: {output: reduce(maximum, modes(*x).values())}


def decimals(count: int) -> Callable[[Any], Any]:
    return lambda value: np.round(value, count)


def three_digits(value: Any) -> Any:
    """Return the value rounded to three significant digits."""
    scale = 10.0 ** (2 - np.floor(log10(maximum(abs(value), 1e-30))))
    return np.round(value * scale) / scale


def last_step(value: Any) -> Any:
    """Return the last multiple of 0.005 that the value reaches, as a load stepping would."""
    return np.floor(value * 200) / 200


def tan(degrees: Any) -> Any:
    return np.tan(radians(degrees))


def active(friction: Any) -> Any:
    """Return Rankine's coefficient of active earth pressure, tan²(45° − φ/2)."""
    return tan(45 - friction / 2) ** 2


def bearing_factors(friction: Any) -> tuple[Any, Any, Any]:
    """Return Nq = exp(π tan φ) tan²(45° + φ/2), Nc = (Nq − 1) cot φ and Nγ = 2 (Nq − 1) tan φ."""
    n_q = exp(pi * tan(friction)) / active(friction)
    return n_q, (n_q - 1) / tan(friction), 2 * (n_q - 1) * tan(friction)


def buckling(slenderness: Any, imperfection: Any) -> Any:
    """Return χ = 1 / (Φ + √(Φ² − λ²)), at most 1, with Φ = (1 + α (λ − 0.2) + λ²) / 2."""
    phi = (1 + imperfection * maximum(slenderness - 0.2, 0) + slenderness**2) / 2
    return minimum(1 / (phi + sqrt(phi**2 - slenderness**2)), 1)


def gravity_wall(*x: Any) -> Modes:
    """Return the factors of safety of a concrete block 4 m high, with a parapet and water."""
    fill_friction, fill, surcharge, water, parapet, concrete, grip, friction, cohesion, soil = x
    height, width, k_a = 4.0, 2.5, active(fill_friction)
    earth, traffic = k_a * fill * height**2 / 2, k_a * surcharge * height
    pore, uplift = (1 - k_a) * WATER * water**2 / 2, WATER * water * width / 2
    weight = concrete * height * width
    across, down = earth + traffic + pore + parapet, weight - uplift
    tipping = (earth / 3 + traffic / 2) * height + pore * water / 3 + parapet * (height + 1)
    tipping, righting = tipping + uplift * width * 2 / 3, weight * width / 2
    contact = np.clip(2 * (righting - tipping) / down, 0.01, width)
    incline = maximum(1 - across / (down + contact * cohesion / tan(friction)), 0)
    n_q, n_c, n_g = bearing_factors(friction)
    pressure = (cohesion * n_c + soil * n_q) * incline**2 + soil * contact * n_g * incline**3 / 2
    return {
        "sliding": down * tan(grip) / across,
        "overturning": righting / tipping,
        "bearing": pressure * contact / down,
    }


def steel_member(*x: Any) -> Modes:
    """Return the utilisations of an HEB 240 of 6 m, in compression and bending, with a bracket."""
    strength, modulus, thickness, bow, dead, snow, wind, bracket = x  # the first two in MPa
    squash, plastic = 10.6 * strength * thickness, 1.053 * strength * thickness
    euler = pi**2 * 1000 * modulus * thickness / 6**2
    strong, weak = sqrt(squash / (euler * 112.6e-6)), sqrt(squash / (euler * 39.2e-6))
    tilting = 1.13 * sqrt(euler * 39.2e-6 * (0.0124 * euler * 39.2e-6 + 4e-4 * modulus))
    force, moment = dead + snow, wind * 6**2 / 8
    n_y, n_z = force / (squash * buckling(strong, 0.34)), force / (squash * buckling(weak, bow))
    bending = moment / (plastic * buckling(sqrt(plastic / tilting), 0.21))
    shear = (bracket + 3 * wind) / (3.32 * strength * thickness / sqrt(3))
    return {
        "in plane": n_y + 0.95 * (1 + (strong - 0.2) * n_y) * bending,
        "out of plane": n_z + 0.4 * bending,
        "web": hypot(force / squash, shear),
    }


def pile_group(*x: Any) -> Modes:
    """Return the factors of safety of 3 × 3 bored piles, 0.6 m by 16 m at 1.5 m, in clay.

    The group can also sink as a block into a soft layer that lies 4 m below its toes.
    """
    upper, lower, soft, adhesion, hinge, dead, live, wind = x
    down, rocking = dead + live, 2 * wind / (6 * 1.5)
    shaft = pi * 0.6 * adhesion * (5 * sqrt(50 * upper) + 11 * sqrt(50 * lower))
    # Broms's long pile with a fixed head: H (1.5 d + H / (18 cu d)) = 2 M.
    reaction = 9 * upper * 0.6
    sideways = reaction * (sqrt(0.9**2 + 4 * hinge / reaction) - 0.9)
    return {
        "corner pile": (shaft + 9 * lower * pi * 0.3**2) / (down / 9 + rocking),
        "block": 7.5 * soft * (3.6 + 4) ** 2 / down,
        "sideways": 9 * sideways / wind,
    }


def moving_load(*x: Any) -> Modes:
    """Return the greatest stress in MPa at three places of a 24 m girder, as two axles cross it."""
    front, rear, spacing, impact, dead, flange, plate, web = x  # thicknesses in mm

    def moment(at: float) -> Any:
        peak = at * (24 - at) / 24
        beside = maximum(at * (24 - at - spacing) / 24, 0)
        axles = maximum(front * peak + rear * beside, rear * peak + front * beside)
        return dead * 12 * peak + (1 + impact) * axles

    bare = 0.48 * flange + 0.24 * web  # the section modulus in litres
    reaction = dead * 12 + (1 + impact) * (rear + front * (1 - spacing / 24))
    return {
        "midspan": moment(12) / (bare + 0.42 * plate),
        "end of the cover plate": moment(4.6) / bare,
        "support": sqrt(3) * reaction / (0.6 * web),
    }


def staged_excavation(*x: Any) -> Modes:
    """Return the greatest moment of a propped wall in each of three stages, in kNm/m."""
    sand_friction, sand, clay, strength, deep_friction, crane, store, head = x
    k_a = active(sand_friction)
    thrust = k_a * (sand * 3.5**2 / 2 + crane * 3.5)
    fixity = sqrt(2 * thrust / (sand * (1 / k_a - k_a)))
    overburden = 4 * sand + 2.5 * clay + store
    squeeze = maximum(overburden - 2 * strength, 0.3 * overburden)
    deep = active(deep_friction) * (4 * sand + 5 * clay + store - WATER * head) + WATER * head
    return {
        "cantilever": thrust * (1.5 + 2 * fixity / 3),
        "one prop": squeeze * (3.4 + 40 / strength) ** 2 / 10,
        "two props": deep * (3.3 + 6 * active(deep_friction)) ** 2 / 10,
    }


def dyke_piping(*x: Any) -> Modes:
    """Return the factors of safety against uplift, heave and piping. A breach needs all three."""
    level, cover, weight, damping, gradient, length, grain, permeability, aquifer = x
    excess, ratio = damping * level, aquifer / length
    # Sellmeijer's rule is a product of a resistance, a scale and a geometry factor.
    scale = grain / (1.35e-7 * permeability * length) ** (1 / 3)
    geometry = 0.91 * ratio ** (0.28 / (ratio**2.8 - 1) + 0.04)
    critical = 0.25 * 1.65 * tan(37) * scale * geometry * length
    return {
        "uplift": cover * (weight - WATER) / (WATER * excess),
        "heave": gradient * cover / excess,
        "piping": critical / maximum(level - 0.3 * cover, 0.01),
    }


def rock_slope(*x: Any) -> Any:
    """Return the factor of safety of a bolted block on a joint with Barton's strength."""
    roughness, wall, residual, dip, filled, quake, bolts = x
    weight = 26 * 20**2 / 2 * (0.84 / tan(dip) - 1 / tan(70))
    length, water, dip = 12 / sin(radians(dip)), 8 * filled, radians(dip)
    crack, uplift = WATER * water**2 / 2, WATER * water * length / 2
    pressing = weight * (cos(dip) - quake * sin(dip)) - uplift - crack * sin(dip) + bolts
    pressing = maximum(pressing, 1)
    friction = minimum(residual + roughness * log10(wall * length / pressing), 70)
    driving = weight * (sin(dip) + quake * cos(dip)) + crack * cos(dip)
    return {"fs": pressing * tan(friction) / driving}


def crack_width(tension: Any, depth: Any, cover: Any, dead: Any, live: Any, bond: Any) -> Any:
    """Return the crack width of a slab in mm, which is zero until it cracks. It uses mm and MPa."""
    moment, steel, lever = 1e6 * (dead + live), 1340, 0.9 * (depth - cover - 8)
    stress, ratio = moment / (steel * lever), steel / (1000 * depth / 3.6)
    strain = maximum(stress - 0.4 * tension * (1 / ratio + 6), 0.6 * stress) / 200_000
    spacing = 3.4 * cover + 0.2125 * bond * 16 / ratio
    return {"width": where(moment > tension * 1000 * depth**2 / 6, spacing * strain, 0)}


def levee_overflow(*x: Any) -> Any:
    """Return the flow over a levee in l/s/m, which is zero while the water is below its crest."""
    discharge, manning, slope, bed, crest, wind, weir = x
    depth = (manning * discharge / (220 * sqrt(slope))) ** 0.6
    setup = 3.5e-6 * wind**2 * 9000 / (9.81 * depth)
    return {"flow": 1000 * weir * maximum(bed + depth + setup - crest, 0) ** 1.5}


def mobilised(friction: Any, cohesion: Any, soil: Any, dead: Any, live: Any, *_: Any) -> Any:
    """Return the load on a 2 m square pad, 0.8 m deep, as a share of its bearing capacity."""
    n_q, n_c, n_g = bearing_factors(friction)
    shape = 1 + sin(radians(friction))
    return (dead + live) / 4 / (shape * (cohesion * n_c + 0.8 * soil * n_q) + 0.7 * soil * n_g)


def pad_settlement(*x: Any) -> Any:
    """Return the pad's displacement in mm, negative downwards, which is unbounded at collapse."""
    *_, dead, live, modulus, poisson = x
    elastic = 0.88 * (dead + live) / 2 * (1 - poisson**2) / modulus  # the modulus is in MPa
    return {"uz": -elastic / cos(pi / 2 * minimum(mobilised(*x), 0.999)) ** 0.8}


def punching(concrete: Any, depth: Any, steel: Any, dead: Any, live: Any, moment: Any) -> Any:
    """Return the load factor at which a 400 mm column punches a slab. It uses mm and MPa."""
    stress = 0.18 * (1 + sqrt(200 / depth)) * (100 * steel / (1000 * depth) * concrete) ** (1 / 3)
    perimeter = 1600 + 4 * pi * depth
    shear = dead + live + 1.8 * 1000 * moment / (400 + 4 * depth)
    return {"factor": stress * perimeter * depth / 1000 / shear}


def pipeline(*x: Any) -> Any:
    """Return the load factor of a 610 mm pipe under sea pressure and bending. It uses mm and MPa.

    The collapse pressure p is the least positive root of (p − pe)(p² − pp²) = p pe pp f D / t.
    """
    wall, strength, modulus, ovality, pressure, moment = x
    ratio = wall / 610
    elastic, plastic = 2 * modulus * ratio**3 / 0.91, 2 * strength * ratio
    c = -(plastic**2 + plastic * elastic * ovality / ratio)
    u = (c - elastic**2 / 3) / 3
    v = (-2 * elastic**3 / 27 + elastic * c / 3 + elastic * plastic**2) / 2
    collapse = elastic / 3 - 2 * sqrt(-u) * cos((np.arccos(-v / sqrt(-(u**3))) + pi) / 3)
    bending = moment * 1e6 / (strength * (610 - wall) ** 2 * wall)
    return {"factor": 1 / hypot(bending, pressure / collapse)}


def stiffened_panel(*x: Any) -> Modes:
    """Return the load factors of a ship's deck panel. It uses mm and MPa."""
    plate, web, plate_yield, web_yield, modulus, bow, still, wave, shear = x
    stress, slender = still + wave, 800 / plate * sqrt(plate_yield / modulus)
    effective = 2 / slender - 1 / slender**2  # Faulkner's effective width
    area, flat = 800 * plate, 220 * web
    radius = 220 * sqrt(flat * (4 * area + flat) / 12) / (area + flat)
    squash = (area * plate_yield * effective**0.5 + flat * web_yield) / (area + flat)
    tripping = 0.385 * modulus * (web / 220) ** 2 + 60
    return {
        "plate": 1 / hypot(stress / (effective * plate_yield), sqrt(3) * shear / plate_yield),
        "column": squash * buckling(3600 / (pi * radius) * sqrt(squash / modulus), bow) / stress,
        "tripping": web_yield / sqrt(1 + (web_yield / tripping) ** 2) / stress,
    }


def cracked_plate(depth: Any, toughness: Any, strength: Any, stress: Any, residual: Any) -> Any:
    """Return the utilisation of a 40 mm plate with an edge crack. It uses mm and MPa.

    A crack deeper than 7 mm gets a finer mesh, which raises the stress intensity by 3%.
    """
    a = minimum(depth / 40, 0.6)
    shape = 1.12 - 0.231 * a + 10.55 * a**2 - 21.72 * a**3 + 30.39 * a**4
    intensity = shape * (stress + residual) * sqrt(pi * depth / 1000) * where(depth > 7, 1, 0.97)
    plastic = stress / (strength * (1 - a))
    curve = (0.3 + 0.7 * exp(-0.6 * plastic**6)) / sqrt(1 + plastic**2 / 2)
    return {"usage": intensity / toughness / curve}


def machine_block(modulus: Any, mass: Any, speed: Any, damping: Any, unbalance: Any) -> Any:
    """Return the amplitude of a machine's block in µm. It peaks at a middling soil stiffness."""
    stiffness = 4 * 1000 * modulus * 2.0 / (1 - 0.33)  # the shear modulus is in MPa
    tuning = 2 * pi * speed / sqrt(stiffness / mass)
    gain = tuning**2 / hypot(1 - tuning**2, 2 * damping * tuning)
    return {"amplitude": 1000 * unbalance / mass * gain}


def concrete_column(*x: Any) -> Any:
    """Return the utilisation of a slender 400 mm column in biaxial bending, by Bresler's contour.

    Compression first adds to the moment that the section can carry, and then takes from it.
    """
    concrete, modulus, steel, cover, force, first, second = x  # the first three in MPa
    share = force / (0.85 * 160 * concrete + 1.25 * steel)
    capacity = 1.25 * steel * (0.4 - 2 * cover) + 0.2 * force * (1 - force / (136 * concrete))
    euler = pi**2 * 0.4 * 1000 * modulus * 0.4**4 / 12 / 4.5**2
    power = 1 + minimum(share, 1)
    moment = (first**power + second**power) ** (1 / power) / maximum(1 - force / euler, 0.01)
    return {"usage": moment / maximum(capacity, 1)}


# Each layer has its thickness in m and its mean compression index. Two are soft clay and peat.
LAYERS = [(1.0, 0.02), (1.0, 0.04), (2.5, 0.7), (0.5, 0.03), (1.5, 1.1), *[(1.5, 0.03)] * 9]


def embankment(height: Any, fill: Any, traffic: Any, table: Any, *layers: Any) -> Any:
    """Return the settlement in mm of an embankment on 14 layers, each with four variables.

    A layer compresses by Cc H / (1 + e) × log(σ / σp) beyond its preconsolidation stress σp, and
    by a sixth of that rate before it.
    """
    top, above, total = 0.0, 10 + WATER * table, 0.0
    for number, (thickness, _) in enumerate(LAYERS):
        index, voids, overconsolidation, buoyant = layers[4 * number : 4 * number + 4]
        before, angle = above + buoyant * thickness / 2, 2 * np.arctan(7 / (top + thickness / 2))
        added = (height * fill + traffic) * (angle + sin(angle)) / pi
        rise = log10(1 + added / before)
        virgin = maximum(rise - log10(overconsolidation), 0)
        total += thickness * index / (1 + voids) * (rise + 5 * virgin) / 6
        top, above = top + thickness, above + buoyant * thickness
    return {"settlement": 1000 * total}


def _layer(index: float) -> list[Law]:
    voids, buoyant = (2.0, 4.0) if index > 0.5 else (0.7, 9.5)
    return [
        lognormal(index, index / 5),
        lognormal(voids, voids / 10),
        lognormal(1.5, 0.15),
        lognormal(buoyant, buoyant / 20),
    ]


def truss(dead: Any, snow: Any, hoist: Any, modulus: Any, *bars: Any) -> Modes:
    """Return the utilisations of the 48 bars of a Pratt truss with 12 panels, 2.5 m by 2 m.

    Each bar has a strength in MPa and an area in cm². All bars of a kind have one size, so only a
    few are near their limit. A hoist hangs at the second node.
    """
    found, node = {}, dead + snow

    def moment(k: int) -> Any:
        return 2.5 * (node * k * (12 - k) / 2 + hoist * min(10 * k, 2 * (12 - k)) / 12)

    for k in range(12):
        shear = abs(moment(k + 1) - moment(k)) / 2.5
        inner, outer = (k + 1, k) if k < 6 else (k, k + 1)
        forces = {
            "top": (moment(inner) / 2, 2.5 / 0.045),
            "bottom": (moment(outer) / 2, 0),
            "diagonal": (shear * hypot(2.5, 2) / 2, 0),
            "post": (shear, 2 / 0.028),
        }
        for j, (kind, (force, slender)) in enumerate(forces.items()):
            strength, area = bars[8 * k + 2 * j : 8 * k + 2 * j + 2]
            kept = buckling(slender / pi * sqrt(strength / modulus), 0.49) if slender else 1
            found[f"{kind} {k + 1}"] = force / (kept * strength * area / 10)
    return found


def _bar(area: float) -> list[Law]:
    return [lognormal(390, 27), normal(area, area * 0.03)]


solver = partial(Case, group="solvers")

# fmt: off
CASES = {
    # The least or greatest of several mechanisms, places or stages
    "gravity_wall": solver(
        pf=1.846e-4, response=least("fs", gravity_wall), failure="fs < 1",
        printed=decimals(3), roles="RLLLL-RRRR",
        variables=[
            lognormal(34, 2.5), normal(19, 1), gumbel(10, 3), uniform(0, 1.5), gumbel(4, 2),
            normal(23.5, 0.5), lognormal(27, 2.8), lognormal(33, 2.5), lognormal(12, 3.5),
            normal(18, 1),
        ],
    ),
    "steel_member": solver(
        pf=1.811e-4, response=greatest("usage", steel_member), failure="usage > 1",
        printed=three_digits, roles="RRRLLLLL",
        variables=[
            lognormal(390, 27), normal(205_000, 6000), normal(1, 0.03), lognormal(0.4, 0.1),
            normal(450, 45), gumbel(280, 85), gumbel(14, 4.5), gumbel(220, 60),
        ],
    ),
    "pile_group": solver(
        pf=2.650e-4, response=least("fs", pile_group), failure="fs < 1",
        printed=last_step, roles="RRRRRLLL",
        variables=[
            lognormal(40, 12), lognormal(90, 20), lognormal(36, 8.5), lognormal(0.9, 0.1),
            lognormal(330, 35), normal(4500, 350), gumbel(1400, 400), gumbel(1100, 300),
        ],
    ),
    "moving_load": solver(
        pf=1.217e-5, response=greatest("stress", moving_load), failure="stress > 350",
        printed=three_digits, roles="LLRLLRRR",
        variables=[
            gumbel(150, 30), gumbel(220, 35), uniform(1.2, 7), lognormal(0.15, 0.07),
            normal(22, 2), normal(20, 1), normal(17, 2.5), normal(11, 0.9),
        ],
    ),
    "staged_excavation": solver(
        pf=1.138e-3, response=greatest("moment", staged_excavation), failure="moment > 290",
        noise=0.6, printed=decimals(1), roles="R-LRRLLL",
        variables=[
            lognormal(32, 2.5), normal(18, 0.9), normal(17, 0.9), lognormal(35, 7),
            lognormal(34, 2.5), gumbel(20, 6), gumbel(12, 4), normal(3, 0.7),
        ],
    ),
    "stiffened_panel": solver(
        pf=1.144e-4, response=least("factor", stiffened_panel), failure="factor < 1",
        noise=0.004, roles="--RRRLLLL",
        variables=[
            normal(15, 0.7), normal(13, 1.3), lognormal(350, 28), lognormal(350, 28),
            normal(206_000, 6000), lognormal(0.3, 0.1), normal(45, 10), gumbel(70, 9),
            gumbel(55, 16),
        ],
    ),
    "dyke_piping": solver(
        pf=1.062e-3, response=greatest("fs", dyke_piping), failure="fs < 1",
        printed=decimals(3), roles="LRRLRRRLL",
        variables=[
            gumbel(2.0, 0.4), lognormal(3.5, 0.6), normal(17, 0.8), normal(0.7, 0.07),
            lognormal(0.7, 0.12), lognormal(50, 5), lognormal(2.1e-4, 2.5e-5),
            lognormal(3e-4, 1.5e-4), lognormal(15, 2),
        ],
    ),
    # Caps, zeros and divergence
    "rock_slope": solver(
        pf=4.282e-3, response=rock_slope, failure="fs < 1",
        roles="RRRLLLR",
        printed=lambda fs: minimum(np.round(fs * 200) / 200, 1.5),
        variables=[
            lognormal(9, 1.6), lognormal(60_000, 18_000), normal(28, 1.8), normal(35, 1.5),
            uniform(0, 1), gumbel(0.04, 0.02), normal(650, 70),
        ],
    ),
    "crack_width": solver(
        pf=5.883e-6, response=crack_width, failure="width > 0.3",
        printed=decimals(3), roles="RRLLLL",
        variables=[
            lognormal(3.2, 0.5), normal(300, 7), normal(35, 5), normal(24, 2.4), gumbel(14, 5),
            lognormal(0.8, 0.12),
        ],
    ),
    "levee_overflow": solver(
        pf=5.021e-4, response=levee_overflow, failure="flow > 200",
        printed=three_digits, roles="LLRLRLL",
        variables=[
            gumbel(1500, 380), lognormal(0.032, 0.004), lognormal(3e-4, 3e-5), normal(2, 0.2),
            normal(10, 0.1), law("weibull", 11, 5), normal(1.6, 0.12),
        ],
    ),
    "pad_settlement": solver(
        pf=3.898e-4, response=pad_settlement, failure="uz < -90",
        printed=decimals(2), roles="RRRLLRR",
        diverges=lambda *x: mobilised(*x) > 0.95,
        variables=[
            lognormal(30, 2.5), lognormal(6, 2.4), normal(18, 1), normal(800, 80),
            gumbel(350, 100), lognormal(30, 7), uniform(0.25, 0.35),
        ],
    ),
    # Stray results
    "punching": solver(
        pf=7.341e-6, response=punching, failure="factor < 1",
        printed=decimals(3), roles="RRRLLL",
        strays=0.06, stray=lambda value, rng: value * rng.uniform(1.1, 1.4) ** rng.choice((-1, 1)),
        variables=[
            lognormal(38, 5.5), normal(220, 10), normal(2200, 70), normal(380, 38),
            gumbel(170, 50), lognormal(35, 12),
        ],
    ),
    "pipeline": solver(
        pf=1.047e-4, response=pipeline, failure="factor < 1",
        printed=decimals(3), roles="RRRLLL",
        strays=0.05, stray=lambda value, rng: -999,
        variables=[
            normal(25, 0.7), lognormal(480, 24), normal(207_000, 6000), lognormal(0.012, 0.004),
            normal(13, 0.5), gumbel(1500, 220),
        ],
    ),
    # A jump, a variable that is worst in between, and correlations
    "cracked_plate": solver(
        pf=1.713e-4, response=cracked_plate, failure="usage > 1",
        printed=decimals(3), roles="LRRLL",
        variables=[
            lognormal(4, 1.1), lognormal(110, 20), lognormal(420, 28), gumbel(170, 22),
            normal(90, 25),
        ],
    ),
    "machine_block": solver(
        pf=8.513e-5, response=machine_block, failure="amplitude > 110",
        printed=three_digits, roles="---RL",
        variables=[
            lognormal(70, 20), normal(110, 5), normal(10, 0.3), lognormal(0.14, 0.03),
            lognormal(1.5, 0.35),
        ],
    ),
    "concrete_column": solver(
        pf=3.038e-6, response=concrete_column, failure="usage > 1",
        printed=decimals(3), roles="-RRL-LL",
        variables=[
            lognormal(38, 5.5), lognormal(33_000, 3300), lognormal(550, 30), normal(0.055, 0.006),
            lognormal(1500, 300), gumbel(80, 18), gumbel(50, 14),
        ],
        options={"correlations": [
            ["x1", "x2", 0.8], ["x5", "x6", 0.6], ["x5", "x7", 0.4], ["x6", "x7", 0.5],
        ]},
    ),
    # Many variables, of which few matter
    "embankment_60d": solver(
        pf=1.559e-4, response=embankment, failure="settlement > 600",
        printed=decimals(0),
        roles="LLLR" + "LRRR" * len(LAYERS),
        variables=[
            normal(3.5, 0.15), normal(19, 1), gumbel(10, 3), lognormal(0.8, 0.25),
            *(each for _, index in LAYERS for each in _layer(index)),
        ],
    ),
    "truss_100d": solver(
        pf=1.800e-4, response=greatest("usage", truss), failure="usage > 1",
        printed=decimals(3),
        roles="LLLR" + "RR" * 48,
        variables=[
            normal(14, 1.4), gumbel(9, 2.7), gumbel(60, 18), normal(205_000, 6000),
            *[*_bar(42), *_bar(36), *_bar(13), *_bar(20)] * 12,
        ],
    ),
}
# fmt: on
