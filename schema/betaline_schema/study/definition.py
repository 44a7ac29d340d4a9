"""This module defines `Study`, the parsed and checked contents of a study file.

A study says what is uncertain, which model to run, what counts as failure, and when to stop.
`parse_study` builds one from plain data, for the file loader and the API alike. Each block checks
its own keys. The `_..._flaws` functions here check the blocks against each other, and yield a place
and a message for each mistake.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from betaline_schema.block import (
    Accuracy,
    Block,
    ConditionText,
    Number,
    Symbol,
    Text,
    Title,
    number,
    whole_number,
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
from betaline_schema.study.fields import MAX_POINTS, RandomField
from betaline_schema.study.fragility import Fragility
from betaline_schema.study.methods import METHODS, Auto, Form, Method, parse_method
from betaline_schema.study.observations import Measurement, Observation, Seen
from betaline_schema.study.variables import Variable

MAX_VARIABLES = 2_000
"""This limit includes constants. It is several times the largest problem kriging can handle."""

MAX_CORRELATIONS = 5_000
"""This is enough for every pair of a hundred variables."""

MAX_OBSERVATIONS = 32
"""The limit is low because each observation needs a surrogate of its own."""

MAX_EVALUATIONS = 10**9
"""The largest budget fits the 32-bit integer of a database column."""

MAX_SEED = 2**63 - 1
"""The largest seed fits the 64-bit integer of a database column."""


def _variable(value: object) -> Variable | float | str:
    """Return an entry of `variables` as a distribution, a constant or the text of a formula.

    Choosing the kind first keeps an error from describing the other two.
    """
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


Budget = Annotated[int, Field(ge=1, le=MAX_EVALUATIONS), BeforeValidator(whole_number)]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), BeforeValidator(whole_number)]
Correlation = Annotated[tuple[Text, Text, Number], BeforeValidator(_triple)]


class Study(Block):
    """A study says what is uncertain, which model to run, and what counts as failure."""

    name: Title
    variables: dict[Symbol, Annotated[Variable | float | str, BeforeValidator(_variable)]] = Field(
        default_factory=dict
    )
    """Each variable is a distribution, a constant, or a formula of other variables.

    The order of the random ones is that of the axes of standard normal space, u.
    """
    fields: dict[Symbol, RandomField] = Field(default_factory=dict)
    """A field is a random property that varies in space. The model gets each as a list."""
    correlations: list[Correlation] = Field(default_factory=list)
    """Each entry is two names and the Pearson correlation of their physical values.

    With 1 or -1, the two share one standard normal variable.
    """
    model: Annotated[ModelName | Model, BeforeValidator(parse_model)]
    """This says how inputs become outputs, or names a model that a worker serves."""
    failure: ConditionText | None = None
    """This is the condition whose probability, pf, is wanted, such as `fs < 1`.

    It compares outputs and inputs, and may join comparisons by `and` and `or`. Without it, the
    study learns a response surface, which predicts every output from the inputs.
    """
    observations: Annotated[list[Observation], Field(max_length=MAX_OBSERVATIONS)] = Field(
        default_factory=list
    )
    """These are what has been measured or seen. pf is then the probability given all of them."""
    fragility: Fragility | None = None
    """This asks for pf at other thresholds than the one in `failure` as well."""
    target_beta: Annotated[Number, Field(ge=0, le=10)] | None = None
    """This is the required reliability index, with which the result is compared."""
    method: Annotated[Method, BeforeValidator(parse_method)] = Auto()
    """The method chooses the points to evaluate, and decides when to stop."""
    accuracy: Accuracy = 0.05
    """The study stops when the 95% interval is within this fraction of pf."""
    max_evaluations: Budget = 500
    """This is the budget: the study makes at most this many evaluations."""
    seed: Seed = 1
    """This seeds the random numbers. With one slot, the same seed gives the same study."""
    on_incompatible: Literal["condition", "fail"] = "condition"
    """Cases with no solution are left out of pf (`condition`) or count as failures (`fail`)."""
    on_non_converged: Literal["impute", "fail"] = "impute"
    """Where the solver gives up, outputs are predicted (`impute`) or the case fails (`fail`)."""
    p_incompatible_accuracy: Accuracy | None = None
    """The study also goes on until `p_incompatible` is known to within this fraction."""

    @property
    def random(self) -> dict[str, Variable]:
        return {name: v for name, v in self.variables.items() if isinstance(v, Variable)}

    @property
    def constants(self) -> dict[str, float]:
        return {name: v for name, v in self.variables.items() if isinstance(v, float)}

    @property
    def derived(self) -> dict[str, Expression]:
        """Return the variables that are formulas of other inputs, in the order to compute them."""
        return {n: Expression.parse(v) for n, v in self.variables.items() if isinstance(v, str)}

    @property
    def condition(self) -> Condition:
        """Return `failure` parsed, or a condition with no comparisons if the study has none."""
        return Condition.parse(self.failure) if self.failure else Condition("", (), ())

    @property
    def holds(self) -> list[Condition]:
        """Return the conditions that were observed to be true."""
        return [Condition.parse(each.holds) for each in self.observations if isinstance(each, Seen)]

    @property
    def measurements(self) -> list[Measurement]:
        return [each for each in self.observations if isinstance(each, Measurement)]

    @property
    def input_names(self) -> list[str]:
        return [*self.variables, *self.fields]

    @property
    def field_sizes(self) -> dict[str, int]:
        return {name: field.count for name, field in self.fields.items()}

    @property
    def used_names(self) -> frozenset[str]:
        """Return the names of the inputs and outputs that `failure` and the observations use."""
        return self.condition.names.union(*(each.names for each in self.observations))

    def refusal(self, outputs: Collection[str]) -> str | None:
        """Return why a model with these output names does not suit the study, or else None."""
        if flaw := self._output_mismatch(outputs):
            place, message = flaw
            return f"failure {message}" if place == ("failure",) else f"an observation {message}"
        return None

    def _output_mismatch(self, outputs: Collection[str]) -> tuple[Place, str] | None:
        """Return the first use of a name that is missing, or is both an input and an output."""
        for place, names in self._uses():
            if missing := sorted(names.difference(self.input_names, outputs)):
                hint = did_you_mean(missing[0], [*self.variables, *outputs])
                return place, (
                    f"uses {listing(map(quote, missing))}, which the model does not give "
                    f"(it gives {listing(outputs) or 'nothing'}); "
                    + (hint or f"correct {place[0]}, or add that output to the model")
                )
            if clashes := sorted(names.intersection(self.input_names, outputs)):
                return place, (
                    f"uses {listing(map(quote, clashes))}, which is both a variable and "
                    "an output of the model; rename one of the two"
                )
        return None

    def _uses(self) -> Iterator[tuple[Place, frozenset[str]]]:
        """Yield the place of `failure` and of each observation, with the names that it uses."""
        if self.failure:
            yield ("failure",), self.condition.names
        for index, observation in enumerate(self.observations):
            yield ("observations", index), observation.names

    def for_coordinator(self, fingerprint: str | None) -> Self:
        """Return the study as it is stored and sent: its model is a name, with no code or path."""
        model = ModelName(name=self.model.name, fingerprint=fingerprint)
        return self.model_copy(update={"model": model})

    @field_validator("variables", "correlations", mode="before")
    @classmethod
    def _are_few_enough(cls, items: object, field: ValidationInfo) -> object:
        """Refuse too many items before any of them is validated, so that the refusal is quick."""
        limit = MAX_VARIABLES if field.field_name == "variables" else MAX_CORRELATIONS
        if isinstance(items, Mapping | list) and len(items) > limit:
            raise ValueError(f"there are {len(items)}; the limit is {limit}")
        return items

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        found = chain(
            self._variable_flaws(),
            self._field_flaws(),
            self._correlation_flaws(),
            self._failure_flaws(),
            self._output_flaws(),
            _method_flaws(self),
        )
        # Only the first few are worked out, since each suggestion searches all the names.
        if flaws := list(islice(found, MAX_LISTED)):
            raise StudyError(p for flaw in flaws for p in StudyError.at(*flaw).problems)
        return self

    def _variable_flaws(self) -> Iterator[tuple[Place, str]]:
        if not self.random and not self.fields:
            example = "{distribution: normal, mean: 10, sd: 2}"
            yield ("variables",), f"none is random; give one a distribution, as in {example}"
        known = [*self.random, *self.constants, *self.fields]
        for name, expression in self.derived.items():
            for used in sorted(expression.names.difference(known)):
                if used in self.variables:
                    yield ("variables", name), f"uses {quote(used)}, which must be derived above it"
                else:
                    hint = did_you_mean(used, known) or "write a number, or a formula of variables"
                    message = f"{quote(used)} is neither a number nor a variable; {hint}"
                    yield ("variables", name), message
            if not expression.names and math.isnan(expression.evaluate({})):
                yield ("variables", name), f"{quote(expression.text)} has no finite value"
            known.append(name)

    def _field_flaws(self) -> Iterator[tuple[Place, str]]:
        for name in self.fields:
            if name in self.variables:
                yield ("fields", name), "is also the name of a variable; rename one of the two"
        if (count := sum(field.count for field in self.fields.values())) > MAX_POINTS:
            yield ("fields",), f"have {count} values together; the limit is {MAX_POINTS}"
        for place, expression in self._expressions():
            if misuse := expression.misuse(self.field_sizes):
                yield place, misuse

    def _expressions(self) -> Iterator[tuple[Place, Expression]]:
        """Yield every expression of the study, after its place."""
        yield from ((("variables", name), each) for name, each in self.derived.items())
        yield from ((("failure",), each) for each in self.condition.expressions)
        for index, observation in enumerate(self.observations):
            yield from ((("observations", index), each) for each in observation.expressions)
        if isinstance(self.model, FormulaModel):
            yield from ((("model", "outputs", n), e) for n, e in self.model.expressions.items())

    def _failure_flaws(self) -> Iterator[tuple[Place, str]]:
        if self.failure is None:
            for key in ("observations", "fragility", "target_beta"):
                if getattr(self, key):
                    yield (key,), 'needs the key "failure"'
        elif self.fragility and self.fragility.comparison(self.condition) is None:
            output = self.fragility.output
            yield (
                ("fragility", "output"),
                f'failure must compare it with a number, once, as in "{output} > 100"',
            )

    def _correlation_flaws(self) -> Iterator[tuple[Place, str]]:
        random = self.random | self.fields
        pairs: set[frozenset[str]] = set()
        for index, (first, second, rho) in enumerate(self.correlations):
            place, pair = ("correlations", index), frozenset((first, second))
            for name in sorted(pair.difference(random)):
                if name in self.variables:
                    kind = "a constant" if name in self.constants else "derived"
                    yield place, f"{quote(name)} is {kind}; only random variables can be correlated"
                else:
                    yield place, unknown("variable", name, random)
            if first == second:
                yield place, f"{quote(first)} is named twice; name two different variables"
            elif pair in pairs:
                yield place, f"{quote(first)} and {quote(second)} are listed twice; keep one"
            if fields := [self.fields[name] for name in pair if name in self.fields]:
                if len(fields) < len(pair):
                    yield place, "a field can be correlated only with another field"
                elif not fields[0].is_like(fields[-1]):
                    yield place, "correlated fields need the same points, kernel and lengths"
            if abs(rho) > 1:
                yield place, f"a correlation lies between -1 and 1, found {rho:g}"
            pairs.add(pair)

    def _output_flaws(self) -> Iterator[tuple[Place, str]]:
        if self.failure and self.condition.names <= {*self.input_names}:
            yield ("failure",), 'uses no output of the model; compare one, as in "fs < 1"'
        outputs = None if isinstance(self.model, ModelName) else self.model.output_names
        if outputs is None:
            return
        formulas = self.model.expressions if isinstance(self.model, FormulaModel) else {}
        known = self.input_names
        for output in outputs:
            place = ("model", "outputs", output)
            if output in self.input_names:
                yield place, "is also the name of a variable; rename one of the two"
            if output in formulas:
                for name in sorted(formulas[output].names.difference(known)):
                    yield place, unknown("name", name, known)
            known.append(output)
        # An output that has a variable's name was reported above.
        if self.used_names.difference(known) and (flaw := self._output_mismatch(outputs)):
            yield flaw


def parse_study(data: Mapping[str, Any]) -> Study:
    """Return the study that the data describe, or raise `StudyError` with the mistakes."""
    try:
        return Study.model_validate(data)
    except ValidationError as error:
        raise StudyError.of(error) from None


def _method_flaws(study: Study) -> Iterator[tuple[Place, str]]:
    """Yield each thing that the study asks for and its method cannot do."""
    method = study.method
    if study.failure is None and "surface" not in method.ANSWERS:
        yield (
            ("method",),
            f'{method.name} needs the key "failure"; add it, or learn a response surface with '
            f"one of {_methods_for('surface')}",
        )
    for key in ("observations", "fragility", "p_incompatible_accuracy"):
        if getattr(study, key) and key not in method.ANSWERS:
            yield (
                (key,),
                f"{method.name} cannot use this; remove it, or set method to {_methods_for(key)}",
            )
    for key in ("on_incompatible", "on_non_converged"):
        if isinstance(method, Form) and getattr(study, key) == "fail":
            yield (
                (key,),
                "form cannot count a region without outputs as failure; remove this, "
                "or set method to auto",
            )


def _methods_for(what: str) -> str:
    return listing(name for name, block in METHODS.items() if what in block.ANSWERS)
