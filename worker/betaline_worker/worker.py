"""A worker claims an evaluation, runs its solver while sending heartbeats, and reports the end.

A claim gives the worker a lease on the evaluation, and each heartbeat renews it. If the lease runs
out, the coordinator has the evaluation run again.

`betaline run` and a cluster use this same code. They differ in the `WorkerService` that the worker
is given, and in what calls `work`: the worker's own threads, or Celery's too.
"""

import logging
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
from betaline_schema.protocol import Assignment, Claim, Presence, Report, Unreachable, WorkerService
from betaline_schema.refusals import Refused
from betaline_worker import failed_runs
from betaline_worker.drivers import Solver
from betaline_worker.outbox import Outbox
from betaline_worker.reports import without_outputs
from betaline_worker.spool import Spool
from betaline_worker.workspace import Workspace, remove_folder

logger = logging.getLogger(__name__)

HEARTBEATS_PER_LEASE = 4
"""Two heartbeats in a row may be lost without losing the lease."""

MAX_HEARTBEAT_SECONDS = 5.0
"""Heartbeats are at most this far apart, because their replies carry cancellation."""

RETRY_SECONDS = 0.5
"""A call that got no answer is repeated after this time. A refused connection costs little."""

POLL_SECONDS = 1.0
"""An idle worker that is not woken asks at most this often, say for a back-off that has ended."""

CLEAN_UP_SECONDS = 5.0
"""What dead workers left in the data folder is looked for this often: well within a lease."""


