"""This module defines the request and the reply for predicting outputs without running the model.

The predictions come from a surrogate that is fitted to a study's evaluations.
"""

from pydantic import Field

from betaline_schema.api.results import Interval
from betaline_schema.record import Inputs, Record, Request

MAX_POINTS = 1_000
"""One request may hold this many points, as many as the largest page of a list."""

MAX_OUTPUTS = 20
"""One request may name this many outputs. Each needs a surrogate fitted to it."""


class Inquiry(Request):
    """This is the body of POST /v1/studies/{id}/predict, which asks for outputs at given inputs."""

    inputs: list[Inputs] = Field(min_length=1, max_length=MAX_POINTS)
    """Each item is one point, with a value for every random variable and field."""
    outputs: list[str] = Field(default_factory=list, max_length=MAX_OUTPUTS)
    """These are the names of the outputs to predict. By default, all are predicted."""


class Band(Record):
    """A band is the predicted value of one output, with its uncertainty."""

    mean: float
    interval: Interval
    """An evaluation at this point would give a value in this interval with 95% probability."""


class Prediction(Record):
    """A prediction holds the predicted outputs at one point."""

    inputs: Inputs
    """These are the inputs of the request, with the constants and the derived inputs added."""
    outputs: dict[str, Band]


class Predictions(Record):
    """This is the reply to POST /v1/studies/{id}/predict."""

    items: list[Prediction]
    """There is one prediction for each point, in the order of the request."""
