"""The folders of attempts that gave no outputs, kept for the user to look into."""

import shutil
from contextlib import suppress
from pathlib import Path

FAILED = "failed"
"""Within the data folder. Each folder in it is named for its attempt."""

MAX_FOLDERS = 50
MAX_BYTES = 2_000_000_000
"""Of all together. The newest is kept whatever its size."""


def keep(folder: Path, data_dir: Path) -> None:
    """Move the folder there, and remove the oldest beyond the limits. No trouble is raised."""
    home = data_dir / FAILED
    with suppress(OSError):
        if any(folder.iterdir()):
            home.mkdir(exist_ok=True)
            folder.rename(home / folder.name).touch()
            _trim(home)


def _trim(home: Path) -> None:
    newest_first = sorted(home.iterdir(), key=lambda each: -each.stat().st_mtime_ns)
    total = 0
    for count, folder in enumerate(newest_first, start=1):
        total += sum(file.lstat().st_size for file in folder.rglob("*"))
        if count > MAX_FOLDERS or (total > MAX_BYTES and count > 1):
            shutil.rmtree(folder, ignore_errors=True)
