"""This module sets out the evaluations that gave no outputs, or whose outputs were set aside."""

from collections.abc import Sequence

from betaline_schema.api.presentation import Table, strays
from betaline_schema.api.results import Result
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_services.reporting.number_format import UNKNOWN, amount, equations, with_unit
from betaline_services.reporting.study_data import Unanswered
from betaline_services.reporting.tables.layout import non_empty, shortened

SHOWN_INPUTS = 16
"""A run is listed with this many inputs, which take three lines. The evaluation has them all."""

ROOM = 110
"""A page has room for columns of inputs that are so many characters wide in all."""

OUTCOMES = {
    Outcome.INCOMPATIBLE: "no solution",
    Outcome.NON_CONVERGED: "not converged",
    Outcome.OK: "unusable outputs",
}
"""These words say how a run that gave no answer ended."""


def reasons(counted: Sequence[tuple[Outcome, str, int]], total: int) -> list[Table]:
    """Return the commonest reasons why evaluations gave no outputs, of `total` such evaluations."""
    more = total - sum(count for _, _, count in counted)
    return non_empty(
        Table(
            title="Evaluations without an answer",
            headings=["Outcome", "Count", "Reason"],
            rows=[
                [outcome.replace("_", "-"), f"{count:,}", shortened(reason) or "None given"]
                for outcome, reason, count in counted
            ],
            note=f"Of the {total:,}, another {more:,} gave other reasons." * (more > 0),
        )
    )


def unanswered(study: Study, result: Result, runs: Sequence[Unanswered], total: int) -> list[Table]:
    """Return a row for each of the runs, which are the first of `total` without an answer."""
    note = f"These are all {total:,} runs without an answer." if total > 1 else ""
    if len(runs) < total:
        note = (
            f"These are the first {len(runs):,} of {total:,} runs without an answer. "
            f"`betaline export {result.id[:8]} --out runs.xlsx` writes them all."
        )
    headings, cells = _inputs(study, [run.inputs for run in runs])
    return non_empty(
        Table(
            title="Runs without an answer",
            headings=["No.", "Outcome and reason", *headings],
            rows=[
                [
                    str(run.number),
                    f"{OUTCOMES[run.outcome].capitalize()}: "
                    + (shortened(run.reason) or "no reason was given"),
                    *inputs,
                ]
                for run, inputs in zip(runs, cells, strict=True)
            ],
            note=note,
        )
    )


def set_aside(study: Study, result: Result) -> list[Table]:
    """Return the table of stray results, if there are any."""
    fate = "kept, as the study asks, although" if study.on_stray == "keep" else "set aside, because"
    headings, cells = _inputs(study, [each.inputs for each in strays(result)])
    return non_empty(
        Table(
            title="Stray results",
            headings=["No.", "Outputs", *headings],
            rows=[
                [
                    "Unnumbered" if each.number is None else str(each.number),
                    equations(study, each.outputs, 5),
                    *inputs,
                ]
                for each, inputs in zip(strays(result), cells, strict=True)
            ],
            note=f"Each was {fate} a run close beside it did not repeat it.",
        )
    )


def _inputs(study: Study, runs: Sequence[Inputs]) -> tuple[list[str], list[list[str]]]:
    """Return headings and cells for the inputs that vary: a column each if that fits a page."""
    names = [*study.random, *study.fields]
    widths = (max(len(name), len(study.unit(name) or "") + 2, len("0.0001")) + 2 for name in names)
    if study.fields or sum(widths) > ROOM:
        return ["Inputs"], [[_varying(study, inputs)] for inputs in runs]
    cells = [[amount(run[name]) if name in run else UNKNOWN for name in names] for run in runs]
    return [with_unit(study, name) for name in names], cells


def _varying(study: Study, inputs: Inputs) -> str:
    names = [name for name in (*study.random, *study.fields) if name in inputs]
    shown = equations(study, {name: inputs[name] for name in names[:SHOWN_INPUTS]})
    return shown + f", and {len(names) - SHOWN_INPUTS} more" * (len(names) > SHOWN_INPUTS)