class Worker:
    """A worker runs up to `slots` attempts at once, of the models of its solvers.

    The coordinator knows of it within a `with` block. Leaving the block ends the running solvers
    and hands their evaluations back.
    """

    def __init__(
        self, service: WorkerService, solvers: Sequence[Solver], slots: int, data_dir: Path
    ) -> None:
        self.id = uuid4().hex
        self.slots = slots
        self.models = list(dict.fromkeys(solver.served for solver in solvers))
        _check_names([model.name for model in self.models])
        self._service = service
        self._solvers = {solver.served.name: solver for solver in solvers}
        self._unsent_contents = {solver.served.fingerprint: solver.contents for solver in solvers}
        self._data_dir = data_dir.absolute()
        self._workspace = Workspace(data_dir.absolute() / "runs", self.id)
        self._outbox = Outbox(service, Spool(data_dir.absolute() / "spool"))
        self._threads: list[Thread] = []
        self._stopping, self._closed = Event(), Event()
        self._announcing = Lock()
        self._polling = Lock()
        """One idle thread at a time holds this and polls, so many cost no more than one."""
        self._lease = HEARTBEATS_PER_LEASE * RETRY_SECONDS  # until the first reply gives it
        self._last_error: str | None = None
        self._changed = Condition()
        """This guards `_busy` and `_woken`."""
        self._busy: set[Event] = set()
        """This holds the cancel flag of each slot in use."""
        self._woken = True

    def __enter__(self) -> Self:
        """Announce the worker to the coordinator, and start its background threads.

        Raises `Refused` for a bad token. A coordinator that is only down is tried again later.
        """
        try:
            self._announce()
        except Unreachable as error:
            self._log_once(error)
        self._workspace.open()
        self._start(self._keep_announcing, "presence")
        self._start(self._keep_cleaning_up, "clean-up")
        self._start(self._keep_delivering, "outbox")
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
            logger.warning("%d unsent reports stay on disk; the next worker here sends them", left)

    @property
    def has_free_slot(self) -> bool:
        return len(self._busy) < self.slots

    def work(self, evaluation: str | None = None, *, wake_next: bool = False) -> bool:
        """Wait for a free slot, then claim and run that evaluation, or the next if it is None.

        Return False if the coordinator granted none. With `wake_next`, a granted claim wakes
        another idle slot, since more evaluations may be waiting.
        """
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
            remove_folder(folder)
            ending = report.outcome or f"{report.fault} ({report.reason})"
            logger.info(
                "Evaluation %s: %s in %.3g s", assignment.evaluation, ending, report.seconds
            )
            return True

    def run_slots(self, poll_share: float = 0) -> None:
        """Start a thread for each slot, which claims and runs evaluations until the worker stops.

        Unless woken, the idle threads ask again after the share `poll_share` of a lease, or after
        `POLL_SECONDS` if that is longer.
        """
        for slot in range(self.slots):
            self._start(partial(self._keep_working, poll_share), f"slot-{slot}")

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
            with self._logging_errors():
                self._announce()
        with self._changed:
            self._changed.wait_for(lambda: not self._busy)

    @contextmanager
    def _slot(self) -> Iterator[Event]:
        """Wait for a free slot, hold it for the block, and yield its cancel flag."""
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
        """Repeat the claim until it is answered or the worker stops, and return what it granted.

        A claim whose reply was lost may have been granted. If no assignment follows, the attempt is
        handed back, so that its evaluation need not wait for the lease to run out.
        """
        assignment, may_be_granted = None, False
        while not self._stopping.is_set():
            try:
                assignment = self._service.claim(claim)
                break
            except Unreachable as error:
                may_be_granted = True
                self._log_once(error)
                self._stopping.wait(RETRY_SECONDS)
        if may_be_granted and assignment is None:
            returned = without_outputs(Fault.RETURNED, "the reply to its claim never came")
            self._outbox.send(claim.attempt, returned)
        return assignment

    def _solve(self, assignment: Assignment, folder: Path, cancel: Event) -> Report:
        solver = self._solvers.get(assignment.model.name)
        if solver is None or solver.served.fingerprint != assignment.model.fingerprint:
            reason = f"this worker has no model {quote(assignment.model.name)} of that fingerprint"
            return without_outputs(Fault.OUTAGE, reason)
        try:
            return solver.run(assignment.inputs, folder, cancel)
        except Exception as error:
            logger.exception("The driver of %s failed", assignment.model.name)
            return without_outputs(Fault.OUTAGE, f"the driver failed: {error!r}")

    @contextmanager
    def _heartbeats(self, assignment: Assignment, cancel: Event) -> Iterator[None]:
        """Send heartbeats during the block, and set `cancel` if a reply says so.

        The solver runs on while the coordinator does not answer, as a late outcome is still valid.
        """
        done = Event()

        def beat() -> None:
            while not done.wait(_heartbeat_seconds(assignment.lease_seconds)):
                with self._logging_errors():
                    if self._service.heartbeat(assignment.attempt).cancel:
                        cancel.set()

        Thread(target=beat, name="betaline-heartbeat", daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _keep_working(self, poll_share: float) -> None:
        while not self._stopping.is_set():
            with self._polling, self._changed:
                self._changed.wait_for(
                    lambda: self._woken or self._stopping.is_set(),
                    max(POLL_SECONDS, poll_share * self._lease),
                )
                self._woken = False
            with self._logging_errors():
                if self.has_free_slot and self.work(wake_next=True):
                    while self.work():
                        pass

    def _keep_announcing(self) -> None:
        while not self._closed.wait(_heartbeat_seconds(self._lease)):
            with self._logging_errors():
                self._announce()

    def _keep_delivering(self) -> None:
        while not self._closed.is_set():
            self._outbox.retry()
            self._closed.wait(RETRY_SECONDS)

    def _keep_cleaning_up(self) -> None:
        while True:
            with suppress(OSError):
                self._outbox.recover()
                self._workspace.sweep()
            if self._closed.wait(CLEAN_UP_SECONDS):
                return

    def _announce(self) -> None:
        # The lock keeps an older announcement from overtaking the one that says "stopping".
        with self._announcing:
            presence = Presence(
                id=self.id,
                host=socket.gethostname(),
                slots=self.slots,
                models=self.models,
                stopping=self._stopping.is_set(),
                contents=self._unsent_contents,
            )
            old_lease = self._lease
            self._lease = self._service.announce(presence).lease_seconds
            self._unsent_contents = {}
        if self._lease < old_lease:
            self.wake()  # The idle slots are still waiting for a share of the longer lease.
        if self._last_error:
            self._last_error = None
            logger.info("The coordinator answers again")

    @contextmanager
    def _logging_errors(self) -> Iterator[None]:
        """Log an error in place of raising it, so that the thread lives to repeat its call."""
        try:
            yield
        except Exception as error:
            self._log_once(error)

    def _log_once(self, error: Exception) -> None:
        """Log an error when it first occurs, and not while later calls fail the same way."""
        if repr(error) != self._last_error:
            self._last_error = repr(error)
            expected = isinstance(error, Unreachable | Refused)
            logger.warning("A call to the coordinator failed: %s", error, exc_info=not expected)

    def _start(self, target: Callable[[], None], name: str) -> None:
        thread = Thread(target=target, name=f"betaline-{name}", daemon=True)
        thread.start()
        self._threads.append(thread)


def _heartbeat_seconds(lease_seconds: float) -> float:
    return min(lease_seconds / HEARTBEATS_PER_LEASE, MAX_HEARTBEAT_SECONDS)


def _check_names(names: Sequence[str]) -> None:
    """Raise `StudyError` if two different models have the same name."""
    for name in names:
        if names.count(name) > 1:
            message = f"two study files describe {quote(name)} differently; rename one of the two"
            raise StudyError.at(("model", "name"), message)
