"""This module defines the `model` block of `type: calculix`, for the finite-element solver ccx."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from betaline_schema.block import Block, Symbol, Text, Whole, Wholes
from betaline_schema.errors import StudyError, did_you_mean, quote
from betaline_schema.models.base import InnerPath
from betaline_schema.models.decks import Column, DeckModel, Reading, Take

BUCKLING_FACTOR = "buckling factor"
EIGENVALUES = (BUCKLING_FACTOR, "eigenvalue", "angular frequency", "frequency")
"""These results have one number for each mode of a step, and belong to no set."""


class Printed(Block):
    """This output is a result that CalculiX writes to its .dat file."""

    result: Text
    """This is the result's name in that file, such as displacements, total force or stresses.

    It may also be buckling factor, frequency, angular frequency or eigenvalue.
    """
    set: Text | None = None
    """This is the name of the node set, element set or surface. Contact results have none."""
    column: Column | None = None
    """This is a component's name in that file (vz, fx, sxx, pe), or a column's position.

    A result with a single component needs none.
    """
    step: Annotated[Whole, Field(ge=1)] | None = None
    """The result is read at the end of this step, by default the last of a kind that gives it."""
    take: Take | None = None
    """This says which number to take if the set gives several."""
    over_step: Take | None = None
    """This says which of the step's increments or frequencies to take, in place of its end."""
    mode: Annotated[Whole, Field(ge=1)] | None = None
    """This is the number of a buckling mode or a mode of vibration, counted from 1."""
    part: Literal["amplitude", "real", "imaginary"] | None = None
    """This says what to take of a complex result, such as a harmonic response."""

    @property
    def name(self) -> str:
        """Return `result` as the .dat file spells it: in small letters, with single spaces."""
        return " ".join(self.result.lower().split())

    @model_validator(mode="after")
    def _has_keys_that_fit_its_result(self) -> Self:
        if self.name in EIGENVALUES:
            if self.mode is None and self.take is None:
                raise ValueError(f"say which {self.name} is meant, as with mode: 1")
            for key in ("set", "column", "over_step", "part"):
                if getattr(self, key) is not None:
                    message = f"does not apply to the {self.name} of a mode; remove it"
                    raise StudyError.at((key,), message)
        elif self.set is None and "contact" not in self.name:
            hint = did_you_mean(self.name, EIGENVALUES) if self.column is None else None
            raise ValueError('the key "set" is missing' + (f", or {hint}" if hint else ""))
        elif self.mode and self.over_step:
            raise StudyError.at(("over_step",), "does not apply to a mode's shape; remove it")
        return self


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
    """This is the .inp file. Each `{{ name }}` in it or in an included file is filled in."""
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
