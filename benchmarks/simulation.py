"""A study in simulated time: the real learning steps, with a clock in place of the cluster."""

import heapq
import json
import math
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis.learning import StepResult, advance
from betaline_services.analysis.points import Finished, Point

Solve = Callable[[Mapping[str, Any]], tuple[Outcome, dict[str, float]]]

RUN_TIME_COV = 0.5


@dataclass(frozen=True, kw_only=True)
class Run:
    last: StepResult
    finished: list[Finished]
    clock: float
    """In mean run times. Learning steps take none of it."""


def simulate(
    study: Study,
    solve: Solve,
    slots: int = 1,
    watch: Callable[[int, StepResult], None] | None = None,
    known: Sequence[Finished] = (),
) -> Run:
    """Each slot gets a new point the moment its last one ends. Run times are lognormal.

    `known` are evaluations to start from, which count neither as time nor against the budget.
    """
    times, spread = random.Random(study.seed), math.sqrt(math.log1p(RUN_TIME_COV**2))
    finished, budget = list(known), study.max_evaluations + len(known)
    running: list[tuple[float, Point]] = []
    state, clock = None, 0.0
    while True:
        under_way = [point for _, point in running]
        step = advance(study, finished, under_way, state, slots - len(running), budget)
        state = json.loads(json.dumps(step.state, allow_nan=False))
        if watch:
            watch(len(finished), step)
        for point in step.proposals:
            heapq.heappush(running, (clock + times.lognormvariate(-(spread**2) / 2, spread), point))
        if not running:
            return Run(last=step, finished=finished, clock=clock)
        clock, point = heapq.heappop(running)
        outcome, outputs = (Outcome.NON_CONVERGED, {}) if point.flaw else solve(point.inputs)
        finished.append(Finished(point=point, outcome=outcome, outputs=outputs))
