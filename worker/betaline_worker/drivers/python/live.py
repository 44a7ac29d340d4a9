"""This module runs a Python model in processes that stay alive between attempts (`keep_alive`).

Each has a supervisor like any solver, and so ends with all its descendants when it is told to or
when the worker dies. `betaline_child.serving` is the other end, and describes the messages.
"""

import json
import math
import os
import shutil
import socket
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from threading import Event, Lock, Thread
from typing import TypeVar

from betaline_schema.encodings import decode_anyhow
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.time_limits import timed_out
from betaline_worker import time_limit
from betaline_worker.drivers.exchange import read_outputs
from betaline_worker.drivers.python.betaline_child.calling import REPLY
from betaline_worker.drivers.python.betaline_child.output import MAX_OUTPUT_BYTES, OUTPUT
from betaline_worker.drivers.python.betaline_child.serving import DONE, SECRET_SETTING, STARTED
from betaline_worker.drivers.python.channel import Listener
from betaline_worker.process import CANCEL_SECONDS, LOG, Exit, run_program
from betaline_worker.reports import without_outputs
from betaline_worker.supervisor import TAIL, RunningTime

Found = TypeVar("Found")

IMPORT_SECONDS = 300.0
"""A model with a shorter time-out gets this long for its import, which is no part of any run."""

WAKE_SECONDS = 30.0
"""An idle process that takes longer to begin a run is replaced. It may have been swapped out."""

EXIT_SECONDS = 5.0
"""An idle process gets this long to exit by itself, so that its exit handlers can run."""


class LiveProcesses:
    """These are a model's processes, one for each attempt that runs at the same time."""

    def __init__(self, command: Sequence[str], timeout: float | None, files: list[Path]) -> None:
        """`files` are those of the model. A process is not used again once one has changed."""
        self._command, self._timeout, self._files = command, timeout, files
        self._idle: list[_Process] = []
        self._is_closed = False
        self._lock = Lock()
        self.logs: dict[Path, Path] = {}
        """This gives the file that holds each running attempt's log, by the attempt's folder."""

    def run(self, folder: Path, cancel: Event) -> Report:
        """Have an idle process, or else a new one, answer the request in the attempt's folder."""
        while True:
            version = self._version()
            process = self._take_idle() or _Process(self._command, folder.parent, version)
            is_reusable, is_new = False, not process.has_started_run
            try:
                if process.version != version:
                    continue
                self.logs[folder] = process.output
                report = process.run(folder, time_limit.applied(self._timeout), cancel)
                # What befell a process before it began this run is not this point's doing.
                if is_new or process.has_started_run or cancel.is_set():
                    is_reusable = process.is_idle and not report.fault
                    is_reusable = is_reusable and self._version() == version
                    return report
            finally:
                self.logs.pop(folder, None)
                if not (is_reusable and self._keep(process)):
                    process.end()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            idle, self._idle = self._idle, []
        for process in idle:
            process.hang_up()
        for process in idle:
            process.end()

    def _take_idle(self) -> "_Process | None":
        with self._lock:
            return self._idle.pop() if self._idle else None

    def _keep(self, process: "_Process") -> bool:
        with self._lock:
            if not self._is_closed:
                self._idle.append(process)
            return not self._is_closed

    def _version(self) -> object:
        """Return the files' times. A process may have imported an edit that was later undone."""
        return [(stat.st_mtime_ns, stat.st_ctime_ns) for stat in map(os.stat, self._files)]


