"""This module defines a run that was made outside Betaline and is imported into a study.

The study starts from such runs as if it had evaluated them itself.
"""

from typing import Annotated, Self

from pydantic import Field, model_validator

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Mechanism
from betaline_schema.record import Inputs, Request

MAX_RUNS = 2_000
"""This many runs may be imported at once. Kriging's cost grows with the cube of their number."""

MAX_REASON = 1_000
"""A run's reason may have this many characters, twice what a worker sends."""


class Run(Request):
    """A run holds the inputs and the outcome of a solver run that was made elsewhere.

    Betaline cannot check that it came from the study's model. That is up to whoever imports it.
    """

    inputs: Inputs
    """Every random variable and field needs a value.

    A constant or a derived input may be left out. If it is given, it must agree with the study.
    """
    outcome: Outcome = Outcome.OK
    outputs: dict[str, float] = Field(default_factory=dict)
    mechanism: Mechanism | None = None
    """This text names the governing mechanism, such as a slip surface or a stage."""
    reason: str = Field(default="", max_length=MAX_REASON)
    """This says why there are no outputs."""

    @model_validator(mode="after")
    def _has_outputs_if_ok(self) -> Self:
        if bool(self.outputs) != (self.outcome is Outcome.OK):
            raise ValueError("a run has outputs if its outcome is ok, and only then")
        if self.mechanism and self.outcome is not Outcome.OK:
            raise ValueError("a run names a mechanism only if its outcome is ok")
        return self


Runs = Annotated[list[Run], Field(max_length=MAX_RUNS)]
