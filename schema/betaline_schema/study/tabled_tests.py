"""This module reads the results of tests that a variable names as `tests: {file, column}`.

`loader` calls it before the study is parsed. The study then holds the numbers themselves. A server
never opens a path: it reads only the tables that were sent with a draft.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path, PureWindowsPath
from statistics import fmean

from betaline_schema.errors import Place, StudyError, quote, unknown
from betaline_schema.sheets.cells import Cell, Row, printable
from betaline_schema.sheets.decimal_marks import NumberReader, is_number, shown_mark
from betaline_schema.sheets.headings import is_usual_unit, plain_unit
from betaline_schema.sheets.summaries import is_summary, may_be_summary
from betaline_schema.sheets.tables import WITH_SHEET, Table, read_table

MAX_SOURCE = 200
"""The label that says where the tests came from has at most this many characters."""

_KEYS = ("file", "column", "sheet")


def read_tests(study: Mapping[str, object], folder: Path | Mapping[str, bytes]) -> None:
    """Replace each `tests` that names a file by its numbers, and set `tests_source` beside it.

    `study` is the data of a study file in `folder`. In place of a folder, the contents of the
    files may be given by their names. Raises `StudyError`.
    """
    variables = study.get("variables")
    for name, variable in variables.items() if isinstance(variables, dict) else ():
        if not (isinstance(variable, dict) and isinstance(variable.get("tests"), dict)):
            continue
        place, unit = ("variables", name, "tests"), variable.get("unit")
        keys = _checked_keys(variable["tests"], place)
        file, column = keys["file"], keys["column"]
        known = {column: unit if isinstance(unit, str) else None}
        path, content = (
            (folder / file, None) if isinstance(folder, Path) else _sent(file, folder, place)
        )
        try:
            with read_table(
                path, [column], known, sheet=keys.get("sheet"), content=content
            ) as table:
                variable["tests"] = _results(table, column, known[column])
        except StudyError as error:
            raise StudyError.at(place, str(error)) from None
        sheet = f", sheet {table.sheet}" if table.sheet and "#" not in file else ""
        source = printable(f"{file}{sheet}, column {column}")
        is_short = len(source) <= MAX_SOURCE
        variable["tests_source"] = source if is_short else f"...{source[3 - MAX_SOURCE :]}"


def _sent(file: str, contents: Mapping[str, bytes], place: Place) -> tuple[Path, bytes]:
    """Return the file's name without its folders, and the content that was sent under it."""
    name = PureWindowsPath(file).name
    book = named[1] if (named := WITH_SHEET.fullmatch(name)) else name
    for given, content in contents.items():
        if given.casefold() == book.casefold():
            return Path(name), content
    raise StudyError.at(
        place,
        f"the server opens no file; attach {quote(book)}, or list the results here, "
        "as in tests: [41, 38, 45]",
    )


def _checked_keys(given: Mapping[str, object], place: Place) -> dict[str, str]:
    keys = {}
    for key, value in given.items():
        if key not in _KEYS:
            raise StudyError.at((*place, key), unknown("key", key, _KEYS))
        if not (isinstance(value, str) and value.strip()) or "\0" in value:
            raise StudyError.at((*place, key), f"expected the {key}'s name, found {quote(value)}")
        keys[key] = value
    for key in ("file", "column"):
        if key not in keys:
            example = "{file: tests.csv, column: su}"
            raise StudyError.at(place, f"the key {quote(key)} is missing, as in {example}")
    return keys


def _results(table: Table, column: str, unit: str | None) -> list[float]:
    """Return the numbers in a column, without its blank cells and its statistics."""
    if (top := table.units.get(column)) and not _is_surely_unit(top.text, unit):
        raise top.refusal(
            f"{quote(top.text)} is no test result; enter a number or leave the cell empty, "
            "or put it in brackets if it is a unit"
        )
    tests = list(_tests(table, column))
    if not tests:
        raise StudyError.at((column,), "has no numbers below it", line=table.line)
    for cell, _ in tests:
        if cell.is_hidden:
            raise cell.refusal("is in a hidden row; show the row if it counts, or else delete it")
        if not (is_number(cell) or cell.flaw):
            raise cell.refusal(
                f"{quote(cell.text)} is no test result; enter a number, or leave the cell empty"
            )
    numbers = NumberReader([cell for cell, _ in tests], _usual_mark(table))
    results = [numbers.value(cell) for cell, _ in tests]
    _check_for_statistics(tests, results)
    return results


def _is_surely_unit(text: str, unit: str | None) -> bool:
    """Return whether a cell just below the heading is a unit, and not a result like `<5`."""
    is_expected = unit is not None and plain_unit(text) == plain_unit(unit)
    return is_expected or is_usual_unit(text) or bool(re.fullmatch(r"\[.*\]|\(.*\)", text))


def _tests(table: Table, column: str) -> Iterator[tuple[Cell, Row]]:
    """Yield each filled cell of the column with its row, unless that row sums up others.

    A merged cell is one test, however many rows it spans.
    """
    has_statistics = False
    for cell, row in zip(table.columns[column], table.rows, strict=True):
        if not cell.text or cell.is_repeat:
            continue
        filled = [each for each in row if each.text]
        # A label stands before its value. What stands after it may belong to another table.
        labels = filled[: filled.index(cell)] or (filled[1:] if len(filled) == 2 else [])
        if any(is_summary(each.text, is_first=each is labels[0]) for each in labels):
            has_statistics = True
        elif not (has_statistics and labels and may_be_summary(labels[0].text)):
            yield cell, row


def _usual_mark(table: Table) -> str | None:
    """Return the decimal mark that the rest of the table shows, or None if it shows none."""
    marks = {shown_mark(cell) for row in table.rows for cell in row} - {None}
    if not marks and table.separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None


def _check_for_statistics(tests: Sequence[tuple[Cell, Row]], results: Sequence[float]) -> None:
    """Refuse a row that stands apart from the tests above it, and seems to sum them up.

    This catches a mean without a label, or with one in a language that `summaries` does not know.
    """
    widths = [sum(bool(each.text) for each in row) for _, row in tests]
    # Fewer than three tests would match by chance, and no block of statistics has a dozen rows.
    for count in range(max(3, len(tests) - 12), len(tests)):
        (cell, row), above = tests[count], results[:count]
        label = next(each.text for each in row if each.text)
        is_first_gap = tests[count - 1][0].line - tests[0][0].line == count - 1
        is_after_gap = is_first_gap and cell.line > tests[count - 1][0].line + 1
        if not (is_after_gap or widths[count] < min(widths[:count])):
            continue
        rounding = 0.51 * 10.0 ** int(Decimal(f"{results[count]:.12g}").as_tuple().exponent)
        matches = {"the mean": fmean(above), "the sum": sum(above)}
        found = [name for name, value in matches.items() if abs(value - results[count]) < rounding]
        if found or may_be_summary(label):
            what = found[0] if found else "a statistic"
            raise cell.refusal(
                f"{quote(cell.text)} seems to be {what} of the tests above it; "
                "remove it, or if it is a test, fill its row like theirs with no gap"
            )
