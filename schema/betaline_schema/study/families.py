"""This module lists the families of distributions, and the sets of keys by which each is given.

A family is one entry of `FAMILIES`: the name of a distribution in `scipy.stats`, and its forms. A
form is a function. Its argument names are keys of the study file, and those with a default may be
left out. It returns SciPy's arguments, which are any shapes, then the location and the scale. Or it
returns the moments, and `betaline_surrogate.inputs.moments` finds the arguments that are missing.
The functions use plain arithmetic, so that they work on arrays too.
"""

import inspect
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from betaline_schema.errors import plain, quote, unknown


class ByMoments(NamedTuple):
    """This asks for the member of a family that has this mean, and this sd unless that is None."""

    mean: Any
    sd: Any = None
    shapes: tuple[Any, ...] | None = ()
    """These are SciPy's shapes. With None, the family's one shape is found from the sd."""
    start: Any = None
    """This is SciPy's location. With None, it is found from the mean."""


Form = Callable[..., tuple[Any, ...]]


@dataclass(frozen=True)
class Family:
    """A family is a distribution of SciPy's, with the forms in which a study may give it."""

    scipy: str
    forms: tuple[Form, ...]
    is_positive: bool = False
    """If true, it has values only above `shift`, which is 0 by default."""
    moments_need: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """The sd exists only while each of these keys lies within its range."""


def _free(mean: Any, sd: Any) -> ByMoments:
    return ByMoments(mean, sd)


def _location_and_scale(location: Any, scale: Any) -> tuple[Any, ...]:
    return location, scale


def _positive(mean: Any, sd: Any, shift: Any = 0.0) -> ByMoments:
    return ByMoments(mean, sd, shapes=None, start=shift)


def _shape_and_scale(shape: Any, scale: Any, shift: Any = 0.0) -> tuple[Any, ...]:
    return shape, shift, scale


def _beta(mean: Any, sd: Any, lower: Any, upper: Any) -> tuple[Any, ...]:
    """With the mean and sd scaled to m and s on [0, 1], the shapes add up to m (1 − m) / s² − 1."""
    width = upper - lower
    m, s = (mean - lower) / width, sd / width
    total = m * (1 - m) / s**2 - 1
    return m * total, (1 - m) * total, lower, width


_WITHOUT_SHAPE: tuple[Form, ...] = (
    lambda mean, shift=0.0: ByMoments(mean, start=shift),
    _free,
    lambda scale, shift=0.0: (shift, scale),
)

FAMILIES = {
    "normal": Family("norm", (_free, lambda mu, sigma: (mu, sigma), _location_and_scale)),
    "lognormal": Family(
        "lognorm",
        (_positive, lambda mu, sigma, shift=0.0: (sigma, shift, math.e**mu)),
        is_positive=True,
    ),
    "gumbel": Family("gumbel_r", (_free, _location_and_scale)),
    "gumbel_min": Family("gumbel_l", (_free, _location_and_scale)),
    "gev": Family(
        "genextreme",
        (
            lambda location, scale, xi: (-xi, location, scale),
            lambda mean, sd, xi: ByMoments(mean, sd, (-xi,)),
        ),
        moments_need={"xi": (-math.inf, 0.5)},
    ),
    "weibull": Family("weibull_min", (_positive, _shape_and_scale), is_positive=True),
    "frechet": Family("invweibull", (_positive, _shape_and_scale), is_positive=True),
    "pareto": Family("pareto", (_positive, _shape_and_scale), is_positive=True),
    "gamma": Family("gamma", (_positive, _shape_and_scale), is_positive=True),
    "exponential": Family("expon", _WITHOUT_SHAPE, is_positive=True),
    "rayleigh": Family("rayleigh", _WITHOUT_SHAPE, is_positive=True),
    "student": Family(
        "t",
        (
            lambda location, scale, shape: (shape, location, scale),
            lambda mean, sd, shape: ByMoments(mean, sd, (shape,)),
        ),
        moments_need={"shape": (2, math.inf)},
    ),
    "beta": Family(
        "beta",
        (_beta, lambda alpha, beta, lower=0.0, upper=1.0: (alpha, beta, lower, upper - lower)),
    ),
    "uniform": Family("uniform", (lambda lower, upper: (lower, upper - lower), _free)),
    "loguniform": Family("loguniform", (lambda lower, upper: (lower, upper, 0.0, 1.0),)),
    "triangular": Family(
        "triang",
        (lambda lower, mode, upper: ((mode - lower) / (upper - lower), lower, upper - lower),),
    ),
}

