"""`type: sofistik`."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from betaline_schema.block import Text, Wholes
from betaline_schema.errors import Place
from betaline_schema.models.base import InnerPath
from betaline_schema.models.decks import DeckModel, Pattern, Readings


class SofistikModel(DeckModel):
    type: Literal["sofistik"] = "sofistik"
    deck: InnerPath
    """The CADINP file, which is a template."""
    program: Text = "sps"
    arguments: list[Text] = Field(default_factory=list)
    """They go between the program and the deck."""
    outputs: Readings
    non_converged_warnings: Wholes = [191, 193]  # noqa: RUF012
    """ASE's "no equilibrium found" and "ended on the energy criterion"."""
    harmless_warnings: Wholes = Field(default_factory=list)
    """Those to let pass, though they speak of convergence or equilibrium."""
    end_line: Pattern | None = None
    """How the .prt file ends, in a language that is not recognised."""

    @property
    def output_names(self) -> list[str]:
        return list(self.outputs)

    def rendered(self) -> Iterator[tuple[Place, str]]:
        yield ("deck",), self.deck
        yield from super().rendered()
