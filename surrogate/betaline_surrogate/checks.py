"""Evaluations that test the predicted limit state where it is farthest from any evaluation."""

import numpy as np

from betaline_surrogate import start
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.sampling import resample
from betaline_surrogate.surrogate import Surrogate
from betaline_surrogate.survey import Survey

CHECKS = 2  # even an exact plane is not believed before the solver has confirmed it twice


def checks(
    surrogate: Surrogate, survey: Survey, count: int, taken: Matrix, rng: np.random.Generator
) -> Matrix:
    """Points from the third of the event's mass that is nearest its edge."""
    margin = survey.question.event.margin(survey.g)
    sides = [survey.weights * (margin < 0), survey.weights * (margin >= 0)]
    mass = min(sides, key=np.sum)
    if count <= 0 or not mass.any():
        return taken[:0]
    rows = np.unique(resample(mass, 150, rng))
    edge = survey.u[rows[np.argsort(np.abs(margin[rows]))[: len(rows) // 3 + 1]]]
    return start.farthest(count, edge, taken, surrogate.solves(edge) ** 2)
