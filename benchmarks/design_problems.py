"""Defines problems that ask for the cheapest design. A response takes the design variables first.

`column` is from Kuschel and Rackwitz (1997), and `three_limits` from Youn and Choi (2004). The
others have invented dimensions.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from numpy import minimum, nan, sqrt

from benchmarks.problems import Case, Law, law

normal, lognormal, gumbel = (partial(law, name) for name in ("normal", "lognormal", "gumbel"))


def _designed(
    ranges: dict[str, tuple[float, ...]], cost: str, target: float, **options: Any
) -> dict[str, Any]:
    """Return a study's keys. Each range is a lower and an upper bound, and perhaps a step."""
    keys = ("lower", "upper", "step")
    variables = {name: dict(zip(keys, each, strict=False)) for name, each in ranges.items()}
    design = {"variables": variables, "minimise": cost, "subject_to": options.pop("subject_to", [])}
    return {"design": design, "target_beta": target} | options


def _column(width: Any, depth: Any, force: Any, moment: Any, strength: Any) -> Any:
    squash = width * depth * strength
    return 1 - 4 * moment / (squash * depth) - (force / squash) ** 2


def _three_limits(_: Any, __: Any, x: Any, y: Any) -> dict[str, Any]:
    return {
        "g1": x**2 * y / 20 - 1,
        "g2": (x + y - 5) ** 2 / 30 + (x - y - 12) ** 2 / 120 - 1,
        "g3": 80 / (x**2 + 8 * y + 5) - 1,
    }


def _joist(width: Any, depth: Any, strength: Any, modulus: Any, dead: Any, live: Any) -> Any:
    """Return the stress over the strength, and the sag in mm, of a timber joist 4.5 m long."""
    load, span = dead + live, 4500
    return {
        "use": 6 * load * span**2 / 8 / (width * depth**2) / strength,
        "sag": 5 * 12 * load * span**4 / (384 * modulus * width * depth**3),
    }


def _block(width: Any, grip: Any, bearing: Any, thrust: Any, weight: Any) -> Any:
    """Return the least factor of safety of a block 3 m high: sliding, tipping or bearing."""
    down = 3 * width * weight
    modes = grip * down / thrust, down * width / 2 / (1.6 * thrust), bearing * sqrt(width) / down
    return {"fs": minimum(minimum(*modes[:2]), modes[2])}


def _around(name: str) -> Law:
    return {"distribution": "normal", "mean": name, "sd": 0.3}


_case = partial(Case, group="designs", pf=nan)

DESIGNS = {
    "tie": _case(
        variables=[lognormal(1, 0.15), normal(2, 0.2), gumbel(3, 0.9)],
        response=lambda area, strength, dead, live: area * strength - dead - live,
        options=_designed({"area": (8, 20)}, "area", 3.8),
    ),
    "column": _case(
        variables=[normal(500, 100), normal(2000, 400), lognormal(5, 0.5)],
        response=_column,
        options=_designed(
            {"b": (5, 15), "h": (15, 25)}, "b * h", 2.5, correlations=[["x1", "x2", 0.5]]
        ),
    ),
    "three_limits": _case(
        variables=[_around("d1"), _around("d2")],
        response=_three_limits,
        options=_designed(
            {"d1": (0, 10), "d2": (0, 10)},
            "d1 + d2",
            3,
            failure=None,
            limit_states={name: f"{name} < 0" for name in ("g1", "g2", "g3")},
        ),
    ),
    "joist": _case(
        variables=[lognormal(36, 7), lognormal(11000, 1500), normal(1.2, 0.1), gumbel(1.5, 0.5)],
        response=_joist,
        options=_designed(
            {"b": (60, 160, 10), "h": (140, 320, 20)},
            "b * h",
            3.8,
            subject_to=["h <= 3 * b"],
            failure=None,
            limit_states={"bending": "use > 1", "sag": {"failure": "sag > 18", "target_beta": 1.5}},
        ),
    ),
    "block": _case(
        variables=[lognormal(0.6, 0.07), lognormal(330, 70), gumbel(45, 8), normal(23, 1)],
        response=_block,
        failure="fs < 1",
        printed=lambda value: round(value, 3) if isinstance(value, float) else value.round(3),
        options=_designed({"width": (1.5, 5)}, "width", 3.3),
    ),
}


def built(case: Case, values: dict[str, float], failure: str) -> Case:
    """Return the problem of one limit state of the structure that has this design."""
    return replace(
        case,
        variables=[{k: values.get(str(v), v) for k, v in each.items()} for each in case.variables],
        response=partial(case.response, *values.values()),
        incompatible=case.incompatible and partial(case.incompatible, *values.values()),
        diverges=case.diverges and partial(case.diverges, *values.values()),
        failure=failure,
        options={"correlations": case.options.get("correlations", [])},
    )
