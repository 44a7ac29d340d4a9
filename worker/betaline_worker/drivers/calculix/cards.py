"""This module reads from a CalculiX deck what the driver must know: its steps, and long numbers.

A card is a line that starts with a keyword, such as *STATIC, and the data lines below it.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from betaline_worker.decks import numbers
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.templates import FIELD
from betaline_worker.drivers.calculix.dat import Key

SAME_NUMBER = 1e-9
"""Cutting a number short is harmless if it changes by less than this share."""

_KEYWORD = re.compile(r"^[ \t]*\*(?![ \t]*\*)(.*)", re.M)

_RESULTS = {
    "U": "displacements",
    "V": "velocities",
    "RF": "forces",
    "NT": "temperatures",
    "TS": "temperatures",
    "RFL": "heat generation",
    "PS": "static pressures",
    "PN": "network pressures",
    "MF": "mass flows",
    "S": "stresses",
    "E": "strains",
    "ME": "mechanical strains",
    **dict.fromkeys(("PEEQ", "CEEQ", "PE", "CE"), "equivalent plastic strain"),
    "ENER": "internal energy density",
    "SDV": "internal state variables",
    "HFL": "heat flux",
    "COOR": "global coordinates",
    "ELSE": "internal energy",
    "ELKE": "kinetic energy",
    "EVOL": "volume",
    "EMAS": "mass",
    "EBHE": "body heating",
    "CENT": "centrifugal force",
    "CSTR": "contact stress",
    "CDIS": "relative contact displacement",
    "CELS": "contact spring energy",
    "CNUM": "total number of contact elements",
    **dict.fromkeys(("CF", "CFN", "CFS", "SOF"), "statistics"),
    "FLUX": "heat flux at the integration points",
}
"""This gives the result that each label of a print card asks for, by its first four letters."""

_TOTALS = {
    "RF": ["total force"],
    "EMAS": ["total mass", "total mass moment of inertia", "center of gravity"],
    **{
        label: [f"total {_RESULTS[label]}"]
        for label in ("RFL", "ELSE", "ELKE", "EVOL", "EBHE", "CELS")
    },
}
"""These results are added by TOTALS=YES, and are all that is left by TOTALS=ONLY."""


class Kind(Enum):
    """The kind of a step decides what it writes to the .dat file."""

    INCREMENTS = auto()
    """It goes through increments that the .sta file lists, as a static or a thermal step does."""
    PERIOD = auto()
    """It lasts as long as its card says, and the .sta file does not list its increments."""
    BUCKLE = auto()
    """It prints the state under its load, the buckling factors, and the shape of each mode."""
    FREQUENCY = auto()
    """It prints the frequencies and the shape of each mode, once for each nodal diameter."""
    GREEN = auto()
    """It prints its unit responses as if they were modes."""
    HARMONIC = auto()
    """It prints a complex response at each of several frequencies."""
    OTHER = auto()
    """Nothing says at which times it prints."""


_KINDS = {
    "STATIC": Kind.INCREMENTS,
    "VISCO": Kind.INCREMENTS,
    "DYNAMIC": Kind.INCREMENTS,
    "HEAT TRANSFER": Kind.INCREMENTS,
    "COUPLED TEMPERATURE-DISPLACEMENT": Kind.INCREMENTS,
    "UNCOUPLED TEMPERATURE-DISPLACEMENT": Kind.INCREMENTS,
    "ELECTROMAGNETICS": Kind.INCREMENTS,
    "MODAL DYNAMIC": Kind.PERIOD,
    "BUCKLE": Kind.BUCKLE,
    "FREQUENCY": Kind.FREQUENCY,
    "COMPLEX FREQUENCY": Kind.FREQUENCY,
    "GREEN": Kind.GREEN,
    "STEADY STATE DYNAMICS": Kind.HARMONIC,
    "CFD": Kind.OTHER,
    "SENSITIVITY": Kind.OTHER,
    "SUBSTRUCTURE GENERATE": Kind.OTHER,
}
_PROCEDURES = {name.replace(" ", ""): name for name in _KINDS}


@dataclass(frozen=True)
class Card:
    keyword: str
    """This is in capitals and has no spaces, like all text here, since ccx reads it so."""
    parameters: dict[str, str]
    data: str

    def fields(self) -> list[list[str]]:
        """Return the fields of each data line."""
        lines = ("".join(line.upper().split()) for line in self.data.split("\n"))
        return [line.split(",") for line in lines if line and not line.startswith("**")]


@dataclass(frozen=True, kw_only=True)
class Step:
    """This is a step as the deck describes it."""

    procedure: str
    """This is its keyword, such as *STATIC."""
    kind: Kind
    extent: float | None
    """This is its period, its highest frequency or its highest nodal diameter, by its kind."""
    requests: Counter[Key]
    """This counts the print requests that are in force in it, its own or an earlier step's."""
    prints_every_increment: bool


