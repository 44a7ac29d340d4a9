"""This module fills a solver's input files and arguments with the inputs of an evaluation.

A template is text with blanks such as `{{ name }}` in it. All else is kept byte for byte, including
the encoding, any byte order mark and the line ends.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from betaline_schema.encodings import decode_anyhow, encoding_of
from betaline_schema.errors import Place, StudyError, quote
from betaline_schema.expressions import Expression
from betaline_schema.record import Inputs

FIELD = 20
"""A number gets at most this many characters by default. CalculiX silently ignores any more."""

ROUNDING = 0.005
"""A format that changes a value by more than this share gets a warning.

An error of 0.5% in a strength can be one of 10% in pf.
"""

SEARCHED_BYTES = 2**20
"""This much of each file that is not a template is searched for forgotten blanks."""

_MARK = re.compile(r"\{\{([^{}\r\n]*)\}\}")
_FORMAT = re.compile(
    r"(?:[ ]?[<>])?[-+ ]?#?0?(?P<width>\d{1,3})?(?:\.\d{1,2})?(?P<kind>[eEfFgGdD])?"
)


class Unwritable(Exception):
    """An input cannot be written correctly in the format of its blank."""


def spelling(value: float, width: int = FIELD) -> str:
    """Return the most exact text of the value that fits the width.

    It always has a decimal point, because Fortran would otherwise imply one.
    """
    text = repr(value)
    text = text if "." in text else text.replace("e", ".0e")
    for digits in range(16, 1, -1):
        if len(text) <= width:
            break
        text = format(value, f"#.{digits}g")
    return text


@dataclass(frozen=True, kw_only=True)
class Blank:
    """A blank is one `{{ expression }}` or `{{ expression:format }}` in a template."""

    expression: Expression
    format: str
    line: int

    @classmethod
    def parse(cls, text: str, line: int) -> Self:
        formula, _, spec = text.partition(":")
        if not _FORMAT.fullmatch(spec := spec.strip()) or ("." in spec and spec.endswith("d")):
            message = f"{quote(spec)} is not a format; try 10.3f, 12.5e, 12.5D, 10 or d"
            raise StudyError.at((), message)
        return cls(expression=Expression.parse(formula), format=spec, line=line)

    def values(self, inputs: Inputs) -> list[float]:
        """Return the expression's value, or all values of a random field that is named alone."""
        whole = inputs.get(self.expression.text)
        return whole if isinstance(whole, list) else [self.expression.evaluate(inputs)]

    def misuse(self, fields: Mapping[str, int]) -> str | None:
        """Return what is wrong with its use of the random fields of these sizes, or None."""
        return None if self.expression.text in fields else self.expression.misuse(fields)

    def fill(self, inputs: Inputs, *, brackets: bool = False) -> str:
        """Return the blank's text. `brackets` puts negative numbers within brackets."""
        texts = map(self.write, self.values(inputs))
        return " ".join(f"({t.strip()})" if brackets and t.lstrip()[0] == "-" else t for t in texts)

    def write(self, value: float) -> str:
        """Return one value in the blank's format. Raises `Unwritable`."""
        spec = _FORMAT.fullmatch(self.format)
        assert spec is not None
        width, kind = int(spec["width"] or 0), spec["kind"]
        if math.isnan(value):
            raise Unwritable(f"{self.expression.text} has no finite value")
        if kind == "d":
            if not value.is_integer():
                raise Unwritable(f"{self.expression.text} is {value:g}, and d takes whole numbers")
            text = format(int(value), self.format)
        elif kind == "D":
            text = format(value, self.format.replace("D", "E")).replace("E", "D")
        elif kind or "." in self.format:
            text = format(value, self.format)
        else:
            align = str.ljust if "<" in self.format else str.rjust
            text = align(spelling(value, width or FIELD), width)
        if width and len(text) > width:
            raise Unwritable(f"{text} does not fit the {width} characters of {self}; widen them")
        return text

    def __str__(self) -> str:
        return f"{{{{ {':'.join(filter(None, [self.expression.text, self.format]))} }}}}"


