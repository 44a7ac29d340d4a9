"""This module sets out a study's inputs, method and findings as tables of text.

`presentation` calls it. Tables and rows that have nothing to say are left out.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

from betaline_schema.api.presentation import Table, left_out
from betaline_schema.api.results import DesignPoint, Result
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_schema.study.fields import RandomField
from betaline_schema.study.observations import Seen
from betaline_schema.study.variables import Variable
from betaline_services.analysis import methods
from betaline_services.analysis.summaries import Summary, summaries
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import amount, exact, percent, with_unit

SHOWN_REGIONS = 3
"""This many design points fit side by side on a page."""

SHOWN_VALUES = 40
"""A list of tests or of a table's values is cut to this many. The study's file has the rest."""

SHOWN_REASON = 300
"""A reason or a mechanism's name is cut to this many characters. The evaluation has the rest."""

TREATMENTS = {
    "condition": "Left out: pf holds for the cases that have a solution",
    "impute": "Kept: their outputs are estimated from the other evaluations",
    "fail": "Counted as failure",
}
"""These are the words for each value of `on_incompatible` and `on_non_converged`."""


def inputs(study: Study) -> list[Table]:
    """Return the tables of the study's variables, fields, correlations and observations."""
    others = {name: ["constant", exact(value)] for name, value in study.constants.items()}
    others |= {name: ["derived", each.text] for name, each in study.derived.items()}
    understood = summaries(study)
    headings = [
        "Name",
        "Distribution",
        "Parameters",
        "Mean, sd",
        "5% to 95%",
        "Role",
        "Description",
    ]
    kinds = {len(each) for each in study.correlations}
    return _non_empty(
        _with_filled_columns(
            title="Variables",
            headings=headings,
            rows=[
                _variable(study, name, each, understood[name])
                for name, each in study.random.items()
            ]
            + [
                [with_unit(study, name), *cells, "", "", "", _description(study.variables[name])]
                for name, cells in others.items()
            ],
        ),
        _with_filled_columns(
            title="Random fields",
            headings=[*headings, "In space"],
            rows=[
                [*_variable(study, name, each, understood[name]), _in_space(each)]
                for name, each in study.fields.items()
            ],
        ),
        Table(
            title="Correlations",
            headings=["Between", "And", "Pearson's ρ" if kinds == {3} else "ρ"],
            rows=[
                [first, second, exact(rho) + " (Spearman's, of ranks)" * bool(rank)]
                for first, second, rho, *rank in study.correlations
            ],
        ),
        Table(
            title="Observations",
            headings=[],
            rows=[
                ["Seen to hold", each.holds]
                if isinstance(each, Seen)
                else ["Measured", f"{each.output} = {exact(each.value)}, sd {exact(each.sd)}"]
                for each in study.observations
            ],
        ),
    )


def method(study: Study, result: Result) -> Table:
    """Return the table that says how the result was found."""
    options = study.method.model_dump(exclude={"name", "centres"}, exclude_none=True)
    counts, origin = result.evaluations, result.origin
    is_treated = bool(study.failure) and not methods.entry(study.method.name).is_first_order
    rows = {
        "Failure": study.failure or "None is defined: the study learns a response surface",
        "Method": study.method.name,
        "Reference": study.method.CITATION,
        "Options": ", ".join(f"{key} {value}" for key, value in options.items() if value),
        "Accuracy asked": percent(study.accuracy),
        "Outcomes": f"{counts.ok:,} ok, {counts.incompatible:,} incompatible, "
        f"{counts.non_converged:,} non-converged",
        "Reused evaluations": f"{counts.reused:,}" if counts.reused else "",
        "Incompatible points": TREATMENTS[study.on_incompatible] if is_treated else "",
        "Non-converged points": TREATMENTS[study.on_non_converged] if is_treated else "",
        "Derived from study": origin and origin.parent,
        "Imported runs": f"{origin.imported:,}" if origin and origin.imported else "",
        "Seed": str(study.seed),
        "Model": result.model,
        "Model fingerprint": result.fingerprint or "Not known before the first evaluation",
    }
    return Table(title="Method", headings=[], rows=[[k, text] for k, text in rows.items() if text])


