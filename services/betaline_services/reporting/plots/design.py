"""This module draws beta against each design variable, with a line for each limit state."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from betaline_schema.api.results import DesignCurve
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import GREY, INK, Figure
from betaline_services.reporting.plots.curves import draw_target, ends
from betaline_services.reporting.study_data import StudyData

REACH = 3.0
"""The axis ends this far from the targets, since a beta beyond that decides nothing."""

ROW = 0.62
"""With several rows of panels, each has this share of a plot's usual height."""


def draw(figure: Figure, data: StudyData) -> None:
    study, design = data.study, data.result.design
    if design is None or not design.curves:
        canvas.note(figure, "There is no curve until a design has been chosen.")
        return
    columns = min(len(design.values), 2)
    rows = math.ceil(len(design.values) / columns)
    figure.set_figheight(max(ROW * rows, 1) * figure.get_figheight())
    entries: dict[str | None, tuple[Artist, str]] = {}
    for place, (name, value) in enumerate(design.values.items(), start=1):
        axes = figure.add_subplot(rows, columns, place)
        entries |= _panel(axes, study, [each for each in design.curves if each.variable == name])
        axes.axvline(value, color=INK, linestyle=":", linewidth=1.2)
        axes.set_xlabel(canvas.label(number_format.with_unit(study, name), 28))
        axes.set_ylabel("β" if (place - 1) % columns == 0 else "")
    target = Line2D([], [], color=GREY, linestyle=canvas.DASHED, linewidth=1)
    chosen = Line2D([], [], color=INK, linestyle=":", linewidth=1.2)
    word = "chosen" if design.is_feasible else "best found"
    canvas.legend(figure, [*entries.values(), (target, "target"), (chosen, word)])


def _panel(
    axes: Axes, study: Study, curves: list[DesignCurve]
) -> dict[str | None, tuple[Artist, str]]:
    """Draw one variable's curves, and return their entries of the legend by limit state."""
    styles = dict(zip(study.parts, canvas.line_styles(), strict=False))
    targets = {name: part.target or 0 for name, part in study.parts.items()}
    entries: dict[str | None, tuple[Artist, str]] = {}
    shown = list(targets.values())
    for curve in (each for each in curves if each.points):
        name, values = curve.limit_state, [point.value for point in curve.points]
        beta = np.array([point.beta for point in curve.points], dtype=float)
        low, high = ends(point.beta_interval for point in curve.points)
        colour = styles[name]["color"]
        [line] = axes.plot(values, beta, marker=".", markersize=4, **styles[name])
        axes.fill_between(values, low, high, np.isfinite(beta), color=colour, **canvas.BAND)
        draw_target(axes, study, name, colour)
        entries[name] = line, canvas.label(name or "β", 20)
        shown += beta[np.isfinite(beta)].tolist()
    bottom = max(min(shown), min(targets.values()) - REACH)
    top = min(max(shown), max(targets.values()) + REACH)
    room = max(0.08 * (top - bottom), 0.1)
    axes.set_ylim(bottom - room, top + room)
    return entries
