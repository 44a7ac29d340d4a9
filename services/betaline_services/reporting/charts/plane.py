"""This module describes a slice, the plot of a study in the plane of two variables.

It is given a `Slice`, named `cut` here, which the module `slices` computes. Its `grids` hold the
surrogate's predictions at the `nodes` of the two axes, with the other variables held fixed. They
give either one output's response surface, or the limit state and the regions where the model is
incompatible or does not converge. Without a surrogate there are none.

The evaluations, an axis's `points`, are projected onto the plane whatever their other variables
are. So one that failed may be drawn on the safe side of the limit state.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from contourpy import ContourGenerator, contour_generator

from betaline_schema.api.charts import Chart, ChartAxis, Layer, Panel
from betaline_services.reporting.charts import marks
from betaline_services.reporting.charts.marks import AMBER, BLUE, INK, RED, VIOLET
from betaline_services.reporting.number_format import amount
from betaline_services.reporting.slices import Axis, Slice
from betaline_services.studies.sample import MAX_EVALUATIONS_READ
from betaline_surrogate.arrays import Matrix

FAILING, BAND = "#fbe9e5", "#eeb0a5"
"""These colours fill the region that fails, and the band in which the limit state may lie."""
CROWD = 200
"""From this many points on, they are drawn smaller."""
SHADES = 10
"""A response surface has at most about this many shades, as each takes an entry of the legend."""

MARKS: dict[str, dict[str, Any]] = {
    "ok": {"marker": "circle", "colour": INK, "label": "solved"},
    "safe": {"marker": "circle", "colour": BLUE, "label": "safe"},
    "failed": {"marker": "triangle", "colour": RED, "label": "failed"},
    "incompatible": {"marker": "cross", "colour": VIOLET, "label": "incompatible"},
    "non-converged": {"marker": "square", "colour": AMBER, "label": "non-converged"},
}
"""The kinds of point differ in shape as well as in colour, so that a grey print shows them.

A point with outputs is "failed" if it meets the study's `failure`, and otherwise "safe". In a study
without `failure` it is "ok".
"""


def chart(cut: Slice) -> Chart:
    """Return the slice, with remarks on where the other variables are held and what is not seen."""
    x, y = _axis(cut.x), _axis(cut.y)
    remarks = [f"Shades: {marks.label(cut.output)}."] if cut.output else []
    remarks += [f"Other inputs at {cut.held}."] if cut.held else []
    if cut.total > max(len(cut.numbers), MAX_EVALUATIONS_READ):
        remarks.append(f"An even selection of {len(cut.numbers):,} of {cut.total:,} evaluations.")
    if outside := int(np.sum(cut.x.is_outside | cut.y.is_outside)):
        remarks.append(f"{outside} of {len(cut.x.points)} points are out of view.")
    layers = [*_surface(cut), *_limit_state(cut, x, y), *_regions(cut), *_points(cut)]
    return Chart(panels=[Panel(x=x, y=y, layers=layers, remarks=remarks, height=365)])


def _axis(axis: Axis) -> ChartAxis:
    start, end, name = axis.nodes.min(), axis.nodes.max(), marks.label(axis.label)
    if axis.is_logarithmic:
        return marks.logarithmic(start, end, name, amount)
    return ChartAxis(label=name, start=start, end=end) if start < end else marks.around([end], name)


def _limit_state(cut: Slice, x: ChartAxis, y: ChartAxis) -> Iterator[Layer]:
    """Yield the limit state, the region that fails, and the band if it is wide enough to be seen.

    The grids "low" and "high" are the ends of the margin's 95% interval. Where "low" is negative is
    filled in the band's colour, and where "high" is negative too is painted over it as failure.
    """
    if "margin" not in cut.grids:
        return
    line, doubtful, sure = _outline(cut, "margin"), _below(cut, "low"), _below(cut, "high")
    length = np.nansum(np.hypot(*np.diff(_on_panel(line, x, y))))
    area = _area(_on_panel(doubtful, x, y)) - _area(_on_panel(sure, x, y))
    # A line of less than a tenth of the panel, or none, hides no more than such a line would.
    has_band = area > marks.THINNEST_BAND * max(length, 0.1)
    if line.size:
        yield marks.line(*line, colour=RED, label="limit state")
    if has_band:
        yield _filled(doubtful, colour=BAND, label="95% band")
    if (failing := sure if has_band else _below(cut, "margin")).size:
        yield _filled(failing, colour=FAILING, label="failure")


def _regions(cut: Slice) -> Iterator[Layer]:
    """Yield the regions in which a classifier's latent function is negative, with outlines."""
    for name, colour in (("incompatible", VIOLET), ("non-converged", AMBER)):
        if name in cut.grids and (region := _below(cut, name)).size:
            yield _filled(region, colour=colour, opacity=0.22, label=f"{name} region")
            yield marks.line(*_outline(cut, name), colour=colour, size=1.3, dashes=marks.DASHED)


