"""The whole cluster in a few numbers."""

from betaline_schema.api.progress import EvaluationState, WorkerState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.record import Record


class Census(Record):
    """Each count has every member of its enum as a key."""

    studies: dict[Status, int]
    evaluations: dict[EvaluationState, int]
    outcomes: dict[Outcome, int]
    faults: dict[Fault, int]
    workers: dict[WorkerState, int]
    slots: int
    """Of the workers that are ready."""
    busy_slots: int
    longest_wait: float
    """Seconds since the oldest waiting evaluation of a running study was proposed."""
