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

from betaline_schema.errors import quote
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import (
    LOG,
    Assignment,
    Claim,
    Presence,
    Report,
    ServedModel,
    Unreachable,
    WorkerService,
)
from betaline_schema.refusals import Refused
from betaline_worker import kept_runs
from betaline_worker.drivers import Solver
from betaline_worker.offered import Offered
from betaline_worker.outbox import Outbox
from betaline_worker.published import PublishedModels
from betaline_worker.reports import without_outputs
from betaline_worker.run_files import FileSender, RunFolder
from betaline_worker.spool import Spool
from betaline_worker.workspace import Workspace, remove_folder

logger = logging.getLogger(__name__)

HEARTBEATS_PER_LEASE = 4
"""Two heartbeats in a row may be lost without losing the lease."""

MAX_HEARTBEAT_SECONDS = 5.0
"""The calls whose replies carry cancellation are at most this far apart."""

RETRY_SECONDS = 0.5
"""A call that got no answer is repeated after this time. A refused connection costs little."""

POLL_SECONDS = 1.0
"""An idle worker that is not woken asks at most this often, say for a back-off that has ended."""

SENDER_SECONDS = 0.1
"""The thread that sends files notices the worker's end within this time."""

CLEAN_UP_SECONDS = 5.0
"""What dead workers left in the data folder is looked for this often: well within a lease."""


