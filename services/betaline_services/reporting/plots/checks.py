"""The leave-one-out check: a panel for each output."""

import numpy as np

from betaline_services.reporting import number_format
from betaline_services.reporting.outputs import LeftOut
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import BLUE, RED, Figure

Z_95 = 1.96
LETTERING = 0.5  # inches by which a panel's title and label make it taller than wide


def draw(figure: Figure, left_out: LeftOut) -> None:
    columns = min(len(left_out), 2)
    rows = -(-len(left_out) // columns)
    square = figure.get_figwidth() / columns + LETTERING
    figure.set_figheight(rows * min(figure.get_figheight(), square))
    for place, (name, (values, guesses, sd)) in enumerate(left_out.items(), start=1):
        axes = figure.add_subplot(rows, columns, place)
        within = np.abs(guesses - values) <= Z_95 * sd
        for chosen, colour, marker in ((within, BLUE, "o"), (~within, RED, "D")):
            x, y, reach = values[chosen], guesses[chosen], Z_95 * sd[chosen]
            axes.vlines(x, y - reach, y + reach, color=colour, linewidth=0.8, alpha=0.45)
            axes.plot(x, y, marker, color=colour, markersize=3.5)
        room = 0.08 * (np.ptp(values) or abs(values[0]) or 1)
        ends = values.min() - room, values.max() + room
        axes.plot(ends, ends, color=canvas.GREY, linewidth=0.8, zorder=1)
        shown = canvas.label(name, 16)
        axes.set(xlim=ends, ylim=ends, xlabel=f"{shown}, evaluated", ylabel="predicted")
        words = [f"{within.sum()} of {len(values)} cross"]
        if spread := values.std():
            error = np.sqrt(np.mean((guesses - values) ** 2)) / spread
            words.append(f"error {number_format.percent(error)} of sd")
        axes.set_title((";\n" if columns > 1 else "; ").join(words), color=canvas.GREY)
