"""This module builds a study's joint distribution, and maps between its points and model inputs.

u is a point in standard normal space, with d coordinates. x holds the physical values of the random
variables and then those of the fields. A model's inputs are x by name, together with the constants
and the derived inputs. Several points are the rows of a matrix.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache

import numpy as np
from scipy import special

from betaline_schema.api.results import Expansion
from betaline_schema.errors import Place, StudyError, quote
from betaline_schema.record import Inputs, Value
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.fields import MAX_POINTS, RandomField
from betaline_schema.study.variables import Variable
from betaline_services.analysis.points import Point
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs import marginals, nataf, random_fields

MIN_MASS = 1e-9
"""Bounds that keep less than this share of a distribution are taken to be in the wrong units."""
MAX_RANDOM = 100
"""This is five times as many random variables as are tested. A step's cost grows with them."""
ROUNDING = 1e-9
"""A given constant or derived input may differ from the study's own by this share of it."""


def marginal(variable: Variable) -> marginals.Marginal:
    """Return the distribution of one variable, truncated to its bounds."""
    mean, sd = variable.mean or 0.0, variable.deviation or 0.0
    lower, upper = variable.lower or 0.0, variable.upper or 0.0
    match variable.distribution:
        case "uniform":
            return marginals.uniform(lower, upper)
        case "triangular":
            return marginals.triangular(lower, variable.mode or 0.0, upper)
        case "beta":
            return marginals.beta(mean, sd, lower, upper)
        case "exponential":
            whole = marginals.exponential(mean)
        case name:
            whole = getattr(marginals, name)(mean, sd)
    return whole.truncated(variable.lower, variable.upper)


def joint(study: Study) -> nataf.Nataf:
    """Return the joint distribution of the variables and fields, which is cached.

    It raises `StudyError` for distributions or correlations that cannot exist.
    """
    return _joint(study.model_dump_json(include={"variables", "fields", "correlations"}))


@lru_cache(maxsize=32)
def _joint(parts: str) -> nataf.Nataf:
    """Build the joint distribution from JSON, which unlike a study can be the cache's key."""
    study = parse_study({"name": "any", "model": "any", "failure": "_ < 0", **json.loads(parts)})
    if len(study.random) > MAX_RANDOM:
        raise StudyError.at(
            ("variables",),
            f"{len(study.random)} are random and the limit is {MAX_RANDOM}; "
            "make the least influential ones constants",
        )
    with _correlations(study, list(study.random)) as correlations:
        laws = [_checked_marginal(("variables", name), each) for name, each in study.random.items()]
        inputs = nataf.nataf(laws, correlations)
    for group in _field_groups(study):
        members = [study.fields[name] for name in group]
        laws = [_checked_marginal(("fields", name), study.fields[name]) for name in group]
        with _correlations(study, group) as correlations:
            inputs = inputs.with_fields(laws, _factor(members, laws, correlations))
    return inputs


def _field_groups(study: Study) -> list[list[str]]:
    """Return the names of the fields in groups, such that no correlation links two groups."""
    label = {name: number for number, name in enumerate(study.fields)}
    for first, second, _ in study.correlations:
        if first in label:
            kept, merged = sorted((label[first], label[second]))
            label = {name: kept if old == merged else old for name, old in label.items()}
    return [[name for name in label if label[name] == each] for each in sorted({*label.values()})]


def _factor(
    members: Sequence[RandomField],
    laws: Sequence[marginals.Marginal],
    correlations: Sequence[nataf.Correlation],
) -> Matrix:
    """Return the matrix L in z = L u for one group of fields, which share points and a kernel."""
    first = members[0]
    points = np.array(first.positions) / first.lengths
    return random_fields.factor(
        laws,
        correlations,
        getattr(random_fields, first.kernel),
        points,
        random_fields.lattice(points, first.nodes) if first.nodes else None,
        sum(member.terms or MAX_POINTS for member in members),
    )


