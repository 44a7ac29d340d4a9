"""Defines reliability problems with known answers, for the benchmarks and the tests.

Responses take one array or number for each variable, in order. `python -m benchmarks.references`
recomputes every `pf` from the response alone.

RP numbers are those of TNO's black-box reliability challenge.
"""

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy import abs, cos, exp, maximum, minimum, pi, sin, sqrt, tanh, where

from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study, parse_study

Law = dict[str, Any]

ROLES = {"R": {"role": "resistance"}, "L": {"role": "load"}, "-": {}}


@dataclass(frozen=True, kw_only=True)
class Case:
    """A case is a problem with its true pf. Its variables are named x1, x2 and so on."""

    group: str
    pf: float
    variables: list[Law]
    response: Callable[..., Any]
    """It returns a margin `g`, or a mapping of outputs."""
    failure: str = "g < 0"
    options: dict[str, Any] = field(default_factory=dict)
    noise: float = 0.0
    incompatible: Callable[..., Any] | None = None
    dropouts: float = 0.0
    """The solver gives up at this share of the points."""
    diverges: Callable[..., Any] | None = None
    """The solver gives no result where this holds. The structure has failed there."""
    printed: Callable[[Any], Any] = lambda value: value
    """It rounds or caps an output. `pf` is that of the printed value, without noise or strays."""
    strays: float = 0.0
    """The solver gives a wrong result, with no sign of it, at this share of the points."""
    stray: Callable[[float, random.Random], float] = lambda value, rng: value
    """It returns the wrong result that takes the place of a sound one."""
    roles: str = ""
    """It has a letter for each variable: R for a resistance, L for a load, and - for neither."""

    def study(self, seed: int, budget: int = 300, *, roles: bool = False) -> Study:
        laws = self.variables
        if roles and self.roles:
            laws = [law | ROLES[letter] for law, letter in zip(laws, self.roles, strict=True)]
        variables = {f"x{i + 1}": law for i, law in enumerate(laws)}
        return parse_study(
            {"name": "benchmark", "model": "benchmark", "failure": self.failure}
            | {"variables": variables, "seed": seed, "max_evaluations": budget}
            | self.options
        )

    def outputs(self, *x: Any) -> dict[str, Any]:
        response = self.response(*x)
        return response if isinstance(response, dict) else {"g": response}

    def solve(self, inputs: Mapping[str, float]) -> tuple[Outcome, dict[str, float]]:
        """Return the outcome and outputs. As in a real solver, the inputs decide the noise."""
        x = list(inputs.values())
        rng = random.Random(repr(x))
        if self.incompatible and self.incompatible(*x):
            return Outcome.INCOMPATIBLE, {}
        if rng.random() < self.dropouts or (self.diverges and self.diverges(*x)):
            return Outcome.NON_CONVERGED, {}
        outputs = {k: float(v) + rng.gauss(0, self.noise) for k, v in self.outputs(*x).items()}
        if rng.random() < self.strays:
            outputs = {k: self.stray(v, rng) for k, v in outputs.items()}
        return Outcome.OK, {k: float(self.printed(v)) for k, v in outputs.items()}


def law(distribution: str, mean: float, sd: float) -> Law:
    return {"distribution": distribution, "mean": mean, "sd": sd}


def normals(*moments: tuple[float, float]) -> list[Law]:
    return [law("normal", *pair) for pair in moments]


def lognormals(*moments: tuple[float, float]) -> list[Law]:
    return [law("lognormal", *pair) for pair in moments]


def standard(count: int) -> list[Law]:
    return normals(*[(0, 1)] * count)


def four_branch(k: float) -> Callable[..., Any]:
    def margin(x: Any, y: Any) -> Any:
        along, across = (x + y) / sqrt(2), x - y
        return minimum(3 + across**2 / 10 - abs(along), k / sqrt(2) - abs(across))

    return margin


def roof_truss(load: Any, span: Any, a_s: Any, a_c: Any, e_s: Any, e_c: Any) -> Any:
    return {"sag": load * span**2 / 2 * (3.81 / (a_c * e_c) + 1.13 / (a_s * e_s))}


