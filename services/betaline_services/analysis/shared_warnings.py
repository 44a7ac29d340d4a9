"""This module words the warnings that any method's estimate of pf can get.

They concern the study and its model: its set-up, its fields, evaluations without outputs, and
noise. `messages` puts them after the warnings that are particular to the study's method.
"""

import math
from collections.abc import Iterator

from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import expansions
from betaline_surrogate import learner
from betaline_surrogate.events import System
from betaline_surrogate.learner import Evidence

NOTABLE = 0.1  # of pf: twice the default accuracy, and less would not change a decision
SETTLED = 60  # evaluations, before which curvature may still pass for noise
REMOVED = 0.25  # of pf_imputed; the two are known less well than pf itself
LOST = 0.05  # of a field's variance; what is lost is fine-grained, and matters less than that

IMPLAUSIBLE = (
    "The model can hardly produce the observations. Check their values, signs and units, and "
    "whether the distributions are too narrow. Until then, pf means little."
)


def shared_warnings(
    study: Study, found: learner.Estimate, evidence: Evidence, budget: int
) -> Iterator[str]:
    if found.update and found.update.is_implausible:
        yield IMPLAUSIBLE
    yield from _set_up(study, found, evidence)
    yield from _truncation(study)
    yield from _incompatible(study, found)
    yield from _non_converged(study, found, evidence)
    yield from _noise(study, found, len(evidence.u), budget)


def _set_up(study: Study, found: learner.Estimate, evidence: Evidence) -> Iterator[str]:
    median = ~evidence.u.any(axis=1)
    sense = f"Check the units, and that `{study.failure}` describes failure rather than safety."
    if found.pf.value > 0.5:
        yield f"Failure is more likely than not. {sense}"
    elif not evidence.ok[median].all():
        yield "The model gives no answer with every variable at its median. Check its set-up."
    elif (System(study.condition.cut_sets).margin(evidence.a - evidence.b)[median] < 0).any():
        yield f"The structure fails with every variable at its median. {sense}"


def _truncation(study: Study) -> Iterator[str]:
    for name, expansion in expansions(study).items():
        if expansion.lost_variance > LOST:
            yield (
                f"The expansion of {name} leaves out {expansion.lost_variance:.0%} of its "
                "variance, which usually makes pf too low. Give it more terms or nodes."
            )


def _incompatible(study: Study, found: learner.Estimate) -> Iterator[str]:
    if study.on_incompatible == "fail" or not found.p_incompatible:
        return
    kept = found.pf.value * (1 - found.p_incompatible.value)
    if kept < (1 - REMOVED) * found.pf_imputed:
        yield (
            f"The incompatible region removes {1 - kept / found.pf_imputed:.0%} of the failure "
            f"probability, which is {found.pf_imputed:.2g} with it. pf holds for a structure "
            "known to have survived that phase; otherwise set `on_incompatible: fail`."
        )


def _non_converged(study: Study, found: learner.Estimate, evidence: Evidence) -> Iterator[str]:
    pf, count = found.pf.value, evidence.non_converged.sum()
    share = found.pf_unsolved / pf if pf else 0
    tally = f"{count} of {len(evidence.u)} evaluations did not converge"
    if study.on_non_converged == "fail":
        if count:
            yield (
                f"{tally} and count as failures. Check that they did collapse, and did not just "
                "run out of steps or time."
            )
        return
    stakes = []
    if share > NOTABLE:
        stakes.append(f"{share:.0%} of pf lies where the solver does not converge.")
    if found.p_unsolved > NOTABLE * pf:
        stakes.append(
            f"A region of probability near {found.p_unsolved:.1g} where the solver does not "
            "converge is taken to be safe."
        )
    if stakes or count > NOTABLE * len(evidence.u):
        yield (
            f"{' '.join(stakes) or f'{tally}.'} The response there is imputed from the other "
            "evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."
        )


def _noise(study: Study, found: learner.Estimate, n: int, budget: int) -> Iterator[str]:
    pf = found.pf
    if not (pf.value and found.noisy and n >= min(budget / 4, SETTLED)):
        return
    floor = abs(found.pf_rough / pf.value - 1)
    reachable = max(pf.error * math.sqrt(n / max(budget, n)), floor)  # noise averages out as 1/√n
    if reachable <= study.accuracy:
        return
    verdict = (
        f"The model is too noisy for an accuracy of {percent(study.accuracy)}: "
        f"{budget} evaluations buy about {percent(reachable)}"
    )
    if floor > study.accuracy:
        yield (
            f"{verdict}. If its scatter is noise pf is {pf.value:.3g}, and if it is real "
            f"{found.pf_rough:.3g}; more evaluations cannot tell which. Tighten the solver's "
            "tolerance, compare an output that has no jump, or raise `accuracy`."
        )
    else:
        needed = float(f"{n * (pf.error / study.accuracy) ** 2:.2g}")
        yield (
            f"{verdict}, and it would take about {needed:,.0f}. Tighten the solver's tolerance, "
            "or raise `accuracy` or `max_evaluations`."
        )


def percent(share: float) -> str:
    return f"{100 * share:,.0f}%" if share >= 0.1 else f"{100 * share:.2g}%"
