"""This module defines the `model` block of `type: command`, which runs any program."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from betaline_schema.block import Text, Wholes
from betaline_schema.models.decks import DeckModel, Readings

INPUTS = "inputs.json"
OUTPUTS = "outputs.json"
"""A program can read its inputs from, and write its outputs to, these two files in its folder."""


class CommandModel(DeckModel):
    """This model runs a program in a fresh folder, and reads the outputs from what it writes."""

    type: Literal["command"] = "command"
    command: list[Text]
    """This lists the program and its arguments, which may hold `{{ name }}`. No shell is used."""
    outputs: Readings | None = None
    """This says where each output is found. Without it, the program must write `outputs.json`."""
    exit_codes: Annotated[Wholes, Field(min_length=1)] = [0]  # noqa: RUF012
    """These exit codes mean that the run succeeded."""

    @field_validator("command", mode="before")
    @classmethod
    def _is_a_list(cls, command: object) -> object:
        if isinstance(command, str) or command == []:
            raise ValueError(
                "a command runs without a shell; "
                "list the program and each argument, as in [python, solve.py]"
            )
        return command
