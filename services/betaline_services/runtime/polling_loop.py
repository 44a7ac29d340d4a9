"""This module has the polling thread on which the coordinator and the dispatcher are built.

The thread polls as soon as this process changes a study, and also on a timer (a *tick*), which
finds the changes of other processes.
"""

import logging
import threading
import time
from abc import ABC, abstractmethod
from contextlib import ExitStack
from typing import Self

from betaline_schema.protocol import Unreachable
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database

log = logging.getLogger(__name__)

TICK = 0.5
"""Ticks are this many seconds apart, a delay that is negligible beside a solver's minutes."""

SLEEP_PER_POLL = 7
"""After a poll the thread sleeps for this multiple of the poll's CPU time, up to one tick.

A busy cluster then costs about an eighth of a core, and a quiet one is served at once.
"""

NEGLIGIBLE_DELAY = 0.04
"""Polls are this share of the quickest study's run time apart, which delays a run by half of it."""


class PollingLoop(ABC):
    """A polling loop calls `poll` on its own thread for the length of a `with` block.

    An error does not end the loop. It is logged, unless it repeats the last one.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, name=type(self).__name__, daemon=True)
        self._exits = ExitStack()
        self._last_error = ""
        self._least_pause = 0.0

    @abstractmethod
    def poll(self, is_tick: bool) -> None:
        """Do whatever is due. `is_tick` is true if the timer has run out since the last tick."""

    def __enter__(self) -> Self:
        self._listener = self._exits.enter_context(self._database.notifier.listening())
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        self._listener.wake()
        self._thread.join()
        self._exits.close()

    def _pause_for(self, snapshot: Snapshot) -> None:
        """Let the next poll wait for a time that is negligible beside the solvers' runs."""
        times = [each.run_seconds for each in snapshot.studies.values() if each.run_seconds]
        self._least_pause = NEGLIGIBLE_DELAY * min(times, default=0)

    def _run(self) -> None:
        tick_at = 0.0
        while True:
            self._listener.wait(tick_at - time.monotonic())
            if self._stopped.is_set():
                return
            is_tick = time.monotonic() >= tick_at
            try:
                start, self._least_pause = time.thread_time(), 0.0
                self.poll(is_tick)
                self._last_error = ""
                pause = max(SLEEP_PER_POLL * (time.thread_time() - start), self._least_pause)
                self._stopped.wait(min(pause, TICK))
            except Exception as error:
                if str(error) != self._last_error:
                    expected = isinstance(error, Unreachable)
                    log.error("%s; trying again", error, exc_info=not expected)
                self._last_error = str(error)
                self._stopped.wait(TICK)
            if is_tick:
                tick_at = time.monotonic() + TICK
