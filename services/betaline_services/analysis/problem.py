"""This module converts a study and its evaluations to the `Problem` and `Evidence` of a method.

The evidence holds two (m, n) arrays a and b for n evaluations, and comparison j holds where a[j] <
b[j]. The m rows are the comparisons of `failure`, then those of the observations that were seen to
hold, then the measurements. a − b is called the margin.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from betaline_schema.errors import StudyError, quote
from betaline_schema.expressions import Comparison, Expression
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_services.analysis import designs
from betaline_services.analysis.distributions import joint, names
from betaline_services.analysis.points import Finished, Point
from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.bounds import Bounds
from betaline_surrogate.inputs.settings import Setting
from betaline_surrogate.learner import Curve, Evidence, Measured, Problem

FARTHEST_GIVEN = 8.0
"""A distribution is exact out to this z, so a fragility curve may hold its input no farther."""


def problem(study: Study, budget: int) -> Problem:
    """Return what a method needs to know of the study. Comparisons are named by their rows."""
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
        roles=_roles(study),
        holds=tuple(holds),
        measured=tuple(Measured(row + j, each.sd) for j, each in enumerate(study.measurements)),
        curve=curve(study),
        limit=None if study.target is None else float(special.ndtr(-study.target)),
        stops_on_verdict=study.stop == "verdict",
        keeps_strays=study.on_stray == "keep",
        settables=designs.settables(study),
        setting=designs.setting(study),
        cost=designs.cost(study),
    )


def _roles(study: Study) -> Vector:
    """Return 1 for each axis of the inputs that is a load, −1 for a resistance, and else 0."""
    inputs, blocks = joint(study), study.random | study.fields
    signs = np.array(
        [{"load": 1, "resistance": -1, None: 0}[blocks[name].role] for name in names(study)]
    )
    # Variables with a correlation of ±1 share an axis, which has a role only if they agree on it.
    axes, own = inputs.normal_groups[inputs.normal_of], signs[inputs.groups] * inputs.sign
    return np.trunc(np.bincount(axes, own) / np.bincount(axes))


def curve(study: Study) -> Curve | None:
    """Return the fragility curve that the study asks for, if any.

    It raises `StudyError` if the curve's input cannot have one of the values.
    """
    if (wanted := study.fragility) is None:
        return None
    thresholds, accuracy = tuple(wanted.values), wanted.accuracy or study.accuracy
    if wanted.variable is None:
        row = wanted.comparison(study.condition)
        output_is_a = bool(study.condition.comparisons[row or 0].left.names)
        return Curve(row=row, output_is_a=output_is_a, thresholds=thresholds, accuracy=accuracy)
    column = list(study.random).index(wanted.variable)
    settings = tuple(Setting.given(joint(study), column, x) for x in thresholds)
    for x, setting in zip(thresholds, settings, strict=True):
        if not abs(setting.values[0]) <= FARTHEST_GIVEN:
            raise StudyError.at(
                ("fragility",),
                f"{quote(wanted.variable)} cannot be {x:g}, or is so with a probability below "
                "1e-15; narrow the range, or make it a constant",
            )
    return Curve(settings=settings, thresholds=thresholds, accuracy=accuracy)


def coordinates(study: Study, points: Sequence[Point]) -> Matrix:
    """Return u of the points as an (n, d) matrix, also when n is zero."""
    return np.reshape([point.u for point in points], (len(points), joint(study).dimension))


def evidence(study: Study, finished: Sequence[Finished]) -> Evidence:
    """Return the finished evaluations as arrays.

    An evaluation counts as non-converged if a comparison is undefined at its outputs, as log(-1)
    is.
    """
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
    ok = np.isfinite(a - b).all(axis=0)
    bounds = [
        Bounds.of(np.where(ok, a[j], np.nan), b[j], strict=comparison.strict)
        for j, comparison in enumerate(comparisons)
    ]
    for j, comparison in enumerate(comparisons):
        shift = bounds[j].shift or _tie_break(a[j] - b[j]) * (1 if comparison.strict else -1)
        # The threshold must not move, because a fragility curve is measured from it.
        if comparison.left.names:
            a[j] += shift
        else:
            b[j] -= shift
    numbers: dict[str | None, int] = {None: -1}
    mechanisms = [numbers.setdefault(done.mechanism, len(numbers) - 1) for done in finished]
    found = with_outcomes(study, finished, a, b, ok)
    return replace(found, bounds=tuple(bounds), mechanisms=np.array(mechanisms, np.intp))


def with_outcomes(
    study: Study, finished: Sequence[Finished], a: Matrix, b: Matrix, is_defined: Mask | bool
) -> Evidence:
    """Return a and b as evidence. An `ok` evaluation that is not defined there is non-converged."""
    incompatible = np.array([done.outcome is Outcome.INCOMPATIBLE for done in finished], bool)
    solved = np.array([done.outcome is Outcome.OK for done in finished], bool)
    asked = [done.asked or done.point.u for done in finished]
    return Evidence(
        asked=np.array(asked) if any(done.asked for done in finished) else None,
        u=coordinates(study, [done.point for done in finished]),
        a=a,
        b=b,
        incompatible=incompatible,
        non_converged=~(solved & is_defined) & ~incompatible,
    )


def _tie_break(margin: Vector) -> Vector:
    """Return how far to move each margin, so that none is zero and no other changes its sign.

    Kriging would put half of the zeros on each side of the limit state, whereas `<` or `<=` says
    which side they are on. A single zero is taken for chance, and stays.
    """
    tied, others = margin == 0, margin[np.isfinite(margin) & (margin != 0)]
    if tied.sum() < 2:
        return np.zeros_like(margin)
    if (others < 0).any() and (others > 0).any():
        # The output is rounded, so the comparison changes half a step from the threshold.
        return np.full_like(margin, np.abs(others).min() / 2)
    # The output has a plateau on the threshold, as in `plastic_strain > 0`.
    return np.asarray(tied * (np.median(np.abs(others)) if len(others) else 1.0))
