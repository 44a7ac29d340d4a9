"""This module tells what kind of quantity a variable is, from its unit and its name.

The same numbers can be sound or a slip: an sd of 0.1 on a mean of 400 is a usual tolerance of a
length, and no possible scatter of a strength.
"""

import re
from enum import Enum, auto
from unicodedata import normalize

from betaline_schema.study.definition import Study
from betaline_schema.study.variables import Variable


class Kind(Enum):
    MEASURED = auto()
    """A dimension, level, temperature, time or the like may be known closely, or be negative."""
    STRENGTH = auto()
    """This is the strength of a material, or the capacity of a member."""
    COHESION = auto()
    """This is a soil's cohesion or undrained strength."""
    FRICTION = auto()
    """This is a friction angle."""
    STIFFNESS = auto()
    RESISTANCE = auto()
    """This is the R of R − S, which may be a strength or a level."""
    LOAD = auto()
    WEIGHT = auto()
    """This is a unit weight or a density."""
    PERMEABILITY = auto()
    MECHANICAL = auto()
    """This is any other stress, force or moment."""
    UNKNOWN = auto()


LEAST_FRICTION = 5
"""Below this mean, `phi` is more likely a creep coefficient, a factor or a head than an angle."""

_LENGTH = "(?:mm|cm|dm|m|km|um|μm|in|inch|ft)"
_DEGREES = "deg|degs|degrees?|°"
_UNITS = {
    Kind.MEASURED: (
        rf"{_LENGTH}[234]?|met(?:re|er)s?|m[+(]?(?:nap|a?od|asl|msl|cd|nn|nhn|taw|bgl).*"
        r"|k|°[cf]|deg[cf]|s|min|h|days?|years?|hz|rpm|kg|t|m/s2"
    ),
    Kind.WEIGHT: "(?:k?n|kg|t|mg)/m3|g/cm3|pcf",
    Kind.PERMEABILITY: "c?m/(?:d|day|year)",
    Kind.MECHANICAL: (
        rf"[kmg]?pa|[pk]s[if]|bar|(?:[km]?n|kips?|lbf?){_LENGTH}?2?(?:/{_LENGTH}2?)*"
    ),
}
"""These patterns match a unit in lower case, without spaces and signs of products or powers."""

_WORDS = {
    Kind.FRICTION: "friction phi φ",
    Kind.COHESION: "cohesion su cu undrained",
    Kind.STRENGTH: "strength resistance capacity yield toughness ucs",
    Kind.STIFFNESS: "modulus stiffness",
    Kind.PERMEABILITY: "permeability conductivity",
    Kind.MEASURED: (
        "length span width breadth height depth thickness diameter radius cover spacing area "
        "level elevation crest head toe water steel temperature time frequency"
    ),
    Kind.WEIGHT: "density gamma γ rho ρ",
    Kind.LOAD: "load force moment pressure surcharge traffic wind snow",
}
"""These words may stand anywhere in a name. The first kind that has one of its words is taken."""

_SYMBOLS = {
    Kind.STRENGTH: "fy fyk fym fu fuk fc fck fcm fct fctm fm fmk fv qc Fy Fu MR Mp",
    Kind.STIFFNESS: "E Es Ec Ecm Eoed EI EA",
    Kind.RESISTANCE: "R",
    Kind.LOAD: "S Q q P F G",
    Kind.PERMEABILITY: "k kh kv K",
    Kind.MEASURED: "b B d D h H l L t z A As Ac Lc Lcr Le Lx Ly bw bf hw tw tf",
}
"""These symbols count only at the start of a name, and in this case."""

_STRESSES = (
    Kind.STRENGTH,
    Kind.COHESION,
    Kind.STIFFNESS,
    Kind.RESISTANCE,
    Kind.LOAD,
)


def kind_of(study: Study, name: str, variable: Variable) -> Kind:
    """Return the kind of a variable or a field. Its unit overrules its name."""
    unit, named = _plain(variable.unit), _by_name(study, name, has_unit=bool(variable.unit))
    if is_degrees(variable.unit):
        return named if named is Kind.FRICTION else Kind.MEASURED
    is_small = isinstance(variable.mean, float) and variable.mean < LEAST_FRICTION
    if (named is Kind.FRICTION and is_small) or (named is Kind.WEIGHT and "w" in words(name)):
        named = Kind.MEASURED
    if named is Kind.MEASURED and re.fullmatch(_UNITS[Kind.WEIGHT], unit):
        return named  # The weight of water or steel is known closely.
    kind = next((kind for kind, units in _UNITS.items() if re.fullmatch(units, unit)), named)
    if kind is Kind.MECHANICAL and named in _STRESSES:
        return Kind.STRENGTH if named is Kind.RESISTANCE else named
    return kind


def is_degrees(unit: str | None) -> bool:
    return bool(re.fullmatch(_DEGREES, _plain(unit)))


def words(name: str) -> list[str]:
    """Return the runs of letters in a name, in lower case: `phi_clay2` has `phi` and `clay`."""
    return re.findall(r"[^\W\d_]+", normalize("NFKC", name).casefold())


def _plain(unit: str | None) -> str:
    return re.sub(r"[\s^*·.-]", "", normalize("NFKC", unit or "").casefold())


def _by_name(study: Study, name: str, *, has_unit: bool) -> Kind:
    own = set(words(name))
    for kind, known in _WORDS.items():
        if own.intersection(known.split()):
            return kind
    symbol = re.split(r"\d|_", re.sub("^f_", "f", name))[0]
    if symbol == "c" and (has_unit or any("phi" in words(each) for each in study.input_names)):
        return Kind.COHESION
    if symbol == "E" and "R" in study.variables:  # The Eurocodes write R − E, with E an effect.
        return Kind.UNKNOWN
    kinds = (kind for kind, known in _SYMBOLS.items() if symbol in known.split())
    return next(kinds, Kind.UNKNOWN)
