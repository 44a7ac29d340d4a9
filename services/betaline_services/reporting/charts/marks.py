"""This module holds the colours of all charts, and builds the axes and layers that they share."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from betaline_schema.api.charts import ChartAxis, Layer, Tick
from betaline_surrogate.arrays import Vector

INK, GREY, RULE = "#1b2733", "#5b6977", "#e3e8ee"
BLUE, RED, AMBER, VIOLET, GREEN = "#1f63b0", "#c43d2b", "#d98a00", "#6d54a8", "#23815a"
SERIES = (BLUE, AMBER, GREEN, VIOLET, RED, GREY)

DASHED, DOTTED, DASH_DOTTED = [5.0, 4.0], [2.0, 3.0], [9.0, 3.0, 2.0, 3.0]
LINE_STYLES: list[dict[str, Any]] = [
    {"colour": colour, "dashes": dashes}
    for dashes in ([], DASH_DOTTED, DOTTED)
    for colour in SERIES
]
"""There is a style for each limit state that a study may have, each unlike the others."""

THINNEST_BAND = 0.012
"""A band that is narrower than this share of its panel is hidden by the line that it surrounds."""

LONGEST_LABEL = 40
"""A name or a unit may have 200 characters, which would not fit."""

MAX_TICKS = 9
"""The labels of more ticks would crowd a logarithmic axis."""

Numbers = Iterable[float | None]


def label(text: str, longest: int = LONGEST_LABEL) -> str:
    """Return a user's name for something, shortened to fit and without what XML cannot hold."""
    text = "".join(c if c.isprintable() else " " for c in text)
    half = longest // 2  # names often differ only at their ends
    return text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}"


def floats(values: Numbers) -> Vector:
    """Return the values as an array, with NaN for None."""
    return np.array(list(values), dtype=float)


def finite(values: Numbers) -> list[float | None]:
    """Return the values as a list, with None for each that is not a finite number."""
    return [x if math.isfinite(x) else None for x in floats(values).tolist()]


def line(x: Numbers, y: Numbers, **style: Any) -> Layer:
    return Layer(kind="line", x=finite(x), y=finite(y), **style)


def points(x: Numbers, y: Numbers, **style: Any) -> Layer:
    usual: dict[str, Any] = {"marker": "circle", "size": 6}
    return Layer(kind="points", x=finite(x), y=finite(y), **usual | style)


def level(across: ChartAxis, y: float, **style: Any) -> Layer:
    """Return a dashed horizontal line over the whole panel, as for a target."""
    return line([across.start, across.end], [y, y], dashes=DASHED, size=1.3, **style)


def upright(x: float, across: ChartAxis, **style: Any) -> Layer:
    """Return a dotted vertical line over the whole panel."""
    return line([x, x], [across.start, across.end], dashes=DOTTED, size=1.5, **style)


def band(
    x: Numbers, low: Vector, high: Vector, up: ChartAxis, colour: str, name: str = ""
) -> Layer:
    """Return the area between `low` and `high`, with a gap wherever one of them is NaN.

    It has `name` in the legend only if it is wide enough to be seen against the axis `up`.
    """
    # Only an end that the axis has no place for is moved, since moving one bends the band's edge.
    ends = np.array([low, high])
    has_place = np.isfinite(ends) & ((ends > 0) | (up.scale != "log"))
    low, high = np.where(has_place, ends, np.clip(ends, up.start, up.end))
    xs: list[float | None] = []
    ys: list[float | None] = []
    is_seen, rows = False, zip(x, low, high, strict=True)
    for is_gap, group in groupby(rows, lambda row: math.isnan(row[1] + row[2])):
        along, below, above = zip(*group, strict=True)
        if not is_gap and len({*along}) > 1:
            xs += [*along, *reversed(along), None]
            ys += [*below, *reversed(above), None]
            bottom, top = np.clip([share(up, below), share(up, above)], 0, 1)
            is_seen |= bool(np.max(top - bottom) > THINNEST_BAND)
    return Layer(kind="area", x=xs, y=ys, colour=colour, opacity=0.2, label=name * is_seen)


def share(axis: ChartAxis, values: Numbers) -> Vector:
    """Return how far along the axis each value lies, from 0 at its start to 1 at its end."""
    every = floats([axis.start, axis.end, *values])
    every = np.log(every) if axis.scale == "log" else every
    return np.asarray((every[2:] - every[0]) / (every[1] - every[0]))


def around(values: Sequence[float], name: str, room: float = 0.04, least: float = 0) -> ChartAxis:
    """Return an axis over the values, with `room` times their range or `least` to either side."""
    low, high = min(values), max(values)
    spare = max(room * (high - low), least) or room * abs(low) or 1
    return ChartAxis(label=name, start=low - spare, end=high + spare)


def logarithmic(start: float, end: float, name: str, text: Callable[[float], str]) -> ChartAxis:
    """Return a logarithmic axis with ticks at round values, which `text` writes."""
    decades = range(math.floor(math.log10(start)), math.ceil(math.log10(end)) + 1)
    digits = (1,) if end >= 1000 * start else (1, 2, 5) if end > 10 * start else range(1, 10)
    values = [x for k in decades for digit in digits if start <= (x := digit * 10.0**k) <= end]
    ticks = [Tick(value=x, label=text(x)) for x in values[:: len(values) // (MAX_TICKS + 1) + 1]]
    return ChartAxis(label=name, start=start, end=end, scale="log", ticks=ticks)


def stray_rings(x: Numbers, y: Numbers) -> Layer:
    """Return the rings that are drawn around the marks of stray results."""
    return points(x, y, marker="ring", size=16, colour=INK, label="stray result")
