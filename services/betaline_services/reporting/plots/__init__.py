"""This package draws a chart with Matplotlib, as SVG or as a figure.

Only the process that draws loads Matplotlib, which is why the functions import the modules.
"""

import logging
from typing import TYPE_CHECKING

from betaline_schema.api.presentation import PlotName
from betaline_services.reporting.charts import chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Matplotlib would log that it builds its font cache, or cannot write to the home folder.
_MATPLOTLIB_LOG = logging.getLogger("matplotlib")


def render(name: PlotName, content: object, width: int) -> str:
    """Return the plot as SVG, `width` pixels wide. `content` is from `PlotService.content`."""
    _MATPLOTLIB_LOG.setLevel(logging.ERROR)
    from betaline_services.reporting.plots import canvas

    return canvas.svg(chart(name, content), width)


def figure(name: PlotName, content: object, width: int) -> "Figure":
    """Return the same plot as a figure of Matplotlib's, which its user may change."""
    _MATPLOTLIB_LOG.setLevel(logging.ERROR)
    from betaline_services.reporting.plots import canvas

    return canvas.drawn(chart(name, content), width)
