"""This module draws the two curves of a study: its progress, and its fragility curve."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from betaline_schema.api.results import Estimate, Findings
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.plots import canvas
from betaline_services.reporting.plots.canvas import BLUE, GREY, PALE_BLUE, VIOLET, Figure
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.findings import threshold_label
from betaline_surrogate.arrays import Vector

History = Sequence[tuple[int, Estimate]]

FAR = 50.0
"""This stands in for an infinite end of beta's interval. It lies beyond any axis."""


def progress(figure: Figure, content: tuple[StudyData, History]) -> None:
    """Draw beta, or the errors of a response surface, against the number of evaluations."""
    data, history = content
    known = [(n, each) for n, each in history if each.beta is not None or each.leave_one_out]
    if not known:
        is_bound = data.result.pf_interval is not None
        canvas.note(figure, "There is only a bound on β." if is_bound else "There is no estimate.")
        return
    if any(each.design for _, each in known):
        above, axes = figure.subplots(2, sharex=True, height_ratios=[2, 3])
        _cost(above, known)
    else:
        axes = figure.subplots()
    axes.set_xlabel("evaluations")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if data.study.is_surface:
        canvas.legend(figure, _errors(axes, known, data.study.accuracy))
    elif data.study.limit_states:
        canvas.legend(figure, _limit_states(axes, known, data.study))
    else:
        canvas.legend(figure, _beta(axes, known, data.result.target_beta))
    if known[0][0] == known[-1][0]:
        axes.set_xlim(0, 1.05 * known[0][0] + 1)


