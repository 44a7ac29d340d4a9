"""Numbers as programs print them. What could be read in two ways is not read at all."""

import math
import re
from collections.abc import Sequence

from betaline_schema.errors import quote
from betaline_schema.models.decks import Take

NO_NUMBER = (
    r"(?:\*{2,}|#{3,}|[-+]?\d[.,]#[A-Za-z]+\d*"
    r"|(?<![A-Za-z])[-+]?(?i:q?nanq?(?:\(\w*\))?|inf(?:inity)?)(?![A-Za-z]))"
)
"""What stands in a number's place: overflow stars, Microsoft's 1.#IND, NaN and infinity."""

_SEPARATOR = r"['’\u00a0\u202f]"
"""Of thousands, and of nothing else."""
_SPACED = r"[1-9]\d{0,2}(?: \d{3})+,\d+"
_MANTISSA = rf"(?:{_SPACED}|\d+(?:(?:[.,]|{_SEPARATOR}(?=\d{{3}}(?!\d)))\d+)*\.?|\.\d+)"
_EXPONENT = r"(?:[eEdDqQ][-+]?\d+|[ED] \d\d(?![\d.,])|[eEdD][-+]?(?=\s*\Z))"
# Fortran drops the letter to make room for a third digit. With no point, 1-100 is a range.
_LETTERLESS = r"\d?\.\d+[-+]\d{3}(?![\d.,])"
NUMBER = rf"(?>[-+−]?(?:{_LETTERLESS}|{_MANTISSA}{_EXPONENT}?))"
"""All of a number, whatever its marks turn out to mean, and even if the file ends within it."""

_PARTS = re.compile(rf"([-+]?)({_MANTISSA})(?:[eEdDqQ] ?|(?=[-+]))?([-+]?\d+)?")
_THOUSANDS = r"[1-9]\d{0,2}(?:%s\d{3})+"


class Unreadable(Exception):
    """The message continues "the solver exited with code 0 but ..."."""


def parse(token: str, decimal: str | None = None) -> float:
    """NaN for what only stands in a number's place."""
    token = token.strip().replace("−", "-")
    if not token or re.fullmatch(NO_NUMBER, token):
        return math.nan
    parts = re.fullmatch(NUMBER, token) and _PARTS.fullmatch(token)
    if not parts or token[-1] in "eEdDqQ":
        raise Unreadable(f"gave {quote(token)}, which is no number, or is cut short")
    sign, mantissa, exponent = parts.groups()
    mantissa = re.sub(_SEPARATOR, "", mantissa).replace(" ", ".")
    mantissa = mantissa.removesuffix(".")  # which may end a sentence
    mark, group = (",", ".") if decimal == "comma" else (".", ",")
    whole, _, fraction = mantissa.partition(mark)
    if " " in parts[2] and decimal != "comma":
        pass  # one number with thousands, or two numbers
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
        raise Unreadable(f"gave {quote(token)}, which is no number with a decimal {decimal}")
    raise Unreadable(
        f"gave {quote(token)}, whose marks can be read in two ways; "
        "add decimal: comma or decimal: point"
    )


def choose(values: Sequence[float], take: Take | None) -> int:
    """The index of the one to take. An extreme of values with a NaN among them is that NaN."""
    if take in ("first", "last"):
        return 0 if take == "first" else len(values) - 1
    if take is None and len(set(map(repr, values))) > 1:
        raise Unreadable(
            f"gave {len(values)} different numbers; "
            "say which with take: first, last, min, max or abs_max"
        )

    def merit(index: int) -> float:
        value = values[index]
        if math.isnan(value):
            return math.inf
        return -value if take == "min" else abs(value) if take == "abs_max" else value

    return max(range(len(values)), key=merit)


def taken(values: Sequence[float], take: Take | None) -> float:
    value = values[choose(values, take)]
    return abs(value) if take == "abs_max" else value
