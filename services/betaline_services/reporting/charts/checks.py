"""This module describes the leave-one-out check, with a panel for each output.

Each evaluation's value is plotted against its prediction from the others, with a 95% bar.
"""

import numpy as np

from betaline_schema.api.charts import Chart, Panel
from betaline_services.reporting.charts import marks
from betaline_services.reporting.number_format import amount, percent
from betaline_services.reporting.outputs import LeftOut

Z_95 = 1.96


def chart(left_out: list[LeftOut]) -> Chart:
    height = 330 if len(left_out) == 1 else 280
    return Chart(panels=[_panel(each, height) for each in left_out], columns=min(len(left_out), 2))


def _panel(check: LeftOut, height: int) -> Panel:
    values, predicted, reach = check.values, check.predicted, Z_95 * check.sd
    name, within = marks.label(check.label, 28), np.abs(predicted - values) <= reach
    x = marks.around(values.tolist(), f"{name}, evaluated", 0.08)
    layers = [marks.line([x.start, x.end], [x.start, x.end], colour=marks.GREY, size=1)]
    for chosen, colour, marker in ((within, marks.BLUE, "circle"), (~within, marks.RED, "diamond")):
        rows = np.flatnonzero(chosen)
        bars = np.add.outer(predicted[rows], [0, 0, np.nan]) + np.outer(reach[rows], [-1, 1, 0])
        texts = [
            f"Evaluation {check.numbers[k]}{', a stray result' if check.is_stray[k] else ''}\n"
            f"{name}: {amount(values[k], 5)}\n"
            f"Predicted: {amount(predicted[k], 5)} ± {amount(reach[k], 2)}"
            for k in rows
        ]
        runs = [check.numbers[k] for k in rows]
        layers += [
            marks.line(
                np.repeat(values[rows], 3), bars.ravel(), colour=colour, size=1, opacity=0.45
            ),
            marks.points(
                values[rows], predicted[rows], colour=colour, marker=marker, texts=texts, runs=runs
            ),
        ]
    if check.is_stray.any():
        layers.append(marks.stray_rings(values[check.is_stray], predicted[check.is_stray]))
    remarks = [f"{within.sum()} of {len(values)} bars cross."]
    if spread := values.std():
        error = np.sqrt(np.mean((predicted - values) ** 2)) / spread
        remarks.append(f"The error is {percent(error)} of sd.")
    y = x.model_copy(update={"label": "predicted"})
    return Panel(x=x, y=y, layers=layers, remarks=remarks, height=height)
