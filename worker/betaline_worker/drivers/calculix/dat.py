"""This module divides CalculiX's .dat file into blocks of results and the headings between them.

A block is a title and rows of numbers:

    stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set PLATE and time  0.1000000E+01

            1   1  7.760591E-05  8.999968E+00 ... _shell_0000000001

A row has whole numbers that say where it applies, then the components, and perhaps the name of a
local coordinate system.
"""

import re
from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise, takewhile

from betaline_schema.errors import listing, quote, unknown
from betaline_worker.decks import numbers
from betaline_worker.decks.numbers import Unreadable

Key = tuple[str, str | None]
"""A key is the name of a result and the name of its set, if it has one."""

_ENTRY = re.compile(
    r"^ *(?:(?P<heading>(?:[A-Z] +){3,}[A-Z])(?: +(?P<number>\d\S*).*| *)"
    r"|(?P<what>[A-Za-z].*?) *for"
    r"(?: ?all contact elements| +(?:surface |slave )?set *(?P<set>[^\s,]+)(?:, master set \S+)?)?"
    r"(?: +and)? time *(?P<time>\S+) *)$",
    re.M,
)
_COMPONENT = re.compile(r"[-+]?(?:\d*\.\d+E?[-+]\d+|NaN|Inf(?:inity)?)|\*+")
_ROW = re.compile(rf"^ *(?:\d+|{_COMPONENT.pattern})(?: .*)?$", re.M)

_PLACES = ("elem", "element", "integ.pnt.", "slave node", "slave element+face")
"""These names in a title stand for the whole numbers at the start of a row."""

_RESULTANTS = ["fx", "fy", "fz", "mx", "my", "mz", "x", "y", "z", "nx", "ny", "nz"]
_ABOUT_THE_CENTRE = ["mcx", "mcy", "mcz", "area", "normal force", "shear force"]
_COMPONENTS = {
    "displacements": ["vx", "vy", "vz"],
    "network pressures": [],
    "heat flux at the integration points": ["q", "x", "y", "z"],
    "surface stress vector": ["tx", "ty", "tz", "normal stress", "shear stress", "x", "y", "z"],
    "statistics": [*_RESULTANTS, *_ABOUT_THE_CENTRE, "torque", "bending moment"],
}
"""These are the components of the results whose titles do not always list them."""


class Opens(Enum):
    """This says what a heading opens. The values are the headings without their spaces."""

    STEP = "STEP"
    """Versions up to 2.20 do not write this one."""
    BUCKLING_FACTORS = "BUCKLINGFACTOROUTPUT"
    FREQUENCIES = "EIGENVALUEOUTPUT"
    MODE = "EIGENVALUENUMBER"
    EXCITATION = "PARTICIPATIONFACTORSFORFREQUENCY"
    """This opens the harmonic response at one frequency."""


@dataclass(kw_only=True)
class Heading:
    opens: Opens
    number: float
    """This is the step, mode or frequency that the heading names, or 0."""
    body: str = field(repr=False)
    time: float | None = None
    """This is the time in the title of the first block below it."""
    is_complex: bool = False
    """This is true if the real parts below it are followed by imaginary parts."""

    def rows(self) -> list[tuple[list[int], list[float]]]:
        """Return each row of its table as the nodal diameter, if any, and mode, and the numbers."""
        rows = map(_cells, _ROW.findall(self.body))
        return [(list(map(int, places)), list(map(number, rest))) for places, rest in rows]


@dataclass(frozen=True, kw_only=True)
class Block:
    key: Key
    time: float
    names: list[str]
    """These are the names within the title's brackets."""
    title: str
    body: str = field(repr=False)

    def column(self, wanted: int | str | None) -> list[float]:
        """Return a column, given by name or by position from 1. None means the only component."""
        rows = _ROW.findall(self.body)
        if self.key[0] == "statistics":  # Its numbers stand under four subtitles.
            rows = [" ".join(rows)]
        if not rows:
            if isinstance(wanted, str):
                self._position(wanted, len(self.names), len(self._components()))
            return []
        places, components = _cells(rows[0])
        position = self._position(wanted, len(places), len(components))
        cells = [row.split() for row in rows]
        for row in cells:
            if len(row) < len(places) + len(components):
                raise Unreadable(f"has the incomplete row {quote(' '.join(row))}")
        return [number(row[position]) for row in cells]

    def _components(self) -> list[str]:
        return _COMPONENTS.get(self.key[0], [name for name in self.names if name not in _PLACES])

    def _position(self, wanted: int | str | None, places: int, components: int) -> int:
        """Return the column's index in a row with so many whole numbers and components."""
        width, names = places + components, self._components()[:components]
        if names == ["values"] and components > 1:  # A material's state variables have no names.
            names = []
        positions = f"a position from {places + 1} to {width}"
        if wanted is None:
            if components > 1:
                choice = listing(names) or positions
                raise Unreadable(f"has several columns of {self.key[0]}; give column: {choice}")
            return width - 1
        if isinstance(wanted, int):
            if wanted > width:
                raise Unreadable(f"has no column {wanted} of {self.key[0]}, only {width}")
            return wanted - 1
        if wanted in _PLACES and wanted in self.names:
            return self.names.index(wanted)
        if wanted.lower() in names:
            return places + names.index(wanted.lower())
        if not names:
            remedy = f"give {positions}" if components > 1 else "leave column out"
            raise Unreadable(f"does not name the columns of {self.key[0]}; {remedy}")
        raise Unreadable(f"has an {unknown('column', wanted, names)}")


Entry = Heading | Block


def entries(text: str) -> list[Entry]:
    """Return the blocks of a .dat file, and the headings that `Opens` knows, in their order."""
    found: list[Entry] = []
    above = None
    for match, following in pairwise([*_ENTRY.finditer(text), None]):
        assert match is not None
        body = text[match.end() : following.start() if following else None]
        heading = (match["heading"] or "").replace(" ", "")
        if not heading:
            found.append(block := _block(match, body))
            if above and above.time is None:
                above.time = block.time
        elif heading == "IMAGINARYPART" and above:
            above.is_complex = True
        elif opens := next((each for each in Opens if each.value == heading), None):
            above = Heading(opens=opens, number=number(match["number"] or "0"), body=body)
            above.is_complex = opens is Opens.EXCITATION
            found.append(above)
    return found


def result_name(name: str) -> str:
    """Return the one name of a result that versions of ccx spell in different ways."""
    return " ".join(name.lower().split()).replace("contact print", "contact spring")


def number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:  # Fortran writes 1.0-100 for 1.0E-100, and stars for an overflow.
        return numbers.parse(cell, "point")


def _block(title: re.Match[str], body: str) -> Block:
    # The long gaps within a name, as in "sz    z", are slips in ccx's formats.
    brackets = ",".join(re.findall(r"\((.*?)\)", re.sub(r" {2,}", "", title["what"])))
    return Block(
        key=(result_name(title["what"].partition("(")[0]), title["set"]),
        time=number(title["time"]),
        names=[name.strip() for name in brackets.split(",") if name],
        title=" ".join(title[0].split()),
        body=body,
    )


def _cells(row: str) -> tuple[list[str], list[str]]:
    """Return the whole numbers and the components of a row, without any name that follows them."""
    words = row.split()
    places = list(takewhile(str.isdecimal, words))
    return places, list(takewhile(_COMPONENT.fullmatch, words[len(places) :]))
