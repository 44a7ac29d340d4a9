"""This module defines a slip, and the place at which it was found."""

from dataclasses import dataclass

from betaline_schema.errors import Place, StudyError
from betaline_schema.expressions import Expression


@dataclass(frozen=True)
class Slip:
    """A slip is a likely mistake. Its message says what was found, and what would mend it."""

    place: Place
    message: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return str(StudyError.at(self.place, self.message, file=self.file, line=self.line))


@dataclass(frozen=True)
class Located:
    """This is an expression with its place in the study, or with its template's file and line."""

    expression: Expression
    place: Place
    file: str | None = None
    line: int | None = None

    def slip(self, message: str) -> Slip:
        return Slip(self.place, message, self.file, self.line)
