"""What the models share whose solver reads text files and writes others."""

import re
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from betaline_schema.block import Block, Symbol, Text, Wholes
from betaline_schema.errors import Place, StudyError
from betaline_schema.models.base import InnerPath, Runnable


def _regular_expression(text: str) -> str:
    try:
        re.compile(text)
    except (re.error, RecursionError, OverflowError) as error:
        raise ValueError(
            rf"is no regular expression ({error}); put a \ before any of ( ) [ ] * + ? . | "
            "that stands for itself"
        ) from None
    if not text:
        raise ValueError("is empty; write the text to look for")
    return text


def _column(value: object) -> object:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


Pattern = Annotated[Text, AfterValidator(_regular_expression)]
Column = Annotated[Annotated[int, Field(ge=1)] | Text, BeforeValidator(_column)]
"""A heading, or a position from 1."""
Take = Literal["first", "last", "min", "max", "abs_max"]


class Reading(Block):
    """Where one output stands: give one of `pattern`, `path` and `column`."""

    file: InnerPath | None = None
    """By default, what the solver printed."""
    pattern: Pattern | None = None
    """The number is at its one group, or else follows it."""
    path: Text | None = None
    """A JSONPath, such as `phases[-1].settlement`."""
    column: Column | None = None
    after: Pattern | None = None
    """Read only what follows the last line that holds this."""
    until: Pattern | None = None
    """Read only up to the next line that holds this."""
    take: Take | None = None
    """Which of several numbers."""
    decimal: Literal["point", "comma"] | None = None
    """Needed only to tell 1,250 from 1250."""

    @model_validator(mode="after")
    def _says_one_way(self) -> Self:
        if [self.pattern, self.path, self.column].count(None) != 2:
            raise ValueError("give one of pattern, path and column, as in {pattern: 'FS ='}")
        if self.pattern and re.compile(self.pattern).groups > 1:
            raise StudyError.at(
                ("pattern",), "has several groups; keep the number's, and write others as (?:...)"
            )
        return self


def _reading(value: object) -> object:
    return {"pattern": value} if isinstance(value, str) else value


AnyReading = Annotated[Reading, BeforeValidator(_reading)]
"""Text alone is a pattern."""


class Rule(Block):
    """How a run ends if all the conditions given here hold."""

    exit_code: Wholes | None = None
    pattern: Pattern | None = None
    """It occurs in the file."""
    lacks: Pattern | None = None
    """It does not occur in the file."""
    file: InnerPath | None = None
    """By default, what the solver printed."""
    ends: Literal["incompatible", "non_converged", "retry", "outage"]
    """A retry uses one of the point's three tries, and an outage none."""

    @model_validator(mode="after")
    def _has_a_condition(self) -> Self:
        if not (self.exit_code or self.pattern or self.lacks):
            raise ValueError("give exit_code, pattern or lacks, to say when the rule applies")
        return self


class DeckModel(Runnable):
    templates: list[InnerPath] = Field(default_factory=list)
    """Files in whose copies each `{{ name }}` becomes a number."""
    rules: list[Rule] = Field(default_factory=list)
    """The first that applies decides how a run ends."""

    def rendered(self) -> Iterator[tuple[Place, str]]:
        """Each template, and where it is named."""
        return ((("templates", index), name) for index, name in enumerate(self.templates))

    def declarations(self) -> Iterator[tuple[Place, str]]:
        yield from super().declarations()
        yield from self.rendered()


Readings = Annotated[dict[Symbol, AnyReading], Field(min_length=1)]
