"""How a study got its result: its evaluations, their attempts, its estimates and its workers."""

from datetime import datetime
from enum import StrEnum

from betaline_schema.api.results import Estimate
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import ServedModel
from betaline_schema.record import Inputs, Record

IMPORTED = "imported"


class EvaluationState(StrEnum):
    WAITING = "waiting"
    """Proposed, or to be tried again, and in nobody's hands."""
    RUNNING = "running"
    """A worker holds its lease."""
    FINISHED = "finished"
    """It has an outcome."""
    WITHDRAWN = "withdrawn"
    """The study has called it off."""


class AttemptState(StrEnum):
    RUNNING = "running"
    """Its worker renews its lease."""
    LOST = "lost"
    """Its worker fell silent. A heartbeat or a report may still come."""
    REPORTED = "reported"
    """Its worker said how it ended."""


class Attempt(Record):
    """One run of the solver, on one worker."""

    id: str
    worker_id: str
    state: AttemptState
    outcome: Outcome | None
    fault: Fault | None
    reason: str
    started_at: datetime
    ended_at: datetime | None
    seconds: float | None
    """The solver's own time."""


class LoggedAttempt(Attempt):
    log: str
    """The tail of what the solver wrote."""


class Evaluation(Record):
    """The model at one point."""

    id: str
    number: int
    """From 1, in the order of proposal."""
    state: EvaluationState
    inputs: Inputs
    outcome: Outcome | None
    outputs: dict[str, float]
    reason: str
    """Why there are no outputs, or why the last attempt gave no outcome."""
    attempts: list[Attempt]
    source: str | None = None
    """If it is reused: the id of the study that ran it, or `imported`."""


class HistoryEntry(Estimate):
    """The estimate of one learning step."""

    step: int
    evaluations: int
    """How many finished evaluations it rests on."""
    created_at: datetime


class WorkerState(StrEnum):
    READY = "ready"
    """It takes evaluations."""
    SET_ASIDE = "set_aside"
    """Its solver cannot run at all. It is tried again now and then."""
    STOPPING = "stopping"
    """It takes no more evaluations."""
    GONE = "gone"
    """It has stopped, or has been silent for a whole lease."""


class Worker(Record):
    id: str
    host: str
    state: WorkerState
    message: str | None
    """Why it is set aside."""
    slots: int
    busy: int
    """Slots that are running an attempt."""
    models: list[ServedModel]
    seen_at: datetime
