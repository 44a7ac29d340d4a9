"""This module splits CSV text into cells, and writes CSV that a spreadsheet cannot run.

Which separator a file uses is decided by `tables`, from where the headings are found.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from betaline_schema.encodings import decode
from betaline_schema.errors import StudyError
from betaline_schema.sheets.cells import Cell, Row, Rows, Sheet, printable, stripped

SEPARATORS = ",;\t| "

_FORMULA = re.compile(r"(^|;)(?=[\s']*[-+=@])")
"""This matches where a spreadsheet would see a formula begin, which is where a `'` goes."""
_ESCAPED_FORMULA = re.compile(r"(^|;)'(?=[\s']*[-+=@])")


def text_of(content: bytes) -> str:
    """Return the text of a CSV file, whichever encoding it was saved in."""
    return unicodedata.normalize("NFC", decode(content)).rstrip("\x1a\0")


def beginnings(text: str, count: int) -> Iterator[Sheet]:
    """Yield the first `count` rows as each of the separators splits them."""
    for separator in SEPARATORS:
        rows: list[Row] = []
        with suppress(StudyError):  # A real error recurs when the whole table is read.
            rows.extend(islice(rows_of(text, separator), count))
        yield Sheet(rows=rows, separator=separator)


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """Yield the rows that are not empty, without the `'` that `written` puts before a formula."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if any(texts := [stripped(cell) for cell in row]):
                yield [Cell(_unescaped(each), line) for each in texts]
            if reader.line_num > line:
                _check_quotes(text, line, reader.line_num)
            line = reader.line_num + 1
    except csv.Error as error:
        raise StudyError.at((), f"is not CSV: {error}", line=line) from None


def check_widths(rows: Sequence[Row], headings: Row, separator: str) -> None:
    """Refuse a row with too many cells, which an unquoted decimal comma would cause.

    Such a comma shifts the cells after it, so the row is refused even if its last cell is empty.
    """
    named = max(place for place, heading in enumerate(headings, start=1) if heading.text)
    widest = max(min(map(len, rows), default=0), len(headings))
    for row in rows:
        if any(cell.text for cell in row[named:]) or (separator == "," and len(row) > widest):
            comma_hint = "with decimal commas, separate the cells by ;"
            hint = comma_hint if separator == "," else "give every column a heading"
            message = f"has {len(row)} cells below {named} headings; {hint}"
            raise StudyError.at((), message, line=row[0].line)


def written(rows: Rows, separator: str = ",") -> str:
    """Return the rows as CSV text, in which numbers keep every digit.

    Text that a spreadsheet would run as a formula gets a `'` in front.
    """
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
        [_escaped(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def _escaped(text: str) -> str:
    """Return the text with control characters escaped, and a `'` before what looks like a formula.

    That includes text after a semicolon, where some spreadsheets split a cell despite its quotes.
    """
    return _FORMULA.sub(r"\1'", printable(text))


def _unescaped(text: str) -> str:
    return _ESCAPED_FORMULA.sub(r"\1", text) if "'" in text else text


def _check_quotes(text: str, first: int, last: int) -> None:
    """Refuse a quote that is never closed, which would make one cell of all the rows below it."""
    lines = islice(io.StringIO(text, newline=None), first - 1, last)
    if sum(line.count('"') for line in lines) % 2:
        raise StudyError.at((), 'a " is opened and never closed; remove it', line=first)
