"""This module makes one learning step of a study: from finished evaluations to new points.

The coordinator calls `advance` whenever a step is due, and `check` is called when a study is
submitted. Neither touches the database, so they can run in any process.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.api.results import Estimate, Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis import (
    breakdown,
    distributions,
    estimates,
    methods,
    problem,
    response_surface,
)
from betaline_services.analysis.messages import Messages, SurfaceMessages
from betaline_services.analysis.points import Finished, Point


@dataclass(frozen=True, kw_only=True)
class StepResult:
    """This is all that one learning step produces. The coordinator stores it in one transaction."""

    estimate: Estimate
    proposals: list[Point]
    state: dict[str, Any]
    """This is the method's own state as plain JSON, which the next step gets back."""
    end: Status | None = None
    """This is the status that the study should take, or None if it should go on."""
    message: str | None = None
    """This says why the study ends, unless it has converged."""


def check(study: Study) -> None:
    """Raise `StudyError` if the study's distributions, correlations or centres cannot exist."""
    d = distributions.joint(study).dimension
    for index, centre in enumerate(getattr(study.method, "centres", ())):
        if len(centre) != d:
            raise StudyError.at(
                ("method", "centres", index),
                f"has {len(centre)} coordinates; give {d}, one for each standard normal variable",
            )
    if study.derived or study.inputs.conditional:
        distributions.mean_inputs(study)


def advance(
    study: Study,
    finished: Sequence[Finished],
    under_way: Sequence[Point],
    state: dict[str, Any] | None,
    wanted: int,
    budget: int,
) -> StepResult:
    """Return the estimate from the `finished` evaluations, and up to `wanted` new points.

    `finished` must be in the order of finishing, and `state` is that of the last step, or None at
    the first. `budget` limits the evaluations, finished and under way. A method without a surrogate
    proposes a few more points than are wanted, so that it needs fewer steps.
    """
    entry = methods.entry(study.method.name)
    messages: Messages
    # The matrices are small, so more threads only take cores from the solvers. They would also
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        task, pending = problem.problem(study, budget), problem.coordinates(study, under_way)
        if study.failure is None:
            names = response_surface.outputs(finished)
            evidence = response_surface.evidence(study, finished, names)
            state = response_surface.loop_state(state, names)
            step = methods.surface(study).step(task, evidence, pending, state, wanted)
            step = response_surface.with_stored_state(step, names)
            estimate = response_surface.estimate(study, step)
            messages = SurfaceMessages(study, step, evidence, budget)
        else:
            evidence = problem.evidence(study, finished)
            step = entry.build(study)(task, evidence, pending, state, wanted)
            estimate = estimates.estimate(
                study, step, finished, has_interval=not entry.is_first_order
            )
            messages = entry.messages(study, step, evidence, budget)
        end, message = messages.ending()
        return StepResult(
            estimate=estimate.model_copy(
                update={
                    "warnings": [*messages.warnings(), *breakdown.warnings(study, estimate)],
                    "remarks": [*messages.remarks(), *breakdown.remarks(study, estimate)],
                }
            ),
            proposals=distributions.points(study, step.proposals),
            state=step.state,
            end=end,
            message=message,
        )


@cache
def _blas() -> ThreadpoolController:
    """Return the controller of BLAS threads, which is cached because it is slow to make."""
    return ThreadpoolController()
