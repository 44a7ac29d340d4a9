"""What a method other than `auto` found, and why it ended, in words.

Such a study has converged when its method's own rule says so. That rule need not look at the
interval, so a warning says where the interval is wider than `accuracy`. Where it is far
wider, the study does not count as converged.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from betaline_schema.api.results import Estimate, Status
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import Form, Importance, MonteCarlo, Subset
from betaline_services.analysis import estimates
from betaline_services.analysis.estimates import MORE, percent
from betaline_surrogate import learner
from betaline_surrogate.learner import End, Evidence
from betaline_surrogate.methods.direct.monte_carlo import MIN_FAILURES

MAX_R_HAT = 1.1  # Gelman and Rubin's limit
PREMATURE = 0.5  # of pf: with an interval that reaches farther, its first digit is unknown

STALLS = {
    "iterations": "it used all its iterations. Raise `iterations`, or `step` if the model is noisy",
    "flat": "the output did not change around a point. Raise `step`",
    "no answer": "the model gave no outputs at a point that it needs. Check the model there",
    "no descent": "no move brought it nearer. Raise `step` if the model is noisy",
}


def estimate(study: Study, step: learner.Step, evidence: Evidence, budget: int) -> Estimate:
    found = estimates.estimate(study, step, evidence, budget)
    if step.estimate is None:
        return found
    changes: dict[str, Any] = {}
    if isinstance(study.method, Form):
        changes = {"pf_interval": None, "beta_interval": None}
    own = list(_warnings(study, step.estimate, step.end, evidence))
    return found.model_copy(update=changes | {"warnings": own + found.warnings})


def sampler_warnings(figures: Mapping[str, Any]) -> Iterator[str]:
    if (r_hat := max(figures.get("r_hat", [1]))) > MAX_R_HAT:
        yield (
            f"The chains of the hyperparameters disagree (R-hat {r_hat:.2f}), so their posterior "
            "is poorly known. Raise `draws`."
        )


def _warnings(
    study: Study, found: learner.Estimate, end: End | None, evidence: Evidence
) -> Iterator[str]:
    method, pf, figures = study.method, found.pf, found.diagnostics
    yield from sampler_warnings(figures)
    if isinstance(method, Form):
        yield from _first_order(found, evidence)
    elif isinstance(method, MonteCarlo | Importance):
        yield from _weights(study, figures)
    elif end is End.CONVERGED and pf.error > study.accuracy:
        reach = f"reaches {percent(pf.error)} from pf, and not {percent(study.accuracy)}"
        if isinstance(method, Subset):
            yield f"The last level is done, but the interval {reach}. Raise `samples`."
        else:
            is_sampling = 2 * (figures["cov"] or 0) > study.accuracy
            yield (
                f"The stopping rule of {method.name} fired, but the interval {reach}. "
                f"Go by the interval, {'lower `cov`, ' if is_sampling else ''}"
                "or use `method: auto`, which stops on it."
            )


def _first_order(found: learner.Estimate, evidence: Evidence) -> Iterator[str]:
    if not found.pf.value:
        return
    yield (
        "FORM gives no interval: it takes the limit state to be flat, and sees one failure region "
        "for each comparison. `betaline verify` measures its error."
    )
    if evidence.incompatible.any():
        yield "Some evaluations were incompatible, and FORM does not leave their region out of pf."


def _weights(study: Study, figures: Mapping[str, Any]) -> Iterator[str]:
    if isinstance(study.method, Importance) and 0 < figures["effective_failures"] < MIN_FAILURES:
        yield (
            f"pf rests on the weight of about {figures['effective_failures']:.0f} failing samples, "
            "so its interval is itself rough."
        )
    if set(figures.get("searches", [])) - {"converged"}:
        yield (
            "The search for a design point did not converge, so the samples may miss a failure "
            "region. Give `centres`, or use `method: subset`."
        )


def ending(
    study: Study, step: learner.Step, evidence: Evidence
) -> tuple[Status | None, str | None]:
    """The status that a step asks for, and why."""
    n, found = len(evidence.u), step.estimate
    if step.end is End.CONVERGED and found and _is_premature(study, found):
        message = (
            f"The stopping rule of {study.method.name} fired after {n} evaluations, but too early: "
            f"pf may lie anywhere from {found.pf.low:.2g} to {found.pf.high:.2g}. Raise `initial`, "
            "or use `method: auto`."
        )
    elif step.end in (None, End.CONVERGED, End.NOTHING_SOLVES, End.IMPLAUSIBLE):
        return estimates.ending(study, step, evidence)
    elif step.end is End.CONSTANT:
        message = (
            f"The outputs were the same in all {evidence.ok.sum()} evaluations. Check that the "
            "variables reach the model."
        )
    elif found is None:
        message = f"{n} evaluations are too few for an estimate. {_more(study)}"
    else:
        message = _unfinished(study, found, step.end, n)
    return Status.BUDGET_EXHAUSTED, message


def _is_premature(study: Study, found: learner.Estimate) -> bool:
    has_rule = study.failure is not None and not isinstance(study.method, Form | Subset)
    return has_rule and found.pf.error > max(PREMATURE, study.accuracy)


def _more(study: Study) -> str:
    if isinstance(study.method, Subset):
        return (
            f"Each level takes about {study.method.samples} and lowers the probability by a factor "
            f"of {1 / study.method.p0:.2g}. {MORE}"
        )
    return MORE


def _unfinished(study: Study, found: learner.Estimate, end: End | None, n: int) -> str:
    method, pf = study.method, found.pf
    if end is End.STALLED:
        outcomes = (each["outcome"] for each in found.diagnostics["searches"])
        why = next(STALLS[outcome] for outcome in outcomes if outcome in STALLS)
        return f"The FORM search did not converge, so there is no pf: {why}, or use `method: auto`."
    if isinstance(method, Form):
        return f"The FORM search did not converge in {n} evaluations, so there is no pf. {MORE}"
    if isinstance(method, Subset) and end is End.SPENT:
        goal = "pf_prior was known" if pf.value else "the levels reached failure"
        return f"The budget of {n} evaluations ran out before {goal}. {_more(study)}"
    if not pf.value:
        remedy = MORE if end is End.SPENT else "Use `method: auto`, which searches the tails."
        return (
            f"{method.name} found no failure in {n} evaluations. That does not make pf zero: it "
            f"may be as high as {pf.high:.2g}. {remedy}"
        )
    if end is End.SAMPLING_LIMIT:
        return (
            f"The largest pool of {method.name} leaves pf with a coefficient of variation of "
            f"{percent(found.diagnostics['cov'])}. Use `method: auto` for so small a pf."
        )
    if isinstance(method, MonteCarlo | Importance):
        return (
            f"After {n} evaluations the interval is within {percent(pf.error)} of pf, and the aim "
            f"is {percent(study.accuracy)} from at least {MIN_FAILURES} failures. {MORE}"
        )
    return (
        f"The stopping rule of {method.name} had not fired after {n} evaluations. The interval is "
        f"within {percent(pf.error)} of pf. {MORE}"
    )
