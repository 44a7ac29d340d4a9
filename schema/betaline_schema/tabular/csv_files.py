"""This module reads CSV files as people and spreadsheets save them, and writes CSV safely.

`read_sheet` finds the separator and the row of headings by itself, skips titles above that row, and
checks units against the study's. It leaves the cells as text, for `run_tables` to interpret.
`written` escapes text that a spreadsheet would run as a formula.
"""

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
from betaline_schema.tabular.decimal_marks import Cell, values_by_mark

MAX_BYTES = 50_000_000
"""A file may have this size, enough for a thousand rows of the largest random field."""

SEPARATORS = ",;\t| "

TITLE_ROWS = 50
"""The headings must be within this many rows of the top, which is more than any title takes."""

_HEADING = re.compile(
    rf"(?P<name>{NAME})\s*(?:\[(?P<a>.*)\]|\((?P<b>.*)\)|(?:/|,|\sin\s)(?P<c>.+))?", re.DOTALL
)
"""This matches a name with an optional unit: `c [kPa]`, `c (kPa)`, `c / kPa` or `c in kPa`."""
_SUMMARY = re.compile(r"(?i)(grand |sub)?totals?:?|(sum|mean|average|median|min|max|sd|std):?")
"""This matches the first cell of a row of totals or statistics, which is not a run."""
_FORMULA = re.compile(r"(^|;)(?=[\s']*[-+=@])")
"""This matches where a spreadsheet would see a formula begin, which is where a `'` goes."""
_ESCAPED_FORMULA = re.compile(r"(^|;)'(?=[\s']*[-+=@])")
_SAME_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "kn/m2": "kpa", "n/mm2": "mpa"}

Row = tuple[int, list[str]]
"""A row is its line number and its cells."""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A sheet is the table in a CSV file, as columns of text."""

    separator: str
    line: int
    """The headings are on this line."""
    columns: dict[str, list[Cell]]
    """Each key is the known name that a heading matches, or the heading without its unit."""


def read_sheet(path: Path, needed: Sequence[str], known: Mapping[str, str | None]) -> Sheet:
    """Return the table below the first row that has the `needed` headings.

    `known` maps the names to recognise, in any letter case, to their unit or None. A unit may be
    given in a heading or in a row of its own below the headings. Raises `StudyError`.
    """
    text, matcher = _text(path), _HeadingMatcher(known)
    separator, (line, headings) = _heading_row(text, needed, matcher)
    names = [matcher.name(heading) for heading in headings]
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
    """Return the rows as CSV text, in which numbers keep every digit.

    Text that a spreadsheet would run as a formula gets a `'` in front.
    """
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_escaped(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def unescaped(text: str) -> str:
    """Return a cell's text without the `'` that `written` put before a formula."""
    return _ESCAPED_FORMULA.sub(r"\1", text)


def _escaped(text: str) -> str:
    """Return the text with control characters escaped, and a `'` before what looks like a formula.

    That includes text after a semicolon, where some spreadsheets split a cell despite its quotes.
    """
    return _FORMULA.sub(r"\1'", "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text))


class _HeadingMatcher:
    """This matches the headings of a table to the known names."""

    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._by_case: dict[str, list[str]] = {}
        for name in known:
            self._by_case.setdefault(name.casefold(), []).append(name)

    def name(self, heading: str) -> str:
        """Return the known name that a heading stands for, or else the heading without its unit."""
        heading = heading.removeprefix("# ")  # NumPy writes the headings as a comment.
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
    """Yield the rows that are not empty, with their cells stripped of spaces."""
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
    """Refuse a quote that is never closed, which would make one cell of all the rows below it."""
    lines = islice(io.StringIO(text, newline=None), first - 1, last)
    if sum(line.count('"') for line in lines) % 2:
        raise StudyError.at((), 'a " is opened and never closed; remove it', line=first)


def _heading_row(text: str, needed: Sequence[str], matcher: _HeadingMatcher) -> tuple[str, Row]:
    """Return the separator and the row of headings.

    A title may name the variables too, so a row with numbers just below it is preferred.
    """
    candidates = []
    for separator in SEPARATORS:
        rows: list[Row] = []
        with suppress(StudyError):  # A real error recurs when the whole table is read.
            rows.extend(islice(_rows(text, separator), TITLE_ROWS))
        for index, row in enumerate(rows):
            missing = {*needed}.difference(map(matcher.name, row[1]))
            below = [cell for _, cells in rows[index + 1 : index + 3] for cell in cells]
            if not missing and any(map(values_by_mark, below)):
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
    """Refuse a row with too many cells, which an unquoted decimal comma would cause.

    Such a comma shifts the cells after it, so the row is refused even if its last cell is empty.
    """
    named = max(place for place, heading in enumerate(headings, start=1) if heading)
    shortest = min((len(cells) for _, cells in rows), default=0)
    for line, cells in rows:
        if any(cells[named:]) or (separator == "," and len(cells) > max(shortest, len(headings))):
            comma_hint = "with decimal commas, separate the cells by ;"
            hint = comma_hint if separator == "," else "give every column a heading"
            message = f"has {len(cells)} cells below {named} headings; {hint}"
            raise StudyError.at((), message, line=line)


def _unit(heading: str) -> str:
    match = _HEADING.fullmatch(heading)
    return (match["a"] or match["b"] or match["c"] or "") if match else ""


def _is_unit(text: str) -> bool:
    """Return whether a cell could be a unit: it does not start like a number, or is like `1/s`."""
    return not re.match(r"[-+−]?[.,]?[0-9](?!/)", text)


def _check_unit(found: Cell, expected: str | None) -> None:
    """Refuse a unit that differs from the study's by more than its spelling."""

    def plain(unit: str) -> str:
        unit = re.sub(r"[\s^\[\]()]", "", unicodedata.normalize("NFKC", unit)).casefold()
        return _SAME_UNITS.get(unit, unit)

    if expected and found.text and plain(found.text) != plain(expected):
        raise found.refusal(
            f"is in {quote(found.text)} here and in {quote(expected)} in the study; "
            "nothing is converted, so convert the column, or spell the unit alike"
        )
