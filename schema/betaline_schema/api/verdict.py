"""This module decides whether a result meets its `target_beta`, the required reliability index.

The command line's summary, the dashboard and the report all show this verdict.
"""

from enum import StrEnum

from betaline_schema.api.results import Result, Status
from betaline_schema.record import Record

_HOW_TO_NARROW = " With the default method, a smaller `accuracy` would narrow it."


class Verdict(StrEnum):
    """The verdict says how the 95% interval of beta compares with the target."""

    MET = "met"
    """The study has converged, and its whole interval is at or above the target."""
    NOT_MET = "not met"
    """The study has converged, and its whole interval is below the target."""
    TOO_CLOSE = "too close to call"
    """The study has converged, and the target lies within its interval."""
    UNDECIDED = "undecided"
    """There is no interval, or it cannot be relied on because the study has not converged."""


class Judgement(Record):
    """A judgement is a verdict on the target, with its reason in words."""

    target_beta: float
    verdict: Verdict
    reason: str


def judge(result: Result) -> Judgement | None:
    """Return the judgement of a result, or None if the study has no target."""
    if result.target_beta is None:
        return None
    verdict, reason = _verdict_and_reason(result, result.target_beta)
    return Judgement(target_beta=result.target_beta, verdict=verdict, reason=reason)


def _verdict_and_reason(result: Result, target: float) -> tuple[Verdict, str]:
    if result.beta_interval is None:
        if result.beta is None:
            return Verdict.UNDECIDED, "There is no estimate."
        return Verdict.UNDECIDED, "The method gives no interval, so the error of β is unknown."
    low, high = result.beta_interval  # an end that is None is infinite
    if low is not None and low >= target:
        verdict, relation = Verdict.MET, "lies above"
    elif high is not None and high < target:
        verdict, relation = Verdict.NOT_MET, "lies below"
    else:
        verdict, relation = Verdict.TOO_CLOSE, "includes"
    if result.status is not Status.CONVERGED:
        return Verdict.UNDECIDED, (
            f"The interval of β so far {relation} the target, but the study has not converged, "
            "so that interval may be too narrow."
        )
    advice = _HOW_TO_NARROW if verdict is Verdict.TOO_CLOSE else ""
    caveat = " Read the warnings before relying on this." if result.warnings else ""
    return verdict, f"The 95% interval of β {relation} the target.{advice}{caveat}"