def findings(
    study: Study, result: Result, reasons: Sequence[tuple[Outcome, str, int]]
) -> list[Table]:
    """Return the tables of results. `reasons` say why evaluations gave no outputs, with counts."""
    stated = study.random | study.fields
    return _non_empty(
        *(_modes(study, result) if len(result.modes) > 1 else [_design_points(study, result)]),
        _strays(result),
        Table(
            title="Variables, given the observations",
            headings=["Name", "Before", "Mean", "sd"],
            rows=[
                [with_unit(study, n), _parameters(stated[n]), amount(each.mean), amount(each.sd, 3)]
                for n, each in result.updated.items()
            ],
            note="For a field, the range over its points is given." if study.fields else "",
        ),
        _fragility(result),
        Table(
            title="Leave-one-out error",
            headings=["Output", "Error, as a share of its sd"],
            rows=[[name, percent(error)] for name, error in result.leave_one_out.items()],
        ),
        Table(
            title="Expansion of the fields",
            headings=["Name", "Terms", "Variance left out"],
            rows=[
                [name, str(each.terms), percent(each.lost_variance)]
                for name, each in result.fields.items()
            ],
        ),
        Table(
            title="Evaluations without an answer",
            headings=["Outcome", "Count", "Commonest reasons"],
            rows=[
                [outcome.replace("_", "-"), f"{count:,}", _shortened(reason) or "None given"]
                for outcome, reason, count in reasons
            ],
        ),
    )


def mode_points(result: Result) -> dict[int, DesignPoint]:
    """Return the design points of the failure modes that have one, by the mode's number."""
    numbered = enumerate(result.modes, start=1)
    return {number: mode.design_point for number, mode in numbered if mode.design_point}


def left_out_note(count: int) -> str:
    """Return the sentence that says how many unimportant variables are not shown."""
    if count == 1:
        return "1 variable that hardly affects pf is left out."
    return f"{count} variables that hardly affect pf are left out."


def _modes(study: Study, result: Result) -> Iterator[Table]:
    """Yield the list of failure modes, and then their design points, a few to a table."""
    yield _with_filled_columns(
        title="Failure modes",
        headings=["Mode", "Mechanism", "Share of pf", "Evaluations", "β"],
        rows=[
            [
                str(number),
                _shortened(mode.mechanism or ""),
                percent(mode.share),
                f"{mode.evaluations:,}",
                number_format.index(point.beta)
                if (point := mode.design_point)
                else "no design point",
            ]
            for number, mode in enumerate(result.modes, start=1)
        ],
        note="Each mode is one way to fail. Its evaluations are those in which it governed the "
        "output, and β is that of its design point.",
    )
    labelled = [(f"Mode {number}", point) for number, point in mode_points(result).items()]
    for start in range(0, len(labelled), SHOWN_REGIONS):
        points = dict(labelled[start : start + SHOWN_REGIONS])
        title = "Design points, continued" if start else "Design points"
        note = "Each point is the most likely case of its mode."
        if any(point.beta < 0 for point in points.values()):
            note = "The median fails, so a point with a negative β is a way to stay safe."
        yield _side_by_side(study, result, title, points, [note])


def _design_points(study: Study, result: Result) -> Table:
    points = result.design_points[:SHOWN_REGIONS]
    if len(points) == 1:
        note = f"This is the most likely way to fail (β {number_format.index(points[0].beta)})."
        return _side_by_side(study, result, "Design point", {"Value": points[0]}, [note])
    labelled = {f"Point {number}": point for number, point in enumerate(points, start=1)}
    notes = ["Each point is the most likely case of one way to fail."]
    notes += [
        f"{label} (β {number_format.index(point.beta)}) stands for {point.share:.0%} of pf."
        for label, point in labelled.items()
    ]
    if more := len(result.design_points) - len(points):
        notes.append(f"Less likely ways to fail that are not shown: {more}.")
    return _side_by_side(study, result, "Design points", labelled, notes)


