"""This module holds the base class and the value types from which a study's blocks are built.

A block is one mapping of keys to values in a study file, such as a variable or the model. The
loader keeps every value as the text that was typed, so the types here convert it: a key of type
`Number` turns "3e5" into a float, and one of type `Text` leaves it alone. A validator's message is
shown after the key's name, which is why some begin with "is" or "must".
"""

import math
import re
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from betaline_schema.errors import MAX_LISTED, Problem, StudyError, plain, quote, unknown
from betaline_schema.expressions import KEYWORDS, NAME, NUMBER, Condition, Expression

MAX_LABEL = 200
"""A name or a unit may have this many characters, more than fit in any table that shows it."""


class Block(BaseModel):
    """A block is an immutable part of a study. It refuses unknown keys and ignores empty ones."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)

    SYNONYMS: ClassVar[Mapping[str, str]] = {}
    """This maps words that users write to the block's own key for the same thing."""

    ADVICE: ClassVar[Mapping[str, str]] = {}
    """For words that mean what no key does, this says what to write. Spaces part the words."""

    @model_validator(mode="before")
    @classmethod
    def _has_known_keys(cls, data: Any) -> Any:
        return cls._without_empty_keys(data)

    @classmethod
    def _without_empty_keys(cls, data: Any) -> Any:
        """Return the data without the keys that have no value. Unknown keys are refused."""
        if not isinstance(data, Mapping):
            return data
        if strays := [str(key) for key in data if key not in cls.model_fields]:
            raise StudyError(
                Problem(path=(), message=cls._unknown_key(key), file=None, line=None, key=key)
                for key in strays[:MAX_LISTED]
            )
        return {key: value for key, value in data.items() if value is not None}

    @classmethod
    def _unknown_key(cls, key: str) -> str:
        for words, advice in cls.ADVICE.items():
            if plain(key) in words.split():
                return f"unknown key {quote(key)}; {advice}"
        return unknown("key", key, cls.model_fields, cls.SYNONYMS)


def number(value: object) -> float:
    """Return the value, which may be text, as a finite float. True and False are refused."""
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


def ratio(value: object) -> float:
    """Return the value as `number` does, but take a percentage such as "10%" too."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return number(value.rstrip().removesuffix("%")) / 100
    return number(value)


def number_or_formula(value: object, convert: Callable[[object], float] = number) -> float | str:
    """Return the value as a number, or as the text of a formula whose syntax has been checked.

    Text such as "10 kPa", "10-20" or "10 +- 2" is refused as a number that is badly written.
    """
    try:
        return convert(value)
    except ValueError:
        if not (isinstance(value, str) and re.search(rf"(^|[-+−])\W*{NAME}|[*/^(×·]", value)):
            raise
        Expression.parse(value)
        return value


def _accuracy(value: float) -> float:
    if not 0 < value < 1:
        raise ValueError(f"must lie between 0 and 1, found {value:g}; write 0.05 or 5%")
    return value


def whole_number(value: object) -> int:
    """Return the value as an int. Text such as "1e3" is accepted, and a fraction is refused."""
    result = number(value)
    if not result.is_integer():
        raise ValueError(f"expected a whole number, found {quote(value)}")
    # A float would round a seed of more than 15 digits.
    if isinstance(value, Integral) or (isinstance(value, str) and value.isdecimal()):
        return int(value)
    return int(result)


def one_or_more(value: object) -> object:
    """Return a list or a tuple as it is, and any other value as a list of one item."""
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
    # PostgreSQL stores neither a NUL nor a lone surrogate, and no command can hold a NUL.
    if re.search(r"[\x00\ud800-\udfff]", value):
        raise ValueError(f"{quote(value)} holds a NUL or an invalid character; remove it")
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
        raise ValueError(f"{quote(value)} is reserved for joining comparisons; choose another name")
    if not re.fullmatch(NAME, value):
        raise ValueError(
            f"{quote(value)} cannot be used in an expression; "
            "write a name of letters, digits and _ that does not start with a digit"
        )
    return _label(value)


Number = Annotated[float, BeforeValidator(number)]
Parameter = Annotated[float | str, BeforeValidator(number_or_formula)]
"""A parameter is a number, or the text of a formula."""
Ratio = Annotated[float, BeforeValidator(ratio)]
"""A ratio is a number, or a percentage such as `10%`."""
Accuracy = Annotated[Ratio, AfterValidator(_accuracy)]
"""An accuracy is a ratio strictly between 0 and 1."""
Whole = Annotated[int, BeforeValidator(whole_number)]
Wholes = Annotated[list[Whole], BeforeValidator(one_or_more)]
"""This is a list of whole numbers, for which a single number may stand."""
Text = Annotated[str, AfterValidator(_text)]
Formula = Annotated[Text, BeforeValidator(_formula)]
"""A formula is the text of an arithmetic expression, whose syntax has been checked."""
ConditionText = Annotated[Text, AfterValidator(_condition)]
"""This is the text of a condition such as `fs < 1`, whose syntax has been checked."""
Label = Annotated[str, AfterValidator(_label)]
"""A label is one short line of text."""
Title = Annotated[str, AfterValidator(_title)]
"""A title is the name of a study or a model: a label that is not empty."""
Symbol = Annotated[str, AfterValidator(_symbol)]
"""A symbol is a name that expressions can use, such as that of a variable or an output."""
