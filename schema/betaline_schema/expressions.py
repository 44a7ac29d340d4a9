"""This module parses and evaluates the formulas and conditions that users write in a study.

An `Expression` is arithmetic, such as `q * span^2 / 8`. A `Condition` is comparisons joined by
`and` and `or`, such as the study's `failure`. The text is never executed as code, and only the
functions in `FUNCTIONS` can be called. The grammar is:

    condition  = all ("or" all)*
    all        = test ("and" test)*
    test       = "(" condition ")" | sum (("<" | "<=" | ">" | ">=") sum)+
    sum        = product (("+" | "-") product)*
    product    = signed (("*" | "/") signed)*
    signed     = ("+" | "-") signed | atom [("^" | "**") signed]
    atom       = number | name ["[" digits "]"] | function "(" sum ("," sum)* ")" | "(" sum ")"

Python's own parser is not used, because it would refuse `lambda` as a name and bind `^` more
loosely than `+`.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from betaline_schema.errors import StudyError, quote, unknown

MAX_LENGTH = 20_000
"""A text may have this many characters, enough for a weighted sum of a thousand variables."""

MAX_DEPTH = 50
"""Brackets, signs and powers may nest this deep, beyond any formula but within Python's stack."""

MAX_COMPARISONS = 64
"""One condition may hold this many comparisons. Each needs a surrogate of its own."""

MAX_CUT_SETS = 256
"""Multiplying out `and` over `or` gives exponentially many cut sets. This limit keeps it fast."""

NAME = r"[^\W\d]\w*"
NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
KEYWORDS = ("and", "or")
CONSTANTS = {"pi": math.pi}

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
    "min": (min, None),
    "max": (max, None),
}
"""This maps a name to its function and its number of arguments, where None means two or more."""

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_COMPARATORS = ("<", "<=", ">", ">=")
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "−": "-", "×": "*", "·": "*"}
_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>{NAME})|\*\*|[<>=!]=|\S")
_EQUALITY = "two computed numbers are never exactly equal, so compare with <, <=, > or >="
_REMEDIES = {
    "==": _EQUALITY,
    "!=": _EQUALITY,
    "=": _EQUALITY,
    ",": "write decimals with a point",
    "&": 'write "and"',
    "|": 'write "or"',
    "AND": 'write "and"',
    "OR": 'write "or"',
    "%": "write a percentage as a fraction",
}
"""This gives the advice for each symbol that users often write and the grammar does not allow."""


class _Call(NamedTuple):
    """This step replaces the top `arguments` values of the stack by the function's result."""

    function: Callable[..., float]
    arguments: int


class _Element(NamedTuple):
    """This step pushes one value of a random field, written as `cu[3]`."""

    field: str
    position: int


_Step = float | str | _Call | _Element
"""A step is a number or a name, whose value is pushed on the stack, or one of the two above."""
_CutSets = list[frozenset[int]]


