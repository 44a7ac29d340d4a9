"""This module formats the tables in which `betaline check` shows the inputs and the targets."""

from collections.abc import Mapping, Sequence

from betaline.cli.terminal import columns
from betaline_schema.study.design import Design
from betaline_services.analysis.descriptions import Description, Requirement
from betaline_services.reporting.tables import understood


def input_table(inputs: Mapping[str, Description]) -> list[str]:
    table = understood.inputs(inputs)
    lines = [*columns([table.headings, *table.rows]), *table.note.splitlines()]
    return [f"  {line}" for line in lines]


def requirement_table(requirements: Sequence[Requirement], design: Design | None) -> list[str]:
    """Return the limit states with their targets, and what a design minimises and must obey."""
    table = understood.targets(requirements)
    lines = columns([table.headings, *table.rows]) if requirements else []
    if design:
        lines += ["", *columns(understood.design_rules(design).rows)]
    return ["", *(f"  {line}".rstrip() for line in lines)] if lines else []
