"""How an attempt ends: with an outcome, which is physics, or with a fault, which is not."""

from enum import StrEnum


class Outcome(StrEnum):
    OK = "ok"
    """The model gave finite outputs."""
    INCOMPATIBLE = "incompatible"
    """No solution exists, as when the structure collapses in an initial phase."""
    NON_CONVERGED = "non_converged"
    """A solution presumably exists but the solver gave none: divergence, NaN or a time-out."""


class Fault(StrEnum):
    CRASH = "crash"
    """The solver or its worker died. The point may be the cause, so this uses up a try."""
    OUTAGE = "outage"
    """Plainly not the point's doing: no licence, a full disk, a missing program."""
    RETURNED = "returned"
    """The worker gave the evaluation back, because it was stopped or told to cancel."""


class Incompatible(Exception):
    """Raised by a Python model at inputs for which no solution exists."""


class NonConverged(Exception):
    """Raised by a Python model whose solver gave up."""
