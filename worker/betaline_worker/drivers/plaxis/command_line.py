"""This module tells from a line for PLAXIS's command line what it should bring about.

It knows `set`, `setproperties`, `setsoillayerlevel` and `waterlevel`, in the forms below. The line
itself goes to PLAXIS as it was written.

    set Point_3.y -12.5                     set Point_3 (4 -12.5)
    set LineLoad_1_1.qy_start Phase_2 -20   set (A.qx B.qx) (Phase_1 Phase_2) 5
    setproperties Clay "phi" 25 "psi" 0     setsoillayerlevel Borehole_1 2 -7.5
    waterlevel (0 -2) (40 -2.5)
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from betaline_schema.expressions import NUMBER

Value = float | bool | str
"""A property holds a number, a switch, or a text, which may be the name of a choice."""

_TOKEN = re.compile(r"""("{3}|'{3}|"|')(.*?)\1|[()]|[^\s,()]+""")


@dataclass(frozen=True)
class Assignment:
    """A property gets this value, in one phase if it is staged."""

    path: str
    phase: str | None
    value: Value


@dataclass(frozen=True)
class LayerLevel:
    """A boundary between the layers of a borehole, counted from 0 at its top, gets this level."""

    borehole: str
    boundary: int
    level: float


@dataclass(frozen=True)
class WaterLevel:
    """A new water level goes through these points."""

    points: list[list[float]]


Effect = Assignment | LayerLevel | WaterLevel


@dataclass(frozen=True)
class _Name:
    """This is a word without quotes that is no value, and so refers to an object or a property."""

    text: str


_Argument = Value | _Name | list["_Argument"]


def verb(line: str) -> str:
    """Return the command's name. PLAXIS puts a `_` before the commands that it records."""
    return "".join(line.split()[:1]).lstrip("_").casefold()


def effects(line: str) -> Sequence[Effect]:
    """Return what the line should bring about, or nothing if it has no form that is known."""
    match verb(line), _arguments(line)[1:]:
        case "set", [_Name(point), list(place)] if coordinates := _numbers(place):
            pairs = zip("xyz", coordinates, strict=False)
            return [Assignment(f"{point}.{axis}", None, value) for axis, value in pairs]
        case "set", [paths, *phases, float() | bool() | str() as value]:
            return _assignments(_names([paths]), phases, value)
        case "setproperties" | "sps", [owners, *rest]:
            return _properties(_names([owners]), rest)
        case "setsoillayerlevel", [_Name(borehole), *rest] if not len(rest) % 2:
            numbers = _numbers(rest)
            levels = zip(numbers[::2], numbers[1::2], strict=True)
            return [LayerLevel(borehole, int(index), level) for index, level in levels]
        case "waterlevel", [_, _, *_] as places:
            points = [_numbers(each) if isinstance(each, list) else [] for each in places]
            return [WaterLevel(points)] if all(points) else []
    return []


def _assignments(paths: list[str], phases: list[_Argument], value: Value) -> list[Assignment]:
    names: Sequence[str | None] = _names(phases) if phases else [None]
    return [Assignment(path, phase, value) for path in paths for phase in names]


def _properties(owners: list[str], arguments: list[_Argument]) -> list[Assignment]:
    """Return the assignments of `setproperties`: any phases, and then names and values in turn."""
    start = next((at for at, each in enumerate(arguments) if isinstance(each, str)), 0)
    phases, pairs, found = arguments[:start], arguments[start:], []
    if len(pairs) % 2:
        return []
    for name, value in zip(pairs[::2], pairs[1::2], strict=True):
        if not isinstance(name, str) or isinstance(value, list):
            return []
        if not isinstance(value, _Name):
            found += _assignments([f"{owner}.{name}" for owner in owners], phases, value)
    return found


def _names(arguments: list[_Argument]) -> list[str]:
    """Return the names, also those within brackets, or nothing if anything else is among them."""
    flat = [each for one in arguments for each in (one if isinstance(one, list) else [one])]
    names = [each.text for each in flat if isinstance(each, _Name)]
    return names if len(names) == len(flat) else []


def _numbers(arguments: list[_Argument]) -> list[float]:
    """Return the numbers, or nothing if anything else is among them."""
    numbers = [each for each in arguments if isinstance(each, float)]
    return numbers if len(numbers) == len(arguments) else []


def _arguments(line: str) -> list[_Argument]:
    """Return the words of the line, with a list for each pair of brackets."""
    levels: list[list[_Argument]] = [[]]
    for token in _TOKEN.finditer(line):
        if token[0] == "(":
            levels.append([])
        elif token[0] == ")" and len(levels) > 1:
            closed = levels.pop()
            levels[-1].append(closed)
        elif token[1]:
            levels[-1].append(token[2])
        elif re.fullmatch(rf"[-+]?{NUMBER}", token[0]):
            levels[-1].append(float(token[0]))
        else:
            switches: dict[str, _Argument] = {"true": True, "false": False}
            levels[-1].append(switches.get(token[0].casefold(), _Name(token[0])))
    return levels[0] if len(levels) == 1 else []
