"""This module lays out a chart as a figure, in the style of all plots, and saves it as SVG."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from betaline_schema.api.charts import Chart
from betaline_services.reporting.charts.marks import GREY, INK, RULE
from betaline_services.reporting.plots import panels

PIXELS = 96  # A CSS inch has this many pixels.
NOTE_HEIGHT = 160  # A text in place of a plot gets this many pixels.

STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",  # text stays text, in any script that the reader has a font for
    "svg.hashsalt": "betaline",  # the same plot gives the same bytes
    "text.parse_math": False,  # a $ in a unit is a dollar
    "font.size": 9,
    "font.sans-serif": ["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#aab4bf",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 1.5,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.borderaxespad": 0,
    "lines.linewidth": 1.6,
}


class SelfShowingFigure(Figure):
    """This figure shows itself in a notebook, even one that has never imported pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def drawn(chart: Chart, width: int) -> Figure:
    """Return a new figure of the chart, `width` pixels wide."""
    with _style():
        figure = _figure(chart, width)
        figure.draw_without_rendering()  # The ticks take the style that holds when they are made.
    return figure


def svg(chart: Chart, width: int) -> str:
    """Return the same figure as SVG."""
    with _style():
        text, metadata = io.StringIO(), {"Date": None, "Creator": None}
        _figure(chart, width).savefig(text, format="svg", metadata=metadata)
    return text.getvalue()


def _figure(chart: Chart, width: int) -> Figure:
    heights = [panel.height for panel in chart.panels[:: chart.columns]]
    size = width / PIXELS, (sum(heights) or NOTE_HEIGHT) / PIXELS
    figure = SelfShowingFigure(figsize=size, layout="constrained")
    if not chart.panels:
        figure.text(0.5, 0.5, textwrap.fill(chart.note, 45), ha="center", va="center", color=GREY)
        return figure
    places = figure.add_gridspec(len(heights), chart.columns, height_ratios=heights)
    symbols: dict[str, Artist] = {}
    for k, panel in enumerate(chart.panels):
        symbols |= panels.draw(figure.add_subplot(places[k]), panel, width / chart.columns)
    _legend(figure, symbols)
    return figure


@contextmanager
def _style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # This overrides the user's matplotlibrc.
        matplotlib.rcParams.update(STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser has other fonts
        yield


def _legend(figure: Figure, symbols: dict[str, Artist]) -> None:
    """Put a legend below the plot, in as few rows as the figure's width allows."""
    for rows in range(1, len(symbols) + 1):
        columns = math.ceil(len(symbols) / rows)
        made = figure.legend(
            [*symbols.values()], [*symbols], loc="outside lower center", ncols=columns
        )
        if columns == 1 or made.get_window_extent().width <= figure.bbox.width:
            return
        made.remove()