def steps(deck: str) -> list[Step]:
    """Return the steps of a deck into which its included files have been put."""
    found: list[Step] = []
    in_force: dict[str, Counter[Key]] = {}
    own: dict[str, Counter[Key]] = {}
    procedure, last_diameter, every_increment = None, None, True
    for card in _cards(deck):
        if card.keyword.endswith(("PRINT", "FILE", "OUTPUT")):
            # One frequency holds for all output, also in later steps.
            if frequency := _number(card.parameters.get("FREQUENCY", "")):
                every_increment = frequency == 1
            every_increment &= "TIMEPOINTS" not in card.parameters
        if card.keyword.endswith("PRINT"):
            # A step's first card with a keyword replaces the earlier steps' cards with that one.
            own.setdefault(card.keyword, Counter()).update(_requests(card))
        elif card.keyword in _PROCEDURES:
            procedure = card
        elif card.keyword == "SELECTCYCLICSYMMETRYMODES":
            last_diameter = _number(card.parameters.get("NMAX", ""))
        elif card.keyword == "ENDSTEP":
            in_force |= own
            kind, extent = _kind(procedure) if procedure else (Kind.OTHER, None)
            step = Step(
                procedure=f"*{_PROCEDURES[procedure.keyword]}" if procedure else "*STEP",
                kind=kind,
                extent=last_diameter if kind is Kind.FREQUENCY else extent,
                requests=sum(in_force.values(), Counter()),
                prints_every_increment=every_increment,
            )
            found.append(step)
            own, procedure = {}, None
    return found


def label_of(result: str) -> str | None:
    """Return what a print card must say to give this result, or None if that is not known."""
    totals = (f"{label} with TOTALS=YES" for label, names in _TOTALS.items() if result in names)
    return next((label for label, name in _RESULTS.items() if name == result), next(totals, None))


def long_numbers(text: str, first_line: int = 1) -> Iterator[tuple[int, str]]:
    """Yield the line and a message for each number that ccx would misread by cutting it short."""
    for number, line in enumerate(text.split("\n"), start=first_line):
        if not line.lstrip().startswith("*") and len(line) > FIELD:
            for field in "".join(line.split()).split(","):
                is_long_number = len(field) > FIELD and re.fullmatch(numbers.NUMBER, field)
                if is_long_number and _is_misread(field):
                    yield number, f"ccx would read only {FIELD} characters of {field}; shorten it"


def _is_misread(field: str) -> bool:
    try:
        read, meant = numbers.parse(field[:FIELD]), numbers.parse(field)
    except Unreadable:
        return True
    return not math.isclose(read, meant, rel_tol=SAME_NUMBER)


def _cards(deck: str) -> Iterator[Card]:
    _, *parts = _KEYWORD.split(deck)
    for line, data in zip(parts[::2], parts[1::2], strict=True):
        keyword, *parameters = "".join(line.upper().split()).split(",")
        yield Card(keyword, dict(each.partition("=")[::2] for each in parameters), data)


def _kind(card: Card) -> tuple[Kind, float | None]:
    """Return the kind of step that a procedure's card makes, and its `Step.extent`."""
    kind, given = _KINDS[_PROCEDURES[card.keyword]], card.parameters
    first_line = next(iter(card.fields()), [])
    second = _number(first_line[1]) if len(first_line) > 1 else None
    if card.keyword == "HEATTRANSFER" and "FREQUENCY" in given:
        return Kind.FREQUENCY, None
    if kind is Kind.PERIOD or "MODALDYNAMIC" in given:
        return (Kind.OTHER, None) if "STEADYSTATE" in given else (Kind.PERIOD, second or 1)
    if card.keyword == "DYNAMIC" and given.get("EXPLICIT", "0") in ("", "2", "3"):
        return Kind.PERIOD, second or 1
    if given.get("HARMONIC") == "NO":
        return Kind.OTHER, None
    return kind, second


def _requests(card: Card) -> Iterator[Key]:
    """Yield the key of each block that a print card asks for."""
    given = card.parameters
    if given.get("FREQUENCY") == "0":
        return
    name = next((given[key] for key in ("NSET", "ELSET", "SURFACE", "SLAVE") if key in given), None)
    labels = [field[:4] for line in card.fields() for field in line]
    if {"SOM", "SOAR"} & {*labels} and "SOF" not in labels:  # The three share one block.
        labels.append("SOF")
    for label in labels:
        totals = _TOTALS.get(label, []) if given.get("TOTALS") in ("YES", "ONLY") else []
        rows = [] if totals and given["TOTALS"] == "ONLY" else [_RESULTS.get(label, label)]
        flux = ["total surface flux"] if label == "FLUX" else []
        for result in (*rows, *totals, *flux):
            yield result, None if "contact" in result else name


def _number(field: str) -> float | None:
    try:
        return numbers.parse(field[:FIELD], "point") if field else None
    except Unreadable:
        return None
