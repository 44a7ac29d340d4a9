"""This module gets the files of an attempt, and asks its worker for them where that is needed."""

import time
from pathlib import Path, PurePosixPath
from typing import Protocol

from betaline_schema.api.progress import Attempt, AttemptState, RunFiles
from betaline_schema.bundles import inner_path
from betaline_schema.refusals import Conflict

WAIT_SECONDS = 30.0
"""A worker hears of a request within 5 s, and gets the rest of this time to send the files."""

POLL_SECONDS = 0.25


class FileSource(Protocol):
    """Both a `Client` and a `DataFolder` have these methods."""

    def files(self, attempt: str, *, ask: bool = False) -> RunFiles: ...

    def file(self, attempt: str, name: str) -> bytes: ...


def current(source: FileSource, attempt: Attempt, seconds: float = WAIT_SECONDS) -> RunFiles:
    """Return the attempt's files as they are now. Raises `Conflict` if they cannot be had."""
    known = source.files(attempt.id)
    has_ended = attempt.state is AttemptState.REPORTED and attempt.ended_at
    if has_ended and known.sent_at and known.sent_at >= has_ended:
        return known
    try:
        source.files(attempt.id, ask=True)
    except Conflict:
        if known.sent_at:
            return known
        raise
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        time.sleep(POLL_SECONDS)
        if (found := source.files(attempt.id)).sent_at != known.sent_at:
            return found
    raise Conflict(
        f"the worker sent no files within {seconds:g} s. It may no longer have them, or be of an "
        "earlier release; `betaline retry` makes the run again"
    )


def save(source: FileSource, attempt: str, files: RunFiles, folder: Path) -> list[Path]:
    """Write the files into the folder, and return their paths. Raises `Conflict` to spare one."""
    paths = [folder / _safe(each.name) for each in files.items]
    for path in filter(Path.exists, paths):
        raise Conflict(f"{path} exists already; name another folder with --out")
    for each, path in zip(files.items, paths, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(source.file(attempt, each.name))
    return paths


def _safe(name: str) -> PurePosixPath:
    """Return the name as a path that stays within a folder. A worker chose it, and not the user."""
    try:
        return PurePosixPath(inner_path(name))
    except ValueError:
        return PurePosixPath("file-" + "".join(c if c.isalnum() else "_" for c in name))
