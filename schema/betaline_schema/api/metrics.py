"""This module defines the counts of the whole cluster that the /metrics route publishes."""

from betaline_schema.api.progress import EvaluationState, WorkerState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.record import Record


class Census(Record):
    """A census counts the cluster's studies, evaluations, faults and workers at one moment.

    Each mapping has every member of its enum as a key, also where the count is 0.
    """

    studies: dict[Status, int]
    evaluations: dict[EvaluationState, int]
    outcomes: dict[Outcome, int]
    faults: dict[Fault, int]
    workers: dict[WorkerState, int]
    slots: int
    """This is the number of slots of all the workers that are ready."""
    busy_slots: int
    longest_wait: float
    """The oldest waiting evaluation of a running study was proposed this many seconds ago."""
