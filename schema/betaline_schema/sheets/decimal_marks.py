"""This module reads the numbers of a table whose decimal mark may be a point or a comma.

`1,234` and `1.234` can each be read in two ways, because either sign may also separate thousands.
The table's other numbers decide which is meant. Where they cannot, the number is refused.
A cell that a workbook stores as a number has no mark, and says nothing of those stored as text.
"""

import math
import re
from collections.abc import Sequence

from betaline_schema.errors import quote
from betaline_schema.sheets.cells import Cell

_GAPS = " \u00a0\u202f\u2009'’"
"""These spaces and apostrophes may separate thousands, whichever the decimal mark is."""
_NAMES = {".": "point", ",": "comma"}


def _number_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    """Return the pattern of a number with this decimal mark, and `grouping` between thousands."""
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{grouping}{_GAPS}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eEdD][-+]?[0-9]+)?"
    )


_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def values_by_mark(text: str) -> dict[str, float]:
    """Return the text's value for each decimal mark with which it is a finite number.

    "1,234" gives {".": 1234, ",": 1.234}, "1,5" gives {",": 1.5}, and "abc" gives {}.
    """
    text, found = text.replace("−", "-"), {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            plain = text.replace(match["gap"], "") if match["gap"] else text
            value = float(plain.replace(",", ".").lower().replace("d", "e"))
            if math.isfinite(value):
                found[mark] = value
    return found


def is_number(cell: Cell) -> bool:
    """Return whether the cell holds a number, with either decimal mark."""
    return cell.number is not None or bool(values_by_mark(cell.text))


def shown_mark(cell: Cell) -> str | None:
    """Return the cell's decimal mark, if its text can be read with only one of the two."""
    marks = values_by_mark(cell.text) if cell.number is None else {}
    return next(iter(marks)) if len(marks) == 1 else None


class NumberReader:
    """This infers one table's decimal mark from its cells, and then reads numbers with it.

    If no cell shows the mark, it is `usual`. Without that, a number that needs one is refused.
    Raises `StudyError` if the table uses both marks.
    """

    def __init__(self, cells: Sequence[Cell], usual: str | None) -> None:
        first_with_mark: dict[str, Cell] = {}
        self._shown: set[str] = set()
        """These are the headings of the columns in which some cell shows the decimal mark."""
        for cell in cells:
            if shown := shown_mark(cell):
                first_with_mark.setdefault(shown, cell)
                self._shown.add(cell.heading)
        if len(first_with_mark) == 2:
            (mark, first), (other, second) = first_with_mark.items()
            raise second.refusal(
                f"{quote(second.text)} has a decimal {_NAMES[other]}, but {quote(first.text)} on "
                f"line {first.line} has a decimal {_NAMES[mark]}; use one of the two throughout"
            )
        self._mark = next(iter(first_with_mark), usual)

    def value(self, cell: Cell) -> float:
        """Return the cell's number. Raises `StudyError` if it has none, or if it is ambiguous.

        A sign is taken to separate thousands only if the same column shows the decimal mark.
        """
        if cell.number is not None:
            return cell.number
        if cell.flaw:
            raise cell.refusal(cell.flaw)
        found, mark = values_by_mark(cell.text), self._mark or "."
        if mark not in found:
            what = quote(cell.text) if cell.text else "nothing"
            raise cell.refusal(f"expected a number such as 9.8 or 3e5, found {what}")
        may_be_grouped = self._mark is None or mark not in cell.text
        if len({*found.values()}) > 1 and may_be_grouped and cell.heading not in self._shown:
            small, large = sorted(found.values(), key=abs)
            raise cell.refusal(
                f"{quote(cell.text)} may be {small:g} or {large:g}; "
                "write it with no thousands separator, or with a fourth decimal"
            )
        return found[mark]
