"""Whether a check on the true model bears out the result that it checks."""

import math
from collections.abc import Mapping
from typing import Any

from betaline_schema.api.results import Agreement, Interval, Result, Status, Verification

FEWEST = 30
"""Evaluations. With fewer, the sample's own estimate of its error is not to be believed."""

TELLING = math.log(2)
"""A check whose interval reaches beyond a factor of two from its pf confirms too little."""


def judged(check: Result, stored: Mapping[str, Any]) -> Result:
    """With its verification, and once it has ended, the verdict as its message."""
    claim = Verification(**stored)
    if check.status not in (Status.CONVERGED, Status.BUDGET_EXHAUSTED):
        return check.model_copy(update={"verification": claim})
    count = check.evaluations.total + check.evaluations.reused
    verdict = compare(claim, check.pf, check.pf_interval, count)
    verification = claim.model_copy(update={"agreement": verdict})
    message = _words(verdict, claim, check, count)
    return check.model_copy(update={"verification": verification, "message": message})


def compare(
    claim: Verification, pf: float | None, interval: Interval | None, count: int
) -> Agreement:
    """The errors are independent, so the two reaches towards each other add as squares."""
    if count < FEWEST or interval is None:
        return Agreement.TOO_FEW
    pf = pf or 0
    (lower, (_, top)), (higher, (bottom, _)) = sorted(
        [(claim.pf, claim.pf_interval), (pf, interval)]
    )
    if higher - lower > math.hypot(top - lower, higher - bottom):
        return Agreement.DISAGREE
    return Agreement.AGREE if _reach(pf, interval) <= TELLING else Agreement.TOO_FEW


def _reach(pf: float, interval: Interval) -> float:
    """As the logarithm of a factor."""
    low, high = interval
    return math.log(max(high / pf, pf / low)) if pf and low else math.inf


def _words(verdict: Agreement, claim: Verification, check: Result, count: int) -> str:
    found = f"pf = {check.pf:.3g}" if check.pf else "no failure"
    both = f"{count} true evaluations give {found}, and the study gave {claim.pf:.3g}"
    if verdict is Agreement.AGREE:
        return f"The two agree within their combined errors: {both}."
    if verdict is Agreement.DISAGREE:
        return (
            f"The two disagree: {both}. Chance alone does that about once in twenty checks; "
            "if a larger check disagrees too, do not rely on the study."
        )
    reach = _reach(check.pf, check.pf_interval) if check.pf and check.pf_interval else 2 * TELLING
    # An error falls as 1/√n. A small sample's own is too rough to ask for more than ten times.
    needed = max(3 * FEWEST, count * min(2 * (reach / TELLING) ** 2, 10))
    return f"Too few to tell: {both}. It would take about {float(f'{needed:.1g}'):.0f}."
