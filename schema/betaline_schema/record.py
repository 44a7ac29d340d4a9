"""This module holds the base classes of the requests, replies and results."""

from pydantic import BaseModel, ConfigDict

Value = float | list[float]
"""A value is one number for a variable, or a list with a number for each point of a field."""

Inputs = dict[str, Value]
"""Inputs are the values of variables, constants and fields by name, in physical units."""


class Record(BaseModel):
    """A record is immutable, and never holds NaN or infinity, which JSON cannot carry.

    Unknown keys are ignored, so that a client or a worker can talk to a newer coordinator.
    """

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


class Request(Record, extra="forbid"):
    """A user's request refuses unknown keys, since a misspelt one would be dropped in silence."""
