"""The numbers of a table, whose decimal mark is a point or a comma.

`1,234` and `1.234` can each be read in two ways. The table's other numbers decide, and where they
cannot, the reading is refused.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from betaline_schema.errors import StudyError, quote

_GAPS = " \u00a0\u202f\u2009'’"
_NAMES = {".": "point", ",": "comma"}


def _spelling(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{grouping}{_GAPS}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eEdD][-+]?[0-9]+)?"
    )


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


@dataclass(frozen=True)
class Cell:
    text: str
    line: int
    heading: str

    def refusal(self, message: str) -> StudyError:
        return StudyError.at((self.heading,), message, line=self.line)


def readings(text: str) -> dict[str, float]:
    """Its value under each decimal mark with which it is a finite number."""
    text, found = text.replace("−", "-"), {}
    for mark, spelling in _SPELLINGS.items():
        if match := spelling.fullmatch(text):
            plain = text.replace(match["gap"], "") if match["gap"] else text
            value = float(plain.replace(",", ".").lower().replace("d", "e"))
            if math.isfinite(value):
                found[mark] = value
    return found


class Numerals:
    """How one table writes its numbers. Raises `StudyError` if it does so in both ways."""

    def __init__(self, cells: Sequence[Cell], separator: str) -> None:
        witnesses: dict[str, Cell] = {}
        self._shown: set[str] = set()
        """Headings of the columns that show their decimal mark."""
        for cell in cells:
            if len(marks := readings(cell.text)) == 1:
                witnesses.setdefault(next(iter(marks)), cell)
                self._shown.add(cell.heading)
        if len(witnesses) == 2:
            (mark, first), (other, second) = witnesses.items()
            raise second.refusal(
                f"{quote(second.text)} has a decimal {_NAMES[other]}, but {quote(first.text)} on "
                f"line {first.line} has a decimal {_NAMES[mark]}; use one of the two throughout"
            )
        self._mark = next(iter(witnesses), "," if separator == ";" else ".")

    def value(self, cell: Cell) -> float:
        found = readings(cell.text)
        if self._mark not in found:
            what = quote(cell.text) if cell.text else "nothing"
            raise cell.refusal(f"expected a number such as 9.8 or 3e5, found {what}")
        is_grouped = len({*found.values()}) > 1 and self._mark not in cell.text
        if is_grouped and cell.heading not in self._shown:
            small, large = sorted(found.values(), key=abs)
            raise cell.refusal(
                f"{quote(cell.text)} may be {small:g} or {large:g}; "
                "write it with no thousands separator, or with a fourth decimal"
            )
        return found[self._mark]
