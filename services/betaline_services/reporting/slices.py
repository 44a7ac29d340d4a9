"""This module computes a slice: what is known of the model in the plane of two variables.

`charts.plane` describes its plot. It touches no database, so it can run in any process.

u is standard normal space, and z = L u holds each variable's own standard normal value. The plane
is laid out in z, so that the other variables keep their values in it, however they are correlated.
For a field, z is that of its mean. The axes are labelled in physical units.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from betaline_schema.api.results import DesignPoint, Result
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study
from betaline_services.analysis import designs, distributions, predictions, problem
from betaline_services.analysis.points import Finished, Point
from betaline_services.reporting import number_format, outputs
from betaline_services.reporting.study_data import StudyData
from betaline_services.studies.sample import Sample
from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.estimation import surrogate
from betaline_surrogate.events import System
from betaline_surrogate.gp.fit import percentiles
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.settings import Setting
from betaline_surrogate.methods.auto.state import State
from betaline_surrogate.modes.mixture import EnvelopeMixture
from betaline_surrogate.modes.regression import Explanations

NODES = 61
"""With this many grid nodes along each axis, a contour looks smooth."""
MIN_EXTENT = 3.5
"""Without a limit state to show, an axis goes at least this far in z to either side of 0."""
BEYOND, PAST_MEDIAN = 2.2, 0.75
"""Around a limit state, an axis goes so far in z past each design point, and past the median."""
SHOWN_OUTPUTS = 4
"""The text of a point gives at most this many outputs."""
MAX_FITTED = 250
"""A fit from scratch takes at most this many evaluations, as its cost is cubic in them."""
LOGARITHMIC_RATIO = 50
"""A lognormal variable gets a logarithmic axis if the axis's ends differ by this factor."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis:
    """An axis holds one coordinate of all that is drawn, in the units in which it is shown."""

    label: str
    nodes: Vector
    points: Vector
    """These are the coordinates of the evaluations."""
    design_points: Vector
    is_logarithmic: bool

    @property
    def is_outside(self) -> Mask:
        """Return which evaluations lie beyond the ends of the axis."""
        return np.asarray((self.points < self.nodes.min()) | (self.points > self.nodes.max()))


@dataclass(frozen=True, kw_only=True, eq=False)
class Slice:
    """A slice holds all that is drawn in the plane of two variables."""

    x: Axis
    y: Axis
    kinds: dict[str, Mask]
    """These masks say which evaluations were safe, failed, ok, incompatible or non-converged."""
    numbers: list[int | None]
    is_stray: Mask
    answers: list[str]
    """These give each evaluation's outputs and mechanism in words."""
    modes: list[str]
    """These name the design points."""
    total: int
    """The study has this many finished evaluations, of which these may be a selection."""
    held: str | None
    """This says in words where the other variables are held, if there are any."""
    grids: dict[str, Matrix] = field(default_factory=dict)
    """These are values at the nodes, with a row for each node of y.

    The keys are any of "margin", its 95% bounds "low" and "high", "incompatible", "non-converged"
    and "output". Apart from the output, each is negative inside its region.
    """
    output: str | None = None


def cut(data: StudyData, sample: Sample, names: tuple[str, str], output: str | None) -> Slice:
    """Return the slice along two variables, or raise `Conflict` if there is nothing to show.

    It shows the limit state, or with `output` that output's response surface.
    """
    study, inputs = _shown(data), distributions.joint(data.study)
    groups = [distributions.names(study).index(name) for name in names]
    values = [int(np.argmax(inputs.groups == group)) for group in groups]  # positions in x
    rows = inputs.normal_groups[inputs.normal_of[values]]
    if rows[0] == rows[1]:
        raise Conflict("Choose two different variables that are not fully correlated.")
    if not sample.finished:
        raise Conflict("No evaluation has finished.")
    u = problem.coordinates(study, [done.point for done in sample.finished])
    kinds = _kinds(study, sample)
    located = distributions.locate(study, [each.values for each in data.result.design_points])
    design = problem.coordinates(study, [point for point in located if point])
    anchor, held = _anchor(u, design, kinds)
    anchor = _setting(data).placed(anchor[None])[0]

    along = inputs.axes[rows]
    marks = np.vstack([anchor, design])
    is_close = bool(len(design)) and data.has_surrogate
    z = [_nodes(u @ axis, marks @ axis, is_close=is_close) for axis in along]
    moves = np.stack(np.meshgrid(*z), axis=-1).reshape(-1, 2) - along @ anchor
    plane = anchor + moves @ np.linalg.pinv(inputs.axes)[:, rows].T
    with threadpool_limits(1):
        grids = _grids(data, sample, plane, output)
    x, y = (
        _axis(study, name, value, nodes, u @ axis, design @ axis)
        for name, value, nodes, axis in zip(names, values, z, along, strict=True)
    )
    numbers = [done.number for done in sample.finished]
    shown = [output] if output else data.outputs[:SHOWN_OUTPUTS]
    named = zip(data.result.design_points, located, strict=True)
    return Slice(
        x=x,
        y=y,
        kinds=kinds,
        total=data.result.evaluations.total + data.result.evaluations.reused,
        numbers=numbers,
        is_stray=data.are_stray(numbers),
        answers=[_answer(study, done, shown) for done in sample.finished],
        modes=[_mode(data.result, each) for each, point in named if point],
        held=held if grids and inputs.dimension > 2 else None,
        grids={name: grid.reshape(NODES, NODES) for name, grid in grids.items()},
        output=output,
    )


