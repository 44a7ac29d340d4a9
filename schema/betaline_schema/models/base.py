"""What all models have in common."""

import json
import posixpath
import re
from collections.abc import Iterator, Mapping
from pathlib import PureWindowsPath
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BeforeValidator, Field

from betaline_schema.block import Block, Label, Text, Title, number, whole_number
from betaline_schema.errors import Place, quote
from betaline_schema.expressions import NUMBER

MAX_SEATS = 1_000_000
"""More than any licence grants, and few enough for an integer column."""


def _inner_path(value: str) -> str:
    """With / throughout, so that one study file serves Windows and Linux."""
    path = posixpath.normpath(value.replace("\\", "/"))
    if PureWindowsPath(path).anchor or path.partition("/")[0] in (".", ".."):
        raise ValueError(
            f"{quote(value)} leads out of the folder; each attempt has a folder of its own, "
            "so give a path within it"
        )
    return path


def _typed(value: object) -> object:
    """A study file's values are text. Here no schema says what they are, so their looks do."""
    if isinstance(value, Mapping):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if value in ("true", "false"):
        return json.loads(str(value))
    if isinstance(value, str) and re.fullmatch(rf"[-+]?{NUMBER}", value):
        return whole_number(value) if value.lstrip("-+").isdecimal() else number(value)
    return value


InnerPath = Annotated[Text, AfterValidator(_inner_path)]
Options = Annotated[dict[str, Any], BeforeValidator(_typed)]
Seconds = Annotated[float, Field(gt=0), BeforeValidator(number)]


class ModelName(Block):
    """A model that some worker serves. It carries no code, command or path."""

    name: Title
    fingerprint: Label | None = None


class Runnable(Block):
    CIRCUMSTANCES: ClassVar[frozenset[str]] = frozenset({"timeout", "seats"})
    """Keys that cannot change an output, and are no part of the fingerprint."""

    name: Title
    timeout: Seconds | None = None
    """Seconds, after which the solver is ended and the point counts as `non_converged`."""
    seats: Annotated[int, Field(ge=1, le=MAX_SEATS), BeforeValidator(whole_number)] | None = None
    """Runs that may go at once, over all studies and workers, as when each takes a licence."""
    files: list[Text] = Field(default_factory=list)
    """Further files, folders or patterns that the model uses, relative to the study file."""

    @property
    def output_names(self) -> list[str] | None:
        """None if only a run can tell."""
        return None

    def declarations(self) -> Iterator[tuple[Place, str]]:
        """Each file, folder or pattern of which an attempt gets a copy, and where it is named."""
        return ((("files", index), entry) for index, entry in enumerate(self.files))
