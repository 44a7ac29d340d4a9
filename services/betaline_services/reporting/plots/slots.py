"""This module draws the timeline, with a row for each slot and a bar for each attempt."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MultipleLocator

from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import PIXELS, Figure
from betaline_services.reporting.timeline import WorkerTimeline

COLOURS = canvas.OUTCOMES | {"fault": canvas.RED, "running": "#8fc7ad"}
MAX_NAMED = 30  # The names of more workers would overlap.

# These sizes are in pixels.
ROW = 20  # the height of one slot
MARGINS = 100  # the height of all that surrounds the rows
TALLEST = 640  # the largest height of the plot
THINNEST = 1.5  # the least width of a bar, so that a short run still shows
RIMMED = 6  # the width from which a bar has room for a white edge
TICK_ROOM = 90  # the width that each time on the axis needs

HOUR, DAY = 3_600, 86_400
TICKS = (1, 2, 5, 15, 30, 60, 120, 300, 900, 1_800, HOUR, 2 * HOUR, 6 * HOUR, 12 * HOUR, DAY)


def draw(figure: Figure, workers: Sequence[WorkerTimeline]) -> None:
    slots = [slot for worker in workers for slot in worker.slots]
    figure.set_figheight(min(MARGINS + ROW * len(slots), TALLEST) / PIXELS)
    if not slots:
        canvas.note(figure, "No solver has run.")
        return
    first, last = min(slot[0].start for slot in slots), max(slot[-1].end for slot in slots)
    length = max((last - first).total_seconds(), 5)
    pixel = length / (figure.get_figwidth() * PIXELS)
    bars: dict[str, list[list[tuple[float, float]]]] = {kind: [] for kind in COLOURS}
    for row, slot in enumerate(slots):
        for span in slot:
            start = span.start.timestamp()
            end = max(span.end.timestamp(), start + THINNEST * pixel)
            low, high = row - 0.38, row + 0.38
            bars[span.kind].append([(start, low), (end, low), (end, high), (start, high)])
    axes = figure.subplots()
    for kind, corners in bars.items():
        rims = [0.5 if bar[1][0] - bar[0][0] > RIMMED * pixel else 0 for bar in corners]
        axes.add_collection(
            PolyCollection(corners, facecolors=COLOURS[kind], edgecolors="white", linewidths=rims)
        )
    row, middles = 0, []
    for worker in workers:
        middles.append(row + (len(worker.slots) - 1) / 2)
        row += len(worker.slots)
        axes.axhline(row - 0.5, color=canvas.RULE, linewidth=0.8)
    named = slice(None, None, math.ceil(len(workers) / MAX_NAMED))
    names = [f"{canvas.label(each.host, 12)} {canvas.label(each.id[:4])}" for each in workers]
    axes.set_yticks(middles[named], names[named])
    axes.set_ylim(len(slots) - 0.5, -0.5)
    axes.grid(axis="y", visible=False)
    _time_axis(axes, first.astimezone(UTC), length, TICK_ROOM * pixel)
    canvas.legend(figure, [(Patch(color=COLOURS[kind]), kind) for kind in bars if bars[kind]])


def _time_axis(axes: Axes, first: datetime, seconds: float, least: float) -> None:
    """Label the time axis, with ticks at least `least` seconds apart."""
    step = next((each for each in TICKS if each >= least), DAY * (least // DAY + 1))
    pattern = "%H:%M:%S" if step < 60 else "%H:%M" if step < 12 * HOUR else "%d %b\n%H:%M"
    axes.set_xlim(first.timestamp() - 0.01 * seconds, first.timestamp() + 1.01 * seconds)
    axes.xaxis.set_major_locator(MultipleLocator(step))
    axes.xaxis.set_major_formatter(lambda time, _: f"{datetime.fromtimestamp(time, UTC):{pattern}}")
    axes.set_xlabel(f"UTC, from {first.day} {first:%B %Y}", color=canvas.GREY)
