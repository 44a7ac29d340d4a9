"""This module defines the messages between a worker and the coordinator.

A worker announces itself (`Presence`, answered by `Welcome`), claims an evaluation (`Claim`,
answered by `Assignment`), sends heartbeats while the solver runs (answered by `Orders`), and posts
a `Report`. It may also send an attempt's files. `WorkerService` lists these calls. They go over
HTTP in a cluster, and stay within one process on a single machine.
"""

from hashlib import sha256
from typing import Annotated, Protocol, Self

from pydantic import Field, model_validator

from betaline_schema.mechanisms import MAX_MECHANISM
from betaline_schema.models.base import MAX_SEATS
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.record import Inputs, Record

TASK = "betaline.evaluate"
"""This is the name of the only Celery task. Its one argument is an evaluation's id."""

MAX_LOG = 16_000
"""An attempt keeps this many characters from the end of the solver's log, a few screens."""

LOG = "betaline.log"
"""This file holds all that a program printed. It is in the folder in which the program ran."""

MAX_RUN_FILES, MAX_RUN_FILE_BYTES = 20, 4_000_000
"""A worker sends so many result files of an attempt, and so many bytes from the end of each."""

MAX_SLOTS = 10_000
"""One worker may have this many slots, more threads than any host can use."""

MAX_PARTS = 100
"""A worker lists this many files or formulas of a model, which fill three pages of a report."""

MAX_PART = 1_000
"""The name of a file, or a formula, is cut to this many characters."""

Part = Annotated[str, Field(max_length=MAX_PART)]

Name = Annotated[str, Field(min_length=1, max_length=255)]
"""A name or an id is short enough for a database index."""

Mechanism = Annotated[str, Field(min_length=1, max_length=MAX_MECHANISM)]
"""This is the text by which a model names its governing mechanism."""


class ServedModel(Record):
    """A served model is one that a worker can run, identified by its name and fingerprint."""

    name: Name
    fingerprint: Name
    seats: int | None = Field(default=None, ge=1, le=MAX_SEATS)
    """At most this many runs of models with this name may go at once in the whole cluster."""


class Contents(Record):
    """The contents say what a model consists of, for the report. Nothing is run from them."""

    type: Part
    files: dict[Part, Part] = Field(default_factory=dict, max_length=MAX_PARTS)
    """This gives the SHA-256 of each file, by its path from the study file's folder."""
    formulas: dict[Part, Part] = Field(default_factory=dict, max_length=MAX_PARTS)
    """For the type `formula`, this gives the formula of each output."""
    unlisted: int = 0
    """The model has this many more files and formulas."""


def queue(model: ServedModel) -> str:
    """Return the name of a model's Celery queue.

    It depends on the fingerprint, so that a worker with other files never takes the messages.
    """
    # The model's name may hold any character, so it is hashed.
    content = f"{model.name}\n{model.fingerprint}"
    return f"betaline.{sha256(content.encode()).hexdigest()[:16]}"


class Presence(Record):
    """A worker posts this to /v1/workers when it starts, and then several times per lease."""

    id: Name
    """The worker makes up this id, anew for each process."""
    host: str
    slots: int = Field(ge=1, le=MAX_SLOTS)
    """The worker can run this many attempts at once."""
    models: list[ServedModel]
    stopping: bool = False
    """This is true once the worker takes no more evaluations."""
    contents: dict[Name, Contents] = Field(default_factory=dict)
    """These are the contents of its models by fingerprint, sent once with each `revision`."""
    timeouts: dict[Name, Annotated[float, Field(ge=0)]] = Field(default_factory=dict)
    """These are its models' time limits in seconds, by fingerprint. 0 stands for none."""
    declined: dict[Name, Part] = Field(default_factory=dict)
    """This says why it cannot run a published model, by that model's fingerprint."""
    revision: int = Field(default=0, ge=0, lt=2**31)
    """This goes up whenever `models` or `declined` changes, and only then are they read again."""


class Welcome(Record):
    """This is the coordinator's reply when a worker announces itself."""

    lease_seconds: float
    """A worker that is silent for this long counts as gone."""
    cancel: list[str] | None = None
    """The worker should end the solvers of these attempts. An earlier release sends None."""
    send_files: list[str] = Field(default_factory=list)
    """Someone has asked for the files of these attempts."""


class Claim(Record):
    """A worker posts this to /v1/claims to get an evaluation to run.

    Repeating a claim gives the same reply. The status is 409 if there is nothing to run.
    """

    attempt: Name
    """The worker makes up this id, which names the attempt from here on."""
    worker: str
    evaluation: str | None = None
    """This is the id from a Celery message, or None for the next evaluation the worker can run."""


class Assignment(Record):
    """An assignment is the reply to a claim. It says which model to run, and at which inputs."""

    attempt: str
    evaluation: str
    model: ServedModel
    inputs: Inputs
    lease_seconds: float
    """The attempt counts as lost if no heartbeat comes for this long."""
    timeout: float | None = None
    """The study allows a run this many seconds. If the worker allows more, that holds."""
    send_files: bool = False
    """If this is true, the run's files are wanted even if it gives outputs."""


class Orders(Record):
    """This is the reply to POST /v1/attempts/{attempt}/heartbeat."""

    cancel: bool
    """If this is true, the attempt is no longer needed and the worker should end the solver."""


class Report(Record):
    """A report says how an attempt ended, with either an outcome or a fault.

    A worker posts it to /v1/attempts/{attempt}/report. Posting it twice is harmless.
    """

    outcome: Outcome | None = None
    fault: Fault | None = None
    outputs: dict[str, float] = Field(default_factory=dict)
    mechanism: Mechanism | None = None
    """The model named its governing mechanism by this text. A number is among the outputs."""
    reason: str = ""
    """This says in one line why there are no outputs, or why a mechanism's name was not kept."""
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
    """These are the calls that a worker makes to the coordinator. Each may raise `Unreachable`."""

    def announce(self, presence: Presence) -> Welcome:
        """Register the worker, or tell the coordinator that it is still alive."""

    def claim(self, claim: Claim) -> Assignment | None:
        """Start an attempt and return what to run, or None if there is nothing."""

    def heartbeat(self, attempt: str) -> Orders:
        """Renew the attempt's lease, and return whether to cancel it."""

    def report(self, attempt: str, report: Report) -> None:
        """Record how the attempt ended."""

    def send_file(self, attempt: str, name: str, size: int, content: bytes) -> None:
        """Keep the end of a file of `size` bytes. `LOG` is sent last, and completes the files."""
