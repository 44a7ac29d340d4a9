"""A session runs in a child process, and tells the driver its steps through a file of JSON lines.

The driver learns from the file in which step a time-out came. For `betaline doctor`, it also passes
the steps on while the session runs.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from pathlib import Path
from threading import Event, Thread

from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis.instances import POLL_SECONDS, masked
from betaline_worker.drivers.steps import Step

JOURNAL = "betaline-steps.jsonl"

MAX_DETAIL = 1500
"""A request or a reply is cut to this many characters, enough to show its form."""


class Journal:
    """This observer writes the file. It also prints the steps and notes, for the attempt's log."""

    def __init__(self, folder: Path, password: str) -> None:
        self._path, self._password = folder / JOURNAL, password

    def begin(self, step: Step) -> None:
        self._write("begin", step.title, step.advice)
        print(step.title)

    def note(self, text: str) -> None:
        self._write("note", text := masked(text, self._password))
        print(f"  {text}")

    def detail(self, text: str) -> None:
        self._write("detail", masked(text, self._password)[:MAX_DETAIL])

    def _write(self, *entry: str) -> None:
        with self._path.open("a", encoding="ascii") as file:
            file.write(json.dumps(entry) + "\n")


def last_step(folder: Path) -> Step | None:
    """Return the step that the session in this folder began last, if it began any."""
    begun = [Step(*texts) for kind, *texts in _entries(folder, 0)[0] if kind == "begin"]
    return begun[-1] if begun else None


@contextmanager
def passed_on(folder: Path) -> Iterator[None]:
    """Within the block, pass what a session writes in this folder to this thread's observer."""
    if not steps.are_observed():
        yield
        return
    has_ended = Event()
    thread = Thread(target=copy_context().run, args=[_follow, folder, has_ended], daemon=True)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()


def _follow(folder: Path, has_ended: Event) -> None:
    offset, is_last = 0, False
    while not is_last:
        is_last = has_ended.wait(POLL_SECONDS)
        entries, offset = _entries(folder, offset)
        for kind, *texts in entries:
            if kind == "begin":
                steps.begin(Step(*texts))
            else:
                (steps.note if kind == "note" else steps.detail)(*texts)


def _entries(folder: Path, offset: int) -> tuple[list[list[str]], int]:
    """Return the complete entries from this byte on, and the offset of the next."""
    try:
        with (folder / JOURNAL).open("rb") as file:
            file.seek(offset)
            lines, line_end, _ = file.read().rpartition(b"\n")
    except FileNotFoundError:
        return [], offset
    return [json.loads(line) for line in lines.splitlines()], offset + len(lines + line_end)
