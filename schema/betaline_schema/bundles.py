"""This module defines a bundle: a model's block and files, as they are published.

A file travels as parts, each named by its SHA-256. No side therefore holds more than one part in
memory, a broken transfer goes on where it stopped, and versions share the parts that are alike.
"""

import re
import unicodedata
from datetime import datetime
from pathlib import PurePosixPath
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from betaline_schema.block import Title
from betaline_schema.errors import quote
from betaline_schema.record import Record

PART_BYTES = 4_000_000
"""A part is at most as large as any other body of a request."""

MAX_BUNDLE_BYTES = 10_000_000_000
"""A model's files may be this large together, which fits a PLAXIS 3D project with its results."""

MAX_FILES = 10_000

MAX_PARTS = MAX_FILES + MAX_BUNDLE_BYTES // PART_BYTES

_FORBIDDEN = re.compile(r'[\x00-\x1f\\:*?"<>|]')
_DEVICES = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.I)


def inner_path(path: str) -> str:
    """Return the path if it names a file within the bundle's folder, on Linux and on Windows."""
    for name in path.split("/"):
        # Windows drops a final dot or space, so ".. " would lead out of the folder as well.
        if not name or name[-1] in ". " or _FORBIDDEN.search(name) or _DEVICES.fullmatch(name):
            raise ValueError(
                f"{quote(path)} is not a path within the model's folder on every system; rename it"
            )
    return path


Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
"""This is a SHA-256 in hex."""


class BundleFile(Record):
    """This is one file of a bundle."""

    path: Annotated[str, Field(min_length=1, max_length=1000), AfterValidator(inner_path)]
    """It leads from the study file's folder, with forward slashes."""
    size: int = Field(ge=0, le=MAX_BUNDLE_BYTES)
    parts: list[Digest]
    """The file's content is that of these parts, in this order."""
    is_executable: bool = False


class Bundle(Record):
    """A bundle is all that a worker needs to run a model, but for the solver itself."""

    name: Title
    fingerprint: Digest
    """A worker computes this again from the block and the files, and refuses any other."""
    block: dict[str, Any]
    """This is the `model` block of a study file."""
    files: list[BundleFile] = Field(max_length=MAX_FILES)

    @property
    def size(self) -> int:
        return sum(each.size for each in self.files)

    @property
    def parts(self) -> set[str]:
        return {part for each in self.files for part in each.parts}

    @model_validator(mode="after")
    def _fits_any_folder(self) -> Self:
        if self.size > MAX_BUNDLE_BYTES or sum(len(x.parts) for x in self.files) > MAX_PARTS:
            raise ValueError(
                f"the files have {self.size / 1e9:.1f} GB, and the limit is "
                f"{MAX_BUNDLE_BYTES / 1e9:g} GB; leave out calculated results"
            )
        folded = [unicodedata.normalize("NFC", each.path).casefold() for each in self.files]
        taken = {str(folder) for path in folded for folder in PurePosixPath(path).parents}
        for file, path in zip(self.files, folded, strict=True):
            if path in taken:
                raise ValueError(f"{quote(file.path)} and another name are one on Windows")
            taken.add(path)
        return self


class Parts(Record):
    """These are the digests of some parts."""

    digests: list[Digest] = Field(max_length=MAX_PARTS)


class PublishedModel(Record):
    """This describes one published version of a model. It holds neither its block nor its files."""

    name: str
    fingerprint: str
    type: str
    files: int
    size: int
    """Its files have this many bytes."""
    published_at: datetime
    """A study that only names the model gets the version that was published last."""
    publisher: str | None
    """This is the user whose token published it."""