def _answer(study: Study, done: Finished, names: Sequence[str]) -> str:
    lines = [
        f"{number_format.with_unit(study, name)}: {number_format.amount(done.outputs[name], 5)}"
        for name in names
        if name in done.outputs
    ]
    return "\n".join([*lines, f"Mechanism: {done.mechanism}"] if done.mechanism else lines)


def _mode(result: Result, point: DesignPoint) -> str:
    """Return the words for a design point, with its failure mode if there are several."""
    name = "Design point"
    for number, mode in enumerate(result.modes if len(result.modes) > 1 else (), start=1):
        if mode.design_point == point:
            name += f" of mode {number}" + (f" ({mode.mechanism})" if mode.mechanism else "")
    return f"{name}\nβ: {number_format.index(point.beta)}, for {point.share:.0%} of pf"


def _shown(data: StudyData) -> Study:
    """Return the study with the limit state that is drawn, which is the governing one."""
    return data.study.of_limit_state(data.result.governing)


def _setting(data: StudyData) -> Setting:
    """Return the values of the settable inputs for which the result holds."""
    if (design := data.result.design) is None or not (ranges := designs.settables(data.study)):
        return designs.setting(data.study)
    x = np.array([[design.values[name] for name in data.study.settable]])
    return Setting.of(distributions.joint(data.study), ranges.normal(x)[0])


def _kinds(study: Study, sample: Sample) -> dict[str, Mask]:
    if study.is_surface:
        outcomes = np.array([done.outcome.replace("_", "-") for done in sample.finished])
        return {kind: outcomes == kind for kind in ("ok", "incompatible", "non-converged")}
    evidence = problem.evidence(study, sample.finished)
    failed = System(study.condition.cut_sets).margin(evidence.a - evidence.b) < 0
    return {
        "safe": evidence.ok & ~failed,
        "failed": evidence.ok & failed,
        "incompatible": evidence.incompatible,
        "non-converged": evidence.non_converged,
    }


def _anchor(u: Matrix, design: Matrix, kinds: dict[str, Mask]) -> tuple[Vector, str]:
    """Return the point in u that the plane goes through, and the words for it.

    It is as near to the most likely way to fail as is known.
    """
    if len(design):
        return design[0], "the design point"
    if "failed" in kinds and len(failed := u[kinds["failed"]]):
        return failed[np.argmin(np.sum(failed**2, axis=1))], "the likeliest failure seen"
    return np.zeros(u.shape[1]), "their medians"


def _nodes(points: Vector, marks: Vector, *, is_close: bool) -> Vector:
    """Return the nodes in z of an axis that covers the `marks` and most of the `points`.

    A few evaluations lie far out in the tails, and would squeeze all the others into a corner.
    With `is_close`, the axis is centred on the marks, so that the limit state crosses the middle of
    the plot, and it only just includes the median.
    """
    least, share = (PAST_MEDIAN, 0.25) if is_close else (MIN_EXTENT, 0.1)
    low, high = np.quantile(points, [share, 1 - share]) + np.array([-0.2, 0.2])
    ends = min(-least, low, marks.min() - BEYOND), max(least, high, marks.max() + BEYOND)
    return np.linspace(*ends, NODES)


def _axis(study: Study, name: str, value: int, *z: Vector) -> Axis:
    """Return the axis of x[value], from z of the nodes, the evaluations and the design points."""
    inputs = distributions.joint(study)
    shown: Sequence[Vector] = [inputs.sign[value] * each for each in z]
    if name in study.fields:
        label, is_wide = f"mean of {name}, in standard deviations", False
    else:
        label = number_format.with_unit(study, name)
        shown = [inputs.marginals[value].physical(each) for each in shown]
        is_wide = study.random[name].distribution == "lognormal"
        is_wide &= bool(shown[0].max() > LOGARITHMIC_RATIO * shown[0].min())
    nodes, points, design = shown
    return Axis(
        label=label, nodes=nodes, points=points, design_points=design, is_logarithmic=is_wide
    )


def _grids(data: StudyData, sample: Sample, plane: Matrix, output: str | None) -> dict[str, Vector]:
    """Return what the surrogate predicts at the points of the plane, if there is a surrogate."""
    study, result = _shown(data), data.result
    if output:
        points = [Point(u=u, inputs={}) for u in plane.tolist()]
        finished = outputs.only([output], sample.finished)
        bands = predictions.predict(study, finished, sample.state, points)
        return {"output": np.array([band[output][0] for band in bands])}
    if not data.has_surrogate or result.pf_interval is None:
        return {}
    finished, memories = sample.finished, []
    if data.method.has_default_surrogate and sample.state:
        known = State.of(sample.state)  # With its memories, this is the study's own fit.
        states = dict(zip(data.study.parts, [known, *known.others], strict=False))
        memories = states.get(result.governing, known).memories
    if not memories:
        finished = finished[:: math.ceil(len(finished) / MAX_FITTED)]
    evidence = problem.evidence(study, finished)
    if evidence.ok.sum() < predictions.MIN_SOLVED:
        return {}
    # Without a stored fit to go on from, the chains would take too long for a request.
    explanations = Explanations.ALL if memories else Explanations.KRIGING
    model, _ = surrogate.learn(
        problem.problem(study, result.max_evaluations), evidence, memories, explanations
    )
    bounds = np.stack([_band(function, plane) for function in model.functions], axis=1)
    grids = dict(zip(("margin", "low", "high"), map(model.failure.margin, bounds), strict=True))
    regions = {"incompatible": model.incompatible, "non-converged": model.non_converged}
    return grids | {name: function.margin(plane) for name, function in regions.items() if function}


def _band(function: ProcessMixture, plane: Matrix) -> Matrix:
    if isinstance(function, EnvelopeMixture):
        return function.band(plane)
    return percentiles(function, plane)
