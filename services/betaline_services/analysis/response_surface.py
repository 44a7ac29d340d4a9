"""A study without `failure`, which learns every output as a response surface."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from betaline_schema.api.results import Estimate, Status
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import Bayesian
from betaline_services.analysis import messages, problem
from betaline_services.analysis.distributions import expansions, joint
from betaline_services.analysis.estimates import MORE, percent
from betaline_services.analysis.points import Finished
from betaline_surrogate import learner
from betaline_surrogate.gp.fit import Memory
from betaline_surrogate.learner import End, Evidence
from betaline_surrogate.methods.published import papers
from betaline_surrogate.methods.published.loop import Method


def method(study: Study) -> Method:
    d = joint(study).dimension
    if isinstance(study.method, Bayesian):
        options = study.method.model_dump(exclude={"name"})
        return papers.bayesian(study.seed, d, surface=True, **options)
    return papers.auto_surface(study.seed, d)


def outputs(finished: Sequence[Finished]) -> list[str]:
    """Those that every evaluation with outputs has given."""
    given = [set(done.outputs) for done in finished if done.outcome is Outcome.OK]
    return sorted(set.intersection(*given)) if given else []


def evidence(study: Study, finished: Sequence[Finished], names: Sequence[str]) -> Evidence:
    """A row for each output, compared with zero."""
    a = np.array([[done.outputs.get(name, np.nan) for done in finished] for name in names])
    a = a.reshape(len(names), len(finished))
    incompatible = np.array([done.outcome is Outcome.INCOMPATIBLE for done in finished], bool)
    solved = np.array([done.outcome is Outcome.OK for done in finished], bool) & bool(names)
    return Evidence(
        u=problem.coordinates(study, [done.point for done in finished]),
        a=a,
        b=np.zeros_like(a),
        incompatible=incompatible,
        non_converged=~solved & ~incompatible,
    )


def memories(state: dict[str, Any] | None) -> dict[str, Memory]:
    """The last fit of each output."""
    return dict(zip(state["outputs"], state["loop"]["memories"], strict=False)) if state else {}


def resumed(state: dict[str, Any] | None, names: Sequence[str]) -> dict[str, Any] | None:
    """The loop's state, whose fits start afresh if the outputs have changed."""
    if state is None:
        return None
    return dict(state["loop"]) | ({} if state["outputs"] == names else {"memories": []})


def named(step: learner.Step, names: Sequence[str]) -> learner.Step:
    return replace(step, state={"outputs": list(names), "loop": step.state})


def estimate(study: Study, step: learner.Step, evidence: Evidence) -> Estimate:
    if step.estimate is None:
        return Estimate(fields=expansions(study))
    figures, names = dict(step.estimate.diagnostics), step.state["outputs"]
    errors = dict(zip(names, figures.pop("leave_one_out"), strict=True))
    warnings = list(messages.sampler_warnings(figures))
    if missing := int((~evidence.ok).sum()):
        warnings.append(
            f"{missing} of {len(evidence.u)} evaluations gave no outputs. The surface is "
            "continued into those places, and its error there is unknown."
        )
    return Estimate(
        fields=expansions(study),
        leave_one_out=errors,
        diagnostics=figures | {"outputs": names},
        warnings=warnings,
    )


def ending(
    study: Study, step: learner.Step, evidence: Evidence
) -> tuple[Status | None, str | None]:
    if step.end is not End.SPENT or step.estimate is None:
        return messages.ending(study, step, evidence)
    figures = step.estimate.diagnostics
    if max(*figures["leave_one_out"], figures["typical_sd"]) <= study.accuracy:
        message = f"The budget ran out before the surface was tested. {MORE}"
        return Status.BUDGET_EXHAUSTED, message
    error, name = max(zip(figures["leave_one_out"], step.state["outputs"], strict=True))
    return Status.BUDGET_EXHAUSTED, (
        f"After {len(evidence.u)} evaluations the leave-one-out error of {name} is "
        f"{percent(error)} of its sd, and the surface's own sd {percent(figures['typical_sd'])}; "
        f"the aim is {percent(study.accuracy)}. {MORE}"
    )
