"""What is known of the model in the plane of two variables. It touches no database.

The plane's coordinates are the variables' own standard normals z, so that the other variables
keep their values in it however they are correlated. A field's is that of its mean.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study
from betaline_services.analysis import distributions, predictions, problem
from betaline_services.analysis.points import Point
from betaline_services.reporting import number_format, outputs
from betaline_services.reporting.study_data import Subject
from betaline_services.studies.sample import Sample
from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.estimation import surrogate
from betaline_surrogate.events import System
from betaline_surrogate.gp.fit import percentiles

NODES = 61  # along each axis: a contour through them looks smooth
REACH = 3.5  # in z, at least, to either side of the median
BEYOND = 1.5  # in z, at least, past a design point
MOST_FITTED = 250  # evaluations in a fit from scratch, whose cost is cubic in them
WIDE = 50  # a lognormal whose ends are this many times apart gets a logarithmic axis


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis:
    label: str
    nodes: Vector
    points: Vector
    """Of the evaluations."""
    design_points: Vector
    is_logarithmic: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Slice:
    """Values on the grid have a row for each node of y. A region is where they are negative."""

    x: Axis
    y: Axis
    kinds: dict[str, Mask]
    """The evaluations that were safe, failed, ok, incompatible or non-converged."""
    held: str | None
    """Where the other variables are."""
    grids: dict[str, Matrix] = field(default_factory=dict)
    """Any of margin, its 95% bounds low and high, incompatible, non-converged and output."""
    output: str | None = None


def cut(subject: Subject, sample: Sample, names: tuple[str, str], output: str | None) -> Slice:
    """Raises `Conflict` if there is nothing to show."""
    study, inputs = subject.study, distributions.joint(subject.study)
    values = [int(np.argmax(inputs.groups == distributions.names(study).index(n))) for n in names]
    rows = inputs.normal_groups[inputs.normal_of[values]]
    if rows[0] == rows[1]:
        raise Conflict("Choose two variables that can vary apart.")
    if not sample.finished:
        raise Conflict("No evaluation has finished.")
    u = problem.coordinates(study, [done.point for done in sample.finished])
    kinds = _kinds(study, sample)
    located = distributions.locate(study, [each.values for each in subject.result.design_points])
    design = problem.coordinates(study, [point for point in located if point])
    anchor, held = _anchor(u, design, kinds)

    along = inputs.axes[rows]
    z = [_nodes(u @ axis, np.vstack([anchor, design]) @ axis) for axis in along]
    moves = np.stack(np.meshgrid(*z), axis=-1).reshape(-1, 2) - along @ anchor
    plane = anchor + moves @ np.linalg.pinv(inputs.axes)[:, rows].T
    with threadpool_limits(1):
        grids = _grids(subject, sample, plane, output)
    x, y = (
        _axis(study, name, value, nodes, u @ axis, design @ axis)
        for name, value, nodes, axis in zip(names, values, z, along, strict=True)
    )
    return Slice(
        x=x,
        y=y,
        kinds=kinds,
        held=held if grids and inputs.dimension > 2 else None,
        grids={name: grid.reshape(NODES, NODES) for name, grid in grids.items()},
        output=output,
    )


def _kinds(study: Study, sample: Sample) -> dict[str, Mask]:
    if study.failure is None:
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
    """The point that the plane goes through: as near as is known to where failure is likeliest."""
    if len(design):
        return design[0], "the design point"
    if "failed" in kinds and len(failed := u[kinds["failed"]]):
        return failed[np.argmin(np.sum(failed**2, axis=1))], "the likeliest failure seen"
    return np.zeros(u.shape[1]), "their medians"


def _nodes(points: Vector, marks: Vector) -> Vector:
    """A few probes lie far out in the tails, and would squeeze all else into a corner."""
    low, high = np.quantile(points, [0.1, 0.9]) + np.array([-0.2, 0.2])
    ends = min(-REACH, low, marks.min() - BEYOND), max(REACH, high, marks.max() + BEYOND)
    return np.linspace(*ends, NODES)


def _axis(study: Study, name: str, value: int, *z: Vector) -> Axis:
    inputs = distributions.joint(study)
    shown: Sequence[Vector] = [inputs.sign[value] * each for each in z]
    if name in study.fields:
        label, is_wide = f"mean of {name}, in standard deviations", False
    else:
        label = number_format.with_unit(study, name)
        shown = [inputs.marginals[value].physical(each) for each in shown]
        is_wide = study.random[name].distribution == "lognormal"
        is_wide &= bool(shown[0].max() > WIDE * shown[0].min())
    nodes, points, design = shown
    return Axis(
        label=label, nodes=nodes, points=points, design_points=design, is_logarithmic=is_wide
    )


def _grids(
    subject: Subject, sample: Sample, plane: Matrix, output: str | None
) -> dict[str, Vector]:
    study, result = subject.study, subject.result
    if output:
        points = [Point(u=u, inputs={}) for u in plane.tolist()]
        finished = outputs.only([output], sample.finished)
        bands = predictions.predict(study, finished, sample.state, points)
        return {"output": np.array([band[output][0] for band in bands])}
    if not subject.has_surrogate or result.pf_interval is None:
        return {}
    finished, memories = sample.finished, []
    if subject.method.has_default_surrogate and sample.state:
        memories = sample.state.get("memories", [])  # with which this is the study's own fit
    if not memories:
        finished = finished[:: -(-len(finished) // MOST_FITTED)]
    evidence = problem.evidence(study, finished)
    if evidence.ok.sum() < predictions.MIN_SOLVED:
        return {}
    model, _ = surrogate.learn(problem.problem(study, result.max_evaluations), evidence, memories)
    bounds = np.stack([percentiles(belief, plane) for belief in model.functions], axis=1)
    grids = dict(zip(("margin", "low", "high"), map(model.failure.margin, bounds), strict=True))
    regions = {"incompatible": model.incompatible, "non-converged": model.non_converged}
    return grids | {name: belief.margin(plane) for name, belief in regions.items() if belief}
