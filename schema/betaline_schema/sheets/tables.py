"""This module finds a table by its headings, in a CSV file or a workbook as people save them.

`read_table` tells the format by the file's content, finds the separator or the sheet, skips titles
above the headings, and checks units against the study's. It leaves the cells for its caller to
interpret.
"""

import logging
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from betaline_schema.encodings import read_limited
from betaline_schema.errors import StudyError, errors_in, listing, quote, unknown
from betaline_schema.sheets import csv_files
from betaline_schema.sheets.cells import Cell, Row, Sheet
from betaline_schema.sheets.decimal_marks import is_number
from betaline_schema.sheets.headings import (
    HeadingMatcher,
    check_unit,
    could_be_unit,
    is_usual_unit,
    plain_unit,
    unit_in,
)

logger = logging.getLogger(__name__)

MAX_BYTES = 50_000_000
"""A file may have this size, enough for a thousand rows of the largest random field."""

TITLE_ROWS = 50
"""The headings must be within this many rows of the top, which is more than any title takes."""

WITH_SHEET = re.compile(r"(?i)(.+\.xls[xm])#(.+)")
"""This matches the name of a workbook that is followed by that of a sheet."""

_ZIP, _OLD_OFFICE = b"PK\3\4", b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"(?i)\s*<(\?xml|!doctype|html|table)")


@dataclass(frozen=True, kw_only=True)
class Table:
    """A table is what stands below a row of headings."""

    line: int
    """The headings are on this line."""
    separator: str
    """This is empty for a workbook, and for a file of one column."""
    sheet: str
    """This is the sheet's name if the workbook has several, and otherwise empty."""
    rows: list[Row]
    """These include the cells that have no heading."""
    columns: dict[str, list[Cell]]
    """Each key is the known name that a heading matches, or the heading without its unit."""
    units: dict[str, Cell]
    """This is the row of units below the headings, if there is one."""


@contextmanager
def read_table(
    path: Path,
    needed: Sequence[str],
    known: Mapping[str, str | None],
    *,
    sheet: str | None = None,
    wanted: Collection[str] = (),
    content: bytes | None = None,
) -> Iterator[Table]:
    """Yield the table below the first row that has the `needed` headings.

    `known` maps the names to recognise, in any letter case, to their unit or None. A unit may be
    given in a heading or in a row of its own below the headings. A sheet is chosen by `sheet`, or
    by a path such as `runs.xlsx#March`, or else by its headings, among which the `wanted` ones
    count too. Raises `StudyError`. One that is raised within the block gets the file's name too.
    If the file's `content` is given, the path is only its name, and the disk is not touched.
    """
    named = WITH_SHEET.fullmatch(path.name)
    if named and (content is not None or not path.exists()):
        path, sheet = path.with_name(named[1]), sheet or named[2]
    search = _Search(needed, known)
    with errors_in(path, lines={}):
        if content is None:
            content = read_limited(path, MAX_BYTES, "keep fewer rows")
        if content.startswith((_ZIP, _OLD_OFFICE)):
            sheets = _workbook(content)
            found = _choose_sheet(sheets, sheet, search, wanted, path.name)
            title = found.sheet.name if len(sheets) > 1 else ""
        else:
            found, title = _split_text(_text(content, path, sheet), search), ""
    with errors_in(f"{path}#{title}" if title else path, lines={}):
        yield _table(found, search, title)


@dataclass(frozen=True)
class _Headings:
    """This is the row of a sheet that is most like the wanted headings."""

    sheet: Sheet
    index: int
    names: list[str]
    missing: list[str]
    has_numbers: bool
    """There is a number in one of the two rows below it."""

    @property
    def row(self) -> Row:
        return self.sheet.rows[self.index]

    @property
    def below(self) -> list[Row]:
        return self.sheet.rows[self.index + 1 :]

    @property
    def rank(self) -> tuple[int, bool]:
        """Return a key by which the best headings sort first."""
        return len(self.missing), bool(self.missing) or not self.has_numbers


