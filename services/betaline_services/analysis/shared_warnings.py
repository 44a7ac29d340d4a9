"""This module words the warnings that any method's estimate of pf can get.

They concern the study and its model: its set-up, its fields, evaluations without outputs, and
noise. `messages` puts them after the warnings that are particular to the study's method.
"""

import math
from collections.abc import Iterator, Sequence

from betaline_schema.api import results
from betaline_schema.errors import listing
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import expansions
from betaline_services.analysis.points import Finished
from betaline_surrogate.events import System
from betaline_surrogate.learner import Estimate, Evidence

NOTABLE_SHARE = 0.1
"""A smaller share of pf would not change a decision. It is twice the default accuracy."""
MIN_TO_JUDGE_NOISE = 60
"""With fewer evaluations than this, a fit may still mistake curvature for noise."""
NOTABLE_REMOVED = 0.25
"""This share of pf_imputed is larger than `NOTABLE_SHARE`, because it is known less well."""
NOTABLE_LOST_VARIANCE = 0.05
"""Losing less of a field's variance matters little, since what is lost is fine-grained."""

IF_COLLAPSE = " If divergence means collapse in this model, set `on_non_converged: fail`."

IMPLAUSIBLE = (
    "The model can hardly produce the observations. Check their values, signs and units, and "
    "whether the distributions are too narrow. Until then, pf means little."
)


def shared_warnings(
    study: Study, found: Estimate | None, evidence: Evidence, budget: int
) -> Iterator[str]:
    """Yield the warnings that apply whatever the method. `found` is None while pf is unknown."""
    if found and found.update and found.update.is_implausible:
        yield IMPLAUSIBLE
    yield from _set_up(study, found, evidence)
    yield from _truncation(study)
    if found:
        yield from _incompatible(study, found)
    yield from _non_converged(study, found, evidence)
    if found:
        yield from _noise(study, found, len(evidence.u), budget)


def _set_up(study: Study, found: Estimate | None, evidence: Evidence) -> Iterator[str]:
    """Warn of signs that the model or the failure condition was set up wrongly."""
    is_median = ~evidence.u.any(axis=1) & (not study.settable)  # Those have no median.
    advice = f"Check the units, and that `{study.failure}` describes failure rather than safety."
    if found and found.pf.value > 0.5 and not study.design:
        yield f"Failure is more likely than not. {advice}"
    elif not evidence.ok[is_median].all():
        yield "The model gives no answer with every variable at its median. Check its set-up."
    elif (System(study.condition.cut_sets).margin(evidence.a - evidence.b)[is_median] < 0).any():
        yield f"The structure fails with every variable at its median. {advice}"


def _truncation(study: Study) -> Iterator[str]:
    """Warn of a field whose expansion leaves out much of its variance."""
    for name, expansion in expansions(study).items():
        if expansion.lost_variance > NOTABLE_LOST_VARIANCE:
            yield (
                f"The field {name} is represented too coarsely: that leaves out "
                f"{expansion.lost_variance:.0%} of its variance, which usually makes pf too low. "
                "Give it more `terms` or `nodes`."
            )


def _incompatible(study: Study, found: Estimate) -> Iterator[str]:
    """Warn if pf is much smaller for being conditional on the model having a solution."""
    if study.on_incompatible == "fail" or not found.p_incompatible:
        return
    kept = found.pf.value * (1 - found.p_incompatible.value)
    if kept < (1 - NOTABLE_REMOVED) * found.pf_imputed:
        yield (
            f"The incompatible region removes {1 - kept / found.pf_imputed:.0%} of the failure "
            f"probability: pf would be {found.pf_imputed:.2g} if the cases without a solution had "
            "stood. pf holds only for a structure that is known to have survived that phase; "
            "otherwise set `on_incompatible: fail`."
        )


