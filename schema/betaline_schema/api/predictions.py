"""A study's surrogate, asked at inputs that were not evaluated."""

from pydantic import ConfigDict, Field

from betaline_schema.api.results import Interval
from betaline_schema.record import Inputs, Record

MAX_POINTS = 1_000
"""Of one inquiry: as many as a page holds."""

MAX_OUTPUTS = 20
"""Of one inquiry. Each needs a fit of its own."""


class Inquiry(Record):
    """POST /v1/studies/{id}/predict."""

    model_config = ConfigDict(extra="forbid")

    inputs: list[Inputs] = Field(min_length=1, max_length=MAX_POINTS)
    """Of each point, every random variable and field."""
    outputs: list[str] = Field(default_factory=list, max_length=MAX_OUTPUTS)
    """By default, all."""


class Band(Record):
    mean: float
    interval: Interval
    """Holds 95% of what an evaluation there might give."""


class Prediction(Record):
    inputs: Inputs
    """With the constants and the derived inputs."""
    outputs: dict[str, Band]


class Predictions(Record):
    items: list[Prediction]
    """In the order asked."""