def _points(cut: Slice) -> Iterator[Layer]:
    """Yield the evaluations by their kind, rings around stray ones, and the design points."""
    x, y, size = cut.x.points, cut.y.points, 7.5 if len(cut.x.points) < CROWD else 5
    for kind, chosen in cut.kinds.items():
        if rows := np.flatnonzero(chosen).tolist():
            texts = [
                f"Evaluation {cut.numbers[k]}: {MARKS[kind]['label']}"
                f"{', a stray result' if cut.is_stray[k] else ''}\n"
                f"{_where(cut, x[k], y[k])}\n{cut.answers[k]}".strip()
                for k in rows
            ]
            runs = [cut.numbers[k] for k in rows]
            yield marks.points(x[rows], y[rows], size=size, texts=texts, runs=runs, **MARKS[kind])
    if cut.is_stray.any():
        yield marks.stray_rings(x[cut.is_stray], y[cut.is_stray])
    if len(cut.x.design_points):
        x, y = cut.x.design_points, cut.y.design_points
        texts = [f"{name}\n{_where(cut, *at)}" for name, *at in zip(cut.modes, x, y, strict=True)]
        name = "design point"
        yield marks.points(x, y, marker="star", size=16, colour=INK, label=name, texts=texts)


def _where(cut: Slice, x: float, y: float) -> str:
    return f"{marks.label(cut.x.label)}: {amount(x)}\n{marks.label(cut.y.label)}: {amount(y)}"


def _surface(cut: Slice) -> Iterator[Layer]:
    """Yield the predicted values of the output as areas between round levels."""
    if not cut.output:
        return
    low, high = np.nanmin(cut.grids["output"]), np.nanmax(cut.grids["output"])
    least = max(high - low, 1e-9 * abs(high)) / SHADES or 1
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least)
    levels = step * np.arange(math.ceil(low / step) - 1, math.ceil(high / step) + 1)
    for k, (below, above) in enumerate(pairwise(levels)):
        area = _joined(_contours(cut, "output").filled(below, above))
        name, opacity = f"{amount(below, 6)} to {amount(above, 6)}", 0.7 * (k + 0.5) / len(levels)
        yield _filled(area, colour=BLUE, opacity=opacity, label=name)


def _filled(polygons: Matrix, **style: Any) -> Layer:
    return Layer(kind="area", x=marks.finite(polygons[0]), y=marks.finite(polygons[1]), **style)


def _contours(cut: Slice, name: str) -> ContourGenerator:
    return contour_generator(
        cut.x.nodes,
        cut.y.nodes,
        np.ma.masked_invalid(cut.grids[name]),
        line_type="ChunkCombinedOffset",
        fill_type="ChunkCombinedOffset",
    )


def _below(cut: Slice, name: str) -> Matrix:
    """Return the polygons around where the grid is negative. A hole runs the other way round."""
    return _joined(_contours(cut, name).filled(-np.inf, 0))


def _outline(cut: Slice, name: str) -> Matrix:
    """Return the lines on which the grid is zero."""
    return _joined(_contours(cut, name).lines(0))


def _joined(contours: Any) -> Matrix:
    """Return ContourPy's lines or polygons as a row of x and a row of y, with NaN after each."""
    [corners], [offsets] = contours
    if corners is None:
        return np.empty((2, 0))
    return np.asarray(np.insert(corners, offsets[1:].astype(int), np.nan, axis=0).T)


def _on_panel(corners: Matrix, x: ChartAxis, y: ChartAxis) -> Matrix:
    return np.array([marks.share(x, corners[0]), marks.share(y, corners[1])])


def _area(polygons: Matrix) -> float:
    """Return the area of closed polygons by the shoelace formula, ½ |Σ xᵢ yᵢ₊₁ − xᵢ₊₁ yᵢ|."""
    x, y = polygons
    return float(abs(np.nansum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2)
