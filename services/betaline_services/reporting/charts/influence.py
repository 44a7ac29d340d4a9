"""This module describes the influence factors of the design points, as bars to either side of 0."""

from betaline_schema.api.charts import Chart, ChartAxis, Layer, Panel, Tick
from betaline_schema.api.presentation import left_out
from betaline_schema.api.results import Result
from betaline_services.reporting import number_format
from betaline_services.reporting.charts import marks
from betaline_services.reporting.number_format import equations, factor
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.ways_to_fail import (
    SHOWN_REGIONS,
    left_out_note,
    mode_points,
)

MAX_BARS = 15
"""More bars would leave no room for their labels. The table has the other variables."""

LONGEST_MECHANISM = 24
"""With a name of this many characters, an entry of the legend still fits a phone's screen."""

_FACTORS = ChartAxis(
    label="← load" + "\N{EM SPACE}" * 4 + "resistance →",
    start=-1.35,
    end=1.35,
    ticks=[Tick(value=x, label=number_format.amount(x)) for x in (-1, -0.5, 0, 0.5, 1)],
)


def chart(data: StudyData) -> Chart:
    points = data.result.design_points[:SHOWN_REGIONS]
    if not points:
        return Chart(note="There is no design point.")
    hidden, labels = left_out(data.result, points), point_labels(data.result)
    kept = [name for name in points[0].influence if name not in {*hidden, *data.study.settable}]
    weight = {name: sum(p.share * p.influence[name] ** 2 for p in points) for name in kept}
    names = sorted(weight, key=lambda name: -weight[name])[: MAX_BARS // len(points)]
    spare = max(5 - len(names), 0) / 2  # Empty rows keep a few bars from being very thick.
    y = ChartAxis(
        start=len(names) - 0.4 + spare,
        end=-0.6 - spare,
        scale="names",
        ticks=[Tick(value=row, label=marks.label(name, 18)) for row, name in enumerate(names)],
    )

    def bars(k: int, chosen: list[str], colour: str, entry: str = "") -> Layer:
        point, thickness = points[k], 0.66 / len(points)
        factors = [point.influence[name] for name in chosen]
        return Layer(
            kind="bars",
            label=entry,
            colour=colour,
            size=thickness,
            starts=[0] * len(chosen),
            x=[*factors],
            y=[names.index(name) + (k - (len(points) - 1) / 2) * thickness for name in chosen],
            # A variable often has no part in some modes, and their zeros would overlap others.
            captions=[factor(f) if round(f, 2) or not entry else "" for f in factors],
            texts=[
                f"{name}: influence {factor(f)}{f' in {entry}' if entry else ''}\n"
                f"At the design point: {equations(data.study, {name: point.values[name]})}"
                for name, f in zip(chosen, factors, strict=True)
            ],
        )

    if len(points) > 1:
        layers = [bars(k, names, marks.SERIES[k], labels[k]) for k in range(len(points))]
    else:
        resistances = [name for name in names if points[0].influence[name] > 0]
        loads = [name for name in names if name not in resistances]
        layers = [bars(0, resistances, marks.BLUE), bars(0, loads, marks.AMBER)]
    layers.append(marks.line([0, 0], [y.start, y.end], colour=marks.GREY, size=1))
    remarks = [f"The largest {len(names)} of {len(kept)}."] if len(names) < len(kept) else []
    remarks += [left_out_note(len(hidden))] if hidden else []
    return Chart(panels=[Panel(x=_FACTORS, y=y, layers=layers, remarks=remarks)])


def point_labels(result: Result) -> list[str]:
    """Return each design point's entry in the legend, numbered as in the tables."""
    if len(result.modes) < 2:
        numbered = enumerate(result.design_points, start=1)
        return [f"point {number}, {point.share:.0%} of pf" for number, point in numbered]
    labels = []
    for number in mode_points(result):
        mode = result.modes[number - 1]
        name = f" ({marks.label(mode.mechanism, LONGEST_MECHANISM)})" if mode.mechanism else ""
        labels.append(f"mode {number}{name}, {number_format.percent(mode.share)} of pf")
    return labels
