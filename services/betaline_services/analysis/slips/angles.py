"""This module finds degrees where `sin`, `cos` or `tan` takes radians, or the reverse.

A conversion can be written in many ways, so none is looked for. What counts is by how much the
argument changes with the angle: by about 1 for each degree if it was not converted, and by π/180 if
it was.
"""

import math
import re
from collections.abc import Collection, Iterator

from betaline_schema.errors import quote
from betaline_schema.expressions import Expression
from betaline_schema.expressions.operations import Call
from betaline_services.analysis.slips.kinds import is_degrees, words
from betaline_services.analysis.slips.mean_case import MeanCase
from betaline_services.analysis.slips.slip import Located, Slip

UNCONVERTED = (0.2, 2.1)
"""Formulas take from a quarter of an angle to twice it, which is far from π/180 = 0.017."""

DEGREES = (2 * math.pi, 360)
"""An argument of this size is more than a full turn in radians, and at most one in degrees."""

STEP = 1e-4
"""An angle is changed by this much, which keeps ten digits of the argument's change."""

_TRIGONOMETRIC = ("sin", "cos", "tan")
_INVERSE = ("asin", "acos", "atan", "atan2")
_ANGLES = ("angle", "phi", "φ", "psi", "ψ", "friction", "inclination", "dip")
_TIMES = ("t", "time")


def slips(case: MeanCase) -> Iterator[Slip]:
    angles = _in_degrees(case)
    for located in case.expressions:
        yield from _converted_twice(case, located)
        calls = [
            (function, arguments[0])
            for function, arguments in located.expression.calls()
            if function in _TRIGONOMETRIC and _is_in_degrees(case, function, arguments[0], angles)
        ]
        if calls:
            function, argument = calls[0]
            more = len({(name, each.text) for name, each in calls}) - 1
            # Wrapping the whole of `pi/4 + phi/2` would convert its first term a second time.
            is_mixed = re.search(r"\b(pi|radians)\b", argument.text)
            remedy = (
                "put radians(...) around each term that is in degrees"
                if is_mixed
                else f"write {quote(f'{function}(radians({argument.text}))')}"
            )
            yield located.slip(
                f"{function}() takes radians, but {quote(argument.text)} is "
                f"{case.value(argument):.4g} at the mean values and seems to be in degrees; "
                + remedy
                + (f", and likewise in {more} more of its calls" if more else "")
            )


def _converted_twice(case: MeanCase, located: Located) -> Iterator[Slip]:
    converted = [each[0].text for name, each in located.expression.calls() if name == "radians"]
    for name in dict.fromkeys(converted):
        if _is_radians(case.study.unit(name)):
            yield located.slip(
                f"radians() takes degrees, but {quote(name)} is in radians already; "
                "remove radians(), or correct the unit"
            )


def _is_radians(unit: str | None) -> bool:
    return (unit or "").casefold() in ("rad", "rads", "radian", "radians")


def _in_degrees(case: MeanCase) -> set[str]:
    """Return the names whose values are in degrees, by their unit, name or formula."""
    angles = set()
    for name, value in case.values.items():
        unit = case.study.unit(name)
        size = abs(value[0] if isinstance(value, list) else value)
        is_named = not unit and {*words(name)}.intersection(_ANGLES)
        if is_degrees(unit) or (is_named and DEGREES[0] < size <= DEGREES[1]):
            angles.add(name)
    for name, expression in case.formulas.items():
        if expression.steps[-1] == Call("degrees", 1) or _carries(case, expression, angles):
            angles.add(name)
    return angles


def _is_in_degrees(
    case: MeanCase, function: str, argument: Expression, angles: Collection[str]
) -> bool:
    if _carries(case, argument, angles):
        return True
    if not DEGREES[0] < abs(case.value(argument)) <= DEGREES[1]:
        return False
    units = {name: case.study.unit(name) for name in argument.names}
    if any(unit and unit.casefold().startswith("rad") for unit in units.values()):
        return False
    if function == "tan":
        return True
    # The phase of a vibration, as in sin(omega * t) or sin(2 * pi * t), is rightly large.
    return not re.search(r"\bpi\b", argument.text) and all(
        name in angles
        or (
            not unit
            and name not in _TIMES
            and _is_sum(case, name)
            and _passes(case, argument, name)
        )
        for name, unit in units.items()
    )


def _is_sum(case: MeanCase, name: str) -> bool:
    """Return whether the name is an input, or a formula that only adds and halves others."""
    formula = case.formulas.get(name)
    return formula is None or all(
        each not in _TIMES and _passes(case, formula, each) for each in formula.names
    )


def _carries(case: MeanCase, expression: Expression, angles: Collection[str]) -> bool:
    """Return whether one of the angles enters the expression's value without a conversion."""
    named = [name for name in expression.names if name in angles]
    if not named or any(name in _TRIGONOMETRIC + _INVERSE for name, _ in expression.calls()):
        return False
    return any(_passes(case, expression, name) for name in named)


def _passes(case: MeanCase, expression: Expression, name: str) -> bool:
    """Return whether the expression changes about as much as the name does."""
    old = case.values.get(name, math.nan)
    new = [each + STEP for each in old] if isinstance(old, list) else old + STEP
    slope = (case.value(expression, {name: new}) - case.value(expression)) / STEP
    return UNCONVERTED[0] <= abs(slope) <= UNCONVERTED[1]
