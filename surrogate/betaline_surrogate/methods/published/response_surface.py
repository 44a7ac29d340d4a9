"""This module learns a response surface: a surrogate of every output, for a study without failure.

`loop` calls a `Surface` in each step after the initial design, with one fit for each output. It
proposes the points at which the prediction is least sure. Those lie mostly at the edges of the
input distribution, so a surface that looks accurate is also tested at typical inputs.

The study has converged when the tests have finished and two figures are within its accuracy for
every output: the leave-one-out error, and the root mean square of the prediction's sd at typical
inputs. Both are relative to the output's sd, and are returned as the diagnostics of a `Progress`.

Points are the rows of (count, d) arrays in standard normal space u.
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
from betaline_surrogate.learner import End, Progress
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.step import Conclusion
from betaline_surrogate.sampling import populations
from betaline_surrogate.sampling.importance import even_normals

# This many of the population's samples stand for typical inputs. With its outermost samples, they
# are the candidates for evaluation.
TYPICAL = 1_500
MEMBERS = 20  # This many members of a mixture of processes are enough to rank variances.
# This many evenly spread test points put one in most regions of 10% probability.
TESTS = 16


def leave_one_out_error(fit: Fit, values: Vector, is_test: Mask, output_sd: float) -> float:
    """Return the relative error of predicting each of the (n,) `values` from all the others.

    It is the larger of two figures: the root mean square error of all values over their own sd, and
    that of the test points over `output_sd`, the output's sd under the input distribution.
    """
    size = np.abs(values).max()
    squares = np.clip((fit.leave_one_out()[0] - values) / size, -1e6, 1e6) ** 2
    tested = np.sqrt(squares[is_test].mean()) * size / output_sd if is_test.any() else 0
    return float(max(np.sqrt(squares.mean()) / np.std(values / size), tested))


@dataclass(frozen=True)
class Surface:
    """This is the goal of a method that learns a response surface, on `population` samples."""

    population: int

    def __call__(self, context: LoopContext, fits: list[Fit]) -> Conclusion:
        problem, evidence = context.problem, context.evidence
        pool = populations.population(problem.seed, problem.inputs.dimension, self.population)
        typical = min(TYPICAL, len(pool))
        u = pool.points(np.union1d(np.arange(typical), pool.outermost))
        outputs, solves = (evidence.a - evidence.b)[:, evidence.ok], _solves(context, u)

        stream = np.random.default_rng([problem.seed, populations.STREAM + 2])
        tests = even_normals(8 * TESTS, u.shape[1], stream)  # Spares replace withdrawn points.
        is_test = among(evidence.proposed[evidence.ok], tests)
        errors, varying, rows = [0.0] * len(fits), [], []
        for j in np.flatnonzero(np.ptp(outputs, axis=1)):
            sd, output_sd = _relative_sd(fits[j], u, solves[:typical])
            errors[j] = leave_one_out_error(fits[j], outputs[j], is_test, output_sd)
            varying.append(fits[j])
            rows.append(sd)
        sds = np.array(rows)
        uncertainty = np.sqrt(np.average(sds[:, :typical] ** 2, axis=1, weights=solves[:typical]))
        figures = {"leave_one_out": errors, "typical_sd": float(uncertainty.max())}
        progress = Progress(diagnostics=figures)
        # The initial design chose no point for being hard to predict, so its errors prove little.
        has_enough = evidence.ok.sum() >= 2 * context.initial
        if has_enough and max(*errors, uncertainty.max()) <= problem.accuracy:
            proposals = _untested(context, tests)
            is_awaited = len(proposals) or among(context.under_way, tests).any()
            is_short = not context.room and among(tests, evidence.proposed).sum() < TESTS
            return progress, proposals, None if is_awaited or is_short else End.CONVERGED
        merits = sds * solves**2 * ~among(u, context.taken, IDENTICAL)
        return progress, _largest_variance(context, varying, u, merits), None


def _untested(context: LoopContext, tests: Matrix) -> Matrix:
    """Return the next test points to evaluate, and note in the state that they were proposed."""
    is_taken, first = among(tests, context.taken), context.state.tested
    count = min(max(TESTS - int(is_taken.sum()), 0), context.room)
    rows = first + np.flatnonzero(~is_taken[first:])[:count]
    context.state.tested = int(rows.max(initial=first - 1)) + 1
    return tests[rows]


def _solves(context: LoopContext, u: Matrix) -> Vector:
    """Return the probability that an evaluation gives outputs, at each point."""
    evidence, inputs = context.evidence, context.problem.inputs
    if evidence.ok.all():
        return np.ones(len(u))
    d = len(inputs.factor)
    kernels = classifier_ep.region_kernels(d) + classifier_ep.scatter_kernels(d)
    unsolved = classifier_ep.learn(kernels, inputs.normal, evidence.u, ~evidence.ok)
    return np.maximum(1 - classifier_ep.of_labels(unsolved).predict(u)[1], 1e-6)


def _relative_sd(fit: Fit, u: Matrix, weights: Vector) -> tuple[Vector, float]:
    """Return the prediction's sd at each point over the output's sd, and the output's sd itself.

    The output's sd is that of the predictions at the first len(`weights`) points, which are the
    typical ones, with those weights.
    """
    shares = fit.function.weights[:MEMBERS]
    parts = [member.predict(u) for member in fit.function.members[:MEMBERS]]
    mean, sd = pooled(shares / shares.sum(), parts)
    typical = fit.decode(mean[: len(weights)])
    size = np.abs(typical).max() or 1
    # Dividing by `size` keeps the squares in range. The 1e-24 keeps a constant output's sd above 0.
    output_sd = size * np.sqrt(np.cov(typical / size, aweights=weights, ddof=0) + 1e-24)
    half_width = (fit.decode(mean + sd) - fit.decode(mean - sd)) / 2
    return np.minimum(half_width / output_sd, 1e6), float(output_sd)


def _largest_variance(context: LoopContext, fits: list[Fit], u: Matrix, merits: Matrix) -> Matrix:
    """Choose points of `u` one after another, each with the largest merit that is left.

    `merits` is (outputs, points). Each is scaled down as the points under way, and those already
    chosen, will reduce the sd there. In kriging that reduction does not depend on their results.
    """
    processes = [cast(Regression, fit.function.members[0]) for fit in fits]
    chosen: list[int] = []
    before: Matrix | None = None
    for _ in range(context.room):
        left = merits
        if len(pending := np.vstack([context.under_way, u[chosen]])):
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
    """Return the sd that the process will have at `u` once `pending` have been evaluated."""
    old = process.kriging
    points = np.vstack([old.points, process.space(pending)])
    new = Kriging(old.kernel, points, np.zeros(len(points)), old.noise, 0.0)
    return new.predict(process.space(u))[1]
