"""This module defines the parts of a study that only its readers need.

They are no part of the study's identity, so a change to them keeps the study and its result.
"""

from typing import Annotated

from pydantic import BeforeValidator

from betaline_schema.block import Block, Label
from betaline_schema.study.variables import Description


def _numbered(value: object) -> object:
    """Return a revision's number as text. Only JSON and Python can give it as a number."""
    return str(value) if type(value) in (int, float) else value


class About(Block):
    """This is shown on the first page of the report."""

    project: Label | None = None
    author: Label | None = None
    revision: Annotated[Label, BeforeValidator(_numbered)] | None = None
    description: Description | None = None


class Output(Block):
    """This describes one output of the model."""

    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""
    description: Description | None = None
