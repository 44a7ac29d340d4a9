"""Short ways to write a study and to run it through `benchmarks.simulation`.

The tests of the methods use them. `run` also checks what must hold for every method.
"""

import json
from dataclasses import dataclass

from benchmarks.simulation import simulate
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study, parse_study
from betaline_services.analysis.learning import StepResult
from betaline_services.analysis.points import Finished

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}


def study(method, **changes) -> Study:
    """Return a study of two standard normal variables, x and y, which fails where g < 0."""
    data = {"name": "s", "model": "m", "variables": {"x": NORMAL, "y": NORMAL}, "failure": "g < 0"}
    return parse_study(data | {"method": method} | changes)


@dataclass(frozen=True)
class Run:
    """A run is a study that has ended. The fields of its last estimate read as its own."""

    last: StepResult
    finished: list[Finished]

    def __getattr__(self, name):
        return getattr(self.last.estimate, name)

    def covers(self, pf: float) -> bool:
        return self.pf_interval[0] <= pf <= self.pf_interval[1]


def run(study: Study, model, *, slots=1, share=1.0, lost=0.0, finished=()) -> Run:
    """Simulate the study. By default all points under way end between two steps, which is quick.

    The model takes the inputs as keywords, and returns g, a dict of outputs, or an `Outcome`.
    `finished` are evaluations to start from; `simulate` explains the other arguments.
    """

    def solve(inputs):
        answer = model(**inputs)
        if isinstance(answer, Outcome):
            return answer, {}
        return Outcome.OK, answer if isinstance(answer, dict) else {"g": answer}

    def check_storable(_, step):
        json.dumps(step.estimate.model_dump(), allow_nan=False)

    done = simulate(study, solve, slots, check_storable, finished, share=share, lost=lost)
    assert done.last.end, "the method neither proposed a point nor ended"
    distinct = {tuple(each.point.u) for each in done.finished}
    assert len(distinct) == len(done.finished) <= study.max_evaluations + len(finished)
    return Run(done.last, done.finished)
