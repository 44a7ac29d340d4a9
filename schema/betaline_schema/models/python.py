"""This module defines the `model` block of `type: python`, which calls a function in a file."""

from typing import ClassVar, Literal

from pydantic import field_validator

from betaline_schema.block import Text
from betaline_schema.errors import quote
from betaline_schema.models.base import Runnable


class PythonModel(Runnable):
    """This model calls a Python function, which takes the inputs and returns a dict of outputs."""

    CIRCUMSTANCES: ClassVar[frozenset[str]] = Runnable.CIRCUMSTANCES | {"keep_alive"}

    type: Literal["python"] = "python"
    function: Text
    """This names the file and the function, as in `model.py:evaluate`."""
    python: Text | None = None
    """This names another interpreter: its path, its name on PATH, or an environment's folder."""
    keep_alive: bool = False
    """This keeps the function's process alive between runs, so that its file is imported once."""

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
            expected = 'a file and a function, as in "model.py:evaluate"'
            raise ValueError(f"expected {expected}, found {quote(function)}")
        return function
