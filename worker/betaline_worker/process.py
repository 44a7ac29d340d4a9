"""Run a solver's program under the supervisor, and say how it ended."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from sysconfig import get_path
from threading import Event, Thread

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import Place, StudyError, quote
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_worker.reports import error_summary, without_outputs

SUPERVISOR = Path(__file__).with_name("supervisor.py")

LOG = "betaline.log"
"""All that a program printed, in the folder in which it ran."""

CANCEL_SECONDS = 0.05
"""Between looks at the cancel flag. The solver's own end is noticed at once."""

if sys.platform == "win32":
    _OWN_CONSOLE = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
else:
    _OWN_CONSOLE = 0


@dataclass(frozen=True, kw_only=True)
class Exit:
    """A program that ended by itself. What that means is for its driver to say."""

    code: int
    """Negative if a signal killed it."""
    log: str

    def crash(self, finding: str = "") -> Report:
        """A crash with the solver's last words; `finding` says what was wrong with its output."""
        cause = f"the solver {self._ending()}" + (f" but {finding}" if finding else "")
        words = error_summary(self.log)
        return without_outputs(Fault.CRASH, f"{cause}: {words}" if words else cause, self.log)

    def _ending(self) -> str:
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
) -> Exit | Report:
    """Its exit, or the finished report if it never started or did not end by itself.

    No process that it started is alive when this returns.
    """
    pid, ending, log = _supervise(command, folder, timeout, cancel, environment or {})
    if ending.startswith("exit "):
        return Exit(code=int(ending.removeprefix("exit ")), log=log)
    if ending == "timeout":
        return without_outputs(Outcome.NON_CONVERGED, f"timed out after {timeout:g} s", log)
    if cancel.is_set() or (pid and ending == "stopped"):
        return without_outputs(Fault.RETURNED, "the solver was told to stop", log)
    if pid is None:
        return without_outputs(
            Fault.OUTAGE, f"the solver could not start: {error_summary(log)}", log
        )
    if sys.platform != "win32":  # There the supervisor's job has ended the solver.
        with contextlib.suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    return without_outputs(Fault.CRASH, "the solver's supervisor was killed", log)


def _supervise(
    command: Sequence[str],
    folder: Path,
    timeout: float | None,
    cancel: Event,
    environment: Mapping[str, str],
) -> tuple[int | None, str, str]:
    """The three parts of the supervisor's output; those it did not live to write are empty."""
    with subprocess.Popen(
        [sys.executable, "-I", "-S", SUPERVISOR, str(timeout or 0), LOG, *command],
        cwd=folder,
        env={**_environment(), **environment},
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # Out of reach of the terminal's Ctrl-C, which would look like a crash.
        start_new_session=True,
        creationflags=_OWN_CONSOLE,
    ) as supervisor:
        lifeline, pipe = supervisor.stdin, supervisor.stdout
        assert lifeline is not None
        assert pipe is not None
        output = bytearray()
        reader = Thread(target=lambda: output.extend(pipe.read()), daemon=True)
        reader.start()
        try:
            while reader.is_alive() and not cancel.is_set():
                reader.join(CANCEL_SECONDS)
        finally:
            # Closing is not enough if a fork of this process holds the pipe too.
            with contextlib.suppress(OSError):
                lifeline.write(b".")
            reader.join()
    pid, ending, log, *_ = *bytes(output).split(b"\n", 2), b"", b""
    return int(pid) if pid else None, ending.decode(), decode_anyhow(log)


def find_program(word: str, home: Path, place: Place) -> str:
    """Look beside the study file, then on PATH, then in Betaline's own environment."""
    found = shutil.which(str(home / word))
    if not found and Path(word).name == word:
        found = shutil.which(word) or shutil.which(word, path=get_path("scripts"))
    if found:
        return str(Path(found).absolute())
    if os.path.isfile(home / word):  # noqa: PTH113
        problem = "is not executable; make it so, or put its interpreter first"
    else:
        problem = "is neither beside the study file nor on PATH; install it or give its full path"
    raise StudyError.at(("model", *place), f"the program {quote(word)} {problem}")


def _environment() -> dict[str, str]:
    """The worker's own, less Betaline's settings: a token or a password may be among them."""
    return {k: v for k, v in os.environ.items() if not k.upper().startswith("BETALINE_")}
