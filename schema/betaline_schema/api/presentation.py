"""This module defines the headlines, tables and list of plots that present a study to people.

The dashboard and the HTML report both show a `Presentation`. Its strings are plain text with the
numbers already formatted, so whoever puts them in HTML must escape them. In a note or in the
question, text between backticks is code. The choice of what to show of a result is here too, since
the printed summary shares it.
"""

from collections.abc import Collection, Sequence
from enum import StrEnum

from betaline_schema.api.results import DesignPoint, Findings, Result, StrayResult
from betaline_schema.api.verdict import Judgement
from betaline_schema.record import Record

NOTABLE_INFLUENCE = 0.1
"""An influence factor of this size accounts for 1% of the variance at its design point."""


class PlotName(StrEnum):
    """These are the plots that can be drawn of a study."""

    PROGRESS = "progress"
    """This plot shows the estimate against the number of evaluations."""
    SLICE = "slice"
    """This plot shows the limit state and the evaluations in the plane of two variables."""
    INFLUENCE = "influence"
    """This plot shows the influence factors at the design points."""
    FRAGILITY = "fragility"
    """This plot shows pf against the limit on an output, or against an input."""
    DESIGN = "design"
    """This plot shows beta against each design variable."""
    LEAVE_ONE_OUT = "leave-one-out"
    """This plot shows each evaluation against its prediction from the others."""
    TIMELINE = "timeline"
    """This plot shows what each slot has run, and when."""


class Plot(Record):
    """This names and describes a plot. The image itself is fetched separately."""

    name: PlotName
    title: str
    caption: str


class Headline(Record):
    """A headline is one of the few key figures that are shown first."""

    label: str
    value: str
    detail: str


class Table(Record):
    """A table holds rows of text that is ready to be shown."""

    title: str
    headings: list[str]
    """These are the column headings. There are none if each row is a label and its value."""
    rows: list[list[str]]
    note: str = ""


class Presentation(Record):
    """This is the reply to GET /v1/studies/{id}/presentation, which describes a study for people.

    Its wording may change, so programs should read the study's result.
    """

    question: str
    """These sentences say what the study asks."""
    judgement: Judgement | None
    """This says whether the study meets its `target_beta`. It is None if there is no target."""
    verdict: str
    """This is the judgement in a few words, as a heading. It is empty if there is no target."""
    answers: list[Table]
    """These tables give the chosen design, and the verdict on each limit state."""
    headlines: list[Headline]
    plots: list[Plot]
    """These are the plots that apply to this study."""
    axes: list[str]
    """These variables and fields can be axes of the slice plot. The most influential is first."""
    outputs: list[str]
    """The slice plot of a response surface can show any of these outputs."""
    is_surface: bool = False
    """This is true if the study learns a response surface, and has no condition of failure."""
    findings: list[Table]
    """These tables give the results."""
    inputs: list[Table]
    """These tables describe the inputs of the study, and its model."""
    method: Table
    """This table says how the results were obtained."""


def parts(result: Result) -> dict[str | None, Findings]:
    """Return the findings of each limit state by its name, or else the result's own under None."""
    names: list[str | None] = [*result.limit_states] or [None]
    return {name: result.limit_states.get(name or "", result) for name in names}


def strays(result: Result) -> list[StrayResult]:
    """Return the stray results of all the limit states, each once."""
    every = (each for found in parts(result).values() for each in found.strays)
    return list({each.model_dump_json(): each for each in every}.values())


def left_out(found: Findings, points: Sequence[DesignPoint]) -> set[str]:
    """Return the unimportant variables that a table or plot of these design points leaves out.

    A variable can be unimportant to pf and yet drive a mode with a small share. It is then kept,
    since that mode's design point would make no sense without it. So is one that has a partial
    factor and any influence at all.
    """
    return {
        name
        for name in found.unimportant
        if all(abs(point.influence.get(name, 0)) < NOTABLE_INFLUENCE for point in points)
        and not any(
            name in p.partial_factors and round(p.influence.get(name, 0), 2) for p in points
        )
    }


def shown_inputs(
    found: Findings, points: Sequence[DesignPoint], chosen: Collection[str]
) -> tuple[list[str], list[str]]:
    """Return the random inputs to show, the most influential first, and the derived inputs.

    `chosen` are the inputs that the study sets, which are the same at every point.
    """
    if not points:
        return [], []
    hidden, influence = left_out(found, points).union(chosen), points[0].influence
    names = [name for name in points[0].values if name not in hidden]
    drawn = sorted((name for name in names if name in influence), key=lambda n: -abs(influence[n]))
    return drawn, [name for name in names if name not in influence]
