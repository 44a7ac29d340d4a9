"""This module turns the text of an expression or a condition into steps. The grammar is:

    condition  = all ("or" all)*
    all        = test ("and" test)*
    test       = "(" condition ")" | sum (("<" | "<=" | ">" | ">=") sum)+
    sum        = product (("+" | "-") product)*
    product    = signed (("*" | "/") signed)*
    signed     = ("+" | "-") signed | atom [("^" | "**") signed]
    atom       = number | name ["[" digits "]"] | function "(" sums ")" | "(" sum ")"
               | "if" "(" condition "," sum "," sum ")"
               | "interp" "(" sum "," "[" sums "]" "," "[" sums "]" ")"
    sums       = sum ("," sum)*

The condition of an `if` may also compare by `==` and `!=`, as a discrete variable needs.

Python's own parser is not used, because it would refuse `lambda` as a name and bind `^` more
loosely than `+`.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from betaline_schema.errors import StudyError, quote, unknown
from betaline_schema.expressions.operations import (
    FUNCTIONS,
    STATISTICS,
    Call,
    Element,
    Statistic,
    Step,
)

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

_COMPARATORS = ("<", "<=", ">", ">=")
_EQUALITIES = ("==", "!=")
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
_FUNCTION_NAMES = {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "average": "mean",
    "deg2rad": "radians",
    "interpolate": "interp",
    "minimum": "min",
    "maximum": "max",
    "power": "pow",
    "rad": "radians",
    "rad2deg": "degrees",
    "tg": "tan",
    "where": "if",
}
"""These are other programs' names for our functions."""
_COUNTS = {
    1: "one argument",
    2: "two arguments",
    3: "a condition and two values",
    None: "two or more arguments",
}


class Parsed(NamedTuple):
    """This is arithmetic as it was written, and as steps in postfix order."""

    text: str
    steps: tuple[Step, ...]


class Inequality(NamedTuple):
    """This is `left < right`, or `left <= right` if it is not strict."""

    text: str
    left: Parsed
    right: Parsed
    strict: bool


_CutSets = list[frozenset[int]]


def _minimal(cut_sets: Iterable[frozenset[int]]) -> _CutSets:
    """Return the cut sets that do not contain another one."""
    kept: _CutSets = []
    for cut in sorted(set(cut_sets), key=len):
        if not any(smaller <= cut for smaller in kept):
            kept.append(cut)
    return kept


def _error(message: str) -> StudyError:
    return StudyError.at((), message)


