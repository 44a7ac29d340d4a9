"""This module describes the two curves of a study: its progress, and its fragility curve."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from betaline_schema.api.charts import Chart, ChartAxis, Layer, Panel
from betaline_schema.api.results import Estimate, Findings
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.charts import marks
from betaline_services.reporting.charts.marks import BLUE, GREY, INK, VIOLET, floats
from betaline_services.reporting.number_format import amount, probability
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.findings import threshold_label
from betaline_surrogate.arrays import Vector

History = Sequence[tuple[int, Estimate]]
BetaInterval = tuple[float | None, float | None]

FAR = 50.0
"""This stands in for an infinite end of beta's interval. It lies beyond any axis."""


def progress(content: tuple[StudyData, History]) -> Chart:
    """Return beta, or the errors of a response surface, against the number of evaluations."""
    data, history = content
    known = [(n, each) for n, each in history if each.beta is not None or each.leave_one_out]
    if not known:
        is_bound = data.result.pf_interval is not None
        return Chart(note="There is only a bound on β." if is_bound else "There is no estimate.")
    first, last = known[0][0], known[-1][0]
    x = marks.around([first, last] if first < last else [0, last], "evaluations")
    x = x.model_copy(update={"scale": "count"})
    if data.study.is_surface:
        panel = _errors(x, known, data.study.accuracy)
    elif data.study.limit_states:
        panel = _limit_states(x, known, data.study)
    else:
        panel = _beta(x, known, data.result.target_beta)
    if any(each.design for _, each in known):
        return Chart(panels=[_cost(x, known, data.study), panel.model_copy(update={"height": 230})])
    return Chart(panels=[panel])