class _Search:
    """This looks for the row of headings in sheets."""

    def __init__(self, needed: Sequence[str], known: Mapping[str, str | None]) -> None:
        self.needed, self.known, self._matcher = needed, known, HeadingMatcher(known)

    def headings(self, sheet: Sheet) -> _Headings:
        """Return the first of the best rows. A title may name the variables too."""
        found: list[_Headings] = []
        for index, row in enumerate(sheet.rows[:TITLE_ROWS]):
            names = [self._matcher.name(cell.text) for cell in row]
            lacking = {*self.needed}.difference(names)
            missing = [name for name in self.needed if name in lacking]
            below = [cell for each in sheet.rows[index + 1 : index + 3] for cell in each]
            if found and not found[-1].missing and self._is_title(sheet.rows[index - 1], row):
                found.pop()
            found.append(_Headings(sheet, index, names, missing, any(map(is_number, below))))
            if len(found) > 1 and found[-2].rank == (0, False):
                break
        return min(found, key=lambda each: each.rank)

    def _is_title(self, row: Row, below: Row) -> bool:
        """Return whether the row below has the needed headings too, and is no row of units."""
        own = [cell.text for cell in below if not cell.is_repeat]
        if all(map(is_usual_unit, filter(None, own))) or _texts(row) == _texts(below):
            return False
        return {*self.needed} <= {*map(self._matcher.name, own)}

    def fits(self, found: _Headings) -> bool:
        """Return whether the separator puts numbers below the headings, and no cells beyond."""
        if found.missing or any(_texts(row[len(found.row) :]) for row in found.below):
            return False
        place, last = found.names.index(self.needed[0]), found.names[-1]
        if found.sheet.separator == "," and len(found.row) == 2 and len(last) > 1:
            # `su, kPa` above `41,5` is one column.
            is_one_column = last not in self.known and is_usual_unit(last)
            if is_one_column and not any("." in "".join(_texts(row)) for row in found.below):
                return False
        return any(is_number(row[place]) for row in found.below if place < len(row))


def _workbook(content: bytes) -> list[Sheet]:
    if content.startswith(_ZIP):
        from betaline_schema.sheets import workbooks

        return workbooks.read(content)
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise StudyError.at((), "is encrypted; save a copy without its password or protection")
    raise StudyError.at((), "is in the old format of Excel (.xls); save it as .xlsx or as CSV")


def _text(content: bytes, path: Path, sheet: str | None) -> str:
    if content.startswith(b"%PDF"):
        raise StudyError.at((), "is a PDF; copy its table to a workbook or a CSV file")
    text = csv_files.text_of(content)
    if _MARKUP.match(text):
        raise StudyError.at((), "is a web page or XML; open it in Excel, and save it as .xlsx")
    if sheet:
        raise StudyError.at((), f"is CSV text, which has no sheet {quote(sheet)}; name none")
    if text and path.suffix.lower().startswith(".xls"):
        # An earlier release exported CSV under such names, and imported it again.
        logger.warning("%s is text, not a workbook, and is read as CSV; rename it to .csv", path)
    return text


def _split_text(text: str, search: _Search) -> _Headings:
    """Return the headings by the separator that suits them best, with the whole file below."""

    def rank(found: _Headings) -> tuple[object, ...]:
        fits = search.fits(found)
        # A comma or a space may be part of a heading or a number, which the others hardly are.
        is_plain = fits and found.sheet.separator in ";\t|" and len(found.row) > 1
        return not fits, not is_plain, found.rank

    tops = [top for top in csv_files.beginnings(text, TITLE_ROWS) if top.rows]
    if not tops:
        raise StudyError.at((), f"is empty; expected the headings {listing(search.needed)}")
    found = min(map(search.headings, tops), key=rank)
    if found.missing:
        return found
    rows = list(csv_files.rows_of(text, found.sheet.separator))
    return replace(found, sheet=replace(found.sheet, rows=rows))


