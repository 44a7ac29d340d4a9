"""The folder in which a worker's attempts run, and the clearing of those that dead workers left.

    runs/HOST-WORKER/ATTEMPT/        runs/HOST-WORKER.lock

The system frees a lock when its holder dies, so being able to take one proves that death. Some
network file systems keep locks per host, so another host's folder must also have lain untouched.
"""

import os
import shutil
import socket
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from filelock import FileLock

UNTOUCHED_SECONDS = 24 * 3600
"""Longer than any two clocks differ, and than a batch job is likely to be suspended."""


class Workspace:
    def __init__(self, runs: Path, worker: str) -> None:
        self._runs = runs
        # Short, because Windows limits a path to 260 characters.
        self._host = sha256(socket.gethostname().encode()).hexdigest()[:6]
        self.folder = runs / f"{self._host}-{worker[:10]}"
        self._lock = FileLock(_lock_of(self.folder), thread_local=False)

    def open(self) -> None:
        """If the disk cannot be written, each attempt says so."""
        with suppress(OSError, NotImplementedError):
            self._runs.mkdir(parents=True, exist_ok=True)
            self._lock.acquire(blocking=False)
            self.folder.mkdir(exist_ok=True)

    def close(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self._lock.release(force=True)
        with suppress(OSError):
            _lock_of(self.folder).unlink()

    def sweep(self) -> None:
        """Show that this folder is in use, and remove those that are not."""
        with suppress(OSError):
            os.utime(self.folder)
        for lock in self._runs.glob("*-*.lock"):
            with suppress(OSError, NotImplementedError):  # a lock that is held raises TimeoutError
                self._remove_if_abandoned(lock.with_suffix(""))

    def _remove_if_abandoned(self, folder: Path) -> None:
        # This raises for a worker that is just starting: it makes its folder once it has the lock.
        age = time.time() - folder.stat().st_mtime
        is_near = folder.name.startswith(f"{self._host}-")
        if folder != self.folder and (is_near or age > UNTOUCHED_SECONDS):
            with FileLock(_lock_of(folder), blocking=False):
                shutil.rmtree(folder)
            _lock_of(folder).unlink()


def _lock_of(folder: Path) -> Path:
    return folder.with_suffix(".lock")
