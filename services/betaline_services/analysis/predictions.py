"""This module fits each output to a study's evaluations, to predict it at other inputs.

Prediction requests and plots call it. `state` is the learner's stored state, from which the fits of
a response surface start. It must be None unless `finished` holds all the evaluations with outputs
that the learner saw.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study
from betaline_services.analysis import distributions, methods, problem, response_surface
from betaline_services.analysis.points import Finished, Point
from betaline_surrogate.arrays import Vector
from betaline_surrogate.gp import output_regression
from betaline_surrogate.gp.fit import Fit, Memory, Regress

MIN_SOLVED = 5
"""With fewer evaluations than this, not even the error of a plane through them can be judged."""
MAX_SOLVED = 500
"""A study of pf is thinned to this many evaluations, because a fit's cost is cubic in them."""


def predict(
    study: Study,
    finished: Sequence[Finished],
    state: dict[str, Any] | None,
    points: Sequence[Point],
) -> list[dict[str, tuple[float, float, float]]]:
    """Return for each point and output the median, and the 95% interval of an evaluation there.

    It raises `Conflict` while too few evaluations have given outputs.
    """
    u = problem.coordinates(study, points)
    with threadpool_limits(1):
        bands = {name: fit.band(u) for name, (_, fit) in _fits(study, finished, state).items()}
    return [
        {name: (float(b[0, i]), float(b[1, i]), float(b[2, i])) for name, b in bands.items()}
        for i in range(len(points))
    ]


def leave_one_out(
    study: Study, finished: Sequence[Finished], state: dict[str, Any] | None = None
) -> dict[str, tuple[Vector, Vector, Vector]]:
    """Return for each output its values, each one's prediction from the others, and that one's sd.

    It raises `Conflict` while too few evaluations have given outputs.
    """
    with threadpool_limits(1):
        fits = _fits(study, finished, state)
        return {name: (values, *fit.leave_one_out()) for name, (values, fit) in fits.items()}


def _fits(
    study: Study, finished: Sequence[Finished], state: dict[str, Any] | None
) -> dict[str, tuple[Vector, Fit]]:
    """Return for each output the values that were fitted, and the fit."""
    solved = [done for done in finished if done.outcome is Outcome.OK]
    if len(solved) < MIN_SOLVED:
        raise Conflict(
            f"a prediction needs {MIN_SOLVED} evaluations with outputs, and the study has "
            f"{len(solved)}; let it run longer"
        )
    regress: Regress = output_regression.regress
    memories: dict[str, Memory] = {}
    if study.is_surface:
        regress, memories = methods.surface(study).regress, response_surface.memories(state)
    else:
        solved = solved[:: math.ceil(len(solved) / MAX_SOLVED)]
    u, fits = problem.coordinates(study, [done.point for done in solved]), {}
    for name in response_surface.outputs(solved):
        values = np.array([done.outputs[name] for done in solved])
        rng = np.random.default_rng(study.seed)
        fits[name] = values, regress(distributions.joint(study), u, values, memories.get(name), rng)
    return fits
