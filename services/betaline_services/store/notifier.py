"""Tells the threads of this process at once which studies have changed.

It only saves time. What other processes change is found by looking, on a timer.
"""

import threading
from collections.abc import Iterator, Set
from contextlib import contextmanager


class Listener:
    def __init__(self) -> None:
        self._condition = threading.Condition()
        self._studies: set[str] = set()
        self._woken = False

    def wake(self, studies: Set[str] = frozenset()) -> None:
        with self._condition:
            self._studies |= studies
            self._woken = True
            self._condition.notify()

    def wait(self, seconds: float) -> set[str]:
        """The studies that changed since the last call, as soon as there is one."""
        with self._condition:
            self._condition.wait_for(lambda: self._woken, seconds)
            studies, self._studies, self._woken = self._studies, set(), False
            return studies


class Notifier:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._listeners: set[Listener] = set()

    @contextmanager
    def listening(self) -> Iterator[Listener]:
        listener = Listener()
        with self._lock:
            self._listeners.add(listener)
        try:
            yield listener
        finally:
            with self._lock:
                self._listeners.remove(listener)

    def notify(self, studies: Set[str]) -> None:
        with self._lock:
            for listener in self._listeners:
                listener.wake(studies)
