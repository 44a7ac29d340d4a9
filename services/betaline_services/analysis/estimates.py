"""This module converts a method's estimate from arrays to the `Estimate` that users see.

It holds only the numbers, in physical units and by name. The sentences are in `messages`. A
probability of zero becomes None, because it means that no failure was found, not that none exists.
"""

from collections.abc import Sequence

from scipy import special

from betaline_schema.api.results import (
    DesignPoint,
    Estimate,
    FailureMode,
    FragilityPoint,
    Moments,
    StrayResult,
)
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_services.analysis import breakdown, findings
from betaline_services.analysis.distributions import expansions, inputs_at, joint, named, names
from betaline_services.analysis.points import Finished
from betaline_surrogate import learner
from betaline_surrogate.arrays import Vector


def beta(pf: float) -> float | None:
    """Return the reliability index −Φ⁻¹(pf), or None where that is infinite."""
    return -float(special.ndtri(pf)) + 0.0 if 0 < pf < 1 else None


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
        design_points=[_design_point(study, point) for point in found.design_points],
        modes=[_mode(study, mode, finished) for mode in found.modes],
        scenarios=breakdown.scenarios(study, found),
        more_tests=breakdown.more_tests(study, found) if step.end else [],
        search=findings.search(study, found),
        strays=[
            StrayResult(number=done.number, inputs=done.point.inputs, outputs=done.outputs)
            for done in (finished[row] for row in found.strays)
        ],
        pf_with_strays=found.pf_with_strays,
        unimportant=findings.unimportant(study, found),
    )


def _mode(study: Study, mode: learner.FailureMode, finished: Sequence[Finished]) -> FailureMode:
    return FailureMode(
        share=mode.share,
        design_point=mode.design_point and _design_point(study, mode.design_point),
        evaluations=mode.evaluations,
        mechanism=None if mode.named_by is None else finished[mode.named_by].mechanism,
    )


def _updated(study: Study, update: learner.Posterior | None) -> dict[str, Moments]:
    """Return the mean and sd of each variable and field, given the observations."""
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


def _varying(study: Study, u: Vector) -> Inputs:
    """Return the random variables and the fields at u, and then the derived inputs."""
    x = joint(study).physical(u[None])[0]
    inputs = inputs_at(study, x)
    return named(study, x) | {name: inputs[name] for name in study.derived if name in inputs}


def _design_point(study: Study, point: learner.DesignPoint) -> DesignPoint:
    return DesignPoint(
        values=_varying(study, point.u),
        influence=dict(zip(names(study), point.influence.tolist(), strict=True)),
        beta=point.beta,
        share=point.share,
    )
