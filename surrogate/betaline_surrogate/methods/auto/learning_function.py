"""This module chooses the evaluations that would most reduce the uncertainty of a probability.

`method` calls `enrich` for each probability whose interval is still wide. The candidates are a
weighted subsample of the integration points, as rows of an (n, d) array in u.

An evaluation at point c lowers the variance at point i by cov(i, c)² / (var(c) + noise), whatever
its result. So points under way, and points just chosen, are accounted for without a guess at their
outcome, and nothing more is needed to choose many points at once.
"""

from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.interval import Candidates
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import among, farthest, squared_distances
from betaline_surrogate.gp.mixture import ProcessMixture, Term
from betaline_surrogate.learner import Evidence
from betaline_surrogate.modes.mixture import EnvelopeMixture

# This share of a candidate's merit is the fall in the probability's variance. The rest is the fall
# in misclassification, summed over the candidates.
OVERALL = 0.5
# A standard normal point lies about √d from the origin. More than this beyond that lies no
# probability that matters, and models behave badly.
REACH = 8.5
# A solver's noise is a function of its inputs, so a repeat this near in u adds nothing.
APART = 0.02
MAX_SOUGHT = 12  # Among more variables than this, values are sought only for so many slopes.
NEIGHBOURS = 300  # `seek_values` chooses among this many points.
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
    """This is proportional to −∂ ln(probability) / ∂(the process's mean at each candidate)."""
    weight: float

    def gains(self) -> Matrix:
        """Return (2, n): each candidate's gain in misclassification and in variance of ln pf."""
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
    function: ProcessMixture, term: Term, sensitivity: Vector, solves: Vector
) -> _Lookahead:
    """Return the lookahead of one term of `function`.

    `sensitivity` (n,) is ∂ ln(probability) / ∂p, where p is the probability that the function is
    negative at a candidate, and `solves` the probability of getting outputs. With z = mean / sd,
    `error` is Φ(−|z|) and `fall` is exp(−z²/2), except for a measurement.
    """
    process, mean, sd, n = term.process, term.mean, term.sd, len(sensitivity)
    error, fall = function.error_and_sensitivity(process, mean[:n], sd[:n])
    sensitivity = sensitivity * np.broadcast_to(term.decides, sd.shape)[:n]
    return _Lookahead(
        covariance=process.covariance(term.points),
        noise=process.noise(mean, sd) + 1e-4 * sd**2,  # The covariance is no more exact.
        teaches=solves * term.governs if function.needs_outputs else np.ones(len(sd)),
        pointwise=np.abs(sensitivity) * error / sd[:n] ** 2,
        overall=sensitivity * fall / sd[:n],
        weight=term.weight,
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
    """Return up to `count` of the candidates, the most useful first.

    `unsolved` holds those of the `finished` points that were incompatible or non-converged.
    """
    n = len(candidates.u)
    if not n or count <= 0:
        return candidates.u[:0]
    u = np.vstack([candidates.u, under_way])
    near = squared_distances(u, unsolved).min(axis=1, initial=np.inf)
    solves = surrogate.solves(u) * -np.expm1(-near / AVOID**2)
    lookaheads = [
        _lookahead(function, term, sensitivity, solves)
        for function, sensitivity in zip(surrogate.functions, candidates.sensitivity, strict=True)
        for term in function.terms(u)
    ]
    for lookahead in lookaheads:
        for point in range(n, len(u)):
            lookahead.expect(point)

    taken = np.vstack([finished, under_way])
    gap = squared_distances(candidates.u, taken).min(axis=1)
    free = ~among(candidates.u, taken) & (
        np.linalg.norm(candidates.u, axis=1) < REACH + np.sqrt(u.shape[1])
    )
    chosen: list[int] = []
    while len(chosen) < count and free.any():
        gains = sum((lookahead.gains() for lookahead in lookaheads), np.zeros((2, n)))
        # Each criterion is divided by its largest value, so that the two can be added.
        gains /= np.maximum(gains.max(axis=1, keepdims=True), np.finfo(float).tiny)
        merit = np.array([1 - OVERALL, OVERALL]) @ gains * np.minimum(gap / APART**2, 1)
        chosen.append(int(np.argmax(np.where(free, merit, -1))))
        free[chosen[-1]] = False
        if len(chosen) < count:
            gap = np.minimum(gap, np.sum((candidates.u - u[chosen[-1]]) ** 2, axis=1))
            for lookahead in lookaheads:
                lookahead.expect(chosen[-1])
    return candidates.u[chosen]


def seek_values(
    surrogate: Surrogate, evidence: Evidence, taken: Matrix, count: int, rng: np.random.Generator
) -> Matrix:
    """Return up to `count` points beside the few evaluations whose output is off its plateau.

    If an output is zero or capped in nearly all runs, the uncertainty of pf lies where it is so
    too, and `enrich` would collect more bounds. A plane through values is worth far more.
    """
    d = taken.shape[1]
    for function, bounds in zip(surrogate.functions, evidence.bounds, strict=False):
        is_cut, valued = bounds.is_one_sided, evidence.u[evidence.ok & ~bounds.is_one_sided]
        missing = min(d, MAX_SOUGHT) + 2 - len(valued) - (len(taken) - len(evidence.u)) // 2
        if isinstance(function, EnvelopeMixture) and is_cut.any() and len(valued) and missing > 0:
            near = valued[rng.integers(len(valued), size=NEIGHBOURS)]
            near = near * rng.uniform(0.6, 1.1, (NEIGHBOURS, 1)) + 0.8 * rng.standard_normal(
                near.shape
            )
            # A value that is near the limit state, at a likely point, is worth most.
            merit = (function.p_value(near) * surrogate.solves(near)) ** 2
            merit *= np.exp(-np.vecdot(near, near) / 12) / (4 + function.margin(near) ** 2)
            return farthest(min(count, missing), near, taken, merit)
    return taken[:0]
