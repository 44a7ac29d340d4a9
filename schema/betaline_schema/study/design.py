"""This module defines a study's `design` block, which asks for the cheapest safe design.

A design variable is an input that the study sets, and not one that is drawn. The input of a
fragility curve is another, if it is a constant. Both are called settable. A surrogate takes each as
one more coordinate of standard normal space, through the distribution that `as_variable` gives.
"""

import math
from collections.abc import Collection, Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from betaline_schema.block import Block, ConditionText, Formula, Label, Number, Symbol, one_or_more
from betaline_schema.errors import Place, StudyError, quote, unknown
from betaline_schema.expressions import Condition, Expression
from betaline_schema.study.inputs import StudyInputs
from betaline_schema.study.variables import Description, Variable

MAX_DESIGN_VARIABLES = 10
"""Each design variable adds a dimension to the surrogate, and a curve to the result."""

MAX_CONSTRAINTS = 32
"""This is several times as many geometric rules as a section or a wall has."""

SPAN = 2.0
"""The bounds lie this far from the origin of u, about as far as the initial design goes."""

MAX_RATIO = 100
"""Between positive bounds within this ratio, a variable's coordinate is its logarithm."""

DIGITS = 12
"""A value keeps this many digits of its range, so that a bound or a step is met exactly."""


class DesignVariable(Block):
    """A design variable is an input whose value the study chooses, between two bounds."""

    SYNONYMS = {  # noqa: RUF012 (it is a class variable of `Block`)
        **dict.fromkeys(("min", "minimum", "low", "lower_bound"), "lower"),
        **dict.fromkeys(("max", "maximum", "high", "upper_bound"), "upper"),
        "increment": "step",
    }
    ADVICE = {  # noqa: RUF012
        "values choices options": "give lower, upper and step; for uneven sizes, number them and "
        "derive the size, as in h: interp(n, [1, 2, 3], [200, 240, 300])",
        "bounds range limits": "write lower and upper",
        "start initial x0": "the search needs no starting value, so remove it",
    }

    lower: Number
    upper: Number
    step: Annotated[Number, Field(gt=0)] | None = None
    """With this, the only values are `lower`, `lower` + `step` and so on, also for the model."""
    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""
    description: Description | None = None
    """These words are shown in the report."""

    @property
    def top(self) -> float:
        """Return the greatest value, which with a step may lie below `upper`."""
        if self.step is None:
            return self.upper
        steps = math.floor((self.upper - self.lower) / self.step + 1e-9)
        return self.rounded(self.lower + steps * self.step)

    @property
    def middle(self) -> float:
        """Return the value that is nearest to halfway between the bounds."""
        half = (self.top - self.lower) / 2
        return self.rounded(
            self.lower + (self.step * round(half / self.step) if self.step else half)
        )

    def bound_at(self, value: float) -> str | None:
        """Return "lower" or "upper" if the value lies on that bound."""
        return "lower" if value <= self.lower else "upper" if value >= self.top else None

    def rounded(self, value: float) -> float:
        """Return the value without the rounding errors of its way through standard normal space."""
        size = max(abs(self.lower), abs(self.upper))
        return round(value, DIGITS - math.ceil(math.log10(size))) + 0.0

    def as_variable(self) -> Variable:
        """Return the distribution whose standard normal is ±`SPAN` at the bounds."""
        is_positive = 0 < self.upper <= MAX_RATIO * self.lower
        low, high = (math.log(x) if is_positive else x for x in (self.lower, self.upper))
        return Variable(
            distribution="lognormal" if is_positive else "normal",
            mu=(low + high) / 2,
            sigma=(high - low) / (2 * SPAN),
            unit=self.unit,
            description=self.description,
        )

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        if self.lower >= self.upper:
            remedy = "make it a constant" if self.lower == self.upper else "exchange the two"
            raise StudyError.at(
                ("upper",), f"must be above lower ({self.lower:g}), found {self.upper:g}; {remedy}"
            )
        width = self.upper - self.lower
        if not 1e-6 < width / max(abs(self.lower), abs(self.upper)) < math.inf:
            raise StudyError.at(
                ("upper",), "is too near to lower, or too far from it, to compute with; check both"
            )
        if self.step and not 1e-9 * width < self.step <= width * (1 + 1e-9):
            raise StudyError.at(
                ("step",),
                f"{self.step:g} does not suit the range from {self.lower:g} to {self.upper:g}; "
                "check its unit, or remove it",
            )
        return self


class Design(Block):
    """This asks for the cheapest design that meets every target."""

    SYNONYMS = {  # noqa: RUF012 (it is a class variable of `Block`)
        **dict.fromkeys(("minimize", "cost", "objective"), "minimise"),
        **dict.fromkeys(("constraint", "constraints", "such_that"), "subject_to"),
    }
    ADVICE = {  # noqa: RUF012
        "maximise maximize": "write minimise, with a minus sign before the formula",
    }

    variables: Annotated[
        dict[Symbol, DesignVariable], Field(min_length=1, max_length=MAX_DESIGN_VARIABLES)
    ]
    """The model gets each like a constant. Parameters and derived inputs may use them too."""
    minimise: Formula
    """This is the cost, as a formula of the design variables and the constants."""
    subject_to: Annotated[
        list[ConditionText], BeforeValidator(one_or_more), Field(max_length=MAX_CONSTRAINTS)
    ] = Field(default_factory=list)
    """These conditions on the design variables must hold, such as `h <= b`."""

    @property
    def cost(self) -> Expression:
        return Expression.parse(self.minimise)

    @property
    def constraints(self) -> list[Condition]:
        return [Condition.parse(text) for text in self.subject_to]

    def expressions(self) -> Iterator[tuple[Place, Expression]]:
        """Yield the cost and the sides of the constraints, each after its place."""
        yield ("design", "minimise"), self.cost
        for index, condition in enumerate(self.constraints):
            yield from ((("design", "subject_to", index), each) for each in condition.expressions)

    def flaws(self, inputs: StudyInputs, outputs: Collection[str]) -> Iterator[tuple[Place, str]]:
        """Yield each name in the cost or a constraint whose value a design does not fix."""
        drawn = {*inputs.random, *inputs.fields}.difference(inputs.settable)
        for place, expression in self.expressions():
            is_cost = place[1] == "minimise"
            for name in sorted(expression.names):
                if name in outputs:
                    remedy = "write the cost" if is_cost else "make that a limit state, or write it"
                    yield (
                        place,
                        f"uses {quote(name)}, which is an output of the model; {remedy} as a "
                        "formula of the design variables and the constants",
                    )
                elif name not in inputs.variables and name not in inputs.fields:
                    known = [each for each in inputs.variables if each not in drawn]
                    problem = unknown("design variable or constant", name, known)
                    yield place, f"{problem}. An output of the model cannot be used here"
                elif inputs.needed_for([name]) & drawn:
                    yield (
                        place,
                        f"uses {quote(name)}, which is random; write its mean or its "
                        "characteristic value as a number or a constant",
                    )
        if inputs.needed_for(self.cost.names).isdisjoint(self.variables):
            yield ("design", "minimise"), "uses no design variable, so all designs cost the same"
        for index, condition in enumerate(self.constraints):
            if inputs.needed_for(condition.names).isdisjoint(self.variables):
                place = ("design", "subject_to", index)
                yield place, "uses no design variable, so no design can change it; remove it"
