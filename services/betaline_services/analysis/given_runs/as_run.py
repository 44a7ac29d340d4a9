"""This module places a run that a person made in its study, and looks for slips in it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from betaline_schema.errors import listing
from betaline_schema.record import Inputs, Value
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import locate
from betaline_services.analysis.given_runs.reuse import FARTHEST, misnamed
from betaline_services.analysis.points import Point, digest

ROUNDING = 0.00501
"""Rounding to three digits changes a number by at most this share of it."""

FAR = 0.5
"""A run this far in u from the one asked for is pointed out, as it may hold a typing slip."""

ODD, FEWEST_OTHERS = 4, 3
"""A typed output is pointed out if it lies so many ranges beyond at least so many others."""


@dataclass(frozen=True, kw_only=True)
class AsRun:
    """This is a run as it was really made."""

    point: Point
    """This is the study's own point there, with its exact constants and derived inputs."""
    inputs: Inputs
    """These are the values that the solver was given."""
    warning: str | None = None


def as_run(study: Study, asked: Point | None, given: Inputs) -> AsRun:
    """Return the run at the `given` inputs, which are those `asked` for where they lack a name.

    Raises `Invalid` if the study cannot use it. The message follows the words that name the run.
    """
    drawn = [*study.random, *study.fields]
    inputs = {name: asked.inputs[name] for name in drawn} | given if asked else given
    if flaw := misnamed(study, inputs):
        raise Invalid(flaw)
    if asked and digest(asked.inputs | inputs) == digest(asked.inputs):
        return AsRun(point=asked, inputs=asked.inputs)
    if study.method.IS_DIRECT:
        raise Invalid(
            f"has other inputs than were asked for, and {study.method.name} needs exactly those; "
            "run them as they are, or set method to auto"
        )
    point = _located(study, asked, {name: inputs[name] for name in drawn})
    is_near = asked is not None and math.dist(point.u, asked.u) < FAR
    for name in inputs.keys() - drawn:
        # A derived input may have been rounded from the value asked for, or computed anew.
        own = [point.inputs, *([asked.inputs] if asked and is_near else [])]
        if not any(_is_rounded(inputs[name], each[name]) for each in own):
            raise Invalid(_disagreement(study, name, inputs[name], point.inputs[name]))
    warning = None
    if asked and not is_near:
        warning = f"was made at {_changes(asked.inputs, inputs)}; if that is a slip, tell it again"
    return AsRun(point=point, inputs=point.inputs | inputs, warning=warning)


def odd_outputs(
    outputs: Mapping[str, float], known: Sequence[Mapping[str, float]]
) -> Iterator[str]:
    """Yield a warning for each output that lies far from the `known` ones, which include it."""
    for name, value in outputs.items():
        others = sorted(each[name] for each in known if name in each and each[name] != value)
        if len(others) >= FEWEST_OTHERS and (width := others[-1] - others[0]) > 0:
            is_tenth = 0 < ODD * value < others[0] and others[-1] < ODD * others[0]
            if is_tenth or not others[0] - ODD * width < value < others[-1] + ODD * width:
                yield (
                    f"has {name} = {value:g}, while the others lie between {others[0]:g} and "
                    f"{others[-1]:g}; if that is a slip, tell it again"
                )


def _located(study: Study, asked: Point | None, drawn: Inputs) -> Point:
    [point] = locate(study, [drawn])
    if point and max(map(abs, point.u)) <= FARTHEST:
        return point
    if asked and all(_is_rounded(value, asked.inputs[name]) for name, value in drawn.items()):
        # Once rounded, a field or a pair with a correlation of 1 is no point of the study at all.
        return asked
    where = f" ({_changes(asked.inputs, drawn)})" if asked else ""
    raise Invalid(f"has inputs that the study's distributions do not allow{where}; check them")


def _is_rounded(given: Value, exact: Value) -> bool:
    return np.allclose(given, exact, rtol=ROUNDING, atol=0)


def _changes(asked: Mapping[str, Value], given: Mapping[str, Value]) -> str:
    return listing(
        f"other values of {name}"
        if isinstance(value, list)
        else f"{name} = {value:g} in place of {asked[name]:.4g}"
        for name, value in given.items()
        if not _is_rounded(value, asked[name])
    )


def _disagreement(study: Study, name: str, given: Value, own: Value) -> str:
    if name in study.constants:
        return f"has {name} = {given:g}, but that is the constant {own:g}; run it with that value"
    return (
        f"has {name} = {given:g}, but its other inputs give {own:.6g}; "
        "correct it, or leave it out if the solver got the right value"
    )
