"""This module finds a number that has another meaning under its key than its author gave it."""

import math
from collections.abc import Iterator

from betaline_schema.errors import Place
from betaline_schema.study.definition import Study
from betaline_schema.study.variables import Variable
from betaline_services.analysis.slips.kinds import Kind, kind_of
from betaline_services.analysis.slips.slip import Slip

LARGEST_MU = 30
"""e³⁰ is 1e13, which is more than any modulus in pascals."""

FATIGUE_MU = 50
"""The constant of an S-N curve with a slope of 5 is about e³⁷ in MPa, and stays below this."""

FATIGUE_SIGMA = (0.3, 0.9)
"""Its logarithm has an sd in this range, which is 0.13 to 0.39 for the common logarithm."""

WIDE_SIGMA = 2
"""From this `sigma` on, a lognormal's cov is above 700%."""

WIDEST_SIGMA = 4
"""With this `sigma`, the 5% and 95% values lie nearly six powers of ten apart."""

TAIL = 0.1
"""A characteristic value this far into a tail is meant to lie on the unsafe side."""

FEWEST_TESTS = 5
"""Among fewer results, one that lies far from the rest may be ordinary scatter."""

TESTS_AGREE = 3
"""Results agree if the largest is at most this many times the smallest."""

STRAY = 7
"""A misplaced decimal point puts a result about this many times from the median, or farther."""

ALTERNATION = 2
"""Real results do not take turns at lying this factor below all the others."""

_RESISTANCES = (Kind.STRENGTH, Kind.COHESION, Kind.FRICTION, Kind.RESISTANCE)


def slips(study: Study) -> Iterator[Slip]:
    for part, blocks in (("variables", study.random), ("fields", study.fields)):
        for name, variable in blocks.items():
            for rule in (
                _moments_as_logarithms,
                _quantile_on_safe_side,
                _stray_test,
                _decimal_commas,
            ):
                yield from rule((part, name), variable)
            yield from _extreme_on_safe_side((part, name), variable, kind_of(study, name, variable))


def _moments_as_logarithms(place: Place, variable: Variable) -> Iterator[Slip]:
    mu, sigma = variable.mu, variable.sigma
    if variable.distribution != "lognormal" or not (
        isinstance(mu, float) and isinstance(sigma, float)
    ):
        return
    is_fatigue = mu < FATIGUE_MU and FATIGUE_SIGMA[0] <= sigma <= FATIGUE_SIGMA[1]
    if (mu >= LARGEST_MU and not is_fatigue) or WIDE_SIGMA <= sigma < mu / 2:
        yield Slip(
            (*place, "mu"),
            f"mu and sigma describe the logarithm, so the median is {math.exp(mu):.3g}; "
            f"if they describe the variable itself, write mean: {mu:g}, sd: {sigma:g}",
        )
    elif sigma >= WIDEST_SIGMA:
        yield Slip(
            (*place, "sigma"),
            f"{sigma:g} is the sd of the logarithm, as is the first argument of SciPy's lognorm, "
            "so the values span many powers of ten; for the variable itself, give mean and sd",
        )


def _quantile_on_safe_side(place: Place, variable: Variable) -> Iterator[Slip]:
    key = "quantile" if variable.quantile else "characteristic_quantile"
    role = variable.role or ("load" if variable.distribution == "gumbel" else None)
    if not role or (below := getattr(variable, key)) is None:
        return
    if below <= TAIL if role == "load" else below >= 1 - TAIL:
        yield Slip(
            (*place, key),
            f"says that {100 * below:g}% of the values are below the characteristic value, which "
            f"is unusual for a {role}; if that share is above it, "
            f"write {key}: {100 * (1 - below):g}%",
        )


def _extreme_on_safe_side(place: Place, variable: Variable, kind: Kind) -> Iterator[Slip]:
    role = variable.role or ("resistance" if kind in _RESISTANCES else None)
    if role == "resistance" and (variable.maximum_of or 1) > 1:
        yield Slip(
            (*place, "maximum_of"),
            f"takes the strongest of {variable.maximum_of:g} draws, which makes the structure "
            "safer; a period belongs on the load, and the weakest of several parts is minimum_of",
        )
    elif role == "load" and (variable.minimum_of or 1) > 1:
        yield Slip(
            (*place, "minimum_of"),
            f"takes the least of {variable.minimum_of:g} loads, which makes the structure safer; "
            "for the worst load of a period, write maximum_of",
        )


def _decimal_commas(place: Place, variable: Variable) -> Iterator[Slip]:
    """Question [41,5, 36,2, 44,8], which is a list of six whole numbers."""
    tests = variable.tests or []
    wholes, decimals = tests[::2], tests[1::2]
    if len(wholes) != len(decimals) or len(wholes) < 2 or not all(map(float.is_integer, tests)):
        return
    if 0 <= min(decimals) <= max(decimals) < min(100, min(wholes) / ALTERNATION):
        yield Slip(
            (*place, "tests"),
            f"has {len(tests)} results, of which every second is small; if {wholes[0]:g},"
            f"{decimals[0]:g} is one number, write {wholes[0]:g}.{decimals[0]:g}, and so on",
        )


def _stray_test(place: Place, variable: Variable) -> Iterator[Slip]:
    tests = sorted(variable.tests or ())
    if len(tests) < FEWEST_TESTS:
        return
    median = tests[len(tests) // 2]
    for stray, rest in ((tests[0], tests[1:]), (tests[-1], tests[:-1])):
        agree = 0 < rest[-1] <= TESTS_AGREE * rest[0]
        if agree and not median / STRAY < stray < median * STRAY:
            yield Slip(
                (*place, "tests"),
                f"{stray:g} is far from the other results, which lie between {rest[0]:g} and "
                f"{rest[-1]:g}, and it widens the distribution; check its decimal point and unit",
            )
