"""This module sends all that a process which stays alive prints to one file, for the worker.

One file serves all runs, since libraries and child processes keep the one that they first saw.
"""

import os
import sys
from contextlib import suppress

OUTPUT = "output.log"
"""This file, in the process's own folder, holds what was printed since the last request came."""

MAX_OUTPUT_BYTES = 256_000_000
"""The file is emptied at this size, the limit of every solver's log, to keep the disk free."""

_REDIRECTED = "BETALINE_OUTPUT_REDIRECTED"


def redirect() -> int:
    """Make the file the standard output and standard error, and return a descriptor of it."""
    if not os.environ.pop(_REDIRECTED, None):
        output = os.open(OUTPUT, os.O_WRONLY | os.O_APPEND)
        if sys.platform == "win32":
            sys.exit(_run_again(output))
        os.dup2(output, 1)
        os.dup2(output, 2)
        os.close(output)
    return os.dup(1)


def empty(output: int) -> None:
    os.ftruncate(output, 0)
    os.lseek(output, 0, os.SEEK_SET)


def flush() -> None:
    """Write out what `python -u` leaves buffered: a model's own streams, and the old C runtime."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()
    if sys.platform == "win32":
        with suppress(ImportError, OSError):
            import ctypes

            ctypes.cdll.msvcrt.fflush(None)


def _run_again(output: int) -> int:
    """Run this script in a child that prints to `output` from its start; return its exit code.

    On Windows each C runtime notes the standard handles as it is loaded, so `dup2` would leave all
    but Python's own with a closed handle.
    """
    import subprocess

    command, environment = [sys.executable, "-u", *sys.argv], {**os.environ, _REDIRECTED: "1"}
    child = subprocess.Popen(command, stdout=output, stderr=output, env=environment)
    while True:
        with suppress(subprocess.TimeoutExpired):
            code = child.wait(1)
            return code - 2**32 if code >= 2**31 else code  # `sys.exit` takes a signed number.
        # The child writes at this position, even after the worker has emptied the file.
        if os.lseek(output, 0, os.SEEK_CUR) > MAX_OUTPUT_BYTES:
            empty(output)
