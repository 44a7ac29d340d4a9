"""A worker: claim an evaluation, run its solver while sending heartbeats, report how it ended.

This is the one code path for `betaline run` and for a cluster. They differ in the desk that the
worker talks to, and in what calls `work`: its own threads, or Celery's too.
"""

import logging
import shutil
import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from threading import Condition, Event, Lock, Thread
from typing import Self
from uuid import uuid4

from betaline_schema.errors import StudyError, quote
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import (
    Assignment,
    Claim,
    Presence,
    Report,
    ServedModel,
    Unreachable,
    WorkerService,
)
from betaline_schema.refusals import Refused
from betaline_worker import failed_runs
from betaline_worker.drivers import Solver
from betaline_worker.outbox import Outbox
from betaline_worker.reports import without_outputs
from betaline_worker.spool import Spool
from betaline_worker.workspace import Workspace

logger = logging.getLogger(__name__)

BEATS_PER_LEASE = 4
"""Two heartbeats in a row may be lost without losing the lease."""

LONGEST_BEAT = 5.0
"""Seconds between heartbeats at most, since their replies carry cancellation."""

RETRY_SECONDS = 0.5
"""Between calls to a coordinator that does not answer. A refused connection costs it nothing."""

POLL_SECONDS = 1.0
"""An idle worker asks this often at most without being woken, as when a rest has ended."""

TIDY_SECONDS = 5.0
"""Between looks for what a dead worker left in the data folder: well within a lease."""


