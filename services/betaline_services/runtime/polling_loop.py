"""A thread that looks at the running studies as soon as one changes, and on a timer."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from contextlib import ExitStack
from typing import Self

from betaline_schema.protocol import Unreachable
from betaline_services.store.database import Database

log = logging.getLogger(__name__)

TICK = 0.5
"""Seconds until a change made by another process is seen: nothing beside a solver's minutes."""

REST_PER_VISIT = 7
"""A visit is followed by a rest of this many times its length, in which changes gather. So a busy
cluster costs an eighth of a core at most, and a quiet one is seen to at once."""


class PollingLoop(ABC):
    """Runs for the length of a `with` block. No error ends it."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, name=type(self).__name__, daemon=True)
        self._exits = ExitStack()
        self._complaint = ""

    @abstractmethod
    def poll(self, is_tick: bool) -> None:
        """Attend to whatever is due."""

    def __enter__(self) -> Self:
        self._listener = self._exits.enter_context(self._database.notifier.listening())
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._listener.wake()
        self._thread.join()
        self._exits.close()

    def _run(self) -> None:
        tick_at = 0.0
        while True:
            self._listener.wait(tick_at - time.monotonic())
            if self._stopped.is_set():
                return
            is_tick = time.monotonic() >= tick_at
            try:
                start = time.thread_time()
                self.poll(is_tick)
                self._complaint = ""
                self._stopped.wait(min(REST_PER_VISIT * (time.thread_time() - start), TICK))
            except Exception as error:
                if str(error) != self._complaint:
                    expected = isinstance(error, Unreachable)
                    log.error("%s; trying again", error, exc_info=not expected)
                self._complaint = str(error)
                self._stopped.wait(TICK)
            if is_tick:
                tick_at = time.monotonic() + TICK
