"""This module defines the keys of a study, and the views of them that other code reads.

`definition.Study` adds the checks of these keys against each other.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    field_validator,
)

from betaline_schema.block import (
    Accuracy,
    Block,
    ConditionText,
    Symbol,
    Title,
    whole_number,
)
from betaline_schema.errors import (
    Place,
)
from betaline_schema.expressions import Condition, Expression
from betaline_schema.models import FormulaModel, Model, ModelName, parse_model
from betaline_schema.study.about import About, Output
from betaline_schema.study.correlations import Correlation, as_pairs
from betaline_schema.study.design import Design, DesignVariable
from betaline_schema.study.fields import RandomField
from betaline_schema.study.fragility import Fragility
from betaline_schema.study.inputs import StudyInputs
from betaline_schema.study.methods import Auto, Method, parse_method
from betaline_schema.study.observations import Measurement, Observation, Seen
from betaline_schema.study.targets import (
    MAX_LIMIT_STATES,
    LimitState,
    Target,
    beta_of,
    parse_limit_state,
)
from betaline_schema.study.variables import Quantity, Variable, parse_variable

MAX_VARIABLES = 2_000
"""This limit includes constants. It is several times the largest problem kriging can handle."""

MAX_OBSERVATIONS = 32
"""The limit is low because each observation needs a surrogate of its own."""

MAX_EVALUATIONS = 10**9
"""The largest budget fits the 32-bit integer of a database column."""

MAX_SEED = 2**63 - 1
"""The largest seed fits the 64-bit integer of a database column."""

TREATMENTS = ("on_incompatible", "on_non_converged", "on_stray")
"""These keys say how to read doubtful runs. Writing one, even with its default, settles that."""

Budget = Annotated[int, Field(ge=1, le=MAX_EVALUATIONS), BeforeValidator(whole_number)]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), BeforeValidator(whole_number)]
Entry = Annotated[Variable | Quantity | float | str, BeforeValidator(parse_variable)]


class StudyKeys(Block):
    """These are the keys of a study, each of which is valid by itself."""

    ADVICE = {  # noqa: RUF012 (it is a class variable of `Block`)
        "targetpf pftarget maxpf": "write target_beta, which is −Φ⁻¹(pf): 3.72 for 1e-4",
    }

    name: Title
    about: About | None = None
    """This names the project and the author. It is no part of the study's identity."""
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
    outputs: Annotated[dict[Symbol, Output], Field(max_length=MAX_VARIABLES)] | None = None
    """These are the units and descriptions of outputs. They are no part of the study's identity."""
    failure: ConditionText | None = None
    """This is the condition whose probability, pf, is wanted, such as `fs < 1`.

    It compares outputs and inputs, and may join comparisons by `and` and `or`. Without it or
    `limit_states`, the study learns a response surface, which predicts the outputs from the inputs.
    """
    limit_states: (
        Annotated[
            dict[Title, Annotated[LimitState, BeforeValidator(parse_limit_state)]],
            Field(min_length=1, max_length=MAX_LIMIT_STATES),
        ]
        | None
    ) = None
    """In place of `failure`, these are several checks by name, which share one set of runs."""
    design: Design | None = None
    """This asks for the cheapest design that meets every target."""
    observations: Annotated[list[Observation], Field(max_length=MAX_OBSERVATIONS)] = Field(
        default_factory=list
    )
    """These are what has been measured or seen. pf is then the probability given all of them."""
    fragility: Fragility | None = None
    """This asks for pf at other thresholds of an output, or for given values of an input."""
    target_beta: Target | None = None
    """This is the required reliability index, as a number or as a class and a period."""
    stop: Literal["accuracy", "verdict"] | None = None
    """With `verdict`, the study ends once its target is decided. The default is `accuracy`."""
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
    on_stray: Literal["set_aside", "keep"] | None = None
    """A result that a run beside it contradicts is left out (`set_aside`, the default) or kept."""
    p_incompatible_accuracy: Accuracy | None = None
    """The study also goes on until `p_incompatible` is known to within this fraction."""

    @property
    def inputs(self) -> StudyInputs:
        """Return the variables, the fields and their correlations.

        The settable inputs come first, each as the variable that stands for it in a surrogate.
        """
        settable = {name: each.as_variable() for name, each in self.settable.items()}
        variables = {**settable, **self.variables, **settable} if settable else self.variables
        return StudyInputs(variables, self.fields, self.correlations, tuple(settable))

    @property
    def settable(self) -> dict[str, DesignVariable]:
        """Return the range of each design variable, and of a constant that `fragility` varies."""
        found = dict(self.design.variables) if self.design else {}
        name = self.fragility.variable if self.fragility else None
        if self.fragility and name and (own := self._as_stated.constants.get(name)) is not None:
            values, entry = [own, *self.fragility.values], self.variables[name]
            found[name] = DesignVariable.model_construct(
                lower=min(values), upper=max(values), unit=getattr(entry, "unit", None)
            )
        return found

    @property
    def _as_stated(self) -> StudyInputs:
        return StudyInputs(self.variables, self.fields, self.correlations)

    def at(self, values: Mapping[str, float] | None = None) -> Self:
        """Return the study with no settable input: each design variable is a constant.

        It has its value in `values`, or else the middle of its range.
        """
        changes: dict[str, Any] = {}
        if self.design:
            fixed = {
                name: Quantity(
                    value=(values or {}).get(name, each.middle),
                    unit=each.unit,
                    description=each.description,
                )
                for name, each in self.design.variables.items()
            }
            changes |= {"design": None, "variables": fixed | self.variables}
        if self.fragility and self.fragility.variable:
            changes["fragility"] = None
        return self.model_copy(update=changes)

    def of_limit_state(self, name: str | None) -> Self:
        """Return the study with this limit state as its `failure`. None gives the study itself."""
        if name is None or not self.limit_states:
            return self
        own = self.limit_states[name]
        target = self.target_beta if own.target_beta is None else own.target_beta
        return self.model_copy(
            update={"failure": own.failure, "target_beta": target, "limit_states": None}
        )

    @property
    def parts(self) -> dict[str | None, Self]:
        """Return a study for each limit state by its name, or else this one under None."""
        names: list[str | None] = [*self.limit_states] if self.limit_states else [None]
        return {name: self.of_limit_state(name) for name in names}

    @property
    def is_surface(self) -> bool:
        """Return whether the study learns a response surface, and no pf."""
        return not (self.failure or self.limit_states)

    @property
    def target(self) -> float | None:
        """Return `target_beta` as a number."""
        return beta_of(self.target_beta)

    @property
    def stated(self) -> list[str]:
        """Return those of the `TREATMENTS` that the study's author wrote."""
        return [key for key in TREATMENTS if key in self.model_fields_set]

    def as_data(self) -> dict[str, Any]:
        """Return plain data from which `parse_study` gives this study, with the same `stated`."""
        unstated = {*TREATMENTS}.difference(self.stated)
        return self.model_dump(mode="json", exclude_none=True, exclude=unstated)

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
        """Return the unit of an input or an output, if it has one."""
        designed = self.design.variables if self.design else {}
        blocks = {**(self.outputs or {}), **designed, **self.fields, **self.variables}
        return getattr(blocks.get(name), "unit", None)

    def needed_for(self, names: Iterable[str]) -> frozenset[str]:
        """Return these names, and every input that a formula or a parameter of theirs uses."""
        return self.inputs.needed_for(names)

    @property
    def condition(self) -> Condition:
        """Return `failure` parsed, or the condition that any of the limit states is reached.

        That of a response surface has no comparisons.
        """
        parts = [Condition.parse(each.failure) for each in self.parts.values() if each.failure]
        if len(parts) == 1:
            return parts[0]
        starts = accumulate((len(each.comparisons) for each in parts), initial=0)
        return Condition(
            " or ".join(each.text for each in parts),
            tuple(comparison for each in parts for comparison in each.comparisons),
            tuple(
                tuple(start + row for row in cut)
                for each, start in zip(parts, starts, strict=False)
                for cut in each.cut_sets
            ),
        )

    @property
    def holds(self) -> list[Condition]:
        """Return the conditions that were observed to be true."""
        return [Condition.parse(each.holds) for each in self.observations if isinstance(each, Seen)]

    @property
    def measurements(self) -> list[Measurement]:
        return [each for each in self.observations if isinstance(each, Measurement)]

    @property
    def input_names(self) -> list[str]:
        return [*(self.design.variables if self.design else ()), *self.variables, *self.fields]

    @property
    def field_sizes(self) -> dict[str, int]:
        return {name: field.count for name, field in self.fields.items()}

    @property
    def used_names(self) -> frozenset[str]:
        """Return the names of the inputs and outputs that `failure` and the observations use."""
        return self.condition.names.union(*(each.names for each in self.observations))

    def conditions(self) -> Iterator[tuple[Place, Condition]]:
        """Yield `failure`, or that of each limit state, after its place."""
        for name, part in self.parts.items():
            if part.failure:
                yield (*place_of(name), "failure"), Condition.parse(part.failure)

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

    def expressions(self) -> Iterator[tuple[Place, Expression]]:
        """Yield every expression of the study, after its place."""
        yield from self.inputs.expressions()
        for place, condition in self.conditions():
            yield from ((place, each) for each in condition.expressions)
        yield from self.design.expressions() if self.design else ()
        for index, observation in enumerate(self.observations):
            yield from ((("observations", index), each) for each in observation.expressions)
        if isinstance(self.model, FormulaModel):
            yield from ((("model", "outputs", n), e) for n, e in self.model.expressions.items())


def place_of(limit_state: str | None) -> Place:
    """Return the place of a limit state's keys. None stands for the study's own `failure`."""
    return () if limit_state is None else ("limit_states", limit_state)
