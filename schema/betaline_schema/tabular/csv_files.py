"""CSV: read as people and spreadsheets save it, and written so that text stays text."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from betaline_schema.encodings import decode, read_limited
from betaline_schema.errors import StudyError, listing, quote
from betaline_schema.expressions import NAME
from betaline_schema.tabular.decimal_marks import Cell, readings

MAX_BYTES = 50_000_000
"""A thousand rows of the largest field."""

SEPARATORS = ",;\t| "

TITLE_ROWS = 50
"""Above the headings, at most: more than any title block."""

_HEADING = re.compile(
    rf"(?P<name>{NAME})\s*(?:\[(?P<a>.*)\]|\((?P<b>.*)\)|(?:/|,|\sin\s)(?P<c>.+))?", re.DOTALL
)
_SUMMARY = re.compile(r"(?i)(grand |sub)?totals?:?|(sum|mean|average|median|min|max|sd|std):?")
_FORMULA = re.compile(r"(^|;)(?=[\s']*[-+=@])")
_DEFUSED = re.compile(r"(^|;)'(?=[\s']*[-+=@])")
_SAME_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "kn/m2": "kpa", "n/mm2": "mpa"}

Row = tuple[int, list[str]]
"""Its line, and its cells."""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    separator: str
    line: int
    """Of the headings."""
    columns: dict[str, list[Cell]]
    """By the known name that a heading stands for, or else by the heading without its unit."""


def read_sheet(path: Path, needed: Sequence[str], known: Mapping[str, str | None]) -> Sheet:
    """The table below the first row that has the `needed` headings. Raises `StudyError`.

    `known` has the names to recognise in any letter case, each with its unit if it has one.
    """
    text, naming = _text(path), _Naming(known)
    separator, (line, headings) = _heading_row(text, needed, naming)
    names = [naming.name(heading) for heading in headings]
    rows = [row for row in _rows(text, separator) if row[0] > line and row[1] != headings]
    _check_widths(rows, headings, separator)
    columns: dict[str, list[Cell]] = {}
    for place, name in enumerate(names):
        if name in columns and name in known:
            raise StudyError.at((), f"two columns are headed {quote(name)}; keep one", line=line)
        cells = [Cell(row[place] if place < len(row) else "", at, name) for at, row in rows]
        for cell in cells:
            if place == 0 and _SUMMARY.fullmatch(cell.text):
                message = f"{quote(cell.text)} marks a row that sums up others; remove it"
                raise StudyError.at((), message, line=cell.line)
        if name and name not in columns:
            columns[name] = cells
            _check_unit(Cell(_unit(headings[place]), line, name), known.get(name))
    if rows and all(_is_unit(cells[0].text) for cells in columns.values()):
        for name, cells in columns.items():
            _check_unit(cells.pop(0), known.get(name))
    if not columns[needed[0]]:
        raise StudyError.at((), "has headings, but no rows below them", line=line)
    return Sheet(separator=separator, line=line, columns=columns)


def written(rows: Iterable[Sequence[str | float | None]]) -> str:
    """Numbers keep every digit. Text that a spreadsheet would run as a formula gets a `'`."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_defused(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def restored(text: str) -> str:
    """Text as it was before it was written."""
    return _DEFUSED.sub(r"\1", text)


def _defused(text: str) -> str:
    """Also after a semicolon, at which some spreadsheets split whatever the quotes say."""
    return _FORMULA.sub(r"\1'", "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text))


class _Naming:
    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._by_case: dict[str, list[str]] = {}
        for name in known:
            self._by_case.setdefault(name.casefold(), []).append(name)

    def name(self, heading: str) -> str:
        heading = heading.removeprefix("# ")  # as NumPy writes it
        match = _HEADING.fullmatch(heading)
        bare = match["name"] if match else heading
        for text in (heading, bare, heading.removeprefix("#")):
            if text in self._known:
                return text
            if len(alike := self._by_case.get(text.casefold(), [])) == 1:
                return alike[0]
        return bare


def _text(path: Path) -> str:
    content = read_limited(path, MAX_BYTES, "keep fewer rows")
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise StudyError.at((), "is a workbook; save its sheet as CSV")
    return unicodedata.normalize("NFC", decode(content)).rstrip("\x1a\0")


def _rows(text: str, separator: str) -> Iterator[Row]:
    """Without those that are empty."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            cells = [cell.strip().strip("\u200b\ufeff") for cell in row]
            if any(cells):
                yield line, cells
            if reader.line_num > line:
                _check_quotes(text, line, reader.line_num)
            line = reader.line_num + 1
    except csv.Error as error:
        raise StudyError.at((), f"is not CSV: {error}", line=line) from None


def _check_quotes(text: str, first: int, last: int) -> None:
    """A quote that is never closed would swallow the rows below it."""
    lines = islice(io.StringIO(text, newline=None), first - 1, last)
    if sum(line.count('"') for line in lines) % 2:
        raise StudyError.at((), 'a " is opened and never closed; remove it', line=first)


def _heading_row(text: str, needed: Sequence[str], naming: _Naming) -> tuple[str, Row]:
    """A title may name a variable too, but only the headings have numbers beneath them."""
    candidates = []
    for separator in SEPARATORS:
        rows: list[Row] = []
        with suppress(StudyError):  # with the right separator, it comes again for the whole table
            rows.extend(islice(_rows(text, separator), TITLE_ROWS))
        for index, row in enumerate(rows):
            missing = {*needed}.difference(map(naming.name, row[1]))
            below = [cell for _, cells in rows[index + 1 : index + 3] for cell in cells]
            if not missing and any(map(readings, below)):
                return separator, row
            candidates.append((missing, separator, row))
    if not candidates:
        raise StudyError.at((), f"is empty; expected the headings {listing(needed)}")
    missing, separator, row = min(candidates, key=lambda each: len(each[0]))
    if missing:
        lacking = listing(quote(name) for name in needed if name in missing)
        message = f"no column is headed {lacking}; the headings are {listing(row[1])}"
        raise StudyError.at((), message, line=row[0])
    return separator, row


def _check_widths(rows: Sequence[Row], headings: Sequence[str], separator: str) -> None:
    """An unquoted decimal comma moves the cells after it, even if the last of them is empty."""
    named = max(place for place, heading in enumerate(headings, start=1) if heading)
    shortest = min((len(cells) for _, cells in rows), default=0)
    for line, cells in rows:
        if any(cells[named:]) or (separator == "," and len(cells) > max(shortest, len(headings))):
            hint = "with decimal commas, separate the cells by ;" if separator == "," else ""
            message = f"has {len(cells)} cells below {named} headings; "
            raise StudyError.at((), message + (hint or "head every column"), line=line)


def _unit(heading: str) -> str:
    match = _HEADING.fullmatch(heading)
    return (match["a"] or match["b"] or match["c"] or "") if match else ""


def _is_unit(text: str) -> bool:
    return not re.match(r"[-+−]?[.,]?[0-9](?!/)", text)


def _check_unit(found: Cell, expected: str | None) -> None:
    def plain(unit: str) -> str:
        unit = re.sub(r"[\s^\[\]()]", "", unicodedata.normalize("NFKC", unit)).casefold()
        return _SAME_UNITS.get(unit, unit)

    if expected and found.text and plain(found.text) != plain(expected):
        raise found.refusal(
            f"is in {quote(found.text)} here and in {quote(expected)} in the study; "
            "nothing is converted, so convert the column, or spell the unit alike"
        )
