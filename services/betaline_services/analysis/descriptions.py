"""This module describes the inputs and targets of a study as understood, for its author to check.

The figures of a random variable or a field are those of `summaries`. Those of a derived input come
from a sample.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Literal

import numpy as np
from scipy import stats

from betaline_schema.errors import StudyError
from betaline_schema.record import Record
from betaline_schema.study.definition import Study
from betaline_schema.study.targets import TargetClass
from betaline_services.analysis.conditionals import on_arrays
from betaline_services.analysis.distributions import joint, names
from betaline_services.analysis.summaries import USUAL_REACH, Summary, summaries
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.nataf import SAMPLE

SAMPLE_WITH_FIELDS = 2**10
"""Fields have up to 2,000 values a point. So many points give a derived input's sd to about 2%."""

_FIGURES = ("mean", "sd", "p05", "p95", "lowest", "highest")


class Description(Record):
    """A description holds the figures of one input. A figure that does not exist is None."""

    kind: Literal["random", "field", "derived", "constant", "design"]
    distribution: str | None = None
    unit: str | None = None
    mean: float | None = None
    """This is the mean after any truncation and `maximum_of`, or the value of a constant."""
    sd: float | None = None
    p05: float | None = None
    """The input is below this value with a probability of 5%."""
    p95: float | None = None
    lowest: float | None = None
    highest: float | None = None
    """The solver is usually given values between `lowest` and this."""
    step: float | None = None
    """A design variable is a whole number of these steps above `lowest`."""


class Requirement(Record):
    """A requirement is one limit state with its target, as it was understood."""

    limit_state: str | None
    """This is its name, or None for the study's own `failure`."""
    failure: str
    target_beta: float | None
    target_source: str | None
    """If the target was looked up, this says for which class and period."""


def requirements(study: Study) -> list[Requirement]:
    """Return each limit state of the study with the target that applies to it."""
    return [
        Requirement(
            limit_state=name,
            failure=part.failure,
            target_beta=part.target,
            target_source=f"EN 1990, {kind.consequence_class}, {kind.years}-year period"
            if isinstance(kind := part.target_beta, TargetClass)
            else None,
        )
        for name, part in study.parts.items()
        if part.failure
    ]


def descriptions(study: Study) -> dict[str, Description]:
    """Return the description of each input, in the study's order.

    The figures are for each design variable in the middle of its range. What the solver gets also
    covers the designs with all of them at their lower bounds, and all at their upper ones.
    """
    found = _at_one_design(study.at())
    if design := study.design:
        others = [name for name in found if name not in design.variables]
        varying = [
            name for name in others if not study.needed_for([name]).isdisjoint(design.variables)
        ]
        for end in ("lower", "top") if varying else ():
            with suppress(StudyError):  # A distribution need not exist at the very bound.
                corner = {name: getattr(each, end) for name, each in design.variables.items()}
                there = _at_one_design(study.at(corner))
                found |= {name: _widened(found[name], there[name]) for name in varying}
    for name, each in study.settable.items():
        kind = {"kind": "design", "step": each.step} if study.design else {}
        found[name] = found[name].model_copy(
            update={"lowest": each.lower, "highest": each.top} | kind
        )
    return found


def _widened(own: Description, other: Description) -> Description:
    """Return the description with a range that covers the other's too."""
    ends = [x for each in (own, other) for x in (each.lowest, each.highest) if x is not None]
    kind = "derived" if own.kind == "constant" else own.kind
    lowest, highest = min(ends, default=None), max(ends, default=None)
    return own.model_copy(update={"kind": kind, "lowest": lowest, "highest": highest})


def _at_one_design(study: Study) -> dict[str, Description]:
    parts, known = study.inputs, summaries(study)
    fixed = parts.completed(parts.constants)
    figures = _derived_figures(study, known, [name for name in parts.derived if name not in fixed])
    for name, block in (parts.random | study.fields).items():
        figures[name] = {
            "kind": "field" if name in study.fields else "random",
            "distribution": block.distribution,
            **{key: getattr(known[name], key) for key in _FIGURES},
        }
    for name, value in fixed.items():
        figures[name] = {"kind": "constant", **dict.fromkeys(_FIGURES, value), "sd": 0}
    return {
        name: Description(
            unit=study.unit(name),
            **{key: x for key, x in figures[name].items() if key not in _FIGURES or _is_finite(x)},
        )
        for name in study.input_names
    }


def _is_finite(figure: float | None) -> bool:
    return figure is not None and bool(np.isfinite(figure))


def _derived_figures(
    study: Study, known: Mapping[str, Summary], wanted: list[str]
) -> dict[str, dict[str, Any]]:
    """Return the figures of these derived inputs, over the cases in which each has a value.

    The range is that of the sample, and of the two points at `USUAL_REACH` along the direction in u
    in which the input rises most.
    """
    if not wanted:
        return {}
    inputs, parts = joint(study), study.inputs
    sampler = stats.qmc.MultivariateNormalQMC(np.zeros(inputs.dimension), rng=0)
    u = sampler.random(SAMPLE_WITH_FIELDS if study.fields else SAMPLE)
    in_order = [known[name] for name in names(study)]
    limits = np.array([[each.lowest, each.highest] for each in in_order])[inputs.groups].T
    found: dict[str, dict[str, Any]] = {}
    with np.errstate(all="ignore"):
        x = inputs.physical(u)
        sample = _derived(study, x)
        rises = np.array([_rise(u, sample[name]) for name in wanted])
        far = inputs.physical(USUAL_REACH * np.vstack([rises, -rises]))
        given = _derived(study, np.clip(np.vstack([far, x]), *limits))
        for name in wanted:
            found[name] = {"kind": "derived"}
            values, reached = (each[np.isfinite(each)] for each in (sample[name], given[name]))
            if not (len(values) and len(reached)):
                continue
            p05, p95 = np.quantile(values, [0.05, 0.95])
            found[name] |= {"p05": p05, "p95": p95}
            found[name] |= {"lowest": reached.min(), "highest": reached.max()}
            if all(known[each].sd is not None for each in parts.needed_for([name]) & known.keys()):
                found[name] |= {"mean": values.mean(), "sd": values.std()}
    return found


def _rise(u: Matrix, values: Vector) -> Vector:
    """Return the unit vector along which the ranks of the values rise, or zeros if they do not."""
    ranks = stats.rankdata(values, nan_policy="omit")
    slope = np.nan_to_num(ranks - (np.isfinite(ranks).sum() + 1) / 2) @ u
    return np.asarray(slope / (np.linalg.norm(slope) or 1))


def _derived(study: Study, x: Matrix) -> dict[str, Vector]:
    """Return the values of each derived input at the rows of x, with NaN where it has none."""
    parts, count = study.inputs, len(study.random)
    values: dict[str, Any] = parts.constants | dict(zip(parts.random, x.T, strict=False))
    fields = zip(names(study)[count:], joint(study).fields, strict=True)
    values |= {name: x[:, columns] for name, columns in fields}
    for name, expression in parts.derived.items():
        if expression.names.isdisjoint(study.fields):
            values[name] = np.broadcast_to(on_arrays(expression, values), len(x))
            continue
        arrays = {each: values[each] for each in expression.names if each not in parts.constants}
        rows = ({each: array[row] for each, array in arrays.items()} for row in range(len(x)))
        values[name] = np.array([expression.evaluate(parts.constants | row) for row in rows])
    return {name: values[name] for name in parts.derived}
