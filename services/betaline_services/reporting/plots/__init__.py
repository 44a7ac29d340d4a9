"""This package draws every plot with Matplotlib, as SVG.

Only the process that draws loads Matplotlib, which is why `render` imports the modules.
"""

import logging
from collections.abc import Callable
from typing import Any

from betaline_schema.api.presentation import PlotName


def render(name: PlotName, content: object, width: int) -> str:
    """Return the plot as SVG, `width` pixels wide.

    `content` is what that plot's drawing function takes, or a text that says why there is nothing
    to show.
    """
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
    return canvas.svg(canvas.note if isinstance(content, str) else drawings[name], content, width)
