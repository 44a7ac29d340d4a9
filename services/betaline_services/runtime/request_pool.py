"""Where slow work for a request is done: in a process of its own, once."""

import operator
import threading
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from typing import Any, Protocol, TypeVar, cast

from betaline_schema.refusals import Busy
from betaline_services.runtime.process_pool import ProcessPool

Found = TypeVar("Found")

QUEUE = 6
"""Jobs that run or wait at once. Each holds one of the forty threads that serve requests."""

KEPT = 64
"""Answers: all the plots of ten studies, in a few megabytes."""


class Runner(Protocol):
    def __call__(self, key: Hashable, prepare: Callable[[], Callable[[], Found]]) -> Found:
        """The answer of the job that `prepare` gives, or of an earlier one with this key.

        Under the key None nothing is kept.
        """


def here(key: Hashable, prepare: Callable[[], Callable[[], Found]]) -> Found:
    """For a command, which has nobody to keep waiting."""
    return prepare()()


class RequestPool:
    """It starts on first use. Raises `Busy` when its queue is full."""

    def __init__(self) -> None:
        self._answers: dict[Hashable, Any] = {}
        self._places = threading.BoundedSemaphore(QUEUE)
        self._turn = threading.Lock()
        self._exits = ExitStack()
        self._pool: ProcessPool | None = None

    def __call__(self, key: Hashable, prepare: Callable[[], Callable[[], Found]]) -> Found:
        if (known := self._answers.get(key)) is not None:
            return cast(Found, known)
        if not self._places.acquire(blocking=False):
            raise Busy(f"{QUEUE} such requests are under way, which is the limit; try again")
        try:
            with self._turn:
                if key in self._answers:  # someone ahead in the queue has asked the same
                    return cast(Found, self._answers[key])
                self._pool = self._pool or self._exits.enter_context(ProcessPool(1))
                found = self._pool.call(operator.call, prepare())
                if key is not None:
                    self._answers[key] = found
                if len(self._answers) > KEPT:
                    del self._answers[next(iter(self._answers))]
                return found
        finally:
            self._places.release()

    def close(self) -> None:
        self._exits.close()
