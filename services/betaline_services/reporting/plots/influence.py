"""This module draws the influence factors of the design points, as bars to either side of zero."""

import numpy as np
from matplotlib.artist import Artist

from betaline_schema.api.presentation import left_out
from betaline_schema.api.results import Result
from betaline_services.reporting import number_format
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import AMBER, BLUE, Figure
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.ways_to_fail import (
    SHOWN_REGIONS,
    left_out_note,
    mode_points,
)

MAX_BARS = 15
"""More bars would leave no room for their labels. The table has the other variables."""

LONGEST_MECHANISM = 24
"""With a name of this many characters, an entry of the legend still fits a phone's screen."""


def draw(figure: Figure, data: StudyData) -> None:
    points = data.result.design_points[:SHOWN_REGIONS]
    if not points:
        canvas.note(figure, "There is no design point.")
        return
    hidden, labels = left_out(data.result, points), _labels(data.result)
    kept = [name for name in points[0].influence if name not in {*hidden, *data.study.settable}]
    weight = {name: sum(p.share * p.influence[name] ** 2 for p in points) for name in kept}
    names = sorted(weight, key=lambda name: -weight[name])[: MAX_BARS // len(points)]
    axes, rows, thickness = figure.subplots(), np.arange(len(names)), 0.66 / len(points)
    entries: list[tuple[Artist, str]] = []
    for k, point in enumerate(points):
        factors = [point.influence[name] for name in names]
        by_sign = [BLUE if factor > 0 else AMBER for factor in factors]
        bars = axes.barh(
            rows + (k - (len(points) - 1) / 2) * thickness,
            factors,
            thickness,
            color=canvas.SERIES[k] if len(points) > 1 else by_sign,
        )
        # A variable often has no part in some modes, and their zeros would overlap other labels.
        texts = [
            number_format.factor(f) if round(f, 2) or len(points) == 1 else "" for f in factors
        ]
        axes.bar_label(bars, texts, padding=3)
        entries.append((bars[0], labels[k]))
    spare = max(5 - len(names), 0) / 2  # Empty rows keep a few bars from being very thick.
    axes.set(xlim=(-1.35, 1.35), ylim=(len(names) - 0.4 + spare, -0.6 - spare))
    axes.set_xticks([-1, -0.5, 0, 0.5, 1])
    axes.set_xlabel("← load" + "\N{EM SPACE}" * 4 + "resistance →")
    axes.set_yticks(rows, [canvas.label(name, 18) for name in names], color=canvas.INK)
    axes.axvline(0, color=canvas.GREY, linewidth=0.8)
    axes.grid(axis="y", visible=False)
    axes.spines["left"].set_visible(False)
    title = [f"The largest {len(names)} of {len(kept)}"] if len(names) < len(kept) else []
    if hidden:
        title.append(left_out_note(len(hidden)))
    axes.set_title("\n".join(title), color=canvas.GREY)
    if len(points) > 1:
        canvas.legend(figure, entries)


def _labels(result: Result) -> list[str]:
    """Return each design point's entry in the legend, numbered as in the tables."""
    if len(result.modes) < 2:
        numbered = enumerate(result.design_points, start=1)
        return [f"point {number}, {point.share:.0%} of pf" for number, point in numbered]
    labels = []
    for number in mode_points(result):
        mode = result.modes[number - 1]
        name = f" ({canvas.label(mode.mechanism, LONGEST_MECHANISM)})" if mode.mechanism else ""
        labels.append(f"mode {number}{name}, {number_format.percent(mode.share)} of pf")
    return labels
