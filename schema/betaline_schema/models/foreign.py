"""A type of model that another package provides."""

from pydantic import Field

from betaline_schema.block import Label
from betaline_schema.models.base import Options, Runnable

DRIVER_GROUP = "betaline.drivers"
"""The entry points: each is named for a type, and is that type's driver."""


class ForeignModel(Runnable):
    type: Label
    options: Options = Field(default_factory=dict)
    """For its driver to check."""
