"""This module defines the keys of the models whose solver reads and writes text files.

A deck is a solver's input file. The `command`, `calculix` and `sofistik` types build on
`DeckModel`: its templates carry the inputs to the solver, a `Reading` locates each output, and a
`Rule` recognises a run that gave none. `betaline_worker.decks` does that work.
"""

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
            rf"is not a valid regular expression ({error}); put a \ before any of "
            "( ) [ ] * + ? . | that stands for itself"
        ) from None
    if not text:
        raise ValueError("is empty; write the text to look for")
    return text


def _column(value: object) -> object:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


Pattern = Annotated[Text, AfterValidator(_regular_expression)]
Column = Annotated[Annotated[int, Field(ge=1)] | Text, BeforeValidator(_column)]
"""A column is given by its heading, or by its position counted from 1."""
Take = Literal["first", "last", "min", "max", "abs_max"]
"""This says which of several numbers is the output. `abs_max` is the largest magnitude."""


class Reading(Block):
    """This says where to find one output in a file. Give one of `pattern`, `path` and `column`."""

    file: InnerPath | None = None
    """This is the file to read. By default, what the solver printed is read."""
    pattern: Pattern | None = None
    """The number follows this regular expression, or starts at its group if it has one."""
    path: Text | None = None
    """This is a JSONPath into a JSON file, such as `phases[-1].settlement`."""
    column: Column | None = None
    """This is a column of a table, given by its heading or by its position counted from 1."""
    after: Pattern | None = None
    """Only the text after the last line that matches this pattern is read."""
    until: Pattern | None = None
    """Only the text up to the next line that matches this pattern is read."""
    take: Take | None = None
    """This says which number to take if several are found."""
    decimal: Literal["point", "comma"] | None = None
    """This is the decimal mark. It is needed only where 1,250 could mean 1.25 or 1250."""
    text: bool = False
    """If this is true, a name is read and not a number. Only the output `mechanism` may be one.

    The name is the pattern's group, the rest of the line after the pattern, or the value at `path`.
    """

    @model_validator(mode="after")
    def _says_one_way(self) -> Self:
        if [self.pattern, self.path, self.column].count(None) != 2:
            raise ValueError("give one of pattern, path and column, as in {pattern: 'FS ='}")
        if self.pattern and re.compile(self.pattern).groups > 1:
            raise StudyError.at(
                ("pattern",),
                "has several groups; keep (...) around the number, and use (?:...) for the others",
            )
        if self.text and self.column is not None:
            raise StudyError.at(("column",), "finds only numbers; find a text by pattern or path")
        if self.text and self.take not in (None, "first", "last"):
            raise StudyError.at(("take",), "compares numbers; of a text, take first or last")
        return self


def _reading(value: object) -> object:
    return {"pattern": value} if isinstance(value, str) else value


AnyReading = Annotated[Reading, BeforeValidator(_reading)]
"""This is a `Reading`, for which its pattern alone may stand."""


class Rule(Block):
    """A rule says how a run ends if all the conditions given in it hold."""

    exit_code: Wholes | None = None
    """The rule applies only if the solver exits with one of these codes."""
    pattern: Pattern | None = None
    """The rule applies only if this regular expression occurs in the file."""
    lacks: Pattern | None = None
    """The rule applies only if this regular expression does not occur in the file."""
    file: InnerPath | None = None
    """This is the file to search. By default, what the solver printed is searched."""
    ends: Literal["incompatible", "non_converged", "retry", "outage"]
    """This is how the run ends. After `retry` or `outage` the point is run again.

    `retry` uses one of the point's three tries, and `outage` uses none.
    """

    @model_validator(mode="after")
    def _has_a_condition(self) -> Self:
        if not (self.exit_code or self.pattern or self.lacks):
            raise ValueError("give exit_code, pattern or lacks, to say when the rule applies")
        return self


class DeckModel(Runnable):
    """This is the base of the models whose solver reads and writes text files."""

    templates: list[InnerPath] = Field(default_factory=list)
    """In each run's copy of these files, `{{ name }}` is replaced by that input's value."""
    rules: list[Rule] = Field(default_factory=list)
    """The first of these rules that applies decides how a run ends."""

    def rendered(self) -> Iterator[tuple[Place, str]]:
        """Yield the place in the block and the path of the deck and of each other template."""
        if deck := getattr(self, "deck", None):  # A `command` model has no such key.
            yield ("deck",), deck
        yield from ((("templates", index), name) for index, name in enumerate(self.templates))

    def declarations(self) -> Iterator[tuple[Place, str]]:
        yield from super().declarations()
        yield from self.rendered()


Readings = Annotated[dict[Symbol, AnyReading], Field(min_length=1)]
