"""This module parses numbers as solvers print them, and refuses any that is ambiguous.

It knows Fortran's exponents, decimal commas and thousands separators.
"""

import math
import re
from collections.abc import Sequence

from betaline_schema.errors import quote
from betaline_schema.models.decks import Take

NO_NUMBER = (
    r"(?:\*{2,}|#{3,}|[-+]?\d[.,]#[A-Za-z]+\d*"
    r"|(?<![A-Za-z])[-+]?(?i:q?nanq?(?:\(\w*\))?|inf(?:inity)?)(?![A-Za-z]))"
)
"""This matches what is printed in place of a number: overflow stars, 1.#IND, NaN or infinity."""

_SEPARATOR = r"['’\u00a0\u202f]"
"""These characters only ever separate thousands."""
_SPACED = r"[1-9]\d{0,2}(?: \d{3})+,\d+"
_MANTISSA = rf"(?:{_SPACED}|\d+(?:(?:[.,]|{_SEPARATOR}(?=\d{{3}}(?!\d)))\d+)*\.?|\.\d+)"
_EXPONENT = r"(?:[eEdDqQ][-+]?\d+|[ED] \d\d(?![\d.,])|[eEdD][-+]?(?=\s*\Z))"
# Fortran drops the letter to make room for a third digit. With no point, 1-100 is a range.
_LETTERLESS = r"\d?\.\d+[-+]\d{3}(?![\d.,])"
NUMBER = rf"(?>[-+−]?(?:{_LETTERLESS}|{_MANTISSA}{_EXPONENT}?))"
"""This matches all of a number, whatever its points and commas mean, even if it is cut short."""

_PARTS = re.compile(rf"([-+]?)({_MANTISSA})(?:[eEdDqQ] ?|(?=[-+]))?([-+]?\d+)?")
_THOUSANDS = r"[1-9]\d{0,2}(?:%s\d{3})+"


class Unreadable(Exception):
    """An output cannot be read. The message completes "the solver exited with code 0 but ..."."""


def parse(token: str, decimal: str | None = None) -> float:
    """Return the value of a token, or NaN if it is empty or matches `NO_NUMBER`.

    `decimal` is "point", "comma", or None if the study does not say. Raises `Unreadable` if the
    token is not a number, or could mean two, as 1,234 does when `decimal` is None.
    """
    token = token.strip().replace("−", "-")
    if not token or re.fullmatch(NO_NUMBER, token):
        return math.nan
    parts = re.fullmatch(NUMBER, token) and _PARTS.fullmatch(token)
    if not parts or token[-1] in "eEdDqQ":
        raise Unreadable(f"gave {quote(token)}, which is not a number, or is cut short")
    sign, mantissa, exponent = parts.groups()
    mantissa = re.sub(_SEPARATOR, "", mantissa).replace(" ", ".")
    mantissa = mantissa.removesuffix(".")  # A final point may only end a sentence.
    mark, group = (",", ".") if decimal == "comma" else (".", ",")
    whole, _, fraction = mantissa.partition(mark)
    if " " in parts[2] and decimal != "comma":
        pass  # This could be one number with thousands or two numbers, and is refused below.
    elif decimal != "comma" and fraction[:1].isdigit() and group in fraction:
        if decimal or not re.fullmatch(rf"{_THOUSANDS % '[.]'},\d+", mantissa):
            return parse(f"{sign}{whole}.{fraction.partition(group)[0]}")  # the first of a list
    elif group not in mantissa and mark not in fraction:
        return float(f"{sign}{whole}.{fraction}e{exponent or 0}")
    elif re.fullmatch(_THOUSANDS % re.escape(group), whole) and not exponent:
        if decimal and (fraction.isdecimal() or not fraction):
            return float(f"{sign}{whole.replace(group, '')}.{fraction}")
    elif not decimal and re.fullmatch(r"\d+,\d+", mantissa):
        return parse(token, "comma")
    if decimal:
        raise Unreadable(f"gave {quote(token)}, which is not a number with a decimal {decimal}")
    raise Unreadable(
        f"gave {quote(token)}, whose point or comma can be read in two ways; "
        "add decimal: comma or decimal: point"
    )


def choose(values: Sequence[float], take: Take | None) -> int:
    """Return the index of the value that `take` selects.

    If there is a NaN, it is the minimum and the maximum. Without `take`, all values must be equal.
    """
    if take in ("first", "last"):
        return 0 if take == "first" else len(values) - 1
    if take is None and len(set(map(repr, values))) > 1:
        raise Unreadable(
            f"gave {len(values)} different numbers; "
            "say which with take: first, last, min, max or abs_max"
        )

    def rank(index: int) -> float:
        value = values[index]
        if math.isnan(value):
            return math.inf
        if take == "abs_max":
            return abs(value)
        return -value if take == "min" else value

    return max(range(len(values)), key=rank)


def taken(values: Sequence[float], take: Take | None) -> float:
    """Return the value that `take` selects, without its sign for `abs_max`."""
    value = values[choose(values, take)]
    return abs(value) if take == "abs_max" else value
