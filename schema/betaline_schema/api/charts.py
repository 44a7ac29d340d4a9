"""This module defines a chart, which is the description of a plot as data.

The dashboard draws a chart in the browser, and the report draws the same chart with Matplotlib.
Coordinates are in the units of the axes, and sizes are in CSS pixels. All strings are plain text.
"""

from typing import Literal

from pydantic import Field

from betaline_schema.record import Record

Marker = Literal["circle", "triangle", "cross", "square", "diamond", "star", "ring"]


class Tick(Record):
    """A tick is a value on an axis, with the text that is written there."""

    value: float
    label: str


class ChartAxis(Record):
    """An axis runs from `start`, at the left or the bottom, to `end`."""

    label: str = ""
    start: float
    end: float
    scale: Literal["linear", "log", "count", "names"] = "linear"
    """A `count` has ticks at whole numbers only. An axis of `names` has no grid lines."""
    ticks: list[Tick] = Field(default_factory=list)
    """If there are none, whoever draws the chart chooses them."""


class Layer(Record):
    """A layer is a set of marks of one kind and one style."""

    kind: Literal["area", "line", "points", "bars"]
    """An `area` fills the polygons through x and y. `bars` lie along x, from `starts` to x."""
    label: str = ""
    """This is its entry in the legend, if it has one. Layers with one label share an entry."""
    colour: str
    opacity: float = 1
    size: float = 2
    """This is the width of a line or of a marker, or the thickness of a bar in units of y."""
    dashes: list[float] = Field(default_factory=list)
    """These are the lengths of a line's dashes and gaps, in turn."""
    marker: Marker | None = None
    x: list[float | None] = Field(default_factory=list)
    y: list[float | None] = Field(default_factory=list)
    """A null breaks a line, and separates the polygons of an area."""
    starts: list[float] = Field(default_factory=list)
    captions: list[str] = Field(default_factory=list)
    """These are written at the ends of the bars."""
    texts: list[str] = Field(default_factory=list)
    """These give the values of each mark, to be shown when it is pointed at."""
    runs: list[int | None] = Field(default_factory=list)
    """These are the numbers of the evaluations that the marks stand for."""
    studies: list[str] = Field(default_factory=list)
    """In a timeline, these are the ids of the studies to which those evaluations belong."""


class Panel(Record):
    """A panel is one pair of axes with its layers. A later layer covers an earlier one."""

    x: ChartAxis
    y: ChartAxis
    layers: list[Layer]
    remarks: list[str] = Field(default_factory=list)
    """These stand above the panel."""
    height: int = 330


class Chart(Record):
    """This is the reply to GET /v1/studies/{id}/charts/{plot}.

    Its layers and its wording may change, so programs should read the study's result.
    """

    panels: list[Panel] = Field(default_factory=list)
    columns: int = 1
    """So many panels stand side by side."""
    note: str = ""
    """If there is no panel, this says why."""
    caption: str = ""