@dataclass(frozen=True)
class Expression:
    """An expression is parsed arithmetic. Two are equal if their steps are equal."""

    text: str = field(compare=False)
    steps: tuple[_Step, ...] = field(repr=False)
    """The steps are in postfix order, so that evaluating a long sum needs no recursion."""

    @staticmethod
    def parse(text: str) -> "Expression":
        """Return the parsed text, or raise `StudyError`."""
        parser = _Parser(text)
        expression = parser.expression()
        parser.finish()
        return expression

    @property
    def names(self) -> frozenset[str]:
        """Return the names whose values `evaluate` needs.

        `pi` is left out because it has a default, which a variable of that name overrides.
        """
        plain = (step for step in self.steps if isinstance(step, str) and step not in CONSTANTS)
        return frozenset(plain).union(s.field for s in self.steps if isinstance(s, _Element))

    def misuse(self, fields: Mapping[str, int]) -> str | None:
        """Return a message if a field lacks a valid index or another name has one, or else None.

        `fields` gives the number of values of each random field.
        """
        for step in self.steps:
            if isinstance(step, str) and step in fields:
                return f"{quote(step)} is a field; name one of its values, as in {step}[0]"
            if isinstance(step, _Element) and step.field not in fields:
                return f"{quote(step.field)} is not a field, so it takes no [{step.position}]"
            if isinstance(step, _Element) and step.position >= (count := fields[step.field]):
                return f"the values of {quote(step.field)} are counted from 0 to {count - 1}"
        return None

    def evaluate(self, values: Mapping[str, Any]) -> float:
        """Return the expression's value, or NaN if any part of it is undefined or overflows."""
        stack: list[float] = []
        for step in self.steps:
            if isinstance(step, _Call):
                arguments = stack[-step.arguments :]
                del stack[-step.arguments :]
                try:
                    value = step.function(*arguments)
                except (ArithmeticError, ValueError):
                    return math.nan
            elif isinstance(step, _Element):
                value = values[step.field][step.position]
            elif isinstance(step, str):
                value = values[step] if step in values else CONSTANTS[step]
            else:
                value = step
            if not math.isfinite(value):
                return math.nan
            stack.append(float(value))
        return stack[0]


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
        parser = _Parser(text)
        cut_sets = parser.condition()
        parser.finish()
        used = sorted(frozenset[int]().union(*cut_sets))
        return Condition(
            text=text,
            comparisons=tuple(parser.comparisons[i] for i in used),
            cut_sets=tuple(sorted(tuple(map(used.index, sorted(cut))) for cut in cut_sets)),
        )

    @property
    def names(self) -> frozenset[str]:
        return frozenset[str]().union(*(comparison.names for comparison in self.comparisons))

    @property
    def expressions(self) -> list[Expression]:
        return [side for each in self.comparisons for side in (each.left, each.right)]


def _minimal(cut_sets: Iterable[frozenset[int]]) -> _CutSets:
    """Return the cut sets that do not contain another one."""
    kept: _CutSets = []
    for cut in sorted(set(cut_sets), key=len):
        if not any(smaller <= cut for smaller in kept):
            kept.append(cut)
    return kept


def _error(message: str) -> StudyError:
    return StudyError.at((), message)


