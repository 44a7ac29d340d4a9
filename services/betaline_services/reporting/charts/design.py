"""This module describes beta against each design variable, with a line for each limit state."""

import numpy as np

from betaline_schema.api.charts import Chart, Panel
from betaline_schema.api.results import ChosenDesign
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.charts import marks
from betaline_services.reporting.charts.curves import beta_text, ends, target_entry, target_line
from betaline_services.reporting.study_data import StudyData

REACH = 3.0
"""The axis ends this far from the targets, since a beta beyond that decides nothing."""


def chart(data: StudyData) -> Chart:
    design = data.result.design
    if design is None or not design.curves:
        return Chart(note="There is no curve until a design has been chosen.")
    panels = [_panel(data.study, design, name) for name in design.values]
    return Chart(panels=panels, columns=min(len(panels), 2))


def _panel(study: Study, design: ChosenDesign, variable: str) -> Panel:
    curves = [each for each in design.curves if each.variable == variable and each.points]
    every, chosen = [point for each in curves for point in each.points], design.values[variable]
    name = marks.label(number_format.with_unit(study, variable), 28)
    x = marks.around([chosen, *(point.value for point in every)], name)
    targets = [part.target or 0 for part in study.parts.values()]
    shown = [*targets, *(point.beta for point in every if point.beta is not None)]
    reach = max(min(shown), min(targets) - REACH), min(max(shown), max(targets) + REACH)
    y = marks.around(reach, "β", 0.08, 0.1)
    styles, layers = dict(zip(study.parts, marks.LINE_STYLES, strict=False)), []
    for curve in curves:
        style, entry = styles[curve.limit_state], marks.label(curve.limit_state or "β", 20)
        values, beta = [p.value for p in curve.points], marks.floats(p.beta for p in curve.points)
        low, high = ends(point.beta_interval for point in curve.points)
        texts = [
            f"{name}: {number_format.amount(point.value, 5)}\n"
            + beta_text(
                f"β of {entry}" if curve.limit_state else "β", point.beta, point.beta_interval
            )
            for point in curve.points
        ]
        layers += [
            marks.band(values, np.where(np.isnan(beta), np.nan, low), high, y, style["colour"]),
            marks.line(values, beta, marker="circle", label=entry, texts=texts, **style),
            target_line(x, study, curve.limit_state, style["colour"]),
        ]
    word = "chosen" if design.is_feasible else "best found"
    layers += [target_entry(), marks.upright(chosen, y, colour=marks.INK, label=word)]
    return Panel(x=x, y=y, layers=layers, height=330 if len(design.values) <= 2 else 210)
