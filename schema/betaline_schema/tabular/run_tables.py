"""This module writes evaluations as a table, and reads such a table as runs or as inputs.

It serves the export of a study, the import of runs made elsewhere, and predictions at the points of
a table. Each row is one run. A random field takes one column for each of its values: `cu[0]`,
`cu[1]` and so on.
"""

import os
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.runs import MAX_REASON, MAX_RUNS, Run
from betaline_schema.errors import StudyError, listing, quote, unknown
from betaline_schema.expressions import NAME
from betaline_schema.mechanisms import MECHANISM, NOT_KEPT, mechanism_name, mechanism_text
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.sheets.cells import Cell, Rows
from betaline_schema.sheets.decimal_marks import NumberReader, is_number, values_by_mark
from betaline_schema.sheets.summaries import is_summary
from betaline_schema.sheets.tables import Table, read_table
from betaline_schema.study.definition import Study

OUTPUT = "output:"
"""This prefix marks the heading of an output whose name is also an input's, or is no valid name."""

GivenRuns = str | os.PathLike[str] | Sequence[Run]
"""A caller gives runs as the path of a table, or as the runs themselves."""

GivenInputs = str | os.PathLike[str] | Sequence[Inputs] | Inputs
"""A caller gives points as the path of a table, or as the inputs of several or of one."""

_RESERVED = ("number", "outcome", "reason")
"""Betaline adds these columns. Each gets a # in front if an input or an output has its name."""

_MECHANISM_TEXTS = f"#{MECHANISM}"
"""A column with this heading holds names of mechanisms, even if they all look like numbers."""

_OUTCOMES = {outcome.replace("_", ""): outcome for outcome in Outcome} | {
    "": Outcome.OK,
    "notconverged": Outcome.NON_CONVERGED,
}


def rows_of(evaluations: Sequence[Evaluation]) -> Rows:
    """Return the headings, and a row for each evaluation that has an outcome."""
    finished = [each for each in evaluations if each.outcome]
    flat = [flattened(each.inputs) for each in finished]
    inputs = list({heading: None for row in flat for heading in row})
    outputs = list({name: None for each in finished for name in each.outputs})
    taken = {name for each in finished for name in each.inputs}
    headings = [
        name if name not in taken and re.fullmatch(NAME, name) else OUTPUT + name
        for name in outputs
    ]
    number, outcome, reason = (reserved_heading(word, [*taken, *outputs]) for word in _RESERVED)
    texts = [text_of_mechanism(each) for each in finished]
    named = [_mechanism_heading(texts, [*taken, *outputs])] if any(texts) else []
    rows: list[list[str | float | None]] = [[number, outcome, *inputs, *headings, *named, reason]]
    for each, given, text in zip(finished, flat, texts, strict=True):
        values = [*map(given.get, inputs), *map(each.outputs.get, outputs)]
        rows.append([each.number, each.outcome, *values, *([text] if named else []), each.reason])
    return rows


def text_of_mechanism(evaluation: Evaluation) -> str:
    """Return the mechanism's name, or "" if there is none or it only repeats an output."""
    name = evaluation.mechanism
    return name if name and name != mechanism_name(None, evaluation.outputs) else ""


def flattened(inputs: Inputs) -> dict[str, float]:
    """Return the inputs by column heading, with one entry for each value of a field."""
    flat: dict[str, float] = {}
    for name, value in inputs.items():
        if isinstance(value, list):
            flat |= dict(zip(_headings(name, len(value)), value, strict=True))
        else:
            flat[name] = value
    return flat


def inputs_of(given: GivenInputs, study: Callable[[], Study]) -> list[Inputs]:
    """Return the given points. `study` is called only if they must be read from a table."""
    if isinstance(given, str | os.PathLike):
        return read_inputs(given, study())
    return [given] if isinstance(given, Mapping) else list(given)


def read_inputs(path: str | os.PathLike[str], study: Study) -> list[Inputs]:
    """Return the inputs in each row of a table. Raises `StudyError`, with the file and line."""
    with _table(Path(path), study, (), ()) as table:
        return inputs_in(table, study, number_reader(table, input_units(study)))