@contextmanager
def _correlations(study: Study, names: Sequence[str]) -> Iterator[list[nataf.Correlation]]:
    """Yield the correlations among these names, with positions in place of the names.

    If the Nataf model refuses them within the block, a `StudyError` says which one and why.
    """
    rows = [row for row, (first, _, _) in enumerate(study.correlations) if first in names]
    chosen = [study.correlations[row] for row in rows]
    try:
        yield [(names.index(a), names.index(b), rho) for a, b, rho in chosen]
    except nataf.InfeasibleCorrelation as error:
        a, b, rho = chosen[error.index]
        raise StudyError.at(
            ("correlations", rows[error.index]),
            f"the distributions of {quote(a)} and {quote(b)} cannot reach {rho:g}; choose a value "
            f"between {error.lowest:.3f} and {error.highest:.3f}, or 1 or -1 for full dependence",
        ) from None
    except nataf.Contradiction as error:
        raise StudyError.at(
            ("correlations", rows[error.index]),
            "contradicts what follows from the correlations of 1 or -1; remove it",
        ) from None
    except nataf.NotPositiveDefinite:
        if not rows:
            message = "no field has this distribution and kernel; lower its sd, or use exponential"
            raise StudyError.at(("fields", names[0]), message) from None
        raise StudyError.at(
            ("correlations",),
            "these cannot all hold at once, given that a pair left out has none; "
            "add the pairs that they imply, or weaken the strongest",
        ) from None


def _checked_marginal(place: Place, variable: Variable) -> marginals.Marginal:
    """Return the variable's distribution, or raise `StudyError` if floats cannot represent it."""
    try:
        with np.errstate(all="ignore"):
            law = marginal(variable)
            if law.mass() < MIN_MASS:
                message = "lower and upper leave almost nothing of it; check their units"
                raise StudyError.at(place, message)
            x = law.physical(np.array([-8.0, -1.0, 1.0, 8.0]))
    except StudyError:
        raise
    except (ArithmeticError, ValueError):
        x = np.full(4, np.nan)
    if not (np.isfinite(x).all() and x[1] < x[2]):
        raise StudyError.at(place, "its sd is too large or too small beside its mean; check both")
    return law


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
    found = []
    for coordinates, x in zip(u.tolist(), physical, strict=True):
        inputs = _inputs(study, x)
        undefined = [name for name in study.variables if name not in inputs]
        flaw = f"the formula for {undefined[0]} has no finite value" if undefined else None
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
        own = _inputs(study, row)
        applies = np.isfinite(u).all() and all(
            name in own and np.allclose(values.get(name, own[name]), own[name], ROUNDING, 0)
            for name in study.input_names
        )
        found.append(Point(u=u.tolist(), inputs=own) if applies else None)
    return found


def mean_inputs(study: Study) -> Inputs:
    """Return the model's inputs with each variable and field at its mean, after truncation."""
    inputs, stated = joint(study), study.random | study.fields
    z, weights = special.roots_hermitenorm(nataf.NODES)
    means = []
    for group, name in enumerate(names(study)):
        law, mean = inputs.marginals[int(np.argmax(inputs.groups == group))], stated[name].mean
        if law.mass() != 1:
            mean = np.average(law.physical(z), weights=weights)
        means.append(float(law.law.mean() if mean is None else mean))
    values = _inputs(study, np.array(means)[inputs.groups])
    for name in study.variables:
        if name not in values:
            raise StudyError.at(("variables", name), "has no finite value at the mean values")
    return values


def _inputs(study: Study, x: Vector) -> Inputs:
    """Return the model's inputs at x, without any derived input that is undefined there."""
    values = study.constants | named(study, x)
    for name, expression in study.derived.items():
        values[name] = expression.evaluate(values)
    undefined = {name for name in study.derived if np.isnan(values[name])}
    return {name: values[name] for name in study.input_names if name not in undefined}
