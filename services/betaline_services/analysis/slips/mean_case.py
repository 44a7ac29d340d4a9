"""This module holds the values of a study's names at the mean, and the formulas that use them."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

from betaline_schema.expressions import Comparison, Condition, Expression
from betaline_schema.models import FormulaModel
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import mean_inputs
from betaline_services.analysis.slips.slip import Located
from betaline_services.analysis.summaries import Summary, summaries


def holds(comparison: Comparison, values: Inputs) -> bool:
    """Return whether the comparison is true. It is not if it needs a value that is missing."""
    if not comparison.names <= values.keys():
        return False
    left, right = comparison.left.evaluate(values), comparison.right.evaluate(values)
    return left < right if comparison.strict else left <= right


class MeanCase:
    """The mean case is the study with every random input at its mean."""

    def __init__(
        self, study: Study, outputs: Mapping[str, float], blanks: Sequence[Located]
    ) -> None:
        self.study = study
        self.expressions = [*(Located(each, place) for place, each in study.expressions()), *blanks]
        """These are all the expressions of the study and of its templates."""
        self.outputs = study.model.expressions if isinstance(study.model, FormulaModel) else {}
        """These are the formulas of the outputs. Only a formula model has any."""
        self.formulas = study.derived | self.outputs
        """These give the derived inputs and the outputs, in the order to compute them."""
        self.values = self._completed({**outputs, **mean_inputs(study)})
        """These are the inputs, and those outputs that are known."""

    @cached_property
    def summaries(self) -> dict[str, Summary]:
        return summaries(self.study)

    def value(self, expression: Expression, changes: Inputs | None = None) -> float:
        """Return the expression's value, or NaN if it needs an output that is not known.

        `changes` replace values, and nothing that is computed from those is computed again.
        """
        if not expression.names <= self.values.keys():
            return math.nan
        return expression.evaluate(self.values | changes if changes else self.values)

    def moved(self, inputs: Mapping[str, float]) -> Inputs:
        """Return all values with these random inputs changed. A field changes at every point."""
        values = dict(self.values)
        for name, value in inputs.items():
            old = values[name]
            values[name] = [value] * len(old) if isinstance(old, list) else value
        return self._completed(values)

    def failing(self, values: Inputs, condition: Condition | None = None) -> list[Comparison]:
        """Return comparisons that together make the structure fail at these values, if any do."""
        condition = condition or self.study.condition
        cut_sets = ([condition.comparisons[index] for index in cut] for cut in condition.cut_sets)
        return next((cut for cut in cut_sets if all(holds(each, values) for each in cut)), [])

    def _completed(self, values: Inputs) -> Inputs:
        for name, expression in self.formulas.items():
            is_known = expression.names <= values.keys()
            values[name] = expression.evaluate(values) if is_known else math.nan
        return values
