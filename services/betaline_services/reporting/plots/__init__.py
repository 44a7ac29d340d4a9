"""Every plot, drawn by Matplotlib as SVG. Only the process that draws loads Matplotlib."""

import logging
from collections.abc import Callable
from typing import Any

from betaline_schema.api.presentation import PlotName


def render(name: PlotName, content: object, width: int) -> str:
    """`content` is what that plot takes, or the reason why there is nothing to show."""
    # It remarks on building its font cache, and on a home folder that cannot be written.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from betaline_services.reporting.plots import canvas, checks, curves, influence, plane, slots

    drawings: dict[PlotName, Callable[[canvas.Figure, Any], None]] = {
        PlotName.PROGRESS: curves.progress,
        PlotName.SLICE: plane.draw,
        PlotName.INFLUENCE: influence.draw,
        PlotName.FRAGILITY: curves.fragility,
        PlotName.LEAVE_ONE_OUT: checks.draw,
        PlotName.TIMELINE: slots.draw,
    }
    return canvas.svg(canvas.note if isinstance(content, str) else drawings[name], content, width)
