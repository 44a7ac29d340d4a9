"""This module defines the `model` block of `type: sofistik`, for the structural solver SOFiSTiK."""

from typing import Literal

from pydantic import Field

from betaline_schema.block import Text, Wholes
from betaline_schema.models.base import InnerPath
from betaline_schema.models.decks import DeckModel, Pattern, Readings


class SofistikModel(DeckModel):
    """This model runs SOFiSTiK on an input file into which the inputs are filled."""

    type: Literal["sofistik"] = "sofistik"
    deck: InnerPath
    """This is the CADINP input file. Each `{{ name }}` in it is replaced by that input's value."""
    program: Text = "sps"
    arguments: list[Text] = Field(default_factory=list)
    """These arguments go between the program and the deck on the command line."""
    outputs: Readings
    """This says for each output where in the solver's files its value is found."""
    non_converged_warnings: Wholes = [191, 193]  # noqa: RUF012
    """Warnings with these numbers make a run `non_converged`.

    The defaults are the ASE module's "no equilibrium found" and "ended on the energy criterion".
    """
    harmless_warnings: Wholes = Field(default_factory=list)
    """Warnings with these numbers are ignored, even if they mention convergence or equilibrium."""
    end_line: Pattern | None = None
    """This pattern matches the line that ends a complete .prt file.

    It is needed only for a language other than English, German and French.
    """
