"""This module runs learning steps and other slow calls in child processes.

The server uses it so that fitting a surrogate does not hold the interpreter lock, which would delay
HTTP requests.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Self, TypeVar

Argument = TypeVar("Argument")
Value = TypeVar("Value")

TRIES = 3
"""A call is tried this often, because one killed process also fails the pool's other calls."""

NICENESS = 5
"""At this lower priority a child gets a third of the server's share of a busy core."""

HEAVY_NICENESS = 15
"""Heavy work gets a tenth of the share of other children, and all of a core that they leave."""


class ProcessPool:
    """This pool replaces its processes when one is killed, and kills them all on exit."""

    def __init__(self, processes: int, niceness: int = NICENESS) -> None:
        """Each process starts when it is first needed."""
        self._processes, self._niceness = processes, niceness
        self._lock = threading.Lock()
        self._closed = False
        self._pool = self._new_pool()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
        # A step can take a minute, and its result would be discarded, so do not wait for it.
        for process in list((self._pool._processes or {}).values()):
            process.kill()
        self._pool.shutdown(cancel_futures=True)

    def call(self, function: Callable[[Argument], Value], argument: Argument) -> Value:
        """Return `function(argument)`, computed in a child process. Both must be picklable."""
        for _ in range(TRIES):
            pool = self._pool
            try:
                return pool.submit(function, argument).result()
            except BrokenProcessPool:
                with self._lock:
                    if self._closed:
                        raise
                    if self._pool is pool:
                        self._pool = self._new_pool()
        raise MemoryError(f"its process was killed {TRIES} times, most likely for lack of memory")

    def _new_pool(self) -> ProcessPoolExecutor:
        # A fork would copy locks that other threads hold, and the database's connections.
        context = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(self._processes, context, _set_up_child, (self._niceness,))


def _set_up_child(niceness: int) -> None:
    """Lower this process's priority, ignore Ctrl-C, and exit whenever the parent does."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    if sys.platform != "win32":
        os.nice(niceness)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
