"""This module sets out how a study's inputs and targets were understood, for its author to check.

`betaline check` prints these tables, and the dashboard shows them beside a draft.
"""

import math
from collections.abc import Mapping, Sequence

from betaline_schema.api.presentation import Table
from betaline_schema.study.design import Design
from betaline_services.analysis.descriptions import Description, Requirement
from betaline_services.reporting.tables.layout import with_filled_columns

DIGITS = 4
"""A figure has this many significant digits, unless more are needed to show a small scatter."""

MAX_DIGITS = 8
"""No figure has more digits, and a larger number is written with an exponent."""


def inputs(described: Mapping[str, Description]) -> Table:
    """Return a row for each input. The note has a line for each sentence."""
    headings = ["input", "unit", "kind", "mean", "sd", "5%", "95%", "the solver gets"]
    rows = [[name, each.unit or "", *_cells(each)] for name, each in described.items()]
    if not any(each.unit for each in described.values()):
        headings, *rows = [[name, *rest] for name, _, *rest in (headings, *rows)]
    notes = []
    if any(each.sd is None for each in described.values()):
        notes.append("A dash stands for a figure that does not exist, as with very heavy tails.")
    if any(each.kind == "design" for each in described.values()):
        notes.append("The mean inputs and these figures are for the middle of each design range.")
    return Table(title="Inputs", headings=headings, rows=rows, note="\n".join(notes))


def targets(requirements: Sequence[Requirement]) -> Table:
    """Return the limit states with their targets."""
    rows = []
    for each in requirements:
        target = "none" if each.target_beta is None else f"{each.target_beta:g}"
        source = f" ({each.target_source})" if each.target_source else ""
        rows.append([each.limit_state or "", each.failure, target + source])
    headings = ["limit state", "fails where", "target beta"]
    return with_filled_columns(title="Failure", headings=headings, rows=rows)


def design_rules(design: Design | None) -> Table:
    """Return what a design minimises, and what it must obey."""
    rows = [["minimise", design.minimise]] if design else []
    rows += [["subject to", each] for each in design.subject_to] if design else []
    return Table(title="Design", headings=[], rows=rows)


def _cells(each: Description) -> list[str]:
    if each.kind in ("constant", "design") or (each.kind == "derived" and each.sd == 0):
        digits = DIGITS if each.kind == "derived" else MAX_DIGITS
        reach = dict.fromkeys(_figure(end, digits) for end in (each.lowest, each.highest))
        steps = f", in steps of {each.step:g}" if each.step else ""
        return [each.kind, _figure(each.mean, digits), "", "", "", " to ".join(reach) + steps]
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
