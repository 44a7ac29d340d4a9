"""This module defines the `model` block of a type that another installed package provides."""

from pydantic import Field

from betaline_schema.block import Label
from betaline_schema.models.base import Options, Runnable

DRIVER_GROUP = "betaline.drivers"
"""Each entry point of this group is named after a model type, and points to that type's driver."""


class ForeignModel(Runnable):
    """This model is run by a driver that another installed package provides."""

    type: Label
    """This is the name of the driver's entry point in the group `betaline.drivers`."""
    options: Options = Field(default_factory=dict)
    """These settings are passed to the driver, which must check them itself."""
