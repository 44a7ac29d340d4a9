"""This module reads one column of a table in a solver's output, for `results` and CalculiX.

The table may be CSV, or a listing whose columns are set off by spaces. A row's shape says which of
its cells are numbers, and the table's rows are the lines with the same shape as its first.
"""

import csv
import re
from collections.abc import Callable, Sequence

from betaline_schema.errors import did_you_mean, quote
from betaline_worker.decks.numbers import NO_NUMBER, NUMBER, Unreadable

Split = Callable[[str], list[str]]

_CELL = re.compile(rf"{NO_NUMBER}|{NUMBER}|")
_TOUCHING = re.compile(r"(?<=[\d*])(?=-\d*\.\d)|(?<=\d)(?=\*\*)|(?<=\*\*)(?=\d)")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?")
_FILLER = re.compile(r"\s*(#.*|[-=_+|\s]*)")


def column(text: str, wanted: int | str, decimal: str | None) -> list[tuple[int, str]]:
    """Return the line index and the cell of each row, for a column name or a position from 1.

    Raises `Unreadable`, also if a row is damaged or if the rows go on after some other text.
    """
    lines = text.split("\n")
    if isinstance(wanted, int):
        position = wanted - 1
        first, split = _first_row(lines, position, decimal)
    else:
        top, position, split, width = _heading(lines, wanted, decimal)
        first = _first_row_below(lines, top, position, split, width)
    shape, preamble = _shape(split(lines[first])), {line.strip() for line in lines[:first]}
    cells: list[tuple[int, str]] = []
    gap = None
    for index in range(first, len(lines)):
        line, row = lines[index], split(lines[index])
        if _shape(row) == shape and any(row):
            if gap:
                raise Unreadable(
                    f"has more rows after {quote(gap)}; "
                    "say with after and until which table is meant"
                )
            cells.append((index, row[position]))
        elif line.strip() in preamble or not any(row) or _FILLER.fullmatch(line):
            continue  # such as the headings again, on a new page
        elif _is_damaged_row(row, shape, position, is_next=cells[-1][0] == index - 1):
            raise _odd_row_error(line)
        else:
            gap = gap or line.strip()
    return cells


def _is_damaged_row(
    row: Sequence[str], shape: Sequence[bool], position: int, *, is_next: bool
) -> bool:
    """Return whether a line of another shape is a damaged row, as opposed to a footer.

    Skipping a damaged row could give the wrong value. `is_next` says that the line directly follows
    a row.
    """
    if _count_numbers(row) > sum(shape):
        return True
    if shape[0]:
        lacks_value = _count_numbers(row) > 0 and _shape(row) == [
            is_number and at != position for at, is_number in enumerate(shape)
        ]
        return _shape(row)[0] or (is_next and lacks_value)
    return is_next and (len(row) == len(shape) or _count_numbers(row) > 0)


def _odd_row_error(line: str) -> Unreadable:
    return Unreadable(
        f"has the incomplete or odd row {quote(line.strip())}; "
        "if the table starts or ends there, say so with after or until"
    )


def _splits(decimal: str | None) -> list[Split]:
    """Return the ways to divide a line into cells, the least ambiguous first."""

    def at(separator: str) -> Split:
        def split(line: str) -> list[str]:
            bare = line.strip().strip("|") if separator == "|" else line
            try:
                row = next(csv.reader([bare], delimiter=separator, skipinitialspace=True), [""])
            except csv.Error:  # a cell of over 128 kB
                row = bare.split(separator)
            return [cell.strip() for cell in row or [""]]

        return split

    def at_spaces(line: str) -> list[str]:
        return _TOUCHING.sub(" ", line).split() or [""]

    return [at(";"), at("\t"), at("|"), *([] if decimal == "comma" else [at(",")]), at_spaces]


def _heading(lines: Sequence[str], name: str, decimal: str | None) -> tuple[int, int, Split, int]:
    """Return the heading's line, the column's position, how to divide lines, and the cell count.

    The heading is the last line above the rows that holds the name, since a title may hold it too.
    """
    *separated, at_spaces = _splits(decimal)
    found = None
    for index, line in enumerate(lines):
        if name not in line:
            if found and any(_is_numeric(split(line)) for split in (found[2], *separated)):
                break
            continue
        line = line.strip().removeprefix("#").strip() if line.lstrip().startswith("#") else line
        # Splitting at two or more spaces keeps a heading such as "M [kNm]" whole.
        wide = re.split(r"\s{2,}", line.strip())
        ways = [(split(line), split) for split in separated if len(split(line)) > 1]
        if len(wide) > 1:
            ways.append((wide, at_spaces))
        ways.append((line.split(), at_spaces))
        for cells, split in ways:
            if cells.count(name) > 1:
                raise Unreadable(f"has several columns {quote(name)}; give the position of one")
            if name in cells:
                found = index, cells.index(name), split, len(cells)
                break
    if found:
        return found
    words = {word for line in lines[:200] for word in re.split(r"[\s;,|]+", line) if word}
    hint = did_you_mean(name, sorted(words)) or "check its spelling"
    raise Unreadable(f"has no column {quote(name)}; {hint}")


def _first_row_below(
    lines: Sequence[str], top: int, position: int, split: Split, width: int
) -> int:
    """Return the index of the first row below the heading, past any units and ruled lines."""
    for index in range(top + 1, len(lines)):
        row = split(lines[index])
        if _FILLER.fullmatch(lines[index]) or not _count_numbers(row):
            continue
        if len(row) == width and _shape(row)[position]:
            return index
        if len(row) == width:
            raise _odd_row_error(lines[index])
        if _is_numeric(row):
            raise Unreadable(
                f"has {width} headings over {len(row)} columns; "
                "give the column's position in place of its name"
            )
    raise Unreadable("has no row with a number in that column")


def _first_row(lines: Sequence[str], position: int, decimal: str | None) -> tuple[int, Split]:
    """Return the first line that is mostly numbers with one at this position, and its `Split`."""
    splits = _splits(decimal)
    for index, line in enumerate(lines):
        if _FILLER.fullmatch(line):
            continue
        ways = [next((split for split in splits if len(split(line)) > 1), splits[-1])]
        words = splits[-1](line)
        commas = [word for word in words if "," in word]
        if len(words) > 1 and not re.search(r"[;\t|]", line):
            # Where spaces already divide a line into numbers, its commas are marks within them.
            if all(_shape(words)):
                ways = splits[-1:]
            elif commas and not decimal and all(map(_DECIMAL_COMMA.fullmatch, commas)):
                ways.append(splits[-1])
        elif not decimal and not position and _DECIMAL_COMMA.fullmatch(line.strip()):
            ways.append(splits[-1])
        for split in ways:
            row = split(line)
            if position < len(row) and _shape(row)[position] and _is_numeric(row):
                if len(ways) > 1:
                    raise Unreadable(
                        f"has {quote(line.strip())}, whose commas can be read in two ways; "
                        "add decimal: comma or decimal: point"
                    )
                return index, split
    raise Unreadable("has no row with a number in that column")


def _shape(row: Sequence[str]) -> list[bool]:
    """Return for each cell whether it is a number or empty."""
    return [bool(_CELL.fullmatch(cell)) for cell in row]


def _count_numbers(row: Sequence[str]) -> int:
    return sum(_shape([cell for cell in row if cell]))


def _is_numeric(row: Sequence[str]) -> bool:
    """Return whether the row has a number, and at least half its cells are numbers or empty."""
    return _count_numbers(row) > 0 and 2 * sum(_shape(row)) >= len(row)
