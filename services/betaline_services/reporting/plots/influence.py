"""This module draws the influence factors of the design points, as bars to either side of zero."""

import numpy as np
from matplotlib.artist import Artist

from betaline_services.reporting import number_format
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import AMBER, BLUE, Figure
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tabulation import SHOWN_REGIONS

MAX_BARS = 15
"""More bars would leave no room for their labels. The table has every variable."""


def draw(figure: Figure, data: StudyData) -> None:
    points = data.result.design_points[:SHOWN_REGIONS]
    if not points:
        canvas.note(figure, "There is no design point.")
        return
    weight = {n: sum(p.share * p.influence[n] ** 2 for p in points) for n in points[0].influence}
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
        axes.bar_label(bars, [number_format.factor(factor) for factor in factors], padding=3)
        entries.append((bars[0], f"point {k + 1}, {point.share:.0%} of pf"))
    spare = max(5 - len(names), 0) / 2  # Empty rows keep a few bars from being very thick.
    axes.set(xlim=(-1.35, 1.35), ylim=(len(names) - 0.4 + spare, -0.6 - spare))
    axes.set_xticks([-1, -0.5, 0, 0.5, 1])
    axes.set_xlabel("← load" + "\N{EM SPACE}" * 4 + "resistance →")
    axes.set_yticks(rows, [canvas.label(name, 18) for name in names], color=canvas.INK)
    axes.axvline(0, color=canvas.GREY, linewidth=0.8)
    axes.grid(axis="y", visible=False)
    axes.spines["left"].set_visible(False)
    if len(names) < len(weight):
        axes.set_title(f"The largest {len(names)} of {len(weight)}", color=canvas.GREY)
    if len(points) > 1:
        canvas.legend(figure, entries)
