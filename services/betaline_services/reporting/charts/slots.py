"""This module describes the timeline, with a row for each slot and a bar for each attempt."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime

from betaline_schema.api.charts import Chart, ChartAxis, Layer, Panel, Tick
from betaline_services.reporting.charts import marks
from betaline_services.reporting.number_format import amount
from betaline_services.reporting.timeline import Span, WorkerTimeline

KINDS = {
    "ok": ("solved", marks.BLUE),
    "incompatible": ("incompatible", marks.VIOLET),
    "non-converged": ("non-converged", marks.AMBER),
    "fault": ("fault", marks.RED),
    "running": ("running", "#8fc7ad"),
}
"""This gives the word and the colour for each kind of span."""

MAX_NAMED = 30  # The names of more workers would overlap.

# These sizes are in pixels.
ROW = 20  # the height of one slot
MARGINS = 100  # the height of all that surrounds the rows
TALLEST = 640  # the largest height of the plot

HOUR, DAY = 3_600, 86_400
TICKS = (1, 2, 5, 15, 30, 60, 120, 300, 900, 1_800, HOUR, 2 * HOUR, 6 * HOUR, 12 * HOUR, DAY)


def chart(workers: Sequence[WorkerTimeline]) -> Chart:
    slots = [slot for worker in workers for slot in worker.slots]
    if not slots:
        return Chart(note="No solver has run.")
    x = _time_axis(min(slot[0].start for slot in slots), max(slot[-1].end for slot in slots))
    row, names, layers = 0, [], []
    for worker in workers:
        name = f"{marks.label(worker.host, 12)} {marks.label(worker.id[:4])}"
        names.append(Tick(value=row + (len(worker.slots) - 1) / 2, label=name))
        row += len(worker.slots)
        layers.append(marks.line([x.start, x.end], [row - 0.5] * 2, colour=marks.RULE, size=1))
    for kind in KINDS:
        spans = [(k, span) for k, slot in enumerate(slots) for span in slot if span.kind == kind]
        layers += [_bars(kind, spans)] if spans else []
    named = names[:: math.ceil(len(workers) / MAX_NAMED)]
    y = ChartAxis(start=len(slots) - 0.5, end=-0.5, scale="names", ticks=named)
    height = min(MARGINS + ROW * len(slots), TALLEST)
    return Chart(panels=[Panel(x=x, y=y, layers=layers, height=height)])


def _bars(kind: str, spans: Sequence[tuple[int, Span]]) -> Layer:
    word, colour = KINDS[kind]
    return Layer(
        kind="bars",
        label=word,
        colour=colour,
        size=0.76,
        starts=[span.start.timestamp() for _, span in spans],
        x=[span.end.timestamp() for _, span in spans],
        y=[row for row, _ in spans],
        texts=[
            f"Evaluation {span.number} of {span.study[:8]}: {word}\n"
            f"From {span.start.astimezone(UTC):%H:%M:%S} UTC, "
            f"for {amount((span.end - span.start).total_seconds(), 3)} s"
            for _, span in spans
        ],
        runs=[span.number for _, span in spans],
        studies=[span.study for _, span in spans],
    )


def _time_axis(first: datetime, last: datetime) -> ChartAxis:
    first, seconds = first.astimezone(UTC), max((last - first).total_seconds(), 5)
    start, end = first.timestamp() - 0.01 * seconds, first.timestamp() + 1.01 * seconds
    least = seconds / marks.MAX_TICKS
    step = next((each for each in TICKS if each >= least), DAY * int(least // DAY + 1))
    pattern = "%H:%M:%S" if step < 60 else "%H:%M" if step < 12 * HOUR else "%d %b %H:%M"
    times = range(step * math.ceil(start / step), math.floor(end) + 1, step)
    ticks = [Tick(value=t, label=f"{datetime.fromtimestamp(t, UTC):{pattern}}") for t in times]
    name = f"UTC, from {first.day} {first:%B %Y}"
    return ChartAxis(label=name, start=start, end=end, ticks=ticks)