def _beta(axes: Axes, history: History, target: float | None) -> list[tuple[Artist, str]]:
    """Draw beta with its interval and its target, and return the entries of the legend."""
    counts, beta = [n for n, _ in history], _floats(each.beta for _, each in history)
    low, high = ends(each.beta_interval or (each.beta, each.beta) for _, each in history)
    [line] = axes.plot(counts, beta, color=BLUE, marker="o", markersize=4.5, markevery=[-1])
    entries: list[tuple[Artist, str]] = [(line, "β")]
    if history[-1][1].beta_interval:
        band = axes.fill_between(counts, low, high, color=PALE_BLUE, linewidth=0)
        axes.vlines(counts[-1], low[-1], high[-1], color=BLUE, linewidth=1)
        entries.append((band, "95% interval"))
    # The first intervals are so wide that they would flatten all that follows.
    late = slice(len(counts) // 3, None)
    shown = [*np.quantile(beta, [0.05, 0.95]), *beta[late], low[-1], high[-1]]
    shown += [np.quantile(low[late], 0.1), np.quantile(high[late], 0.9)]
    if target is not None:
        rule = axes.axhline(target, color=canvas.INK, linestyle=canvas.DASHED, linewidth=1)
        entries.append((rule, f"target {target:g}"))
        shown.append(target)
    finite = [value for value in shown if abs(value - beta[-1]) < 5 or value == target]
    room = max(0.2 * np.ptp(finite), 0.02)
    axes.set(ylim=(min(finite) - room, max(finite) + room), ylabel="β")
    return entries


def _cost(axes: Axes, history: History) -> None:
    costs = _floats(each.design.cost if each.design else None for _, each in history)
    axes.plot([n for n, _ in history], costs, color=canvas.INK, marker="o", markevery=[-1], ms=4.5)
    axes.set_ylabel("cost")


def _limit_states(axes: Axes, history: History, study: Study) -> list[tuple[Artist, str]]:
    """Draw the beta of each limit state with its target, and return the entries of the legend."""
    counts, entries, shown = [n for n, _ in history], list[tuple[Artist, str]](), []
    for (name, part), style in zip(study.parts.items(), canvas.line_styles(), strict=False):
        found = [each.limit_states.get(name or "", Findings()) for _, each in history]
        beta = _floats(each.beta for each in found)
        low, high = ends(each.beta_interval or (None, None) for each in found)
        [line] = axes.plot(counts, beta, marker="o", markersize=4.5, markevery=[-1], **style)
        axes.fill_between(counts, low, high, np.isfinite(beta), color=style["color"], **canvas.BAND)
        entries.append(
            (line, canvas.label(name or "", 20) + " (a bound)" * np.isnan(beta[-1]).item())
        )
        shown += [x for x in beta[len(counts) // 3 :] if np.isfinite(x)]
        if part.target is not None:
            draw_target(axes, study, name, style["color"])
            shown.append(part.target)
    room = max(0.15 * np.ptp(shown), 0.05)
    axes.set(ylim=(min(shown) - room, max(shown) + room), ylabel="β")
    if any(part.target is not None for part in study.parts.values()):
        entries.append((Line2D([], [], color=GREY, linestyle=canvas.DASHED, lw=1), "targets"))
    return entries


def draw_target(axes: Axes, study: Study, limit_state: str | None, colour: str) -> None:
    """Draw a limit state's target in its colour, or in grey if that is not its target alone."""
    targets = {name: part.target for name, part in study.parts.items()}
    is_own = limit_state is not None and [*targets.values()].count(targets[limit_state]) == 1
    style: dict[str, Any] = {"linestyle": canvas.DASHED, "linewidth": 1}
    axes.axhline(targets[limit_state] or 0, color=colour if is_own else GREY, **style)


def ends(intervals: Iterable[tuple[float | None, float | None]]) -> tuple[Vector, Vector]:
    """Return the lower and the upper ends of intervals of beta, with `FAR` for an infinite one."""
    low, high = np.array(list(intervals), dtype=float).T
    return np.nan_to_num(low, nan=-FAR), np.nan_to_num(high, nan=FAR)


def _errors(axes: Axes, history: History, accuracy: float) -> list[tuple[Artist, str]]:
    """Draw the largest leave-one-out errors, and return the entries of the legend."""
    last, entries = history[-1][1].leave_one_out, list[tuple[Artist, str]]()
    for name, colour in zip(sorted(last, key=lambda n: -last[n]), canvas.SERIES, strict=False):
        errors = _floats(each.leave_one_out.get(name) or None for _, each in history)
        [line] = axes.plot([n for n, _ in history], errors, color=colour, marker=".")
        entries.append((line, canvas.label(name)))
    rule = axes.axhline(accuracy, color=canvas.INK, linestyle=canvas.DASHED, linewidth=1)
    _logarithmic(axes)
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")
    axes.set_ylabel("leave-one-out error")
    return [*entries, (rule, "accuracy asked")]


def fragility(figure: Figure, data: StudyData) -> None:
    """Draw pf against the limit on the output, or against the input."""
    wanted, points = data.study.fragility, data.result.fragility
    if wanted is None or not any(point.pf for point in points):
        canvas.note(figure, "There is no curve until pf is roughly known.")
        return
    axes, thresholds = figure.subplots(), [point.threshold for point in points]
    pf, imputed = _floats(p.pf for p in points), _floats(p.pf_imputed for p in points)
    low, high = np.transpose([point.pf_interval for point in points])
    is_conditional = data.study.on_incompatible == "condition"
    [line] = axes.plot(thresholds, pf, color=BLUE, marker="o", markersize=3.5, zorder=3)
    entries: list[tuple[Artist, str]] = [(line, "pf")]
    if data.result.p_incompatible:
        [other] = axes.plot(thresholds, imputed, color=VIOLET, linestyle=(0, (4, 2)))
        entries = [(line, "pf, conditional" if is_conditional else "pf"), (other, "pf, imputed")]
    floor, top = np.nanmin([*pf, *imputed]) / 3, np.nanmax([*high, *imputed])
    band = axes.fill_between(thresholds, np.maximum(low, floor), high, color=PALE_BLUE, linewidth=0)
    entries.append((band, "95% interval"))
    if (own := _own_threshold(data)) is not None and thresholds[0] <= own <= thresholds[-1]:
        rule = axes.axvline(own, color=GREY, linestyle=":", linewidth=1.2)
        entries.append((rule, f"the study's {'value' if wanted.variable else 'threshold'}"))
    axes.set(xlabel=canvas.label(threshold_label(data.study), 60), ylabel="pf")
    if wanted.variable:
        axes.set_ylabel(f"pf, given {canvas.label(wanted.variable, 20)}")
    axes.set_ylim(floor, min(2 * top, 1.05))
    _logarithmic(axes)
    axes.yaxis.set_major_formatter(_probability)
    canvas.legend(figure, entries)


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


def _logarithmic(axes: Axes) -> None:
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axes.yaxis.set_minor_locator(NullLocator())


def _probability(value: float, _: float) -> str:
    exponent = math.floor(math.log10(value) + 1e-9)
    if exponent >= -1:
        return f"{value:.2g}"
    digits = f"{value / 10.0**exponent:.2g}"
    return f"{'' if digits == '1' else f'{digits} × '}{number_format.power(exponent)}"


def _floats(values: Iterable[float | None]) -> Vector:
    """Return the values as an array, with NaN for None, which Matplotlib draws as a gap."""
    return np.array(list(values), dtype=float)
