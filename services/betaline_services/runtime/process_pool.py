"""Fits in processes of their own, so that requests stay quick meanwhile."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Self, TypeVar

from betaline_services.analysis.learning import StepResult
from betaline_services.runtime import steps

Given = TypeVar("Given")
Found = TypeVar("Found")

TRIES = 3
"""One killed process breaks every step in the pool; only a step that always dies is to blame."""

NICENESS = 5
"""A request then gets three times a fit's share of a core, and a fit still gets on."""


class ProcessPool:
    def __init__(self, processes: int) -> None:
        self._processes = processes
        self._lock = threading.Lock()
        self._closed = False
        self._pool = self._new_pool()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
        # A step can take a minute, and nobody wants its result any more.
        for process in list((self._pool._processes or {}).values()):
            process.kill()
        self._pool.shutdown(cancel_futures=True)

    def learn(self, evidence: steps.StepInput) -> StepResult:
        return self.call(steps.learn, evidence)

    def call(self, function: Callable[[Given], Found], given: Given) -> Found:
        for _ in range(TRIES):
            pool = self._pool
            try:
                return pool.submit(function, given).result()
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
        return ProcessPoolExecutor(self._processes, context, initializer=_follow_parent)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, however it ends."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    if sys.platform != "win32":
        os.nice(NICENESS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
