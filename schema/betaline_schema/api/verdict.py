"""This module decides whether a result meets its `target_beta`, the required reliability index.

The answer is the verdict. The command line's summary calls `judge` for it, and so does the code
that lays out a result for the dashboard and the printable report. "The target" here always means
`target_beta`. A study has converged when it has reached its accuracy or met its method's stopping
rule. One that is running, paused, cancelled, failed or out of budget has not, and neither has one
that found no failure.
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
    """The study has converged, and its interval reaches from below the target up to or past it."""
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
    if result.beta_interval is None:  # Nothing is estimated yet, or the method is FORM.
        if result.beta is None:
            return Verdict.UNDECIDED, "There is no estimate."
        return Verdict.UNDECIDED, "The method gives no interval, so the error of β is unknown."
    # JSON has no infinity. `low` is None for −∞, where pf may be 1, and `high` is None for +∞,
    # where pf may be 0. A study that found no failure has such an interval, and no `beta`.
    low, high = result.beta_interval
    if low is not None and low >= target:
        verdict, relation = Verdict.MET, "lies above"
    elif high is not None and high < target:
        verdict, relation = Verdict.NOT_MET, "lies below"
    else:
        verdict, relation = Verdict.TOO_CLOSE, "includes"
    # Until a study has converged, its interval may leave out a failure region not yet found.
    if result.status is not Status.CONVERGED:
        return Verdict.UNDECIDED, (
            f"The interval of β so far {relation} the target, but the study has not converged, "
            "so that interval may be too narrow."
        )
    advice = _HOW_TO_NARROW if verdict is Verdict.TOO_CLOSE else ""
    caveat = " Read the warnings before relying on this." if result.warnings else ""
    return verdict, f"The 95% interval of β {relation} the target.{advice}{caveat}"
