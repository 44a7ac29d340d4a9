"""This module finds a cov that was typed as an sd, and an sd that was typed as a cov.

A number is questioned only if it is implausible as it stands and plausible under the other key.
The limits lie well outside the usual scatter of each quantity in the JCSS model code.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from betaline_schema.expressions import Expression
from betaline_schema.study.definition import Study
from betaline_schema.study.variables import Variable
from betaline_services.analysis.slips.kinds import Kind, kind_of
from betaline_services.analysis.slips.slip import Slip
from betaline_services.analysis.summaries import summaries


class _Usual(NamedTuple):
    least: float
    """A quantity of this kind hardly ever has a smaller cov."""
    most: float
    """It hardly ever has a larger one."""
    typed: float
    """An sd up to this size may have been meant as a cov."""


_USUAL = {
    Kind.MEASURED: _Usual(0, 1, 0),
    Kind.STRENGTH: _Usual(0.01, 0.7, 0.5),
    Kind.COHESION: _Usual(0.035, 1, 0.5),
    Kind.FRICTION: _Usual(0.01, 0.45, 0.25),
    Kind.STIFFNESS: _Usual(0.01, 1, 0.9),
    Kind.RESISTANCE: _Usual(0.005, 0.7, 0.5),
    Kind.LOAD: _Usual(0.005, 1, 0.9),
    Kind.WEIGHT: _Usual(0.004, 0.25, 0.1),
    Kind.PERMEABILITY: _Usual(0.005, math.inf, 0.9),
    Kind.MECHANICAL: _Usual(0.005, 1, 0.9),
    Kind.UNKNOWN: _Usual(0.001, 1, 0.4),
}

LEAST_TYPED = 0.02
"""Few would state a smaller cov, so a smaller sd is taken as it stands."""

WATER = (9.7, 10.3)
"""A unit weight in this range, in kN/m³, is that of water, which is known closely."""

CLOSE = 0.05
"""A variable with a smaller cov may be a dimension or a level."""

SAME_DATUM = 20
"""A variable within this many sds of a number, or of a closely known variable, may be a level."""

NINETY_PERCENT = 3.29
"""The 5% and 95% values of a normal variable lie so many sds apart."""

MEANT_COV = (0.005, 0.3)
"""Of a variable of no known kind, a cov is taken for an sd only if that gives such a cov."""

WIDEST = 5
"""No positive quantity has a larger cov. Permeabilities, which vary most, reach about 3."""

_NARROW = (Kind.STRENGTH, Kind.FRICTION, Kind.RESISTANCE, Kind.WEIGHT)
_MAYBE_GEOMETRY = (Kind.RESISTANCE, Kind.LOAD, Kind.UNKNOWN)


class _Stated(NamedTuple):
    """This holds the size of a variable, which is its mean or characteristic value, and its sd."""

    size: float
    sd: float

    @property
    def cov(self) -> float:
        return self.sd / abs(self.size)


def slips(study: Study) -> Iterator[Slip]:
    blocks = study.random | study.fields
    constants = study.inputs.completed(study.constants)
    sizes = {name: size for name, each in blocks.items() if (size := _size(each, constants))}
    stated = {
        name: _Stated(size, sd)
        for name, size in sizes.items()
        if isinstance(sd := blocks[name].sd, float)
    }
    numbers = {*study.constants.values()}.union(
        step for _, each in study.expressions() for step in each.steps if isinstance(step, float)
    )
    known = [*stated.values(), *(_Stated(number, 0) for number in numbers if number)]
    known += [  # A level may also be given by a table, by tests or by other parameters.
        _Stated(each.median, (each.p95 - each.p05) / NINETY_PERCENT)
        for name, each in summaries(study).items()
        if each.median and name not in sizes and name not in study.settable
    ]
    for name, size in sizes.items():
        variable, place = blocks[name], ("fields" if name in study.fields else "variables", name)
        kind = kind_of(study, name, variable)
        if name in stated:
            small = _small_sd(name, variable, kind, stated[name], known)
            if message := small or _large_sd(variable, size):
                yield Slip((*place, "sd"), message)
        elif message := _large_cov(variable, size, kind):
            yield Slip((*place, "cov"), message)


def _size(variable: Variable, constants: Mapping[str, float]) -> float | None:
    """Return the mean or the characteristic value, if a number or the constants give it."""
    given = variable.characteristic if variable.mean is None else variable.mean
    if not isinstance(given, str):
        return given
    formula = Expression.parse(given)
    return formula.evaluate(constants) if formula.names <= constants.keys() else None


def _small_sd(
    name: str, variable: Variable, kind: Kind, own: _Stated, known: Sequence[_Stated]
) -> str | None:
    usual = _USUAL[kind]
    if not (LEAST_TYPED <= own.sd <= usual.typed and own.cov < usual.least):
        return None
    if kind is Kind.WEIGHT and WATER[0] < own.size < WATER[1]:
        return None
    if kind in _MAYBE_GEOMETRY and not variable.unit:
        others = [each for each in known if each.cov < CLOSE and each.size != own.size]
        if any(_is_level_beside(own, other) for other in others):
            return None
        # Dimensions of several sizes often share one tolerance.
        shares = any(other.sd == own.sd and other.cov >= usual.least for other in others)
        if shares and kind is Kind.UNKNOWN:
            return None
    return (
        f"{own.sd:g} is only {100 * own.cov:.2g}% of {own.size:g}, so {name} hardly varies; "
        f"an sd has the variable's own unit, so if {100 * own.sd:g}% was meant, "
        f"write cov: {100 * own.sd:g}%"
    )


def _is_level_beside(one: _Stated, other: _Stated) -> bool:
    return abs(one.size - other.size) < SAME_DATUM * math.hypot(one.sd, other.sd)


def _large_sd(variable: Variable, size: float) -> str | None:
    sd, is_positive = variable.sd, variable.distribution in ("lognormal", "weibull", "gamma")
    if not (is_positive and isinstance(sd, float) and not variable.shift):
        return None
    if not (WIDEST * size < sd <= 100 and sd >= LEAST_TYPED):
        return None
    percent = sd if sd > 1 else 100 * sd
    return (
        f"{sd:g} is {sd / size:.3g} times {size:g}, so nearly all values are close to 0; "
        f"an sd has the variable's own unit, so if {percent:g}% was meant, write cov: {percent:g}%"
    )


def _large_cov(variable: Variable, size: float, kind: Kind) -> str | None:
    cov = variable.cov
    if not isinstance(cov, float) or cov <= _USUAL[kind].most:
        return None
    # A normal with so large a cov is negative one time in six, so any small sd is more plausible.
    least = 0 if variable.distribution == "normal" else MEANT_COV[0]
    is_sd = least <= cov / abs(size) <= MEANT_COV[1]
    if not (is_sd or (kind in _NARROW and cov >= 1)):
        return None
    remedy = f"if the sd was meant, write sd: {cov:g}" if is_sd else ""
    if cov >= 1:
        remedy += f"{', and ' if is_sd else ''}if {cov:g}% was meant, write cov: {cov:g}%"
    return f"{cov:g} means {100 * cov:g}% of the mean, which is very much scatter; {remedy}"
