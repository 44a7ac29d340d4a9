"""This module checks that the keys of a random variable describe a distribution that can exist.

`given` maps each key that has a value to a number, a list or the text of a formula. A formula
passes every check of its value. It is checked again once the other inputs give it a number.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from betaline_schema.block import ratio
from betaline_schema.errors import StudyError
from betaline_schema.study import families

MAX_COV = 2.0
"""Permeabilities come near this `cov`. A larger one is usually a percentage without its % sign."""

MAX_SCENARIOS = 20
"""A discrete variable may have this many values. Each needs evaluations of its own."""

SUM_TOLERANCE = 0.002
"""Probabilities may miss a sum of 1 by this much, as three of 0.333 do."""

SCALARS = (
    *("mean", "characteristic", "sd", "cov", "mu", "sigma", "location", "scale", "shape", "xi"),
    *("alpha", "beta", "shift", "lower", "mode", "upper"),
)
"""Each of these keys holds a number or a formula."""
TABLE_COLUMNS = ("exceedance", "cdf", "return_periods")
EXTREMES = ("maximum_of", "minimum_of")
KEYS = (
    *SCALARS[:2],
    "quantile",
    *SCALARS[2:],
    *("values", "probabilities", *TABLE_COLUMNS, "tests", "averaging", *EXTREMES),
)
"""These keys shape a distribution."""

Given = Mapping[str, Any]

_BOUNDS = ("lower", "upper")


def probability(value: object) -> float:
    """Return a number strictly between 0 and 1, which may be written as a percentage."""
    if 0 < (found := ratio(value)) < 1:
        return found
    example = found if 1 < found < 100 else 5
    raise ValueError(
        f"must lie between 0 and 1, found {found:g}; write {example:g}% or {example / 100:g}"
    )


def deviation(given: Given) -> float | None:
    """Return the standard deviation if numbers give it, as `sd` or as `cov`, or else None."""
    known = _numbers(given)
    if "cov" in known and "mean" in known:
        return known["cov"] * abs(known["mean"])
    return known.get("sd")


def form_keys(family: families.Family, given: Given) -> dict[str, str]:
    """Map each key that a form must take to the key that the study has in its place."""
    stand_ins = {"cov": "sd", "characteristic": "mean"}
    if family.is_positive and not given.keys() & {"shift", "mean", "characteristic"}:
        stand_ins["location"] = "shift"
    return {stand_ins.get(key, key): key for key in given if key not in ("quantile", *EXTREMES)}


def check(distribution: str, given: Given) -> None:
    """Raise `StudyError` at the first key that is missing, out of place or impossible."""
    for first, second in (("sd", "cov"), ("mean", "characteristic")):
        if first in given and second in given:
            raise StudyError.at(
                (second,), f"{first} and {second} say the same thing; keep one of them"
            )
    if all(key in given for key in EXTREMES):
        raise StudyError.at(("minimum_of",), "keep only one of maximum_of and minimum_of")
    _check_numbers(_numbers(given))
    if "tests" in given:
        _check_tests(distribution, given)
    elif distribution == "table":
        _check_table(given)
    elif distribution == "discrete":
        _check_discrete(given)
    else:
        _check_form(distribution, given)
        _check_support(distribution, given)


def _numbers(given: Given) -> dict[str, float]:
    return {key: x for key, x in given.items() if key in SCALARS and not isinstance(x, str)}


def _check_keys(recipe: str, given: Given, needs: Sequence[str], takes: Sequence[str]) -> None:
    for key in given:
        if key not in (*needs, *takes):
            raise StudyError.at((key,), f"{recipe}; remove {key}")
    if missing := [key for key in needs if key not in given]:
        raise StudyError.at((), f"{recipe}; add {' and '.join(missing)}")


def _check_numbers(known: Mapping[str, float]) -> None:
    for key, value in known.items():
        if math.isnan(value):
            raise StudyError.at((key,), "has no finite value")
        if key in ("sd", "cov", "sigma", "scale") and value <= 0:
            raise StudyError.at(
                (key,),
                f"must be above 0, found {value:g}; "
                "for a constant, write its value in place of the whole distribution",
            )
    if (cov := known.get("cov", 0)) > MAX_COV:
        raise StudyError.at(
            ("cov",),
            f"{cov:g} is ambiguous; write {cov:g}% or {cov / 100:g}, "
            f"or give sd if it really is {cov:g} times the mean",
        )
    if deviation(known) in (0, math.inf):
        raise StudyError.at(("cov",), f"gives no usable sd at a mean of {known['mean']:g}; give sd")
    if (lower := known.get("lower", -math.inf)) >= (upper := known.get("upper", math.inf)):
        raise StudyError.at(("upper",), f"must be above lower ({lower:g}), found {upper:g}")


def _check_form(distribution: str, given: Given) -> None:
    family = families.FAMILIES[distribution]
    if distribution == "gev" and "shape" in given:
        raise StudyError.at(
            ("shape",),
            "is ambiguous, because SciPy's c has the opposite sign of the books' ξ; write xi, "
            "which is positive for a heavy upper tail, and is −c",
        )
    if "characteristic" in given and "quantile" not in given:
        raise StudyError.at(
            ("characteristic",),
            "add quantile, the probability of a lower value: often 5% for a strength",
        )
    if "quantile" in given and "characteristic" not in given:
        raise StudyError.at(
            ("quantile",),
            "belongs with characteristic; for a variable that is given otherwise, "
            "write characteristic_quantile",
        )
    keys = form_keys(family, given)
    form = families.nearest_form(family, keys)
    ways = "; or by ".join(", ".join(families.needs(each)) for each in family.forms)
    recipe = f"the {distribution} distribution is given by {ways.replace('sd', 'sd or cov')}"
    _check_keys(
        recipe,
        dict.fromkeys(keys.values()),
        [keys.get(key, key) for key in families.needs(form)],
        [*(keys.get(key, key) for key in families.keys(form)), *_BOUNDS],
    )
    if distribution == "uniform" and {*_BOUNDS} <= keys.keys() and "mean" in keys:
        raise StudyError.at((keys["mean"],), f"{recipe}; keep one of the two")
    known = _numbers(given)
    for key in known.keys() & {"shape", "alpha", "beta"}:
        if known[key] <= 0:
            raise StudyError.at((key,), f"must be above 0, found {known[key]:g}")
    for key, (low, high) in family.moments_need.items():
        if "sd" in keys and key in known and not low < known[key] < high:
            raise StudyError.at(
                (key,),
                f"at {known[key]:g} the {distribution} distribution has no sd; "
                "give location and scale in place of the moments",
            )


def _check_support(distribution: str, given: Given) -> None:
    family, known = families.FAMILIES[distribution], _numbers(given)
    lower, upper = known.get("lower", -math.inf), known.get("upper", math.inf)
    keys = form_keys(family, given)
    start = given.get(keys.get("shift", "shift"), 0.0)
    is_free = families.keys(families.nearest_form(family, keys)) == ["mean", "sd"]
    positive = ("mean", "characteristic", "upper") if family.is_positive and not is_free else ()
    for key in _BOUNDS if distribution == "loguniform" else positive:
        if key in known and not isinstance(start, str) and known[key] <= start:
            raise StudyError.at(
                (key,),
                f"must be above {keys['shift']} ({start:g}), where the distribution starts, "
                f"found {known[key]:g}"
                if start
                else f"must be above 0, found {known[key]:g}: the {distribution} distribution "
                "has only positive values, so change the sign in the model",
            )
    between = f"must lie between lower ({lower:g}) and upper ({upper:g})"
    if "mode" in known and not lower <= known["mode"] <= upper:
        raise StudyError.at(("mode",), f"{between}, found {known['mode']:g}")
    if distribution == "beta" and "mean" in known:
        mean, sd = known["mean"], deviation(given)
        if not lower < mean < upper:
            raise StudyError.at(("mean",), f"{between}, found {mean:g}")
        if sd is not None and sd >= (widest := math.sqrt((mean - lower) * (upper - mean))):
            raise StudyError.at(
                (keys["sd"],),
                f"with this mean and these bounds the sd must be below {widest:g}, "
                f"found {sd:g}; reduce it or widen the bounds",
            )


def _check_tests(distribution: str, given: Given) -> None:
    if distribution not in ("normal", "lognormal"):
        raise StudyError.at(
            ("tests",),
            "the uncertainty of few tests is known only for a normal or a lognormal; "
            f"choose one of those, or give the parameters of the {distribution} distribution",
        )
    for key in given.keys() & {*EXTREMES}:
        raise StudyError.at(
            (key,),
            "cannot go with tests: what few tests leave unknown is the same in every draw, so the "
            "draws are not independent; give mean and sd in place of tests",
        )
    takes = ["cov", "averaging", *_BOUNDS, *["shift"] * (distribution == "lognormal")]
    recipe = "tests give the mean and the scatter, and only a known cov may be added"
    _check_keys(recipe, given, ["tests"], takes)
    tests, known = given["tests"], _numbers(given)
    if len(tests) < (1 if "cov" in given else 3):
        raise StudyError.at(
            ("tests",),
            f"there are {len(tests)}; give at least three, or at least one and the known cov",
        )
    if "cov" not in given and min(tests) == max(tests):
        raise StudyError.at(("tests",), "are all the same, so they show no scatter; add cov")
    start = known.get("shift", -math.inf if "shift" in given else 0)
    if distribution == "lognormal" and min(tests) <= start:
        raise StudyError.at(
            ("tests", tests.index(min(tests))),
            f"a lognormal has only values above {start:g}, found {min(tests):g}; "
            "choose normal, or give a lower shift",
        )
    if distribution == "normal" and "cov" in given and not math.fsum(tests):
        raise StudyError.at(("cov",), "gives no usable sd at a mean of 0; remove it")


def _check_pairs(given: Given, column: str) -> None:
    values, others = given["values"], given[column]
    if len(values) != len(others):
        raise StudyError.at(
            (column,),
            f"has {len(others)} numbers and values has {len(values)}; give one for each value, "
            "and write decimals with a point",
        )
    if len(values) < 2:
        raise StudyError.at(("values",), "give at least two, or write the value as a constant")
    for first, second in pairwise(sorted(values)):
        if first == second:
            raise StudyError.at(("values",), f"{first:g} is listed twice; keep one")


def _check_table(given: Given) -> None:
    column = next((key for key in TABLE_COLUMNS if key in given), "exceedance")
    recipe = "a table is given by values, and one of exceedance, cdf and return_periods"
    _check_keys(recipe, given, ["values", column], [*_BOUNDS, *EXTREMES])
    _check_pairs(given, column)
    for index, entry in enumerate(given[column]):
        if column == "return_periods" and entry <= 0:
            raise StudyError.at((column, index), f"must be above 0, found {entry:g}")
        if column != "return_periods" and not 0 < entry < 1:
            raise StudyError.at(
                (column, index),
                f"must lie between 0 and 1, found {entry:g}; "
                + (
                    "remove this row, and give its value as lower or upper"
                    if entry in (0, 1)
                    else "write a percentage with its % sign"
                ),
            )
    sign, change = (-1, "fall") if column == "exceedance" else (1, "rise")
    rows = sorted(zip(given["values"], given[column], strict=True))
    for (low, at_low), (high, at_high) in pairwise(rows):
        if sign * (at_high - at_low) <= 0:
            raise StudyError.at(
                (column,),
                f"must {change} with the values, but {low:g} has {at_low:g} and {high:g} has "
                f"{at_high:g}; check the order, and for a low extreme give its cdf",
            )


def _check_discrete(given: Given) -> None:
    recipe = "a discrete variable is given by values and probabilities"
    _check_keys(recipe, given, ["values", "probabilities"], EXTREMES)
    _check_pairs(given, "probabilities")
    if (count := len(given["values"])) > MAX_SCENARIOS:
        raise StudyError.at(
            ("values",),
            f"there are {count}, and each needs runs of its own; the limit is {MAX_SCENARIOS}, "
            "so join some, or use a table",
        )
    for index, entry in enumerate(given["probabilities"]):
        if entry <= 0:
            raise StudyError.at(
                ("probabilities", index), f"must be above 0, found {entry:g}; remove this value"
            )
    if abs((total := math.fsum(given["probabilities"])) - 1) > SUM_TOLERANCE:
        raise StudyError.at(
            ("probabilities",),
            f"add up to {total:g}; make that 1, and write a percentage with its % sign",
        )
