"""This package draws every plot with Matplotlib, as SVG or as a figure.

Only the process that draws loads Matplotlib, which is why the functions import the modules.
"""

import logging
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from betaline_schema.api.presentation import PlotName

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def render(name: PlotName, content: object, width: int) -> str:
    """Return the plot as SVG, `width` pixels wide.

    `content` is what that plot's drawing function takes, or a text that says why there is nothing
    to show.
    """
    draw = _drawing(name, content)
    from betaline_services.reporting.plots import canvas

    return canvas.svg(draw, content, width)


def figure(name: PlotName, content: object, width: int) -> "Figure":
    """Return the same plot as a figure of Matplotlib's, which its user may change."""
    draw = _drawing(name, content)
    from betaline_services.reporting.plots import canvas

    return canvas.drawn(draw, content, width)


def _drawing(name: PlotName, content: object) -> Callable[["Figure", Any], None]:
    # Matplotlib would log that it builds its font cache, or cannot write to the home folder.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from betaline_services.reporting.plots import (
        canvas,
        checks,
        curves,
        design,
        influence,
        plane,
        slots,
    )

    drawings: dict[PlotName, Callable[[canvas.Figure, Any], None]] = {
        PlotName.PROGRESS: curves.progress,
        PlotName.SLICE: plane.draw,
        PlotName.INFLUENCE: influence.draw,
        PlotName.FRAGILITY: curves.fragility,
        PlotName.DESIGN: design.draw,
        PlotName.LEAVE_ONE_OUT: checks.draw,
        PlotName.TIMELINE: slots.draw,
    }
    return canvas.note if isinstance(content, str) else drawings[name]
