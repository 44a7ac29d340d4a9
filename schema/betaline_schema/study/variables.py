"""This module defines a random variable of a study, by the parameters that an engineer knows.

It checks that the parameters describe a possible distribution. The distributions themselves are
computed in `betaline_surrogate.inputs.marginals`.
"""

import math
import re
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, model_validator

from betaline_schema.block import Block, Label, Number, Ratio
from betaline_schema.errors import StudyError, unknown

Distribution = Literal[
    "normal",
    "lognormal",
    "gumbel",
    "weibull",
    "gamma",
    "beta",
    "exponential",
    "uniform",
    "triangular",
]

MAX_COV = 2.0
"""Permeabilities come near this `cov`. A larger one is usually a percentage without its % sign."""

_ALIASES = {"gauss": "normal", "gaussian": "normal", "gumbelmax": "gumbel"}
_POSITIVE = ("lognormal", "weibull", "gamma", "exponential")
_NEEDS = {
    "beta": ("mean", "sd", "lower", "upper"),
    "exponential": ("mean",),
    "uniform": ("lower", "upper"),
    "triangular": ("lower", "mode", "upper"),
}
"""This gives the keys that a distribution needs. Those not listed need `mean` and `sd`.

`cov` may stand in for `sd`, and every distribution may have `lower` and `upper`.
"""


def _spelling(value: object) -> str:
    """Return the standard name of a distribution, however it is capitalised or hyphenated."""
    plain = re.sub(r"[\s_-]", "", str(value).casefold())
    name = _ALIASES.get(plain, plain)
    if name not in get_args(Distribution):
        raise ValueError(unknown("distribution", value, get_args(Distribution)))
    return name


class Variable(Block):
    """A random variable is given by its distribution and that distribution's parameters.

    `mean`, `sd` and `cov` describe the variable itself, also for a lognormal, before any
    truncation.
    """

    distribution: Annotated[Distribution, BeforeValidator(_spelling)]
    mean: Number | None = None
    sd: Number | None = None
    """This is the standard deviation."""
    cov: Ratio | None = None
    """This is the coefficient of variation, sd / |mean|, which may be given in place of `sd`."""
    lower: Number | None = None
    """This is the lower end of a uniform, triangular or beta distribution.

    Any other distribution is truncated here.
    """
    upper: Number | None = None
    """This is the upper end of a uniform, triangular or beta distribution.

    Any other distribution is truncated here.
    """
    mode: Number | None = None
    """This is the most likely value of a triangular distribution."""
    role: Literal["resistance", "load"] | None = None
    """More of a resistance is never less safe, and more of a load is never safer.

    The search for unseen failure modes then needs fewer evaluations.
    """
    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""

    @property
    def deviation(self) -> float | None:
        """Return the standard deviation, whether given as `sd` or as `cov`, or None if neither."""
        if self.cov is not None and self.mean is not None:
            return self.cov * abs(self.mean)
        return self.sd

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._check_keys()
        self._check_spread()
        self._check_support()
        return self

    def _check_keys(self) -> None:
        needs = _NEEDS.get(self.distribution, ("mean", "sd"))
        takes = ", ".join(needs).replace("sd", "sd or cov")
        recipe = f"the {self.distribution} distribution is given by {takes}"
        if self.sd is not None and self.cov is not None:
            raise StudyError.at(("cov",), "sd and cov say the same thing; keep one of them")
        roles = {
            key: "sd" if key == "cov" else key
            for key in ("mean", "sd", "cov", "lower", "upper", "mode")
            if getattr(self, key) is not None
        }
        for key, role in roles.items():
            if role not in (*needs, "lower", "upper"):
                raise StudyError.at((key,), f"{recipe}; remove {key}")
        if missing := [key for key in needs if key not in roles.values()]:
            raise StudyError.at((), f"{recipe}; add {' and '.join(missing)}")

    def _check_spread(self) -> None:
        for key, spread in (("sd", self.sd), ("cov", self.cov)):
            if spread is not None and spread <= 0:
                raise StudyError.at(
                    (key,),
                    f"must be above 0, found {spread:g}; "
                    "for a constant, write its value in place of the whole distribution",
                )
        if self.cov is not None and self.cov > MAX_COV:
            raise StudyError.at(
                ("cov",),
                f"{self.cov:g} is ambiguous; write {self.cov:g}% or {self.cov / 100:g}, "
                f"or give sd if it really is {self.cov:g} times the mean",
            )
        if self.deviation in (0, math.inf):
            raise StudyError.at(("cov",), f"gives no usable sd at a mean of {self.mean:g}; give sd")

    def _check_support(self) -> None:
        lower = -math.inf if self.lower is None else self.lower
        upper = math.inf if self.upper is None else self.upper
        if lower >= upper:
            raise StudyError.at(("upper",), f"must be above lower ({lower:g}), found {upper:g}")
        if self.distribution in _POSITIVE:
            for key, value in (("mean", self.mean), ("upper", self.upper)):
                if value is not None and value <= 0:
                    raise StudyError.at(
                        (key,),
                        f"must be above 0, found {value:g}: the {self.distribution} distribution "
                        "has only positive values, so change the sign in the model",
                    )
        between = f"must lie between lower ({lower:g}) and upper ({upper:g})"
        if self.mode is not None and not lower <= self.mode <= upper:
            raise StudyError.at(("mode",), f"{between}, found {self.mode:g}")
        if self.distribution == "beta" and self.mean is not None and self.deviation is not None:
            if not lower < self.mean < upper:
                raise StudyError.at(("mean",), f"{between}, found {self.mean:g}")
            widest = math.sqrt((self.mean - lower) * (upper - self.mean))
            if self.deviation >= widest:
                raise StudyError.at(
                    ("sd" if self.cov is None else "cov",),
                    f"with this mean and these bounds the sd must be below {widest:g}, "
                    f"found {self.deviation:g}; reduce it or widen the bounds",
                )