class Worker:
    """Known to the coordinator within a `with` block. Leaving it hands back what still runs."""

    def __init__(
        self, service: WorkerService, solvers: Sequence[Solver], slots: int, data_dir: Path
    ) -> None:
        self.id = uuid4().hex
        self.slots = slots
        self.models = list(dict.fromkeys(solver.served for solver in solvers))
        _check_names(self.models)
        self._service = service
        self._solvers = {solver.served.name: solver for solver in solvers}
        self._data_dir = data_dir.absolute()
        self._workspace = Workspace(data_dir.absolute() / "runs", self.id)
        self._outbox = Outbox(service, Spool(data_dir.absolute() / "spool"))
        self._threads: list[Thread] = []
        self._stopping, self._closed = Event(), Event()
        self._announcing = Lock()
        self._lookout = Lock()
        """Held by the one idle thread that asks next, so that many cost no more than one."""
        self._lease = BEATS_PER_LEASE * RETRY_SECONDS  # until the coordinator has told it
        self._trouble: str | None = None
        self._changed = Condition()
        """Guards the two below."""
        self._busy: set[Event] = set()
        """The cancel flag of each slot in use."""
        self._woken = True

    def __enter__(self) -> Self:
        """Raises `Refused` for a bad token. A coordinator that is merely down is waited for."""
        try:
            self._announce()
        except Unreachable as error:
            self._note(error)
        self._workspace.open()
        self._start(self._stay_present, "presence")
        self._start(self._tidy, "tidy")
        self._start(self._deliver, "courier")
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.stop(hand_back=True)
        finally:
            self._closed.set()
        for thread in self._threads:
            thread.join()
        for solver in self._solvers.values():
            solver.close()
        self._workspace.close()
        if left := self._outbox.retry():
            logger.warning("%d reports wait on disk for the next worker that starts here", left)

    @property
    def has_free_slot(self) -> bool:
        return len(self._busy) < self.slots

    def work(self, evaluation: str | None = None, *, wake_next: bool = False) -> bool:
        """Once a slot is free, run that evaluation (None: the next). False if none was granted."""
        with self._slot() as cancel:
            attempt = uuid4().hex
            assignment = self._claim(Claim(attempt=attempt, worker=self.id, evaluation=evaluation))
            if assignment is None:
                return False
            if wake_next and self.has_free_slot:
                self.wake()
            folder = self._workspace.folder / attempt
            with self._heartbeats(assignment, cancel):
                report = self._solve(assignment, folder, cancel)
                self._outbox.send(attempt, report)
            if report.outcome is not Outcome.OK and report.fault is not Fault.RETURNED:
                failed_runs.keep(folder, self._data_dir)
            shutil.rmtree(folder, ignore_errors=True)
            ending = report.outcome or f"{report.fault} ({report.reason})"
            logger.info(
                "Evaluation %s: %s in %.3g s", assignment.evaluation, ending, report.seconds
            )
            return True

    def run_slots(self, patience: float = 0) -> None:
        """Start a thread for each slot, which takes whatever is next until the worker stops.

        Unless woken, the idle ones ask again after the share `patience` of a lease.
        """
        for slot in range(self.slots):
            self._start(partial(self._keep_working, patience), f"slot-{slot}")

    def wake(self) -> None:
        """Tell the idle threads of `run_slots` that there may be something to claim."""
        with self._changed:
            self._woken = True
            self._changed.notify_all()

    def flush_spool(self) -> int:
        """Post the reports that earlier workers left on disk; return how many still wait."""
        self._outbox.recover()
        return self._outbox.retry()

    def stop(self, hand_back: bool) -> None:
        """Take no more work, and return when the running attempts have ended.

        They finish, or with `hand_back` their solvers are ended and they are reported as returned.
        A second call from another thread can hand back what the first is waiting for.
        """
        with self._changed:
            first = not self._stopping.is_set()
            self._stopping.set()
            if hand_back:
                for cancel in self._busy:
                    cancel.set()
            self._changed.notify_all()
        if first:
            with self._surviving():
                self._announce()
        with self._changed:
            self._changed.wait_for(lambda: not self._busy)

    @contextmanager
    def _slot(self) -> Iterator[Event]:
        cancel = Event()
        with self._changed:
            self._changed.wait_for(lambda: self.has_free_slot)
            self._busy.add(cancel)
        try:
            yield cancel
        finally:
            with self._changed:
                self._busy.remove(cancel)
                self._changed.notify_all()

    def _claim(self, claim: Claim) -> Assignment | None:
        """One whose reply was lost may have been granted, so it is repeated or handed back."""
        assignment, in_doubt = None, False
        while not self._stopping.is_set():
            try:
                assignment = self._service.claim(claim)
                break
            except Unreachable as error:
                in_doubt = True
                self._note(error)
                self._stopping.wait(RETRY_SECONDS)
        if in_doubt and assignment is None:
            returned = without_outputs(Fault.RETURNED, "the reply to its claim never came")
            self._outbox.send(claim.attempt, returned)
        return assignment

    def _solve(self, assignment: Assignment, folder: Path, cancel: Event) -> Report:
        solver = self._solvers.get(assignment.model.name)
        if solver is None or solver.served.fingerprint != assignment.model.fingerprint:
            name = quote(assignment.model.name)
            return without_outputs(Fault.OUTAGE, f"this worker has no {name} of that fingerprint")
        try:
            return solver.run(assignment.inputs, folder, cancel)
        except Exception as error:
            logger.exception("The driver of %s failed", assignment.model.name)
            return without_outputs(Fault.OUTAGE, f"the driver failed: {error!r}")

    @contextmanager
    def _heartbeats(self, assignment: Assignment, cancel: Event) -> Iterator[None]:
        """Only an order ends the solver. Silence does not: a late outcome is still true."""
        done = Event()

        def beat() -> None:
            while not done.wait(_beat(assignment.lease_seconds)):
                with self._surviving():
                    if self._service.heartbeat(assignment.attempt).cancel:
                        cancel.set()

        Thread(target=beat, name="betaline-heartbeat", daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _keep_working(self, patience: float) -> None:
        while not self._stopping.is_set():
            with self._lookout, self._changed:
                self._changed.wait_for(
                    lambda: self._woken or self._stopping.is_set(),
                    max(POLL_SECONDS, patience * self._lease),
                )
                self._woken = False
            with self._surviving():
                if self.has_free_slot and self.work(wake_next=True):
                    while self.work():
                        pass

    def _stay_present(self) -> None:
        while not self._closed.wait(_beat(self._lease)):
            with self._surviving():
                self._announce()

    def _deliver(self) -> None:
        while not self._closed.is_set():
            self._outbox.retry()
            self._closed.wait(RETRY_SECONDS)

    def _tidy(self) -> None:
        while True:
            with suppress(OSError):
                self._outbox.recover()
                self._workspace.sweep()
            if self._closed.wait(TIDY_SECONDS):
                return

    def _announce(self) -> None:
        # One at a time, so that an older announcement cannot overtake the one that says "stopping".
        with self._announcing:
            presence = Presence(
                id=self.id,
                host=socket.gethostname(),
                slots=self.slots,
                models=self.models,
                stopping=self._stopping.is_set(),
            )
            lease, self._lease = self._lease, self._service.announce(presence).lease_seconds
        if self._lease < lease:
            self.wake()  # the idle slots are waiting for a share of the longer one
        if self._trouble:
            self._trouble = None
            logger.info("The coordinator answers again")

    @contextmanager
    def _surviving(self) -> Iterator[None]:
        """A call that fails must not end the thread that would repeat it."""
        try:
            yield
        except Exception as error:
            self._note(error)

    def _note(self, error: Exception) -> None:
        """Log a trouble when it begins, not on each of the many calls that meet it."""
        if repr(error) != self._trouble:
            self._trouble = repr(error)
            expected = isinstance(error, Unreachable | Refused)
            logger.warning("A call to the coordinator failed: %s", error, exc_info=not expected)

    def _start(self, target: Callable[[], None], name: str) -> None:
        thread = Thread(target=target, name=f"betaline-{name}", daemon=True)
        thread.start()
        self._threads.append(thread)


def _beat(lease_seconds: float) -> float:
    return min(lease_seconds / BEATS_PER_LEASE, LONGEST_BEAT)


def _check_names(models: Sequence[ServedModel]) -> None:
    names = [model.name for model in models]
    for name in names:
        if names.count(name) > 1:
            message = f"two study files describe {quote(name)} differently; rename one of the two"
            raise StudyError.at(("model", "name"), message)
