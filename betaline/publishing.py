"""This module turns the model of a study file into a bundle, and reads the parts to send."""

import os
import stat
from collections.abc import Collection, Iterator
from hashlib import sha256
from pathlib import Path

from betaline_schema.bundles import MAX_BUNDLE_BYTES, PART_BYTES, Bundle, BundleFile
from betaline_schema.errors import StudyError, quote
from betaline_schema.fingerprint import fingerprint, used_files
from betaline_schema.models import ModelName
from betaline_schema.refusals import checked
from betaline_schema.study.loader import StudyFile


def bundle_of(file: StudyFile) -> Bundle:
    """Return the bundle of the file's model. Raises `StudyError` or `Invalid` if it has none."""
    model, folder = file.study.model, file.folder
    with file.locating():
        if isinstance(model, ModelName):
            raise StudyError.at(("model",), "is only a name; publish a file that describes it")
        paths = used_files(model, folder)
        for path in paths:
            if not path.is_relative_to(folder):
                problem = f"uses {quote(path.name)}, which is outside the study file's folder"
                raise StudyError.at(("model",), f"{problem}; move it there, so that workers get it")
        if (size := sum(path.stat().st_size for path in paths)) > MAX_BUNDLE_BYTES:
            problem = f"has {size / 1e9:.1f} GB of files, over {MAX_BUNDLE_BYTES / 1e9:g} GB"
            raise StudyError.at(("model",), f"{problem}; leave out calculated results")
        return checked(
            Bundle,
            name=model.name,
            fingerprint=fingerprint(model, folder),
            block=model.model_dump(mode="json", exclude_defaults=True) | {"type": model.type},
            files=[_described(path, folder) for path in paths],
        )


def parts(bundle: Bundle, folder: Path, wanted: Collection[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the digest and the content of each wanted part, once."""
    left = set(wanted)
    for file in bundle.files:
        if not left.isdisjoint(file.parts):
            for digest, content in zip(file.parts, _pieces(folder / file.path), strict=False):
                if digest in left:
                    left.remove(digest)
                    yield digest, content


def _described(path: Path, folder: Path) -> BundleFile:
    with path.open("rb") as file:
        # Windows has no mark for a program, so there a script is known by its first line.
        is_script = os.name == "nt" and file.read(2) == b"#!"
    return checked(
        BundleFile,
        path=path.relative_to(folder).as_posix(),
        size=path.stat().st_size,
        parts=[sha256(each).hexdigest() for each in _pieces(path)],
        is_executable=is_script or bool(path.stat().st_mode & stat.S_IXUSR),
    )


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(PART_BYTES):
            yield piece