def _side_by_side(
    study: Study, result: Result, title: str, labelled: Mapping[str, DesignPoint], notes: list[str]
) -> Table:
    """Return a table with the values and the influence factors of each point under its label."""
    points = list(labelled.values())
    hidden = left_out(result, points)
    names = (
        sorted(points[0].values, key=lambda n: -abs(points[0].influence.get(n, 0)))
        if points
        else []
    )
    names = [name for name in names if name not in hidden]
    headings, rows = ["Name"], [[with_unit(study, name)] for name in names]
    for label, point in labelled.items():
        headings += [label, "Influence"]
        for name, row in zip(names, rows, strict=True):
            factor = number_format.factor(point.influence[name]) if name in point.influence else ""
            row += [amount(point.values[name]), factor]
    note = " ".join([*notes, left_out_note(len(hidden))] if hidden else notes)
    return Table(title=title, headings=headings, rows=rows, note=note)


def _strays(result: Result) -> Table:
    return Table(
        title="Stray results",
        headings=["Evaluation", "Outputs"],
        rows=[
            [
                "Unnumbered" if each.number is None else str(each.number),
                ", ".join(f"{name}\xa0=\xa0{amount(x, 5)}" for name, x in each.outputs.items()),
            ]
            for each in result.strays
        ],
        note="Each was set aside as wrong, because a run close beside it did not repeat it.",
    )


def _fragility(result: Result) -> Table:
    width = 5 if result.p_incompatible else 4
    return Table(
        title="Fragility",
        headings=["Threshold", "pf", "β", "95% interval of β", "β, imputed"][:width],
        rows=[
            [
                amount(point.threshold, 5),
                number_format.probability(point.pf),
                number_format.index(point.beta),
                number_format.indices(point.beta_interval),
                number_format.index(point.beta_imputed),
            ][:width]
            for point in result.fragility
        ],
    )


def _variable(study: Study, name: str, variable: Variable, summary: Summary) -> list[str]:
    """Return a row with the keys as they were given, and the figures that follow from them."""
    moments = ["none" if x is None else amount(x) for x in (summary.mean, summary.sd)]
    stated = variable.mean, variable.deviation
    is_stated = all(
        isinstance(a, float) and b is not None and math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-12)
        for a, b in zip(stated, (summary.mean, summary.sd), strict=True)
    )
    return [
        with_unit(study, name),
        variable.distribution,
        _parameters(variable),
        "" if is_stated else ", ".join(moments),
        f"{amount(summary.p05)} to {amount(summary.p95)}",
        variable.role or "",
        _description(variable),
    ]


def _parameters(variable: Variable) -> str:
    def shown(value: float | str | list[float]) -> str:
        if not isinstance(value, list):
            return value if isinstance(value, str) else exact(value)
        more = f" and {len(value) - SHOWN_VALUES} more" * (len(value) > SHOWN_VALUES)
        return f"[{', '.join(map(exact, value[:SHOWN_VALUES]))}{more}]"

    given = variable.given | variable.model_dump(
        include={"characteristic_quantile"}, exclude_none=True
    )
    source = f" (from {variable.tests_source})" if variable.tests_source else ""
    return ", ".join(f"{key}\xa0{shown(x)}{source * (key == 'tests')}" for key, x in given.items())


def _description(entry: object) -> str:
    return getattr(entry, "description", None) or ""


def _in_space(field: RandomField) -> str:
    places = f"{field.count} points"
    if grid := field.grid:
        places = f"{_by(grid.cells)} cells over {_by(grid.size)}"
    kind = "lengths" if field.lengths else "scales of fluctuation"
    sizes = _by(field.lengths or field.scales_of_fluctuation or ())
    return f"{field.kernel.replace('_', ' ')}, {kind} {sizes}, {places}"


def _by(numbers: Sequence[float]) -> str:
    return " × ".join(map(exact, numbers))


def _shortened(text: str) -> str:
    return text if len(text) <= SHOWN_REASON else text[:SHOWN_REASON] + "…"


def _with_filled_columns(
    *, title: str, headings: list[str], rows: list[list[str]], note: str = ""
) -> Table:
    """Return a table without the columns in which every cell is empty."""
    filled = [k for k in range(len(headings)) if any(row[k] for row in rows)]
    return Table(
        title=title,
        headings=[headings[k] for k in filled],
        rows=[[row[k] for k in filled] for row in rows],
        note=note,
    )


def _non_empty(*tables: Table) -> list[Table]:
    return [table for table in tables if table.rows]
