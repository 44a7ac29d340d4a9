"""The `model` block: what turns inputs into outputs."""

from collections.abc import Mapping
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from betaline_schema.errors import StudyError, quote, unknown
from betaline_schema.expressions import Expression
from betaline_schema.study_block import Block, Label, Symbol, Text, Title, number, whole_number

INPUTS = "inputs.json"
OUTPUTS = "outputs.json"
"""The two files through which a command talks to its worker, in the attempt's own folder."""

MAX_SEATS = 1_000_000
"""More than any licence grants, and few enough for an integer column."""


class ModelName(Block):
    """A model that some worker serves. It carries no code, command or path."""

    name: Title
    fingerprint: Label | None = None


class _Runnable(Block):
    name: Title
    timeout: Annotated[float, Field(gt=0), BeforeValidator(number)] | None = None
    """Seconds, after which the solver is ended and the point counts as `non_converged`."""
    seats: Annotated[int, Field(ge=1, le=MAX_SEATS), BeforeValidator(whole_number)] | None = None
    """Runs that may go at once, over all studies and workers, as when each takes a licence."""
    files: list[Text] = Field(default_factory=list)
    """Further files, folders or patterns that the model uses, relative to the study file."""


class PythonModel(_Runnable):
    type: Literal["python"] = "python"
    function: Text
    """`model.py:evaluate`, which takes a dict of inputs and returns a dict of outputs."""

    @property
    def file(self) -> str:
        return self.function.rpartition(":")[0]

    @property
    def attribute(self) -> str:
        return self.function.rpartition(":")[2]

    @field_validator("function")
    @classmethod
    def _names_file_and_function(cls, function: str) -> str:
        file, _, attribute = function.rpartition(":")
        if not (file.endswith(".py") and attribute.isidentifier()):
            raise ValueError(
                f'expected a file and a function, as in "model.py:evaluate", '
                f"found {quote(function)}"
            )
        return function


def _formula(text: str) -> str:
    Expression.parse(text)
    return text


class FormulaModel(_Runnable):
    type: Literal["formula"] = "formula"
    outputs: dict[Symbol, Annotated[Text, AfterValidator(_formula)]]
    """Each may use the inputs and the outputs above it."""

    @property
    def expressions(self) -> dict[str, Expression]:
        return {name: Expression.parse(text) for name, text in self.outputs.items()}


class CommandModel(_Runnable):
    type: Literal["command"] = "command"
    command: list[Text]
    """The program and its arguments, run without a shell."""

    @field_validator("command", mode="before")
    @classmethod
    def _is_a_list(cls, command: object) -> object:
        if isinstance(command, str) or command == []:
            raise ValueError(
                "a command runs without a shell; "
                "list the program and each argument, as in [python, solve.py]"
            )
        return command


Model = PythonModel | FormulaModel | CommandModel

_TYPES: dict[str, type[Model]] = {
    kind.model_fields["type"].default: kind for kind in get_args(Model)
}


def parse_model(value: object) -> ModelName | Model:
    """Choose the block by its `type`, so that errors speak of that one alone."""
    if isinstance(value, ModelName | Model):
        return value
    if isinstance(value, str):
        return ModelName(name=value)
    if not isinstance(value, Mapping):
        raise ValueError(f"expected a name, or a mapping with name and type, found {quote(value)}")
    if "type" not in value:
        if any(key in kind.model_fields for kind in _TYPES.values() for key in {*value} - {"name"}):
            raise ValueError(f'the key "type" is missing; choose from {", ".join(_TYPES)}')
        return ModelName.model_validate(value)
    kind = str(value["type"]).casefold()
    if kind not in _TYPES:
        raise StudyError.at(("type",), unknown("type", value["type"], _TYPES))
    return _TYPES[kind].model_validate({**value, "type": kind})
