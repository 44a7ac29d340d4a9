"""This module recognises a table's headings and units, however they are spelt."""

import re
import unicodedata
from collections.abc import Collection

from betaline_schema.errors import quote
from betaline_schema.expressions import NAME
from betaline_schema.sheets.cells import Cell

_NAMED = re.compile(
    rf"(?P<name>{NAME})\s*(?:\[(?P<a>.*)\]|\((?P<b>.*)\)|(?:/|,|\sin\s)(?P<c>.+))?", re.DOTALL
)
"""This matches a name with an optional unit: `c [kPa]`, `c (kPa)`, `c / kPa` or `c in kPa`."""
_WORDED = re.compile(r"(?P<name>.+)(?:\[(?P<a>[^\[]*)\]|\((?P<b>[^(]*)\))", re.DOTALL)
"""This matches any other words with a unit in brackets, such as `Shear strength [kPa]`."""
_SAME_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "kn/m2": "kpa", "n/mm2": "mpa"}
_SYMBOL = r"(?:[kmg]?(?:pa|nm?)|[μmck]?m|k?g|t|s|h|d|days?|years?|[kp]s[if]|[tp][cs]f|ft|in|kips?)"
_USUAL_UNIT = re.compile(
    rf"[-–%1]|°c?|deg|rad|bar|(?:1/)?{_SYMBOL}-?[1-4]?(?:[/·*.]{_SYMBOL}-?[1-4]?)*"
)


class HeadingMatcher:
    """This matches the headings of a table to the known names."""

    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._by_case: dict[str, list[str]] = {}
        for name in known:
            self._by_case.setdefault(_folded(name), []).append(name)

    def name(self, heading: str) -> str:
        """Return the known name that a heading stands for, or else the heading without its unit."""
        heading = heading.removeprefix("# ")  # NumPy writes the headings as a comment.
        named, worded = _NAMED.fullmatch(heading), _WORDED.fullmatch(heading)
        bare = named["name"] if named else heading
        for text in (heading, bare, heading.removeprefix("#"), worded["name"] if worded else bare):
            if text in self._known:
                return text
            if len(alike := self._by_case.get(_folded(text), [])) == 1:
                return alike[0]
        return bare


def unit_in(heading: str) -> str:
    """Return the unit that a heading gives, or "" if it gives none."""
    match = _NAMED.fullmatch(heading) or _WORDED.fullmatch(heading)
    return (match["a"] or match["b"] or match.groupdict().get("c") or "") if match else ""


def could_be_unit(cell: Cell, expected: str | None) -> bool:
    """Return whether a cell could be a unit: it does not start like a number, or is like `1/s`.

    Where a unit is `expected`, `<5` or `n/a` is taken for a value, and not for another unit.
    """
    if cell.flaw or (expected and re.match(r"(?i)[<>≤≥#]|n/a$|nan$", cell.text)):
        return False
    return not re.match(r"[-+−]?[.,]?[0-9](?!/)", cell.text)


def is_usual_unit(text: str) -> bool:
    """Return whether the text is made of the symbols of usual units, as `kN/m³` is."""
    return bool(_USUAL_UNIT.fullmatch(plain_unit(text)))


def plain_unit(unit: str) -> str:
    """Return a unit in one spelling, so that `[kN/m²]` and `kPa` compare equal."""
    unit = re.sub(r"[\s^\[\]()]", "", unicodedata.normalize("NFKC", unit)).casefold()
    return _SAME_UNITS.get(unit, unit)


def check_unit(found: Cell, expected: str | None) -> None:
    """Refuse a unit that differs from the study's by more than its spelling."""
    if expected and found.text and plain_unit(found.text) != plain_unit(expected):
        raise found.refusal(
            f"is in {quote(found.text)} here and in {quote(expected)} in the study; "
            "nothing is converted, so convert the column, or spell the unit alike"
        )


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())
