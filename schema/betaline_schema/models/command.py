"""`type: command`."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from betaline_schema.block import Text, Wholes
from betaline_schema.models.decks import DeckModel, Readings

INPUTS = "inputs.json"
OUTPUTS = "outputs.json"
"""The two files through which a command talks to its worker, in the attempt's own folder."""


class CommandModel(DeckModel):
    type: Literal["command"] = "command"
    command: list[Text]
    """The program and its arguments, run without a shell. An argument may hold `{{ name }}`."""
    outputs: Readings | None = None
    """Without these, the program writes `outputs.json`."""
    exit_codes: Annotated[Wholes, Field(min_length=1)] = [0]  # noqa: RUF012
    """Those of a run that went well."""

    @property
    def output_names(self) -> list[str] | None:
        return list(self.outputs) if self.outputs else None

    @field_validator("command", mode="before")
    @classmethod
    def _is_a_list(cls, command: object) -> object:
        if isinstance(command, str) or command == []:
            raise ValueError(
                "a command runs without a shell; "
                "list the program and each argument, as in [python, solve.py]"
            )
        return command