class Parser:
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
        self.steps: list[Step] = []
        self.comparisons: list[Inequality] = []
        self._indices: dict[object, int] = {}

    def condition(self) -> _CutSets:
        cut_sets = self._all()
        while self._take("or"):
            more = self._all()
            self._check_cut_set_count(len(cut_sets) + len(more))
            cut_sets = _minimal(cut_sets + more)
        return cut_sets

    def expression(self) -> Parsed:
        self.steps = []
        return Parsed(self._written(self._sum), tuple(self.steps))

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
            chain.add(self._index(Inequality(text, lesser, greater, strict="=" not in sign)))
            left = right
        if not chain:
            raise self._unexpected('a comparison, as in "fs < 1",')
        return [frozenset(chain)]

    def _sum(self) -> None:
        self._product()
        while sign := self._take("+", "-"):
            self._product()
            self.steps.append(Call(sign, 2))

    def _product(self) -> None:
        self._signed()
        while sign := self._take("*", "/"):
            self._signed()
            self.steps.append(Call(sign, 2))

    def _signed(self) -> None:
        with self._nested():
            if sign := self._take("+", "-"):
                self._signed()
                if sign == "-":
                    self.steps.append(Call("negative", 1))
                return
            self._atom()
            if self._take("^"):
                self._signed()
                self.steps.append(Call("^", 2))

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
        self.steps.append(Element(name, int(position)))

    def _call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise _error(unknown("function", name, FUNCTIONS, _FUNCTION_NAMES))
        first = len(self.steps)
        texts = self._table() if name == "interp" else self._arguments(is_choice=name == "if")
        self._expect(")")
        wanted, given, only = FUNCTIONS[name][1], len(texts), self.steps[-1]
        if name in STATISTICS and len(self.steps) == first + 1 and isinstance(only, str):
            self.steps[-1] = Statistic(only, name)
        elif given >= 2 if wanted is None else given == wanted:
            self.steps.append(Call(name, given, tuple(texts)))
        else:
            raise _error(f"{name}() takes {_COUNTS[wanted]}, not {given}")

    def _arguments(self, *, is_choice: bool = False) -> list[str]:
        """Parse sums with commas between them, and return their texts."""
        texts = [self._written(self._any_holds if is_choice else self._sum)]
        while self._take(","):
            texts.append(self._written(self._sum))
        return texts

    def _table(self) -> list[str]:
        """Parse the arguments of `interp`, and return the texts of x, the xs and the ys."""
        x, lists = self._written(self._sum), []
        for _ in range(2):
            if not (self._take(",") and self._take("[")):
                raise _error(
                    "interp() takes a value and two lists, as in interp(x, [0, 1], [5, 7])"
                )
            lists.append(self._arguments())
            self._expect("]")
        xs, ys = lists
        if len(xs) != len(ys) or len(xs) < 2:
            raise _error(
                f"the lists of interp() have {len(xs)} and {len(ys)} values; give both the same "
                "number, at least two, and write decimals with a point"
            )
        numbers = [float(text) for text in xs if re.fullmatch(f"-?{NUMBER}", text)]
        if any(a >= b for a, b in pairwise(numbers)):
            raise _error("the first list of interp() must rise; sort both lists by it")
        return [x, *xs, *ys]

    def _any_holds(self) -> None:
        """Parse the condition of an `if` as arithmetic that gives 1 if it is true, and else 0."""
        self._all_hold()
        while self._take("or"):
            self._all_hold()
            self.steps.append(Call("max", 2))

    def _all_hold(self) -> None:
        self._holds()
        while self._take("and"):
            self._holds()
            self.steps.append(Call("min", 2))

    def _holds(self) -> None:
        if self._opens_condition():
            with self._nested():
                self._expect("(")
                self._any_holds()
                self._expect(")")
            return
        self._sum()
        if self.words[self.position] == "=":
            raise _error('found "=" in the condition of if(); write "=="')
        if self.words[self.position] == ",":
            raise _error('if() begins with a comparison, as in "if(x == 1, a, b)"')
        if not (sign := self._take(*_COMPARATORS, *_EQUALITIES)):
            raise self._unexpected('a comparison, as in "if(x > 0, a, b)",')
        self._sum()
        self.steps.append(Call(sign, 2))
        if self.words[self.position] in _COMPARATORS:
            raise _error('if() takes no chain of comparisons; write "a < x and x < b"')

    def _written(self, rule: Callable[[], None]) -> str:
        """Parse by this rule, and return the text that it consumed."""
        first = self.position
        rule()
        text = self.text[self.tokens[first].start() : self.tokens[self.position - 1].end()]
        return " ".join(text.split())

    def _opens_condition(self) -> bool:
        """Return whether a bracket opens here that holds a comparison, and so is not arithmetic.

        A comparison within the brackets of a function belongs to that function.
        """
        are_calls: list[bool] = []
        for index in range(self.position, len(self.words)):
            word = self.words[index]
            if word == "(":
                before = self.words[index - 1] if are_calls else ""
                are_calls.append(before in FUNCTIONS or are_calls[-1:] == [True])
            elif word == ")":
                del are_calls[-1:]
            if not are_calls:
                break
            if word in (*_COMPARATORS, *_EQUALITIES) and not are_calls[-1]:
                return True
        return False

    def _index(self, comparison: Inequality) -> int:
        """Return the comparison's index in `comparisons`, to which it is added if it is new."""
        key = comparison.left.steps, comparison.right.steps, comparison.strict
        if key not in self._indices:
            self._indices[key] = len(self.comparisons)
            self.comparisons.append(comparison)
        if len(self.comparisons) > MAX_COMPARISONS:
            raise _error(
                f"has more than {MAX_COMPARISONS} comparisons; combine some with min() or max()"
            )
        return self._indices[key]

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

    def _unexpected(self, wanted: str) -> StudyError:
        word = self.words[self.position]
        if not word:
            return _error(f"expected {wanted} at the end of {quote(self.text)}")
        column = self.tokens[self.position].start() + 1
        if word in _REMEDIES:
            return _error(f"found {quote(word)} at character {column}; {_REMEDIES[word]}")
        return _error(f"expected {wanted} at character {column}, found {quote(word)}")
