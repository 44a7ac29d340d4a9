"""This module names the ways in which an attempt, one run of the solver at one point, can end.

An outcome is a fact about the model at that point, and the study learns from it. A fault is a
mishap of the run, after which the evaluation is tried again. Workers report both, and a user's
Python model raises the two exceptions.
"""

from enum import StrEnum


class Outcome(StrEnum):
    """An outcome says what the model did at a point."""

    OK = "ok"
    """The model gave finite outputs."""
    INCOMPATIBLE = "incompatible"
    """No solution exists, as when the structure collapses in an initial phase."""
    NON_CONVERGED = "non_converged"
    """A solution presumably exists, but the solver diverged, gave NaN or ran out of time."""


class Fault(StrEnum):
    """A fault says why an attempt ended without an outcome."""

    CRASH = "crash"
    """The solver or its worker died. The inputs may be the cause, so it counts as a failed try."""
    OUTAGE = "outage"
    """The inputs are plainly not the cause, as with no licence or a full disk."""
    RETURNED = "returned"
    """The worker gave the evaluation back, because it was stopped or told to cancel."""


class Incompatible(Exception):
    """A Python model raises this at inputs for which no solution exists."""


class NonConverged(Exception):
    """A Python model raises this when its solver gives up."""
