"""What a learning step found, in physical units and in words."""

import math
from collections.abc import Iterator

from scipy import special

from betaline_schema.api.results import DesignPoint, Estimate, FragilityPoint, Moments, Status
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import expansions, joint, named, names
from betaline_surrogate import learner
from betaline_surrogate.events import System
from betaline_surrogate.learner import End, Evidence

NOTABLE = 0.1  # of pf: twice the default accuracy, and less would not change a decision
SETTLED = 60  # evaluations, before which curvature may still pass for noise
REMOVED = 0.25  # of pf_imputed; the two are known less well than pf itself
LOST = 0.05  # of a field's variance; what is lost is fine-grained, and matters less than that

IMPLAUSIBLE = (
    "The model can hardly produce the observations. Check their values, signs and units, and "
    "whether the distributions are too narrow. Until then, pf means little."
)

MORE = "Resume with a higher budget to go on."


def beta(pf: float) -> float | None:
    return -float(special.ndtri(pf)) + 0.0 if 0 < pf < 1 else None


def estimate(study: Study, step: learner.Step, evidence: Evidence, budget: int) -> Estimate:
    found = step.estimate
    if found is None:
        return Estimate(fields=expansions(study))
    pf, side, prior = found.pf, found.p_incompatible, found.update and found.update.pf_prior
    return Estimate(
        pf=pf.value or None,
        pf_interval=(pf.low, pf.high),
        beta=beta(pf.value),
        beta_interval=(beta(pf.high), beta(pf.low)),
        pf_imputed=found.pf_imputed or None,
        p_incompatible=side.value if side and side.value else None,
        p_incompatible_interval=(side.low, side.high) if side and side.high else None,
        pf_prior=(prior.value or None) if prior else None,
        pf_prior_interval=(prior.low, prior.high) if prior else None,
        updated=_updated(study, found.update),
        fields=expansions(study),
        fragility=[_fragility_point(point) for point in found.curve],
        diagnostics=found.diagnostics,
        design_points=[_design_point(study, point) for point in found.design_points],
        warnings=list(_warnings(study, found, evidence, budget)),
    )


def _updated(study: Study, update: learner.Posterior | None) -> dict[str, Moments]:
    if update is None or update.moments is None:
        return {}
    means, sds = (named(study, part) for part in update.moments)
    return {name: Moments(mean=means[name], sd=sds[name]) for name in means}


def _fragility_point(point: learner.CurvePoint) -> FragilityPoint:
    pf = point.pf
    return FragilityPoint(
        threshold=point.threshold,
        pf=pf.value or None,
        pf_interval=(pf.low, pf.high),
        beta=beta(pf.value),
        beta_interval=(beta(pf.high), beta(pf.low)),
        pf_imputed=point.pf_imputed or None,
        beta_imputed=beta(point.pf_imputed),
    )


def _design_point(study: Study, point: learner.DesignPoint) -> DesignPoint:
    return DesignPoint(
        values=named(study, joint(study).physical(point.u[None])[0]),
        influence=dict(zip(names(study), point.influence.tolist(), strict=True)),
        beta=point.beta,
        share=point.share,
    )


def _warnings(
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


def ending(
    study: Study, step: learner.Step, evidence: Evidence
) -> tuple[Status | None, str | None]:
    """The status that a step asks for, and why."""
    n, pf = len(evidence.u), step.estimate.pf if step.estimate else None
    match step.end:
        case None:
            return None, None
        case End.CONVERGED:
            return Status.CONVERGED, None
        case End.NOTHING_SOLVES:
            return Status.PAUSED, (
                f"Only {evidence.ok.sum()} of {n} evaluations gave an answer "
                f"({evidence.incompatible.sum()} incompatible, {evidence.non_converged.sum()} "
                "non-converged). Check the model, or resume to try more points. After raising its "
                "`timeout`, start anew with --fresh, since these outcomes stay."
            )
        case End.IMPLAUSIBLE:
            message = "The observations contradict the model, so pf is not to be relied on."
        case _ if pf is None:
            message = f"{n} evaluations are too few for an estimate. {MORE}"
        case End.CONSTANT:
            message = (
                f"The outputs in `{study.failure}` were the same in all {evidence.ok.sum()} "
                "evaluations. Check that the variables reach the model."
            )
        case End.NEVER_FAILS:
            message = (
                f"No failure region of any weight was found in {n} evaluations, so there is only "
                f"an upper bound, pf < {pf.high:.2g}, which takes the response to be as regular "
                "between them as at them. If failure was expected, check the units in "
                f"`{study.failure}`."
            )
        case End.SAMPLING_LIMIT:
            message = (
                f"Integration cannot reach an accuracy of {percent(study.accuracy)} here, and "
                f"more evaluations would not help. The interval is within {percent(pf.error)}."
            )
        case End.SPENT if not pf.value:
            message = f"No failure region was found in {n} evaluations. {MORE}"
        case End.SPENT if pf.error <= study.accuracy and study.fragility:
            message = f"The budget ran out before the curve was known. {MORE}"
        case End.SPENT if pf.error <= study.accuracy:
            message = f"The budget ran out before the result was checked. {MORE}"
        case End.SPENT:
            message = (
                f"After {n} evaluations the interval is within {percent(pf.error)} of pf, "
                f"not {percent(study.accuracy)}. {MORE}"
            )
    return Status.BUDGET_EXHAUSTED, message


def percent(share: float) -> str:
    return f"{100 * share:,.0f}%" if share >= 0.1 else f"{100 * share:.2g}%"
