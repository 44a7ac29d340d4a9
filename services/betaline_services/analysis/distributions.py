"""This module builds a study's joint distribution, and maps between its points and model inputs.

u is a point in standard normal space, with d coordinates. x holds the physical values of the random
variables and then those of the fields. A model's inputs are x by name, together with the constants
and the derived inputs. Several points are the rows of a matrix.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import special

from betaline_schema.api.results import Expansion
from betaline_schema.errors import StudyError, quote, within
from betaline_schema.record import Inputs, Value
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.fields import MAX_POINTS, RandomField
from betaline_services.analysis.conditionals import with_conditionals
from betaline_services.analysis.marginals import checked_marginals, marginal, typical
from betaline_services.analysis.points import Point, finite
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs import nataf, random_fields
from betaline_surrogate.inputs.correlations import (
    Contradiction,
    Correlation,
    InfeasibleCorrelation,
    NotPositiveDefinite,
)
from betaline_surrogate.inputs.marginals import Marginal

MAX_RANDOM = 100
"""This is five times as many random variables as are tested. A step's cost grows with them."""
ROUNDING = 1e-9
"""A given constant or derived input may differ from the study's own by this share of it."""


def beta(pf: float) -> float | None:
    """Return the reliability index −Φ⁻¹(pf), or None where that is infinite."""
    return -float(special.ndtri(pf)) + 0.0 if 0 < pf < 1 else None


def joint(study: Study) -> nataf.Nataf:
    """Return the joint distribution of the variables and fields, which is cached.

    It raises `StudyError` for distributions or correlations that cannot exist.
    """
    keys = {"variables", "fields", "correlations", "design"}
    if study.fragility and study.fragility.variable:
        keys.add("fragility")
    return _joint(study.model_dump_json(include=keys))


@lru_cache(maxsize=32)
def _joint(parts: str) -> nataf.Nataf:
    """Build the joint distribution from JSON, which unlike a study can be the cache's key."""
    rest = {"name": "any", "model": "any", "failure": "_ < 0", "target_beta": 0}
    study = parse_study(rest | json.loads(parts))
    if len(study.random) > MAX_RANDOM:
        raise StudyError.at(
            ("variables",),
            f"{len(study.random)} are random and the limit is {MAX_RANDOM}; "
            "make the least influential ones constants",
        )
    laws = checked_marginals(study.inputs)
    _check_variances(study, laws)
    with _correlations(study, list(study.random)) as correlations:
        inputs = nataf.nataf([laws[name] for name in study.random], correlations)
    inputs = with_conditionals(study.inputs, replace(inputs, settable=len(study.settable)))
    for group in _field_groups(study):
        members = [study.fields[name] for name in group]
        own = [laws[name] for name in group]
        with _correlations(study, group) as correlations:
            inputs = inputs.with_fields(own, _factor(members, own, correlations))
    return inputs


def _check_variances(study: Study, laws: Mapping[str, Marginal]) -> None:
    """Refuse a Pearson correlation of a distribution that has no variance, as every field has."""
    blocks = study.random | study.fields

    def has_variance(name: str) -> bool:
        return blocks[name].tests is not None or laws[name].moments[1] is not None

    for name in study.fields:
        if not has_variance(name):
            message = (
                "has so heavy a tail that it has no sd, which a kernel needs; give it an upper"
            )
            raise StudyError.at(("fields", name), message)
    checked: set[str] = set()
    for row, (first, second, rho, *rank) in enumerate(study.correlations):
        for name in {first, second} - checked if abs(rho) < 1 and not rank else ():
            if not has_variance(name):
                raise StudyError.at(
                    ("correlations", row),
                    f"{quote(name)} has so heavy a tail that it has no sd, and so no correlation "
                    "of its values; write spearman after the coefficient, for that of its ranks",
                )
            checked.add(name)


def _field_groups(study: Study) -> list[list[str]]:
    """Return the names of the fields in groups, such that no correlation links two groups."""
    label = {name: number for number, name in enumerate(study.fields)}
    for first, second, *_ in study.correlations:
        if first in label:
            kept, merged = sorted((label[first], label[second]))
            label = {name: kept if old == merged else old for name, old in label.items()}
    return [[name for name in label if label[name] == each] for each in sorted({*label.values()})]


def _factor(
    members: Sequence[RandomField],
    laws: Sequence[Marginal],
    correlations: Sequence[Correlation],
) -> Matrix:
    """Return the matrix L in z = L u for one group of fields, which share points and a kernel."""
    first = members[0]
    points = np.array(first.positions) / first.correlation_lengths
    return random_fields.factor(
        laws,
        correlations,
        getattr(random_fields, first.kernel),
        points,
        random_fields.lattice(points, first.nodes) if first.nodes else None,
        sum(member.terms or MAX_POINTS for member in members),
    )


