"""What a worker and the coordinator say to each other, over HTTP or within one process."""

from hashlib import sha256
from typing import Annotated, Protocol, Self

from pydantic import Field, model_validator

from betaline_schema.models import MAX_SEATS
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.record import Inputs, Record

TASK = "betaline.evaluate"
"""The one Celery task. Its only argument is an evaluation's id."""

MAX_LOG = 16_000
"""Characters of a solver's log kept with an attempt: a few screens, its last words among them."""

MAX_SLOTS = 10_000
"""Of one worker: more threads than any host can use."""

Name = Annotated[str, Field(min_length=1, max_length=255)]
"""An id or a name: short enough for a database index."""


class ServedModel(Record):
    name: Name
    fingerprint: Name
    seats: int | None = Field(default=None, ge=1, le=MAX_SEATS)
    """Runs of this name that may go at once, in the whole cluster."""


def queue(model: ServedModel) -> str:
    """The Celery queue of a model. A worker with other files must not swallow its messages."""
    # Hashed, because the name is the user's text.
    content = f"{model.name}\n{model.fingerprint}"
    return f"betaline.{sha256(content.encode()).hexdigest()[:16]}"


class Presence(Record):
    """POST /v1/workers, at the start and then several times per lease."""

    id: Name
    """Made by the worker, anew for each process."""
    host: str
    slots: int = Field(ge=1, le=MAX_SLOTS)
    models: list[ServedModel]
    stopping: bool = False
    """It takes no more evaluations."""


class Welcome(Record):
    lease_seconds: float


class Claim(Record):
    """POST /v1/claims. Repeating a claim gives the same answer; 409 if there is nothing to run."""

    attempt: Name
    """Made by the worker; it names the attempt from here on."""
    worker: str
    evaluation: str | None = None
    """The evaluation that a message named, or None for the next that this worker can run."""


class Assignment(Record):
    attempt: str
    evaluation: str
    model: ServedModel
    inputs: Inputs
    lease_seconds: float


class Orders(Record):
    """The reply to POST /v1/attempts/{attempt}/heartbeat."""

    cancel: bool
    """Nobody needs this attempt any more: end the solver."""


class Report(Record):
    """POST /v1/attempts/{attempt}/report. Posting it twice is harmless."""

    outcome: Outcome | None = None
    fault: Fault | None = None
    outputs: dict[str, float] = Field(default_factory=dict)
    reason: str = ""
    """One line on why there are no outputs."""
    log: str = Field(default="", max_length=MAX_LOG)
    seconds: float = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _ends_one_way(self) -> Self:
        if (self.outcome is None) == (self.fault is None):
            raise ValueError("a report holds either an outcome or a fault")
        return self


class Unreachable(Exception):
    """The coordinator gave no answer. The same call may work later."""


class WorkerService(Protocol):
    """The coordinator as a worker sees it. Every call may raise `Unreachable`."""

    def announce(self, presence: Presence) -> Welcome: ...

    def claim(self, claim: Claim) -> Assignment | None: ...

    def heartbeat(self, attempt: str) -> Orders: ...

    def report(self, attempt: str, report: Report) -> None: ...
