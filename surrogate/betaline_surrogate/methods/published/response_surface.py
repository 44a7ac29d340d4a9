"""The goal of a response surface: evaluate where the prediction is least sure.

That leads to the edges, so before a surface is believed it is also tested at typical inputs.
The evidence has a row for each output. There is no pf, and the estimate only carries figures.
"""

from dataclasses import dataclass
from typing import cast

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.geometry import IDENTICAL, among
from betaline_surrogate.gp import classifier_ep
from betaline_surrogate.gp.fit import Fit, pooled
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.learner import End, Estimate, Probability
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.step import Conclusion
from betaline_surrogate.sampling import populations
from betaline_surrogate.sampling.importance import even_normals

TYPICAL = 1_500  # points of the population; with its outermost ones they hold the largest variance
MEMBERS = 20  # of a mixture: enough to rank variances
TESTS = 16  # evenly spread over the input distribution: one falls in most regions of 10%


def leave_one_out_error(fit: Fit, values: Vector, is_test: Mask, scatter: float) -> float:
    """Its root mean square over the values' sd, or that of the tests over `scatter` if larger."""
    size = np.abs(values).max()
    squares = np.clip((fit.leave_one_out()[0] - values) / size, -1e6, 1e6) ** 2
    tested = np.sqrt(squares[is_test].mean()) * size / scatter if is_test.any() else 0
    return float(max(np.sqrt(squares.mean()) / np.std(values / size), tested))


@dataclass(frozen=True)
class Surface:
    population: int

    def __call__(self, turn: LoopContext, fits: list[Fit]) -> Conclusion:
        problem, evidence = turn.problem, turn.evidence
        pool = populations.population(problem.seed, problem.inputs.dimension, self.population)
        typical = min(TYPICAL, len(pool))
        u = pool.points(np.union1d(np.arange(typical), pool.outermost))
        outputs, solves = (evidence.a - evidence.b)[:, evidence.ok], _solves(turn, u)

        stream = np.random.default_rng([problem.seed, populations.STREAM + 2])
        tests = even_normals(8 * TESTS, u.shape[1], stream)  # with spares for those withdrawn
        is_test = among(evidence.u[evidence.ok], tests)
        errors, varying, rows = [0.0] * len(fits), [], []
        for j in np.flatnonzero(np.ptp(outputs, axis=1)):
            sd, scatter = _doubt(fits[j], u, solves[:typical])
            errors[j] = leave_one_out_error(fits[j], outputs[j], is_test, scatter)
            varying.append(fits[j])
            rows.append(sd)
        doubts = np.array(rows)
        uncertainty = np.sqrt(
            np.average(doubts[:, :typical] ** 2, axis=1, weights=solves[:typical])
        )
        estimate = Estimate(
            pf=Probability(0, 0, 1),
            pf_imputed=0,
            diagnostics={"leave_one_out": errors, "typical_sd": float(uncertainty.max())},
        )
        # The first design chose no point for being hard to predict, so its errors prove little.
        is_tried = evidence.ok.sum() >= 2 * turn.initial
        if is_tried and max(*errors, uncertainty.max()) <= problem.accuracy:
            proposals = _untested(turn, tests)
            is_awaited = len(proposals) or among(turn.under_way, tests).any()
            is_short = not turn.room and among(tests, evidence.u).sum() < TESTS
            return estimate, proposals, None if is_awaited or is_short else End.CONVERGED
        merits = doubts * solves**2 * ~among(u, turn.taken, IDENTICAL)
        return estimate, _largest_variance(turn, varying, u, merits), None


def _untested(turn: LoopContext, tests: Matrix) -> Matrix:
    is_taken, first = among(tests, turn.taken), turn.state.tested
    count = min(max(TESTS - int(is_taken.sum()), 0), turn.room)
    rows = first + np.flatnonzero(~is_taken[first:])[:count]
    turn.state.tested = int(rows.max(initial=first - 1)) + 1
    return tests[rows]


def _solves(turn: LoopContext, u: Matrix) -> Vector:
    """The chance that an evaluation gives outputs."""
    evidence, inputs = turn.evidence, turn.problem.inputs
    if evidence.ok.all():
        return np.ones(len(u))
    d = len(inputs.factor)
    kernels = classifier_ep.region_kernels(d) + classifier_ep.scatter_kernels(d)
    unsolved = classifier_ep.learn(kernels, inputs.normal, evidence.u, ~evidence.ok)
    return np.maximum(1 - classifier_ep.of_labels(unsolved).predict(u)[1], 1e-6)


def _doubt(fit: Fit, u: Matrix, weights: Vector) -> tuple[Vector, float]:
    """The sd of the prediction over the output's, and the latter: among the first, typical u."""
    shares = fit.function.weights[:MEMBERS]
    parts = [member.predict(u) for member in fit.function.members[:MEMBERS]]
    mean, sd = pooled(shares / shares.sum(), parts)
    typical = fit.decode(mean[: len(weights)])
    size = np.abs(typical).max() or 1
    scatter = size * np.sqrt(np.cov(typical / size, aweights=weights, ddof=0) + 1e-24)
    reach = (fit.decode(mean + sd) - fit.decode(mean - sd)) / 2
    return np.minimum(reach / scatter, 1e6), float(scatter)


def _largest_variance(turn: LoopContext, fits: list[Fit], u: Matrix, merits: Matrix) -> Matrix:
    """One after another. What an evaluation takes off a variance does not depend on its result."""
    processes = [cast(Regression, fit.function.members[0]) for fit in fits]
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
