"""This module defines the errors with which the coordinator refuses a request.

Each exception has the HTTP status and the code under which the API sends it as an `ErrorReply`. The
client raises the same exception again from that code. The docstrings of the exceptions describe the
statuses in the OpenAPI document.

Commands and functions that run on one machine raise them too, and the command line prints one as a
message without a traceback. A mistake within a study is a `StudyError` instead, which has a place.
"""

from typing import ClassVar, TypeVar

from pydantic import Field, ValidationError

from betaline_schema.errors import StudyError
from betaline_schema.record import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)

INVALID_STUDY = "invalid_study"
"""The API sends a `StudyError` under this code."""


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
    """The token's role does not allow this, or the study is another user's."""

    code = "forbidden"
    status = 403


class NotFound(Refused):
    """Nothing has that id."""

    code = "not_found"
    status = 404


class Conflict(Refused):
    """The current state, such as the study's status, does not allow this request."""

    code = "conflict"
    status = 409


class TooLarge(Refused):
    """The request's body is over the limit."""

    code = "too_large"
    status = 413


class Busy(Refused):
    """Too many requests of this kind are under way. Try again shortly."""

    code = "busy"
    status = 429


class Flaw(Record):
    """A flaw is one mistake in a request or in the study that it carries."""

    path: list[str | int]
    """These keys and list indices lead to the value that is wrong."""
    message: str


class Error(Record):
    """An error says why a request was not carried out."""

    code: str
    """The code names the kind of error. It is stable, so programs can rely on it."""
    message: str
    """The message tells a person what was wrong and what would mend it."""
    problems: list[Flaw] = Field(default_factory=list)


class ErrorReply(Record):
    """This is the body of every reply that reports an error."""

    error: Error


def checked(record: type[AnyRecord], **values: object) -> AnyRecord:
    """Return a request built from a caller's values, or raise `Invalid` as a server would."""
    try:
        return record.model_validate(values)
    except ValidationError as error:
        raise Invalid(str(StudyError.of(error))) from None
