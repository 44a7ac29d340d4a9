"""This module defines the events that are streamed to a client that follows a study.

The server sends them from GET /v1/studies/{id}/events, and `Client.events` yields them.
"""

from dataclasses import dataclass
from enum import StrEnum

from betaline_schema.api.progress import Evaluation, HistoryEntry
from betaline_schema.api.results import Result

Payload = Evaluation | HistoryEntry | Result

EVENT_ID = "^[0-9]{1,9}s[0-9]{1,9}$"
"""Every event's id matches this pattern, as `31s31` does."""


class EventKind(StrEnum):
    EVALUATION = "evaluation"
    """An evaluation has finished.

    It is sent again if a late outcome replaces a `non_converged` that was concluded from crashes.
    """
    ESTIMATE = "estimate"
    """A learning step has ended and given an estimate."""
    RESULT = "result"
    """This is the current result. It is sent once per connection, and whenever it changes."""


PAYLOADS: dict[str, type[Payload]] = {
    EventKind.EVALUATION: Evaluation,
    EventKind.ESTIMATE: HistoryEntry,
    EventKind.RESULT: Result,
}
"""This gives the class of `Event.data` for each kind of event."""


@dataclass(frozen=True, kw_only=True)
class Event:
    """An event tells of one change in a study."""

    id: str
    """A client passes this id to any server of the cluster to get only the later events."""
    kind: EventKind
    data: Payload

    @property
    def is_last(self) -> bool:
        """Return whether the stream ends here, because the study has ended or paused."""
        return isinstance(self.data, Result) and self.data.is_settled
