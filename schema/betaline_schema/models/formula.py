"""`type: formula`."""

from typing import Literal

from betaline_schema.block import Formula, Symbol
from betaline_schema.expressions import Expression
from betaline_schema.models.base import Runnable


class FormulaModel(Runnable):
    type: Literal["formula"] = "formula"
    outputs: dict[Symbol, Formula]
    """Each may use the inputs and the outputs above it."""

    @property
    def expressions(self) -> dict[str, Expression]:
        return {name: Expression.parse(text) for name, text in self.outputs.items()}

    @property
    def output_names(self) -> list[str]:
        return list(self.outputs)
