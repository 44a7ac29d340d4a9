"""The coordinator runs the learning steps of studies, and expires the leases of lost attempts.

The server and a local run each start one. All lasting state is in the database, so a coordinator
may be killed at any moment, and several may share a database. There are two kinds of lease: a
worker holds one on each attempt, and a coordinator holds one on a study during a step (`steps`).
"""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from betaline_schema.protocol import Unreachable
from betaline_services.analysis.learning import StepResult
from betaline_services.runtime import steps
from betaline_services.runtime.polling_loop import TICK, PollingLoop
from betaline_services.runtime.steps import StepInput, StepLease
from betaline_services.scheduling import clock, life_cycle, long_runs
from betaline_services.scheduling.demand import demands
from betaline_services.scheduling.fair_share import party
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database
from betaline_services.store.tables import StudyRow

log = logging.getLogger(__name__)

STEP_LEASE = 15.0
"""A step lease lasts at most this many seconds, so a dead coordinator delays a study no longer.

It can be short, because a lease that expires too early only wastes one step.
"""

RENEWALS_PER_LEASE = 4
"""A step lease is renewed this often within its length, so two renewals in a row may fail."""

LONG_STEP = 5.0
"""After this many seconds a step that was taken for light counts as heavy."""

MOST_STEPS = 3
"""Light and heavy steps together number at most this many times `parallel_steps`."""

OVERDUE_EVERY = 5.0
"""Runs that hang are looked for at this interval, in seconds."""


