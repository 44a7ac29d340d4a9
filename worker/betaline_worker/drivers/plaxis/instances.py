"""This module provides `PlaxisDriver` with instances, that is, running copies of PLAXIS Input.

The user starts them (`Attached`) or the worker does (`Launched`). Each serves one attempt at a
time.
"""

import json
import os
import secrets
import socket
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Lock, Thread, Timer

from filelock import FileLock, Timeout

from betaline_worker.process import Exit, run_program

HOST = "127.0.0.1"
PASSWORD_SETTING = "BETALINE_PLAXIS_PASSWORD"

SHORTEST_MASKED = 4
"""A shorter password is not masked, since the gaps in ordinary words would give it away."""

IDLE_SECONDS = 60.0
"""An idle instance waits this long for its next attempt, and then ends to free its licence."""

POLL_SECONDS = 0.1
"""An attempt that waits for an instance to come free or to start looks again at this interval."""


class Unavailable(Exception):
    """No instance is available. The point being evaluated is never the cause."""


@dataclass(kw_only=True, eq=False)
class Instance:
    """An instance is a running PLAXIS Input, whose scripting server listens on this port."""

    port: int
    password: str
    is_reusable: bool = False
    """The driver sets this if the instance is idle again and can serve the next attempt."""


def masked(text: str, password: str) -> str:
    """Return the text without the password, which PLAXIS may repeat in a log or a reply."""
    if len(password) < SHORTEST_MASKED:
        return text
    return text.replace(password, "***").replace(json.dumps(password)[1:-1], "***")


class Attached:
    """The user has started these instances. A file lock gives each to one attempt at a time."""

    def __init__(self, ports: Sequence[int]) -> None:
        self._ports = ports
        self.description = ["attach to port", *map(str, ports)]

    @contextmanager
    def lend(self, cancel: Event) -> Iterator[Instance]:
        """Wait for a free instance, and hold it for the block. Raises `Unavailable`."""
        while not cancel.is_set():
            listening = [port for port in self._ports if _listens(port)]
            if not listening:
                raise Unavailable(
                    f"no PLAXIS listens on port {self._ports[0]}; start its remote scripting server"
                )
            for port in listening:
                lock = FileLock(Path(tempfile.gettempdir()) / f"betaline-plaxis-{port}.lock")
                try:
                    held = lock.acquire(blocking=False)
                except Timeout:
                    continue
                with held:
                    yield Instance(port=port, password=os.environ.get(PASSWORD_SETTING, ""))
                return
            cancel.wait(POLL_SECONDS)
        raise Unavailable("the wait for a free PLAXIS was ended")

    def close(self) -> None:
        pass


class _Process:
    """This is one launched PLAXIS. A supervisor ends it and its children if the worker dies."""

    def __init__(self, program: str) -> None:
        with socket.create_server((HOST, 0)) as probe:
            # The password shows in the process list, so it is good for this launch alone.
            self.instance = Instance(port=probe.getsockname()[1], password=secrets.token_hex(16))
        self.exit_reason = ""
        self._stop = Event()
        self._thread = Thread(target=self._run, args=[program], name="betaline-plaxis", daemon=True)
        self._thread.start()

    @property
    def is_alive(self) -> bool:
        return self._thread.is_alive()

    def end(self) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self, program: str) -> None:
        port, password = self.instance.port, self.instance.password
        command = [program, f"--AppServerPort={port}", f"--AppServerPassword={password}"]
        with tempfile.TemporaryDirectory(prefix="betaline-", ignore_cleanup_errors=True) as folder:
            end = run_program(command, Path(folder), None, self._stop)
        if isinstance(end, Exit):
            end = Exit(code=end.code, log=masked(end.log, password)).crash()
        self.exit_reason = end.reason


class Launched:
    """The worker starts these instances, one for each attempt that runs at the same time.

    After an attempt, an instance is ended unless it is reusable and `keep_idle` is set.
    """

    def __init__(self, program: str, start_timeout: float, *, keep_idle: bool) -> None:
        self._program, self._start_timeout, self._keep_idle = program, start_timeout, keep_idle
        self._idle: dict[_Process, Timer] = {}
        self._lock = Lock()
        self.description = [program, "--AppServerPort=...", "--AppServerPassword=..."]

    @contextmanager
    def lend(self, cancel: Event) -> Iterator[Instance]:
        """Hold an idle or a newly started instance for the block. Raises `Unavailable`."""
        process = self._take_idle() or _Process(self._program)
        process.instance.is_reusable = False
        try:
            self._wait_until_listening(process, cancel)
            yield process.instance
        finally:
            if process.instance.is_reusable and self._keep_idle:
                timer = Timer(IDLE_SECONDS, self._end_if_idle, [process])
                timer.daemon = True
                with self._lock:
                    self._idle[process] = timer
                timer.start()
            else:
                process.end()

    def close(self) -> None:
        while process := self._take_idle():
            process.end()

    def _take_idle(self) -> _Process | None:
        with self._lock:
            while self._idle:
                process, timer = self._idle.popitem()
                timer.cancel()
                if process.is_alive:
                    return process
        return None

    def _end_if_idle(self, process: _Process) -> None:
        with self._lock:
            is_idle = self._idle.pop(process, None)
        if is_idle:
            process.end()

    def _wait_until_listening(self, process: _Process, cancel: Event) -> None:
        deadline = time.monotonic() + self._start_timeout
        while not _listens(process.instance.port):
            if not process.is_alive:
                raise Unavailable(f"PLAXIS did not start: {process.exit_reason}")
            if cancel.wait(POLL_SECONDS) or time.monotonic() > deadline:
                raise Unavailable(
                    f"PLAXIS did not listen within {self._start_timeout:g} s; "
                    "see whether it has a licence, or waits for a click"
                )


def _listens(port: int) -> bool:
    with suppress(OSError), socket.create_connection((HOST, port), timeout=5):
        return True
    return False
