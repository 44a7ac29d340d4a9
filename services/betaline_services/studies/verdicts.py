"""This module completes a stored estimate with what depends on the study's present state.

That is why the study has stopped, which readings of doubtful runs its author has settled, and the
verdicts. `queries.result` calls `completed`.
"""

from statistics import NormalDist
from typing import Any, TypeVar

from betaline_schema.api.results import Alternative, Findings, Interval, Reason, Result, Status
from betaline_schema.api.verdict import with_verdicts
from betaline_services.store.tables import STATED, StudyRow

Found = TypeVar("Found", bound=Findings)


def completed(result: Result, study: StudyRow) -> Result:
    """Return the result with its reason, its alternatives and its verdicts."""
    governing = result.limit_states.get(result.governing or "")
    result = result.model_copy(
        update={
            "reason": _reason(result),
            "target_beta": governing.target_beta if governing else result.target_beta,
        }
    )
    if result.target_beta is None:
        return result
    limit_states = {name: _read(each, study) for name, each in result.limit_states.items()}
    return with_verdicts(_read(result, study).model_copy(update={"limit_states": limit_states}))


def _reason(result: Result) -> str | None:
    """Return why the study has stopped. An estimate stored by an earlier release has none."""
    match result.status:
        case Status.RUNNING:
            return None
        case Status.CONVERGED:
            return result.reason or Reason.ACCURACY
        case Status.BUDGET_EXHAUSTED:
            is_spent = result.evaluations.total >= result.max_evaluations
            return result.reason or (Reason.BUDGET if is_spent else None)
        case Status.PAUSED if result.reason == Reason.NOTHING_SOLVES:
            return result.reason
        case _:
            return Reason(result.status.value)


def _read(found: Found, study: StudyRow) -> Found:
    """Return the findings with all their alternatives, each marked if it is settled."""
    if not (found.alternatives or found.p_incompatible or found.pf_with_strays):
        return found
    definition = study.definition  # This column is loaded only when it is used.
    known = {each.key: each for each in [*_implied(found, definition), *found.alternatives]}
    # An earlier release did not record which keys were written, but `fail` is never a default.
    stated = {*definition.get(STATED, ()), *(key for key in known if definition.get(key) == "fail")}
    alternatives = [
        each.model_copy(update={"is_settled": key in stated}) for key, each in known.items()
    ]
    return found.model_copy(update={"alternatives": alternatives})


def _implied(found: Findings, definition: dict[str, Any]) -> list[Alternative]:
    """Return the alternatives that follow from the figures alone, whatever the method."""
    implied, pf = [], found.pf or 0
    low, high = found.pf_interval or (pf, pf)
    if (p := found.p_incompatible) and definition["on_incompatible"] == "condition":
        least, most = found.p_incompatible_interval or (p, p)
        ends = low + least * (1 - low), high + most * (1 - high)
        implied.append(_alternative("on_incompatible", "fail", pf + p * (1 - pf), ends))
    if other := found.pf_with_strays:
        ends = (low / pf * other, min(high / pf * other, 1)) if pf else (other, other)
        implied.append(_alternative("on_stray", "keep", other, ends))
    return implied


def _alternative(key: str, value: str, pf: float, interval: Interval) -> Alternative:
    beta, high, low = (-NormalDist().inv_cdf(p) if 0 < p < 1 else None for p in (pf, *interval))
    return Alternative(
        key=key, value=value, pf=pf, pf_interval=interval, beta=beta, beta_interval=(low, high)
    )
