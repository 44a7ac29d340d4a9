"""One learning step of a study. It touches no database, so it can run in any process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.api.results import Estimate, Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis import distributions, estimates, messages, problem, response_surface
from betaline_services.analysis.points import Finished, Point
from betaline_surrogate import learner
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.methods.auto import method
from betaline_surrogate.methods.direct.form import Form
from betaline_surrogate.methods.direct.monte_carlo import Importance, MonteCarlo
from betaline_surrogate.methods.direct.subset import Subset
from betaline_surrogate.methods.published import loop, papers
from betaline_surrogate.methods.step import Conclusion, Direct, StepContext

Method = Callable[
    [learner.Problem, learner.Evidence, Matrix, dict[str, Any] | None, int], learner.Step
]
PUBLISHED: dict[str, Callable[..., loop.Method]] = {
    "ak-mcs": papers.ak_mcs,
    "ak-mcsd": papers.ak_mcsd,
    "two-stage": papers.two_stage,
    "aegpr": papers.aegpr,
    "bayesian": papers.bayesian,
}
DIRECT: dict[str, Callable[..., Callable[[StepContext], Conclusion]]] = {
    "subset": Subset,
    "monte-carlo": MonteCarlo,
    "importance": Importance,
    "form": Form,
}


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
    # The matrices are small, so more threads only fight the solvers for cores, and they would
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        task, busy = problem.problem(study, budget), problem.coordinates(study, under_way)
        if study.failure is None:
            names = response_surface.outputs(finished)
            evidence = response_surface.evidence(study, finished, names)
            step = _method(study)(
                task, evidence, busy, response_surface.resumed(state, names), wanted
            )
            step = response_surface.named(step, names)
            estimate = response_surface.estimate(study, step, evidence)
            end, message = response_surface.ending(study, step, evidence)
        else:
            evidence = problem.evidence(study, finished)
            step = _method(study)(task, evidence, busy, state, wanted)
            words = estimates if study.method.name == "auto" else messages
            estimate = words.estimate(study, step, evidence, budget)
            end, message = words.ending(study, step, evidence)
        return StepResult(
            estimate=estimate,
            proposals=distributions.points(study, step.proposals),
            state=step.state,
            end=end,
            message=message,
        )


def _method(study: Study) -> Method:
    name, options = study.method.name, study.method.model_dump(exclude={"name"})
    if study.failure is None:
        return response_surface.method(study).step
    if name in PUBLISHED:
        return PUBLISHED[name](study.seed, distributions.joint(study).dimension, **options).step
    return Direct(DIRECT[name](**options)).step if name in DIRECT else method.step


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()
