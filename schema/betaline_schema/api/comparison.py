"""This module defines the comparison of studies, which has a column for each of them."""

from betaline_schema.api.charts import Chart
from betaline_schema.api.results import Result
from betaline_schema.record import Record

MAX_COMPARED = 6
"""More columns would not fit a screen."""


class Phrase(Record):
    """A phrase is one fact in a cell, such as a variable's mean."""

    text: str
    differs: bool
    """This is true if the fact is not the same in all studies, even if their texts look alike."""


class ComparedRow(Record):
    """A row gives one result or one input of each study."""

    label: str
    cells: list[list[Phrase]]
    """A cell is empty if its study has no such thing."""
    differs: bool


class ComparedPart(Record):
    """A part holds rows that belong together, such as those of the variables."""

    title: str
    rows: list[ComparedRow]


class Comparison(Record):
    """This is the reply to GET /v1/comparison. Its wording may change."""

    studies: list[Result]
    chart: Chart
    """This shows the reliability index of each study, with its interval and its target."""
    answers: ComparedPart
    inputs: list[ComparedPart]
