"""This module defines `Study`, the parsed and checked contents of a study file.

A study says what is uncertain, which model to run, what counts as failure, and when to stop.
`parse_study` builds one from plain data, for the file loader and the API alike. Each block checks
its own keys, which `keys` lists. The `_..._flaws` functions here and in `inputs` check the blocks
against each other, and yield a place and a message for each mistake.
"""

from collections.abc import Collection, Iterator, Mapping
from itertools import chain, islice
from typing import Any, Self

from pydantic import (
    ValidationError,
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
from betaline_schema.models import FormulaModel, ModelName
from betaline_schema.study.correlations import Correlation
from betaline_schema.study.keys import (
    MAX_EVALUATIONS,
    MAX_OBSERVATIONS,
    MAX_SEED,
    MAX_VARIABLES,
    Budget,
    Seed,
    StudyKeys,
    place_of,
)
from betaline_schema.study.methods import METHODS, Auto, Form

__all__ = [
    "MAX_EVALUATIONS",
    "MAX_OBSERVATIONS",
    "MAX_SEED",
    "MAX_VARIABLES",
    "Budget",
    "Correlation",
    "Seed",
    "Study",
    "parse_study",
]


class Study(StudyKeys):
    """A study says what is uncertain, which model to run, and what counts as failure."""

    def refusal(self, outputs: Collection[str]) -> str | None:
        """Return why a model with these output names does not suit the study, or else None."""
        if flaw := self._output_mismatch(outputs):
            place, message = flaw
            if place[0] == "limit_states":
                return f"the limit state {quote(place[1])} {message}"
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
        yield from ((place, condition.names) for place, condition in self.conditions())
        for index, observation in enumerate(self.observations):
            yield ("observations", index), observation.names

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        # Only the first few are worked out, since each suggestion searches all the names.
        # The settable inputs exist only if the questions are sound.
        flaws = list(islice(self._question_flaws(), MAX_LISTED))
        if flaws := flaws or list(islice(self._other_flaws(), MAX_LISTED)):
            raise StudyError(p for flaw in flaws for p in StudyError.at(*flaw).problems)
        return self

    def _other_flaws(self) -> Iterator[tuple[Place, str]]:
        yield from chain(self.inputs.flaws(), self._misused_fields())
        if self.design:
            known = None if isinstance(self.model, ModelName) else self.model.output_names
            outputs = {*(known or ()), *self.used_names}.difference(self.input_names)
            yield from self.design.flaws(self.inputs, outputs)
        yield from chain(self._output_flaws(), _method_flaws(self))

    def _misused_fields(self) -> Iterator[tuple[Place, str]]:
        for place, expression in self.expressions():
            if misuse := expression.misuse(self.field_sizes):
                yield place, misuse

    def _question_flaws(self) -> Iterator[tuple[Place, str]]:
        if self.is_surface:
            for key in ("observations", "fragility", "target_beta", "design", "stop"):
                if getattr(self, key):
                    yield (key,), 'needs the key "failure"'
            return
        if self.failure and self.limit_states:
            yield ("limit_states",), "takes the place of failure; move that into a limit state"
        if self.fragility and self.limit_states:
            yield ("fragility",), "belongs to one condition; write that as failure, in a copy"
        elif self.fragility and self.design:
            yield ("fragility",), "belongs to one design; make the design variables constants"
        elif self.fragility:
            yield from self.fragility.flaws(self._as_stated, self.condition)
        for name, part in self.parts.items():
            if part.target is None and (self.design or self.stop == "verdict"):
                what = "a design" if self.design else "a verdict"
                place = place_of(name) or ("design" if self.design else "stop",)
                yield place, f"{what} needs a target; add one, as in target_beta: 3.8"
        for name in self.design.variables if self.design else ():
            if name in self.variables or name in self.fields:
                yield ("design", "variables", name), "is also a variable; remove one of the two"
        for index, observation in enumerate(self.observations if self.settable else ()):
            if not observation.names <= {*self.input_names}:
                yield (
                    ("observations", index),
                    f"an output was observed at one value of {listing(self.settable)}, and this "
                    "study varies that; update the distributions in a study of their own",
                )

    def _output_flaws(self) -> Iterator[tuple[Place, str]]:
        for place, condition in self.conditions():
            if condition.names <= {*self.input_names}:
                yield place, 'uses no output of the model; compare one, as in "fs < 1"'
        for name in sorted({*self.input_names}.intersection(self.outputs or ())):
            yield ("outputs", name), "is an input; give its unit where it is defined"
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
        for name in self.outputs or ():
            if name not in known:
                yield ("outputs", name), unknown("output", name, outputs)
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
    if study.is_surface and "surface" not in method.ANSWERS:
        yield (
            ("method",),
            f'{method.name} needs the key "failure"; add it, or learn a response surface with '
            f"one of {_methods_for('surface')}",
        )
    # Importance sampling can weight its samples by observations, but cannot find centres for them.
    answers = method.ANSWERS | ({"observations"} if getattr(method, "centres", None) else set())
    for key in sorted(Auto.ANSWERS - answers - {"surface"}):
        if getattr(study, key) not in (None, [], "accuracy"):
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
