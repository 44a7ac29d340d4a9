"""This module runs the slow part of a request, such as a fit or a plot, and caches the result.

Plots and predictions are given a `Runner`. The server passes a `RequestPool`, which works in a
child process, and the command line passes `here`, which works in the calling thread.
"""

import operator
import threading
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from typing import Any, Protocol, TypeVar, cast

from betaline_schema.refusals import Busy
from betaline_services.runtime.process_pool import NICENESS, ProcessPool

Value = TypeVar("Value")

QUEUE = 6
"""This many jobs may run or wait at once. Each blocks one of the server's forty threads."""

CACHE_SIZE = 64
"""The cache keeps this many results: all the plots of ten studies, in a few megabytes."""


class Runner(Protocol):
    def __call__(self, key: Hashable, prepare: Callable[[], Callable[[], Value]]) -> Value:
        """Return the result cached under `key`, or else run the job that `prepare` returns.

        `prepare` runs in the caller's process, so it may read the database. The job must be
        picklable. With the key None, nothing is cached.
        """


def here(key: Hashable, prepare: Callable[[], Callable[[], Value]]) -> Value:
    """Run the job in the calling thread, without a cache."""
    return prepare()()


class RequestPool:
    """This `Runner` runs one job at a time in a child process, which starts on first use.

    It raises `Busy` when its queue is full.
    """

    def __init__(self, niceness: int = NICENESS, cache_size: int = CACHE_SIZE) -> None:
        self._niceness, self._cache_size = niceness, cache_size
        self._cache: dict[Hashable, Any] = {}
        self._queue_places = threading.BoundedSemaphore(QUEUE)
        self._one_at_a_time = threading.Lock()
        self._exits = ExitStack()
        self._pool: ProcessPool | None = None

    def __call__(self, key: Hashable, prepare: Callable[[], Callable[[], Value]]) -> Value:
        if (cached := self._cache.get(key)) is not None:
            return cast(Value, cached)
        if not self._queue_places.acquire(blocking=False):
            raise Busy(f"the server is at its limit of {QUEUE} such requests; try again shortly")
        try:
            with self._one_at_a_time:
                if key in self._cache:  # a request ahead in the queue had the same key
                    return cast(Value, self._cache[key])
                self._pool = self._pool or self._exits.enter_context(ProcessPool(1, self._niceness))
                value = self._pool.call(operator.call, prepare())
                if key is not None:
                    self._cache[key] = value
                if len(self._cache) > self._cache_size:
                    del self._cache[next(iter(self._cache))]
                return value
        finally:
            self._queue_places.release()

    def close(self) -> None:
        self._exits.close()
