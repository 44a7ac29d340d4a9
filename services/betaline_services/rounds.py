"""A thread that looks at a study as soon as it changes, and at all running studies on a timer."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from contextlib import ExitStack
from typing import Self

from betaline_schema.protocol import Unreachable
from betaline_services.database import Database

log = logging.getLogger(__name__)

TICK = 0.5
"""Seconds until a change made by another process is seen: nothing beside a solver's minutes."""


class Rounds(ABC):
    """Runs for the length of a `with` block. No error ends it."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, name=type(self).__name__, daemon=True)
        self._exits = ExitStack()
        self._complaint = ""

    @abstractmethod
    def visit(self, changed: Collection[str] | None) -> None:
        """Attend to these studies; on the timer's tick, which passes None, to all."""

    def __enter__(self) -> Self:
        self._listener = self._exits.enter_context(self._database.bell.listening())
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
            changed = self._listener.wait(tick_at - time.monotonic())
            if self._stopped.is_set():
                return
            is_tick = time.monotonic() >= tick_at
            try:
                self.visit(None if is_tick else changed)
                self._complaint = ""
            except Exception as error:
                if str(error) != self._complaint:
                    expected = isinstance(error, Unreachable)
                    log.error("%s; trying again", error, exc_info=not expected)
                self._complaint = str(error)
                self._stopped.wait(TICK)
            if is_tick:
                tick_at = time.monotonic() + TICK
