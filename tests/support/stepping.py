"""Learning steps in a loop, with results in a shuffled order and points that get lost."""

import json
import random
from dataclasses import dataclass

from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study, parse_study
from betaline_services.analysis.learning import StepResult, advance
from betaline_services.analysis.points import Finished

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}


def study(method, **changes) -> Study:
    """Of two standard normals x and y, which fails where g < 0."""
    data = {"name": "s", "model": "m", "variables": {"x": NORMAL, "y": NORMAL}, "failure": "g < 0"}
    return parse_study(data | {"method": method} | changes)


@dataclass(frozen=True)
class Run:
    last: StepResult
    finished: list[Finished]

    def __getattr__(self, name):
        return getattr(self.last.estimate, name)

    def covers(self, pf: float) -> bool:
        return self.pf_interval[0] <= pf <= self.pf_interval[1]


def run(study: Study, model, *, slots=1, share=1.0, lost=0.0, finished=()) -> Run:
    """Between two steps, that `share` of the points under way ends, or is `lost`.

    The model returns g, a dict of outputs, or an `Outcome`.
    """
    luck, finished, under_way, state = random.Random(0), list(finished), [], None
    budget = study.max_evaluations + len(finished)
    while True:
        step = advance(study, finished, under_way, state, max(slots - len(under_way), 0), budget)
        state = json.loads(json.dumps(step.state, allow_nan=False))
        json.dumps(step.estimate.model_dump(), allow_nan=False)
        under_way = under_way + step.proposals
        if not under_way:
            assert step.end, "the method neither proposed a point nor ended"
            assert len({tuple(done.point.u) for done in finished}) == len(finished) <= budget
            return Run(step, finished)
        luck.shuffle(under_way)
        for _ in range(max(round(share * len(under_way)), 1)):
            point = under_way.pop()
            if luck.random() >= lost:
                finished.append(_finish(point, model(**point.inputs)))


def _finish(point, answer) -> Finished:
    if isinstance(answer, Outcome):
        return Finished(point=point, outcome=answer, outputs={})
    outputs = answer if isinstance(answer, dict) else {"g": answer}
    return Finished(point=point, outcome=Outcome.OK, outputs=outputs)