def _beta(x: ChartAxis, history: History, target: float | None) -> Panel:
    counts, beta = [n for n, _ in history], floats(each.beta for _, each in history)
    low, high = ends(each.beta_interval or (each.beta, each.beta) for _, each in history)
    # The first intervals are so wide that they would flatten all that follows.
    late = slice(len(counts) // 3, None)
    shown = [*np.quantile(beta, [0.05, 0.95]), *beta[late], low[-1], high[-1]]
    shown += [np.quantile(low[late], 0.1), np.quantile(high[late], 0.9)]
    near = [value for value in shown if abs(value - beta[-1]) < 5]
    y = marks.around(near if target is None else [*near, target], "β", 0.2, 0.02)
    texts = [
        f"{_after(n)}\n{beta_text('β', each.beta, each.beta_interval)}\npf: {probability(each.pf)}"
        for n, each in history
    ]
    layers = [
        marks.line(counts, beta, colour=BLUE, label="β", texts=texts),
        marks.band(counts, low, high, y, BLUE, "95% interval"),
        marks.line([counts[-1]] * 2, [low[-1], high[-1]], colour=BLUE, size=1.3),
        marks.points(counts[-1:], beta[-1:], colour=BLUE),
    ]
    if target is not None:
        layers.append(marks.level(x, target, colour=INK, label=f"target {target:g}"))
    return Panel(x=x, y=y, layers=layers)


def _cost(x: ChartAxis, history: History, study: Study) -> Panel:
    designs = [(n, each.design) for n, each in history if each.design]
    counts, costs = [n for n, _ in designs], [each.cost for _, each in designs]
    texts = [
        f"{_after(n)}\nCost: {amount(each.cost, 6)}\n{number_format.equations(study, each.values)}"
        for n, each in designs
    ]
    layers = [
        marks.line(counts, costs, colour=INK, texts=texts),
        marks.points(counts[-1:], costs[-1:], colour=INK),
    ]
    x = x.model_copy(update={"label": ""})
    return Panel(x=x, y=marks.around(costs, "cost", 0.1), layers=layers, height=130)


def _limit_states(x: ChartAxis, history: History, study: Study) -> Panel:
    """Return the panel with the beta of each limit state, and its target."""
    counts, late = [n for n, _ in history], slice(len(history) // 3, None)
    found = {
        name: [each.limit_states.get(name or "", Findings()) for _, each in history]
        for name in study.parts
    }
    shown = [each.beta for steps in found.values() for each in steps[late]]
    shown += [part.target for part in study.parts.values()]
    y = marks.around([each for each in shown if each is not None], "β", 0.15, 0.05)
    layers, targets = [], []
    for (name, steps), style in zip(found.items(), marks.LINE_STYLES, strict=False):
        beta, short = floats(each.beta for each in steps), marks.label(name or "", 20)
        low, high = ends(each.beta_interval or (None, None) for each in steps)
        texts = [
            f"{_after(n)}\n{beta_text(f'β of {short}', each.beta, each.beta_interval)}"
            for n, each in zip(counts, steps, strict=True)
        ]
        entry = short + " (a bound)" * (steps[-1].beta is None)
        layers += [
            marks.band(counts, np.where(np.isnan(beta), np.nan, low), high, y, style["colour"]),
            marks.line(counts, beta, label=entry, texts=texts, **style),
            marks.points(counts[-1:], beta[-1:], colour=style["colour"]),
        ]
        if study.parts[name].target is not None:
            targets.append(target_line(x, study, name, style["colour"]))
    return Panel(x=x, y=y, layers=[*layers, *targets, *([target_entry()] if targets else [])])


def target_line(x: ChartAxis, study: Study, limit_state: str | None, colour: str) -> Layer:
    """Return a limit state's target in its colour, or in grey if that is not its target alone."""
    targets = {name: part.target for name, part in study.parts.items()}
    is_own = limit_state is not None and [*targets.values()].count(targets[limit_state]) == 1
    return marks.level(x, targets[limit_state] or 0, colour=colour if is_own else GREY)


def target_entry() -> Layer:
    """Return the one entry of the legend that stands for the targets of all limit states."""
    return marks.line([], [], colour=GREY, dashes=marks.DASHED, size=1.3, label="target")


def ends(intervals: Iterable[BetaInterval]) -> tuple[Vector, Vector]:
    """Return the lower and the upper ends of intervals of beta, with `FAR` for an infinite one."""
    low, high = np.array(list(intervals), dtype=float).T
    return np.nan_to_num(low, nan=-FAR), np.nan_to_num(high, nan=FAR)


def beta_text(name: str, beta: float | None, interval: BetaInterval | None) -> str:
    within = f" ({number_format.indices(interval)})" if interval else ""
    return f"{name}: {number_format.index(beta)}{within}"


def _after(count: int) -> str:
    return f"After {count:,} evaluations"


def _errors(x: ChartAxis, history: History, accuracy: float) -> Panel:
    """Return the panel with the largest leave-one-out errors."""
    last, layers = history[-1][1].leave_one_out, []
    for name, colour in zip(sorted(last, key=lambda n: -last[n]), marks.SERIES, strict=False):
        errors = [(n, each.leave_one_out.get(name, 0)) for n, each in history]
        layers.append(
            marks.line(
                [n for n, _ in errors],
                [error or None for _, error in errors],
                colour=colour,
                marker="circle",
                label=marks.label(name),
                texts=[f"{_after(n)}\n{name}: {number_format.percent(e)}" for n, e in errors],
            )
        )
    shown = [accuracy, *(error for layer in layers for error in layer.y if error)]
    y = marks.logarithmic(
        min(shown) / 1.5, 1.5 * max(shown), "leave-one-out error", lambda e: f"{100 * e:.4g}%"
    )
    asked = marks.level(x, accuracy, colour=INK, label="accuracy asked")
    return Panel(x=x, y=y, layers=[*layers, asked])


def fragility(data: StudyData) -> Chart:
    """Return pf against the limit on the output, or against the input."""
    wanted, points = data.study.fragility, data.result.fragility
    if wanted is None or not any(point.pf for point in points):
        return Chart(note="There is no curve until pf is roughly known.")
    thresholds = [point.threshold for point in points]
    pf, imputed = floats(p.pf or None for p in points), floats(p.pf_imputed or None for p in points)
    low, high = np.transpose([point.pf_interval for point in points])
    x = marks.around(thresholds, marks.label(threshold_label(data.study), 60))
    y = marks.logarithmic(
        np.nanmin([*pf, *imputed]) / 3,
        min(2 * np.nanmax([*high, *imputed]), 1.05),
        f"pf, given {marks.label(wanted.variable, 20)}" if wanted.variable else "pf",
        _round_probability,
    )
    texts = [
        f"{x.label}: {amount(each.threshold, 5)}\n"
        f"pf: {probability(each.pf)} ({number_format.probabilities(each.pf_interval)})\n"
        + beta_text("β", each.beta, each.beta_interval)
        for each in points
    ]
    is_conditional = data.result.p_incompatible and data.study.on_incompatible == "condition"
    name = "pf, conditional" if is_conditional else "pf"
    layers = [marks.line(thresholds, pf, colour=BLUE, marker="circle", label=name, texts=texts)]
    if data.result.p_incompatible:
        name = "pf, imputed"
        layers.append(
            marks.line(thresholds, imputed, colour=VIOLET, dashes=marks.DASHED, label=name)
        )
    layers.append(marks.band(thresholds, low, high, y, BLUE, "95% interval"))
    if (own := _own_threshold(data)) is not None and thresholds[0] <= own <= thresholds[-1]:
        name = f"the study's {'value' if wanted.variable else 'threshold'}"
        layers.append(marks.upright(own, y, colour=GREY, label=name))
    return Chart(panels=[Panel(x=x, y=y, layers=layers)])


def _own_threshold(data: StudyData) -> float | None:
    """Return the threshold that the study's own failure condition gives the output.

    For a curve over an input, it is that input's value if it is a constant.
    """
    wanted, condition = data.study.fragility, data.study.condition
    if wanted and wanted.variable:
        return data.study.at().constants.get(wanted.variable)
    if wanted is None or (row := wanted.comparison(condition)) is None:
        return None
    sides = condition.comparisons[row]
    return (sides.right if sides.left.names else sides.left).evaluate({})


def _round_probability(value: float) -> str:
    exponent = math.floor(math.log10(value) + 1e-9)
    if exponent >= -1:
        return f"{value:.2g}"
    digits = f"{value / 10.0**exponent:.2g}"
    return f"{'' if digits == '1' else f'{digits} × '}{number_format.power(exponent)}"
