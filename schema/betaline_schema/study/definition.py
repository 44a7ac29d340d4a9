"""This module defines `Study`, the parsed and checked contents of a study file.

A study says what is uncertain, which model to run, what counts as failure, and when to stop.
`parse_study` builds one from plain data, for the file loader and the API alike. Each block checks
its own keys. The `_..._flaws` functions here and in `inputs` check the blocks against each other,
and yield a place and a message for each mistake.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from betaline_schema.block import (
    Accuracy,
    Block,
    ConditionText,
    Number,
    Symbol,
    Title,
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
from betaline_schema.expressions import Condition, Expression
from betaline_schema.models import FormulaModel, Model, ModelName, parse_model
from betaline_schema.study.correlations import Correlation, as_pairs
from betaline_schema.study.fields import RandomField
from betaline_schema.study.fragility import Fragility
from betaline_schema.study.inputs import StudyInputs
from betaline_schema.study.methods import METHODS, Auto, Form, Method, parse_method
from betaline_schema.study.observations import Measurement, Observation, Seen
from betaline_schema.study.variables import Quantity, Variable, parse_variable

MAX_VARIABLES = 2_000
"""This limit includes constants. It is several times the largest problem kriging can handle."""

MAX_OBSERVATIONS = 32
"""The limit is low because each observation needs a surrogate of its own."""

MAX_EVALUATIONS = 10**9
"""The largest budget fits the 32-bit integer of a database column."""

MAX_SEED = 2**63 - 1
"""The largest seed fits the 64-bit integer of a database column."""


Budget = Annotated[int, Field(ge=1, le=MAX_EVALUATIONS), BeforeValidator(whole_number)]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), BeforeValidator(whole_number)]
Entry = Annotated[Variable | Quantity | float | str, BeforeValidator(parse_variable)]


class Study(Block):
    """A study says what is uncertain, which model to run, and what counts as failure."""

    name: Title
    variables: dict[Symbol, Entry] = Field(default_factory=dict)
    """Each variable is a distribution, a constant, or a formula of other variables.

    The order of the random ones is that of the axes of standard normal space, u.
    """
    fields: dict[Symbol, RandomField] = Field(default_factory=dict)
    """A field is a random property that varies in space. The model gets each as a list."""
    correlations: Annotated[list[Correlation], BeforeValidator(as_pairs)] = Field(
        default_factory=list
    )
    """Each entry is two names and the Pearson correlation of their physical values.

    With `spearman` after it, the coefficient is that of their ranks. With 1 or -1, the two share
    one standard normal variable. {names, matrix} may take the place of the list.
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
    def inputs(self) -> StudyInputs:
        """Return the variables, the fields and their correlations."""
        return StudyInputs(self.variables, self.fields, self.correlations)

    @property
    def random(self) -> dict[str, Variable]:
        return self.inputs.random

    @property
    def constants(self) -> dict[str, float]:
        return self.inputs.constants

    @property
    def derived(self) -> dict[str, Expression]:
        """Return the variables that are formulas of other inputs, in the order to compute them."""
        return self.inputs.derived

    def unit(self, name: str) -> str | None:
        """Return the unit of a variable, a constant or a field, if it has one."""
        return getattr(self.variables.get(name, self.fields.get(name)), "unit", None)

    def needed_for(self, names: Iterable[str]) -> frozenset[str]:
        """Return these names, and every input that a formula or a parameter of theirs uses."""
        return self.inputs.needed_for(names)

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

    @field_validator("variables", mode="before")
    @classmethod
    def _are_few_enough(cls, items: object) -> object:
        """Refuse too many items before any of them is validated, so that the refusal is quick."""
        if isinstance(items, Mapping) and len(items) > MAX_VARIABLES:
            raise ValueError(f"there are {len(items)}; the limit is {MAX_VARIABLES}")
        return items

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        found = chain(
            self.inputs.flaws(),
            self._misused_fields(),
            self._failure_flaws(),
            self._output_flaws(),
            _method_flaws(self),
        )
        # Only the first few are worked out, since each suggestion searches all the names.
        if flaws := list(islice(found, MAX_LISTED)):
            raise StudyError(p for flaw in flaws for p in StudyError.at(*flaw).problems)
        return self

    def _misused_fields(self) -> Iterator[tuple[Place, str]]:
        for place, expression in self.expressions():
            if misuse := expression.misuse(self.field_sizes):
                yield place, misuse

    def expressions(self) -> Iterator[tuple[Place, Expression]]:
        """Yield every expression of the study, after its place."""
        yield from self.inputs.expressions()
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
    if isinstance(method, Form) or getattr(method, "centres", None) == []:
        for name in study.inputs.discrete:
            yield (
                ("method",),
                f"{method.name} follows the slope of the outputs, and the discrete variable "
                f"{quote(name)} has none; set method to auto, subset or monte-carlo",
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
