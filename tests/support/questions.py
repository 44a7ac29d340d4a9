"""Runs small studies of a strength and a load in one process, with answers in closed form."""

from benchmarks.simulation import simulate
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import parse_study


def normal(mean, sd, **more):
    return {"distribution": "normal", "mean": mean, "sd": sd, **more}


def answer(response, *, slots=1, **keys):
    """Return the ended run. `response` takes inputs by name, and gives outputs or an outcome."""

    def solve(inputs):
        found = response(**inputs)
        if isinstance(found, Outcome):
            return found, {}
        return Outcome.OK, found if isinstance(found, dict) else {"g": found}

    study = {
        "name": "test",
        "variables": {"r": normal(10, 0.8), "s": normal(5, 0.6)},
        "model": {"name": "test", "type": "python", "function": "model.py:evaluate"},
        "failure": None if "limit_states" in keys else "g < 0",
        "max_evaluations": 120,
        "accuracy": 0.1,
    }
    return simulate(parse_study(study | keys), solve, slots)