def oscillator(mass: Any, c1: Any, c2: Any, limit: Any, force: Any, duration: Any) -> Any:
    stiffness = c1 + c2
    return 3 * limit - abs(2 * force / stiffness * sin(sqrt(stiffness / mass) * duration / 2))


def rare(*x: Any) -> Any:
    return 4.75 - sum(x) / sqrt(10) + (x[0] - x[1]) ** 2 / 20


def dyke(*x: Any) -> Any:
    weights = (0.45, 0.7, -0.15, 0.45, 0.05, 0.03, 0.15, -0.05, -0.12)
    plane = 4.5 + sum(weight * value for weight, value in zip(weights, x, strict=False))
    return plane + tanh(x[9] + 1.5) / 5 - (x[0] - x[3]) ** 2 / 50


def shaft(strength: Any, diameter: Any, force: Any, length: Any, torque: Any) -> Any:
    return strength - 32 / (pi * diameter**3) * sqrt((force * length / 4) ** 2 + torque**2)


def frame(m1: Any, m2: Any, m3: Any, m4: Any, m5: Any, h: Any, v: Any) -> Any:
    """Return the least margin of three plastic mechanisms of a portal frame."""
    sway, beam = m1 + m2 + m4 + m5 - 5 * h, m2 + 2 * m3 + m4 - 5 * v
    return minimum(minimum(sway, beam), m1 + 2 * m3 + 2 * m4 + m5 - 5 * h - 5 * v)


def bearing(cohesion: Any, friction: Any, weight: Any, load: Any) -> Any:
    """Return the factor of safety of a strip footing 2 m wide and 1 m deep."""
    t = np.tan(np.radians(friction))
    n_q = exp(pi * t) * (t + sqrt(1 + t**2)) ** 2
    return {"fs": (cohesion * (n_q - 1) / t + weight * (n_q + 2 * (n_q - 1) * t)) / load}


def two_modes(*x: Any) -> Any:
    """Return two margins. The second gives a third of pf, but is the lesser only near zero."""
    return {"first": 3.6 - sum(x) / sqrt(10), "second": 3 * (3.8 - (x[1] - x[4] + x[7]) / sqrt(3))}


