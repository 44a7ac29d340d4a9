"""A study and its evaluations, as the arrays that the mathematics takes."""

from collections.abc import Sequence

import numpy as np

from betaline_schema.expressions import Comparison, Expression
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint
from betaline_services.analysis.points import Finished, Point
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.learner import Curve, Evidence, Measured, Problem


def problem(study: Study, budget: int) -> Problem:
    holds, row = [], len(study.condition.comparisons)
    for condition in study.holds:
        holds.append(tuple(tuple(row + j for j in cut) for cut in condition.cut_sets))
        row += len(condition.comparisons)
    return Problem(
        inputs=joint(study),
        cut_sets=study.condition.cut_sets,
        accuracy=study.accuracy,
        budget=budget,
        seed=study.seed,
        incompatible_fails=study.on_incompatible == "fail",
        non_converged_fails=study.on_non_converged == "fail",
        p_incompatible_accuracy=study.p_incompatible_accuracy,
        extra_probes=getattr(study.method, "extra_probes", 0),
        holds=tuple(holds),
        measured=tuple(Measured(row + j, each.sd) for j, each in enumerate(study.measurements)),
        curve=_curve(study),
    )


def _curve(study: Study) -> Curve | None:
    wanted = study.fragility
    if wanted is None or (row := wanted.comparison(study.condition)) is None:
        return None
    return Curve(
        row=row,
        output_is_a=bool(study.condition.comparisons[row].left.names),
        thresholds=tuple(wanted.values),
        accuracy=wanted.accuracy or study.accuracy,
    )


def coordinates(study: Study, points: Sequence[Point]) -> Matrix:
    return np.reshape([point.u for point in points], (len(points), joint(study).dimension))


def evidence(study: Study, finished: Sequence[Finished]) -> Evidence:
    """Outputs at which a comparison is undefined, as log(-1) is, count as no answer at all."""
    comparisons = [each for part in (study.condition, *study.holds) for each in part.comparisons]
    rows = comparisons + [
        Comparison(each.output, each.expression, Expression("", (each.value,)), strict=True)
        for each in study.measurements
    ]
    needed = study.used_names.difference(study.input_names)
    a, b = np.full((2, len(rows), len(finished)), np.nan)
    for i, done in enumerate(finished):
        if done.outcome is Outcome.OK and needed <= done.outputs.keys():
            values = done.outputs | done.point.inputs
            a[:, i] = [row.left.evaluate(values) for row in rows]
            b[:, i] = [row.right.evaluate(values) for row in rows]
    for j, comparison in enumerate(comparisons):
        shift = _tie_break(a[j] - b[j]) * (1 if comparison.strict else -1)
        if comparison.left.names:  # never the threshold, from which a fragility curve is measured
            a[j] += shift
        else:
            b[j] -= shift
    incompatible = np.array([done.outcome is Outcome.INCOMPATIBLE for done in finished], bool)
    solved = np.array([done.outcome is Outcome.OK for done in finished], bool)
    return Evidence(
        u=coordinates(study, [done.point for done in finished]),
        a=a,
        b=b,
        incompatible=incompatible,
        non_converged=~(solved & np.isfinite(a - b).all(axis=0)) & ~incompatible,
    )


def _tie_break(margin: Vector) -> Vector:
    """How far to move margins that keep landing on zero, without changing any other's sign.

    Kriging would put half of them on each side, while `<` or `<=` says which side they are on.
    """
    tied, others = margin == 0, margin[np.isfinite(margin) & (margin != 0)]
    if tied.sum() < 2:
        return np.zeros_like(margin)
    if (others < 0).any() and (others > 0).any():
        # A rounded output: the comparison turns half a step from the threshold.
        return np.full_like(margin, np.abs(others).min() / 2)
    # A plateau on the threshold, as in `plastic_strain > 0`.
    return np.asarray(tied * (np.median(np.abs(others)) if len(others) else 1.0))
