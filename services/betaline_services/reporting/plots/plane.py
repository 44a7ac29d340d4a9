"""This module draws a slice, the plot of a study in the plane of two variables.

`plots.render` calls `draw` with a `Slice`, named `cut` here, which the module `slices` computes.
Its `grids` hold the surrogate's predictions at the `nodes` of the two axes, with the other
variables held fixed. They give either one output's response surface, or the limit state and the
regions where the model is incompatible or does not converge. Without a surrogate there are none.

The evaluations, an axis's `points`, are projected onto the plane whatever their other variables
are. So one that failed may be drawn on the safe side of the limit state.

`_limit_state`, `_regions` and `_points` yield legend entries, and draw only as they are iterated.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

from betaline_services.reporting import number_format
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import AMBER, BLUE, INK, RED, VIOLET, Figure
from betaline_services.reporting.slices import Axis, Slice
from betaline_surrogate.arrays import Mask

FAILING, BAND = "#fbe9e5", "#eeb0a5"
"""These colours fill the region that fails, and the band in which the limit state may lie."""
ONE_LINE = 570
"""A plot wider than this, in pixels, has room for the two remarks of its title on one line."""
CROWD = 200
"""From this many points on, they are drawn smaller."""

MARKS: dict[str, dict[str, Any]] = {
    "ok": {"marker": "o", "color": INK},
    "safe": {"marker": "o", "color": BLUE},
    "failed": {"marker": "v", "color": RED},
    "incompatible": {"marker": "X", "color": VIOLET},
    "non-converged": {"marker": "s", "color": AMBER},
}
"""The kinds of point differ in shape as well as in colour, so that a grey print shows them.

A point with outputs is "failed" if it meets the study's `failure`, and otherwise "safe". In a study
without `failure` it is "ok".
"""

Entries = Iterator[tuple[Artist, str]]
"""Each entry of the legend is a symbol and its text."""


def draw(figure: Figure, cut: Slice) -> None:
    """Draw the slice on an empty figure, with a legend below it and up to two remarks above.

    The remarks say where the other variables are held, and how many evaluations are out of view.
    """
    figure.set_figheight(1.1 * figure.get_figheight())
    axes = figure.subplots()
    entries = [*_limit_state(axes, cut), *_regions(axes, cut), *_points(axes, cut)]
    if cut.output:
        _surface(figure, axes, cut, cut.output)
    for name, axis, drawn in (("x", cut.x, axes.xaxis), ("y", cut.y, axes.yaxis)):
        if axis.is_logarithmic:
            axes.set(**{f"{name}scale": "log"})
            drawn.set_major_formatter(lambda value, _: number_format.amount(value))
            drawn.set_minor_locator(NullLocator())
        axes.set(**{f"{name}lim": (axis.nodes.min(), axis.nodes.max())})
        drawn.set_label_text(canvas.label(axis.label))
    remarks = [f"Other inputs at {cut.held}."] if cut.held else []
    if outside := int(np.sum(_is_outside(cut.x) | _is_outside(cut.y))):
        remarks.append(f"{outside} of {len(cut.x.points)} points are out of view.")
    is_wide = figure.get_figwidth() * canvas.PIXELS > ONE_LINE
    axes.set_title((" " if is_wide else "\n").join(remarks), color=canvas.GREY)
    canvas.legend(figure, entries)


def _is_outside(axis: Axis) -> Mask:
    return np.asarray((axis.points < axis.nodes.min()) | (axis.points > axis.nodes.max()))


def _limit_state(axes: Axes, cut: Slice) -> Entries:
    """Draw the limit state, and yield the entries of the legend.

    The grids "low" and "high" are the ends of the margin's 95% interval. Where "low" is negative is
    filled in the band's colour, and where "high" is negative too is painted over it as failure.
    """
    if "margin" not in cut.grids:
        return
    has_band = _fill(axes, cut, "low", BAND)
    fails = _fill(axes, cut, "high", FAILING)
    if _outline(axes, cut, "margin", colors=RED, linewidths=1.5):
        yield Line2D([], [], color=RED), "limit state"
    if has_band:
        yield Patch(color=BAND), "95% band"
    if fails:
        yield Patch(color=FAILING), "failure"


def _regions(axes: Axes, cut: Slice) -> Entries:
    """Tint and outline the regions in which a classifier's latent function is negative."""
    for name, colour in (("incompatible", VIOLET), ("non-converged", AMBER)):
        tint = to_rgba(colour, 0.22)
        if name in cut.grids and _fill(axes, cut, name, tint):
            _outline(axes, cut, name, colors=colour, linewidths=1, linestyles="dashed")
            yield Patch(facecolor=tint, edgecolor=colour, linestyle="--"), f"{name} region"


def _points(axes: Axes, cut: Slice) -> Entries:
    """Mark the evaluations by their kind, and the design points with stars."""
    size = 5.5 if len(cut.x.points) < CROWD else 3.5
    rim: dict[str, Any] = {"linestyle": "none", "markeredgecolor": "white", "markeredgewidth": 0.4}
    for kind, chosen in cut.kinds.items():
        if chosen.any():
            x, y = cut.x.points[chosen], cut.y.points[chosen]
            # Triangles and crosses look smaller than circles (o) and squares (s) of the same size.
            grown = size if MARKS[kind]["marker"] in "os" else 1.2 * size
            yield axes.plot(x, y, markersize=grown, **rim, **MARKS[kind])[0], kind
    if len(cut.x.design_points):
        x, y = cut.x.design_points, cut.y.design_points
        yield axes.plot(x, y, marker="*", markersize=12, color=INK, **rim)[0], "design point"


def _surface(figure: Figure, axes: Axes, cut: Slice, output: str) -> None:
    """Draw the predicted values of the output of this name as filled contours."""
    shades = LinearSegmentedColormap.from_list("shades", ["#f3f8fd", "#8db8e6", "#2f74c0"])
    filled = axes.contourf(cut.x.nodes, cut.y.nodes, cut.grids["output"], 10, cmap=shades)
    figure.colorbar(filled, label=canvas.label(output)).outline.set_visible(False)


def _fill(axes: Axes, cut: Slice, name: str, colour: Any) -> bool:
    """Fill the region where the grid is negative, and return whether there is one."""
    grid = cut.grids[name]
    if is_anywhere := bool((grid < 0).any()):
        # The fill lies between two levels, and twice the minimum is below every value.
        axes.contourf(cut.x.nodes, cut.y.nodes, grid, [2 * np.nanmin(grid), 0], colors=[colour])
    return is_anywhere


def _outline(axes: Axes, cut: Slice, name: str, **style: Any) -> bool:
    """Draw the line where the grid is zero, and return whether there is one."""
    grid = cut.grids[name]
    if crosses := bool((grid < 0).any() and (grid > 0).any()):
        axes.contour(cut.x.nodes, cut.y.nodes, grid, [0], **style)
    return crosses
