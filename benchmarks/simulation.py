"""Runs a whole study in one process, with the real learning steps and a simulated clock.

There is no database and no worker: the model is a Python function, and each evaluation is given a
random run time, which decides the order in which results arrive. The benchmarks and the tests of
the methods all run their studies through `simulate`.
"""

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
"""A model takes the inputs by name, and returns the outcome and the outputs."""

RUN_TIME_COV = 0.5
"""Run times scatter this much about their mean, so that results arrive out of order."""


@dataclass(frozen=True, kw_only=True)
class Run:
    """A run is a simulated study that has ended."""

    last: StepResult
    """The last step holds the final estimate and status."""
    finished: list[Finished]
    """The evaluations are in their order of finishing, after those that were `known`."""
    clock: float
    """The study took this long, in mean run times. Learning steps take no simulated time."""


def simulate(
    study: Study,
    solve: Solve,
    slots: int = 1,
    watch: Callable[[int, StepResult], None] | None = None,
    known: Sequence[Finished] = (),
    *,
    share: float = 0.0,
    lost: float = 0.0,
) -> Run:
    """Run the study to its end, with `slots` evaluations at once and lognormal run times.

    `watch` is called after each step, with the number of finished evaluations and the step.
    `known` are evaluations to start from, which count neither as time nor against the budget.

    By default a step follows every result. With a `share`, that fraction of the points under way
    ends between two steps. Each point is withdrawn without a result with the probability `lost`.
    """
    rng, log_sd = random.Random(study.seed), math.sqrt(math.log1p(RUN_TIME_COV**2))
    finished, budget = list(known), study.max_evaluations + len(known)
    running: list[tuple[float, Point]] = []
    state, clock = None, 0.0
    while True:
        under_way = [point for _, point in running]
        step = advance(study, finished, under_way, state, max(slots - len(running), 0), budget)
        state = json.loads(json.dumps(step.state, allow_nan=False))  # as the database stores it
        if watch:
            watch(len(finished), step)
        for point in step.proposals:
            heapq.heappush(running, (clock + rng.lognormvariate(-(log_sd**2) / 2, log_sd), point))
        if not running:
            return Run(last=step, finished=finished, clock=clock)
        for _ in range(max(round(share * len(running)), 1)):
            clock, point = heapq.heappop(running)
            if lost and rng.random() < lost:
                continue
            outcome, outputs = (Outcome.NON_CONVERGED, {}) if point.flaw else solve(point.inputs)
            finished.append(Finished(point=point, outcome=outcome, outputs=outputs))
