"""Evaluations as a table, and a table as runs or as inputs.

A row is a run. A field takes one column for each of its values: `cu[0]`, `cu[1]` and so on.
"""

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.runs import MAX_REASON, MAX_RUNS, Run
from betaline_schema.errors import StudyError, listing, quote, unknown
from betaline_schema.expressions import NAME
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_schema.tabular.csv_files import Sheet, read_sheet, restored, written
from betaline_schema.tabular.decimal_marks import Cell, Numerals, readings

OUTPUT = "output:"
"""Before the heading of an output whose name is an input's, or is no name."""

GivenRuns = str | os.PathLike[str] | Sequence[Run]
"""The path of a table, or the runs themselves."""

GivenInputs = str | os.PathLike[str] | Sequence[Inputs]

_OWN = ("number", "outcome", "reason")
"""Headings of ours. They get a # in front where an input or an output has that name."""

_OUTCOMES = {outcome.replace("_", ""): outcome for outcome in Outcome} | {
    "": Outcome.OK,
    "notconverged": Outcome.NON_CONVERGED,
}


def table_of(evaluations: Sequence[Evaluation]) -> str:
    """Those that have an outcome, as CSV that `read_runs` takes."""
    finished = [each for each in evaluations if each.outcome]
    flat = [flattened(each.inputs) for each in finished]
    inputs = list({heading: None for row in flat for heading in row})
    outputs = list({name: None for each in finished for name in each.outputs})
    taken = {name for each in finished for name in each.inputs}
    headings = [
        name if name not in taken and re.fullmatch(NAME, name) else OUTPUT + name
        for name in outputs
    ]
    number, outcome, reason = (_own(word, [*taken, *outputs]) for word in _OWN)
    rows: list[list[str | float | None]] = [[number, outcome, *inputs, *headings, reason]]
    for each, given in zip(finished, flat, strict=True):
        values = [*map(given.get, inputs), *map(each.outputs.get, outputs)]
        rows.append([each.number, each.outcome, *values, each.reason])
    return written(rows)


def flattened(inputs: Inputs) -> dict[str, float]:
    """By heading."""
    flat: dict[str, float] = {}
    for name, value in inputs.items():
        if isinstance(value, list):
            flat |= dict(zip(_headings(name, len(value)), value, strict=True))
        else:
            flat[name] = value
    return flat


def inputs_of(given: GivenInputs, study: Callable[[], Study]) -> list[Inputs]:
    return read_inputs(given, study()) if isinstance(given, str | os.PathLike) else list(given)


def read_inputs(path: str | os.PathLike[str], study: Study) -> list[Inputs]:
    """Raises `StudyError`, with the file and the line."""
    with _naming(path):
        sheet = _sheet(Path(path), study, ())
        return _inputs(sheet, study, _numerals(sheet, _units(study)))


def runs_of(given: GivenRuns, study: Study) -> list[Run]:
    return read_runs(given, study) if isinstance(given, str | os.PathLike) else list(given)


def read_runs(path: str | os.PathLike[str], study: Study) -> list[Run]:
    """Further columns of numbers are further outputs. Raises `StudyError`, as `read_inputs`."""
    needed = sorted(study.used_names.difference(study.input_names))
    with _naming(path):
        sheet = _sheet(Path(path), study, [*needed, *_OWN, "status"])
        columns = {
            heading.removeprefix(OUTPUT) if heading.removeprefix(OUTPUT) in needed else heading: c
            for heading, c in sheet.columns.items()
        }
        numerals = _numerals(sheet, [*_units(study), *needed])
        inputs = _inputs(sheet, study, numerals)
        if len(inputs) > MAX_RUNS:
            raise StudyError.at((), f"has {len(inputs)} rows; the limit is {MAX_RUNS}")
        if missing := [name for name in needed if name not in columns]:
            message = f"no column is headed {listing(map(quote, missing))}, which the study uses"
            raise StudyError.at((), message, line=sheet.line)
        ours = {word: _take(columns, word, [*study.input_names, *needed]) for word in _OWN}
        labels = ours["outcome"] or _statuses(columns, study)
        units = _units(study)
        outputs = {
            heading.removeprefix(OUTPUT): cells
            for heading, cells in columns.items()
            if heading in needed or (heading not in units and _is_output(heading, cells))
        }
        runs = []
        for row, given in enumerate(inputs):
            outcome = _outcome(labels[row]) if labels else Outcome.OK
            cells = {name: column[row] for name, column in outputs.items()}
            found = _outputs(cells, needed, numerals) if outcome is Outcome.OK else {}
            if outcome is Outcome.OK and not found:
                raise StudyError.at((), "has no column of outputs", line=sheet.line)
            reason = restored(ours["reason"][row].text)[:MAX_REASON] if ours["reason"] else ""
            runs.append(Run(inputs=given, outcome=outcome, outputs=found, reason=reason))
        return runs


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        raise StudyError({**each, "file": os.fspath(path)} for each in error.problems) from None