NAMES = (*FAMILIES, "table", "discrete")
"""The last two are given by lists of values, and are not SciPy's."""

_ALIASES = {
    "normal": "gauss gaussian norm",
    "lognormal": "lognorm logn shiftedlognormal",
    "gumbel": "gumbelmax gumbelr typeilargestvalue type1largestvalue",
    "gumbel_min": "gumbell typeismallestvalue type1smallestvalue",
    "gev": "genextreme generalizedextremevalue generalisedextremevalue gevmax",
    "weibull": "weibullmin typeiiismallestvalue type3smallestvalue",
    "frechet": "fréchet invweibull typeiilargestvalue type2largestvalue",
    "exponential": "expon shiftedexponential",
    "rayleigh": "shiftedrayleigh",
    "student": "t studentt studentst",
    "uniform": "rectangular",
    "loguniform": "reciprocal",
    "triangular": "triang triangle",
}
"""These are other tools' names for the same distributions, in the form that `plain` gives."""

_BY_SPELLING = {plain(name): name for name in NAMES} | {
    alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()
}

_ADVICE = {
    "constant deterministic dirac fixed": "write its value in place of the whole distribution",
    "truncatednormal truncnorm truncnormal": "write normal, with lower and upper",
    "truncatedlognormal": "write lognormal, with lower and upper",
    "chisquare chisquared chi2": "write gamma, with scale: 2 and half the degrees as shape",
    "weibullmax": "write gev, with a negative xi",
    "gevmin frechetmin": "give the negative of it as a gev, and derive it, as in x: -y",
    "lognormal10 log10normal": "write lognormal, with mu and sigma multiplied by ln(10)",
    "halfnormal halfnorm": "write normal, with its mean as lower",
    "genpareto gpd generalizedpareto generalisedpareto": "for a positive xi write pareto, with "
    "1 / xi as shape, scale / xi as scale, and location − scale / xi as shift; for 0, exponential",
    "extremevalue ev1 evi": "write gumbel for maxima, or gumbel_min for minima",
    "categorical bernoulli userdefined": "write discrete, with values and probabilities",
    "cdfcurve tabulated histogram": "write table, with values and their cdf",
    "empirical data": "write normal or lognormal, with tests",
}
"""This tells how to state what other tools have a distribution for."""


def standard_name(value: object) -> str:
    """Return our name of a distribution, however it is written. Raises `ValueError` if unknown."""
    word = plain(str(value))
    if word in _BY_SPELLING:
        return _BY_SPELLING[word]
    for words, advice in _ADVICE.items():
        if word in words.split():
            raise ValueError(f"unknown distribution {quote(value)}; {advice}")
    raise ValueError(unknown("distribution", value, NAMES))


def keys(form: Form) -> list[str]:
    """Return all the keys that a form takes."""
    return list(inspect.signature(form).parameters)


def needs(form: Form) -> list[str]:
    """Return the keys of a form that have no default."""
    parameters = inspect.signature(form).parameters
    return [key for key, each in parameters.items() if each.default is each.empty]


def nearest_form(family: Family, given: Collection[str]) -> Form:
    """Return the form that fits these keys, or else the one that needs the fewest changes."""

    def changes(form: Form) -> tuple[int, int]:
        missing = {*needs(form)}.difference(given)
        extra = {*given} - {*keys(form), "lower", "upper"}
        return len(missing) + len(extra), len(extra)

    return min(family.forms, key=changes)
