"""This module holds the learning rule and the stopping rule of the two-stage method.

The method has two models. A classifier predicts where the solver finds the inputs incompatible, and
a regression predicts the margin elsewhere. Each new point is chosen to improve one of the two.
`papers.two_stage` passes the methods of `Stages` to `reliability` as its rules.

P₁ is the probability of the incompatible region. μ and σ are the mean and sd of the predicted
margin at a sample, and w is the sample's weight. Section and equation numbers are those of
Van den Eijnden, Schweckendiek and Hicks (2022), "Metamodelling for geotechnical reliability
analysis with noisy and incomplete models".
"""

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

CLASSIFIER_TOLERANCE = 0.05  # P₁ is steady once it changes by less than this share (equation 23).
IRRELEVANT = 0.01  # While P₁ / pf is below this, the classifier need not converge (equation 23).


def variance_after(variance: Vector, noise: Vector) -> Vector:
    """Return the variance that is left at a point once it has been evaluated (equation 17).

    It is σ² n / (σ² + n), where n is the variance of the noise.
    """
    return variance * noise / (variance + noise)


def unis(prediction: PopulationPrediction) -> Vector:
    """Return the learning function UNIS, for noise and importance sampling, at each sample.

    UNIS = w (Φ(−|μ| / σ) − Φ(−|μ| / σ₊)), where σ₊ is the sd after evaluating the sample
    (equation 16). It is the weighted fall in the probability that the sample is misclassified.
    """
    after = prediction.p.copy()
    for j, function in enumerate(prediction.surrogate.functions):
        if function.needs_outputs:
            mean, sd = function.members[0].predict(prediction.u)
            left = variance_after(sd**2, function.members[0].noise(mean, sd))
            after[j] = special.ndtr(-mean / np.sqrt(left))
        else:
            after[j] = prediction.indicators[j]
    fall = prediction.wrong - replace(prediction, p=after).wrong
    return np.asarray(prediction.weights * np.maximum(fall, 0))


def _classified(prediction: PopulationPrediction) -> PopulationPrediction:
    """Return the prediction with the classifier of incompatible points taken as certain."""
    if prediction.surrogate.incompatible is None:
        return prediction
    return replace(prediction, p=np.vstack([prediction.p[:-1], prediction.indicators[-1]]))


@dataclass(frozen=True)
class Stages:
    """These are the two rules. `tolerance` is that of the regression, on (pf⁺ − pf⁻) / pf."""

    tolerance: float

    def stop(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        """Return whether both the regression and the classifier have converged."""
        return all(self._converged(context, prediction))

    def learn(self, context: LoopContext, prediction: PopulationPrediction, free: Mask) -> Matrix:
        """Choose points among the `free` samples, each for one of the two models (section 3.4).

        If one model has converged, the other gets all the points. If neither has, each point goes
        to the regression with the probability pf / (pf + P₁). The regression takes the largest
        UNIS, and the classifier the sample whose class is least sure.
        """
        regression, classifier = self._converged(context, prediction)
        share = 1.0 if classifier else 0.0
        if not (regression or classifier):
            pf = prediction.pf
            share = pf / (pf + prediction.region().pf) if pf else 0.5
        count = int(np.sum(context.rng.random(context.room) < share))

        prediction = prediction.only(free)
        feasible = _classified(prediction)
        merit = feasible.weights * feasible.wrong
        feasible = feasible.only(batch_selection.best(merit, 5 * batch_selection.CANDIDATES))
        chosen = batch_selection.fill(feasible.u, unis(feasible), context.under_way, count)
        if count == context.room or prediction.surrogate.incompatible is None:
            return chosen

        u = prediction.u[~among(prediction.u, chosen, IDENTICAL)]
        mean, sd = prediction.surrogate.incompatible.members[0].predict(u)
        label = classifier_laplace.class_probability(mean, sd)
        merit, under_way = np.minimum(label, 1 - label), np.vstack([context.under_way, chosen])
        more = batch_selection.fill(u, merit, under_way, context.room - count)
        context.state.sent_to_classify = [*context.state.sent_to_classify, *more[:, 0].tolist()]
        return np.vstack([chosen, more])

    def _converged(
        self, context: LoopContext, prediction: PopulationPrediction
    ) -> tuple[bool, bool]:
        """Return whether the regression has converged, and whether the classifier has.

        The regression has when the bounds on pf are close (equation 8). The classifier has when P₁
        is negligible, or has been steady while the points chosen for it came in (equation 23).
        """
        regression = BoundsAreClose(self.tolerance)(context, _classified(prediction))
        if prediction.surrogate.incompatible is None:
            return regression, True
        p1 = prediction.region().pf
        sent = context.state.sent_to_classify
        finished = int(np.isin(sent, context.evidence.proposed[:, 0]).sum())
        last = np.array(context.record("p_incompatible", finished, p1, STEADY))
        steady = len(last) == STEADY and np.abs(last - p1).max() < CLASSIFIER_TOLERANCE * p1
        return regression, bool(steady or p1 <= IRRELEVANT * prediction.pf)
