"""This module builds the distribution of one variable from its keys in the study.

The families and their forms are in `betaline_schema.study.families`. `given` maps the keys to
numbers, or for a conditional variable to arrays with an entry for each point.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy import optimize, special

from betaline_schema.errors import StudyError, within
from betaline_schema.study import families, parameters
from betaline_schema.study.inputs import StudyInputs
from betaline_schema.study.variables import Variable
from betaline_surrogate.inputs import few_tests, moments
from betaline_surrogate.inputs.marginals import (
    Discrete,
    Extreme,
    Law,
    Mapped,
    Marginal,
    extreme_normal,
    tabulated,
)

Given = Mapping[str, Any]

MIN_MASS = 1e-9
"""Bounds that keep less than this share of a distribution are taken to be in the wrong units."""

OFFSETS = np.geomspace(1e-4, 1e4, 161)
"""The mean for a characteristic value is bracketed at these multiples of the sd away from it."""

FIRST_SECANT = 0.01
"""For many characteristic values at once, the search begins with a step of this many sds."""

MAX_SECANTS = 30
"""Secants converge in about six steps, so an entry that needs more than this has no root."""

ROOT_TOLERANCE = 1e-11
"""A characteristic value is met to this share of its size, which a numerical shape allows."""


def marginal(variable: Variable) -> Marginal:
    """Return the distribution of a variable whose parameters are numbers."""
    return build(variable.distribution, variable.given)


def build(distribution: str, given: Given) -> Marginal:
    """Return the distribution that these keys describe."""
    draws, sign = (
        (given["minimum_of"], -1) if "minimum_of" in given else (given.get("maximum_of", 1), 1)
    )
    if distribution == "discrete":
        one = Discrete.of(given["values"], given["probabilities"])
        return one if draws == 1 else Discrete(one.values, extreme_normal(one.edges, draws, sign))
    single = _single(distribution, given)
    return single if draws == 1 else Extreme(single, draws, sign)


def with_more_tests(variable: Variable, count: float) -> Marginal:
    """Return the variable's distribution if `count` tests had given the same mean and scatter."""
    return _single(variable.distribution, variable.given | {"count": count})


def _single(distribution: str, given: Given) -> Law | Mapped:
    """Return the distribution of one draw, truncated to its bounds."""
    whole: Law | Mapped
    bounds = {key: given.get(key) for key in ("lower", "upper")}
    if "tests" in given:
        options = {
            key: given[key] for key in ("averaging", "cov", "shift", "count") if key in given
        }
        whole = few_tests.predictive(
            given["tests"], is_lognormal=distribution == "lognormal", **options
        )
    elif distribution == "table":
        whole = _table(given)
    else:
        family = families.FAMILIES[distribution]
        keys = parameters.form_keys(family, given)
        form = families.nearest_form(family, keys)
        own = {key: given[keys[key]] for key in families.keys(form) if key in keys}
        if "characteristic" in given:
            own["mean"] = _mean_for_characteristic(family, form, own, given)
        whole = _member(family, form, own, given.get("cov"))
        bounds = {key: None if key in own else value for key, value in bounds.items()}
    return whole.truncated(**bounds)


def _member(family: families.Family, form: families.Form, keys: Given, cov: Any) -> Law:
    """Return the family's member for the keys of a form, with any `cov` in place of sd."""
    found = form(**{**keys, **({} if cov is None else {"sd": cov * abs(keys["mean"])})})
    if isinstance(found, families.ByMoments):
        found = moments.arguments(family.scipy, *found)
    return Law.named(family.scipy, *found)


