"""Drivers call this module to run a solver's program and learn how it ended.

The program is started by `supervisor.py`, which enforces the time-out and ends all of its
processes.
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from sysconfig import get_path
from threading import Event, Thread

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import Place, StudyError, quote
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import LOG as LOG
from betaline_schema.protocol import Report
from betaline_schema.time_limits import timed_out
from betaline_worker import time_limit, windows
from betaline_worker.reports import error_summary, without_outputs

SUPERVISOR = Path(__file__).with_name("supervisor.py")

CANCEL_SECONDS = 0.05
"""The cancel flag is checked at this interval. The solver's own end is noticed at once."""

if sys.platform == "win32":
    _OWN_CONSOLE = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
else:
    _OWN_CONSOLE = 0


@dataclass(frozen=True, kw_only=True)
class Exit:
    """An exit describes a program that ended by itself. Its driver decides what that means."""

    code: int
    """The exit code is negative if a signal killed the program."""
    log: str

    def crash(self, problem: str = "") -> Report:
        """Return the report of a crash, with the last line of the log in its reason.

        `problem` says what was wrong with the output, and completes "the solver exited with code 0
        but ...".
        """
        cause = f"the solver {self._ending()}" + (f" but {problem}" if problem else "")
        summary = error_summary(self.log)
        return without_outputs(Fault.CRASH, f"{cause}: {summary}" if summary else cause, self.log)

    def _ending(self) -> str:
        if status := windows.status_name(self.code):
            return f"was ended by Windows with {status}"
        if self.code >= 0:
            return f"exited with code {self.code}"
        names = {known.value: known.name for known in signal.Signals}
        return f"was killed by {names.get(-self.code, f'signal {-self.code}')}"


def run_program(
    command: Sequence[str],
    folder: Path,
    timeout: float | None,
    cancel: Event,
    environment: Mapping[str, str] | None = None,
    *,
    on_start: Callable[[int], None] = lambda pid: None,
) -> Exit | Report:
    """Run the command in `folder`, until it ends, `timeout` seconds pass or `cancel` is set.

    Return an `Exit` if the program ended by itself. Otherwise return the attempt's finished report:
    `non_converged` after a time-out, and a fault in all other cases. `environment` is added to the
    worker's own, and `on_start` is given the program's pid. No process that the program started is
    alive when this returns.
    """
    if sys.platform == "win32":
        try:
            command = [windows.command_line([*map(os.fspath, command)], str(folder.absolute()))]
        except windows.Unstartable as problem:
            return without_outputs(Fault.OUTAGE, f"the solver could not start: {problem}")
    timeout = time_limit.applied(timeout)
    pid, ending, log = _supervise(command, folder, timeout, cancel, environment or {}, on_start)
    if ending.startswith("exit "):
        return Exit(code=int(ending.removeprefix("exit ")), log=log)
    if timeout and ending == "timeout":
        return without_outputs(Outcome.NON_CONVERGED, timed_out(timeout), log)
    if cancel.is_set() or (pid and ending == "stopped"):
        return without_outputs(Fault.RETURNED, "the solver was told to stop", log)
    if pid is None:
        return without_outputs(
            Fault.OUTAGE, f"the solver could not start: {error_summary(log)}", log
        )
    if sys.platform != "win32":  # On Windows, the supervisor's Job Object has ended the solver.
        with contextlib.suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    return without_outputs(Fault.CRASH, "the solver's supervisor was killed", log)


def _supervise(
    command: Sequence[str],
    folder: Path,
    timeout: float | None,
    cancel: Event,
    environment: Mapping[str, str],
    on_start: Callable[[int], None],
) -> tuple[int | None, str, str]:
    """Run the supervisor, and return the solver's pid, how the solver ended, and its log.

    A part that the supervisor did not write is None or empty.
    """
    with subprocess.Popen(
        [sys.executable, "-I", "-S", SUPERVISOR, str(timeout or 0), LOG, *command],
        cwd=folder,
        env={**_environment(), **environment},
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # The terminal's Ctrl-C must not reach the solver, where it would look like a crash.
        start_new_session=True,
        creationflags=_OWN_CONSOLE,
    ) as supervisor:
        stop_pipe, pipe = supervisor.stdin, supervisor.stdout
        assert stop_pipe is not None
        assert pipe is not None
        output = bytearray()

        def read() -> None:
            output.extend(pipe.readline())
            if output.strip():
                on_start(int(output))
            output.extend(pipe.read())

        reader = Thread(target=read, daemon=True)
        reader.start()
        try:
            while reader.is_alive() and not cancel.is_set():
                reader.join(CANCEL_SECONDS)
        finally:
            # A byte stops the supervisor. Closing would not, if a fork holds the pipe too.
            with contextlib.suppress(OSError):
                stop_pipe.write(b".")
            reader.join()
    pid, ending, log, *_ = *bytes(output).split(b"\n", 2), b"", b""
    return int(pid) if pid else None, ending.decode(), decode_anyhow(log)


def find_program(word: str, home: Path, place: Place) -> str:
    """Return the absolute path of a program, or raise `StudyError` at `place` in the model block.

    It is looked for in `home`, the study file's folder, then on PATH, and then among the scripts of
    Betaline's own Python environment. On Windows, `word` may lack its `.exe` or `.bat`.
    """
    folders = [home]
    if Path(word).name == word:
        folders += map(Path, [*_folders_on_path(), get_path("scripts")])
    for folder in folders:
        if found := _program_at(folder / word):
            return str(Path(found).absolute())
    if not os.path.isfile(home / word):  # noqa: PTH113
        problem = "is neither beside the study file nor on PATH; install it or give its full path"
    elif sys.platform == "win32":
        problem = "is not executable, being no .exe, .com, .bat or .cmd; put its interpreter first"
    else:
        problem = "is not executable; make it so, or put its interpreter first"
    raise StudyError.at(("model", *place), f"the program {quote(word)} {problem}")


def _folders_on_path() -> list[str]:
    if sys.platform != "win32":
        return os.get_exec_path()
    # Outside a virtual environment, python.exe is not among the scripts.
    listed = [entry.strip('"') for entry in os.get_exec_path() if entry]
    return [*listed, str(Path(sys.executable).parent)]


def _program_at(path: Path) -> str | None:
    """Return the file that runs as the program at `path`, if there is one."""
    if sys.platform != "win32":
        return shutil.which(str(path.absolute()))
    # There, shutil.which takes a script for a program, and searches the current folder too.
    return next(filter(os.path.isfile, windows.file_names(str(path))), None)


def _environment() -> dict[str, str]:
    """Return the worker's environment without Betaline's settings, which may hold secrets."""
    own = {k: v for k, v in os.environ.items() if not k.upper().startswith("BETALINE_")}
    return windows.ENVIRONMENT | own if sys.platform == "win32" else own
