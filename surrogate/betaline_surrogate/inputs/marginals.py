"""This module gives the distribution of one variable, as a map from a standard normal z to x.

`nataf` joins these marginals into a joint distribution. F is the cumulative distribution function
of the physical value x, and Φ that of z. A `Law` is one of SciPy's distributions. The other
marginals are made from one, or from a list of values.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import interpolate, special, stats

from betaline_surrogate.arrays import Indices, Vector

# Moments are integrated on these z. Beyond them, Φ underflows.
NODES = np.linspace(-37, 37, 3701)
DECAYED = 1e-6  # An integral exists if no more than this share of it lies at the last nodes.
LARGEST_EXPONENT = 300.0  # A number as large as e to this power can still be squared.
HUGE = math.exp(LARGEST_EXPONENT - 50)  # Moments are integrated only up to such a value.


class Marginal(ABC):
    """A marginal is a map between z and x that never falls."""

    @abstractmethod
    def physical(self, z: Vector) -> Vector:
        """Return x = F⁻¹(Φ(z))."""

    @abstractmethod
    def normal(self, x: Vector) -> Vector:
        """Return z = Φ⁻¹(F(x)), the inverse of `physical`. It is not finite outside the support."""

    @property
    def light_tailed(self) -> "Marginal | None":
        """Return the same distribution with a normal in place of Student's t, if it has a t."""
        return None

    @property
    def is_from_tests(self) -> bool:
        """Return whether its heavy tails stand for an uncertain sd, and not for real scatter."""
        return False

    @cached_property
    def moments(self) -> tuple[float | None, float | None]:
        """Return the mean and the sd. Either is None if a tail is too heavy for it to exist."""
        with np.errstate(all="ignore"):
            median = float(self.physical(np.zeros(1))[0])
            x = self.physical(NODES) - median
            # From the first huge value outwards, x may be clipped, or SciPy's quantile wrong.
            for tail in (x[len(x) // 2 :], x[len(x) // 2 :: -1]):
                tail[np.logical_or.accumulate(~(np.abs(tail) < HUGE))] = np.nan
            mean = _expectation(x)
            variance = None if mean is None else _expectation((x - mean) ** 2)
        return None if mean is None else median + mean, variance and math.sqrt(variance)


def _expectation(values: Vector) -> float | None:
    """Return the mean of a function of z from its finite values at `NODES`.

    It is None if the terms have not decayed by the last of those, since the integral then diverges.
    """
    terms = (values * stats.norm.pdf(NODES) * (NODES[1] - NODES[0]))[np.isfinite(values)]
    if np.abs(terms[[0, -1]]).max() > DECAYED * np.abs(terms).sum():
        return None
    return float(terms.sum())


@dataclass(frozen=True, eq=False)
class Law(Marginal):
    """A law is a frozen SciPy distribution, restricted to [lower, upper].

    Its parameters and bounds may be arrays, with an entry for each z. x is NaN for an entry that
    describes no distribution.
    """

    law: Any
    lower: Any = -math.inf
    upper: Any = math.inf
    is_from_tests: bool = False

    @classmethod
    def named(cls, name: str, *arguments: Any) -> Self:
        """Return the distribution of this name in `scipy.stats`."""
        law = getattr(stats, name)(*arguments)
        if name in ("uniform", "triang"):
            # SciPy would compute ppf(1 − q), and lose a small q. The distribution of −x does not.
            *peak, start, width = arguments
            mirrored = law.dist(*(1 - each for each in peak), -(start + width), width)
            law.isf = lambda q: -mirrored.ppf(q)
        return cls(law)

    def truncated(self, lower: Any, upper: Any) -> Self:
        return replace(
            self,
            lower=self.lower if lower is None else lower,
            upper=self.upper if upper is None else upper,
        )

    @cached_property
    def _tails(self) -> tuple[Any, Any, Any]:
        """Return the probabilities that truncation removes below and above, and that it keeps.

        The last loses no digits if all that is kept lies in a far tail.
        """
        law = self.law
        with np.errstate(all="ignore"):
            if np.all(self.lower == -math.inf) and np.all(self.upper == math.inf):
                return 0.0, 0.0, 1.0
            below, above = law.cdf(self.lower), law.sf(self.upper)
            kept = np.select(
                [below > 0.5, above > 0.5],
                [law.sf(self.lower) - above, law.cdf(self.upper) - below],
                1 - below - above,
            )
        return below, above, kept

    def mass(self) -> float:
        """Return the probability that truncation keeps."""
        return float(self._tails[2])

    def physical(self, z: Vector) -> Vector:
        # Φ(8) is 1 to within a few rounding errors, so the upper half uses the survival function.
        # SciPy spends no time on an entry that is NaN.
        below, above, kept = self._tails
        kept = np.where(kept > 0, kept, np.nan)
        left, right = below + kept * special.ndtr(z), above + kept * special.ndtr(-z)
        is_left = left <= right
        x = np.where(
            is_left,
            self.law.ppf(np.where(is_left, left, np.nan)),
            self.law.isf(np.where(is_left, np.nan, right)),
        )
        return np.asarray(np.clip(x, self.lower, self.upper))

    def normal(self, x: Vector) -> Vector:
        (below, above, kept), law = self._tails, self.law
        with np.errstate(all="ignore"):
            left, right = law.cdf(x), law.sf(x)
            left, right = (
                np.where(below <= 0.5, left - below, law.sf(self.lower) - right) / kept,
                np.where(above <= 0.5, right - above, law.cdf(self.upper) - left) / kept,
            )
        return np.asarray(np.where(left <= right, special.ndtri(left), -special.ndtri(right)))

    @cached_property
    def light_tailed(self) -> "Law | None":
        if self.law.dist.name != "t":
            return None
        return replace(self, law=stats.norm(*self.law.args[1:]))

    @cached_property
    def moments(self) -> tuple[float | None, float | None]:
        if self.mass() != 1 or self.law.dist.name in ("t", "invweibull"):
            return super().moments  # SciPy gives these two numbers for moments that they lack.
        with np.errstate(all="ignore"):
            mean, sd = float(self.law.mean()), float(self.law.std())
        return mean if math.isfinite(mean) else None, sd if math.isfinite(sd) else None


@dataclass(frozen=True, eq=False)
class Mapped(Marginal):
    """This is the distribution of `forward`(y), where y follows the law `inner`."""

    inner: Law
    forward: Callable[[Vector], Vector]
    """This function rises."""
    inverse: Callable[[Vector], Vector]
    """This gives −∞ for a value that is too low to be reached."""

    def truncated(self, lower: Any, upper: Any) -> Self:
        bounds = (None if x is None else self.inverse(np.asarray(x)) for x in (lower, upper))
        return replace(self, inner=self.inner.truncated(*bounds))

    def mass(self) -> float:
        return self.inner.mass()

    @property
    def is_from_tests(self) -> bool:
        return self.inner.is_from_tests

    def physical(self, z: Vector) -> Vector:
        return self.forward(self.inner.physical(z))

    def normal(self, x: Vector) -> Vector:
        return self.inner.normal(self.inverse(x))

    @cached_property
    def light_tailed(self) -> "Mapped | None":
        light = self.inner.light_tailed
        return None if light is None else replace(self, inner=light)


def exponentiated(inner: Law, shift: float = 0.0) -> Mapped:
    """Return the distribution of shift + exp(y)."""

    def inverse(x: Vector) -> Vector:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(np.maximum(x - shift, 0)))

    def forward(y: Vector) -> Vector:
        return shift + np.exp(np.clip(y, -LARGEST_EXPONENT, LARGEST_EXPONENT))

    return Mapped(inner, forward, inverse)


def tabulated(values: Vector, z: Vector) -> Mapped:
    """Return the distribution in which x is linear in z between rising values, and beyond them."""
    return Mapped(
        Law.named("norm", 0, 1),
        interpolate.make_interp_spline(z, values, k=1),
        interpolate.make_interp_spline(values, z, k=1),
    )


@dataclass(frozen=True, eq=False)
class Extreme(Marginal):
    """This is the greatest of n independent draws of `single`, so that F = F₁ⁿ, or the least."""

    single: Marginal
    n: float
    sign: float
    """This is 1 for the greatest, and −1 for the least."""

    def physical(self, z: Vector) -> Vector:
        return self.single.physical(extreme_normal(z, 1 / self.n, self.sign))

    def normal(self, x: Vector) -> Vector:
        return extreme_normal(self.single.normal(x), self.n, self.sign)

    @cached_property
    def light_tailed(self) -> "Extreme | None":
        light = self.single.light_tailed
        return None if light is None else replace(self, single=light)


def extreme_normal(z: Vector, n: float, sign: float) -> Vector:
    """Return ±Φ⁻¹(Φ(±z)ⁿ), the z of a value among extremes from its z among single draws."""
    return np.asarray(sign * special.ndtri_exp(n * special.log_ndtr(sign * z)))


@dataclass(frozen=True, eq=False)
class Discrete(Marginal):
    """This takes only its rising `values`. Value k belongs to the z between edges k and k + 1."""

    values: Vector
    edges: Vector
    """These begin with −∞ and end with ∞."""

    @classmethod
    def of(cls, values: Sequence[float], probabilities: Sequence[float]) -> Self:
        order = np.argsort(values)
        p = np.array(probabilities)[order] / math.fsum(probabilities)
        below, above = np.append(0, np.cumsum(p)), np.append(np.cumsum(p[::-1])[::-1], 0)
        edges = np.where(below <= above, special.ndtri(below), -special.ndtri(above))
        return cls(np.array(values, float)[order], edges)

    @cached_property
    def probabilities(self) -> Vector:
        below, above = special.ndtr(self.edges), special.ndtr(-self.edges)
        return np.asarray(np.where(self.edges[:-1] > 0, -np.diff(above), np.diff(below)))

    @cached_property
    def centres(self) -> Vector:
        """Return the median z of each value."""
        return np.asarray(stats.truncnorm.median(self.edges[:-1], self.edges[1:]))

    def index(self, z: Vector) -> Indices:
        """Return the number of the value at each z."""
        return np.searchsorted(self.edges[1:-1], z)

    def physical(self, z: Vector) -> Vector:
        return self.values[self.index(z)]

    def normal(self, x: Vector) -> Vector:
        nearest = np.abs(x[..., None] - self.values).argmin(axis=-1)
        is_value = np.isclose(x, self.values[nearest], rtol=1e-9, atol=0)
        return np.where(is_value, self.centres[nearest], np.nan)

    @cached_property
    def moments(self) -> tuple[float, float]:
        mean = float(self.probabilities @ self.values)
        return mean, math.sqrt(self.probabilities @ (self.values - mean) ** 2)
