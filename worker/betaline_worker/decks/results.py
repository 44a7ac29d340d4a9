"""This module reads outputs from the files that a solver leaves, for `DeckDriver`.

A `Reading` is one entry of the model's `outputs`. It names a file, and a pattern, a table column or
a JSONPath that locates the number there.
"""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import StudyError, listing, quote
from betaline_schema.mechanisms import MECHANISM
from betaline_schema.models.decks import Reading
from betaline_worker.decks import numbers, patterns, tables
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.process import LOG
from betaline_worker.supervisor import MAX_LOG_BYTES

_BARE_NON_FINITE = re.compile(r'("(?:[^"\\]|\\.)*"?)|[-+]?(?:nan(?:\(ind\))?|inf(?:inity)?)', re.I)
"""This matches nan and inf in JSON. Its first branch matches a string, which is left as it is."""


@dataclass(frozen=True)
class Found:
    value: float
    source: str
    """This tells the user where the value was found."""


class Results:
    """This gives the files in an attempt's folder as text. The file None is the solver's log."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._texts: dict[str | None, str] = {}

    def has(self, file: str | None) -> bool:
        return (self.folder / (file or LOG)).is_file()

    def text(self, file: str | None) -> str:
        if file not in self._texts:
            self._texts[file] = self._load(file)
        return self._texts[file]

    def _load(self, file: str | None) -> str:
        path = self.folder / (file or LOG)
        if file and not path.is_file():
            there = sorted(each.name for each in self.folder.iterdir() if each.name != LOG)
            raise Unreadable(f"wrote no {file} (its folder holds {listing(there) or 'nothing'})")
        if not path.is_file() or path.stat().st_size > MAX_LOG_BYTES:
            raise Unreadable(f"{name_of(file)} is over {MAX_LOG_BYTES // 10**6} MB, or was lost")
        return re.sub(r"\r\n?", "\n", decode_anyhow(path.read_bytes()).replace("\0", ""))


def name_of(file: str | None) -> str:
    return file or "the log"


def parse_json(text: str) -> object:
    """Parse JSON, and read the nan and inf of C and Fortran as NaN. Raises `ValueError`."""
    try:
        return json.loads(_BARE_NON_FINITE.sub(lambda m: m[1] or "NaN", text), parse_int=float)
    except RecursionError:
        raise ValueError("it is nested too deep") from None


def check(readings: Mapping[str, Reading]) -> None:
    """Raise `StudyError`, before any run, for a pattern or a JSONPath that cannot be used."""
    for name, reading in readings.items():
        if reading.text and name != MECHANISM:
            message = f'only the output "{MECHANISM}" may be a text; rename it, or remove text'
            raise StudyError.at(("model", "outputs", name, "text"), message)
        try:
            if reading.path:
                _json_values(reading.path, {})
            elif reading.pattern and not reading.text:
                patterns.finder(reading.pattern)
        except (Unreadable, re.error, IndexError) as error:
            raise StudyError.at(("model", "outputs", name), f"cannot be used: {error}") from None


def read(reading: Reading, results: Results) -> Found:
    """Return one output. Raises `Unreadable`, with what was looked for and what was there."""
    whole, name = results.text(reading.file), name_of(reading.file)
    try:
        start, end = _span(reading, whole)
        text = whole[start:end]
        if reading.path:
            values = _in_json(reading.path, text, reading.decimal)
            return Found(numbers.taken(values, reading.take), f"{name}: {reading.path}")
        cells = _cells(reading, text)
        if reading.take in ("first", "last"):  # The other cells need not be readable.
            cells = [cells[0 if reading.take == "first" else -1]]
        values = [numbers.parse(token, reading.decimal) for _, token in cells]
        offset, _ = cells[numbers.choose(values, reading.take)]
    except Unreadable as problem:
        raise Unreadable(f"{name} {problem}") from None
    line = whole.count("\n", 0, start + offset) + 1
    shown = whole[whole.rfind("\n", 0, start + offset) + 1 :][:200].partition("\n")[0]
    return Found(numbers.taken(values, reading.take), f"{name}:{line}: {' '.join(shown.split())}")


def read_name(reading: Reading, results: Results) -> object:
    """Return what a reading with `text` finds. In JSON it may be no text. Raises `Unreadable`."""
    whole = results.text(reading.file)
    try:
        start, end = _span(reading, whole)
        if reading.path:
            found = _at_path(reading.path, whole[start:end])
        else:
            assert reading.pattern is not None
            found = [*patterns.names(reading.pattern, whole[start:end])]
        if not reading.take and any(each != found[0] for each in found):
            raise Unreadable("has several names that differ; add take: first or take: last")
    except Unreadable as problem:
        raise Unreadable(f"{name_of(reading.file)} {problem}") from None
    name = found[-1 if reading.take == "last" else 0]
    return f"{name:g}" if isinstance(name, float) else name


def _span(reading: Reading, text: str) -> tuple[int, int]:
    """Return the offsets of the lines between the last `after` and the next `until`."""
    start, end = 0, len(text)
    if reading.after:
        ends = [match.end() for match in re.finditer(reading.after, text, re.M)]
        if not ends:
            why = patterns.why_no_match(reading.after, text)
            raise Unreadable(f"lacks {quote(reading.after)}: {why}")
        start = (text + "\n").index("\n", max(ends[-1] - 1, 0)) + 1
    if reading.until:
        match = re.compile(reading.until, re.M).search(text, start)
        if not match:
            raise Unreadable(f"ends before {quote(reading.until)}, so it may be incomplete")
        end = text.rfind("\n", 0, match.start()) + 1
    return start, end


def _cells(reading: Reading, text: str) -> list[tuple[int, str]]:
    """Return the offset and the text of each number that the column or the pattern selects."""
    if reading.column is not None:
        starts = [0, *(match.end() for match in re.finditer("\n", text))]
        cells = tables.column(text, reading.column, reading.decimal)
        return [(starts[line], cell) for line, cell in cells]
    assert reading.pattern is not None
    if not (found := list(patterns.find(reading.pattern, text))):
        why = patterns.why_no_match(reading.pattern, text)
        raise Unreadable(f"has no match for {quote(reading.pattern)}: {why}")
    if reading.take != "first":
        positions, is_last = [position for position, _ in found], reading.take == "last"
        if line := patterns.skipped_line(reading.pattern, text, positions, is_last=is_last):
            raise Unreadable(
                f"has no number in {line} that fits the pattern; "
                "widen it, or narrow it if that line is no result"
            )
    return found


def _in_json(path: str, text: str, decimal: str | None) -> list[float]:
    return [_json_number(value, path, decimal) for value in _at_path(path, text)]


def _at_path(path: str, text: str) -> list[object]:
    try:
        document = parse_json(text)
    except ValueError as error:
        raise Unreadable(f"is incomplete or not JSON ({error})") from None
    found = _json_values(path, document)
    values = [v for each in found for v in (each if isinstance(each, list) else [each])]
    if not values:
        keys = f"; its keys are {listing(document)}" if isinstance(document, dict) else ""
        raise Unreadable(f"has nothing at {quote(path)}{keys}")
    return values


def _json_number(value: object, path: str, decimal: str | None) -> float:
    if isinstance(value, str):
        return numbers.parse(value, decimal)
    if not isinstance(value, float | None):
        raise Unreadable(f"has {quote(value)} at {quote(path)}, and an output is one number")
    return math.nan if value is None else value


def _json_values(path: str, document: object) -> list[object]:
    import jsonpath  # few models need it

    if not isinstance(document, dict | list):
        return [document] if path == "$" else []
    try:
        return jsonpath.findall(path, document)
    except jsonpath.JSONPathError as error:
        raise Unreadable(f"{quote(path)} is not a JSONPath ({error.message})") from None
