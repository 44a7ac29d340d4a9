"""This module gives a worker the folder for its attempts, and removes those of dead workers.

    runs/HOST-WORKER/ATTEMPT/        runs/HOST-WORKER.lock

A worker holds its lock for as long as it lives, so a lock that can be taken marks a dead worker.
Some network file systems keep locks per host, so another host's folder is removed only if it has
also been untouched for a day.
"""

import os
import shutil
import socket
import stat
import sys
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from filelock import FileLock

UNTOUCHED_SECONDS = 24 * 3600
"""A day is more than any two clocks differ, and than a batch job is likely to be suspended."""


class Workspace:
    """A workspace is one worker's folder within `runs`, with the lock that shows it is in use."""

    def __init__(self, runs: Path, worker: str) -> None:
        self._runs = runs
        # The names are short because Windows limits a path to 260 characters.
        self._host = sha256(socket.gethostname().encode()).hexdigest()[:6]
        self.folder = runs / f"{self._host}-{worker[:10]}"
        self._lock = FileLock(_lock_of(self.folder), thread_local=False)

    def open(self) -> None:
        """Take the lock and make the folder. If that fails, each attempt reports the error."""
        with suppress(OSError, NotImplementedError):
            self._runs.mkdir(parents=True, exist_ok=True)
            self._lock.acquire(blocking=False)
            self.folder.mkdir(exist_ok=True)

    def close(self) -> None:
        remove_folder(self.folder)
        self._lock.release(force=True)
        with suppress(OSError):
            _lock_of(self.folder).unlink()

    def sweep(self) -> None:
        """Mark this folder as in use, and remove the folders of dead workers."""
        with suppress(OSError):
            os.utime(self.folder)
        for lock in self._runs.glob("*-*.lock"):
            with suppress(OSError, NotImplementedError):  # a lock that is held raises TimeoutError
                self._remove_if_abandoned(lock.with_suffix(""))

    def _remove_if_abandoned(self, folder: Path) -> None:
        # This raises for a worker that is just starting: it makes its folder once it has the lock.
        age = time.time() - folder.stat().st_mtime
        is_on_this_host = folder.name.startswith(f"{self._host}-")
        if folder != self.folder and (is_on_this_host or age > UNTOUCHED_SECONDS):
            with FileLock(_lock_of(folder), blocking=False):
                remove_folder(folder)
            # The lock file marks the folder for the next sweep. On Windows, a release removes it.
            if folder.exists():
                _lock_of(folder).touch()
            else:
                _lock_of(folder).unlink(missing_ok=True)


def remove_folder(folder: Path) -> None:
    """Remove as much of the folder as can be removed, and never raise.

    That includes the read-only files that a solver left, which Windows refuses to remove.
    """
    shutil.rmtree(folder, ignore_errors=True)
    if sys.platform == "win32" and folder.exists():
        _make_writable(folder)
        shutil.rmtree(folder, ignore_errors=True)


def _make_writable(path: Path) -> None:
    """Clear the read-only flag of a path and all below it. Links and junctions are not followed."""
    with suppress(OSError):
        if not getattr(path.lstat(), "st_reparse_tag", 0):
            path.chmod(stat.S_IWRITE)
            for child in path.iterdir():
                _make_writable(child)


def _lock_of(folder: Path) -> Path:
    return folder.with_suffix(".lock")
