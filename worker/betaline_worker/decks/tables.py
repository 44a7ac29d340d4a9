"""One column of a table in a text file: CSV, or a listing whose columns are set off by spaces."""

import csv
import re
from collections.abc import Callable, Sequence

from betaline_schema.errors import did_you_mean, quote
from betaline_worker.decks.numbers import NO_NUMBER, NUMBER, Unreadable

Split = Callable[[str], list[str]]

_CELL = re.compile(rf"{NO_NUMBER}|{NUMBER}|")
_TOUCHING = re.compile(r"(?<=[\d*])(?=-\d*\.\d)|(?<=\d)(?=\*\*)|(?<=\*\*)(?=\d)")
_FILLER = re.compile(r"\s*(#.*|[-=_+|\s]*)")


def column(text: str, wanted: int | str, decimal: str | None) -> list[tuple[int, str]]:
    """Each row's line index, and its cell. A table that breaks off and goes on is refused."""
    lines = text.split("\n")
    if isinstance(wanted, int):
        first, split = _first_row(lines, 0, wanted - 1, _splits(decimal))
        position = wanted - 1
    else:
        top, position, split, width = _heading(lines, wanted, decimal)
        first, split = _first_row(lines, top + 1, position, [split])
        if len(split(lines[first])) != width:
            raise Unreadable(
                f"has {width} headings over {len(split(lines[first]))} columns; "
                "give the column's position in place of its name"
            )
    shape, preamble = _shape(split(lines[first])), {line.strip() for line in lines[:first]}
    cells, gap = [], None
    for index in range(first, len(lines)):
        line, row = lines[index], split(lines[index])
        if line.strip() in preamble or _FILLER.fullmatch(line):
            continue  # such as the headings again, on a new page
        if _shape(row) != shape:
            # Text below a table is a footer, but a row that begins like the others is one of them.
            if _CELL.fullmatch(row[0]) and shape[0]:
                raise Unreadable(f"has the incomplete or odd row {quote(line.strip())}")
            gap = gap or line.strip()
        elif gap:
            raise Unreadable(
                f"has more rows after {quote(gap)}; say with after and until which table is meant"
            )
        else:
            cells.append((index, row[position]))
    return cells


def _splits(decimal: str | None) -> list[Split]:
    """The ways in which a line may be divided, the least ambiguous first."""

    def at(separator: str) -> Split:
        def split(line: str) -> list[str]:
            bare = line.strip().strip("|") if separator == "|" else line
            row = next(csv.reader([bare], delimiter=separator, skipinitialspace=True), [""])
            return [cell.strip() for cell in row or [""]]

        return split

    def at_spaces(line: str) -> list[str]:
        return _TOUCHING.sub(" ", line).split() or [""]

    return [at(";"), at("\t"), at("|"), *([] if decimal == "comma" else [at(",")]), at_spaces]


def _heading(lines: Sequence[str], name: str, decimal: str | None) -> tuple[int, int, Split, int]:
    """Its line, its position, how the lines are divided, and into how many cells."""
    *separated, at_spaces = _splits(decimal)
    for index, line in enumerate(lines):
        if name not in line:
            continue
        line = line.strip().removeprefix("#").strip() if line.lstrip().startswith("#") else line
        wide = re.split(r"\s{2,}", line.strip())  # for headings such as "M [kNm]"
        ways = [(split(line), split) for split in separated if len(split(line)) > 1]
        ways += [(wide, at_spaces)] * (len(wide) > 1) + [(line.split(), at_spaces)]
        for cells, split in ways:
            if cells.count(name) > 1:
                raise Unreadable(f"has several columns {quote(name)}; give the position of one")
            if name in cells:
                return index, cells.index(name), split, len(cells)
    words = {word for line in lines[:200] for word in re.split(r"[\s;,|]+", line) if word}
    hint = did_you_mean(name, sorted(words)) or "check its spelling"
    raise Unreadable(f"has no column {quote(name)}; {hint}")


def _first_row(
    lines: Sequence[str], start: int, position: int, splits: Sequence[Split]
) -> tuple[int, Split]:
    """The first line that is mostly numbers and has one at this position."""
    for index in range(start, len(lines)):
        if _FILLER.fullmatch(lines[index]):
            continue
        rows = [(split(lines[index]), split) for split in splits]
        # Where spaces already divide a line into numbers, its commas are decimal marks.
        spaced = rows[-1] if len(rows[-1][0]) > 1 and all(_shape(rows[-1][0])) else None
        divided = next((each for each in rows if len(each[0]) > 1), rows[-1])
        row, split = spaced if spaced and not re.search(r"[;\t|]", lines[index]) else divided
        numbers = _shape(row)
        if position < len(row) and numbers[position] and 2 * sum(numbers) >= len(row):
            return index, split
    raise Unreadable("has no row with a number in that column")


def _shape(row: Sequence[str]) -> list[bool]:
    return [bool(_CELL.fullmatch(cell)) for cell in row]