class _Parser:
    """This is a recursive descent parser, with one method for each rule of the grammar.

    The rules for arithmetic append to `steps`. The rules for conditions return cut sets, whose
    indices refer to `comparisons`.
    """

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise _error(f"is longer than {MAX_LENGTH} characters; compute it in a Python model")
        self.text = text
        self.tokens = list(_TOKEN.finditer(text))
        self.words = [_SPELLINGS.get(token[0], token[0]) for token in self.tokens] + [""]
        self.position = 0
        self.depth = 0
        self.steps: list[_Step] = []
        self.comparisons: list[Comparison] = []

    def condition(self) -> _CutSets:
        cut_sets = self._all()
        while self._take("or"):
            more = self._all()
            self._check_cut_set_count(len(cut_sets) + len(more))
            cut_sets = _minimal(cut_sets + more)
        return cut_sets

    def expression(self) -> Expression:
        first, self.steps = self.position, []
        self._sum()
        return Expression(self._source(first), tuple(self.steps))

    def finish(self) -> None:
        """Raise `StudyError` if any text is left over."""
        if self.words[self.position]:
            raise self._unexpected("an operator or the end")

    def _all(self) -> _CutSets:
        cut_sets = self._test()
        while self._take("and"):
            more = self._test()
            self._check_cut_set_count(len(cut_sets) * len(more))
            cut_sets = _minimal(a | b for a in cut_sets for b in more)
        return cut_sets

    def _test(self) -> _CutSets:
        if self._opens_condition():
            with self._nested():
                self._expect("(")
                cut_sets = self.condition()
                self._expect(")")
            return cut_sets
        chain: set[int] = set()
        left = self.expression()
        while sign := self._take(*_COMPARATORS):
            right = self.expression()
            lesser, greater = (left, right) if sign[0] == "<" else (right, left)
            text = f"{left.text} {sign} {right.text}"
            chain.add(self._index(Comparison(text, lesser, greater, strict="=" not in sign)))
            left = right
        if not chain:
            raise self._unexpected('a comparison, as in "fs < 1",')
        return [frozenset(chain)]

    def _sum(self) -> None:
        self._product()
        while sign := self._take("+", "-"):
            self._product()
            self.steps.append(_Call(_ARITHMETIC[sign], 2))

    def _product(self) -> None:
        self._signed()
        while sign := self._take("*", "/"):
            self._signed()
            self.steps.append(_Call(_ARITHMETIC[sign], 2))

    def _signed(self) -> None:
        with self._nested():
            if sign := self._take("+", "-"):
                self._signed()
                if sign == "-":
                    self.steps.append(_Call(operator.neg, 1))
                return
            self._atom()
            if self._take("^"):
                self._signed()
                self.steps.append(_Call(math.pow, 2))

    def _atom(self) -> None:
        word = self.words[self.position]
        kind = self.tokens[self.position].lastgroup if word else None
        if self._take("("):
            self._sum()
            self._expect(")")
        elif kind == "number":
            if math.isinf(float(word)):
                raise _error(f"{quote(word)} is too large a number")
            self.position += 1
            self.steps.append(float(word))
        elif kind == "name" and word not in KEYWORDS:
            self.position += 1
            if self._take("("):
                self._call(word)
            elif self._take("["):
                self._element(word)
            else:
                self.steps.append(word)
        else:
            raise self._unexpected("a number or a name")

    def _element(self, name: str) -> None:
        if not re.fullmatch("[0-9]{1,9}", position := self.words[self.position]):
            raise self._unexpected("a position such as 0")
        self.position += 1
        self._expect("]")
        self.steps.append(_Element(name, int(position)))

    def _call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise _error(unknown("function", name, FUNCTIONS))
        function, wanted = FUNCTIONS[name]
        self._sum()
        given = 1
        while self._take(","):
            self._sum()
            given += 1
        self._expect(")")
        fits = given >= 2 if wanted is None else given == wanted
        if not fits:
            takes = {1: "one argument", 2: "two arguments", None: "two or more arguments"}[wanted]
            raise _error(f"{name}() takes {takes}, not {given}")
        self.steps.append(_Call(function, given))

    def _opens_condition(self) -> bool:
        """Return whether a bracket opens here that holds a comparison, and so is not arithmetic."""
        level = 0
        for index in range(self.position, len(self.words)):
            level += {"(": 1, ")": -1}.get(self.words[index], 0)
            if level <= 0:
                break
            if self.words[index] in _COMPARATORS:
                return True
        return False

    def _index(self, comparison: Comparison) -> int:
        """Return the comparison's index in `comparisons`, to which it is added if it is new."""
        if comparison not in self.comparisons:
            self.comparisons.append(comparison)
        if len(self.comparisons) > MAX_COMPARISONS:
            raise _error(
                f"has more than {MAX_COMPARISONS} comparisons; combine some with min() or max()"
            )
        return self.comparisons.index(comparison)

    def _check_cut_set_count(self, cut_sets: int) -> None:
        if cut_sets > MAX_CUT_SETS:
            raise _error(
                f"has more than {MAX_CUT_SETS} ways to be true; "
                "combine some comparisons with min() or max()"
            )

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _error(f"is nested more than {MAX_DEPTH} deep; compute it in a Python model")
        yield
        self.depth -= 1

    def _take(self, *choices: str) -> str | None:
        """Consume and return the next word if it is one of the choices, or else return None."""
        word = self.words[self.position]
        if word not in choices:
            return None
        self.position += 1
        return word

    def _expect(self, word: str) -> None:
        if not self._take(word):
            raise self._unexpected(quote(word))

    def _source(self, first: int) -> str:
        """Return the text from the token at `first` to the last one consumed."""
        text = self.text[self.tokens[first].start() : self.tokens[self.position - 1].end()]
        return " ".join(text.split())

    def _unexpected(self, wanted: str) -> StudyError:
        word = self.words[self.position]
        if not word:
            return _error(f"expected {wanted} at the end of {quote(self.text)}")
        column = self.tokens[self.position].start() + 1
        if word in _REMEDIES:
            return _error(f"found {quote(word)} at character {column}; {_REMEDIES[word]}")
        return _error(f"expected {wanted} at character {column}, found {quote(word)}")
