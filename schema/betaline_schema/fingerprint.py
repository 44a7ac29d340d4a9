"""This module computes a model's fingerprint, a hash of its block and of the files that it uses.

Evaluations of different fingerprints never mix. The client computes it when it submits a study, and
a worker for each model that it serves. The hash leaves out what cannot change an output: the
folder's location, the keys in `Runnable.CIRCUMSTANCES`, the line ends of Python files, and all
files that the model does not use. Fingerprints are stored, so a change to what is hashed would cut
users off from their earlier evaluations.

Throughout, `folder` is the folder of the study file.
"""

import ast
import hashlib
import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from glob import iglob
from pathlib import Path

from betaline_schema.errors import StudyError, quote
from betaline_schema.models import Model
from betaline_schema.models.calculix import CalculixModel
from betaline_schema.models.command import INPUTS, OUTPUTS, CommandModel
from betaline_schema.models.includes import passages
from betaline_schema.models.python import PythonModel

_IMPORT = re.compile(
    r"\b(?:from[ \t]+[\w.]+[ \t]+)?import\b[ \t]*(?:\((?:#.*\n|[^)#])*\)|[\w., \t*]+)"
)


def fingerprint(model: Model, folder: Path) -> str:
    """Return the model's SHA-256 in hex. Raises `StudyError` if a file is missing or unreadable."""
    # Defaults are left out, so that a new optional key changes no existing fingerprint.
    block = model.model_dump(mode="json", exclude={*model.CIRCUMSTANCES}, exclude_defaults=True)
    try:
        files = sorted((_label(path, folder), digest(path)) for path in used_files(model, folder))
    except OSError as error:
        raise StudyError.at(("model",), f"cannot read {error.filename}: {error.strerror}") from None
    # The keys are not sorted: the order in which PLAXIS's properties are set can change a result.
    content = json.dumps([model.type, block, files])
    return hashlib.sha256(content.encode()).hexdigest()


def labelled(digests: Mapping[Path, str], folder: Path) -> dict[str, str]:
    """Return the files' digests by the names under which the fingerprint includes them."""
    return {_label(path, folder): found for path, found in digests.items()}


def digest(path: Path) -> str:
    """Return the SHA-256 of one file in hex."""
    if path.suffix == ".py":
        # Git may check the same source out with CRLF on a Windows worker.
        return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def used_files(model: Model, folder: Path) -> list[Path]:
    """Return the files that the model names or declares, and the local modules that they import."""
    named = declared_files(model, folder)
    if isinstance(model, PythonModel):
        named.append(function_file(model, folder))
    if isinstance(model, CommandModel):
        named.extend(argument_files(model, folder).values())
    used = set(named)
    any_syntax = isinstance(model, PythonModel) and model.python is not None
    for script in named:
        if script.suffix == ".py":
            used |= _local_modules(script, any_syntax)
    return sorted(used)


def function_file(model: PythonModel, folder: Path) -> Path:
    """Return the file of a Python model's function. Raises `StudyError` if it is missing."""
    path = _within(folder, model.file)
    if not _is_file(path):
        raise StudyError.at(("model", "function"), _absent(model.file))
    return path


def argument_files(model: CommandModel, folder: Path) -> dict[int, Path]:
    """Return the existing files that the command's words name, by the position of the word.

    `inputs.json` and `outputs.json` are left out because each attempt has its own. So is an
    absolute path outside the folder, which is taken for installed software.
    """
    files = {}
    for position, word in enumerate(model.command):
        path = _within(folder, word)
        installed = Path(word).is_absolute() and not path.is_relative_to(_within(folder, "."))
        exchanged = path in (_within(folder, INPUTS), _within(folder, OUTPUTS))
        if not installed and not exchanged and _is_file(path):
            files[position] = path
    return files


def declared_files(model: Model, folder: Path) -> list[Path]:
    """Return the files that the block lists, with glob patterns and folders expanded.

    What a CalculiX deck includes from the folder counts as listed. Raises `StudyError` for an entry
    that matches no file.
    """
    files: list[Path] = []
    for place, entry in model.declarations():
        # Path.glob refuses absolute patterns and matches hidden files.
        matches = [*iglob(entry, root_dir=folder, recursive=True), entry]  # noqa: PTH207
        found = list(_files_in(_within(folder, match) for match in matches))
        if not found:
            raise StudyError.at(("model", *place), _absent(entry))
        files += found
    if isinstance(model, CalculixModel):
        files += [each.path for each in passages(model.deck, folder) if each.is_copied]
    return sorted(set(files))


def _files_in(paths: Iterable[Path]) -> Iterator[Path]:
    """Yield the files among the paths and, without hidden ones and caches, those in the folders."""
    for path in paths:
        if _is_file(path):
            yield path
        elif os.path.isdir(path) and path.name != "__pycache__":  # noqa: PTH112
            yield from _files_in(p for p in sorted(path.iterdir()) if not p.name.startswith("."))


def _local_modules(script: Path, any_syntax: bool) -> set[Path]:
    """Return the script and all that it imports from its own folder, without running any of it.

    With `any_syntax`, the files are for another interpreter, whose syntax may be newer than ours.
    """
    found, waiting = {script}, [script]
    while waiting:
        for base, dotted in _imports(waiting.pop(), script.parent, any_syntax):
            for part in dotted.split("."):
                base /= part
                for path in (base / "__init__.py", base.parent / f"{base.name}.py"):
                    if path not in found and path.is_file() and _has_case(path, script.parent):
                        found.add(path)
                        waiting.append(path)
    return found


def _has_case(path: Path, root: Path) -> bool:
    """Return whether the path below `root` has the letter case that it has on disk.

    Windows and macOS would open `soil.py` for the class `Soil`, and so hash it under another name
    than Linux does. Python's own imports respect the case there too.
    """
    parts = (part for part in (path, *path.parents) if not root.is_relative_to(part))
    return all(part.name in os.listdir(part.parent) for part in parts)  # noqa: PTH208


def _imports(module: Path, root: Path, any_syntax: bool) -> Iterator[tuple[Path, str]]:
    """Yield each imported name that may be a module, after the folder in which to look for it."""
    for node in ast.walk(_parse(module.read_bytes(), any_syntax)):
        if isinstance(node, ast.Import):
            yield from ((root, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = _within(module, "../" * node.level) if node.level else root
            package = f"{node.module}." if node.module else ""
            yield from ((base, package + alias.name) for alias in node.names)


def _parse(source: bytes, any_syntax: bool) -> ast.Module:
    """Return the syntax tree. If ours cannot read it, `any_syntax` gives that of its imports."""
    with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        return ast.parse(source)
    # Without `any_syntax` it imports nothing, and running it will say why.
    text = re.sub(r"\\\r?\n", " ", source.decode(errors="replace")) if any_syntax else ""
    statements = []
    for statement in _IMPORT.findall(text):
        with suppress(SyntaxError, ValueError):
            statements += ast.parse(statement).body
    return ast.Module(statements, type_ignores=[])


def _within(folder: Path, name: str | Path) -> Path:
    """Return the absolute path. Links are not resolved, so a file keeps its name in the study."""
    return Path(os.path.normpath(folder.absolute() / name))


def _is_file(path: Path) -> bool:
    """Return whether the file exists. Unlike Path.is_file, this accepts a name of any length."""
    return os.path.isfile(path)  # noqa: PTH113


def _label(path: Path, folder: Path) -> str:
    """Return a name for the file that stays the same when the folder moves."""
    folder = _within(folder, ".")
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _absent(name: str) -> str:
    return f"there is no file {quote(name)}; paths are relative to the study file"
