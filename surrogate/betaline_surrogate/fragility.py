"""A fragility curve: one surrogate of the output, asked about each threshold in turn."""

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.assessment import Answer
from betaline_surrogate.learner import NEGLIGIBLE, Curve, CurvePoint, Probability
from betaline_surrogate.surrogate import Surrogate

POOL = 3_000  # for each threshold. Neighbours share their doubt, so none needs a large one


def answers(
    curve: Curve, surrogate: Surrogate, hints: Matrix, rng: np.random.Generator
) -> list[Answer]:
    """In the order of the thresholds."""
    return [
        Answer.of(surrogate.at_threshold(curve.row, index), curve.accuracy, hints, rng, POOL)
        for index in range(len(curve.thresholds))
    ]


def resolved(answers: list[Answer]) -> list[Answer]:
    """Those with a pf to speak of. The others only get an upper bound."""
    return [answer for answer in answers if answer.probability.value >= NEGLIGIBLE]


def points(
    curve: Curve, answers: list[Answer], rng: np.random.Generator, *, full: bool
) -> list[CurvePoint]:
    found = []
    for threshold, answer in zip(curve.thresholds, answers, strict=False):
        pf, imputed = answer.probability, answer.imputed(curve.accuracy if full else None, rng)
        if pf.value < NEGLIGIBLE:
            pf = Probability(0, 0, max(pf.high, NEGLIGIBLE))
        imputed = imputed if imputed >= NEGLIGIBLE else 0
        found.append(CurvePoint(threshold=threshold, pf=pf, pf_imputed=imputed))
    return found
