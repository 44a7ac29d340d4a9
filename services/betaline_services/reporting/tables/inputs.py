"""This module sets out what a study assumes: its inputs, their sources, and its observations."""

import math
from collections.abc import Mapping, Sequence

from betaline_schema.api.presentation import Table
from betaline_schema.api.results import Result
from betaline_schema.study.definition import Study
from betaline_schema.study.fields import RandomField
from betaline_schema.study.observations import Seen
from betaline_schema.study.variables import Variable
from betaline_services.analysis.summaries import Summary, summaries
from betaline_services.reporting.number_format import UNKNOWN, amount, exact, with_unit
from betaline_services.reporting.tables.layout import non_empty, with_filled_columns

SHOWN_VALUES = 40
"""A list of tests or of a table's values is cut to this many. The study's file has the rest."""

SOURCE = "Description and source"


def inputs(whole: Study, result: Result) -> list[Table]:
    """Return the tables of the study's inputs, correlations and observations."""
    study = whole.at(result.design.values if result.design else None)
    designed = whole.design.variables if whole.design else {}
    others = {name: ["constant", exact(value)] for name, value in study.constants.items()}
    others |= {name: ["derived", each.text] for name, each in study.derived.items()}
    understood = summaries(study)
    headings = ["Name", "Distribution", "Parameters", "Mean", "sd", "5% to 95%", "Role", SOURCE]
    kinds = {len(each) for each in study.correlations}
    return non_empty(
        with_filled_columns(
            title="Design variables",
            headings=["Name", "From", "To", "Step", SOURCE],
            rows=[
                [
                    with_unit(study, name),
                    *("" if x is None else exact(x) for x in (each.lower, each.upper, each.step)),
                    each.description or "",
                ]
                for name, each in designed.items()
            ],
        ),
        with_filled_columns(
            title="Variables",
            headings=headings,
            rows=[
                _variable(study, name, each, understood[name])
                for name, each in study.random.items()
            ]
            + [
                [with_unit(study, name), *cells, *[""] * 4, _source(study.variables[name])]
                for name, cells in others.items()
                if name not in designed
            ],
            note=_note(whole, result, understood),
        ),
        with_filled_columns(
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


def _note(whole: Study, result: Result, understood: Mapping[str, Summary]) -> str:
    """Return what the table of variables leaves unsaid."""
    study, sentences = whole.at(), []
    drawn = study.random | study.fields
    if whole.design and not study.needed_for(drawn).isdisjoint(whole.design.variables):
        where = "the chosen design" if result.design else "the middle of the design's bounds"
        sentences.append(f"Figures that depend on a design variable are for {where}.")
    if any(each.sd is None for each in understood.values()):
        sentences.append("A dash stands for a figure that does not exist, as with few tests.")
    if len(drawn) > 1 and not study.correlations and not study.inputs.conditional:
        sentences.append("The random inputs are independent of each other.")
    if bare := [name for name, each in drawn.items() if not _source(each)]:
        which = "any random input" if len(bare) == len(drawn) else ", ".join(bare)
        sentences.append(f"The study gives no source for {which}; `description` is the key for it.")
    return " ".join(sentences)


def _variable(study: Study, name: str, variable: Variable, summary: Summary) -> list[str]:
    """Return a row with the keys as they were given, and the figures that follow from them."""
    moments = [UNKNOWN if x is None else amount(x) for x in (summary.mean, summary.sd)]
    stated = variable.mean, variable.deviation
    is_stated = all(
        isinstance(a, float) and b is not None and math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-12)
        for a, b in zip(stated, (summary.mean, summary.sd), strict=True)
    )
    return [
        with_unit(study, name),
        variable.distribution,
        parameters(variable),
        *(("", "") if is_stated else moments),
        f"{amount(summary.p05)}\xa0to\xa0{amount(summary.p95)}",
        variable.role or "",
        _source(variable),
    ]


def parameters(variable: Variable) -> str:
    def shown(value: float | str | list[float]) -> str:
        if not isinstance(value, list):
            return value if isinstance(value, str) else exact(value)
        more = f" and {len(value) - SHOWN_VALUES} more" * (len(value) > SHOWN_VALUES)
        return f"[{', '.join(map(exact, value[:SHOWN_VALUES]))}{more}]"

    given = variable.given | variable.model_dump(
        include={"characteristic_quantile"}, exclude_none=True
    )
    return ", ".join(f"{key}\xa0{shown(x)}" for key, x in given.items())


def _source(entry: object) -> str:
    """Return the author's words on an input, and where its tests came from."""
    words = [getattr(entry, "description", None)]
    if isinstance(entry, Variable) and entry.tests:
        origin = f"from {entry.tests_source}" if entry.tests_source else "listed in the study"
        words.append(f"{len(entry.tests)} tests, {origin}")
    return "; ".join(filter(None, words))


def _in_space(field: RandomField) -> str:
    places = f"{field.count} points"
    if grid := field.grid:
        places = f"{_by(grid.cells)} cells over {_by(grid.size)}"
    kind = "lengths" if field.lengths else "scales of fluctuation"
    sizes = _by(field.lengths or field.scales_of_fluctuation or ())
    return f"{field.kernel.replace('_', ' ')}, {kind} {sizes}, {places}"


def _by(numbers: Sequence[float]) -> str:
    return " × ".join(map(exact, numbers))
