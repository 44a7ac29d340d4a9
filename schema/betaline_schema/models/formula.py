"""This module defines the `model` block of `type: formula`, which needs no solver."""

from typing import Literal

from betaline_schema.block import Formula, Symbol
from betaline_schema.expressions import Expression
from betaline_schema.models.base import Runnable


class FormulaModel(Runnable):
    """This model computes each output from a formula in the study file."""

    type: Literal["formula"] = "formula"
    outputs: dict[Symbol, Formula]
    """This gives each output's formula, which may use the inputs and the outputs above it."""

    @property
    def expressions(self) -> dict[str, Expression]:
        return {name: Expression.parse(text) for name, text in self.outputs.items()}
