"""This module converts a study's `design` to the terms of a method, and the chosen design back.

x is an (n, s) matrix of the physical values of the s settable inputs.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from betaline_schema.api.results import ChosenDesign, DesignCurve, DesignCurvePoint
from betaline_schema.errors import StudyError
from betaline_schema.expressions import Comparison, Expression
from betaline_schema.study.definition import Study
from betaline_services.analysis.conditionals import on_arrays
from betaline_services.analysis.distributions import beta, joint
from betaline_surrogate import learner
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.settings import Settables, Setting

STRICT = 1e-10
"""The sides of `a < b` must differ by this share of their size. `a <= b` may err by far less."""
WORST = 1e6
"""Where a formula has no value, a constraint is broken by this much, and the cost is this high."""


def settables(study: Study) -> Settables | None:
    """Return the values that the study may give to its settable inputs, if it has any."""
    if not study.settable:
        return None
    return _settables(study.for_coordinator(None).model_dump_json(exclude_none=True))


@lru_cache(maxsize=32)
def _settables(definition: str) -> Settables:
    study = Study.model_validate_json(definition)
    ranges = study.settable.values()
    return Settables(
        marginals=joint(study).marginals[: len(ranges)],
        lower=np.array([each.lower for each in ranges]),
        upper=np.array([each.top for each in ranges]),
        steps=np.array([each.step or 0 for each in ranges]),
        slack=partial(_slack, study),
    )


def setting(study: Study) -> Setting:
    """Return the setting that holds the constant of a fragility curve at its stated value."""
    if study.design or not study.settable:
        return Setting()
    [name] = study.settable
    return Setting.given(joint(study), 0, study.at().constants[name])


def cost(study: Study) -> Callable[[Matrix], Vector] | None:
    """Return the function that gives the cost of each row of x, if a design is sought."""
    if study.design is None:
        return None
    formula = study.design.cost
    return lambda x: np.nan_to_num(_on(formula, _values(study, x), len(x)), nan=WORST)


def check(study: Study) -> None:
    """Raise `StudyError` if no design within the bounds meets `subject_to` and has a cost."""
    if not (study.design and (found := settables(study))) or len(found.spread):
        return
    if not study.design.subject_to:
        raise StudyError.at(("design", "minimise"), "has no finite value within the bounds")
    raise StudyError.at(
        ("design", "subject_to"),
        "next to no design within the bounds satisfies this; check its signs, or widen the "
        "bounds. To tie one value to another, make it a derived input, as in h: 2 * b",
    )


def _values(study: Study, x: Matrix) -> dict[str, Any]:
    """Return the constants, the design variables, and the inputs that follow from those alone."""
    parts = study.inputs
    values: dict[str, Any] = parts.constants | dict(zip(parts.settable, x.T, strict=True))
    for name, formula in parts.derived.items():
        if formula.names <= values.keys():
            values[name] = on_arrays(formula, values)
    return values


def _on(formula: Expression, values: Mapping[str, Any], count: int) -> Vector:
    return np.broadcast_to(on_arrays(formula, values), count)


def _slack(study: Study, x: Matrix) -> Matrix:
    """Return a row for each constraint, which is negative where it is broken or has no value."""
    if study.design is None:
        return np.zeros((0, len(x)))
    values = _values(study, x)

    def slack(comparison: Comparison) -> Vector:
        low, high = (_on(side, values, len(x)) for side in (comparison.left, comparison.right))
        size = STRICT * (np.abs(low) + np.abs(high)) + np.finfo(float).tiny
        room = high - low + (-size if comparison.strict else size / 100)
        return np.asarray(np.nan_to_num(room, nan=-WORST))

    rows = [np.where(np.isnan(_on(study.design.cost, values, len(x))), -1.0, 1.0)]
    for condition in study.design.constraints:
        each = np.array([slack(comparison) for comparison in condition.comparisons])
        cuts = [each[list(cut)] for cut in condition.cut_sets]
        # Comparisons that must all hold are separate constraints, so that each stays smooth.
        rows += [*cuts[0]] if len(cuts) == 1 else [np.max([c.min(axis=0) for c in cuts], axis=0)]
    return np.array(rows)


def values(study: Study, design: learner.Design | None) -> dict[str, float]:
    """Return the chosen value of each design variable, as the model gets it."""
    if design is None or (found := settables(study)) is None:
        return {}
    pairs = zip(study.settable.items(), found.physical(design.z[None])[0].tolist(), strict=True)
    return {name: each.rounded(x) for (name, each), x in pairs}


def chosen(study: Study, found: Mapping[str | None, learner.Step]) -> ChosenDesign | None:
    """Return the design of these steps, one for each limit state, if they have one yet."""
    designs = {
        name: step.estimate.design
        for name, step in found.items()
        if isinstance(step.estimate, learner.Estimate) and step.estimate.design
    }
    if not designs or (price := cost(study)) is None:
        return None
    first = next(iter(designs.values()))
    own = values(study, first)
    return ChosenDesign(
        values=own,
        cost=float(price(np.array([list(own.values())]))[0]),
        is_feasible=first.is_feasible,
        curves=[curve for name, each in designs.items() for curve in _curves(study, name, each)],
    )


def _curves(study: Study, limit_state: str | None, design: learner.Design) -> Iterator[DesignCurve]:
    for (name, variable), curve in zip(study.settable.items(), design.curves, strict=False):
        points = [
            DesignCurvePoint(
                value=variable.rounded(x),
                beta=beta(pf.value),
                beta_interval=(beta(pf.high), beta(pf.low)),
            )
            for x, pf in curve
        ]
        yield DesignCurve(variable=name, limit_state=limit_state, points=points)
