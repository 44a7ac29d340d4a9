"""This module defines a study's `fragility` block, which asks for a fragility curve.

With `failure: moment > 280`, the curve gives pf for other numbers in place of 280. Or it gives pf
for given values of an input, such as a water level.
"""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from betaline_schema.block import Accuracy, Block, Number, Symbol, Whole
from betaline_schema.errors import Place, quote, unknown
from betaline_schema.expressions import Condition
from betaline_schema.study.inputs import StudyInputs

MAX_THRESHOLDS = 50
"""Each threshold costs an integration. A curve of beta is nearly straight and needs far fewer."""

Thresholds = Annotated[list[Number], Field(min_length=1, max_length=MAX_THRESHOLDS)]


class Fragility(Block):
    """This asks for pf at several thresholds. Give either `thresholds`, or `lower` and `upper`."""

    output: Symbol | None = None
    """`failure` compares this output with a number, which each threshold replaces."""
    variable: Symbol | None = None
    """In place of `output`, this constant or random variable takes each threshold as its value."""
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

    def flaws(self, inputs: StudyInputs, condition: Condition) -> Iterator[tuple[Place, str]]:
        """Yield why the study has no such curve. `inputs` are as the study states them."""
        name, place = self.variable, ("fragility", "variable")
        if name is None:
            if self.output in inputs.variables:
                yield ("fragility", "output"), f"is an input; write variable: {self.output}"
            elif self.comparison(condition) is None:
                yield (
                    ("fragility", "output"),
                    f'failure must compare it with a number, once, as in "{self.output} > 100"',
                )
        elif name in inputs.fields:
            yield place, f"{quote(name)} is a field; multiply it by a constant, and vary that"
        elif name in inputs.derived:
            yield place, f"{quote(name)} is derived; vary a constant or a variable that it uses"
        elif name in inputs.discrete:
            yield place, f"{quote(name)} is discrete; the result's scenarios give pf for each value"
        elif name in inputs.conditional:
            yield place, f"{quote(name)} depends on other variables; make it a constant"
        elif name not in inputs.variables:
            is_output = name in condition.names
            known = [*inputs.constants, *inputs.random]
            yield (
                place,
                f"is an output; write output: {name}"
                if is_output
                else unknown("constant or variable", name, known),
            )
        elif name in inputs.constants and self.values == [inputs.constants[name]]:
            yield place, f"the only threshold is the value that {quote(name)} has; add others"
        elif name in inputs.random and len([*inputs.random, *inputs.fields]) == len(
            [name, *inputs.discrete]
        ):
            yield place, f"given {quote(name)}, nothing varies; give another input a distribution"

    @model_validator(mode="after")
    def _has_thresholds(self) -> Self:
        if (self.output is None) == (self.variable is None):
            raise ValueError(
                "give either output, for other limits on it, or variable, for an input"
            )
        ends = [end for end in (self.lower, self.upper) if end is not None]
        if len(ends) != (0 if self.thresholds else 2):
            raise ValueError("give either thresholds, or lower and upper")
        if ends and ends[0] >= ends[1]:
            raise ValueError(f"upper must be above lower ({ends[0]:g}), found {ends[1]:g}")
        return self
