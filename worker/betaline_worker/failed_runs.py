"""A worker keeps the folders of attempts that gave no outputs, for the user to look into."""

from contextlib import suppress
from pathlib import Path

from betaline_worker.workspace import remove_folder

FAILED = "failed"
"""They are kept in this subfolder of the data folder, each under its attempt's id."""

MAX_FOLDERS = 50
"""At most this many folders are kept."""
MAX_BYTES = 2_000_000_000
"""This limits all kept folders together. The newest is kept whatever its size."""


def keep(folder: Path, data_dir: Path) -> None:
    """Move an attempt's folder to the kept ones, and remove the oldest beyond the limits.

    An empty folder is not kept. Errors of the file system are ignored.
    """
    kept = data_dir / FAILED
    with suppress(OSError):
        if any(folder.iterdir()):
            kept.mkdir(exist_ok=True)
            folder.rename(kept / folder.name).touch()
            _remove_oldest(kept)


def _remove_oldest(kept: Path) -> None:
    newest_first = sorted(kept.iterdir(), key=lambda each: -each.stat().st_mtime_ns)
    total = 0
    for count, folder in enumerate(newest_first, start=1):
        total += sum(file.lstat().st_size for file in folder.rglob("*"))
        if count > MAX_FOLDERS or (total > MAX_BYTES and count > 1):
            remove_folder(folder)
