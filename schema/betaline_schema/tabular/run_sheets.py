"""This module writes the sheet that `betaline ask` gives an engineer, and reads it back filled in.

A row has the run's name, its inputs, and empty cells for its results. The name ties the row to its
evaluation whatever happens to the inputs or to the order of the rows.
"""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.runs import MAX_REASON
from betaline_schema.errors import StudyError, listing, quote
from betaline_schema.mechanisms import MECHANISM, mechanism_text
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_schema.sheets.cells import Cell, Rows
from betaline_schema.sheets.decimal_marks import NumberReader
from betaline_schema.sheets.tables import Table, read_table
from betaline_schema.study.definition import Study
from betaline_schema.tabular import run_tables

_WORDS = {
    word: outcome
    for outcome, words in {
        Outcome.OK: "ok",
        Outcome.INCOMPATIBLE: "incompatible collapse collapsed collapses nosolution",
        Outcome.NON_CONVERGED: "nonconverged notconverged didnotconverge noconvergence diverged "
        "diverges timeout timedout",
    }.items()
    for word in words.split()
}
"""These words may stand for an outcome. `failed` is not among them, as it could mean any."""

_REMEDY = 'write a number, "collapsed" if no solution exists, or "diverged" if the solver gave up'


class RunName(NamedTuple):
    """This names an evaluation by its number and the start of its study's id."""

    number: int
    study: str

    def __str__(self) -> str:
        """Return a text that no spreadsheet takes for a number or a date."""
        return f"run-{self.number}-{self.study[:8]}"


@dataclass(frozen=True, kw_only=True)
class Told:
    """This is a run that the user has made."""

    name: RunName | None
    """This is None for a run that the study did not ask for."""
    inputs: Inputs
    report: Report
    label: str
    """Messages call the run by these words."""


class _Headings:
    """These are the headings of a study's sheet, each with its unit or None."""

    def __init__(self, study: Study) -> None:
        self.inputs = run_tables.input_units(study)
        self.needed = sorted(study.used_names.difference(study.input_names))
        described = study.outputs or {}
        self.outputs = dict.fromkeys(self.needed) | {n: each.unit for n, each in described.items()}
        taken = [*self.inputs, *self.outputs]
        self.run, self.outcome, self.mechanism, self.reason = (
            run_tables.reserved_heading(word, taken)
            for word in ("run", "outcome", MECHANISM, "reason")
        )
        if not self.outputs:
            raise StudyError.at(
                ("outputs",), "name the results that you will type in, as in outputs: {w: {}}"
            )

    @property
    def units(self) -> dict[str, str | None]:
        words = dict.fromkeys([self.outcome, self.mechanism, self.reason])
        return {self.run: None} | self.inputs | self.outputs | words


def sheet_of(study: Study, study_id: str, evaluations: Sequence[Evaluation]) -> Rows:
    """Return the headings, and a row for each evaluation with whatever result it has."""
    headings = _Headings(study)
    units = headings.units
    rows: list[list[str | float | None]] = [[f"{n} [{u}]" if u else n for n, u in units.items()]]
    for each in evaluations:
        cells: Mapping[str, str | float | None] = {
            **run_tables.flattened(each.inputs),
            **each.outputs,
            headings.run: str(RunName(each.number, study_id)),
            # Numbers need no word, which would contradict a later "collapsed" in their place.
            headings.outcome: None if each.outcome == Outcome.OK else each.outcome,
            headings.mechanism: run_tables.text_of_mechanism(each),
            headings.reason: each.reason,
        }
        rows.append([cells.get(name) for name in units])
    return rows


def read_sheet(path: str | os.PathLike[str], study: Study) -> list[Told]:
    """Return a run for each row that has a result. Raises `StudyError`, with the file and line."""
    headings = _Headings(study)
    needed = [*run_tables.needed_inputs(study), headings.run]
    with read_table(Path(path), needed, headings.units, wanted=headings.outputs) as whole:
        if missing := [name for name in headings.needed if name not in whole.columns]:
            message = f"no column is headed {listing(map(quote, missing))}, which the study uses"
            raise StudyError.at((), message, line=whole.line)
        table = _filled(whole, [*headings.outputs, headings.outcome])
        if not table.rows:
            return []
        numbers = run_tables.number_reader(table, [*headings.inputs, *headings.outputs])
        runs: list[Told] = []
        for row, inputs in enumerate(run_tables.inputs_in(table, study, numbers)):
            cells = {heading: column[row] for heading, column in table.columns.items()}
            name = _name(first := cells[headings.run])
            if name and any(name == each.name for each in runs):
                raise first.refusal(
                    f"{name} has two rows; keep one, or for a run of your own leave this cell empty"
                )
            label = f"{path}:{first.line}: {name or 'the run'}"
            report = _report(cells, headings, numbers)
            runs.append(Told(name=name, inputs=inputs, report=report, label=label))
        return runs


def _filled(table: Table, results: Sequence[str]) -> Table:
    """Return the table without the rows that have nothing under these headings."""
    columns = [table.columns[name] for name in results if name in table.columns]
    kept = [row for row in range(len(table.rows)) if any(cells[row].text for cells in columns)]
    return replace(
        table,
        rows=[table.rows[row] for row in kept],
        columns={name: [cells[row] for row in kept] for name, cells in table.columns.items()},
    )


def _name(cell: Cell) -> RunName | None:
    if not cell.text:
        return None
    if match := re.fullmatch(r"run-([0-9]{1,7})-([0-9a-f]{8})", cell.text.casefold()):
        return RunName(int(match[1]), match[2])
    raise cell.refusal(
        f"{quote(cell.text)} is no name that `betaline ask` wrote; "
        "put that back, or for a run of your own leave the cell empty"
    )


def _word(cell: Cell) -> Outcome | None:
    return _WORDS.get(re.sub(r"[\s_.!-]", "", cell.text.casefold()))


def _report(cells: Mapping[str, Cell], headings: _Headings, numbers: NumberReader) -> Report:
    """Return the result in one row. An outcome's word may stand in place of an output."""
    given = {name: cells[name] for name in headings.outputs if name in cells and cells[name].text}
    stated, mechanism, reason = (
        cells.get(each, Cell("", 0))
        for each in (headings.outcome, headings.mechanism, headings.reason)
    )
    if stated.text and not _word(stated):
        raise stated.refusal(f'{quote(stated.text)} is unclear; write "collapsed" or "diverged"')
    for cell in given.values():
        if not (cell.flaw or any(map(str.isdigit, cell.text))) and not _word(cell):
            raise cell.refusal(f"{quote(cell.text)} is unclear; {_REMEDY}")
    said = [(_word(cell) or Outcome.OK, cell) for cell in (*given.values(), stated) if cell.text]
    outcome, first = said[0]
    for other, cell in said:
        if other is not outcome:
            raise cell.refusal(
                f"{quote(cell.text)} contradicts {quote(first.text)} under {first.heading}; "
                "a run has either numbers or a word for why it has none"
            )
    if outcome is not Outcome.OK:
        return Report(outcome=outcome, reason=(reason.text or first.text)[:MAX_REASON])
    for name in headings.needed or headings.outputs:
        if name not in given:
            raise cells.get(name, first).refusal(f"has no value for {name}; {_REMEDY}")
    try:
        text = mechanism_text(mechanism.text)
    except ValueError as error:
        raise mechanism.refusal(str(error)) from None
    outputs = {name: numbers.value(cell) for name, cell in given.items()}
    return Report(outcome=outcome, outputs=outputs, mechanism=text)
