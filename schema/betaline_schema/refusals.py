"""Why the coordinator says no: as exceptions, and in the one form that the API sends."""

from typing import ClassVar, TypeVar

from pydantic import Field, ValidationError

from betaline_schema.errors import StudyError
from betaline_schema.record import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)

INVALID_STUDY = "invalid_study"
"""The code under which a `StudyError` is sent."""


class Refused(Exception):
    """The request was understood and will not be carried out. Repeating it does not help."""

    code: ClassVar[str] = "refused"
    status: ClassVar[int] = 400


class Invalid(Refused):
    """A value is malformed, ambiguous or over a limit."""

    code = "invalid"
    status = 422


class Unauthorized(Refused):
    """The token is missing, unknown or revoked."""

    code = "unauthorized"
    status = 401


class Forbidden(Refused):
    """The token's role does not allow this."""

    code = "forbidden"
    status = 403


class NotFound(Refused):
    """Nothing has that id."""

    code = "not_found"
    status = 404


class Conflict(Refused):
    """The present state does not allow this."""

    code = "conflict"
    status = 409


class TooLarge(Refused):
    """The request's body is over the limit."""

    code = "too_large"
    status = 413


class Busy(Refused):
    """Too many such requests are under way. Unlike the others, this one is worth repeating."""

    code = "busy"
    status = 429


class Flaw(Record):
    path: list[str | int]
    """Keys and indices that lead to the value."""
    message: str


class Error(Record):
    code: str
    """Stable, for programs."""
    message: str
    """For people: what was wrong and what would mend it."""
    problems: list[Flaw] = Field(default_factory=list)


class ErrorReply(Record):
    error: Error


def checked(record: type[AnyRecord], **values: object) -> AnyRecord:
    """A request from a caller's own values. Raises `Invalid`, as a server would."""
    try:
        return record.model_validate(values)
    except ValidationError as error:
        raise Invalid(str(StudyError.of(error))) from None
