"""A study and its evaluations, as the arrays that the mathematics takes."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from betaline_schema.errors import StudyError, quote
from betaline_schema.outcomes import Outcome
from betaline_schema.study import Study
from betaline_schema.variables import Variable
from betaline_services.points import Finished, Point
from betaline_surrogate import marginals, nataf
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.learner import Evidence, Problem

MIN_MASS = 1e-9  # bounds that keep less of a distribution are in the wrong units
MAX_RANDOM = 100  # five times what is tested; the cost of a step grows with it


def marginal(variable: Variable) -> marginals.Marginal:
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
    """Raises `StudyError` for what only the distributions themselves can show to be impossible."""
    return _joint(tuple(study.random.items()), tuple(study.correlations))


@lru_cache(maxsize=64)
def _joint(
    variables: tuple[tuple[str, Variable], ...], correlations: tuple[tuple[str, str, float], ...]
) -> nataf.Nataf:
    if len(variables) > MAX_RANDOM:
        raise StudyError.at(
            ("variables",),
            f"{len(variables)} are random and the limit is {MAX_RANDOM}; "
            "make the least influential ones constants",
        )
    index = {name: i for i, (name, _) in enumerate(variables)}
    laws = [_usable(name, variable) for name, variable in variables]
    try:
        return nataf.nataf(laws, [(index[a], index[b], rho) for a, b, rho in correlations])
    except nataf.Unreachable as error:
        a, b, rho = correlations[error.index]
        raise StudyError.at(
            ("correlations", error.index),
            f"the distributions of {quote(a)} and {quote(b)} cannot reach {rho:g}; choose a value "
            f"between {error.lowest:.3f} and {error.highest:.3f}, or 1 or -1 for full dependence",
        ) from None
    except nataf.Contradiction as error:
        raise StudyError.at(
            ("correlations", error.index),
            "contradicts what follows from the correlations of 1 or -1; remove it",
        ) from None
    except nataf.NotPositiveDefinite:
        raise StudyError.at(
            ("correlations",),
            "these cannot all hold at once, given that a pair left out has none; "
            "add the pairs that they imply, or weaken the strongest",
        ) from None


def _usable(name: str, variable: Variable) -> marginals.Marginal:
    place = ("variables", name)
    try:
        with np.errstate(all="ignore"):
            law = marginal(variable)
            if law.mass() < MIN_MASS:
                raise StudyError.at(
                    place, "lower and upper leave almost nothing of it; check their units"
                )
            x = law.physical(np.array([-8.0, -1.0, 1.0, 8.0]))
    except StudyError:
        raise
    except (ArithmeticError, ValueError):
        x = np.full(4, np.nan)
    if not (np.isfinite(x).all() and x[1] < x[2]):
        raise StudyError.at(place, "its sd is too large or too small beside its mean; check both")
    return law


def problem(study: Study, budget: int) -> Problem:
    return Problem(
        inputs=joint(study),
        cut_sets=study.condition.cut_sets,
        accuracy=study.accuracy,
        budget=budget,
        seed=study.seed,
        incompatible_fails=study.on_incompatible == "fail",
        non_converged_fails=study.on_non_converged == "fail",
        p_incompatible_accuracy=study.p_incompatible_accuracy,
        extra_probes=study.method.extra_probes,
    )


def coordinates(study: Study, points: Sequence[Point]) -> Matrix:
    return np.reshape([point.u for point in points], (len(points), joint(study).dimension))


def points(study: Study, u: Matrix) -> list[Point]:
    found = []
    for place, x in zip(u.tolist(), joint(study).physical(u).tolist(), strict=True):
        inputs = _inputs(study, x)
        undefined = [name for name in study.variables if name not in inputs]
        flaw = f"the formula for {undefined[0]} has no finite value" if undefined else None
        found.append(Point(u=place, inputs=inputs, flaw=flaw))
    return found


def mean_inputs(study: Study) -> dict[str, float]:
    """The mean of each variable, after truncation."""
    z, weights = special.roots_hermitenorm(nataf.NODES)
    inputs = _inputs(
        study,
        [
            float(law.law.mean() if variable.mean is None else variable.mean)
            if law.mass() == 1
            else float(np.average(law.physical(z), weights=weights))
            for variable, law in zip(study.random.values(), joint(study).marginals, strict=True)
        ],
    )
    for name in study.variables:
        if name not in inputs:
            raise StudyError.at(("variables", name), "has no finite value at the mean values")
    return inputs


def _inputs(study: Study, x: Sequence[float]) -> dict[str, float]:
    """Without those that are derived and undefined."""
    values = study.constants | dict(zip(study.random, x, strict=True))
    for name, expression in study.derived.items():
        values[name] = expression.evaluate(values)
    return {name: values[name] for name in study.variables if not math.isnan(values[name])}


def evidence(study: Study, finished: Sequence[Finished]) -> Evidence:
    """Outputs at which `failure` is undefined, as log(-1) is, count as no answer at all."""
    comparisons = study.condition.comparisons
    a, b = np.full((2, len(comparisons), len(finished)), np.nan)
    for i, done in enumerate(finished):
        if done.outcome is Outcome.OK and not study.missing_outputs(done.outputs):
            values = done.outputs | done.point.inputs
            a[:, i] = [comparison.left.evaluate(values) for comparison in comparisons]
            b[:, i] = [comparison.right.evaluate(values) for comparison in comparisons]
    for j, comparison in enumerate(comparisons):
        a[j] += _tie_break(a[j] - b[j]) * (1 if comparison.strict else -1)
    incompatible = np.array([done.outcome is Outcome.INCOMPATIBLE for done in finished], bool)
    return Evidence(
        u=coordinates(study, [done.point for done in finished]),
        a=a,
        b=b,
        incompatible=incompatible,
        non_converged=~np.isfinite(a - b).all(axis=0) & ~incompatible,
    )


def _tie_break(margin: Vector) -> Vector:
    """How far to move margins that keep landing on zero, without changing any other's sign.

    Kriging would put half of them on each side, while `<` or `<=` says which side they are on.
    """
    tied, others = margin == 0, margin[np.isfinite(margin) & (margin != 0)]
    if tied.sum() < 2:
        return np.zeros_like(margin)
    if (others < 0).any() and (others > 0).any():
        # A rounded output: the comparison turns half a step from the threshold.
        return np.full_like(margin, np.abs(others).min() / 2)
    # A plateau on the threshold, as in `plastic_strain > 0`.
    return np.asarray(tied * (np.median(np.abs(others)) if len(others) else 1.0))
