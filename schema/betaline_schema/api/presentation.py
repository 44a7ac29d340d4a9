"""A study as people read it, in the dashboard and in a report. All of it is plain text."""

from enum import StrEnum

from betaline_schema.api.verdict import Judgement
from betaline_schema.record import Record


class PlotName(StrEnum):
    PROGRESS = "progress"
    """The estimate against the number of evaluations."""
    SLICE = "slice"
    """The limit state and the evaluations, in the plane of two variables."""
    INFLUENCE = "influence"
    """The influence factors at the design points."""
    FRAGILITY = "fragility"
    """pf against the threshold."""
    LEAVE_ONE_OUT = "leave-one-out"
    """Each evaluation against its prediction from the others."""
    TIMELINE = "timeline"
    """What each slot has run, and when."""


class Plot(Record):
    name: PlotName
    title: str
    caption: str


class Headline(Record):
    """One of the few figures that are read first."""

    label: str
    value: str
    detail: str


class Table(Record):
    title: str
    headings: list[str]
    """Empty if each row is a label and its value."""
    rows: list[list[str]]
    note: str = ""


class Presentation(Record):
    """GET /v1/studies/{id}/presentation. Its wording may change; programs read the result."""

    judgement: Judgement | None
    """None without a `target_beta`."""
    headlines: list[Headline]
    plots: list[Plot]
    """Those that mean something for this study."""
    axes: list[str]
    """The variables and fields that a slice can have, the most influential first."""
    outputs: list[str]
    """Those that the slice of a response surface can show."""
    findings: list[Table]
    inputs: list[Table]
    method: Table
