"""Learning rules, which choose points, and stopping rules.

A learning rule is told which points are free to be evaluated. For a system, or with a classifier,
"the sign of the prediction" reads "whether the point fails", which is the same for one function.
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

TAIL = 0.025
STEADY = 5  # estimates that must agree
SHORTLIST = 100  # most doubtful points of a cluster, for which percentiles are worked out
NODES = np.polynomial.legendre.leggauss(24)


def smallest_u(turn: LoopContext, reading: PopulationPrediction, free: Mask) -> Matrix:
    """U = |mean| / sd, so the point most likely to be misclassified: Φ(−U)."""
    return batch_selection.fill(reading.u[free], reading.wrong[free], turn.under_way, turn.room)


@dataclass(frozen=True)
class SignsAreSure:
    """min U ≥ `u_min`."""

    u_min: float

    def __call__(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        return bool(reading.wrong.max(initial=0) <= special.ndtr(-self.u_min))


def sign_covariance(z: Vector, correlation: Matrix) -> Matrix:
    """Φ₂(zᵢ, zⱼ; ρ) − Φ(zᵢ) Φ(zⱼ), which is the integral of the density φ₂ over ρ = sin t."""
    nodes, weights = NODES
    reach = np.arcsin(np.clip(correlation, -1, 1))
    t = reach[..., None] * (nodes + 1) / 2
    a, b = z[:, None, None], z[None, :, None]
    density = np.exp(-(a**2 + b**2 - 2 * a * b * np.sin(t)) / (2 * np.cos(t) ** 2))
    return np.asarray(reach * (density @ weights) / (4 * np.pi))


@dataclass(frozen=True)
class LargestContribution:
    """Of the `n_can` most doubtful, the largest cᵢ = eᵢ (1 − eᵢ) + Σⱼ (eᵢⱼ − eᵢ eⱼ)."""

    n_can: int

    def __call__(self, turn: LoopContext, reading: PopulationPrediction, free: Mask) -> Matrix:
        reading = reading.only(free)

        def choose(rows: Indices) -> int:
            return int(rows[np.argmax(self.contributions(reading.only(rows[: self.n_can])))])

        merit = reading.chance * (1 - reading.chance)
        return batch_selection.fill(reading.u, merit, turn.under_way, turn.room, choose)

    @staticmethod
    def contributions(reading: PopulationPrediction) -> Vector:
        """Each function of a system counts by how far its sign decides the point's."""
        event, total = reading.surrogate.pf.event, np.zeros(len(reading.u))
        for j, function in enumerate(reading.surrogate.functions):
            row = (np.arange(len(reading.p)) == j)[:, None]
            negative, positive = (event.probability(np.where(row, p, reading.p)) for p in (1, 0))
            mean, sd = function.members[0].predict(reading.u)
            correlation = function.members[0].covariance(reading.u) / sd / sd[:, None]
            decides = negative - positive
            total += decides * (sign_covariance(-mean / sd, correlation) @ decides)
        return total


@dataclass(frozen=True)
class NearExpectation:
    """|pf − E(pf)| / pf < `tolerance`, which is first asked after one point has been added."""

    tolerance: float

    def __call__(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        gap = abs(reading.pf - reading.share(reading.chance))
        return gap < self.tolerance * reading.pf and len(turn.evidence.u) > turn.initial


@dataclass(frozen=True)
class FarthestOnLimitState:
    """Of the `nearest` points to the limit state, the farthest from all that are taken."""

    nearest: int

    def __call__(self, turn: LoopContext, reading: PopulationPrediction, free: Mask) -> Matrix:
        margin = np.abs(reading.surrogate.pf.event.margin(reading.g[:, free]))
        near = reading.u[free][batch_selection.best(-margin, max(self.nearest, turn.room))]
        return farthest(turn.room, near, turn.taken, np.ones(len(near)))


@dataclass(frozen=True)
class Steady:
    """The last five estimates span less than `tolerance` of their mean."""

    tolerance: float

    def __call__(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        # An evaluation that did not converge changes nothing, and must not pass for stability.
        last = turn.record("pf", int(turn.evidence.ok.sum()), reading.pf, STEADY)
        return len(last) == STEADY and bool(np.ptp(last) < self.tolerance * np.mean(last))


def smallest_percentile_u(turn: LoopContext, reading: PopulationPrediction, free: Mask) -> Matrix:
    """U = |P50| / max(P97.5 − P50, P50 − P2.5)."""
    reading = reading.only(free)

    def choose(rows: Indices) -> int:
        signed = []
        for function in reading.surrogate.functions:
            median, low, high = percentiles(function, reading.u[rows[:SHORTLIST]])
            signed.append(median / np.maximum(high - median, median - low))
        return int(rows[np.argmin(np.abs(reading.surrogate.pf.event.margin(np.array(signed))))])

    return batch_selection.fill(reading.u, reading.wrong, turn.under_way, turn.room, choose)


@dataclass(frozen=True)
class BoundsAreClose:
    """(pf⁺ − pf⁻) / pf < `tolerance`, with pf⁺ = P(P2.5 ≤ 0) and pf⁻ = P(P97.5 ≤ 0)."""

    tolerance: float

    def __call__(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        between = (reading.chance > TAIL) & (reading.chance < 1 - TAIL)
        return reading.share(between) < self.tolerance * reading.pf