class Coordinator(PollingLoop):
    """This loop calls `learn` for each study whose step is due, on a thread of its own.

    Up to `parallel_steps` light steps go at once, and as many heavy ones, so that those cannot hold
    up the others. A step is heavy if its study's last one was, or once it has gone on for long.

    `lease` is the length of an attempt's lease in seconds. With `only_study`, other studies are
    left alone.
    """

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
        self._attempt_lease = timedelta(seconds=lease)
        self._step_lease_seconds = min(max(lease, 4 * TICK), STEP_LEASE)
        self._learn = learn
        self._parallel_steps = parallel_steps
        self._leases: dict[StepLease, float] = {}
        """This holds the steps under way, each with the time from which it counts as heavy."""
        self._due_since: dict[str, float] = {}
        """This holds the time at which each study's step became due, longest wait first."""
        self._renew_at = self._look_at = 0.0
        self._uptime: tuple[datetime, datetime] | None = None
        """These are the times of the first and the latest tick since the last gap in ticking."""

    def __exit__(self, *details: object) -> None:
        """Stop, and release the leases of unfinished steps for another coordinator to repeat."""
        super().__exit__(*details)
        for lease in self._leases.copy():
            with suppress(Unreachable), self._database.writing() as tx:
                steps.release(tx, lease)

    def poll(self, is_tick: bool) -> None:
        if is_tick:
            self.expire_attempts()
            self._renew_leases()
            self._mark_overdue()
        elif self._room()[False] <= 0:
            return
        for study_id, prepared in self._next_steps().items():
            due_at = self._due_since.pop(study_id)
            with self._database.writing() as tx:
                if prepared is None:
                    steps.halt(tx, study_id)
                    continue
                lease, step_input = prepared
                if not steps.begin(tx, lease, self._step_lease_seconds):
                    continue
            self._leases[lease] = time.monotonic() + (0 if step_input.is_heavy else LONG_STEP)
            arguments = (lease, step_input, due_at)
            threading.Thread(target=self._step, args=arguments, name="step", daemon=True).start()

    def expire_attempts(self) -> None:
        """Mark the attempts whose leases have expired as lost, so that they are retried.

        Nothing expires until this coordinator has been up for a whole lease without a gap, because
        workers could not renew their leases while the server or the database was down. A jump of
        the database's clock, either way, counts as a gap.
        """
        uptime, self._uptime = self._uptime, None  # it stays None if the database is down
        with self._database.reading() as tx:
            since, last = uptime or (tx.now, tx.now)
            if (
                not last
                <= tx.now
                <= last + max(self._attempt_lease / 2, timedelta(seconds=4 * TICK))
            ):
                since = tx.now
            overdue = life_cycle.overdue(tx, self._only_study)
        if since == tx.now:
            for correction in clock.corrections(tx, self._attempt_lease.total_seconds()):
                with self._database.writing() as own:
                    own.connection().execute(correction)
        self._uptime = since, tx.now
        if tx.now - since < self._attempt_lease:
            return
        for attempt in overdue:
            with self._database.writing() as tx:
                life_cycle.expire(tx, attempt)

    def _next_steps(self) -> dict[str, tuple[StepLease, StepInput] | None]:
        """Prepare the longest-due steps for which a thread is free, and return them by study id.

        The value is None for a study that must be paused or failed instead.
        """
        with self._database.reading() as tx:
            snapshot = Snapshot(tx)
            due = {
                study_id: demand
                for study_id, demand in demands(snapshot).items()
                if (demand.step_due or demand.pause_reason)
                and self._only_study in (None, study_id)
                and not steps.is_leased(tx, snapshot.studies[study_id])
            }
            old = {each: since for each, since in self._due_since.items() if each in due}
            self._due_since = old | {each: time.monotonic() for each in due if each not in old}
            chosen = list(self._chosen([snapshot.studies[each] for each in self._due_since]))
            if len(chosen) == len(due):
                self._pause_for(snapshot)
            return {each.id: steps.prepare(tx, each, due[each.id]) for each in chosen}

    def _chosen(self, due: Sequence[StudyRow]) -> Iterator[StudyRow]:
        """Yield those of the due studies for which there is room. Owners take turns."""
        room, counts, turns = self._room(), Counter[str](), {}
        for study in due:
            counts[key := party(study.id, study.owner)] += 1
            turns[study.id] = counts[key]
        for study in sorted(due, key=lambda each: turns[each.id]):
            if room[study.is_heavy] > 0:
                room[study.is_heavy] -= 1
                yield study

    def _room(self) -> dict[bool, int]:
        """Return how many more light steps may begin, and under True how many heavy ones."""
        starts, now = list(self._leases.copy().values()), time.monotonic()
        heavy, most = sum(each <= now for each in starts), self._parallel_steps
        return {
            False: min(most - (len(starts) - heavy), MOST_STEPS * most - len(starts)),
            True: most - heavy,
        }

    def _mark_overdue(self) -> None:
        if time.monotonic() < self._look_at or self._uptime is None:
            return
        self._look_at = time.monotonic() + OVERDUE_EVERY
        with self._database.reading() as tx:
            overdue = long_runs.newly_overdue(tx, self._uptime[0], self._only_study)
        for study_id, evaluation_id in overdue:
            with self._database.writing() as tx:
                long_runs.mark_overdue(tx, study_id, evaluation_id)

    def _renew_leases(self) -> None:
        if time.monotonic() < self._renew_at:
            return
        self._renew_at = time.monotonic() + self._step_lease_seconds / RENEWALS_PER_LEASE
        for lease in self._leases.copy():
            with self._database.writing() as tx:
                steps.renew(tx, lease, self._step_lease_seconds)

    def _step(self, lease: StepLease, step_input: StepInput, due_at: float) -> None:
        try:
            self._learn_and_commit(lease, step_input, due_at)
        except Unreachable as error:
            log.warning("%s; the learning step of study %s will be repeated", error, lease.study_id)
        finally:
            del self._leases[lease]
            self._listener.wake()

    def _learn_and_commit(self, lease: StepLease, step_input: StepInput, due_at: float) -> None:
        try:
            step = self._learn(step_input)
            if not self._stopped.is_set():
                with self._database.writing() as tx:
                    steps.commit(tx, lease, step_input, step, time.monotonic() - due_at)
        except Unreachable:
            raise
        except Exception as error:
            if not self._stopped.is_set():
                log.exception("a learning step of study %s failed", lease.study_id)
                with self._database.writing() as tx:
                    steps.fail(tx, lease, error)
