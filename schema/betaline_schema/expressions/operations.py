"""This module holds the steps into which an expression is parsed, and what each one computes."""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

CONSTANTS = {"pi": math.pi}


@dataclass(frozen=True)
class Call:
    """This step replaces the top `arguments` values of the stack by an operation's result."""

    name: str
    arguments: int
    texts: tuple[str, ...] = field(default=(), compare=False)
    """These are a function's arguments as they were written. An operator has none."""


class Element(NamedTuple):
    """This step pushes one value of a random field, written as `cu[3]`."""

    field: str
    position: int


class Statistic(NamedTuple):
    """This step pushes the least, greatest or mean value of a field, written as `min(cu)`."""

    field: str
    function: str


Operand = float | str | Element | Statistic
"""An operand pushes a value. A number pushes itself, and a name the value that it has."""
Step = Operand | Call


def _mean(*values: float) -> float:
    return math.fsum(values) / len(values)


def _interpolate(x: float, *table: float) -> float:
    """Return y at x on straight lines through a table of all xs, then all ys.

    Beyond either end, y keeps its last value.
    """
    xs, ys = table[: len(table) // 2], table[len(table) // 2 :]
    if any(a >= b for a, b in pairwise(xs)):
        return math.nan
    k = bisect_right(xs, x)
    if k in (0, len(xs)):
        return ys[max(k - 1, 0)]
    return ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])


_UNARY = "sqrt exp log log10 log2 sin cos tan asin acos atan sinh cosh tanh erf erfc floor ceil"
FUNCTIONS: dict[str, tuple[Callable[..., float], int | None]] = {
    **{name: (getattr(math, name), 1) for name in _UNARY.split()},
    "abs": (abs, 1),
    "ln": (math.log, 1),
    "radians": (math.radians, 1),
    "degrees": (math.degrees, 1),
    "atan2": (math.atan2, 2),
    "pow": (math.pow, 2),
    "hypot": (math.hypot, None),
    "min": (lambda *values: min(values), None),
    "max": (lambda *values: max(values), None),
    "mean": (_mean, None),
    "interp": (_interpolate, None),
    "if": (lambda is_true, a, b: a if is_true else b, 3),
}
"""This maps a name to its function and its number of arguments, where None means two or more."""

STATISTICS = ("min", "max", "mean")
"""These functions also take the name of a field as their only argument."""

OPERATORS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "negative": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
"""A comparison gives 1 if it is true, and else 0."""


def apply(name: str, arguments: list[float]) -> float:
    """Return an operation's result, or NaN if that or an argument that it needs is not finite."""
    if not all(map(math.isfinite, arguments[:1] if name == "if" else arguments)):
        return math.nan
    try:
        return float((OPERATORS.get(name) or FUNCTIONS[name][0])(*arguments))
    except (ArithmeticError, ValueError):
        return math.nan
