"""This script runs between a worker and a solver, so that no solver outlives its worker.

    python supervisor.py TIMEOUT LOG PROGRAM [ARGUMENT...]        (a TIMEOUT of 0 is none)

On Windows, PROGRAM is the whole command line, because a batch file needs its own quoting.

`process.run_program` starts it. It ends the solver and all its descendants when the solver exits,
when the time is up, or when its own standard input yields a byte or closes. The input closes
however the worker dies. Its output is

    the solver's pid, or an empty line if it could not be started
    `exit CODE`, `timeout` or `stopped`
    the tail of what the solver printed

All that the solver printed goes to the file LOG, which is removed if it cannot be kept whole. The
clock and the log are kept here so that a frozen worker can neither block a solver nor cause a false
time-out. The clock stands still while the solver is suspended. The script starts once per attempt,
and so imports only a little of the standard library.
"""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from queue import Empty, SimpleQueue
from threading import Thread

TAIL = 64_000
"""This many bytes of the log's end fill a report, even at four bytes a character."""

MAX_LOG_BYTES = 256_000_000
"""The log file is limited to this size, so that a solver in a loop does not fill the disk."""

DRAIN_SECONDS = 1.0
"""The log gets this long to end. It ends at once, unless a surviving process holds it open."""

TICK_SECONDS, LONGEST_TICK = 0.1, 0.5
"""The clock is read at the first interval. A gap beyond the second is taken for a suspension."""


class RunningTime:
    """This is a time limit that counts only the time in which the solver could run.

    Slurm's suspend, a laptop's lid and a paused virtual machine stop the caller too, which shows as
    a gap between two calls. On Linux, a solver that is stopped alone is seen by its `pid`.
    """

    def __init__(self, limit: float | None, pid: int | None = None) -> None:
        self._left, self._pid, self._read_at = limit or float("inf"), pid, time.monotonic()

    def is_up(self) -> bool:
        """Return whether the limit has been reached. Call this every `TICK_SECONDS` or sooner."""
        before, self._read_at = self._read_at, time.monotonic()
        if self._pid is None or _status(self._pid)[:1] != [b"T"]:
            self._left -= min(self._read_at - before, LONGEST_TICK)
        return self._left <= 0


def _status(pid: int | str) -> list[bytes]:
    """Return a process's state, its parent's pid and so on, or nothing without Linux's /proc."""
    with contextlib.suppress(OSError), open(f"/proc/{pid}/stat", "rb") as stat:  # noqa: PTH123
        # "pid (name) state parent ...", where the name may hold any character.
        return stat.read().rpartition(b")")[2].split()
    return []


if sys.platform == "win32":
    from ctypes.wintypes import BOOL, DWORD, HANDLE

    KILL_MILLISECONDS = 10_000
    """A killed process gets this long to go. Only one that hangs in a device driver needs more."""

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = HANDLE
    _job = HANDLE(_kernel.CreateJobObjectW(None, None))

    class _Members(ctypes.Structure):
        """This is JOBOBJECT_BASIC_PROCESS_ID_LIST, with room for the pids of one round."""

        _fields_ = (("assigned", DWORD), ("listed", DWORD), ("pids", ctypes.c_size_t * 1024))

    def adopt_descendants() -> None:
        """Enter a Job Object that kills its members when this process, its only holder, ends.

        Windows is also told not to show a dialog for a crash or a missing DLL. The solver would
        wait for a click, and its crash would pass for a time-out.
        """
        _kernel.SetErrorMode(0x8003)  # SEM_FAILCRITICALERRORS, NOGPFAULT- and NOOPENFILEERRORBOX
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), of which only LimitFlags is set.
        limits = (DWORD * (36 if sys.maxsize > 2**32 else 28))()
        limits[4] = 0x2400  # JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE and DIE_ON_UNHANDLED_EXCEPTION
        if not (
            _kernel.SetInformationJobObject(_job, 9, ctypes.byref(limits), ctypes.sizeof(limits))
            and _kernel.AssignProcessToJobObject(_job, HANDLE(-1))  # -1 is this process
        ):
            raise ctypes.WinError(ctypes.get_last_error())

    def end_tree(solver: subprocess.Popen[bytes]) -> None:
        """Kill the job's other members, and wait until they are gone.

        Closing the job would kill them too, but without waiting. Their open files would then keep
        the worker from moving or removing the attempt's folder.
        """
        solver.kill()
        # The handles stay open, so that no pid in this mapping can be given to a new process.
        killed: dict[int, HANDLE] = {}
        while members := _open_members(excluding={os.getpid(), *killed}):
            for process in members.values():
                _kernel.TerminateProcess(process, 1)
            killed |= members
        for process in killed.values():
            _kernel.WaitForSingleObject(process, KILL_MILLISECONDS)

    def _open_members(excluding: set[int]) -> dict[int, HANDLE]:
        """Return a handle of each process in the job, by its pid."""
        found, members, is_member = {}, _Members(), BOOL()
        size = ctypes.sizeof(members)
        _kernel.QueryInformationJobObject(_job, 3, ctypes.byref(members), size, None)
        for pid in set(members.pids[: members.listed]) - excluding:
            # The rights are SYNCHRONIZE, PROCESS_QUERY_INFORMATION and PROCESS_TERMINATE.
            process = HANDLE(_kernel.OpenProcess(0x100401, False, pid))
            # The pid may have passed to another program's process since it was listed.
            if _kernel.IsProcessInJob(process, _job, ctypes.byref(is_member)) and is_member:
                found[pid] = process
        return found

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
        pids = filter(str.isdigit, os.listdir("/proc"))  # noqa: PTH208
        return [int(pid) for pid in pids if _status(pid)[1:2] == [b"%d" % os.getpid()]]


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
    # The reading end is never closed: on Windows, that would wait for the log thread's read.
    output, solver_output = os.pipe()
    try:
        adopt_descendants()
        solver = subprocess.Popen(
            command[0] if sys.platform == "win32" else command,
            stdin=subprocess.DEVNULL,
            stdout=solver_output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    except OSError as error:
        _write_to_worker(b"\n")
        return "stopped", str(error).encode(errors="replace")
    os.close(solver_output)
    _write_to_worker(b"%d\n" % solver.pid)

    def watch_worker() -> None:
        os.read(0, 1)
        endings.put("stopped")

    log = Thread(target=copy_output, args=(output, path, tail), daemon=True)
    log.start()
    Thread(target=watch_worker, daemon=True).start()
    Thread(target=lambda: endings.put(f"exit {solver.wait()}"), daemon=True).start()
    clock, ending = RunningTime(timeout, solver.pid), ""
    try:
        while not ending:
            try:
                ending = endings.get(timeout=timeout and min(timeout, TICK_SECONDS))
            except Empty:
                ending = "timeout" if clock.is_up() else ""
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
    os._exit(0)  # On Windows, an orderly exit can wait for the threads that are still reading.
