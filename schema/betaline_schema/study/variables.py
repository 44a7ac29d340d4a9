"""This module defines an entry of a study's `variables`, by the keys that an engineer knows.

`parameters` checks that the keys describe a possible distribution, and `families` lists the
distributions. They are computed in `betaline_surrogate.inputs`.
"""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from betaline_schema.block import (
    Block,
    Label,
    Number,
    Parameter,
    Ratio,
    Text,
    number_or_formula,
    ratio,
)
from betaline_schema.errors import StudyError, quote
from betaline_schema.expressions import Expression
from betaline_schema.study import families, parameters

if TYPE_CHECKING:
    Distribution = str
else:
    Distribution = Literal[families.NAMES]

MAX_VALUES = 10_000
"""A table or a list of tests may have this many values."""

MAX_DESCRIPTION = 2_000
"""A description may have this many characters, about half a page."""


def _read_tests(value: object) -> object:
    if isinstance(value, Mapping):
        raise ValueError(
            "only `betaline` on your own machine reads a file of tests; send the results as a list"
        )
    if isinstance(value, str):
        raise ValueError(
            f"found {quote(value)}; list the results, as in [41, 38, 45], "
            "or name a table, as in {file: tests.csv, column: su}"
        )
    return value


Description = Annotated[Text, Field(max_length=MAX_DESCRIPTION)]
Numbers = Annotated[list[Number], Field(max_length=MAX_VALUES)]
Ratios = Annotated[list[Ratio], Field(max_length=MAX_VALUES)]
Probability = Annotated[Ratio, BeforeValidator(parameters.probability)]
Draws = Annotated[Number, Field(ge=1, le=1e12)]


