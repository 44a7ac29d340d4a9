"""What every block of a study is made of: known keys, numbers, names and text.

A study file's values arrive here as the text that was typed, so the key decides what is a number.
"""

import math
import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from betaline_schema.errors import MAX_LISTED, Problem, StudyError, quote, unknown
from betaline_schema.expressions import KEYWORDS, NAME, NUMBER, Condition, Expression

MAX_LABEL = 200
"""Characters in a name or a unit: more than fits in any table that shows it."""


class Block(BaseModel):
    """Immutable, and refuses unknown keys. A key with no value is the same as no key."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _has_known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = cls.model_fields
        if strays := [str(key) for key in data if key not in known]:
            raise StudyError(
                Problem(path=(), message=unknown("key", key, known), file=None, line=None, key=key)
                for key in strays[:MAX_LISTED]
            )
        return {key: value for key, value in data.items() if value is not None}


def number(value: object) -> float:
    """A finite number, or its decimal spelling. True and False are not numbers."""
    if isinstance(value, str):
        value = value.strip().replace("−", "-")
        if re.fullmatch(r"[-+]?[0-9]+(,[0-9]+)+(\.[0-9]*)?([eE][-+]?[0-9]+)?", value):
            raise ValueError(
                f"{quote(value)} has a comma; write a decimal point and no thousands separator"
            )
        if not re.fullmatch(rf"[-+]?{NUMBER}", value):
            raise ValueError(f"expected a number such as 9.8 or 3e5, found {quote(value)}")
    elif isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"expected a number, found {quote(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise ValueError(f"expected a finite number, found {quote(value)}")
    return result


def _ratio(value: object) -> float:
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return number(value.rstrip().removesuffix("%")) / 100
    return number(value)


def _accuracy(value: float) -> float:
    if not 0 < value < 1:
        raise ValueError(f"must lie between 0 and 1, found {value:g}; write 0.05 or 5%")
    return value


def whole_number(value: object) -> int:
    result = number(value)
    if not result.is_integer():
        raise ValueError(f"expected a whole number, found {quote(value)}")
    # A float would round a seed of more than 15 digits.
    if isinstance(value, Integral) or (isinstance(value, str) and value.isdecimal()):
        return int(value)
    return int(result)


def one_or_more(value: object) -> object:
    """A single item stands for the list of it."""
    return value if isinstance(value, list | tuple) else [value]


def _formula(value: object) -> object:
    text = str(value) if isinstance(value, Real) and not isinstance(value, bool) else value
    if isinstance(text, str):
        Expression.parse(text)
    return text


def _condition(text: str) -> str:
    Condition.parse(text)
    return text


def _text(value: str) -> str:
    # PostgreSQL stores neither, and no program can be given a NUL as an argument.
    if re.search(r"[\x00\ud800-\udfff]", value):
        raise ValueError(f"{quote(value)} holds a NUL or half a character; remove it")
    return value


def _label(value: str) -> str:
    value = _text(value).strip()
    if len(value) > MAX_LABEL:
        raise ValueError(f"is {len(value)} characters long; shorten it to {MAX_LABEL}")
    if re.search(r"[\x00-\x1f\x7f-\x9f]", value):
        raise ValueError(f"{quote(value)} holds a control character; write one plain line")
    return value


def _title(value: str) -> str:
    if not (value := _label(value)):
        raise ValueError("is empty; give it a name")
    return value


def _symbol(value: str) -> str:
    if value in KEYWORDS:
        raise ValueError(f"{quote(value)} joins comparisons; choose another name")
    if not re.fullmatch(NAME, value):
        raise ValueError(
            f"{quote(value)} cannot be used in an expression; "
            "write a name of letters, digits and _ that does not start with a digit"
        )
    return _label(value)


Number = Annotated[float, BeforeValidator(number)]
Ratio = Annotated[float, BeforeValidator(_ratio)]
"""A number, or a percentage such as `10%`."""
Accuracy = Annotated[Ratio, AfterValidator(_accuracy)]
Whole = Annotated[int, BeforeValidator(whole_number)]
Wholes = Annotated[list[Whole], BeforeValidator(one_or_more)]
Text = Annotated[str, AfterValidator(_text)]
Formula = Annotated[Text, BeforeValidator(_formula)]
"""An arithmetic expression."""
ConditionText = Annotated[Text, AfterValidator(_condition)]
Label = Annotated[str, AfterValidator(_label)]
"""One short line."""
Title = Annotated[str, AfterValidator(_title)]
"""The name of a study or a model: a label that is not empty."""
Symbol = Annotated[str, AfterValidator(_symbol)]
"""The name of a variable or an output, as expressions use it."""
