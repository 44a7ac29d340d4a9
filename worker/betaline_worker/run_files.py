"""This module sends an attempt's log and result files to the coordinator.

They are only for people to read, so a sending that fails is not repeated unless someone asks again.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock

from betaline_schema.protocol import LOG, MAX_RUN_FILE_BYTES, MAX_RUN_FILES, WorkerService
from betaline_worker import kept_runs

MAX_NAME = 255


@dataclass(frozen=True, kw_only=True)
class RunFolder:
    """This says where an attempt's files are."""

    folder: Path
    results: list[str] = field(default_factory=list)
    """These are the result files that the model declares."""
    log: Path | None = None
    """This file holds the log. If there is none, `last_words` take its place."""
    last_words: str = ""

    def files(self) -> Iterator[tuple[str, int, bytes]]:
        """Yield the name, the size and the end of each file that there is, and the log last."""
        for name in [x for x in self.results if x != LOG and len(x) <= MAX_NAME][:MAX_RUN_FILES]:
            if kept_runs.is_within(self.folder / name, self.folder):
                with suppress(OSError):
                    yield name, *_end_of(self.folder / name)
        content = self.last_words.encode()
        size = len(content)
        if self.log and kept_runs.is_within(self.log, self.log.parent):
            with suppress(OSError):
                size, content = _end_of(self.log)
        yield LOG, size, content


class FileSender:
    """This knows the folders of a worker's latest attempts, and sends the files that are wanted."""

    def __init__(self, service: WorkerService) -> None:
        self._service = service
        self._folders: dict[str, Callable[[], RunFolder]] = {}
        self._lock = Lock()
        self._wanted: SimpleQueue[str] = SimpleQueue()

    def note(self, attempt: str, folder: Callable[[], RunFolder]) -> None:
        """Remember how to find the attempt's files, which move when it ends."""
        with self._lock:
            self._folders.pop(attempt, None)
            self._folders[attempt] = folder
            if len(self._folders) > kept_runs.MAX_SOLVED + kept_runs.MAX_FOLDERS:
                del self._folders[next(iter(self._folders))]

    def request(self, attempt: str) -> None:
        self._wanted.put(attempt)

    def send_next(self, seconds: float) -> bool:
        """Send the files of the next request. Return False if none came within `seconds`."""
        try:
            attempt = self._wanted.get(timeout=seconds)
        except Empty:
            return False
        if folder := self._folders.get(attempt):
            for file in folder().files():
                self._service.send_file(attempt, *file)
        return True


def _end_of(path: Path) -> tuple[int, bytes]:
    with path.open("rb") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(size - MAX_RUN_FILE_BYTES, 0))
        return size, file.read(min(size, MAX_RUN_FILE_BYTES))
