"""A worker keeps the folders of past attempts, for the user to look into.

It keeps the whole folder of an attempt that gave no outputs. Of one that did, a cluster's worker
keeps the log and the result files, in case someone asks for them.
"""

import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from betaline_worker.workspace import remove_folder

FAILED, SOLVED = "failed", "solved"
"""They are kept in these subfolders of the data folder, each under its attempt's id."""

MAX_FOLDERS = 50
"""At most this many folders of failed attempts are kept."""
MAX_SOLVED = 500
"""This many of the others are kept, which is all that most studies have."""
MAX_BYTES = 2_000_000_000
"""This limits the folders of each kind together. The newest is kept whatever its size."""


def keep_failed(folder: Path, data_dir: Path) -> Path:
    """Move an attempt's folder to the kept ones, remove the oldest, and return where it is.

    An empty folder is not kept. Errors of the file system are ignored.
    """
    kept = data_dir / FAILED
    with suppress(OSError):
        if any(folder.iterdir()):
            kept.mkdir(exist_ok=True)
            (folder := folder.rename(kept / folder.name)).touch()
            _remove_oldest(kept, MAX_FOLDERS)
    return folder


def keep_solved(folder: Path, names: Collection[str], data_dir: Path) -> Path:
    """Move these files of an attempt to a kept folder, and return that."""
    kept = data_dir / SOLVED / folder.name
    for name in names:
        with suppress(OSError):
            if is_within(folder / name, folder):
                (kept / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).rename(kept / name)
    return kept


def trim_solved(data_dir: Path) -> None:
    with suppress(OSError):
        _remove_oldest(data_dir / SOLVED, MAX_SOLVED)


def is_within(path: Path, folder: Path) -> bool:
    """Return whether the path is a file in the folder, and not a link that leads out of it."""
    return os.path.isfile(path) and path.resolve().is_relative_to(folder.resolve())  # noqa: PTH113


def _remove_oldest(kept: Path, most: int) -> None:
    newest_first = sorted(kept.iterdir(), key=lambda each: -each.stat().st_mtime_ns)
    total = 0
    for count, folder in enumerate(newest_first, start=1):
        total += sum(file.lstat().st_size for file in folder.rglob("*"))
        if count > most or (total > MAX_BYTES and count > 1):
            remove_folder(folder)
