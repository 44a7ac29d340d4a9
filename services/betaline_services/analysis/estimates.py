"""This module converts a method's estimate from arrays to the `Estimate` that users see.

It holds only the numbers, in physical units and by name. The sentences are in `messages`. A
probability of zero becomes None, because it means that no failure was found, not that none exists.
"""

from collections.abc import Sequence

from betaline_schema.api.results import (
    Alternative,
    DesignPoint,
    Estimate,
    FailureMode,
    FragilityPoint,
    Moments,
    StrayResult,
)
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_services.analysis import breakdown, designs, findings
from betaline_services.analysis.distributions import (
    beta,
    expansions,
    inputs_at,
    joint,
    named,
    names,
)
from betaline_services.analysis.partial_factors import characteristic, partial_factors
from betaline_services.analysis.points import Finished
from betaline_surrogate import learner
from betaline_surrogate.arrays import Vector

SAFER = 0.01
"""This step in u from a design point shows which way each input moves towards safety."""


def estimate(
    study: Study, step: learner.Step, finished: Sequence[Finished], *, has_interval: bool
) -> Estimate:
    """Return the step's estimate as it is stored and shown, without its warnings."""
    found = step.estimate
    if found is None:
        return Estimate(fields=expansions(study))
    side = found.p_incompatible
    p_side = side.value if side and side.value else None
    p_side_interval = (side.low, side.high) if side and side.high else None
    if isinstance(found, learner.Progress):  # An unknown pf is shown with the widest interval.
        return Estimate(
            pf_interval=(0, 1) if has_interval else None,
            beta_interval=(None, None) if has_interval else None,
            p_incompatible=p_side,
            p_incompatible_interval=p_side_interval,
            fields=expansions(study),
            diagnostics=found.diagnostics,
        )
    pf, prior = found.pf, found.update and found.update.pf_prior
    known = (
        characteristic(study.at(designs.values(study, found.design))) if found.design_points else {}
    )
    return Estimate(
        pf=pf.value or None,
        pf_interval=(pf.low, pf.high) if has_interval else None,
        beta=beta(pf.value),
        beta_interval=(beta(pf.high), beta(pf.low)) if has_interval else None,
        pf_imputed=found.pf_imputed or None,
        p_incompatible=p_side,
        p_incompatible_interval=p_side_interval,
        pf_prior=(prior.value or None) if prior else None,
        pf_prior_interval=(prior.low, prior.high) if prior else None,
        updated=_updated(study, found.update),
        fields=expansions(study),
        fragility=[_fragility_point(point) for point in found.curve],
        diagnostics=found.diagnostics,
        design_points=[_design_point(study, point, known) for point in found.design_points],
        modes=[_mode(study, mode, finished, known) for mode in found.modes],
        scenarios=breakdown.scenarios(study, found),
        more_tests=breakdown.more_tests(study, found) if step.end else [],
        search=findings.search(study, found),
        strays=[
            StrayResult(number=done.number, inputs=done.point.inputs, outputs=done.outputs)
            for done in (finished[row] for row in found.strays)
        ],
        pf_with_strays=found.pf_with_strays,
        unimportant=findings.unimportant(study, found),
        alternatives=_alternatives(study, found, finished) if step.end and has_interval else [],
    )


def _alternatives(
    study: Study, found: learner.Estimate, finished: Sequence[Finished]
) -> list[Alternative]:
    """Return pf under the other reading of the evaluations without outputs."""
    others = dict(found.alternatives)
    has_diverged = any(done.outcome is Outcome.NON_CONVERGED for done in finished)
    if study.target is not None and has_diverged and study.on_non_converged == "impute":
        # A method that fits no classifier knows only that pf would be no smaller.
        others.setdefault("non_converged", learner.Probability(0, found.pf.low, 1))
    defaults = {"incompatible": "condition", "non_converged": "impute"}
    return [
        Alternative(
            key=f"on_{outcome}",
            value=defaults[outcome] if getattr(study, f"on_{outcome}") == "fail" else "fail",
            pf=pf.value or None,
            pf_interval=(pf.low, pf.high),
            beta=beta(pf.value),
            beta_interval=(beta(pf.high), beta(pf.low)),
        )
        for outcome, pf in others.items()
    ]


def _mode(
    study: Study, mode: learner.FailureMode, finished: Sequence[Finished], known: dict[str, float]
) -> FailureMode:
    return FailureMode(
        share=mode.share,
        design_point=mode.design_point and _design_point(study, mode.design_point, known),
        evaluations=mode.evaluations,
        mechanism=None if mode.named_by is None else finished[mode.named_by].mechanism,
    )


def _updated(study: Study, update: learner.Posterior | None) -> dict[str, Moments]:
    """Return the mean and sd of each variable and field, given the observations."""
    if update is None or update.moments is None:
        return {}
    means, sds = (named(study, part) for part in update.moments)
    return {
        name: Moments(mean=means[name], sd=sds[name])
        for name in means
        if name not in study.settable
    }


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


def _varying(study: Study, u: Vector) -> Inputs:
    """Return the random variables and the fields at u, and then the derived inputs."""
    x = joint(study).physical(u[None])[0]
    inputs = inputs_at(study, x)
    exact = (*study.settable, *study.derived)
    return named(study, x) | {name: inputs[name] for name in exact if name in inputs}


def _design_point(study: Study, point: learner.DesignPoint, known: dict[str, float]) -> DesignPoint:
    """Return the design point in physical units. `known` are the characteristic values."""
    inputs, values = joint(study), _varying(study, point.u)
    influence = dict(zip(names(study), point.influence.tolist(), strict=True))
    count = len(study.random)  # A field has no characteristic value, and is not moved.
    towards_safety = (point.influence[:count] * inputs.sign[:count]) @ inputs.moves[
        inputs.normal_of[:count]
    ]
    safer = _varying(study, point.u + SAFER * towards_safety)
    return DesignPoint(
        values=values,
        influence={name: each for name, each in influence.items() if name not in study.settable},
        beta=point.beta,
        share=point.share,
        characteristic=known,
        partial_factors=partial_factors(study, known, values, safer),
    )
