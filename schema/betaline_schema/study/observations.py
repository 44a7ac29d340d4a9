"""What has been learned at the site: measurements, and things seen to hold."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import BeforeValidator, Field

from betaline_schema.block import Block, ConditionText, Formula, Number
from betaline_schema.expressions import Condition, Expression


class Measurement(Block):
    """With a normal error, independent of any other's."""

    output: Formula
    """An output, or a formula of outputs and inputs."""
    value: Number
    sd: Annotated[Number, Field(gt=0)]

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
    holds: ConditionText
    """A condition, written as `failure` is."""

    @property
    def names(self) -> frozenset[str]:
        return Condition.parse(self.holds).names

    @property
    def expressions(self) -> list[Expression]:
        return Condition.parse(self.holds).expressions


def _observation(value: object) -> Measurement | Seen:
    """Choose by its keys, so that errors speak of that kind alone."""
    if isinstance(value, Seen) or (isinstance(value, Mapping) and "holds" in value):
        return Seen.model_validate(value)
    return Measurement.model_validate(value)


Observation = Annotated[Measurement | Seen, BeforeValidator(_observation)]