class Variable(Block):
    """A random variable is given by its distribution and that distribution's parameters.

    `mean`, `sd` and `cov` describe the variable itself, also for a lognormal or with a `shift`,
    before any truncation and before `maximum_of`. A parameter may be a formula of the constants and
    of the variables above it.
    """

    SYNONYMS: ClassVar[Mapping[str, str]] = {
        theirs: ours
        for ours, words in {
            "distribution": "dist type",
            "mean": "average expectation",
            "sd": "std stdv stdev stddev deviation standard_deviation",
            "cov": "cv vc variation coefficient_of_variation",
            "lower": "min minimum low lower_bound",
            "upper": "max maximum high upper_bound",
            "mode": "peak most_likely",
            "location": "loc",
            "shift": "offset",
            "mu": "mulog meanlog",
            "sigma": "sigmalog sdlog zeta",
            "shape": "df dof nu degrees_of_freedom",
            "quantile": "fractile percentile",
            "probabilities": "probs weights",
            "tests": "data samples",
        }.items()
        for theirs in words.split()
    }

    ADVICE: ClassVar[Mapping[str, str]] = {
        "median": "write it as characteristic, with quantile: 0.5",
        "variance var": "give its square root as sd",
        "rate": "give 1 / rate as scale",
        "lambda": (
            "that is mu for a lognormal, 1 / scale for an exponential, and scale for a Weibull"
        ),
        "k": "that is shape for a Weibull or a gamma distribution",
        "moments parameters params": "name each one, as in mean: 10, sd: 2",
        "bounds range limits": "write lower and upper",
        "years period referenceperiod": "write maximum_of, with the number of years",
    }

    distribution: Annotated[Distribution, BeforeValidator(families.standard_name)]
    mean: Parameter | None = None
    sd: Parameter | None = None
    """This is the standard deviation."""
    cov: (
        Annotated[float | str, BeforeValidator(partial(number_or_formula, convert=ratio))] | None
    ) = None
    """This is the coefficient of variation, sd / |mean|, which may be given in place of `sd`."""
    lower: Parameter | None = None
    """This is the lower end of a uniform, loguniform, triangular or beta distribution.

    Any other distribution is truncated here.
    """
    upper: Parameter | None = None
    """This is the upper end of a uniform, loguniform, triangular or beta distribution.

    Any other distribution is truncated here.
    """
    mode: Parameter | None = None
    """This is the most likely value of a triangular distribution."""
    shift: Parameter | None = None
    """A distribution of positive values, such as a lognormal, is moved to start here."""
    location: Parameter | None = None
    """With `scale`, this takes the place of the moments. For a Gumbel it is the mode."""
    scale: Parameter | None = None
    shape: Parameter | None = None
    """This is the shape of a Weibull, gamma, Fréchet or Pareto, or Student's degrees of freedom."""
    xi: Parameter | None = None
    """This is the shape of a GEV: positive for a heavy upper tail, and negative for a bound."""
    mu: Parameter | None = None
    """This is the mean of a normal, or of the natural logarithm of a lognormal."""
    sigma: Parameter | None = None
    """This is the sd of a normal, or of the natural logarithm of a lognormal."""
    alpha: Parameter | None = None
    """This is the first shape of a beta distribution."""
    beta: Parameter | None = None
    """This is the second shape of a beta distribution."""
    characteristic: Parameter | None = None
    """In place of `mean`, this is the value that lies at `quantile`."""
    quantile: Probability | None = None
    """This is the probability of a value below `characteristic`, such as 5% for a strength."""
    characteristic_quantile: Probability | None = None
    """For a variable without `characteristic`, this says where its characteristic value lies."""
    values: Numbers | None = None
    """These are the values of a table, or the only ones that a discrete variable takes."""
    probabilities: Ratios | None = None
    """These are the probabilities of a discrete variable's values, and add up to 1."""
    exceedance: Ratios | None = None
    """These are the probabilities that a table's values are exceeded."""
    cdf: Ratios | None = None
    """These are the probabilities that a table's values are not exceeded."""
    return_periods: Numbers | None = None
    """A table's value with the return period T is exceeded with the probability 1 − exp(−1/T)."""
    tests: Annotated[Numbers, BeforeValidator(_read_tests)] | None = None
    """These test results give a normal or a lognormal, which is the wider the fewer they are.

    A study file may name a table in their place, as in {file: tests.csv, column: su}.
    """
    tests_source: Label | None = None
    """This says where the tests came from. It is filled in if they are read from a file."""
    averaging: Annotated[Ratio, Field(ge=0, le=1)] | None = None
    """This share of the tests' variance does not average out. The default, 1, is for a point."""
    maximum_of: Draws | None = None
    """The variable is the greatest of so many independent draws, such as one for each year."""
    minimum_of: Draws | None = None
    """The variable is the least of so many independent draws."""
    role: Literal["resistance", "load"] | None = None
    """More of a resistance is never less safe, and more of a load is never safer.

    The search for unseen failure modes then needs fewer evaluations.
    """
    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""
    description: Description | None = None
    """These words are shown in the report."""

    @property
    def deviation(self) -> float | None:
        """Return the standard deviation if numbers give it, as `sd` or as `cov`, or else None."""
        return parameters.deviation(self.given)

    @property
    def given(self) -> dict[str, Any]:
        """Return the keys that have a value and that shape the distribution."""
        return {key: x for key in parameters.KEYS if (x := getattr(self, key)) is not None}

    @property
    def formulas(self) -> dict[str, Expression]:
        """Return the parameters that are formulas, by their key."""
        return {key: Expression.parse(x) for key, x in self.given.items() if isinstance(x, str)}

    def at(self, values: Mapping[str, Any]) -> Self:
        """Return the variable with a number for each formula, from these values of other inputs.

        It raises `StudyError` if no distribution has those numbers.
        """
        numbers = {key: formula.evaluate(values) for key, formula in self.formulas.items()}
        if numbers:
            parameters.check(self.distribution, self.given | numbers)
        return self.model_copy(update=numbers)

    @model_validator(mode="before")
    @classmethod
    def _has_known_keys(cls, data: Any) -> Any:
        """Refuse an unknown distribution first, since it is the reason for any unknown keys."""
        if isinstance(data, Mapping) and data.get("distribution") is not None:
            try:
                families.standard_name(data["distribution"])
            except ValueError as error:
                raise StudyError.at(("distribution",), str(error)) from None
        return cls._without_empty_keys(data)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        parameters.check(self.distribution, self.given)
        if self.characteristic_quantile is not None and self.characteristic is not None:
            raise StudyError.at(
                ("characteristic_quantile",),
                "quantile already says where the characteristic value lies; remove this",
            )
        return self


class Quantity(Block):
    """A quantity is a constant or a derived input that has a unit or a description."""

    value: Parameter
    """This is a number, or a formula of other variables."""
    unit: Label | None = None
    """The unit is shown beside values, and is never used to convert them."""
    description: Description | None = None
    """These words are shown in the report."""


def parse_variable(value: object) -> Variable | Quantity | float | str:
    """Return an entry of `variables` as a distribution, a quantity, a number or a formula's text.

    Choosing the kind first keeps an error from describing the others.
    """
    if isinstance(value, Variable | Quantity):
        return value
    if not isinstance(value, Mapping):
        return number_or_formula(value)
    is_quantity = "value" in value and "distribution" not in value
    return Quantity.model_validate(value) if is_quantity else Variable.model_validate(value)
