"""One learning step of a study. It touches no database, so it can run in any process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.results import Estimate, Status
from betaline_schema.study import Study
from betaline_services import findings, problem
from betaline_services.points import Finished, Point
from betaline_services.problem import mean_inputs
from betaline_surrogate import auto, learner
from betaline_surrogate.arrays import Matrix

__all__ = ["Finished", "Point", "Step", "advance", "check", "mean_inputs"]

Method = Callable[
    [learner.Problem, learner.Evidence, Matrix, dict[str, Any] | None, int], learner.Step
]
METHODS: dict[str, Method] = {"auto": auto.step}


@dataclass(frozen=True, kw_only=True)
class Step:
    estimate: Estimate
    proposals: list[Point]
    state: dict[str, Any]
    end: Status | None = None
    message: str | None = None


def check(study: Study) -> None:
    """Raises `StudyError` for distributions or correlations that cannot exist."""
    problem.joint(study)
    if study.derived:
        mean_inputs(study)


def advance(
    study: Study,
    finished: Sequence[Finished],
    under_way: Sequence[Point],
    state: dict[str, Any] | None,
    wanted: int,
    budget: int,
) -> Step:
    """The estimate from `finished`, in their order of finishing, and up to `wanted` new points."""
    # The matrices are small, so more threads only fight the solvers for cores, and they would
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        evidence = problem.evidence(study, finished)
        step = METHODS[study.method.name](
            problem.problem(study, budget),
            evidence,
            problem.coordinates(study, under_way),
            state,
            wanted,
        )
        end, message = findings.ending(study, step, evidence)
        return Step(
            estimate=findings.estimate(study, step, evidence, budget),
            proposals=problem.points(study, step.proposals),
            state=step.state,
            end=end,
            message=message,
        )


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()
