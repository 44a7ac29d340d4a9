"""This module decides whether a result meets its `target_beta`, the required reliability index.

The answer is the verdict. The server puts it into each result, and the summary, the dashboard and
the report word it by `judge`. A verdict needs an interval that can be relied on: that of a study
that has converged, or a bound far beyond the target. It also needs the study's author to have
settled any reading of doubtful runs that would change it, and no check by `verify` to contradict
it.
"""

from pydantic import Field

from betaline_schema.api.results import (
    Agreement,
    Alternative,
    CheckOutcome,
    Findings,
    Reason,
    Result,
    Status,
    Verdict,
)
from betaline_schema.record import Record

__all__ = ["Judgement", "Verdict", "judge", "judge_limit_states", "with_verdicts"]

FAR_BEYOND = 1.0
"""A bound on beta this far above the target is a verdict. That is a factor of about 100 in pf."""

_WORST_FIRST = (Verdict.NOT_MET, Verdict.UNDECIDED, Verdict.TOO_CLOSE, Verdict.MET)

_RELATIONS = {
    Verdict.MET: "lies above",
    Verdict.NOT_MET: "lies below",
    Verdict.TOO_CLOSE: "includes",
}

_READINGS = {
    "on_incompatible": {
        "condition": "the cases without a solution are left out",
        "fail": "the cases without a solution count as failures",
    },
    "on_non_converged": {
        "impute": "the cases that do not converge are estimated from the others",
        "fail": "the cases that do not converge count as failures",
    },
    "on_stray": {
        "set_aside": "the stray results are wrong",
        "keep": "the stray results are right",
    },
}
"""These words say what each value of each key assumes."""


class Judgement(Record):
    """A judgement is a verdict on the target, with its reason in words."""

    target_beta: float
    verdict: Verdict
    reason: str
    """These sentences end with the `reversals`."""
    reversals: list[str] = Field(default_factory=list)
    """Each says how another reading of doubtful runs would change the verdict."""

    limit_state: str | None = None
    """With several limit states, the verdict and the target are those of this one."""

    @property
    def paragraphs(self) -> list[str]:
        """Return the reason in parts: the verdict's own sentences, and then each reversal."""
        return [self.reason.removesuffix(" ".join(self.reversals)).strip(), *self.reversals]


def judge(result: Result) -> Judgement | None:
    """Return the judgement of a result, or None if the study has no target.

    With several limit states it is that of the worst, and holds the reversals of all.
    """
    if not (each := judge_limit_states(result)):
        return _judgement(result, result.target_beta, result, None)
    name = min(each, key=lambda n: (_WORST_FIRST.index(each[n].verdict), n != result.governing))
    others = [f'For "{n}": {text}' for n in each if n != name for text in each[n].reversals]
    if len(each) > 1 and each[name].verdict is Verdict.MET:
        opening = f'Every target is met. The least margin is that of "{name}".'
    else:
        opening = f'This is the verdict on "{name}".'
    return each[name].model_copy(
        update={
            "reason": " ".join([opening, each[name].reason, *others]),
            "limit_state": name,
            "reversals": [*each[name].reversals, *others],
        }
    )


def judge_limit_states(result: Result) -> dict[str, Judgement]:
    """Return the judgement of each of the result's `limit_states` that has a target."""
    found = {
        name: _judgement(each, each.target_beta, result, name)
        for name, each in result.limit_states.items()
    }
    return {name: judgement for name, judgement in found.items() if judgement}


def with_verdicts(result: Result) -> Result:
    """Return the result with its verdict, and those of its limit states and alternatives."""

    def verdicts(found: Findings, target: float | None, own: Judgement | None) -> dict[str, object]:
        if own is None or target is None:
            return {}
        alternatives = [
            each.model_copy(update={"verdict": _compared(each.beta_interval, target)})
            for each in found.alternatives
        ]
        return {"verdict": own.verdict, "alternatives": alternatives}

    judged = judge_limit_states(result)
    limit_states = {
        name: each.model_copy(update=verdicts(each, each.target_beta, judged.get(name)))
        for name, each in result.limit_states.items()
    }
    own = verdicts(result, result.target_beta, judge(result))
    return result.model_copy(update=own | {"limit_states": limit_states})


