"""This module notices a disk that is full at any time during a run.

A look at the end would not do: a solver often removes its scratch files as it exits.
"""

import shutil
import time
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread
from typing import Self

FULL_DISK = 2**20
"""With fewer free bytes than this, a disk counts as full."""

SOONEST, LATEST, SHARE = 0.05, 0.5, 0.01
"""Looks are this share of the run's time so far apart, within these seconds."""


class DiskWatch:
    """This looks at the free space of a folder's disk for the length of a `with` block."""

    def __init__(self, folder: Path) -> None:
        self.was_full = False
        self._folder, self._is_over = folder, Event()

    def __enter__(self) -> Self:
        Thread(target=self._watch, name="betaline-disk", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        self._look()

    def _watch(self) -> None:
        start = time.monotonic()
        while not self._is_over.wait(min(max(SHARE * (time.monotonic() - start), SOONEST), LATEST)):
            self._look()

    def _look(self) -> None:
        with suppress(OSError):  # The model may have removed its folder.
            if shutil.disk_usage(self._folder).free < FULL_DISK:
                self.was_full = True