class Worker:
    """A worker runs up to `slots` attempts at once, of the models of its solvers.

    The coordinator knows of it within a `with` block. Leaving the block ends the running solvers
    and hands their evaluations back. With `published`, it also runs those models. With
    `keeps_results`, users can later fetch the result files of runs that gave outputs.
    """

    def __init__(
        self,
        service: WorkerService,
        solvers: Sequence[Solver],
        slots: int,
        data_dir: Path,
        *,
        published: PublishedModels | None = None,
        keeps_results: bool = False,
        on_answer: Callable[[], None] = lambda: None,
    ) -> None:
        self.id = uuid4().hex
        self.slots = slots
        self._service, self._offered, self._files = service, Offered(solvers), FileSender(service)
        self._published, self._keeps_results, self._on_answer = published, keeps_results, on_answer
        self._announced: int | None = None
        """This is the revision of the offers that the coordinator has."""
        self._is_told_to_cancel = False
        """If this is true, replies to announcements name the attempts to cancel."""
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
        self._busy: dict[str, Event] = {}
        """This holds the cancel flag of each slot in use, by the id of its attempt."""
        self._woken = True
        self._has_kept_more = False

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
        self._start(self._keep_sending_files, "files")
        if self._published:
            self._start(partial(self._keep_fetching, self._published), "models")
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.stop(hand_back=True)
        finally:
            self._closed.set()
        for thread in self._threads:
            thread.join()
        self._offered.close()
        self._workspace.close()
        if left := self._outbox.retry():
            logger.warning("%d unsent reports stay on disk; the next worker here sends them", left)

    @property
    def models(self) -> list[ServedModel]:
        return self._offered.models

    @property
    def has_free_slot(self) -> bool:
        return len(self._busy) < self.slots

    def work(self, evaluation: str | None = None, *, wake_next: bool = False) -> bool:
        """Wait for a free slot, then claim and run that evaluation, or the next if it is None.

        Return False if the coordinator granted none. With `wake_next`, a granted claim wakes
        another idle slot, since more evaluations may be waiting.
        """
        with self._slot(attempt := uuid4().hex) as cancel:
            assignment = self._claim(Claim(attempt=attempt, worker=self.id, evaluation=evaluation))
            if assignment is None:
                return False
            if wake_next and self.has_free_slot:
                self.wake()
            with self._offered.using(assignment.model) as solver:
                report = self._run(assignment, solver, cancel)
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
                for cancel in self._busy.values():
                    cancel.set()
            self._changed.notify_all()
        if first:
            with self._logging_errors():
                self._announce()
        with self._changed:
            self._changed.wait_for(lambda: not self._busy)

    @contextmanager
    def _slot(self, attempt: str) -> Iterator[Event]:
        """Wait for a free slot, hold it for the block, and yield its cancel flag."""
        cancel = Event()
        with self._changed:
            self._changed.wait_for(lambda: self.has_free_slot)
            self._busy[attempt] = cancel
        try:
            yield cancel
        finally:
            with self._changed:
                del self._busy[attempt]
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

    def _run(self, assignment: Assignment, solver: Solver | None, cancel: Event) -> Report:
        """Run the attempt, report on it, and keep or remove its folder."""
        attempt, folder = assignment.attempt, self._workspace.folder / assignment.attempt
        self._files.note(attempt, partial(_files_in, folder, solver))
        with self._heartbeats(assignment, cancel):
            report = _solve(assignment, solver, folder, cancel)
            self._outbox.send(attempt, report)
        kept, has_failed = folder, report.outcome is not Outcome.OK
        # Of the attempts that were handed back, only one that a user ended is worth a look.
        has_failed = has_failed and not (report.fault is Fault.RETURNED and self._stopping.is_set())
        if has_failed:
            kept = kept_runs.keep_failed(folder, self._data_dir)
        elif self._keeps_results or assignment.send_files:
            kept = kept_runs.keep_solved(folder, [LOG, *_results_of(solver)], self._data_dir)
            self._has_kept_more = True
        self._files.note(attempt, partial(_files_in, kept, solver, report.log))
        remove_folder(folder)
        if assignment.send_files or (has_failed and report.fault is not Fault.OUTAGE):
            self._files.request(attempt)
        return report

    @contextmanager
    def _heartbeats(self, assignment: Assignment, cancel: Event) -> Iterator[None]:
        """Send heartbeats during the block, and set `cancel` if a reply says so.

        The solver runs on while the coordinator does not answer, as a late outcome is still valid.
        """
        done, seconds = Event(), assignment.lease_seconds / HEARTBEATS_PER_LEASE
        if not self._is_told_to_cancel:
            seconds = _heartbeat_seconds(assignment.lease_seconds)

        def beat() -> None:
            while not done.wait(seconds):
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

    def _keep_sending_files(self) -> None:
        is_idle = False
        while not (is_idle and self._closed.is_set()):
            is_idle = True
            with self._logging_errors():
                is_idle = not self._files.send_next(SENDER_SECONDS)

    def _keep_fetching(self, published: PublishedModels) -> None:
        while not self._stopping.is_set():
            with self._logging_errors():
                for _ in published.refresh(self._offered, self._stopping):
                    self._announce()
                    self.wake()
            self._stopping.wait(_heartbeat_seconds(self._lease))

    def _keep_cleaning_up(self) -> None:
        while True:
            if self._has_kept_more:
                self._has_kept_more = False
                kept_runs.trim_solved(self._data_dir)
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
                stopping=self._stopping.is_set(),
                **self._offered.presence(self._announced),
            )
            old_lease, welcome = self._lease, self._service.announce(presence)
            self._lease, self._announced = welcome.lease_seconds, presence.revision
            self._is_told_to_cancel = welcome.cancel is not None
        for attempt in welcome.cancel or ():
            self._busy.get(attempt, Event()).set()
        for attempt in welcome.send_files:
            self._files.request(attempt)
        self._on_answer()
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


def _solve(assignment: Assignment, solver: Solver | None, folder: Path, cancel: Event) -> Report:
    if solver is None:
        reason = f"this worker has no model {quote(assignment.model.name)} of that fingerprint"
        return without_outputs(Fault.OUTAGE, reason)
    try:
        return solver.run(assignment.inputs, folder, cancel, assignment.timeout)
    except Exception as error:
        logger.exception("The driver of %s failed", assignment.model.name)
        return without_outputs(Fault.OUTAGE, f"the driver failed: {error!r}")


def _results_of(solver: Solver | None) -> list[str]:
    return sorted(solver.driver.result_files()) if solver else []


def _files_in(folder: Path, solver: Solver | None, last_words: str = "") -> RunFolder:
    log = solver.driver.log_file(folder) if solver else None
    return RunFolder(folder=folder, results=_results_of(solver), log=log, last_words=last_words)