def _mean_for_characteristic(
    family: families.Family, form: families.Form, keys: Given, given: Given
) -> Any:
    """Return the mean nearest to the characteristic value that puts that value at its quantile."""
    value, cov = given["characteristic"], given.get("cov")
    z = special.ndtri([given["quantile"]])

    def excess(mean: Any) -> Any:
        law = _member(family, form, {**keys, "mean": np.asarray(mean)}, cov)
        return law.physical(z) - value

    if any(np.ndim(x) for x in (value, given.get("cov", 0), *keys.values())):
        sd = given["sd"] if cov is None else cov * np.abs(value)
        return _roots(excess, *np.broadcast_arrays(value, sd, *keys.values())[:2])
    sd = given.get("sd") or (cov or 1) * abs(value) or 1
    means = value + sd * np.concatenate([-OFFSETS[::-1], [0], OFFSETS])
    with np.errstate(all="ignore"):
        signs = np.sign(excess(means))
    crossings = np.flatnonzero(signs[:-1] * signs[1:] <= 0)
    if not len(crossings):
        raise StudyError.at(
            ("characteristic",),
            f"no such distribution has {value:g} as its {100 * given['quantile']:g}% value; "
            "check the quantile, reduce the scatter, or choose another distribution",
        )
    k = crossings[np.argmin(np.abs(crossings - len(OFFSETS)))]
    return float(optimize.brentq(lambda m: excess(m)[0], means[k], means[k + 1], xtol=1e-14 * sd))


def _roots(function: Callable[[Any], Any], start: Any, scale: Any) -> Any:
    """Return a root of each entry of the function, by secants from `start`, or else NaN.

    A quantile is linear in the mean for most families, so one secant is usually enough.
    """
    with np.errstate(all="ignore"):
        old, new = start + FIRST_SECANT * scale, start
        at_old = function(old)
        for _ in range(MAX_SECANTS):
            at_new = function(new)
            if not (is_open := np.abs(at_new) > ROOT_TOLERANCE * (scale + np.abs(start))).any():
                break
            step = np.where(is_open, at_new * (new - old) / (at_new - at_old), 0)
            old, at_old, new = new, at_new, new - step
    return np.where(is_open | np.isnan(at_new), np.nan, new)


def _table(given: Given) -> Mapped:
    """Return a table's distribution. A return period T stands for the cdf exp(−1/T)."""
    if "cdf" in given:
        z = special.ndtri(given["cdf"])
    elif "exceedance" in given:
        z = -special.ndtri(given["exceedance"])
    else:
        z = special.ndtri_exp(-1 / np.array(given["return_periods"]))
    return tabulated(np.sort(given["values"]), np.sort(z))


def checked_marginals(inputs: StudyInputs) -> dict[str, Marginal]:
    """Return the distribution of each variable and field, or raise `StudyError` if one has none.

    That of a conditional variable is for the medians of the others.
    """
    found: dict[str, Marginal] = {}
    medians, conditional = inputs.completed(inputs.constants), inputs.conditional
    parents = {name for names in conditional.values() for name in names}
    for part, blocks in (("variables", inputs.random), ("fields", inputs.fields)):
        for name, block in blocks.items():
            context = " (with the variables above it at their medians)" * (name in conditional)
            with within((part, name), context):
                found[name] = _checked(block.at(medians))
            if name in parents:
                medians = inputs.completed(medians | {name: found[name].physical(np.zeros(1))[0]})
    return found


def _checked(variable: Variable) -> Marginal:
    """Return the variable's distribution, or raise `StudyError` if floats cannot represent it."""
    try:
        with np.errstate(all="ignore"):
            law = marginal(variable)
            if isinstance(law, Discrete):
                if law.probabilities.min() > 0:
                    return law
                raise StudyError.at((), "one of its values has next to no probability; remove it")
            single = law.single if isinstance(law, Extreme) else law
            if isinstance(single, Law | Mapped) and single.mass() < MIN_MASS:
                raise StudyError.at(
                    (), "lower and upper leave almost nothing of it; check their units"
                )
            x = law.physical(np.array([-8.0, -1.0, 1.0, 8.0]))
    except StudyError:
        raise
    except (ArithmeticError, ValueError):
        x = np.full(4, np.nan)
    if not (np.isfinite(x).all() and x[1] < x[2]):
        if variable.deviation:
            raise StudyError.at((), "its sd is too large or too small beside its mean; check both")
        raise StudyError.at(
            (), "its values spread too much or too little to compute with; check its parameters"
        )
    return law


def typical(variable: Variable, law: Marginal) -> float:
    """Return the mean, or the value that takes its place if the solver cannot be given one."""
    if isinstance(law, Discrete):
        return float(law.values[np.argmax(law.probabilities)])
    if isinstance(variable.mean, float) and isinstance(law, Law) and law.mass() == 1:
        return variable.mean
    mean = law.moments[0]
    return float(law.physical(np.zeros(1))[0]) if mean is None else mean
