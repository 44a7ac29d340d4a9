"""This module estimates a fragility curve: pf against an output's threshold, or an input's value.

One regression serves every threshold, so a curve needs no study for each. The default method calls
it.
"""

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.learner import NEGLIGIBLE, Curve, CurvePoint, Probability

# Each threshold gets this many integration points. Neighbouring thresholds are uncertain at the
# same places, so none needs many.
POOL = 3_000
# Intervals are widened by this factor so that they hold at all thresholds at once. It is
# Bonferroni's correction for fifteen thresholds.
WIDENING = 1.5
CHECKED = 4  # The model must confirm the limit state at this many thresholds along the curve.


def estimate_thresholds(
    curve: Curve, surrogate: Surrogate, hints: Matrix, rng: np.random.Generator
) -> list[ProbabilityEstimate]:
    """Return an estimate of pf for each threshold, in their order.

    `hints` are (k, d) points near which failure is expected.
    """
    held = [surrogate.at(setting) for setting in curve.settings]
    if curve.row is not None:
        held = [surrogate.at_threshold(curve.row, index) for index in range(len(curve.thresholds))]
    accuracy = curve.accuracy / WIDENING
    return [ProbabilityEstimate.of(each, accuracy, hints, rng, POOL) for each in held]


def resolved(estimates: list[ProbabilityEstimate]) -> list[ProbabilityEstimate]:
    """Return the estimates whose pf is not negligible. The others only get an upper bound."""
    return [estimate for estimate in estimates if estimate.probability.value >= NEGLIGIBLE]


def checked(estimates: list[ProbabilityEstimate]) -> list[ProbabilityEstimate]:
    """Return the few estimates to confirm by evaluations, from the smallest pf to the largest."""
    ranked = sorted(resolved(estimates), key=lambda estimate: estimate.probability.value)
    places = np.linspace(0, len(ranked) - 1, min(CHECKED, len(ranked))).round()
    return [ranked[int(place)] for place in places]


def points(
    curve: Curve, estimates: list[ProbabilityEstimate], rng: np.random.Generator, *, full: bool
) -> list[CurvePoint]:
    """Return the points of the curve, with their intervals widened to hold together.

    If `full`, each `pf_imputed` is integrated on samples of its own.
    """
    found = []
    for threshold, estimate in zip(curve.thresholds, estimates, strict=False):
        pf, imputed = estimate.probability, estimate.imputed(curve.accuracy if full else None, rng)
        low, high = np.clip(pf.value + WIDENING * (np.array([pf.low, pf.high]) - pf.value), 0, 1)
        pf = Probability(pf.value, float(low), float(high))
        if pf.value < NEGLIGIBLE:
            pf = Probability(0, 0, max(pf.high, NEGLIGIBLE))
        imputed = imputed if imputed >= NEGLIGIBLE else 0
        found.append(CurvePoint(threshold=threshold, pf=pf, pf_imputed=imputed))
    return found
