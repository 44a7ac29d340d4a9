"""One learning step of a study. It touches no database, so it can run in any process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.errors import StudyError
from betaline_schema.results import Estimate, Status
from betaline_schema.study import Study
from betaline_services import distributions, endings, findings, problem, surfaces
from betaline_services.points import Finished, Point
from betaline_surrogate import auto, learner
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.direct.form import Form
from betaline_surrogate.direct.frame import Conclusion, Direct, Turn
from betaline_surrogate.direct.independent import Importance, MonteCarlo
from betaline_surrogate.direct.subset import Subset
from betaline_surrogate.published import loop, papers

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
DIRECT: dict[str, Callable[..., Callable[[Turn], Conclusion]]] = {
    "subset": Subset,
    "monte-carlo": MonteCarlo,
    "importance": Importance,
    "form": Form,
}


@dataclass(frozen=True, kw_only=True)
class Step:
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
) -> Step:
    """The estimate from `finished`, in their order of finishing, and up to `wanted` new points.

    A method without a surrogate adds a small stock of points, to make fewer steps.
    """
    # The matrices are small, so more threads only fight the solvers for cores, and they would
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        task, busy = problem.problem(study, budget), problem.coordinates(study, under_way)
        if study.failure is None:
            names = surfaces.outputs(finished)
            evidence = surfaces.evidence(study, finished, names)
            step = _method(study)(task, evidence, busy, surfaces.resumed(state, names), wanted)
            step = surfaces.named(step, names)
            estimate = surfaces.estimate(study, step, evidence)
            end, message = surfaces.ending(study, step, evidence)
        else:
            evidence = problem.evidence(study, finished)
            step = _method(study)(task, evidence, busy, state, wanted)
            words = findings if study.method.name == "auto" else endings
            estimate = words.estimate(study, step, evidence, budget)
            end, message = words.ending(study, step, evidence)
        return Step(
            estimate=estimate,
            proposals=distributions.points(study, step.proposals),
            state=step.state,
            end=end,
            message=message,
        )


def _method(study: Study) -> Method:
    name, options = study.method.name, study.method.model_dump(exclude={"name"})
    if study.failure is None:
        return surfaces.method(study).step
    if name in PUBLISHED:
        return PUBLISHED[name](study.seed, distributions.joint(study).dimension, **options).step
    return Direct(DIRECT[name](**options)).step if name in DIRECT else auto.step


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()
