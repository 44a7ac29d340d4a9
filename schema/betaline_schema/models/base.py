"""This module holds the two basic forms of a `model` block, and value types that models share.

`ModelName` only names a model, and is all that the coordinator ever gets. `Runnable` is the base of
the blocks that also say how to run it, which workers and local runs need.
"""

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
"""This is more seats than any licence grants, and few enough for an integer column."""


def _inner_path(value: str) -> str:
    """Return the path with forward slashes, so that one study file serves Windows and Linux.

    A path that is absolute or leads out of the study's folder is refused.
    """
    path = posixpath.normpath(value.replace("\\", "/"))
    if PureWindowsPath(path).anchor or path.partition("/")[0] in (".", ".."):
        raise ValueError(
            f"{quote(value)} leads out of the folder; each attempt has a folder of its own, "
            "so give a path within it"
        )
    return path


def _typed(value: object) -> object:
    """Return free-form options with text that looks like a number or a boolean converted to one.

    A study file's values arrive as text, and here no declared type says what they should be.
    """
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
    """This names a model that some worker serves. It carries no code, command or path."""

    name: Title
    fingerprint: Label | None = None
    """This is the hash of the model's block and files, which selects one version of it."""


class Runnable(Block):
    """This is the base of every model block that says how the model is run."""

    CIRCUMSTANCES: ClassVar[frozenset[str]] = frozenset({"timeout", "seats"})
    """These keys cannot change an output, so the fingerprint leaves them out."""

    name: Title
    """A submitted study asks for the model by this name, and a worker serves it under it."""
    timeout: Seconds | None = None
    """After this many seconds the solver is ended, and the point counts as `non_converged`.

    Time in which the solver was suspended does not count. If the limit is raised, the point is run
    again.

    A UM-Bridge server cannot be ended, so there a time-out is a crash. In PLAXIS it is
    `non_converged` only while the phases are being calculated.
    """
    seats: Annotated[int, Field(ge=1, le=MAX_SEATS), BeforeValidator(whole_number)] | None = None
    """At most this many runs go at once in the whole cluster, as when each needs a licence."""
    files: list[Text] = Field(default_factory=list)
    """The model also uses these files, folders or glob patterns, relative to the study file."""

    @property
    def output_names(self) -> list[str] | None:
        """Return the names of the outputs, or None if they are known only after a run."""
        outputs = getattr(self, "outputs", None)  # Not every type of model has this key.
        return None if outputs is None else list(outputs)

    def declarations(self) -> Iterator[tuple[Place, str]]:
        """Yield each file, folder or pattern that the block lists, after its place in the block."""
        return ((("files", index), entry) for index, entry in enumerate(self.files))
