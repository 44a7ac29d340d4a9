"""This module formats the table in which `betaline check` shows each input as it was understood."""

import math
from collections.abc import Mapping

from betaline.cli.terminal import columns
from betaline_services.analysis.descriptions import Description

DIGITS = 4
"""A figure has this many significant digits, unless more are needed to show a small scatter."""

MAX_DIGITS = 8
"""No figure has more digits, and a larger number is written with an exponent."""


def input_table(inputs: Mapping[str, Description]) -> list[str]:
    rows = [["input", "unit", "kind", "mean", "sd", "5%", "95%", "the solver gets"]]
    rows += [[name, each.unit or "", *_cells(each)] for name, each in inputs.items()]
    if not any(each.unit for each in inputs.values()):
        rows = [[name, *rest] for name, _, *rest in rows]
    lines = columns(rows)
    if any(each.sd is None for each in inputs.values()):
        lines.append("A dash stands for a figure that does not exist, as with very heavy tails.")
    return [f"  {line}" for line in lines]


def _cells(each: Description) -> list[str]:
    if each.kind == "constant":
        value = _figure(each.mean, MAX_DIGITS)
        return ["constant", value, "", "", "", value]
    digits, mean = DIGITS, each.mean
    if mean and each.sd:
        shared = math.ceil(math.log10(abs(mean)) - math.log10(each.sd))
        digits = min(max(DIGITS, shared + 2), MAX_DIGITS)
        if abs(mean) < each.sd * 10.0 ** (1 - DIGITS):  # This is an error of integration.
            mean = 0
    ends = (each.p05, each.p95, each.lowest, each.highest)
    p05, p95, lowest, highest = (_figure(value, digits) for value in ends)
    return [
        f"{each.distribution} field" if each.kind == "field" else each.distribution or each.kind,
        _figure(mean, digits),
        _figure(each.sd, DIGITS),
        p05,
        p95,
        f"{lowest} to {highest}",
    ]


def _figure(value: float | None, digits: int) -> str:
    return "-" if value is None else f"{float(f'{value:.{digits}g}'):.{MAX_DIGITS}g}"
