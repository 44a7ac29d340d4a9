"""This package describes every plot as a `Chart`: its axes, its marks and their texts.

It draws nothing. The dashboard draws a chart in the browser, and `plots` draws it with Matplotlib.
"""

from collections.abc import Callable
from typing import Any

from betaline_schema.api.charts import Chart
from betaline_schema.api.presentation import PlotName
from betaline_services.reporting.charts import checks, curves, design, influence, plane, slots

_DESCRIBE: dict[PlotName, Callable[[Any], Chart]] = {
    PlotName.PROGRESS: curves.progress,
    PlotName.SLICE: plane.chart,
    PlotName.INFLUENCE: influence.chart,
    PlotName.FRAGILITY: curves.fragility,
    PlotName.DESIGN: design.chart,
    PlotName.LEAVE_ONE_OUT: checks.chart,
    PlotName.TIMELINE: slots.chart,
}


def chart(name: PlotName, content: object) -> Chart:
    """Return the chart of what `PlotService.content` gives, which may be the reason for none."""
    return Chart(note=content) if isinstance(content, str) else _DESCRIBE[name](content)
