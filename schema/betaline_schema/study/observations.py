"""This module defines the entries of a study's `observations`.

An observation is either a measured value or a condition that was seen to be true. The study's pf,
its probability of failure, is then the probability given all of them.
"""

from collections.abc import Mapping
from typing import Annotated

from pydantic import BeforeValidator, Field

from betaline_schema.block import Block, ConditionText, Formula, Number
from betaline_schema.expressions import Condition, Expression


class Measurement(Block):
    """A measurement is an observed value with a normal error, independent of other measurements."""

    output: Formula
    """This is what was measured: an output, or a formula of outputs and inputs."""
    value: Number
    """This is the measured value."""
    sd: Annotated[Number, Field(gt=0)]
    """This is the standard deviation of the error, of the instrument and the model together."""

    @property
    def expression(self) -> Expression:
        return Expression.parse(self.output)

    @property
    def names(self) -> frozenset[str]:
        return self.expression.names

    @property
    def expressions(self) -> list[Expression]:
        return [self.expression]


class Seen(Block):
    """This observation is a condition that was seen to be true, such as a load survived."""

    holds: ConditionText
    """This is the condition, written in the same way as `failure`."""

    @property
    def names(self) -> frozenset[str]:
        return Condition.parse(self.holds).names

    @property
    def expressions(self) -> list[Expression]:
        return Condition.parse(self.holds).expressions


def _observation(value: object) -> Measurement | Seen:
    """Return the observation as the class that its keys select, so errors concern only that one."""
    if isinstance(value, Seen) or (isinstance(value, Mapping) and "holds" in value):
        return Seen.model_validate(value)
    return Measurement.model_validate(value)


Observation = Annotated[Measurement | Seen, BeforeValidator(_observation)]
