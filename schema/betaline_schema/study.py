"""A study: what is uncertain, which model to run, what counts as failure, and when to stop."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from betaline_schema.errors import (
    MAX_LISTED,
    Place,
    StudyError,
    did_you_mean,
    listing,
    quote,
    unknown,
)
from betaline_schema.expressions import NAME, Condition, Expression
from betaline_schema.models import FormulaModel, Model, ModelName, parse_model
from betaline_schema.study_block import (
    Block,
    Number,
    Ratio,
    Symbol,
    Text,
    Title,
    number,
    whole_number,
)
from betaline_schema.variables import Variable

MAX_VARIABLES = 2_000
"""Constants included: several times the largest problem that kriging is known to handle."""

MAX_CORRELATIONS = 5_000
"""Every pair of a hundred variables."""

MAX_EVALUATIONS = 10**9
"""Fits the 32-bit integer of a database column."""

MAX_SEED = 2**63 - 1
"""Fits the 64-bit integer of a database column."""

MAX_PROBES = 1_000
"""Twice the default budget."""


class Auto(Block):
    """Noisy kriging, a classifier for points with no result, and adaptive importance sampling."""

    name: Literal["auto"] = "auto"
    extra_probes: Annotated[int, Field(ge=0, le=MAX_PROBES), BeforeValidator(whole_number)] = 0
    """More evaluations in search of a failure region that nothing so far hints at."""


Method = Auto

_METHODS: dict[str, type[Method]] = {"auto": Auto}


def _method(value: object) -> Method:
    if isinstance(value, Method):
        return value
    options = value if isinstance(value, Mapping) else {"name": value}
    name = str(options.get("name", "auto")).casefold()
    if name not in _METHODS:
        raise ValueError(unknown("method", options["name"], _METHODS))
    return _METHODS[name].model_validate({**options, "name": name})


def _variable(value: object) -> Variable | float | str:
    """Choose between a distribution, a constant and a formula, so that errors speak of that one."""
    if isinstance(value, Variable | Mapping):
        return Variable.model_validate(value)
    try:
        return number(value)
    except ValueError:
        # Anything that holds a name or an operator was meant as a formula.
        if not (isinstance(value, str) and re.search(rf"^\W*{NAME}|[*/^(]", value)):
            raise
        Expression.parse(value)
        return value


def _triple(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError(
            "expected two names and a number with a decimal point, as in [c, phi, -0.3]"
        )
    return value


def _accuracy(value: float) -> float:
    if not 0 < value < 1:
        raise ValueError(f"must lie between 0 and 1, found {value:g}; write 0.05 or 5%")
    return value


Accuracy = Annotated[Ratio, AfterValidator(_accuracy)]
Budget = Annotated[int, Field(ge=1, le=MAX_EVALUATIONS), BeforeValidator(whole_number)]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), BeforeValidator(whole_number)]
Correlation = Annotated[tuple[Text, Text, Number], BeforeValidator(_triple)]


class Study(Block):
    name: Title
    variables: dict[Symbol, Annotated[Variable | float | str, BeforeValidator(_variable)]]
    """Distributions, constants and formulas of those. Their order is that of the axes of u."""
    correlations: list[Correlation] = Field(default_factory=list)
    """Pearson's, of the physical values. 1 or -1 means one shared standard normal variable."""
    model: Annotated[ModelName | Model, BeforeValidator(parse_model)]
    failure: Text
    """Comparisons of outputs and inputs, joined by `and` and `or`."""
    method: Annotated[Method, BeforeValidator(_method)] = Auto()
    accuracy: Accuracy = 0.05
    """Stop when the 95% interval is within this fraction of pf."""
    max_evaluations: Budget = 500
    seed: Seed = 1
    on_incompatible: Literal["condition", "fail"] = "condition"
    """Leave the region with no solution out of pf, or count it as failure."""
    on_non_converged: Literal["impute", "fail"] = "impute"
    """Continue the response into the region where the solver gives up, or count it as failure."""
    p_incompatible_accuracy: Accuracy | None = None
    """Also go on until the interval of `p_incompatible` is within this fraction of it."""

    @property
    def random(self) -> dict[str, Variable]:
        return {name: v for name, v in self.variables.items() if isinstance(v, Variable)}

    @property
    def constants(self) -> dict[str, float]:
        return {name: v for name, v in self.variables.items() if isinstance(v, float)}

    @property
    def derived(self) -> dict[str, Expression]:
        """Each may use the random variables, the constants, and those derived above it."""
        return {n: Expression.parse(v) for n, v in self.variables.items() if isinstance(v, str)}

    @property
    def condition(self) -> Condition:
        """`failure`, parsed. It is cached by its text, so a copy never holds a stale one."""
        return Condition.parse(self.failure)

    def missing_outputs(self, outputs: Collection[str]) -> list[str]:
        """The names that `failure` uses and that are neither an input nor among `outputs`."""
        return sorted(self.condition.names.difference(self.variables, outputs))

    def refusal(self, outputs: Collection[str]) -> str | None:
        """Why `failure` cannot be judged from outputs of these names; None if it can."""
        if missing := self.missing_outputs(outputs):
            hint = did_you_mean(missing[0], [*self.variables, *outputs])
            return (
                f"failure uses {listing(map(quote, missing))}, which the model does not give "
                f"(it gives {listing(outputs) or 'nothing'}); "
                + (hint or "correct failure, or add that output to the model")
            )
        if clashes := sorted(self.condition.names.intersection(self.variables, outputs)):
            return (
                f"failure uses {listing(map(quote, clashes))}, which is both a variable and "
                "an output of the model; rename one of the two"
            )
        return None

    def for_coordinator(self, fingerprint: str | None) -> Self:
        """The study as it is stored and sent: its model is a name, with no code or path."""
        model = ModelName(name=self.model.name, fingerprint=fingerprint)
        return self.model_copy(update={"model": model})

    @field_validator("variables", "correlations", mode="before")
    @classmethod
    def _are_few_enough(cls, items: object, field: ValidationInfo) -> object:
        """Before any of them is looked at, so that the refusal is quick."""
        limit = MAX_VARIABLES if field.field_name == "variables" else MAX_CORRELATIONS
        if isinstance(items, Mapping | list) and len(items) > limit:
            raise ValueError(f"there are {len(items)}; the limit is {limit}")
        return items

    @field_validator("failure")
    @classmethod
    def _is_a_condition(cls, failure: str) -> str:
        Condition.parse(failure)
        return failure

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        found = chain(self._variable_flaws(), self._correlation_flaws(), self._output_flaws())
        if flaws := list(islice(found, MAX_LISTED)):  # each remedy is a search among all names
            raise StudyError(p for flaw in flaws for p in StudyError.at(*flaw).problems)
        return self

    def _variable_flaws(self) -> Iterator[tuple[Place, str]]:
        if not self.random:
            example = "{distribution: normal, mean: 10, sd: 2}"
            yield ("variables",), f"none is random; give one a distribution, as in {example}"
        known = [*self.random, *self.constants]
        for name, expression in self.derived.items():
            for used in sorted(expression.names.difference(known)):
                if used in self.variables:
                    yield ("variables", name), f"uses {quote(used)}, which must be derived above it"
                else:
                    hint = did_you_mean(used, known) or "write a number, or a formula of variables"
                    yield ("variables", name), f"{quote(used)} is no number or variable; {hint}"
            if not expression.names and math.isnan(expression.evaluate({})):
                yield ("variables", name), f"{quote(expression.text)} has no finite value"
            known.append(name)

    def _correlation_flaws(self) -> Iterator[tuple[Place, str]]:
        random = self.random
        pairs: set[frozenset[str]] = set()
        for index, (first, second, rho) in enumerate(self.correlations):
            place, pair = ("correlations", index), frozenset((first, second))
            for name in sorted(pair.difference(random)):
                if name in self.variables:
                    kind = "a constant" if name in self.constants else "derived"
                    yield place, f"{quote(name)} is {kind}; only random variables correlate"
                else:
                    yield place, unknown("variable", name, random)
            if first == second:
                yield place, f"{quote(first)} is named twice; name two different variables"
            elif pair in pairs:
                yield place, f"{quote(first)} and {quote(second)} are listed twice; keep one"
            if abs(rho) > 1:
                yield place, f"a correlation lies between -1 and 1, found {rho:g}"
            pairs.add(pair)

    def _output_flaws(self) -> Iterator[tuple[Place, str]]:
        if self.condition.names <= self.variables.keys():
            yield ("failure",), 'uses no output of the model; compare one, as in "fs < 1"'
        outputs = None if isinstance(self.model, ModelName) else self.model.output_names
        if outputs is None:
            return
        formulas = self.model.expressions if isinstance(self.model, FormulaModel) else {}
        known = list(self.variables)
        for output in outputs:
            place = ("model", "outputs", output)
            if output in self.variables:
                yield place, "is also the name of a variable; rename one of the two"
            for name in sorted(formulas[output].names.difference(known)) if formulas else ():
                yield place, unknown("name", name, known)
            known.append(output)
        if self.missing_outputs(outputs) and (refusal := self.refusal(outputs)):
            yield ("failure",), refusal.removeprefix("failure ")


def parse_study(data: Mapping[str, Any]) -> Study:
    """Raises `StudyError`, with the place and the remedy of each problem."""
    try:
        return Study.model_validate(data)
    except ValidationError as error:
        raise StudyError.of(error) from None
