"""This module converts the evidence, the state and the estimate of a study without `failure`.

Such a study learns every output as a response surface. Its method knows the outputs only as rows,
so the stored state is {"outputs": their names, "loop": the method's own state}.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from betaline_schema.api.results import Estimate
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis import problem
from betaline_services.analysis.distributions import expansions
from betaline_services.analysis.points import Finished
from betaline_surrogate import learner
from betaline_surrogate.gp.fit import Memory
from betaline_surrogate.learner import Evidence


def outputs(finished: Sequence[Finished]) -> list[str]:
    """Return the sorted names of the outputs that every `ok` evaluation has given."""
    given = [set(done.outputs) for done in finished if done.outcome is Outcome.OK]
    return sorted(set.intersection(*given)) if given else []


def evidence(study: Study, finished: Sequence[Finished], names: Sequence[str]) -> Evidence:
    """Return the evaluations as arrays, with one row of a for each output and with b zero."""
    a = np.array([[done.outputs.get(name, np.nan) for done in finished] for name in names])
    a = a.reshape(len(names), len(finished))
    return problem.with_outcomes(study, finished, a, np.zeros_like(a), is_defined=bool(names))


def memories(state: dict[str, Any] | None) -> dict[str, Memory]:
    """Return by output what the last fit stored, from which the next fit starts."""
    return dict(zip(state["outputs"], state["loop"]["memories"], strict=False)) if state else {}


def loop_state(state: dict[str, Any] | None, names: Sequence[str]) -> dict[str, Any] | None:
    """Return the method's part of the stored state, without its fits if the outputs changed."""
    if state is None:
        return None
    return dict(state["loop"]) | ({} if state["outputs"] == names else {"memories": []})


def with_stored_state(step: learner.Step, names: Sequence[str]) -> learner.Step:
    """Return the step with its state as it is stored, together with the names of the outputs."""
    return replace(step, state={"outputs": list(names), "loop": step.state})


def estimate(study: Study, step: learner.Step) -> Estimate:
    """Return each output's leave-one-out error, from a step that has its stored state."""
    if step.estimate is None:
        return Estimate(fields=expansions(study))
    figures, names = dict(step.estimate.diagnostics), step.state["outputs"]
    errors = dict(zip(names, figures.pop("leave_one_out"), strict=True))
    figures["outputs"] = names
    return Estimate(fields=expansions(study), leave_one_out=errors, diagnostics=figures)
