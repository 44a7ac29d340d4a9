"""A model's identity: a hash of its block and of the files that it uses or declares.

Evaluations of different fingerprints never mix. The hash leaves out what cannot change an output:
where the folder is, the time-out, the seats, the line ends of Python files, and all other files.
"""

import ast
import hashlib
import json
import os
import warnings
from collections.abc import Iterable, Iterator
from glob import iglob
from pathlib import Path

from betaline_schema.errors import StudyError, quote
from betaline_schema.models import INPUTS, OUTPUTS, CommandModel, Model, PythonModel


def fingerprint(model: Model, folder: Path) -> str:
    """Raises `StudyError` if a file is missing or unreadable."""
    # Without defaults, so that a new optional key leaves existing fingerprints as they are.
    block = model.model_dump(mode="json", exclude={*model.CIRCUMSTANCES}, exclude_defaults=True)
    try:
        files = sorted((_label(path, folder), digest(path)) for path in used_files(model, folder))
    except OSError as error:
        raise StudyError.at(("model",), f"cannot read {error.filename}: {error.strerror}") from None
    # Not sorted: the order in which PLAXIS's properties are set can change the result.
    content = json.dumps([model.type, block, files])
    return hashlib.sha256(content.encode()).hexdigest()


def digest(path: Path) -> str:
    if path.suffix == ".py":
        # Git may check the same source out with CRLF on a Windows worker.
        return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def used_files(model: Model, folder: Path) -> list[Path]:
    """The files that the model names or declares, and the local modules that those import."""
    named = declared_files(model, folder)
    if isinstance(model, PythonModel):
        named.append(function_file(model, folder))
    if isinstance(model, CommandModel):
        named.extend(argument_files(model, folder).values())
    used = set(named)
    for script in named:
        if script.suffix == ".py":
            used |= _local_modules(script)
    return sorted(used)


def function_file(model: PythonModel, folder: Path) -> Path:
    path = _within(folder, model.file)
    if not _is_file(path):
        raise StudyError.at(("model", "function"), _absent(model.file))
    return path


def argument_files(model: CommandModel, folder: Path) -> dict[int, Path]:
    """The files that words of the command name, by position.

    `inputs.json` and `outputs.json` always mean the attempt's own, and an absolute path
    outside the folder is taken for installed software.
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
    """Those of which an attempt gets a copy, with patterns and folders spelled out."""
    files: list[Path] = []
    for place, entry in model.declarations():
        # Path.glob refuses absolute patterns and matches hidden files.
        matches = [*iglob(entry, root_dir=folder, recursive=True), entry]  # noqa: PTH207
        found = list(_files_in(_within(folder, match) for match in matches))
        if not found:
            raise StudyError.at(("model", *place), _absent(entry))
        files += found
    return sorted(set(files))


def _files_in(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        if _is_file(path):
            yield path
        elif os.path.isdir(path) and path.name != "__pycache__":  # noqa: PTH112
            yield from _files_in(p for p in sorted(path.iterdir()) if not p.name.startswith("."))


def _local_modules(script: Path) -> set[Path]:
    """The script and all that it imports from its own folder, found without running anything."""
    found, waiting = {script}, [script]
    while waiting:
        for base, dotted in _imports(waiting.pop(), script.parent):
            for part in dotted.split("."):
                base /= part
                for path in (base / "__init__.py", base.parent / f"{base.name}.py"):
                    if path not in found and path.is_file():
                        found.add(path)
                        waiting.append(path)
    return found


def _imports(module: Path, root: Path) -> Iterator[tuple[Path, str]]:
    """Each dotted name that may be a module, with the folder in which its search starts."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(module.read_bytes())
    except (SyntaxError, ValueError):
        return  # It imports nothing, and running it will say why.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((root, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = _within(module, "../" * node.level) if node.level else root
            package = f"{node.module}." if node.module else ""
            yield from ((base, package + alias.name) for alias in node.names)


def _within(folder: Path, name: str | Path) -> Path:
    """Absolute, but with links left alone: a linked file goes by the name the study gives it."""
    return Path(os.path.normpath(folder.absolute() / name))


def _is_file(path: Path) -> bool:
    """Unlike Path.is_file, this answers for any word of a command, however long."""
    return os.path.isfile(path)  # noqa: PTH113


def _label(path: Path, folder: Path) -> str:
    """A name for the file that stays the same when the folder moves."""
    folder = _within(folder, ".")
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _absent(name: str) -> str:
    return f"there is no file {quote(name)}; paths are relative to the study file"