def _non_converged(study: Study, found: Estimate | None, evidence: Evidence) -> Iterator[str]:
    """Warn if much depends on how the evaluations that did not converge are treated."""
    count = evidence.non_converged.sum()
    share = found.pf_unsolved / found.pf.value if found and found.pf.value else 0
    how_many = f"{count} of {len(evidence.u)} evaluations did not converge"
    if study.on_non_converged == "fail":
        if count:
            yield (
                f"{how_many} and count as failures. Check that they did collapse, and did not just "
                "run out of steps or time."
            )
        return
    consequences = []
    if share > NOTABLE_SHARE:
        consequences.append(f"{share:.0%} of pf lies where the solver does not converge.")
    if found and found.p_unsolved > NOTABLE_SHARE * found.pf.value:
        consequences.append(
            "The inputs for which the solver does not converge have a probability of about "
            f"{found.p_unsolved:.1g}, and are taken to be safe."
        )
    if consequences or count > NOTABLE_SHARE * len(evidence.u):
        finding = " ".join(consequences) or f"{how_many}."
        yield f"{finding} The outputs there are estimated from the other evaluations.{IF_COLLAPSE}"


def with_time_outs(estimate: results.Estimate, finished: Sequence[Finished]) -> results.Estimate:
    """Return the estimate with a warning if runs timed out, and without advice that then misleads.

    A run that was only slow has not diverged, and counting it as a failure would raise pf.
    """
    if not (count := sum(each.has_timed_out for each in finished)):
        return estimate
    warnings = [each.removesuffix(IF_COLLAPSE) for each in estimate.warnings]
    warnings.append(
        f"{count} of {len(finished)} evaluations ran out of time, which need not mean that they "
        "diverged. Raise the model's `timeout` and run the study again, or on a cluster use "
        "`betaline resume --timeout`: only those runs are then repeated."
    )
    return estimate.model_copy(update={"warnings": warnings})


def with_rounding(
    estimate: results.Estimate, study: Study, finished: Sequence[Finished]
) -> results.Estimate:
    """Return the estimate with a warning if runs by hand were made with a rounded constant."""
    names = [name for name in study.constants if any(name in each.rounded for each in finished)]
    if not names:
        return estimate
    warning = (
        f"Runs were made with a rounded {listing(names)}, so pf holds for the rounded value and "
        "not quite for the one in the study."
    )
    return estimate.model_copy(update={"warnings": [*estimate.warnings, warning]})


def _noise(study: Study, found: Estimate, n: int, budget: int) -> Iterator[str]:
    """Warn if the model is too noisy to reach `accuracy` within the budget, after n evaluations."""
    pf = found.pf
    if not (pf.value and found.noisy and n >= min(budget / 4, MIN_TO_JUDGE_NOISE)):
        return
    # More evaluations average the noise out as 1/√n, but cannot tell it from real roughness.
    floor = abs(found.pf_rough / pf.value - 1)
    reachable = max(pf.error * math.sqrt(n / max(budget, n)), floor)
    if reachable <= study.accuracy:
        return
    finding = (
        f"The model is too noisy for an accuracy of {percent(study.accuracy)}: "
        f"{budget} evaluations would reach about {percent(reachable)}"
    )
    if floor > study.accuracy:
        yield (
            f"{finding}. pf is {pf.value:.3g} if the scatter of the outputs is numerical noise, "
            f"and {found.pf_rough:.3g} if it is real; more evaluations cannot tell which. Tighten "
            "the solver's tolerance, compare an output that has no jump, or raise `accuracy`."
        )
    else:
        needed = float(f"{n * (pf.error / study.accuracy) ** 2:.2g}")
        yield (
            f"{finding}, and that accuracy would take about {needed:,.0f}. Tighten the solver's "
            "tolerance, or raise `accuracy` or `max_evaluations`."
        )


def percent(share: float) -> str:
    """Return the share as a percentage: whole from 10% up, and with two digits below that."""
    return f"{100 * share:,.0f}%" if share >= 0.1 else f"{100 * share:.2g}%"
