"""This module defines a draft, which is a study's text before it is submitted, and its check.

The dashboard sends a draft whenever its author has changed it. Nothing of it is stored or run.
"""

from base64 import b64decode
from typing import Annotated

from pydantic import AfterValidator, Field

from betaline_schema.api.presentation import Table
from betaline_schema.models import ModelName
from betaline_schema.record import Record, Request

MAX_TABLES = 20
"""A draft may bring so many files of test results."""


def _is_base64(text: str) -> str:
    b64decode(text, validate=True)
    return text


Base64 = Annotated[str, AfterValidator(_is_base64)]


class Draft(Request):
    """This is the body of POST /v1/drafts/check."""

    text: str = ""
    """This is the study file, as YAML or JSON."""
    content: Base64 | None = None
    """In place of `text`, these are the file's bytes in Base64, in any encoding of a study file."""
    tables: dict[str, Base64] = Field(default_factory=dict, max_length=MAX_TABLES)
    """These are the files that `tests` name, in Base64, by their names without a folder."""
    model: ModelName | None = None
    """If this is given, it takes the place of the file's `model`."""
    parent: str | None = Field(default=None, pattern="^[0-9a-fA-F]{4,32}$")
    """The draft is a changed copy of the study with this id."""
    fresh: bool = False
    """If this is true, a copy reuses none of its parent's evaluations."""


class Finding(Record):
    """A finding is a mistake or a warning in a draft."""

    line: int | None
    """Lines are counted from 1. This is None if the finding belongs to no line."""
    message: str


class CheckedDraft(Record):
    """This says how a draft was understood, or why it would be refused."""

    text: str | None = None
    """If the draft was sent as `content`, this is its text."""
    problems: list[Finding] = Field(default_factory=list)
    """If there is any, the study would be refused."""
    warnings: list[Finding] = Field(default_factory=list)
    """These are likely mistakes, which do not keep the study from running."""
    tables: list[Table] = Field(default_factory=list)
    """These give the inputs and the targets, as `betaline check` prints them."""
    notes: list[str] = Field(default_factory=list)
    """These sentences say what will run the study, and which evaluations it reuses."""
    submission: str | None = None
    """This JSON is the study to submit. It is text, since a browser would round a large seed."""
    timeout: float | None = None
    """This is the time limit in the file's model block, to be submitted with the study."""


class AvailableModel(Record):
    """This is a version of a model that is published, or that a worker serves now."""

    name: str
    fingerprint: str
    is_published: bool
    slots: int
    """The workers that serve it have this many slots."""
