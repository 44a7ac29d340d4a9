"""This module makes one learning step of a study: from finished evaluations to new points.

The coordinator calls `advance` whenever a step is due, and `check` is called when a study is
submitted. Neither touches the database, so they can run in any process.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from betaline_schema.api.results import Estimate, Status
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study
from betaline_services.analysis import (
    breakdown,
    design_answer,
    designs,
    distributions,
    estimates,
    limit_states,
    methods,
    problem,
    response_surface,
)
from betaline_services.analysis.limit_states import Answer
from betaline_services.analysis.messages import Messages, SurfaceMessages
from betaline_services.analysis.points import Finished, Point
from betaline_services.analysis.shared_warnings import with_rounding, with_time_outs
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.learner import Step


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
    """This says why the study ends, unless it has converged to the answer that was asked for."""
    cpu_seconds: float = field(default=0.0, compare=False)


def check(study: Study) -> None:
    """Raise `StudyError` if the study's distributions, centres, curve or design cannot exist."""
    d = distributions.joint(study).dimension
    for index, centre in enumerate(getattr(study.method, "centres", ())):
        if len(centre) != d:
            raise StudyError.at(
                ("method", "centres", index),
                f"has {len(centre)} coordinates; give {d}, one for each standard normal variable",
            )
    if study.derived or study.inputs.conditional:
        distributions.mean_inputs(study)
    problem.curve(study)
    designs.check(study)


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
    # The matrices are small, so more threads only take cores from the solvers. They would also
    # make the last digits, and with them the whole study, depend on the machine.
    with _blas().limit(limits=1):
        learn = _surface if study.is_surface else _reliability
        step, answer = learn(
            study, finished, problem.coordinates(study, under_way), state, wanted, budget
        )
        return StepResult(
            estimate=with_rounding(with_time_outs(answer.estimate, finished), study, finished),
            proposals=distributions.points(study, step.proposals),
            state=step.state,
            end=answer.end,
            message=answer.message,
        )


def _surface(
    study: Study,
    finished: Sequence[Finished],
    under_way: Matrix,
    state: dict[str, Any] | None,
    wanted: int,
    budget: int,
) -> tuple[Step, Answer]:
    names = response_surface.outputs(finished)
    evidence = response_surface.evidence(study, finished, names)
    state = response_surface.loop_state(state, names)
    task = problem.problem(study, budget)
    step = methods.surface(study).step(task, evidence, under_way, state, wanted)
    step = response_surface.with_stored_state(step, names)
    messages = SurfaceMessages(study, step, evidence, budget)
    return step, _answer(response_surface.estimate(study, step), messages)


def _reliability(
    study: Study,
    finished: Sequence[Finished],
    under_way: Matrix,
    state: dict[str, Any] | None,
    wanted: int,
    budget: int,
) -> tuple[Step, Answer]:
    entry, parts = methods.entry(study.method.name), study.parts
    tasks = [(problem.problem(p, budget), problem.evidence(p, finished)) for p in parts.values()]
    if entry.together:
        steps = entry.together(tasks, under_way, state, wanted)
    else:
        steps = [entry.build(study)(*tasks[0], under_way, state, wanted)]
    answers = {
        name: _answer(
            estimates.estimate(part, step, finished, has_interval=not entry.is_first_order),
            entry.messages(part, step, evidence, budget),
        )
        for (name, part), (_, evidence), step in zip(parts.items(), tasks, steps, strict=True)
    }
    design = designs.chosen(study, dict(zip(parts, steps, strict=True)))
    answer = limit_states.joined(study, answers)
    return steps[0], design_answer.with_design(study, answer, design) if design else answer


def _answer(estimate: Estimate, messages: Messages) -> Answer:
    """Return the estimate with its sentences, and with the end of the study if it has come."""
    study = messages.study
    words = {
        "warnings": [*messages.warnings(), *breakdown.warnings(study, estimate)],
        "remarks": [*messages.remarks(), *breakdown.remarks(study, estimate)],
        "reason": messages.reason(),
    }
    return Answer(estimate.model_copy(update=words), *messages.ending())


@cache
def _blas() -> ThreadpoolController:
    """Return the controller of BLAS threads, which is cached because it is slow to make."""
    return ThreadpoolController()
