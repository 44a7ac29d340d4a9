"""This module defines the parts of a study that only its readers need.

They are no part of the study's identity, so a change to them keeps the study and its result.
"""

from betaline_schema.block import Block, Label
from betaline_schema.study.variables import Description


class About(Block):
    """This is shown on the first page of the report."""

    project: Label | None = None
    author: Label | None = None
    revision: Label | None = None
    description: Description | None = None


class Output(Block):
    """This describes one output of the model."""

    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""
    description: Description | None = None