def runs_of(given: GivenRuns, study: Study) -> list[Run]:
    """Return the given runs, read from their table if a path is given."""
    return read_runs(given, study) if isinstance(given, str | os.PathLike) else list(given)


def read_runs(path: str | os.PathLike[str], study: Study) -> list[Run]:
    """Return a run for each row of a table. Raises `StudyError`, with the file and line.

    The outputs that the study uses must have a column. Any other column of numbers that is not an
    input becomes an output too. A row without an outcome counts as `ok`. A column `mechanism` that
    holds any text gives the names of the mechanisms.
    """
    needed = sorted(study.used_names.difference(study.input_names))
    others = [*_RESERVED, "status", _MECHANISM_TEXTS]
    with _table(Path(path), study, needed, others) as table:
        columns = {
            heading.removeprefix(OUTPUT) if heading.removeprefix(OUTPUT) in needed else heading: c
            for heading, c in table.columns.items()
        }
        units = input_units(study)
        numbers = number_reader(table, [*units, *needed])
        inputs = inputs_in(table, study, numbers)
        if len(inputs) > MAX_RUNS:
            raise StudyError.at((), f"has {len(inputs)} rows; the limit is {MAX_RUNS}")
        if missing := [name for name in needed if name not in columns]:
            message = f"no column is headed {listing(map(quote, missing))}, which the study uses"
            raise StudyError.at((), message, line=table.line)
        taken = [*study.input_names, *needed]
        _, labels, reasons = (_pop_reserved(columns, word, taken) for word in _RESERVED)
        labels = labels or _statuses(columns, study)
        names = _pop_mechanisms(columns, taken)
        outputs = {
            heading.removeprefix(OUTPUT): cells
            for heading, cells in columns.items()
            if heading in needed or (heading not in units and _is_output(heading, cells))
        }
        runs = []
        for row, given in enumerate(inputs):
            outcome = _outcome(labels[row]) if labels else Outcome.OK
            cells = {name: column[row] for name, column in outputs.items()}
            found = _outputs(cells, needed, numbers) if outcome is Outcome.OK else {}
            if outcome is Outcome.OK and not found:
                raise StudyError.at((), "has no column of outputs", line=table.line)
            reason = reasons[row].text if reasons else ""
            try:
                text = mechanism_text(names[row].text) if names and found else None
            except ValueError as error:
                text, reason = None, f"{NOT_KEPT}: {error}. {reason}".removesuffix(". ")
            reason = reason[:MAX_REASON]
            runs.append(
                Run(inputs=given, outcome=outcome, outputs=found, mechanism=text, reason=reason)
            )
        return runs


def _mechanism_heading(texts: Sequence[str], taken: Collection[str]) -> str:
    """Return a heading under which these names are read back as text."""
    if all(values_by_mark(text) for text in texts if text):
        return _MECHANISM_TEXTS
    return reserved_heading(MECHANISM, taken)


def _pop_mechanisms(columns: dict[str, list[Cell]], taken: Collection[str]) -> list[Cell]:
    """Remove and return the column of mechanisms' names. One of numbers stays, as an output."""
    if _MECHANISM_TEXTS in columns:
        return columns.pop(_MECHANISM_TEXTS)
    for heading, cells in columns.items():
        if heading.casefold() == MECHANISM and heading not in taken:
            return [] if _is_output(heading, cells) else columns.pop(heading)
    return []


def reserved_heading(word: str, taken: Collection[str]) -> str:
    """Return the heading for one of `_RESERVED`, with a # in front if the word is taken."""
    return f"#{word}" if word in map(str.casefold, taken) else word


def _headings(field: str, count: int) -> list[str]:
    return [f"{field}[{index}]" for index in range(count)]


def input_units(study: Study) -> dict[str, str | None]:
    """Return the heading of every input column, with its unit or None."""
    units = {name: getattr(each, "unit", None) for name, each in study.inputs.variables.items()}
    for name, field in study.fields.items():
        units |= dict.fromkeys(_headings(name, field.count))
    return units


