"""This script runs between a worker and a solver, so that no solver outlives its worker.

    python supervisor.py TIMEOUT LOG PROGRAM [ARGUMENT...]        (a TIMEOUT of 0 is none)

`process.run_program` starts it. It ends the solver and all its descendants when the solver exits,
when the time is up, or when its own standard input yields a byte or closes. The input closes
however the worker dies. Its output is

    the solver's pid, or an empty line if it could not be started
    `exit CODE`, `timeout` or `stopped`
    the tail of what the solver printed

All that the solver printed goes to the file LOG, which is removed if it cannot be kept whole. The
clock and the log are kept here so that a frozen worker can neither block a solver nor cause a false
time-out. The script starts once per attempt, and so imports only a little of the standard library.
"""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from queue import Empty, SimpleQueue
from threading import TIMEOUT_MAX, Thread

TAIL = 64_000
"""This many bytes of the log's end fill a report, even at four bytes a character."""

MAX_LOG_BYTES = 256_000_000
"""The log file is limited to this size, so that a solver in a loop does not fill the disk."""

DRAIN_SECONDS = 1.0
"""The log gets this long to end. It ends at once, unless a surviving process holds it open."""

if sys.platform == "win32":

    def adopt_descendants() -> None:
        """Enter a Job Object that kills its members when this process, its only holder, ends."""
        from ctypes import wintypes

        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = wintypes.HANDLE
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), of which only LimitFlags is set.
        limits = (wintypes.DWORD * (36 if sys.maxsize > 2**32 else 28))()
        limits[4] = 0x2000  # JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        if not (
            kernel.SetInformationJobObject(job, 9, ctypes.byref(limits), ctypes.sizeof(limits))
            and kernel.AssignProcessToJobObject(job, wintypes.HANDLE(kernel.GetCurrentProcess()))
        ):
            raise ctypes.WinError(ctypes.get_last_error())

    def end_tree(solver: subprocess.Popen[bytes]) -> None:
        solver.kill()  # The Job Object ends its descendants when this process exits.
        solver.wait()

else:

    def adopt_descendants() -> None:
        """On Linux, inherit the orphans that left the solver's group, as MPI ranks do."""
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(36, 1, 0, 0, 0)  # PR_SET_CHILD_SUBREAPER

    def end_tree(solver: subprocess.Popen[bytes]) -> None:
        with contextlib.suppress(OSError):
            os.killpg(solver.pid, signal.SIGKILL)
        solver.kill()
        solver.wait()
        # Each generation that dies leaves its children to this process.
        with contextlib.suppress(OSError):
            while True:
                if os.waitpid(-1, os.WNOHANG)[0]:
                    continue
                if not (orphans := _children()):
                    return
                for orphan in orphans:
                    os.kill(orphan, signal.SIGKILL)
                os.wait()

    def _children() -> list[int]:
        children = []
        for pid in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208
            with contextlib.suppress(OSError), open(f"/proc/{pid}/stat", "rb") as stat:  # noqa: PTH123
                # "pid (name) state parent ...", where the name may hold any character.
                if stat.read().rpartition(b")")[2].split()[1:2] == [b"%d" % os.getpid()]:
                    children.append(int(pid))
        return children


def copy_output(pipe: int, path: str, tail: bytearray) -> None:
    """Copy the pipe to the file at `path`, and keep the last `TAIL` bytes in `tail`.

    A file that grows too large or cannot be written is removed. The pipe is still read to its end,
    because a full pipe would block the solver.
    """

    def chunks() -> Iterator[bytes]:
        while chunk := os.read(pipe, TAIL):
            tail.extend(chunk)
            del tail[:-TAIL]
            yield chunk

    output = chunks()
    with contextlib.suppress(OSError), open(path, "wb") as file:  # noqa: PTH123
        for chunk in output:
            if file.tell() > MAX_LOG_BYTES:
                break
            file.write(chunk)
            file.flush()
        else:
            return
    with contextlib.suppress(OSError):
        os.remove(path)  # noqa: PTH107
    for _ in output:
        pass


def supervise(timeout: float | None, path: str, command: list[str]) -> tuple[str, bytes]:
    """Run the solver, and return how it ended and the tail of its log."""
    endings: SimpleQueue[str] = SimpleQueue()
    signals: list[int] = []
    tail = bytearray()

    def on_signal(number: int, frame: object) -> None:
        signals.append(number)
        endings.put("stopped")

    signal.signal(signal.SIGTERM, on_signal)
    signal.signal(signal.SIGINT, on_signal)
    try:
        adopt_descendants()
        solver = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    except OSError as error:
        _write_to_worker(b"\n")
        return "stopped", str(error).encode(errors="replace")
    _write_to_worker(b"%d\n" % solver.pid)

    def watch_worker() -> None:
        os.read(0, 1)
        endings.put("stopped")

    assert solver.stdout is not None
    log = Thread(target=copy_output, args=(solver.stdout.fileno(), path, tail), daemon=True)
    log.start()
    Thread(target=watch_worker, daemon=True).start()
    Thread(target=lambda: endings.put(f"exit {solver.wait()}"), daemon=True).start()
    try:
        ending = endings.get(timeout=timeout and min(timeout, TIMEOUT_MAX))
    except Empty:
        ending = "timeout"
    finally:
        end_tree(solver)
    log.join(DRAIN_SECONDS)
    # Slurm and systemd signal every process of a job at once, which is not a crash of the solver.
    if signals and ending != "exit 0":
        ending = "stopped"
    return ending, bytes(tail)


def _write_to_worker(message: bytes) -> None:
    with contextlib.suppress(OSError):  # The worker may be dead.
        while message:
            message = message[os.write(1, message) :]


if __name__ == "__main__":
    ending, log = supervise(float(sys.argv[1]) or None, sys.argv[2], sys.argv[3:])
    _write_to_worker(ending.encode() + b"\n" + log)
