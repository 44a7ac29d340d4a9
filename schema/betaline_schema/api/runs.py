"""Solver runs that were made elsewhere, for a study to start from."""

from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs, Record

MAX_RUNS = 2_000
"""Imported at once. Kriging's cost grows with the cube of their number."""

MAX_REASON = 1_000
"""Characters: twice what a worker sends."""


class Run(Record):
    """Whoever imports it vouches that it is of the study's model."""

    model_config = ConfigDict(extra="forbid")

    inputs: Inputs
    """The random variables and the fields. A constant or a derived input, if given, must agree."""
    outcome: Outcome = Outcome.OK
    outputs: dict[str, float] = Field(default_factory=dict)
    reason: str = Field(default="", max_length=MAX_REASON)

    @model_validator(mode="after")
    def _has_outputs_if_ok(self) -> Self:
        if bool(self.outputs) != (self.outcome is Outcome.OK):
            raise ValueError("a run has outputs if its outcome is ok, and only then")
        return self


Runs = Annotated[list[Run], Field(max_length=MAX_RUNS)]
