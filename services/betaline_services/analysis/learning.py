"""One learning step of a study. It touches no database, so it can run in any process."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.api.results import Estimate, Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis import distributions, estimates, methods, problem, response_surface
from betaline_services.analysis.messages import Messages, SurfaceMessages
from betaline_services.analysis.points import Finished, Point


@dataclass(frozen=True, kw_only=True)
class StepResult:
    estimate: Estimate
    proposals: list[Point]
    state: dict[str, Any]
    end: Status | None = None
    message: str | None = None


def check(study: Study) -> None:
    """Raises `StudyError` for distributions, correlations or centres that cannot exist."""
    d = distributions.joint(study).dimension
    for index, centre in enumerate(getattr(study.method, "centres", ())):
        if len(centre) != d:
            raise StudyError.at(
                ("method", "centres", index),
                f"has {len(centre)} coordinates; give {d}, one for each standard normal variable",
            )
    if study.derived:
        distributions.mean_inputs(study)


def advance(
    study: Study,
    finished: Sequence[Finished],
    under_way: Sequence[Point],
    state: dict[str, Any] | None,
    wanted: int,
    budget: int,
) -> StepResult:
    """The estimate from `finished`, in their order of finishing, and up to `wanted` new points.

    A method without a surrogate adds a small stock of points, to make fewer steps.
    """
    entry = methods.entry(study.method.name)
    messages: Messages
    # The matrices are small, so more threads only fight the solvers for cores, and they would
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        task, pending = problem.problem(study, budget), problem.coordinates(study, under_way)
        if study.failure is None:
            names = response_surface.outputs(finished)
            evidence = response_surface.evidence(study, finished, names)
            state = response_surface.resumed(state, names)
            step = methods.surface(study).step(task, evidence, pending, state, wanted)
            step = response_surface.named(step, names)
            estimate = response_surface.estimate(study, step)
            messages = SurfaceMessages(study, step, evidence, budget)
        else:
            evidence = problem.evidence(study, finished)
            step = entry.build(study)(task, evidence, pending, state, wanted)
            estimate = estimates.estimate(
                study, step.estimate, has_interval=not entry.is_first_order
            )
            messages = entry.messages(study, step, evidence, budget)
        end, message = messages.ending()
        return StepResult(
            estimate=estimate.model_copy(update={"warnings": messages.warnings()}),
            proposals=distributions.points(study, step.proposals),
            state=step.state,
            end=end,
            message=message,
        )


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()
