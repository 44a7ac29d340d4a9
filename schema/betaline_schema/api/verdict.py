"""A result held against its `target_beta`."""

from enum import StrEnum

from betaline_schema.api.results import Result, Status
from betaline_schema.record import Record

NARROWER = " With the default method, a smaller `accuracy` would narrow it."


class Verdict(StrEnum):
    MET = "met"
    """The study has converged, and its whole interval is at or above the target."""
    NOT_MET = "not met"
    """The study has converged, and its whole interval is below the target."""
    TOO_CLOSE = "too close to call"
    """The study has converged, and its interval straddles the target."""
    UNDECIDED = "undecided"
    """There is no interval, or the study has not converged, so nothing vouches for it."""


class Judgement(Record):
    target_beta: float
    verdict: Verdict
    reason: str


def judge(result: Result) -> Judgement | None:
    """None without a target."""
    if result.target_beta is None:
        return None
    verdict, reason = _judged(result, result.target_beta)
    return Judgement(target_beta=result.target_beta, verdict=verdict, reason=reason)


def _judged(result: Result, target: float) -> tuple[Verdict, str]:
    if result.beta_interval is None:
        if result.beta is None:
            return Verdict.UNDECIDED, "There is no estimate."
        return Verdict.UNDECIDED, "The method gives no interval, so the error of β is unknown."
    low, high = result.beta_interval  # an end that is None is infinite
    if low is not None and low >= target:
        verdict, place = Verdict.MET, "lies above"
    elif high is not None and high < target:
        verdict, place = Verdict.NOT_MET, "lies below"
    else:
        verdict, place = Verdict.TOO_CLOSE, "straddles"
    if result.status is not Status.CONVERGED:
        return Verdict.UNDECIDED, (
            f"The interval of β so far {place} the target, but the study has not converged, "
            "so that interval may be too narrow."
        )
    advice = NARROWER if verdict is Verdict.TOO_CLOSE else ""
    caveat = " Read the warnings before relying on this." if result.warnings else ""
    return verdict, f"The 95% interval of β {place} the target.{advice}{caveat}"
