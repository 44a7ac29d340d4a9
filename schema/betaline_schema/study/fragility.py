"""The request for a fragility curve: pf against the threshold of one output."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from betaline_schema.block import Accuracy, Block, Number, Symbol, Whole
from betaline_schema.expressions import Condition

MAX_THRESHOLDS = 50
"""Each is integrated by itself. A curve of beta is nearly straight, and needs far fewer."""


class Fragility(Block):
    """Give either `thresholds`, or `lower` and `upper`."""

    output: Symbol
    thresholds: Annotated[list[Number], Field(min_length=1, max_length=MAX_THRESHOLDS)] | None = (
        None
    )
    lower: Number | None = None
    upper: Number | None = None
    count: Annotated[Whole, Field(ge=2, le=MAX_THRESHOLDS)] = 15
    """Of evenly spaced thresholds from `lower` to `upper`."""
    accuracy: Accuracy | None = None
    """Of each point's pf. By default, the study's."""

    @property
    def values(self) -> list[float]:
        if self.lower is None or self.upper is None:
            return sorted(set(self.thresholds or ()))
        step = (self.upper - self.lower) / (self.count - 1)
        return [float(f"{self.lower + index * step:.12g}") for index in range(self.count)]

    def comparison(self, condition: Condition) -> int | None:
        """The index of the one comparison between the output and a number."""
        found = [
            index
            for index, each in enumerate(condition.comparisons)
            for side, other in ((each.left, each.right), (each.right, each.left))
            if side.steps == (self.output,) and not other.names
        ]
        return found[0] if len(found) == 1 else None

    @model_validator(mode="after")
    def _has_thresholds(self) -> Self:
        ends = [end for end in (self.lower, self.upper) if end is not None]
        if len(ends) != (0 if self.thresholds else 2):
            raise ValueError("give either thresholds, or lower and upper")
        if ends and ends[0] >= ends[1]:
            raise ValueError(f"upper must be above lower ({ends[0]:g}), found {ends[1]:g}")
        return self