def _judgement(
    found: Findings, target: float | None, result: Result, limit_state: str | None
) -> Judgement | None:
    if target is None:
        return None
    verdict, reason = _verdict_and_reason(found, target, result.status)
    check = next((each for each in result.checks if each.limit_state == limit_state), None)
    is_decided = verdict in (Verdict.MET, Verdict.NOT_MET)
    if is_decided and check and check.agreement is Agreement.DISAGREE:
        if _compared(check.beta_interval, target) is verdict:
            reason += " A check with new runs gives another pf, but the same verdict."
        else:
            verdict, reason = Verdict.UNDECIDED, _contradiction(found, check, target)
    changed = [
        each
        for each in found.alternatives
        if verdict is not Verdict.UNDECIDED and _compared(each.beta_interval, target) is not verdict
    ]
    reversals = [_reversal(found, each, target) for each in changed]
    if any(not each.is_settled for each in changed):
        verdict, reason = Verdict.UNDECIDED, "It depends on how some of the runs are read."
    elif verdict is not Verdict.UNDECIDED and found.warnings:
        reason += " Read the warnings before relying on this."
    return Judgement(
        target_beta=target,
        verdict=verdict,
        reason=" ".join([reason, *reversals]),
        reversals=reversals,
    )


def _compared(interval: tuple[float | None, float | None] | None, target: float) -> Verdict:
    """Return the verdict of an interval of beta alone.

    JSON has no infinity. Its lower end is None for −∞, where pf may be 1, and its upper end is None
    for +∞, where pf may be 0.
    """
    low, high = interval or (None, None)
    if low is not None and low >= target:
        return Verdict.MET
    return Verdict.NOT_MET if high is not None and high < target else Verdict.TOO_CLOSE


def _verdict_and_reason(found: Findings, target: float, status: Status) -> tuple[Verdict, str]:
    if found.beta_interval is None:  # Nothing is estimated yet, or the method is FORM.
        if found.beta is None:
            return Verdict.UNDECIDED, "There is no estimate."
        return Verdict.UNDECIDED, "The method gives no interval, so the error of β is unknown."
    verdict, low = _compared(found.beta_interval, target), found.beta_interval[0]
    has_ended = status in (Status.CONVERGED, Status.BUDGET_EXHAUSTED)
    if has_ended and found.reason == Reason.NO_FAILURE and found.search and low is not None:
        if low >= target + FAR_BEYOND:
            return Verdict.MET, f"No likely way to fail was found, and β is above {low:.1f}."
        return Verdict.UNDECIDED, (
            f"No likely way to fail was found, but that shows only that β is above {low:.1f}."
        )
    # Until a study has converged, its interval may leave out a failure region not yet found.
    is_final = has_ended and found.reason in (Reason.ACCURACY, Reason.VERDICT)
    if status is not Status.CONVERGED and not is_final:
        return Verdict.UNDECIDED, (
            f"The interval of β so far {_RELATIONS[verdict]} the target, but the study has not "
            "converged, so that interval may be too narrow."
        )
    reason = f"The 95% interval of β {_RELATIONS[verdict]} the target."
    if verdict is Verdict.TOO_CLOSE:
        reason += " With the default method, a smaller `accuracy` would narrow it."
    return verdict, reason


def _reversal(found: Findings, other: Alternative, target: float) -> str:
    """Return the sentences that set both readings side by side, with the key that chooses."""
    readings = _READINGS[other.key]
    [own] = readings.keys() - {other.value}
    ours = f"{readings[own]} (`{other.key}: {own}`), {_outcome(found, target)}"
    theirs = f"{readings[other.value]} (`{other.key}: {other.value}`), {_outcome(other, target)}"
    if other.is_settled:
        return f"The study states that {ours.replace('), ', '), so ', 1)}. If {theirs}."
    return f"If {ours}. If {theirs}. Write the one that is true of the structure into the study."


def _contradiction(found: Findings, check: CheckOutcome, target: float) -> str:
    return (
        f"A check disagrees with the study. In the study, {_outcome(found, target)}. In "
        f"{check.evaluations} new runs of the model, {_outcome(check, target)}. Run `betaline "
        "verify` with more evaluations: the largest check counts."
    )


def _outcome(found: Findings | Alternative | CheckOutcome, target: float) -> str:
    low, high = found.beta_interval or (None, None)
    verdict = _compared((low, high), target)
    if verdict is Verdict.TOO_CLOSE:
        reach = "" if low is None else f" as low as {low:.2f},"
        return f"β may be{reach} on either side of the target".replace(", on", ", and so on")
    if found.beta is None:
        figure = f"above {low:.1f}" if verdict is Verdict.MET else "very low"
    else:
        figure = f"{found.beta:.2f} (pf {found.pf:#.2g})"
    return f"β is {figure} and the target is {verdict}"
