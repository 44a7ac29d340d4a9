"""This module defines the `model` block of `type: manual`, whose runs a person makes."""

from typing import Literal

from betaline_schema.models.base import Runnable

BY_HAND = "a manual model is run by hand; get its runs with `betaline ask FILE --out runs.xlsx`"
"""This refuses whatever would need a program to run such a model."""


class ManualModel(Runnable):
    """This model is run by hand: `betaline ask` gives the inputs, and `betaline tell` the results.

    Its runs are kept under its name, so a changed model needs a new name.
    """

    type: Literal["manual"] = "manual"
