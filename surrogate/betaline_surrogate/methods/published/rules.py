"""This module holds learning rules, which choose points, and stopping rules, which end a study.

`papers` gives each method one of each, and `reliability` calls them with the surrogate's prediction
on a pool of samples. A learning rule is also given the mask `free` of the samples that it may
choose. It returns up to `context.room` of them, as a (count, d) array in u.

μ and σ are the mean and sd of the predicted margin at a sample, which fails where the margin is
negative. The prediction holds, for each sample:

- `chance`, the probability that it fails, e = Φ(−μ / σ);
- `wrong`, the probability that it is misclassified, Φ(−U) with U = |μ| / σ.

The papers have one margin. For a system, or with a classifier, both probabilities are those of the
whole failure event. `papers` has the full references.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.geometry import farthest
from betaline_surrogate.gp.fit import percentiles
from betaline_surrogate.methods.published import batch_selection
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.screening import PopulationPrediction

Learning = Callable[[LoopContext, PopulationPrediction, Mask], Matrix]
Stopping = Callable[[LoopContext, PopulationPrediction], bool]

TAIL = 0.025  # The bounds on pf come from the 2.5th and 97.5th percentiles of the prediction.
STEADY = 5  # This many successive estimates must agree, as in Liu et al., section 3.3.
# Percentiles are costly, so only this many of a cluster's least sure samples get them.
SHORTLIST = 100
# This quadrature serves `sign_covariance`, whose integrand is smooth.
NODES = np.polynomial.legendre.leggauss(24)


def smallest_u(context: LoopContext, prediction: PopulationPrediction, free: Mask) -> Matrix:
    """Choose the sample with the smallest U = |μ| / σ, which is the likeliest to be misclassified.

    This is the rule of Echard, Gayton and Lemaire (2011); see El Haj and Soubra, equation 11.
    """
    u, merit = prediction.u[free], prediction.wrong[free]
    return batch_selection.fill(u, merit, context.under_way, context.room)


@dataclass(frozen=True)
class SignsAreSure:
    """This rule stops when U ≥ `u_min` at every sample (Echard, Gayton and Lemaire, 2011)."""

    u_min: float

    def __call__(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        return bool(prediction.wrong.max(initial=0) <= special.ndtr(-self.u_min))


def sign_covariance(z: Vector, correlation: Matrix) -> Matrix:
    """Return the (n, n) covariance of the indicators 1[Zᵢ < zᵢ] of n correlated standard normals.

    It is Φ₂(zᵢ, zⱼ; ρ) − Φ(zᵢ) Φ(zⱼ), which equals the integral of the bivariate normal density
    φ₂(zᵢ, zⱼ; r) over r from 0 to ρ. Substituting r = sin t removes the singularity at |r| = 1.
    """
    nodes, weights = NODES
    upper = np.arcsin(np.clip(correlation, -1, 1))
    t = upper[..., None] * (nodes + 1) / 2
    a, b = z[:, None, None], z[None, :, None]
    density = np.exp(-(a**2 + b**2 - 2 * a * b * np.sin(t)) / (2 * np.cos(t) ** 2))
    return np.asarray(upper * (density @ weights) / (4 * np.pi))


@dataclass(frozen=True)
class LargestContribution:
    """This rule chooses the sample that contributes most to the variance of pf.

    Sample i contributes cᵢ = eᵢ (1 − eᵢ) + Σⱼ (eᵢⱼ − eᵢ eⱼ), where eᵢⱼ is the probability that
    both i and j fail, and j ≠ i (El Haj and Soubra, equation 16). Both i and j range over the
    `n_can` samples with the largest e (1 − e).
    """

    n_can: int

    def __call__(
        self, context: LoopContext, prediction: PopulationPrediction, free: Mask
    ) -> Matrix:
        prediction = prediction.only(free)

        def choose(rows: Indices) -> int:
            return int(rows[np.argmax(self.contributions(prediction.only(rows[: self.n_can])))])

        merit = prediction.chance * (1 - prediction.chance)
        return batch_selection.fill(prediction.u, merit, context.under_way, context.room, choose)

    @staticmethod
    def contributions(prediction: PopulationPrediction) -> Vector:
        """Return cᵢ for each sample.

        In a system, each function's covariance is weighted by how much its sign changes the
        probability that the sample fails.
        """
        event, total = prediction.surrogate.pf.event, np.zeros(len(prediction.u))
        for j, function in enumerate(prediction.surrogate.functions):
            row = (np.arange(len(prediction.p)) == j)[:, None]
            negative = event.probability(np.where(row, 1, prediction.p))
            positive = event.probability(np.where(row, 0, prediction.p))
            mean, sd = function.members[0].predict(prediction.u)
            correlation = function.members[0].covariance(prediction.u) / sd / sd[:, None]
            decides = negative - positive
            total += decides * (sign_covariance(-mean / sd, correlation) @ decides)
        return total


@dataclass(frozen=True)
class NearExpectation:
    """This rule stops when |pf − E(pf)| / pf < `tolerance` (El Haj and Soubra, equation 18).

    E(pf) is the mean of e over the pool (equation 13). The rule is first applied when one point has
    been added to the initial design.
    """

    tolerance: float

    def __call__(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        gap = abs(prediction.pf - prediction.share(prediction.chance))
        return gap < self.tolerance * prediction.pf and context.n > context.initial


@dataclass(frozen=True)
class FarthestOnLimitState:
    """This rule chooses a sample that is near the limit state and far from all evaluations.

    Of the `nearest` samples with the smallest |μ|, it takes the farthest from the points that are
    finished or under way (Liu et al., section 3.2).
    """

    nearest: int

    def __call__(
        self, context: LoopContext, prediction: PopulationPrediction, free: Mask
    ) -> Matrix:
        margin = np.abs(prediction.surrogate.pf.event.margin(prediction.g[:, free]))
        near = prediction.u[free][batch_selection.best(-margin, max(self.nearest, context.room))]
        return farthest(context.room, near, context.taken, np.ones(len(near)))


@dataclass(frozen=True)
class Steady:
    """This rule stops when the last five estimates of pf agree (Liu et al., section 3.3).

    They agree when (largest − smallest) / mean < `tolerance`.
    """

    tolerance: float

    def __call__(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        # An evaluation that did not converge changes nothing, and must not pass for stability.
        last = context.record("pf", int(context.evidence.ok.sum()), prediction.pf, STEADY)
        return len(last) == STEADY and bool(np.ptp(last) < self.tolerance * np.mean(last))


def smallest_percentile_u(
    context: LoopContext, prediction: PopulationPrediction, free: Mask
) -> Matrix:
    """Choose the sample with the smallest U = |P50| / max(P97.5 − P50, P50 − P2.5).

    The P are percentiles of the predicted margin. They replace μ and σ because a prediction that is
    averaged over hyperparameters is not normal (Navarro, 2024, equation 3.24).
    """
    prediction = prediction.only(free)

    def choose(rows: Indices) -> int:
        signed = []
        for function in prediction.surrogate.functions:
            median, low, high = percentiles(function, prediction.u[rows[:SHORTLIST]])
            signed.append(median / np.maximum(high - median, median - low))
        return int(rows[np.argmin(np.abs(prediction.surrogate.pf.event.margin(np.array(signed))))])

    return batch_selection.fill(
        prediction.u, prediction.wrong, context.under_way, context.room, choose
    )


@dataclass(frozen=True)
class BoundsAreClose:
    """This rule stops when (pf⁺ − pf⁻) / pf < `tolerance`.

    pf⁺ is the probability of the samples whose margin has a 2.5th percentile of at most 0, and pf⁻
    is the same for the 97.5th (Navarro, 2024, equations 4.19, 4.22 and 4.23). So pf⁺ − pf⁻ is the
    probability of the samples with 0.025 < e < 0.975.
    """

    tolerance: float

    def __call__(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        between = (prediction.chance > TAIL) & (prediction.chance < 1 - TAIL)
        return prediction.share(between) < self.tolerance * prediction.pf
