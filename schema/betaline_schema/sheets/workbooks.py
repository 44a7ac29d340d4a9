"""This module reads the cells of an .xlsx workbook, and writes one, with openpyxl.

It is imported only when a workbook is met, because openpyxl is slow to load.

Sheets are read with openpyxl's own parser, which is not part of its public interface. That
interface either fills a sheet's whole declared size, which a small file can make enormous, or drops
merged cells and hidden rows, and it cannot tell a formula without a result from an empty cell.
"""

import io
import math
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from betaline_schema.errors import StudyError
from betaline_schema.sheets.cells import Cell, Row, Rows, Sheet, printable, stripped

MAX_UNPACKED = 50_000_000
"""The parts of a workbook may have this many bytes together, which is a million full cells."""

MAX_CELLS = 1_000_000
"""A workbook may have this many cells, five times the most runs of the most random variables."""

EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
"""Excel opens no sheet that is larger than this."""

_SMALLER = "copy the table alone to a new workbook, or save it as CSV"
_SAVE_AGAIN = "save it as an Excel workbook (.xlsx) or as CSV"
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "Index/Document.iwa": "a file of Apple's Numbers",
    "word/document.xml": "a Word document",
}
"""Each of these ZIP formats is known by one of its parts."""
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s/>]")
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
"""A library that cannot calculate sets this flag, and may store 0 as each formula's result."""
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
"""This matches the parts of a number format that are shown as they are."""

_Filled = dict[int, dict[int, Cell]]
"""These are the cells that are not empty, by row and then by column."""


