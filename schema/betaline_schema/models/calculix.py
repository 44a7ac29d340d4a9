"""`type: calculix`."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from betaline_schema.block import Block, Symbol, Text, Whole, Wholes
from betaline_schema.errors import Place, quote
from betaline_schema.models.base import InnerPath
from betaline_schema.models.decks import Column, DeckModel, Reading, Take


class Printed(Block):
    """A result that *NODE PRINT or *EL PRINT puts in the .dat file."""

    result: Text
    """As that file calls it: displacements, total force, stresses, equivalent plastic strain."""
    set: Text
    column: Column
    """A component as that file calls it (vz, fx, sxx, pe), or a column's position."""
    step: Annotated[Whole, Field(ge=1)] | None = None
    """At whose end it is read. By default, the last."""
    take: Take | None = None


def _output(value: object) -> Printed | Reading:
    if isinstance(value, Printed | Reading):
        return value
    if isinstance(value, str):
        return Reading(pattern=value)
    is_reading = isinstance(value, Mapping) and {"pattern", "path", "file"} & {*value}
    return Reading.model_validate(value) if is_reading else Printed.model_validate(value)


class CalculixModel(DeckModel):
    type: Literal["calculix"] = "calculix"
    deck: InnerPath
    """The .inp file, which is a template."""
    program: Text = "ccx"
    outputs: dict[Symbol, Annotated[Printed | Reading, BeforeValidator(_output)]]
    incompatible_steps: Wholes = Field(default_factory=list)
    """Steps, from 1, in which a failure to find equilibrium means that no solution exists."""

    @property
    def output_names(self) -> list[str]:
        return list(self.outputs)

    def rendered(self) -> Iterator[tuple[Place, str]]:
        yield ("deck",), self.deck
        yield from super().rendered()

    @field_validator("deck")
    @classmethod
    def _is_an_inp_file(cls, deck: str) -> str:
        if not deck.endswith(".inp"):
            raise ValueError(f"ccx only reads a file whose name ends in .inp, found {quote(deck)}")
        return deck
