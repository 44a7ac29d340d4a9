"""A fragility curve: one surrogate of the output, asked about each threshold in turn."""

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.learner import NEGLIGIBLE, Curve, CurvePoint, Probability

POOL = 3_000  # for each threshold. Neighbours share their doubt, so none needs a large one
TOGETHER = 1.5  # a band must hold at all thresholds at once: Bonferroni's widening for fifteen
CHECKED = 4  # thresholds along the curve at which the solver must confirm the limit state


def answers(
    curve: Curve, surrogate: Surrogate, hints: Matrix, rng: np.random.Generator
) -> list[ProbabilityEstimate]:
    """In the order of the thresholds."""
    accuracy = curve.accuracy / TOGETHER
    return [
        ProbabilityEstimate.of(surrogate.at_threshold(curve.row, index), accuracy, hints, rng, POOL)
        for index in range(len(curve.thresholds))
    ]


def resolved(answers: list[ProbabilityEstimate]) -> list[ProbabilityEstimate]:
    """Those with a pf to speak of. The others only get an upper bound."""
    return [answer for answer in answers if answer.probability.value >= NEGLIGIBLE]


def checked(answers: list[ProbabilityEstimate]) -> list[ProbabilityEstimate]:
    """From the rarest to the commonest."""
    ranked = sorted(resolved(answers), key=lambda answer: answer.probability.value)
    places = np.linspace(0, len(ranked) - 1, min(CHECKED, len(ranked))).round()
    return [ranked[int(place)] for place in places]


def points(
    curve: Curve, answers: list[ProbabilityEstimate], rng: np.random.Generator, *, full: bool
) -> list[CurvePoint]:
    found = []
    for threshold, answer in zip(curve.thresholds, answers, strict=False):
        pf, imputed = answer.probability, answer.imputed(curve.accuracy if full else None, rng)
        low, high = np.clip(pf.value + TOGETHER * (np.array([pf.low, pf.high]) - pf.value), 0, 1)
        pf = Probability(pf.value, float(low), float(high))
        if pf.value < NEGLIGIBLE:
            pf = Probability(0, 0, max(pf.high, NEGLIGIBLE))
        imputed = imputed if imputed >= NEGLIGIBLE else 0
        found.append(CurvePoint(threshold=threshold, pf=pf, pf_imputed=imputed))
    return found