def read(content: bytes) -> list[Sheet]:
    """Return the sheets of a workbook. Raises `StudyError` if it is too large or unreadable."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            is_calculated = _inspect(archive)
        with warnings.catch_warnings(action="ignore"):  # They are about styles and drawings.
            book = load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            return [_sheet(each, is_calculated) for each in book.worksheets]
    except StudyError:
        raise
    except Exception:  # A damaged file raises almost anything in zipfile, zlib or openpyxl.
        message = f"is a damaged or incomplete workbook; open it, and {_SAVE_AGAIN}"
        raise StudyError.at((), message) from None


def written(rows: Rows, name: str) -> bytes:
    """Return a workbook with these rows on one sheet. Raises `StudyError` if they do not fit."""
    if len(rows) > EXCEL_ROWS or len(rows[0]) > EXCEL_COLUMNS:
        size = f"{len(rows):,} rows and {len(rows[0]):,} columns"
        raise StudyError.at((), f"a sheet cannot hold {size}; write a .csv file")
    book, content = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet(name)
    sheet.freeze_panes = "A2"
    headings = [_written_cell(sheet, heading) for heading in rows[0]]
    for column, cell in enumerate(headings, start=1):
        cell.font = Font(name="Calibri", size=11, bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = max(len(cell.value) + 2, 14)
    sheet.append(headings)
    for row in rows[1:]:
        sheet.append(
            [None if value in (None, "") else _written_cell(sheet, value) for value in row]
        )
    book.save(content)
    return content.getvalue()


def _written_cell(sheet: Any, value: str | float | None) -> Any:
    """Return a cell whose type is set here, since openpyxl would take `=A1` for a formula."""
    if isinstance(value, int | float) and math.isfinite(value):
        # openpyxl would write 16 digits, and a float needs up to 17.
        cell = WriteOnlyCell(sheet, str(value))
        cell.data_type = "n"
        return cell
    # Excel reads _x0041_ as the letter A, unless its first underscore is itself escaped.
    text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(str(value)))
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if text.lstrip().startswith(tuple("=+-@")):
        cell.quotePrefix = True  # It then stays text when someone edits the cell.
    return cell


def _inspect(archive: ZipFile) -> bool:
    """Refuse another format or too large a workbook, and return whether it was ever calculated.

    `zipfile` never unpacks more of a part than the size that the archive states for it.
    """
    names = archive.namelist()
    for part, kind in _OTHER_FORMATS.items():
        if part in names:
            raise StudyError.at((), f"is {kind}, which cannot be read; {_SAVE_AGAIN}")
    if "[Content_Types].xml" not in names:
        raise StudyError.at((), "is a ZIP archive, not a workbook; unpack the table from it")
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
        raise StudyError.at((), f"is over {MAX_UNPACKED // 10**6} MB when unpacked; {_SMALLER}")
    is_calculated, cells = True, 0
    for name in names:
        text = archive.read(name)
        if name.endswith("workbook.xml"):
            if b"purl.oclc.org/ooxml" in text:
                raise StudyError.at((), f"is in the format Strict Open XML; {_SAVE_AGAIN}")
            is_calculated = not _NEVER_CALCULATED.search(text)
        elif b"sheetData" in text:
            _check_count(cells := cells + _CELL_TAG.subn(b"", text, MAX_CELLS + 1)[1])
    return is_calculated


def _check_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise StudyError.at((), f"has over {MAX_CELLS:,} cells; {_SMALLER}")


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """This parser gives the stored result of a formula, and also says that there is a formula."""

    def parse_cell(self, element: Any) -> tuple[dict[str, Any], bool]:
        return super().parse_cell(element), element.find(FORMULA_TAG) is not None


def _sheet(sheet: Any, is_calculated: bool) -> Sheet:
    book, filled = sheet.parent, _Filled()
    with sheet._get_source() as source:
        parser = _Parser(
            source, sheet._shared_strings, True, book.epoch, date_formats=book._date_formats
        )
        for line, entries in parser.parse():
            is_hidden = parser.row_dimensions.pop(str(line), {}).get("hidden") in ("1", "true")
            for fields, is_formula in entries:
                cell = _cell(ReadOnlyCell(sheet, **fields), is_formula, is_calculated)
                if cell.text:
                    cell = cell._replace(is_hidden=True) if is_hidden else cell
                    filled.setdefault(cell.line, {})[fields["column"]] = cell
    merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
    rows = list(_rows(filled, merged))
    return Sheet(rows=rows, name=sheet.title, is_hidden=sheet.sheet_state != "visible")


def _cell(stored: Any, is_formula: bool, is_calculated: bool) -> Cell:
    value, line, address = stored.value, stored.row, stored.coordinate
    is_missing = value is None and stored.data_type != "str"
    if is_formula and (is_missing or (value == 0 and not is_calculated)):
        flaw = "has a formula that was never calculated; open the workbook in Excel, and save it"
        return Cell("=", line, address=address, flaw=flaw)
    if value is None:
        return Cell("", line)
    if stored.data_type == "d":
        text = str(value).removesuffix(" 00:00:00")
        flaw = f"is the date or time {text}; format the cell as a number, and type its value again"
        return Cell(text, line, address=address, flaw=flaw)
    if stored.data_type == "n" and math.isfinite(value):
        is_percentage = stored.has_style and "%" in _LITERALS.sub("", stored.number_format)
        return Cell(str(value), line, "", address, float(value), is_percentage)
    text = re.sub(r"_x(000D|005F)_", lambda escape: chr(int(escape[1], 16)), str(value))
    return Cell(stripped(unicodedata.normalize("NFC", text)), line, address=address)


def _rows(filled: _Filled, merged: Iterable[Any]) -> Iterator[Row]:
    """Yield the rows without the empty columns. A merged cell repeats down its first column."""
    columns = sorted({column for cells in filled.values() for column in cells})
    _check_count(len(columns) * len(filled))
    letters = [get_column_letter(column) for column in columns]
    last_line = {(each.min_row, each.min_col): each.max_row for each in merged}
    above: dict[int, Cell] = {}
    for line, cells in sorted(filled.items()):
        row = []
        for column, letter in zip(columns, letters, strict=True):
            top = above.get(column)
            if column in cells:
                above[column] = cell = cells[column]
            elif top and line <= last_line.get((top.line, column), 0):
                cell = top._replace(line=line, is_repeat=True)
            else:
                cell = Cell("", line, address=f"{letter}{line}")
            row.append(cell)
        yield row
