"""This module sets out the failure modes and the design points of each limit state."""

from collections.abc import Iterator, Mapping

from betaline_schema.api.presentation import Table, left_out, parts, shown_inputs
from betaline_schema.api.results import DesignPoint, Findings, Result
from betaline_schema.errors import listing
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import amount, percent, with_unit
from betaline_services.reporting.tables.layout import (
    non_empty,
    shortened,
    titled,
    with_filled_columns,
)

SHOWN_REGIONS = 3
"""This many design points fit side by side on a page."""

FACTORS = (
    "A partial factor is characteristic / design value for a resistance, and the inverse for a "
    "load. The factors belong to the point shown, and are not scaled to the target."
)
ONE_DRAW = "The characteristic value of {} is for one draw, such as one year, and not the extreme."


def ways_to_fail(study: Study, result: Result) -> list[Table]:
    """Return the tables of modes and design points, for one limit state after another."""
    return [
        table.model_copy(update={"title": titled(table.title, name)})
        for name, found in parts(result).items()
        for table in non_empty(
            *(_modes(study, found) if len(found.modes) > 1 else [_design_points(study, found)])
        )
    ]


def mode_points(found: Findings) -> dict[int, DesignPoint]:
    """Return the design points of the failure modes that have one, by the mode's number."""
    numbered = enumerate(found.modes, start=1)
    return {number: mode.design_point for number, mode in numbered if mode.design_point}


def left_out_note(count: int) -> str:
    """Return the sentence that says how many unimportant variables are not shown."""
    if count == 1:
        return "1 variable that hardly affects pf is left out."
    return f"{count} variables that hardly affect pf are left out."


def _modes(study: Study, found: Findings) -> Iterator[Table]:
    """Yield the list of failure modes, and then their design points, a few to a table."""
    yield with_filled_columns(
        title="Failure modes",
        headings=["Mode", "Mechanism", "Share of pf", "Evaluations", "β"],
        rows=[
            [
                str(number),
                shortened(mode.mechanism or ""),
                percent(mode.share),
                f"{mode.evaluations:,}",
                number_format.index(point.beta)
                if (point := mode.design_point)
                else "no design point",
            ]
            for number, mode in enumerate(found.modes, start=1)
        ],
        note="Each mode is one way to fail. Its evaluations are those in which it governed the "
        "output, and β is that of its design point.",
    )
    labelled = [(f"Mode {number}", point) for number, point in mode_points(found).items()]
    for start in range(0, len(labelled), SHOWN_REGIONS):
        points = dict(labelled[start : start + SHOWN_REGIONS])
        title = "Design points, continued" if start else "Design points"
        note = "Each point is the most likely case of its mode."
        if any(point.beta < 0 for point in points.values()):
            note = "The median fails, so a point with a negative β is a way to stay safe."
        yield _side_by_side(study, found, title, points, [note])


def _design_points(study: Study, found: Findings) -> Table:
    points = found.design_points[:SHOWN_REGIONS]
    if len(points) == 1:
        note = f"This is the most likely way to fail (β {number_format.index(points[0].beta)})."
        return _side_by_side(study, found, "Design point", {"Design value": points[0]}, [note])
    labelled = {f"Point {number}": point for number, point in enumerate(points, start=1)}
    notes = ["Each point is the most likely case of one way to fail."]
    notes += [
        f"{label} (β {number_format.index(point.beta)}) stands for {point.share:.0%} of pf."
        for label, point in labelled.items()
    ]
    if more := len(found.design_points) - len(points):
        notes.append(f"Less likely ways to fail that are not shown: {more}.")
    return _side_by_side(study, found, "Design points", labelled, notes)


def _side_by_side(
    study: Study, found: Findings, title: str, labelled: Mapping[str, DesignPoint], notes: list[str]
) -> Table:
    """Return a table with each point's values, influences and partial factors under its label."""
    points = list(labelled.values())
    drawn, derived = shown_inputs(found, points, study.settable)
    characteristic = {name: x for point in points for name, x in point.characteristic.items()}
    headings = ["Name", "Characteristic"]
    rows = {
        name: [
            with_unit(study, name),
            amount(characteristic[name]) if name in characteristic else "",
        ]
        for name in [*drawn, *derived]
    }
    for label, point in labelled.items():
        headings += [label, "Influence", "Partial factor"]
        for name, row in rows.items():
            row += [
                amount(point.values[name]) if name in point.values else number_format.UNKNOWN,
                "derived" if name in derived else number_format.factor(point.influence[name]),
                f"{point.partial_factors[name]:.2f}" if name in point.partial_factors else "",
            ]
    if any(point.partial_factors for point in points):
        notes = [*notes, FACTORS]
    if once := [
        name
        for name, each in study.random.items()
        if name in rows and name in characteristic and (each.maximum_of or each.minimum_of)
    ]:
        notes = [*notes, ONE_DRAW.format(listing(once))]
    if hidden := left_out(found, points):
        notes = [*notes, left_out_note(len(hidden))]
    return with_filled_columns(
        title=title, headings=headings, rows=list(rows.values()), note=" ".join(notes)
    )