def needed_inputs(study: Study) -> list[str]:
    """Return the headings of the random variables and of the fields' values."""
    return [x for x in input_units(study) if x in study.random or x not in study.input_names]


def _table(
    path: Path, study: Study, outputs: Sequence[str], others: Sequence[str]
) -> AbstractContextManager[Table]:
    """Return the table, which must have a column for each random variable and value of a field."""
    units, needed = input_units(study), needed_inputs(study)
    marked = [f"#{word}" for word in _RESERVED]
    return read_table(
        path, needed, dict.fromkeys([*outputs, *others, *marked]) | units, wanted=outputs
    )


def number_reader(table: Table, headings: Collection[str]) -> NumberReader:
    """Return a reader that knows the decimal mark of the columns with these headings."""
    columns = [cells for heading, cells in table.columns.items() if heading in headings]
    by_row = [cell for row in zip(*columns, strict=True) for cell in row]
    is_workbook = any(cell.address for cell in by_row)
    return NumberReader(by_row, None if is_workbook else "," if table.separator == ";" else ".")


def inputs_in(table: Table, study: Study, numbers: NumberReader) -> list[Inputs]:
    """Return the inputs in each row. A constant or a derived input may be missing."""
    start = min(next(place for place, cell in enumerate(row) if cell.text) for row in table.rows)
    for first in (row[start] for row in table.rows):
        if is_summary(first.text):
            message = f"{quote(first.text)} marks a row that sums up others; remove it"
            raise StudyError.at((), message, line=first.line)
    rows: list[Inputs] = [{} for _ in table.rows]
    for name in study.inputs.variables:
        is_needed = name in study.random
        for row, cell in zip(rows, table.columns.get(name, ()), strict=False):
            if cell.text or is_needed:
                row[name] = numbers.value(cell)
    for name, field in study.fields.items():
        columns = [table.columns[heading] for heading in _headings(name, field.count)]
        for row, *cells in zip(rows, *columns, strict=True):
            row[name] = [numbers.value(cell) for cell in cells]
    return rows


def _pop_reserved(columns: dict[str, list[Cell]], word: str, taken: Collection[str]) -> list[Cell]:
    """Remove and return the column for one of `_RESERVED`, or return no cells if there is none."""
    if f"#{word}" in columns or word in taken:
        return columns.pop(f"#{word}", [])
    return columns.pop(word, [])


def _statuses(columns: Mapping[str, list[Cell]], study: Study) -> list[Cell]:
    """Return a `status` column of text, which gives outcomes as that key of `outputs.json` does."""
    cells = columns.get("status", [])
    is_text = "status" not in study.input_names and not _is_output("status", cells)
    return cells if is_text else []


def _is_output(heading: str, cells: Sequence[Cell]) -> bool:
    """Return whether a column has a valid name, and only numbers in the cells that are filled."""
    is_named = heading.startswith(OUTPUT) or re.fullmatch(NAME, heading)
    return bool(is_named) and all(is_number(cell) for cell in cells if cell.text)


def _outcome(cell: Cell) -> Outcome:
    if cell.flaw:
        raise cell.refusal(cell.flaw)
    word = re.sub(r"[\s_-]", "", cell.text.casefold())
    if word not in _OUTCOMES:
        raise cell.refusal(unknown("outcome", cell.text, Outcome))
    return _OUTCOMES[word]


def _outputs(
    cells: Mapping[str, Cell], needed: Collection[str], numbers: NumberReader
) -> dict[str, float]:
    """Return the numbers in one row's output cells. Each `needed` cell must have one."""
    for name in needed:
        cell = cells[name]
        if not cell.flaw and not any(map(str.isdigit, cell.text.replace("#DIV/0!", ""))):
            raise cell.refusal(
                f"has no number but {quote(cell.text or None)}; if the solver gave none, "
                'say "incompatible" or "non_converged" in a column "outcome"'
            )
    return {name: numbers.value(cell) for name, cell in cells.items() if cell.text}
