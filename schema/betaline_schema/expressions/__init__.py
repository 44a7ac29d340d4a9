"""This package parses and evaluates the formulas and conditions that users write in a study.

An `Expression` is arithmetic, such as `q * span^2 / 8`. A `Condition` is comparisons joined by
`and` and `or`, such as the study's `failure`. The text is never executed as code. `parser` has the
grammar, and `operations` the only functions that can be called.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from betaline_schema.errors import quote
from betaline_schema.expressions.operations import (
    CONSTANTS,
    Call,
    Element,
    Operand,
    Statistic,
    Step,
    apply,
)
from betaline_schema.expressions.parser import KEYWORDS, NAME, NUMBER, Parser

__all__ = ["KEYWORDS", "NAME", "NUMBER", "Comparison", "Condition", "Expression"]

T = TypeVar("T")


@dataclass(frozen=True)
class Expression:
    """An expression is parsed arithmetic. Two are equal if their steps are equal."""

    text: str = field(compare=False)
    steps: tuple[Step, ...] = field(repr=False)
    """The steps are in postfix order, so that evaluating a long sum needs no recursion."""

    @staticmethod
    @lru_cache(maxsize=4096)
    def parse(text: str) -> "Expression":
        """Return the parsed text, or raise `StudyError`."""
        parser = Parser(text)
        parsed = parser.expression()
        parser.finish()
        return Expression(*parsed)

    @property
    def names(self) -> frozenset[str]:
        """Return the names whose values `evaluate` needs.

        `pi` is left out because it has a default, which a variable of that name overrides.
        """
        plain = (step for step in self.steps if isinstance(step, str) and step not in CONSTANTS)
        fields = (step.field for step in self.steps if isinstance(step, Element | Statistic))
        return frozenset(plain).union(fields)

    def misuse(self, fields: Mapping[str, int]) -> str | None:
        """Return a message if a field is used as a number or a number as a field, or else None.

        `fields` gives the number of values of each random field.
        """
        for step in self.steps:
            if isinstance(step, str) and step in fields:
                return (
                    f"{quote(step)} is a field; name one of its values, as in {step}[0], "
                    f"or write mean({step})"
                )
            if isinstance(step, Statistic) and step.field not in fields:
                return (
                    f"{quote(step.field)} is not a field, "
                    f"so {step.function}() takes two or more arguments"
                )
            if isinstance(step, Element) and step.field not in fields:
                return f"{quote(step.field)} is not a field, so it takes no [{step.position}]"
            if isinstance(step, Element) and step.position >= (count := fields[step.field]):
                return f"the values of {quote(step.field)} are counted from 0 to {count - 1}"
        return None

    def fold(self, value: Callable[[Operand], T], operate: Callable[[str, list[T]], T]) -> T:
        """Return the result if operands have this `value`, and operations act as in `operate`."""
        stack: list[T] = []
        for step in self.steps:
            if isinstance(step, Call):
                stack[-step.arguments :] = [operate(step.name, stack[-step.arguments :])]
            else:
                stack.append(value(step))
        return stack[0]

    def evaluate(self, values: Mapping[str, Any]) -> float:
        """Return the expression's value, or NaN if a part that it needs is undefined or overflows.

        Of the two alternatives of `if`, it needs only the one that is chosen.
        """

        def value(operand: Operand) -> float:
            if isinstance(operand, Element):
                return float(values[operand.field][operand.position])
            if isinstance(operand, Statistic):
                return apply(operand.function, list(values[operand.field]))
            if isinstance(operand, str):
                return float(values[operand] if operand in values else CONSTANTS[operand])
            return operand

        result = self.fold(value, apply)
        return result if math.isfinite(result) else math.nan

    def calls(self) -> Iterator[tuple[str, list["Expression"]]]:
        """Yield the name and the arguments of each function that is called, inner ones first."""
        starts: list[int] = []  # For each value on the stack, this is the first of its steps.
        for end, step in enumerate(self.steps):
            if not isinstance(step, Call):
                starts.append(end)
                continue
            edges = [*starts[-step.arguments :], end]
            starts[-step.arguments :] = edges[:1]
            if step.texts:
                parts = zip(step.texts, edges, edges[1:], strict=False)
                yield step.name, [Expression(text, self.steps[a:b]) for text, a, b in parts]


@dataclass(frozen=True)
class Comparison:
    """A comparison is `left < right`, or `left <= right` if it is not strict.

    `a > b` is stored as `b < a`.
    """

    text: str = field(compare=False)
    left: Expression
    right: Expression
    strict: bool

    @property
    def names(self) -> frozenset[str]:
        return self.left.names | self.right.names

    def margin(self, values: Mapping[str, float]) -> float:
        """Return left - right, which is negative where left < right, or NaN if it is undefined."""
        margin = self.left.evaluate(values) - self.right.evaluate(values)
        return margin if math.isfinite(margin) else math.nan


@dataclass(frozen=True)
class Condition:
    """A condition is comparisons joined by `and` and `or`, stored as minimal cut sets.

    A cut set is a group of comparisons. The condition is true where all the comparisons of at least
    one cut set are true, so `a < 0 and (b < 0 or c < 0)` has the cut sets (0, 1) and (0, 2).
    """

    text: str = field(compare=False)
    comparisons: tuple[Comparison, ...]
    """These are distinct and in the order written. Any that cannot matter is left out."""
    cut_sets: tuple[tuple[int, ...], ...]
    """Each cut set holds indices into `comparisons`, and none contains another."""

    @staticmethod
    @lru_cache(maxsize=128)
    def parse(text: str) -> "Condition":
        """Return the parsed text, or raise `StudyError`."""
        parser = Parser(text)
        cut_sets = parser.condition()
        parser.finish()
        used = sorted(frozenset[int]().union(*cut_sets))
        return Condition(
            text=text,
            comparisons=tuple(
                Comparison(each.text, Expression(*each.left), Expression(*each.right), each.strict)
                for each in (parser.comparisons[i] for i in used)
            ),
            cut_sets=tuple(sorted(tuple(map(used.index, sorted(cut))) for cut in cut_sets)),
        )

    @property
    def names(self) -> frozenset[str]:
        return frozenset[str]().union(*(comparison.names for comparison in self.comparisons))

    @property
    def expressions(self) -> list[Expression]:
        return [side for each in self.comparisons for side in (each.left, each.right)]