@contextmanager
def _correlations(study: Study, names: Sequence[str]) -> Iterator[list[Correlation]]:
    """Yield the correlations among these names, with positions in place of the names.

    If the Nataf model refuses them within the block, a `StudyError` says which one and why.
    """
    place = {name: number for number, name in enumerate(names)}
    rows = [row for row, each in enumerate(study.correlations) if each[0] in place]
    chosen = [study.correlations[row] for row in rows]
    try:
        yield [Correlation(place[a], place[b], rho, bool(rank)) for a, b, rho, *rank in chosen]
    except InfeasibleCorrelation as error:
        a, b, rho, *_ = chosen[error.index]
        raise StudyError.at(
            ("correlations", rows[error.index]),
            f"the distributions of {quote(a)} and {quote(b)} cannot reach {rho:g}; choose a value "
            f"between {error.lowest:.3f} and {error.highest:.3f}, or 1 or -1 for full dependence",
        ) from None
    except Contradiction as error:
        raise StudyError.at(
            ("correlations", rows[error.index]),
            "contradicts what follows from the correlations of 1 or -1; remove it",
        ) from None
    except NotPositiveDefinite:
        if not rows:
            message = "no field has this distribution and kernel; lower its sd, or use exponential"
            raise StudyError.at(("fields", names[0]), message) from None
        raise StudyError.at(
            ("correlations",),
            "these cannot all hold at once, given that a pair left out has none; "
            "add the pairs that they imply, or weaken the strongest",
        ) from None


def names(study: Study) -> list[str]:
    """Return the names of the random variables and the fields, in the order of x."""
    return [*study.random, *(name for group in _field_groups(study) for name in group)]


def named(study: Study, x: Vector) -> Inputs:
    """Return x by name, with a list for each field. Any vector laid out like x will do."""
    inputs, count = joint(study), len(study.random)
    values: list[Value] = [*x[:count].tolist(), *(x[field].tolist() for field in inputs.fields)]
    return dict(zip(names(study), values, strict=True))


def expansions(study: Study) -> dict[str, Expansion]:
    """Return for each field how many terms its expansion has, and how much variance it loses."""
    inputs, found = joint(study), {}
    for name, field in zip(names(study)[len(study.random) :], inputs.fields, strict=True):
        rows = inputs.factor[inputs.normal_of[field]]
        lost = max(1 - float(np.sum(rows**2)) / len(rows), 0)
        found[name] = Expansion(terms=int(rows.any(axis=0).sum()), lost_variance=round(lost, 6))
    return found


def points(study: Study, u: Matrix) -> list[Point]:
    """Return the rows of u, an (n, d) matrix, as points with the model's inputs.

    A point at which some input has no finite value lacks that input, and has a `flaw`.
    """
    if not np.isfinite(u).all():
        raise ValueError("the method proposed a point whose coordinates are not finite")
    with np.errstate(over="ignore"):  # `Point.checked` deals with a value that overflows
        physical = joint(study).physical(u)
    found, conditional = [], study.inputs.conditional
    for coordinates, x in zip(u.tolist(), physical, strict=True):
        inputs = inputs_at(study, x)
        undefined = [name for name in study.variables if name not in inputs]
        flaw = f"the formula for {undefined[0]} has no finite value" if undefined else None
        if impossible := [name for name in conditional if np.isnan(inputs[name])]:
            inputs = finite(inputs)
            flaw = f"the parameters of {impossible[0]} describe no distribution here"
        found.append(Point(u=coordinates, inputs=inputs, flaw=flaw).checked())
    return found


def locate(study: Study, given: Sequence[Mapping[str, Value]]) -> list[Point | None]:
    """Return each set of inputs as a point of this study, or None if the study cannot produce it.

    Each set needs the random variables and the fields. A constant or a derived input may be left
    out, but if it is given it must agree with the study's.
    """
    inputs, order = joint(study), names(study)
    x = np.full((len(given), len(inputs.marginals)), np.nan)
    for row, values in zip(x, given, strict=True):
        parts = [np.atleast_1d(values.get(name, ())) for name in order]
        if np.array_equal([len(part) for part in parts], np.bincount(inputs.groups)):
            row[:] = np.concatenate(parts)
    found: list[Point | None] = []
    for u, row, values in zip(inputs.standard(x) if len(x) else x, x, given, strict=True):
        own = inputs_at(study, row)
        applies = np.isfinite(u).all() and all(
            name in own and np.allclose(values.get(name, own[name]), own[name], ROUNDING, 0)
            for name in study.input_names
        )
        found.append(Point(u=u.tolist(), inputs=own) if applies else None)
    return found


def mean_inputs(study: Study) -> Inputs:
    """Return the model's inputs with each variable and field at its mean, after truncation.

    A conditional variable has its mean for those values of the others. A discrete one has its most
    probable value, and one with too heavy a tail for a mean has its median. A design variable is
    in the middle of its range.
    """
    study = study.at()
    inputs, parts = joint(study), study.inputs
    known: dict[str, Value] = dict(parts.constants)
    for group, name in enumerate(names(study)):
        law = inputs.marginals[int(np.argmax(inputs.groups == group))]
        with within(("variables" if name in parts.random else "fields", name)):
            block = (parts.random.get(name) or parts.fields[name]).at(parts.completed(known))
        known[name] = typical(block, marginal(block) if name in parts.conditional else law)
    values = inputs_at(study, np.array([known[name] for name in names(study)])[inputs.groups])
    for name in study.variables:
        if name not in values:
            raise StudyError.at(("variables", name), "has no finite value at the mean values")
    return values


def inputs_at(study: Study, x: Vector) -> Inputs:
    """Return the model's inputs at x, without any derived input that is undefined there."""
    parts = study.inputs
    exact = {
        name: each.rounded(x[k].item()) for k, (name, each) in enumerate(study.settable.items())
    }
    values = parts.completed(parts.constants | named(study, x) | exact)
    undefined = {name for name in parts.derived if np.isnan(values[name])}
    return {name: values[name] for name in study.input_names if name not in undefined}
