"""The rules of Van den Eijnden et al.: a regression and a classifier that take turns to learn."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.geometry import IDENTICAL, among
from betaline_surrogate.gp import classifier_laplace
from betaline_surrogate.methods.published import batch_selection
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.rules import STEADY, BoundsAreClose
from betaline_surrogate.methods.published.screening import PopulationPrediction

CLASSIFIER_TOLERANCE = 0.05  # on P₁, over five of the classifier's own evaluations
IRRELEVANT = 0.01  # P₁ / pf, below which the classifier need not converge


def variance_after(variance: Vector, noise: Vector) -> Vector:
    """Variance left at a point once it has been evaluated: s² n / (s² + n)."""
    return variance * noise / (variance + noise)


def unis(reading: PopulationPrediction) -> Vector:
    """w (Φ(−|mean| / sd) − Φ(−|mean| / sd after)): what evaluating a point would settle of it."""
    after = reading.p.copy()
    for j, function in enumerate(reading.surrogate.functions):
        if function.needs_outputs:
            mean, sd = function.members[0].predict(reading.u)
            left = variance_after(sd**2, function.members[0].noise(mean, sd))
            after[j] = special.ndtr(-mean / np.sqrt(left))
        else:
            after[j] = reading.guess[j]
    return np.asarray(
        reading.weights * np.maximum(reading.wrong - replace(reading, p=after).wrong, 0)
    )


def _classified(reading: PopulationPrediction) -> PopulationPrediction:
    """With the classifier of incompatible points taken at its word."""
    if reading.surrogate.incompatible is None:
        return reading
    return replace(reading, p=np.vstack([reading.p[:-1], reading.guess[-1]]))


@dataclass(frozen=True)
class Stages:
    tolerance: float

    def stop(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        return all(self._converged(turn, reading))

    def learn(self, turn: LoopContext, reading: PopulationPrediction, free: Mask) -> Matrix:
        """A model that has converged rests. Otherwise the regression's odds are pf to P₁."""
        regression, classifier = self._converged(turn, reading)
        odds = 1.0 if classifier else 0.0
        if not (regression or classifier):
            odds = reading.pf / (reading.pf + reading.region().pf) if reading.pf else 0.5
        count = int(np.sum(turn.rng.random(turn.room) < odds))

        reading = reading.only(free)
        feasible = _classified(reading)
        feasible = feasible.only(
            batch_selection.best(feasible.weights * feasible.wrong, 5 * batch_selection.CANDIDATES)
        )
        chosen = batch_selection.fill(feasible.u, unis(feasible), turn.under_way, count)
        if count == turn.room or reading.surrogate.incompatible is None:
            return chosen

        u = reading.u[~among(reading.u, chosen, IDENTICAL)]
        label = classifier_laplace.class_probability(
            *reading.surrogate.incompatible.members[0].predict(u)
        )
        under_way = np.vstack([turn.under_way, chosen])
        more = batch_selection.fill(u, np.minimum(label, 1 - label), under_way, turn.room - count)
        turn.state.sent_to_classify = [*turn.state.sent_to_classify, *more[:, 0].tolist()]
        return np.vstack([chosen, more])

    def _converged(self, turn: LoopContext, reading: PopulationPrediction) -> tuple[bool, bool]:
        regression, classifier = BoundsAreClose(self.tolerance)(turn, _classified(reading)), True
        if reading.surrogate.incompatible is not None:
            p1 = reading.region().pf
            back = int(np.isin(turn.state.sent_to_classify, turn.evidence.u[:, 0]).sum())
            last = np.array(turn.record("p_incompatible", back, p1, STEADY))
            steady = len(last) == STEADY and np.abs(last - p1).max() < CLASSIFIER_TOLERANCE * p1
            classifier = bool(steady or p1 <= IRRELEVANT * reading.pf)
        return regression, classifier
