"""This module draws one panel of a chart, with its axes and its layers, on Matplotlib's axes."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator, NullLocator

from betaline_schema.api.charts import ChartAxis, Layer, Panel
from betaline_services.reporting.charts.marks import GREY, INK, floats

POINTS = 0.75  # Matplotlib's sizes are in points, and a CSS pixel is this many.

# These sizes are in pixels.
LETTER = 7  # the width of a letter in a remark or at a tick
THINNEST = 1.5  # the least length of a bar, so that a short run still shows
RIMMED = 6  # the length from which a bar has room for a white edge

MARKERS = {
    "circle": ("o", 1),
    "square": ("s", 1),
    "diamond": ("D", 0.9),
    "triangle": ("v", 1.2),
    "cross": ("X", 1.2),
    "star": ("*", 1),
    "ring": ("o", 1),
}
"""This gives Matplotlib's name of each marker, and a factor that makes them all look as large."""


def draw(axes: Axes, panel: Panel, width: float) -> dict[str, Artist]:
    """Draw a panel that is `width` pixels wide, and return the symbols for the legend by label."""
    symbols = {layer.label: _layer(axes, layer, panel, width) for layer in panel.layers}
    axes.set(xscale=_scale(panel.x), yscale=_scale(panel.y))
    needed = sum(LETTER * (len(tick.label) + 3) for tick in panel.x.ticks)
    _ticks(axes.xaxis, panel.x, stride=math.ceil(needed / (0.75 * width)))
    _ticks(axes.yaxis, panel.y, stride=1)
    axes.set(xlim=(panel.x.start, panel.x.end), ylim=(panel.y.start, panel.y.end))
    axes.set(xlabel=panel.x.label, ylabel=panel.y.label)
    if panel.y.scale == "names":
        axes.grid(axis="y", visible=False)
        axes.tick_params(axis="y", labelcolor=INK)
        axes.spines["left"].set_visible(False)
    fits = LETTER * len(" ".join(panel.remarks)) < width
    axes.set_title((" " if fits else "\n").join(panel.remarks), color=GREY)
    return {label: symbol for label, symbol in symbols.items() if label}


def _scale(axis: ChartAxis) -> str:
    return "log" if axis.scale == "log" else "linear"


def _ticks(drawn: Axis, axis: ChartAxis, stride: int) -> None:
    if axis.ticks:
        ticks = axis.ticks[::stride]
        drawn.set_ticks([tick.value for tick in ticks], [tick.label for tick in ticks])
        drawn.set_minor_locator(NullLocator())
    elif axis.scale == "count":
        drawn.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _layer(axes: Axes, layer: Layer, panel: Panel, width: float) -> Artist:
    """Draw a layer, and return its symbol for the legend."""
    x, y = floats(layer.x), floats(layer.y)
    style: dict[str, Any] = {"color": layer.colour, "alpha": layer.opacity}
    if layer.kind == "area":
        rings = np.split(np.column_stack([x, y]), np.flatnonzero(np.isnan(x)) + 1)[:-1]
        path = Path.make_compound_path(*(Path(np.nan_to_num(r), closed=True) for r in rings))
        axes.add_artist(PathPatch(path, linewidth=0, **style))
        return Patch(linewidth=0, **style)
    if layer.kind == "bars":
        _bars(axes, layer, (panel.x.end - panel.x.start) / width)
        return Patch(**style)
    marker, factor = MARKERS[layer.marker] if layer.marker else ("", 1)
    if layer.kind == "line":
        dashes = (0, [each / layer.size for each in layer.dashes]) if layer.dashes else "-"
        style |= {"linestyle": dashes, "linewidth": POINTS * layer.size, "markersize": 3}
    else:
        style |= {"linestyle": "none", "markersize": POINTS * factor * layer.size, "zorder": 3}
        rim = {"markeredgecolor": "white", "markeredgewidth": 0.4}
        style |= {"fillstyle": "none"} if layer.marker == "ring" else rim
    return axes.plot(x, y, marker=marker, label=layer.label or None, **style)[0]


def _bars(axes: Axes, layer: Layer, pixel: float) -> None:
    """Draw the bars and their captions. `pixel` is the length of one pixel along x."""
    corners, rims = [], []
    for start, end, row in zip(layer.starts, floats(layer.x), floats(layer.y), strict=True):
        end = start + math.copysign(max(abs(end - start), THINNEST * pixel), end - start)
        low, high = row - layer.size / 2, row + layer.size / 2
        corners.append([(start, low), (end, low), (end, high), (start, high)])
        rims.append(0.5 if abs(end - start) > RIMMED * pixel else 0)
    style: dict[str, Any] = {"facecolors": layer.colour, "edgecolors": "white"}
    axes.add_collection(PolyCollection(corners, linewidths=rims or 0, **style))
    for caption, end, row in zip(layer.captions, floats(layer.x), floats(layer.y), strict=False):
        side, gap = ("left", 3) if end >= 0 else ("right", -3)
        axes.annotate(
            caption, (end, row), (gap, 0), textcoords="offset points", ha=side, va="center"
        )
