"""This module judges whether a verification agrees with the result that it checks.

A verification (see `verification`) estimates pf again, by sampling the model itself. Its `claim` is
the pf and the interval of the study that it checks. `queries.result` calls `judged`, and
`outcomes` to show the same in the study that was checked.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from betaline_schema.api.results import (
    Agreement,
    CheckOutcome,
    Interval,
    Result,
    Status,
    Verification,
)

MIN_EVALUATIONS = 30
"""With fewer evaluations than this, a sample's estimate of its own error is not reliable."""

MAX_LOG_WIDTH = math.log(2)
"""A verification confirms too little if its interval goes beyond a factor of two from its pf."""


def judged(check: Result, stored: Mapping[str, Any]) -> Result:
    """Return a verification's result with its claim and, once it has ended, with the agreement."""
    claim = Verification(**stored)
    if check.status not in (Status.CONVERGED, Status.BUDGET_EXHAUSTED):
        return check.model_copy(update={"verification": claim})
    count = check.evaluations.total + check.evaluations.reused
    verdict = compare(claim, check.pf, check.pf_interval, count)
    verification = claim.model_copy(update={"agreement": verdict})
    message = _message(verdict, claim, check, count)
    if claim.limit_state:
        message = f'This checks the limit state "{claim.limit_state}". {message}'
    return check.model_copy(update={"verification": verification, "message": message})


def outcomes(result: Result, checks: Iterable[Result]) -> list[CheckOutcome]:
    """Return what the ended checks found of this result, the one with the most runs first.

    A check of a pf that has changed since, because the study was resumed, is left out.
    """
    found = [
        CheckOutcome(
            study=check.id,
            limit_state=claim.limit_state,
            agreement=claim.agreement,
            evaluations=check.evaluations.total + check.evaluations.reused,
            message=check.message or "",
            **check.model_dump(include={"pf", "pf_interval", "beta", "beta_interval"}),
        )
        for check in checks
        if (claim := check.verification)
        and claim.agreement
        and claim.pf == result.limit_states.get(claim.limit_state or "", result).pf
    ]
    return sorted(found, key=lambda each: -each.evaluations)


def compare(
    claim: Verification, pf: float | None, interval: Interval | None, count: int
) -> Agreement:
    """Return whether a pf from `count` evaluations agrees with the claim.

    The two disagree if they are more than √(e₁² + e₂²) apart, where each e is the distance from an
    estimate to the end of its interval that faces the other. The errors add as squares because they
    are independent.
    """
    if count < MIN_EVALUATIONS or interval is None:
        return Agreement.TOO_FEW
    pf = pf or 0
    smaller, larger = sorted([(claim.pf, claim.pf_interval), (pf, interval)])
    (lower, (_, top)), (higher, (bottom, _)) = smaller, larger
    if higher - lower > math.hypot(top - lower, higher - bottom):
        return Agreement.DISAGREE
    return Agreement.AGREE if _log_width(pf, interval) <= MAX_LOG_WIDTH else Agreement.TOO_FEW


def _log_width(pf: float, interval: Interval) -> float:
    """Return the logarithm of the larger factor between pf and an end of its interval."""
    low, high = interval
    return math.log(max(high / pf, pf / low)) if pf and low else math.inf


def _message(verdict: Agreement, claim: Verification, check: Result, count: int) -> str:
    found = f"pf = {check.pf:.3g}" if check.pf else "no failure"
    both = f"{count} runs of the model itself give {found}, and the study gave {claim.pf:.3g}"
    if verdict is Agreement.AGREE:
        return f"The two agree within their combined errors: {both}."
    if verdict is Agreement.DISAGREE:
        return (
            f"The two disagree: {both}. Chance alone does that about once in twenty checks; "
            "if a larger check disagrees too, do not rely on the study."
        )
    width = 2 * MAX_LOG_WIDTH
    if check.pf and check.pf_interval:
        width = _log_width(check.pf, check.pf_interval)
    # The width falls as 1/√n. A small sample gives it only roughly, so ask for at most 10 n.
    needed = max(3 * MIN_EVALUATIONS, count * min(2 * (width / MAX_LOG_WIDTH) ** 2, 10))
    return f"Too few to tell: {both}. It would take about {float(f'{needed:.1g}'):.0f} runs."