class Template:
    """A template is a text with blanks, parsed once and filled in for each attempt."""

    def __init__(self, text: str, place: Place, file: str | None = None) -> None:
        """Parse the text, or raise `StudyError` at `file`, or else at `place` in the model."""
        self.place, self.file = place, file
        self._encoding = "utf-8"
        self._parts: list[str | Blank] = []
        line, position = 1, 0
        for mark in _MARK.finditer(text):
            self._parts.append(text[position : mark.start()])
            line, position = line + text.count("\n", position, mark.start()), mark.end()
            inside = decode_anyhow(mark[1].encode(errors="surrogateescape"))
            try:
                self._parts.append(Blank.parse(inside, line))
            except StudyError as error:
                raise self.error_at(line, f"in {quote(f'{{{{{inside}}}}}')}: {error}") from None
        self._parts.append(text[position:])

    @classmethod
    def read(cls, home: Path, name: str, place: Place) -> Self:
        """Return the template in the file `name` of the study's folder `home`."""
        if not (home / name).is_file():
            message = f"{quote(name)} is not a file; list each template"
            raise StudyError.at(("model", *place), message)
        content = (home / name).read_bytes()
        encoding = encoding_of(content)
        try:
            template = cls(content.decode(encoding, _errors(encoding)), place, name)
        except UnicodeError:
            raise StudyError.at(("model", *place), f"{quote(name)} is not a text file") from None
        template._encoding = encoding
        return template

    @classmethod
    def of_formula(cls, formula: str, place: Place) -> Self:
        """Return a template of one blank, for a solver that takes numbers and not text."""
        return cls(f"{{{{ {' '.join(formula.split())} }}}}", place)

    def values(self, inputs: Inputs) -> list[float]:
        """Return the numbers of a template made by `of_formula`. Raises `Unwritable`."""
        self.text(inputs)  # This raises for a value that is not finite.
        return self.blanks[0].values(inputs)

    @property
    def blanks(self) -> list[Blank]:
        return [part for part in self._parts if isinstance(part, Blank)]

    def text(self, inputs: Inputs, *, brackets: bool = False) -> str:
        return "".join(
            part if isinstance(part, str) else self._fill(part, inputs, brackets)
            for part in self._parts
        )

    def content(self, inputs: Inputs, *, brackets: bool = False) -> bytes:
        return self.text(inputs, brackets=brackets).encode(self._encoding, _errors(self._encoding))

    def filled_lines(self, inputs: Inputs, *, brackets: bool = False) -> list[str]:
        """Return the lines that have blanks, filled in, each after its file and line number."""
        lines = decode_anyhow(self.content(inputs, brackets=brackets)).split("\n")
        changed = sorted({blank.line for blank in self.blanks})
        return [f"{self.file}:{line}: {lines[line - 1].rstrip()}" for line in changed]

    def warnings(self, inputs: Inputs, constants: Collection[str]) -> Iterator[str]:
        """Yield a warning for each blank whose format loses more than `ROUNDING` of its value.

        A mean is often a round number, so a value that varies is also tried just beside it.
        """
        for blank in self.blanks:
            mean = blank.values(inputs)[0]
            varies = blank.expression.names.difference(constants) and blank.format[-1:] != "d"
            for value in [mean, mean * (1 + 1.02 * ROUNDING)] if varies else [mean]:
                with suppress(Unwritable):  # The run itself reports this.
                    text = blank.write(value).strip()
                    if abs(float(text.replace("D", "E")) - value) > ROUNDING * abs(value):
                        remark = f"{blank} writes {value:.6g} as {text}; give more digits"
                        yield self._where(blank) + remark
                        break

    def error_at(self, line: int, message: str) -> StudyError:
        if self.file:
            return StudyError.at((), message, file=self.file, line=line)
        return StudyError.at(("model", *self.place), message)

    def _fill(self, blank: Blank, inputs: Inputs, brackets: bool) -> str:
        try:
            return blank.fill(inputs, brackets=brackets)
        except Unwritable as error:
            raise Unwritable(f"{self._where(blank)}{error}") from None

    def _where(self, blank: Blank) -> str:
        return f"{self.file}:{blank.line}: " if self.file else ""


def unfilled(path: Path, variables: Collection[str]) -> str | None:
    """Return the first blank for one of the variables in a file that is not a template, or None."""
    with path.open("rb") as file:
        text = decode_anyhow(file.read(SEARCHED_BYTES))
    marks = _MARK.finditer(text)
    return next((m[0] for m in marks if re.split(r"[:[]", m[1])[0].strip() in variables), None)


def _errors(encoding: str) -> str:
    return "surrogateescape" if encoding == "utf-8" else "strict"
