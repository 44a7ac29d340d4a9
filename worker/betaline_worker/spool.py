"""The spool keeps reports on disk until they are delivered, so that no finished run is lost.

A report is one file, named after its attempt, that appears whole or not at all. Workers may share
a folder without locks, because posting a report twice is harmless.
"""

import contextlib
import logging
import os
import sys
from collections.abc import Container
from pathlib import Path

from pydantic import ValidationError

from betaline_schema.protocol import Report

logger = logging.getLogger(__name__)


class Spool:
    """A spool is a folder of undelivered reports. The `Outbox` fills and empties it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._denied: set[Path] = set()
        self._warned: set[Path] = set()

    def put(self, attempt: str, report: Report) -> None:
        """Write the report so that it survives a power cut."""
        self.folder.mkdir(parents=True, exist_ok=True)
        draft = self.folder / f"{attempt}.part"
        with draft.open("wb") as file:
            file.write(report.model_dump_json().encode())
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.path(attempt))
        if sys.platform != "win32":  # Windows cannot open a folder to sync it.
            folder = os.open(self.folder, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def remove(self, attempt: str) -> None:
        # A file that stays behind is only posted once more.
        with contextlib.suppress(OSError):
            self.path(attempt).unlink()

    def reports(self, excluding: Container[str] = ()) -> dict[str, Report]:
        """Return the reports on disk by attempt id. An unreadable one waits for the next call."""
        waiting = {}
        for path in self.folder.glob("*.json"):
            if path.stem in excluding:
                continue
            try:
                waiting[path.stem] = Report.model_validate_json(path.read_bytes())
            except FileNotFoundError:
                continue  # Another worker has just delivered it.
            except PermissionError:
                # Windows refuses a file for a moment while it is renamed, removed or scanned.
                if path in self._denied:
                    self._warn_once(path)
                self._denied.add(path)
            except (OSError, ValidationError):
                self._warn_once(path)
        return waiting

    def path(self, attempt: str) -> Path:
        return self.folder / f"{attempt}.json"

    def _warn_once(self, path: Path) -> None:
        if path not in self._warned:
            self._warned.add(path)
            logger.warning("%s is not a readable report, and is left where it is", path)
