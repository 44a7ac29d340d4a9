"""This module tells the threads of one process at once which studies have changed.

`Database.writing` notifies after a commit, and the polling loops listen. That only shortens their
delay: they also poll on a timer, which is how they find the changes of other processes.
"""

import threading
from collections.abc import Iterator, Set
from contextlib import contextmanager


class Listener:
    """A listener collects the ids of changed studies for one waiting thread."""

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
        """Wait until woken, or for `seconds`, and return the studies changed since last time."""
        with self._condition:
            self._condition.wait_for(lambda: self._woken, seconds)
            studies, self._studies, self._woken = self._studies, set(), False
            return studies


class Notifier:
    """A notifier passes each notification on to all of its current listeners."""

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
