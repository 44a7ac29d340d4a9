"""Advances running studies and takes evaluations back from silent workers.

It keeps nothing that matters in memory, so it may be killed, and several may share a database.
"""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import islice

from betaline_schema.protocol import Unreachable
from betaline_services.analysis.learning import StepResult
from betaline_services.runtime import steps
from betaline_services.runtime.polling_loop import TICK, PollingLoop
from betaline_services.runtime.steps import StepInput, StepLease
from betaline_services.scheduling import life_cycle
from betaline_services.scheduling.demand import demands
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database

log = logging.getLogger(__name__)

STEP_LEASE = 15.0
"""Seconds at most that a study waits for a dead coordinator. Overrunning it only wastes a step."""

RENEWALS_PER_LEASE = 4
"""Of a step's lease. Two in a row may fail without losing it."""


class Coordinator(PollingLoop):
    """`learn` is called on threads of its own, up to `parallel_steps` at once."""

    def __init__(
        self,
        database: Database,
        lease: float,
        *,
        learn: Callable[[StepInput], StepResult] = steps.learn,
        parallel_steps: int = 1,
        only_study: str | None = None,
    ) -> None:
        super().__init__(database)
        self._only_study = only_study
        self._lease = timedelta(seconds=lease)
        self._step_lease = min(max(lease, 4 * TICK), STEP_LEASE)
        self._learn = learn
        self._parallel_steps = parallel_steps
        self._turns: set[StepLease] = set()
        self._queue: dict[str, float] = {}
        """Since when each study has been due, longest wait first."""
        self._renew_at = 0.0
        self._awake: tuple[datetime, datetime] | None = None
        """The first and the last tick of an unbroken run of them."""

    def __exit__(self, *details: object) -> None:
        """Steps under way are abandoned, not awaited: whoever comes next repeats them."""
        super().__exit__(*details)
        for turn in self._turns.copy():
            with suppress(Unreachable), self._database.writing() as tx:
                steps.release(tx, turn)

    def poll(self, is_tick: bool) -> None:
        if is_tick:
            self.expire_attempts()
            self._renew_turns()
        elif len(self._turns) >= self._parallel_steps:
            return
        for study_id, prepared in self._next_steps().items():
            due_at = self._queue.pop(study_id)
            with self._database.writing() as tx:
                if prepared is None:
                    steps.halt(tx, study_id)
                    continue
                if not steps.begin(tx, prepared[0], self._step_lease):
                    continue
            self._turns.add(prepared[0])
            threading.Thread(
                target=self._step, args=(*prepared, due_at), name="step", daemon=True
            ).start()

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

    def _next_steps(self) -> dict[str, tuple[StepLease, StepInput] | None]:
        """As many as there is room for, by study. None for one that cannot go on."""
        with self._database.reading() as tx:
            overview = Snapshot(tx)
            due = {
                study_id: demand
                for study_id, demand in demands(overview).items()
                if (demand.step_due or demand.breakdown)
                and self._only_study in (None, study_id)
                and not steps.is_taken(tx, overview.studies[study_id])
            }
            waited = {each: since for each, since in self._queue.items() if each in due}
            self._queue = waited | {each: time.monotonic() for each in due if each not in waited}
            chosen = islice(self._queue, max(self._parallel_steps - len(self._turns), 0))
            return {each: steps.prepare(tx, overview.studies[each], due[each]) for each in chosen}

    def _renew_turns(self) -> None:
        if time.monotonic() < self._renew_at:
            return
        self._renew_at = time.monotonic() + self._step_lease / RENEWALS_PER_LEASE
        for turn in self._turns.copy():
            with self._database.writing() as tx:
                steps.renew(tx, turn, self._step_lease)

    def _step(self, turn: StepLease, evidence: StepInput, due_at: float) -> None:
        try:
            self._learn_and_commit(turn, evidence, due_at)
        except Unreachable as error:
            log.warning("%s; study %s repeats its step", error, turn.study_id)
        finally:
            self._turns.discard(turn)
            self._listener.wake()

    def _learn_and_commit(self, turn: StepLease, evidence: StepInput, due_at: float) -> None:
        try:
            step = self._learn(evidence)
            if not self._stopped.is_set():
                with self._database.writing() as tx:
                    steps.commit(tx, turn, evidence, step, time.monotonic() - due_at)
        except Unreachable:
            raise
        except Exception as error:
            if not self._stopped.is_set():
                log.exception("a learning step of study %s failed", turn.study_id)
                with self._database.writing() as tx:
                    steps.fail(tx, turn, error)
