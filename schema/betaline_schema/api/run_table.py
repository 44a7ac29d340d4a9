"""This module defines the table of a study's evaluations, as text for people.

An evaluation's outcome `ok` only says that the solver gave outputs. This table says also whether
the structure was safe or failed.
"""

from enum import StrEnum

from betaline_schema.record import Record


class RunKind(StrEnum):
    """The kind says what an evaluation has shown, or why it has shown nothing yet."""

    SAFE = "safe"
    FAILED = "failed"
    """The outputs meet `failure`, or that of any limit state."""
    SOLVED = "solved"
    """The solver gave outputs, and the study has no condition by which to judge them."""
    UNUSABLE = "unusable"
    """The outputs leave the condition of failure undefined."""
    INCOMPATIBLE = "incompatible"
    NON_CONVERGED = "non_converged"
    WAITING = "waiting"
    RUNNING = "running"
    WITHDRAWN = "withdrawn"


class RunRow(Record):
    """A row describes one evaluation."""

    number: int
    kind: RunKind
    remark: str
    """This names the limit states that were reached, or says why there are no outputs."""
    is_stray: bool
    outputs: list[str]
    inputs: list[str]
    mechanism: str
    seconds: float | None
    """The last attempt took this long. It is None if that is not known."""
    source: str | None


class RunTable(Record):
    """This is the reply to GET /v1/studies/{id}/run-table. Its wording may change."""

    outputs: list[str]
    """These are the headings of the outputs. Those that decide failure come first."""
    deciding: int
    """So many of the outputs are used by the study, or are those of its response surface."""
    inputs: list[str]
    """These are the headings of the inputs that vary. The most influential come first."""
    items: list[RunRow]
    next: str | None
    """Pass this as `after` to get the following page. It is None on the last."""
    note: str
