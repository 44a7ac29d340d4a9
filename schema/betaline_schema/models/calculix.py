"""This module defines the `model` block of `type: calculix`, for the finite-element solver ccx."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from betaline_schema.block import Block, Symbol, Text, Whole, Wholes
from betaline_schema.errors import quote
from betaline_schema.models.base import InnerPath
from betaline_schema.models.decks import Column, DeckModel, Reading, Take


class Printed(Block):
    """This output is a result that *NODE PRINT or *EL PRINT writes to CalculiX's .dat file."""

    result: Text
    """This is the result's name in that file, such as displacements, total force or stresses."""
    set: Text
    """This is the name of the node set or the element set."""
    column: Column
    """This is a component's name in that file (vz, fx, sxx, pe), or a column's position."""
    step: Annotated[Whole, Field(ge=1)] | None = None
    """The result is read at the end of this step, by default the last."""
    take: Take | None = None
    """This says which number to take if the set gives several."""


def _output(value: object) -> Printed | Reading:
    """Return the output as the class that its keys select. Text alone is a search pattern."""
    if isinstance(value, Printed | Reading):
        return value
    if isinstance(value, str):
        return Reading(pattern=value)
    is_reading = isinstance(value, Mapping) and {"pattern", "path", "file"} & {*value}
    return Reading.model_validate(value) if is_reading else Printed.model_validate(value)


class CalculixModel(DeckModel):
    """This model runs CalculiX on an input file into which the inputs are filled."""

    type: Literal["calculix"] = "calculix"
    deck: InnerPath
    """This is the .inp file. Each `{{ name }}` in it is replaced by that input's value."""
    program: Text = "ccx"
    outputs: dict[Symbol, Annotated[Printed | Reading, BeforeValidator(_output)]]
    """This says for each output where in the solver's files its value is found."""
    incompatible_steps: Wholes = Field(default_factory=list)
    """If equilibrium is not found in these steps, counted from 1, no solution exists."""

    @field_validator("deck")
    @classmethod
    def _is_an_inp_file(cls, deck: str) -> str:
        if not deck.endswith(".inp"):
            raise ValueError(f"ccx only reads a file whose name ends in .inp, found {quote(deck)}")
        return deck
