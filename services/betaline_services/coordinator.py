"""Advances running studies and takes evaluations back from silent workers.

It keeps nothing that matters in memory, so it may be killed, and several may share a database.
"""

import logging
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import datetime, timedelta

from betaline_schema.protocol import Unreachable
from betaline_services import life_cycle, steps
from betaline_services.database import Database
from betaline_services.demand import Demand
from betaline_services.learning import Step
from betaline_services.rounds import TICK, Rounds
from betaline_services.steps import Evidence, Turn
from betaline_services.studies import running

log = logging.getLogger(__name__)

STEP_LEASE = 15.0
"""Seconds at most that a study waits for a dead coordinator. Overrunning it only wastes a step."""


class Coordinator(Rounds):
    """`learn` is called on threads of its own, up to `parallel_steps` at once."""

    def __init__(
        self,
        database: Database,
        lease: float,
        *,
        learn: Callable[[Evidence], Step] = steps.learn,
        parallel_steps: int = 1,
        only_study: str | None = None,
    ) -> None:
        super().__init__(database)
        self._only_study = only_study
        self._lease = timedelta(seconds=lease)
        self._step_lease = min(max(lease, 4 * TICK), STEP_LEASE)
        self._learn = learn
        self._parallel_steps = parallel_steps
        self._turns: set[Turn] = set()
        self._queue: dict[str, None] = {}
        """Studies that may be due, oldest first."""
        self._awake: tuple[datetime, datetime] | None = None
        """The first and the last tick of an unbroken run of them."""

    def __exit__(self, *details: object) -> None:
        """Steps under way are abandoned, not awaited: whoever comes next repeats them."""
        super().__exit__(*details)
        for turn in self._turns.copy():
            with suppress(Unreachable), self._database.writing() as tx:
                steps.release(tx, turn)

    def visit(self, changed: Collection[str] | None) -> None:
        if changed is None:
            self.expire_attempts()
            self._renew_turns()
            changed = self._needy_studies()
        self._queue |= dict.fromkeys(each for each in changed if self._only_study in (None, each))
        while self._queue and len(self._turns) < self._parallel_steps:
            study_id = next(iter(self._queue))
            del self._queue[study_id]
            with self._database.writing() as tx:
                begun = steps.begin(tx, study_id, self._step_lease)
            if begun:
                self._turns.add(begun[0])
                threading.Thread(target=self._step, args=begun, name="step", daemon=True).start()

    def expire_attempts(self) -> None:
        """Only after a whole lease of being awake: a worker cannot renew with nobody there."""
        awake, self._awake = self._awake, None  # and so it stays if the database is down
        with self._database.reading() as tx:
            since, last = awake or (tx.now, tx.now)
            if tx.now - last > max(self._lease / 2, timedelta(seconds=4 * TICK)):
                since = tx.now
            self._awake = since, tx.now
            overdue = life_cycle.overdue(tx, self._only_study)
        if tx.now - since < self._lease:
            return
        for attempt in overdue:
            with self._database.writing() as tx:
                life_cycle.expire(tx, attempt)

    def _needy_studies(self) -> list[str]:
        """Found without a lock, as on most ticks there is none."""
        among = [self._only_study] if self._only_study else None
        with self._database.reading() as tx:
            free = [study for study in running(tx, among) if not steps.is_taken(tx, study)]
            demands = {study.id: Demand.of(tx, study) for study in free}
        return [each for each, demand in demands.items() if demand.step_due or demand.breakdown]

    def _renew_turns(self) -> None:
        for turn in self._turns.copy():
            with self._database.writing() as tx:
                steps.renew(tx, turn, self._step_lease)

    def _step(self, turn: Turn, evidence: Evidence) -> None:
        try:
            self._learn_and_commit(turn, evidence)
        except Unreachable as error:
            log.warning("%s; study %s repeats its step", error, turn.study_id)
        finally:
            self._turns.discard(turn)
            self._listener.wake()

    def _learn_and_commit(self, turn: Turn, evidence: Evidence) -> None:
        try:
            start = time.monotonic()
            step = self._learn(evidence)
            if not self._stopped.is_set():
                with self._database.writing() as tx:
                    steps.commit(tx, turn, evidence, step, time.monotonic() - start)
        except Unreachable:
            raise
        except Exception as error:
            if not self._stopped.is_set():
                log.exception("a learning step of study %s failed", turn.study_id)
                with self._database.writing() as tx:
                    steps.fail(tx, turn, error)