class _Process:
    """This is one process of the model, which runs one attempt at a time."""

    def __init__(self, command: Sequence[str], parent: Path, version: object) -> None:
        """Its own folder is made in `parent`, among those of attempts, and is cleared with them."""
        self.version = version
        self.has_started_run = False
        """This says whether the function was called for the latest request."""
        self.is_idle = False
        self._command = command
        self._folder = Path(tempfile.mkdtemp(prefix="python-", dir=parent))
        self.output = self._folder / OUTPUT
        self._connection: socket.socket | None = None
        self._supervision: Thread | None = None
        self._pid: int | None = None
        self._stop = Event()
        self._end: Exit | Report = without_outputs(Fault.OUTAGE, "the solver could not start")
        self._is_output_whole = True
        self._hung_up = math.inf

    def run(self, folder: Path, timeout: float | None, cancel: Event) -> Report:
        """Run one attempt. Unless the process is idle afterwards, it has been ended."""
        self.is_idle = self.has_started_run = False
        self._is_output_whole = True
        limit = WAKE_SECONDS if self._connection else timeout and max(timeout, IMPORT_SECONDS)
        self._connection = self._connection or self._start(limit, cancel)
        message = None
        if self._connection:
            with suppress(OSError):
                self._connection.sendall(json.dumps(str(folder)).encode() + b"\n")
            message = self._wait(self._receive, limit, cancel)
        if message == STARTED:
            self.has_started_run, limit = True, timeout
            message = self._wait(self._receive, limit, cancel)
        if message == DONE:
            self.is_idle = True
            end = Exit(code=0, log=self._save_output(folder))
            return read_outputs(folder / REPLY, end, is_clean=True)
        return self._report_without_reply(folder, limit, cancel)

    def hang_up(self) -> None:
        """Close the connection, at which an idle process exits."""
        self._hung_up = min(self._hung_up, time.monotonic())
        if self._connection:
            with suppress(OSError):  # Closing would not do, if a fork holds the socket too.
                self._connection.shutdown(socket.SHUT_RDWR)
            self._connection.close()

    def end(self) -> None:
        """End the process and its descendants, and remove its folder."""
        self.hang_up()
        if self.is_idle and self._supervision:
            self._supervision.join(self._hung_up + EXIT_SECONDS - time.monotonic())
        self._kill()
        shutil.rmtree(self._folder, ignore_errors=True)

    @property
    def _is_alive(self) -> bool:
        return self._supervision is not None and self._supervision.is_alive()

    def _start(self, limit: float | None, cancel: Event) -> socket.socket | None:
        """Start the process, and return its connection if it makes one."""
        self.output.touch()
        with closing(Listener()) as listener:
            command = [*self._command, str(listener.port)]
            # Unless told otherwise, gfortran holds back what it prints to a file.
            settings = {SECRET_SETTING: listener.secret, "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}

            def note(pid: int) -> None:
                self._pid = pid

            def supervise() -> None:
                try:
                    self._end = run_program(
                        command, self._folder, None, self._stop, settings, on_start=note
                    )
                except OSError as error:
                    reason = f"the worker cannot run the solver: {error}"
                    self._end = without_outputs(Fault.OUTAGE, reason)

            self._supervision = Thread(target=supervise, name="betaline-python", daemon=True)
            self._supervision.start()
            return self._wait(listener.accept, limit, cancel)

    def _wait(
        self, poll: Callable[[float], Found | None], limit: float | None, cancel: Event
    ) -> Found | None:
        """Return what `poll` finds, or None after a cancel, `limit` seconds or the process's end.

        The last look comes after the last reading of the clock, so that a worker that was frozen
        does not take a finished run for a time-out.
        """
        # A process that is suspended before its run is not waited for, since another can make it.
        clock = RunningTime(limit, self._pid if self.has_started_run else None)
        while True:
            is_over = cancel.is_set() or not self._is_alive or clock.is_up()
            if (found := poll(CANCEL_SECONDS)) or is_over:
                return found
            with suppress(OSError):
                if self.output.stat().st_size > MAX_OUTPUT_BYTES:
                    self._is_output_whole = False
                    os.truncate(self.output, 0)

    def _receive(self, seconds: float) -> bytes | None:
        assert self._connection is not None
        assert self._supervision is not None
        self._connection.settimeout(seconds)
        try:
            if message := self._connection.recv(1):
                return message
        except TimeoutError:
            return None
        except OSError:
            pass
        self._supervision.join(seconds)  # The connection is gone, so the process is ending.
        return None

    def _kill(self) -> None:
        self._stop.set()
        if self._supervision:
            self._supervision.join()

    def _report_without_reply(self, folder: Path, limit: float | None, cancel: Event) -> Report:
        """End the process, and return the report that says why it did not finish the run."""
        was_alive = self._is_alive
        self._kill()
        end, log = self._end, self._end.log + self._save_output(folder)
        if cancel.is_set():
            return without_outputs(Fault.RETURNED, "the solver was told to stop", log)
        if was_alive and self.has_started_run and limit:
            return without_outputs(Outcome.NON_CONVERGED, timed_out(limit), log)
        if was_alive:
            return without_outputs(Fault.OUTAGE, f"the model did not load within {limit:g} s", log)
        if isinstance(end, Report):
            return without_outputs(end.fault or Fault.CRASH, end.reason, log)
        crash = Exit(code=end.code, log=log).crash("" if end.code else "gave no outputs")
        if self.has_started_run:
            return crash
        return without_outputs(Fault.OUTAGE, f"the model does not load: {crash.reason}", log)

    def _save_output(self, folder: Path) -> str:
        """Copy what the run printed to the attempt's log file, if it is whole; return its tail."""
        try:
            with self.output.open("rb") as output:
                size = output.seek(0, os.SEEK_END)
                output.seek(max(0, size - TAIL))
                tail = output.read(TAIL)
        except OSError:
            return ""
        if self._is_output_whole and size <= MAX_OUTPUT_BYTES:
            with suppress(OSError):  # The outputs count even if the log cannot be kept.
                shutil.copyfile(self.output, folder / LOG)
        return decode_anyhow(tail)
