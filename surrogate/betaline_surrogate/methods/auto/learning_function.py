"""This module chooses the evaluations that would most reduce the uncertainty of a probability.

`method` calls `enrich` while an interval is wide. The candidates are a weighted subsample of the
integration points, as rows of an (n, d) array in u.

An evaluation at c takes cov(i, c)² / (var(c) + noise) from the variance at i, whatever its
result. So points under way, and points just chosen, are accounted for without a guess at their
outcome, and nothing more is needed to choose many points at once.
"""

from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.interval import Candidates
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.gp.mixture import Process, ProcessMixture

# This weighs the probability's own variance against misclassification point by point.
OVERALL = 0.5
REACH = 8.5  # Farther out in u lies no probability that matters, and models behave badly.
# A solver's noise is a function of its inputs, so a repeat this near in u adds nothing.
APART = 0.02
AVOID = 0.5  # This near in u to a point that gave no outputs, another will likely give none.


@dataclass(kw_only=True, eq=False)
class _Lookahead:
    """This holds one process's covariance over the candidates and then the points under way."""

    covariance: Matrix
    noise: Vector
    teaches: Vector
    """This is the probability that an evaluation at each point gives this process any data."""
    pointwise: Vector
    """This is each candidate's weighted misclassification, per unit of its variance."""
    overall: Vector
    """This is ∂ ln(probability) / ∂(the function's value at each candidate)."""
    weight: float

    def gains(self) -> Matrix:
        """Return (2, n): how much evaluating each candidate would reduce the two uncertainties."""
        n = len(self.pointwise)
        cov = self.covariance[:n, :n]
        removed = np.array([self.pointwise @ cov**2, (self.overall @ cov) ** 2])
        total = np.maximum(cov.diagonal(), 0) + self.noise[:n]
        return np.asarray(self.weight * self.teaches[:n] * removed / total)

    def expect(self, point: int) -> None:
        """Reduce the covariance as an evaluation at row `point` is expected to."""
        column = self.covariance[point].copy()
        total = max(column[point], 0) + self.noise[point]
        self.covariance -= np.outer(column, column * self.teaches[point] / total)


def _lookahead(
    function: ProcessMixture,
    process: Process,
    weight: float,
    u: Matrix,
    sensitivity: Vector,
    teaches: Vector,
) -> _Lookahead:
    mean, sd = process.predict(u)
    n = len(sensitivity)
    error, fall = function.error_and_sensitivity(process, mean[:n], sd[:n])
    return _Lookahead(
        covariance=process.covariance(u),
        noise=process.noise(mean, sd) + 1e-4 * sd**2,  # The covariance is no more exact.
        teaches=teaches if function.needs_outputs else np.ones(len(u)),
        pointwise=np.abs(sensitivity) * error / sd[:n] ** 2,
        overall=sensitivity * fall / sd[:n],
        weight=weight,
    )


def enrich(
    surrogate: Surrogate,
    candidates: Candidates,
    count: int,
    *,
    under_way: Matrix,
    finished: Matrix,
    unsolved: Matrix,
) -> Matrix:
    """Return up to `count` of the candidates, the most useful first."""
    n = len(candidates.u)
    if not n or count <= 0:
        return candidates.u[:0]
    u = np.vstack([candidates.u, under_way])
    near = squared_distances(u, unsolved).min(axis=1, initial=np.inf)
    solves = surrogate.solves(u) * -np.expm1(-near / AVOID**2)
    lookaheads = [
        _lookahead(function, member, weight, u, sensitivity, solves)
        for function, sensitivity in zip(surrogate.functions, candidates.sensitivity, strict=True)
        for member, weight in zip(function.members, function.weights, strict=True)
    ]
    for lookahead in lookaheads:
        for point in range(n, len(u)):
            lookahead.expect(point)

    gap = squared_distances(candidates.u, np.vstack([finished, under_way])).min(axis=1)
    free = (gap > 0) & (np.linalg.norm(candidates.u, axis=1) < REACH + np.sqrt(u.shape[1]))
    chosen: list[int] = []
    while len(chosen) < count and free.any():
        gains = sum((lookahead.gains() for lookahead in lookaheads), np.zeros((2, n)))
        gains /= np.maximum(gains.max(axis=1, keepdims=True), np.finfo(float).tiny)
        merit = np.array([1 - OVERALL, OVERALL]) @ gains * np.minimum(gap / APART**2, 1)
        chosen.append(int(np.argmax(np.where(free, merit, -1))))
        free[chosen[-1]] = False
        if len(chosen) < count:
            gap = np.minimum(gap, np.sum((candidates.u - u[chosen[-1]]) ** 2, axis=1))
            for lookahead in lookaheads:
                lookahead.expect(chosen[-1])
    return candidates.u[chosen]
