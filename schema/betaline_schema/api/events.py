"""What someone who follows a study is told."""

from dataclasses import dataclass
from enum import StrEnum

from betaline_schema.api.progress import Evaluation, HistoryEntry
from betaline_schema.api.results import Result

Payload = Evaluation | HistoryEntry | Result

EVENT_ID = "^[0-9]{1,9}s[0-9]{1,9}$"


class EventKind(StrEnum):
    EVALUATION = "evaluation"
    """An evaluation has finished. It comes again if a late outcome replaces a presumed one."""
    ESTIMATE = "estimate"
    """A learning step has ended."""
    RESULT = "result"
    """The result as it is now: once on every connection, and then whenever it changes."""


PAYLOADS: dict[str, type[Payload]] = {
    EventKind.EVALUATION: Evaluation,
    EventKind.ESTIMATE: HistoryEntry,
    EventKind.RESULT: Result,
}


@dataclass(frozen=True, kw_only=True)
class Event:
    id: str
    """Where to go on from, on any replica."""
    kind: EventKind
    data: Payload

    @property
    def is_last(self) -> bool:
        return isinstance(self.data, Result) and self.data.is_settled
