"""This module defines the records of a study's evaluations, attempts, estimates and workers.

The API lists them for whoever wants to see how a result came about. An evaluation is the model at
one point, and takes one or more attempts.
"""

from datetime import datetime
from enum import StrEnum

from pydantic import Field

from betaline_schema.api.results import Estimate
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import ServedModel
from betaline_schema.record import Inputs, Record

IMPORTED = "imported"
"""This is the `source` of an evaluation that a user imported."""


class EvaluationState(StrEnum):
    """The state says how far an evaluation has come."""

    WAITING = "waiting"
    """The evaluation waits for a worker, for its first attempt or for another."""
    RUNNING = "running"
    """A worker is running the evaluation and holds its lease."""
    FINISHED = "finished"
    """The evaluation has an outcome."""
    WITHDRAWN = "withdrawn"
    """The study no longer needs the evaluation."""


class AttemptState(StrEnum):
    """The state says what the coordinator last heard of an attempt."""

    RUNNING = "running"
    """The worker keeps renewing the attempt's lease."""
    LOST = "lost"
    """The worker has fallen silent. A heartbeat or a report may still come."""
    REPORTED = "reported"
    """The worker has reported how the attempt ended."""


class Attempt(Record):
    """An attempt is one run of the solver for an evaluation, on one worker."""

    id: str
    worker_id: str
    state: AttemptState
    outcome: Outcome | None
    fault: Fault | None
    reason: str
    started_at: datetime
    ended_at: datetime | None
    seconds: float | None
    """The run took this long, as measured by the worker."""


class LoggedAttempt(Attempt):
    """This is an attempt together with its solver's log."""

    log: str
    """This is the last part of what the solver printed."""


class RunFile(Record):
    """This is an attempt's log, or one of its result files, as its worker has sent it."""

    name: str
    size: int
    """The file had this many bytes."""
    kept: int
    """This many bytes from its end can be fetched."""


class RunFiles(Record):
    """These are the files that a worker has sent of one attempt."""

    items: list[RunFile]
    sent_at: datetime | None
    """This is when they were last complete, or None if they have not been sent."""


class Evaluation(Record):
    """An evaluation is the model at one point: the inputs and, once finished, the outcome."""

    id: str
    number: int
    """A study's evaluations are numbered from 1, in the order in which they were proposed."""
    state: EvaluationState
    inputs: Inputs
    outcome: Outcome | None
    outputs: dict[str, float]
    mechanism: str | None = None
    """This names the governing mechanism: the model's text, or its output `mechanism` as text."""
    reason: str
    """This says why there are no outputs, or why the last attempt gave no outcome.

    Beside outputs, it says why the mechanism's name was not kept.
    """
    attempts: list[Attempt]
    source: str | None = None
    """For a reused evaluation, this is the id of the study that ran it, or `imported`."""
    is_overdue: bool = False
    """This is true if its run has taken far longer than any other, so that it may hang."""


class HistoryEntry(Estimate):
    """A history entry is the estimate that one learning step gave."""

    step: int
    evaluations: int
    """The estimate is based on this many finished evaluations."""
    created_at: datetime


class WorkerState(StrEnum):
    """The state says whether a worker takes evaluations."""

    READY = "ready"
    """The worker takes evaluations."""
    SET_ASIDE = "set_aside"
    """The worker's solver has failed several times in a row. It is tried again now and then."""
    STOPPING = "stopping"
    """The worker is shutting down, and takes no more evaluations."""
    GONE = "gone"
    """The worker has stopped, or has been silent for a whole lease."""


class Worker(Record):
    """A worker is a process that runs the solver for the models that it serves."""

    id: str
    host: str
    state: WorkerState
    message: str | None
    """If the worker is set aside, this says why."""
    slots: int
    """The worker can run this many attempts at once."""
    busy: int
    """This many of its slots are running an attempt."""
    models: list[ServedModel]
    seen_at: datetime
    declined: dict[str, str] = Field(default_factory=dict)
    """This says why it cannot run a published model, by that model's fingerprint."""