def _choose_sheet(
    sheets: Sequence[Sheet], name: str | None, search: _Search, wanted: Collection[str], file: str
) -> _Headings:
    """Return the headings on the named sheet, or else on the only sheet that has them.

    A hidden sheet counts only if no other has them.
    """
    if name is not None:
        names = [each.name for each in sheets]
        sheets = [
            each for each in sheets if each.name.strip().casefold() == name.strip().casefold()
        ]
        if not sheets:
            raise StudyError.at((), unknown("sheet", name, names))
    found = [search.headings(each) for each in sheets if each.rows]
    if not found:
        raise StudyError.at((), f"is empty; expected the headings {listing(search.needed)}")

    def rank(each: _Headings) -> tuple[object, ...]:
        return each.rank, len({*wanted}.difference(each.names)), each.sheet.is_hidden

    best = [each for each in found if rank(each) == min(map(rank, found))]
    if len(best) > 1:
        names = [each.sheet.name for each in best]
        if lacking := best[0].missing:
            message = f"no column is headed {listing(map(quote, lacking))} on any of the sheets"
            raise StudyError.at((), f"{message} {listing(quote(s.name) for s in sheets)}")
        raise StudyError.at(
            (),
            f"the sheets {listing(map(quote, names))} each have the headings "
            f"{listing(search.needed)}; name one, as in {quote(f'{file}#{names[0]}')}",
        )
    return best[0]


def _table(found: _Headings, search: _Search, title: str) -> Table:
    headings, known, separator = found.row, search.known, found.sheet.separator
    line, texts = headings[0].line, [cell.text for cell in headings]
    if found.missing:
        lacking = listing(map(quote, found.missing))
        message = f"no column is headed {lacking}; the headings are {listing(_texts(headings))}"
        raise StudyError.at((), message, line=line)
    rows = [row for row in found.below if [cell.text for cell in row] != texts]
    if separator:
        csv_files.check_widths(rows, headings, separator)
    else:  # Notes beside the table of a workbook are no rows of it.
        rows = [row for row in rows if any(c.text and t for c, t in zip(row, texts, strict=True))]
    columns: dict[str, list[Cell]] = {}
    stated: dict[str, Cell] = {}
    for place, name in enumerate(found.names):
        if name in columns and name in known:
            raise StudyError.at((), f"two columns are headed {quote(name)}; keep one", line=line)
        if name and name not in columns:
            for row in rows:
                row.extend([Cell("", row[0].line)] * (place + 1 - len(row)))
                row[place] = row[place]._replace(heading=name)
            columns[name] = [row[place] for row in rows]
            stated[name] = headings[place]._replace(text=unit_in(texts[place]), heading=name)
    units = {}
    if rows and all(could_be_unit(cells[0], known.get(name)) for name, cells in columns.items()):
        tops = {name: cells.pop(0) for name, cells in columns.items()}
        units = {name: cell for name, cell in tops.items() if cell.text and not cell.is_repeat}
        del rows[0]
    if not rows:
        raise StudyError.at((), "has headings, but no rows below them", line=line)
    for name, cells in columns.items():
        given = [stated[name], *([units[name]] if name in units else [])]
        for unit in given:
            check_unit(unit, known.get(name))
        if "%" in map(plain_unit, [known.get(name) or "", *(unit.text for unit in given)]):
            cells[:] = map(_in_percent, cells)
    separator = separator if len(headings) > 1 else ""
    return Table(
        line=line, separator=separator, sheet=title, rows=rows, columns=columns, units=units
    )


def _in_percent(cell: Cell) -> Cell:
    """Return a cell that shows 25% as the number 25. A workbook stores it as 0.25."""
    return cell._replace(number=float(Decimal(cell.text) * 100)) if cell.is_percentage else cell


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row if cell.text]
