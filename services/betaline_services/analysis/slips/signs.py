"""This module finds a strength or a stiffness whose distribution reaches below zero."""

from collections.abc import Iterator

from scipy import special

from betaline_schema.study.variables import Variable
from betaline_services.analysis.slips.kinds import Kind, kind_of
from betaline_services.analysis.slips.mean_case import MeanCase
from betaline_services.analysis.slips.slip import Slip

MATTERS = 1e-5
"""Negative values matter from this probability on. It is about a tenth of pf at a beta of 3.8."""

MATTERS_IN_DOUBT = 1e-4
"""This holds for a resistance that is not known to be a strength, and so may be a mere margin."""

TARGET_SHARE = 0.1
"""They also matter if their probability is this share of the pf that the target allows."""

_POSITIVE = (Kind.STRENGTH, Kind.COHESION, Kind.FRICTION, Kind.STIFFNESS)


def slips(case: MeanCase) -> Iterator[Slip]:
    study = case.study
    target = max(part.target or 0 for part in study.parts.values())
    for_target = TARGET_SHARE * special.ndtr(-target) if target else 1
    for name, variable in (study.random | study.fields).items():
        if not _must_be_positive(case, name, variable):
            continue
        summary = case.summaries[name]
        if not summary.lowest < 0 < summary.median:
            continue
        chance = summary.probability_below(0)
        least = MATTERS if kind_of(study, name, variable) in _POSITIVE else MATTERS_IN_DOUBT
        if chance >= min(least, for_target) and not _is_clipped(case, name):
            is_normal = variable.distribution == "normal"
            yield Slip(
                ("fields" if name in study.fields else "variables", name),
                f"is negative with a probability of {chance:.2g}, and the model may be given "
                f"values down to {summary.lowest:.3g}; if it cannot be negative, "
                f"{'use distribution: lognormal, or ' if is_normal else ''}add lower: 0",
            )


def _must_be_positive(case: MeanCase, name: str, variable: Variable) -> bool:
    if variable.role == "load" or variable.distribution == "discrete":
        return False
    kind = kind_of(case.study, name, variable)
    if kind in _POSITIVE:
        return True
    if kind is Kind.MECHANICAL:
        # A stress or a force resists if the structure stands with it and fails without it.
        return bool(
            variable.role or (case.failing(case.moved({name: 0})) and not case.failing(case.values))
        )
    if kind is Kind.MEASURED or (kind is not Kind.RESISTANCE and not variable.role):
        return False
    # A resistance may be a level. It is taken for one if another input in its unit is negative.
    return not any(
        other.unit == variable.unit and case.summaries[each].median < 0
        for each, other in case.study.random.items()
    )


def _is_clipped(case: MeanCase, name: str) -> bool:
    """Return whether every formula that uses the input has it within `max`, as in max(0, c)."""
    uses = [each.expression for each in case.expressions if name in each.expression.names]
    return bool(uses) and all(
        any(
            function == "max"
            and any(name in argument.names for argument in arguments)
            and not all(argument.names for argument in arguments)
            for function, arguments in use.calls()
        )
        for use in uses
    )
