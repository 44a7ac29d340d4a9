"""The goal of a response surface: evaluate where the prediction is least sure.

The evidence has a row for each output. There is no pf, and the estimate only carries figures.
"""

from dataclasses import dataclass
from typing import cast

import numpy as np

from betaline_surrogate import classifier
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.kriging import Kriging
from betaline_surrogate.learner import End, Estimate, Probability
from betaline_surrogate.published import pools
from betaline_surrogate.published.fit import Fit, pooled
from betaline_surrogate.published.loop import Conclusion, Turn
from betaline_surrogate.regression import Regression

TYPICAL = 1_500  # points of the population; with its outermost ones they hold the largest variance
MEMBERS = 20  # of a mixture: enough to rank variances


def leave_one_out_error(fit: Fit, values: Vector) -> float:
    """Its root mean square, as a share of the sd of the values."""
    size = np.abs(values).max()
    if not np.ptp(values):
        return 0.0
    errors = np.clip((fit.leave_one_out()[0] - values) / size, -1e6, 1e6)
    return float(np.sqrt(np.mean(errors**2)) / np.std(values / size))


@dataclass(frozen=True)
class Surface:
    population: int

    def __call__(self, turn: Turn, fits: list[Fit]) -> Conclusion:
        problem, evidence = turn.problem, turn.evidence
        pool = pools.population(problem.seed, problem.inputs.dimension, self.population)
        typical = min(TYPICAL, len(pool))
        u = pool.points(np.union1d(np.arange(typical), pool.outermost))
        outputs, solves = (evidence.a - evidence.b)[:, evidence.ok], _solves(turn, u)

        errors = [leave_one_out_error(*pair) for pair in zip(fits, outputs, strict=True)]
        varying = [fit for fit, values in zip(fits, outputs, strict=True) if np.ptp(values)]
        doubts = np.array([_doubt(fit, u, solves[:typical]) for fit in varying])
        doubt = np.sqrt(np.average(doubts[:, :typical] ** 2, axis=1, weights=solves[:typical]))
        estimate = Estimate(
            pf=Probability(0, 0, 1),
            pf_imputed=0,
            diagnostics={"leave_one_out": errors, "typical_sd": float(doubt.max())},
        )
        # The first design chose no point for being hard to predict, so its errors prove little.
        is_tested = evidence.ok.sum() >= 2 * turn.initial
        if is_tested and max(*errors, doubt.max()) <= problem.accuracy:
            return estimate, turn.nothing, End.CONVERGED
        merits = doubts * solves**2 * ~pools.among(u, turn.taken)
        return estimate, _largest_variance(turn, varying, u, merits), None


def _solves(turn: Turn, u: Matrix) -> Vector:
    """The chance that an evaluation gives outputs."""
    evidence, inputs = turn.evidence, turn.problem.inputs
    if evidence.ok.all():
        return np.ones(len(u))
    d = len(inputs.factor)
    kernels = classifier.region_kernels(d) + classifier.scatter_kernels(d)
    unsolved = classifier.learn(kernels, inputs.normal, evidence.u, ~evidence.ok)
    return np.maximum(1 - classifier.of_labels(unsolved).predict(u)[1], 1e-6)


def _doubt(fit: Fit, u: Matrix, weights: Vector) -> Vector:
    """The sd of the prediction, over that of the output among the first, typical points."""
    shares = fit.belief.weights[:MEMBERS]
    parts = [member.predict(u) for member in fit.belief.members[:MEMBERS]]
    mean, sd = pooled(shares / shares.sum(), parts)
    typical = fit.decode(mean[: len(weights)])
    size = np.abs(typical).max() or 1
    scatter = size * np.sqrt(np.cov(typical / size, aweights=weights, ddof=0) + 1e-24)
    return np.asarray(
        np.minimum((fit.decode(mean + sd) - fit.decode(mean - sd)) / 2 / scatter, 1e6)
    )


def _largest_variance(turn: Turn, fits: list[Fit], u: Matrix, merits: Matrix) -> Matrix:
    """One after another. What an evaluation takes off a variance does not depend on its result."""
    processes = [cast(Regression, fit.belief.members[0]) for fit in fits]
    chosen: list[int] = []
    before: Matrix | None = None
    for _ in range(turn.room):
        left = merits
        if len(pending := np.vstack([turn.under_way, u[chosen]])):
            if before is None:
                before = np.array([_sd_after(process, pending[:0], u) for process in processes])
            left = merits * [_sd_after(process, pending, u) for process in processes] / before
        merit = left.max(axis=0)
        merit[chosen] = 0
        if not merit.any():
            break
        chosen.append(int(merit.argmax()))
    return u[chosen]


def _sd_after(process: Regression, pending: Matrix, u: Matrix) -> Vector:
    old = process.kriging
    points = np.vstack([old.points, process.space(pending)])
    new = Kriging(old.kernel, points, np.zeros(len(points)), old.noise, 0.0)
    return new.predict(process.space(u))[1]
