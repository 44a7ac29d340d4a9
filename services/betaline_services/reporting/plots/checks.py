"""This module draws the leave-one-out check, with a panel for each output.

Each evaluation's value is plotted against its prediction from the others, with a 95% bar.
"""

import math

import numpy as np

from betaline_services.reporting import number_format
from betaline_services.reporting.outputs import LeftOut
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import BLUE, RED, Figure

Z_95 = 1.96
TEXT_HEIGHT = 0.5  # A panel's title and label make it taller than wide by this many inches.


def draw(figure: Figure, left_out: LeftOut) -> None:
    columns = min(len(left_out), 2)
    rows = math.ceil(len(left_out) / columns)
    square = figure.get_figwidth() / columns + TEXT_HEIGHT
    figure.set_figheight(rows * min(figure.get_figheight(), square))
    for place, (name, (values, predicted, sd)) in enumerate(left_out.items(), start=1):
        axes = figure.add_subplot(rows, columns, place)
        within = np.abs(predicted - values) <= Z_95 * sd
        for chosen, colour, marker in ((within, BLUE, "o"), (~within, RED, "D")):
            x, y, reach = values[chosen], predicted[chosen], Z_95 * sd[chosen]
            axes.vlines(x, y - reach, y + reach, color=colour, linewidth=0.8, alpha=0.45)
            axes.plot(x, y, marker, color=colour, markersize=3.5)
        room = 0.08 * (np.ptp(values) or abs(values[0]) or 1)
        ends = values.min() - room, values.max() + room
        axes.plot(ends, ends, color=canvas.GREY, linewidth=0.8, zorder=1)
        shown = canvas.label(name, 28)
        axes.set(xlim=ends, ylim=ends, xlabel=f"{shown}, evaluated", ylabel="predicted")
        words = [f"{within.sum()} of {len(values)} bars cross"]
        if spread := values.std():
            error = np.sqrt(np.mean((predicted - values) ** 2)) / spread
            words.append(f"error {number_format.percent(error)} of sd")
        axes.set_title((";\n" if columns > 1 else "; ").join(words), color=canvas.GREY)
