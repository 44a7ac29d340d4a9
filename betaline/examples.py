"""This module finds and copies the examples that ship with the package, for `betaline init`."""

import shutil
from pathlib import Path

from betaline_schema.errors import unknown
from betaline_schema.refusals import Invalid

MAIN_FILE = "study.yaml"


def shipped() -> dict[str, Path]:
    """Return the folder of each example, by its name."""
    package = Path(__file__).parent
    # A wheel holds them inside the package. An editable install is the checkout itself.
    root = package / "_examples"
    if not root.is_dir():
        root = package.parent / "examples"
    return {file.parent.name: file.parent for file in sorted(root.glob(f"*/{MAIN_FILE}"))}


def copy(name: str, target: Path) -> Path:
    """Copy an example into `target`, and return the path of the copy's study file.

    If any file would be overwritten, this raises `Invalid` and writes nothing.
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
        if path.exists() or path.is_symlink():
            raise Invalid(f"{path} exists; name a new folder")
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source / file, target / file)
    return target / MAIN_FILE


def _is_hidden_or_cache(name: str) -> bool:
    return name.startswith(".") or name == "__pycache__"