def _own(word: str, taken: Collection[str]) -> str:
    return f"#{word}" if word in map(str.casefold, taken) else word


def _headings(field: str, count: int) -> list[str]:
    return [f"{field}[{index}]" for index in range(count)]


def _units(study: Study) -> dict[str, str | None]:
    """Of every input's heading."""
    units = {name: getattr(each, "unit", None) for name, each in study.variables.items()}
    for name, field in study.fields.items():
        units |= dict.fromkeys(_headings(name, field.count))
    return units


def _sheet(path: Path, study: Study, others: Sequence[str]) -> Sheet:
    units = _units(study)
    needed = [name for name in units if name in study.random or name not in study.variables]
    marked = [f"#{word}" for word in _OWN]
    return read_sheet(path, needed, dict.fromkeys([*others, *marked]) | units)


def _numerals(sheet: Sheet, headings: Collection[str]) -> Numerals:
    columns = [cells for heading, cells in sheet.columns.items() if heading in headings]
    return Numerals([cell for row in zip(*columns, strict=True) for cell in row], sheet.separator)


def _inputs(sheet: Sheet, study: Study, numerals: Numerals) -> list[Inputs]:
    rows: list[Inputs] = [{} for _ in next(iter(sheet.columns.values()))]
    for name in study.variables:
        is_needed = name in study.random
        for row, cell in zip(rows, sheet.columns.get(name, ()), strict=False):
            if cell.text or is_needed:
                row[name] = numerals.value(cell)
    for name, field in study.fields.items():
        columns = [sheet.columns[heading] for heading in _headings(name, field.count)]
        for row, *cells in zip(rows, *columns, strict=True):
            row[name] = [numerals.value(cell) for cell in cells]
    return rows


def _take(columns: dict[str, list[Cell]], word: str, taken: Collection[str]) -> list[Cell]:
    if f"#{word}" in columns or word in taken:
        return columns.pop(f"#{word}", [])
    return columns.pop(word, [])


def _statuses(columns: Mapping[str, list[Cell]], study: Study) -> list[Cell]:
    """`status` is the word of `outputs.json`."""
    cells = columns.get("status", [])
    is_text = "status" not in study.variables and not _is_output("status", cells)
    return cells if is_text else []


def _is_output(heading: str, cells: Sequence[Cell]) -> bool:
    is_named = heading.startswith(OUTPUT) or re.fullmatch(NAME, heading)
    return bool(is_named) and all(readings(cell.text) for cell in cells if cell.text)


def _outcome(cell: Cell) -> Outcome:
    word = re.sub(r"[\s_-]", "", cell.text.casefold())
    if word not in _OUTCOMES:
        raise cell.refusal(unknown("outcome", cell.text, Outcome))
    return _OUTCOMES[word]


def _outputs(
    cells: Mapping[str, Cell], needed: Collection[str], numerals: Numerals
) -> dict[str, float]:
    for name in needed:
        if not any(map(str.isdigit, (cell := cells[name]).text.replace("#DIV/0!", ""))):
            raise cell.refusal(
                f"has no number but {quote(cell.text or None)}; if the solver gave none, "
                'say "incompatible" or "non_converged" in a column "outcome"'
            )
    return {name: numerals.value(cell) for name, cell in cells.items() if cell.text}
