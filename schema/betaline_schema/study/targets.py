"""This module defines what a structure must satisfy: targets, and limit states that have them."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, TypeAdapter

from betaline_schema.block import Block, ConditionText, Number, number
from betaline_schema.errors import plain, quote
from betaline_schema.study.variables import Description

MAX_LIMIT_STATES = 16
"""Each limit state has a surrogate of its own, which every step fits."""

BETAS = {
    "CC1": {1: 4.2, 50: 3.3},
    "CC2": {1: 4.7, 50: 3.8},
    "CC3": {1: 5.2, 50: 4.3},
}
"""These are the targets of EN 1990 for ultimate limit states, by class and by period in years."""

Beta = Annotated[Number, Field(ge=0, le=10)]


def _class_name(value: object) -> str:
    """Return the name of a consequence class. Its reliability class, RC2, has the same targets."""
    name = "CC" + plain(str(value)).removeprefix("cc").removeprefix("rc")
    if name not in BETAS:
        raise ValueError(f"expected CC1, CC2 or CC3, found {quote(value)}")
    return name


def _period(value: object) -> int:
    if (years := number(value)) not in (1, 50):
        raise ValueError(
            f"EN 1990 has targets for 1 and 50 years, and none follows for {years:g}; "
            "write target_beta as a number, from the code that governs"
        )
    return int(years)


class TargetClass(Block):
    """This names a target of EN 1990 for an ultimate limit state. The national annex governs."""

    consequence_class: Annotated[Literal["CC1", "CC2", "CC3"], BeforeValidator(_class_name)]
    years: Annotated[int, BeforeValidator(_period)]
    """This is the reference period, 1 or 50. Each load must be the maximum over so many years."""

    @property
    def beta(self) -> float:
        return BETAS[self.consequence_class][self.years]


def _parse_target(value: object) -> TargetClass | float:
    """Choose the kind of target first, so that an error describes only that kind."""
    if isinstance(value, TargetClass | Mapping):
        return TargetClass.model_validate(value)
    if isinstance(value, str) and plain(value).upper() in BETAS:
        raise ValueError(f"needs its period too; write {{consequence_class: {value}, years: 50}}")
    return TypeAdapter(Beta).validate_python(value)


Target = Annotated[Beta | TargetClass, BeforeValidator(_parse_target)]


def beta_of(target: TargetClass | float | None) -> float | None:
    """Return the reliability index that a target asks for."""
    return target.beta if isinstance(target, TargetClass) else target


class LimitState(Block):
    """A limit state is one check of the structure, with a pf and a verdict of its own."""

    failure: ConditionText
    target_beta: Target | None = None
    """By default, this is the study's `target_beta`."""
    description: Description | None = None
    """These words are shown in the report."""


def parse_limit_state(value: object) -> object:
    """Return a limit state's block, for which its condition alone may stand."""
    return {"failure": value} if isinstance(value, str) else value