# fmt: off
CASES = {
    "cubic": Case(
        group="papers", pf=1.0025e-2, variables=standard(2),
        response=lambda x, y: 0.4 * ((x - y) ** 2 + (5 - y) ** 3) - 10,
    ),
    "four_branch_6": Case(
        group="papers", pf=4.4573e-3, variables=standard(2), response=four_branch(6),
    ),
    "four_branch_7": Case(
        group="papers", pf=2.2228e-3, variables=standard(2), response=four_branch(7),
    ),
    "roof_truss": Case(
        group="papers", pf=9.54e-3, response=roof_truss, failure="sag > 0.03",
        variables=normals(
            (2e4, 1400), (12, 0.12), (9.82e-4, 5.982e-5), (0.04, 0.0048), (1e11, 6e9), (2e10, 1.2e9)
        ),
    ),
    "oscillator": Case(
        group="papers", pf=2.8566e-2, response=oscillator,
        variables=normals((1, 0.05), (1, 0.1), (0.1, 0.01), (0.5, 0.05), (1, 0.2), (1, 0.2)),
    ),
    "rare_10d": Case(group="rough", pf=7.1859e-7, variables=standard(10), response=rare),
    "rare_10d_noisy": Case(
        group="rough", pf=7.1859e-7, variables=standard(10), response=rare, noise=0.03,
    ),
    "rare_10d_flaky": Case(
        group="rough", pf=7.1859e-7, variables=standard(10), response=rare, dropouts=0.15,
    ),
    "incomplete_2d": Case(
        group="rough", pf=1.1673e-4, variables=standard(2), noise=0.03,
        response=lambda x, y: 3.6 + 0.6 * x + 0.8 * y - (x - y) ** 2 / 50,
        incompatible=lambda x, y: x + 0.15 * y + 2.8 < 0,
    ),
    "dyke_10d": Case(
        group="rough", pf=8.986e-7, variables=standard(10), response=dyke, noise=0.04,
        incompatible=lambda *x: 0.85 * x[0] + 0.5 * x[1] + 0.15 * x[8] + 3.8 < 0,
        options={"accuracy": 0.1},
    ),
    "correlated": Case(
        group="inputs", pf=2.6884e-3, variables=lognormals((200, 40), (100, 30)),
        response=lambda resistance, load: resistance - load,
        options={"correlations": [["x1", "x2", 0.5]]},
    ),
    "series_parallel": Case(
        group="inputs", pf=2.8887e-3, variables=standard(3), failure="a < 0 or b < 0 and c < 0",
        response=lambda x, y, z: {
            "a": 3 - x + y**2 / 10, "b": 1500 - 1000 * y, "c": (2 - z - 0.3 * x) / 100,
        },
    ),
    "rp8": Case(
        group="challenge", pf=7.8979e-4, variables=lognormals(*[(120, 12)] * 4, (50, 10), (40, 8)),
        response=lambda a, b, c, d, e, f: a + d + 2 * (b + c) - 5 * (e + f),
    ),
    "rp24": Case(
        group="challenge", pf=2.8599e-3, variables=normals((10, 3), (10, 3)),
        response=lambda x, y: 2.5 + 0.2357 * (y - x) + 0.00463 * (x + y - 20) ** 4,
    ),
    "rp28": Case(
        group="challenge", pf=1.4533e-7, variables=normals((78064, 11710), (0.0104, 0.00156)),
        response=lambda x, y: x * y - 146.14,
    ),
    "rp31": Case(
        group="challenge", pf=3.2267e-3, variables=standard(2),
        response=lambda x, y: 2 + (4 * x) ** 4 - y,
    ),
    "rp53": Case(
        group="challenge", pf=3.1321e-2, variables=normals((1.5, 1), (2.5, 1)),
        response=lambda x, y: 2 + sin(2.5 * x) + (1 - y) * (4 + x**2) / 20,
    ),
    "rp54": Case(
        group="challenge", pf=9.906e-4, response=lambda *x: sum(x) - 8.951,
        variables=[{"distribution": "exponential", "mean": 1}] * 20,
    ),
    "rp57": Case(
        group="challenge", pf=2.825e-2, variables=standard(2),
        response=lambda x, y: minimum(
            (x + 3) ** 2 + (y + 3) ** 2 - 4, maximum(3 + y**3 - x**2, 2 - x - 8 * y)
        ),
    ),
    "rp110": Case(
        group="challenge", pf=3.1958e-5, variables=standard(2),
        response=lambda x, y: minimum(
            where(x > 3.5, 4 - x, 0.85 - x / 10), where(y > 2, 0.5 - y / 10, 2.3 - y)
        ),
    ),
    "rp111": Case(
        group="challenge", pf=8.0351e-7, variables=standard(2),
        response=lambda x, y: 12.5 - abs(x * y),
    ),
    "shaft": Case(
        group="more", pf=7.7286e-4, response=shaft,
        variables=[
            {"distribution": "uniform", "lower": 70, "upper": 80}, law("normal", 39, 0.1),
            law("gumbel", 1500, 350), *normals((400, 0.1), (250_000, 35_000)),
        ],
    ),
    "frame": Case(
        group="more", pf=4.8610e-3, response=frame,
        variables=lognormals(*[(134.9, 13.49)] * 5, (50, 15), (40, 12)),
    ),
    "bearing": Case(
        group="more", pf=1.1542e-5, response=bearing, failure="fs < 1", noise=0.005,
        variables=[
            *lognormals((10, 3), (30, 2.5)), law("normal", 18, 1), law("gumbel", 250, 50),
        ],
        options={"correlations": [["x1", "x2", -0.4]]},
    ),
    "two_sided_6d": Case(
        group="more", pf=3.4017e-4, variables=standard(6),
        response=lambda *x: minimum(3.5 - sum(x) / sqrt(6), 3.7 + (x[0] + x[1] - x[5]) / sqrt(3)),
    ),
    "corner": Case(
        group="more", pf=4.1534e-5, variables=standard(2),
        response=lambda x, y: maximum(x**2 - 8 * y + 16, 32 - 16 * x + y),
    ),
    "bump": Case(
        group="more", pf=3.4778e-3, variables=standard(2),
        response=lambda x, y: minimum(2 - y + exp(-(x**2) / 10) + (x / 5) ** 4, 4.5 - x * y),
    ),
    "two_planes": Case(
        group="more", pf=2.5751e-3, variables=standard(3),
        response=lambda x, y, z: minimum(3 * sqrt(3) - x - y - z, 3 - z),
    ),
    "parabola": Case(
        group="more", pf=5.4702e-3, variables=standard(2),
        response=lambda x, y: minimum(8 - x**2 - y, 6 - x / 5 - y),
    ),
    "waves": Case(
        group="more", pf=9.5000e-4, variables=standard(3),
        response=lambda x, y, z: 3.2 - x + 0.4 * cos(2 * y) + 0.2 * sin(3 * z),
    ),
    "step": Case(
        group="more", pf=4.0608e-4, variables=standard(3),
        response=lambda x, y, z: 3.8 - 0.8 * x - 0.3 * y - 0.5 * z - 0.8 * (y > 1.5),
    ),
    "billionth_20d": Case(
        group="more", pf=7.4555e-10, variables=standard(20),
        response=lambda *x: 6.1 - sum(x) / sqrt(20) - (x[0] - x[1]) ** 2 / 50,
    ),
    "likely": Case(
        group="more", pf=8.9727e-1, variables=standard(4),
        response=lambda a, b, c, d: a - 1.4 + b * c / 5 + d**2 / 10,
    ),
    "collapsing_4d": Case(
        group="more", pf=1.6186e-4, variables=standard(4), noise=0.01,
        response=lambda a, b, c, d: 3 + 0.7 * a + 0.5 * b - 0.5 * c + a * d / 20,
        incompatible=lambda a, b, c, d: a + d**2 / 10 + 1.3 < 0,
    ),
    "ragged_3d": Case(
        group="more", pf=2.9046e-4, variables=standard(3), noise=0.01,
        response=lambda x, y, z: 3.2 + 0.6 * x + 0.7 * y - 0.3 * z,
        incompatible=lambda x, y, z: x + 2.4 + sin(400 * y + 300 * z) / 10 < 0,
    ),
    "runaway": Case(
        group="more", pf=2.1165e-3, failure="sway > 60",
        variables=[*lognormals((100, 12), (1, 0.1)), law("gumbel", 45, 7)],
        response=lambda limit, stiffness, load: {
            "sway": 10 / stiffness / maximum(1 - load / limit, 1e-4),
        },
    ),
    "weak_layer_8d": Case(
        group="more", pf=4.8570e-4, variables=lognormals(*[(1, 0.15)] * 8), failure="fs < 1",
        response=lambda *c: {"fs": minimum(1.2 * sum(c) / 8, 0.2 * c[0] + 1.4 * c[5])},
    ),
    "yielding_5d": Case(
        group="more", pf=2.0958e-4, variables=standard(5),
        response=lambda a, b, c, d, e: 4 - (a + b + c) / 2 - d / 4 - maximum(e + c - 1.5, 0) / 2,
    ),
    "hidden_mode": Case(
        group="hidden", pf=2.3107e-4, variables=standard(10),
        response=lambda *x: minimum(*two_modes(*x).values()),
    ),
    "hidden_mode_probed": Case(
        group="hidden", pf=2.3107e-4, variables=standard(10),
        response=lambda *x: minimum(*two_modes(*x).values()),
        options={"method": {"name": "auto", "extra_probes": 20}},
    ),
    "hidden_mode_split": Case(
        group="hidden", pf=2.3107e-4, variables=standard(10),
        response=two_modes, failure="first < 0 or second < 0",
    ),
}
# fmt: on
