"""This module defines a study's `fragility` block, which asks for a fragility curve.

With `failure: moment > 280`, the curve gives pf for other numbers in place of 280.
"""

from typing import Annotated, Self

from pydantic import Field, model_validator

from betaline_schema.block import Accuracy, Block, Number, Symbol, Whole
from betaline_schema.expressions import Condition

MAX_THRESHOLDS = 50
"""Each threshold costs an integration. A curve of beta is nearly straight and needs far fewer."""

Thresholds = Annotated[list[Number], Field(min_length=1, max_length=MAX_THRESHOLDS)]


class Fragility(Block):
    """This asks for pf at several thresholds. Give either `thresholds`, or `lower` and `upper`."""

    output: Symbol
    """`failure` compares this output with a number, which each threshold replaces."""
    thresholds: Thresholds | None = None
    lower: Number | None = None
    upper: Number | None = None
    count: Annotated[Whole, Field(ge=2, le=MAX_THRESHOLDS)] = 15
    """This many thresholds are spaced evenly from `lower` to `upper`."""
    accuracy: Accuracy | None = None
    """This is the accuracy of pf at each threshold. By default, it is the study's `accuracy`."""

    @property
    def values(self) -> list[float]:
        """Return the thresholds in ascending order."""
        if self.lower is None or self.upper is None:
            return sorted(set(self.thresholds or ()))
        step = (self.upper - self.lower) / (self.count - 1)
        return [float(f"{self.lower + index * step:.12g}") for index in range(self.count)]

    def comparison(self, condition: Condition) -> int | None:
        """Return the index of the comparison of the output with a number, or None unless unique."""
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
