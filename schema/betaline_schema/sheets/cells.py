"""This module defines the cells and the sheets that CSV files and workbooks are read into."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from betaline_schema.errors import StudyError

Rows = Sequence[Sequence[str | float | None]]
"""These are the rows of a table that is to be written, beginning with its headings."""


class Cell(NamedTuple):
    """A cell is one entry of a table. Those of a CSV file have only the first three fields."""

    text: str
    line: int
    heading: str = ""
    address: str = ""
    """This is the cell's name in a workbook, such as B7."""
    number: float | None = None
    """This is the value of a cell that a workbook stores as a number, and not as text."""
    is_percentage: bool = False
    """The number is shown times 100, with a percent sign."""
    flaw: str = ""
    """This says why the cell cannot give a number, if its text does not show that."""
    is_repeat: bool = False
    """The cell is merged with the one above it, whose value it repeats."""
    is_hidden: bool = False
    """Its row is hidden, by hand or by a filter."""

    def refusal(self, message: str) -> StudyError:
        """Return an error that points at this cell."""
        message = f"cell {self.address}: {message}" if self.address else message
        return StudyError.at((self.heading,), message, line=self.line)


Row = list[Cell]
"""A row has at least one cell that is not empty."""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A sheet is one sheet of a workbook, or a CSV file as one separator splits it."""

    rows: list[Row]
    name: str = ""
    is_hidden: bool = False
    separator: str = ""
    """This is empty for a workbook."""


def stripped(text: str) -> str:
    """Return a cell's text without the spaces around it, including those of no width."""
    return text.strip().strip("\u200b\ufeff")


def printable(text: str) -> str:
    """Return the text with each control character written as an escape, such as `\\x1b`."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
