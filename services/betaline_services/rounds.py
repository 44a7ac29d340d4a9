"""A thread that looks at a study as soon as it changes, and at all running studies on a timer."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from contextlib import ExitStack
from typing import Self

from sqlalchemy import select

from betaline_schema.protocol import Unreachable
from betaline_schema.results import Status
from betaline_services.database import Database, Transaction
from betaline_services.tables import StudyRow

log = logging.getLogger(__name__)

TICK = 0.5
"""Seconds until a change made by another process is seen: nothing beside a solver's minutes."""


class Rounds(ABC):
    """Runs for the length of a `with` block. No error ends it."""

    def __init__(self, database: Database, only_study: str | None) -> None:
        self._database = database
        self._only_study = only_study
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

    def _running(self, tx: Transaction, among: Collection[str] | None) -> list[StudyRow]:
        running = select(StudyRow).where(StudyRow.status == Status.RUNNING)
        if among is not None:
            running = running.where(StudyRow.id.in_(among))
        if self._only_study:
            running = running.where(StudyRow.id == self._only_study)
        return list(tx.scalars(running.order_by(StudyRow.created_at)))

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
