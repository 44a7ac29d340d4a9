"""This module finds and copies the example studies that ship with the package.

The command `betaline init EXAMPLE [DIR]` calls `copy`, to give a user a study to start from.
"""

import shutil
from pathlib import Path

from betaline_schema.errors import unknown
from betaline_schema.refusals import Invalid

MAIN_FILE = "study.yaml"
"""Each example is a folder that holds a study file of this name, and the files that it uses."""


def shipped() -> dict[str, Path]:
    """Return the folder of each example, by its name."""
    package = Path(__file__).parent
    # The build copies the repository's `examples` into a wheel as `_examples`. An editable install
    # has no such copy, and uses the original.
    root = package / "_examples"
    if not root.is_dir():
        root = package.parent / "examples"
    return {file.parent.name: file.parent for file in sorted(root.glob(f"*/{MAIN_FILE}"))}


def titles() -> dict[str, str]:
    """Return the heading of each example's README, by the example's name."""
    readmes = {
        name: (folder / "README.md").read_text("utf-8") for name, folder in shipped().items()
    }
    return {name: text.partition("\n")[0].removeprefix("# ") for name, text in readmes.items()}


def copy(name: str, target: Path) -> Path:
    """Copy an example into the folder `target`, and return the path of the copy's study file.

    The folder is made if it is missing. Hidden files and Python's caches are left out, because a
    run in a checkout leaves them in the example's folder.

    This raises `Invalid` and writes nothing if the name is unknown, if `target` is a file, or if
    any file would be overwritten. An `OSError` while copying may leave a partial copy.
    """
    examples = shipped()
    if name not in examples:
        raise Invalid(unknown("example", name, examples))
    source = examples[name]
    files = [path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file()]
    files = [file for file in files if not any(map(_is_hidden_or_cache, file.parts))]
    if target.is_file():
        raise Invalid(f"{target} is a file; name a new folder")
    for path in (target / file for file in files):
        if path.exists() or path.is_symlink():  # `exists` is false for a broken link.
            raise Invalid(f"{path} exists; name a new folder")
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source / file, target / file)
    return target / MAIN_FILE


def _is_hidden_or_cache(name: str) -> bool:
    return name.startswith(".") or name == "__pycache__"
