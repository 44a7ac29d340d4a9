"""This module gives the distribution of one variable, as a map from a standard normal z to x.

`nataf` joins these marginals into a joint distribution. F is the cumulative distribution function
of the physical value x, and Φ that of z. `mean` and `sd` are always those of the variable itself,
before any truncation, and cov is sd / mean.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import optimize, special, stats

from betaline_surrogate.arrays import Vector


@dataclass(frozen=True)
class Marginal:
    """A marginal is a frozen SciPy distribution, `law`, restricted to [lower, upper]."""

    law: Any
    lower: float = -math.inf
    upper: float = math.inf

    def truncated(self, lower: float | None, upper: float | None) -> Self:
        return replace(
            self,
            lower=self.lower if lower is None else lower,
            upper=self.upper if upper is None else upper,
        )

    def tails(self) -> tuple[float, float]:
        """Return the probabilities that truncation removes, below and above."""
        with np.errstate(over="ignore"):
            return float(self.law.cdf(self.lower)), float(self.law.sf(self.upper))

    def mass(self) -> float:
        """Return the probability that truncation keeps, without losing digits in a far tail."""
        below, above = self.tails()
        if below > 0.5:
            return float(self.law.sf(self.lower)) - above
        if above > 0.5:
            return float(self.law.cdf(self.upper)) - below
        return 1 - below - above

    def physical(self, z: Vector) -> Vector:
        """Return x = F⁻¹(Φ(z)).

        Φ(8) is 1 to within a few rounding errors, so the upper half uses the survival function.
        """
        (below, above), mass = self.tails(), self.mass()
        left, right = below + mass * special.ndtr(z), above + mass * special.ndtr(-z)
        x = np.empty_like(left)
        x[left <= right] = self.law.ppf(left[left <= right])
        x[left > right] = self.law.isf(right[left > right])
        return np.asarray(np.clip(x, self.lower, self.upper))

    def normal(self, x: Vector) -> Vector:
        """Return z = Φ⁻¹(F(x)), the inverse of `physical`. It is not finite outside the support."""
        (below, above), mass = self.tails(), self.mass()
        with np.errstate(all="ignore"):
            left, right = self.law.cdf(x), self.law.sf(x)
            left, right = (
                (left - below if below <= 0.5 else self.law.sf(self.lower) - right) / mass,
                (right - above if above <= 0.5 else self.law.cdf(self.upper) - left) / mass,
            )
        return np.asarray(np.where(left <= right, special.ndtri(left), -special.ndtri(right)))


def normal(mean: float, sd: float) -> Marginal:
    return Marginal(stats.norm(mean, sd))


def lognormal(mean: float, sd: float) -> Marginal:
    """Return the lognormal: ln x has variance ζ² = ln(1 + cov²) and mean ln(mean) − ζ²/2."""
    variance = math.log1p((sd / mean) ** 2)
    return Marginal(stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2)))


def gumbel(mean: float, sd: float) -> Marginal:
    """Return the Gumbel distribution of maxima, with scale b = sd √6 / π and mode mean − γ b."""
    scale = sd * math.sqrt(6) / math.pi
    return Marginal(stats.gumbel_r(mean - np.euler_gamma * scale, scale))


def weibull(mean: float, sd: float) -> Marginal:
    """Return the Weibull distribution whose shape k solves 1 + cov² = Γ(1 + 2/k) / Γ(1 + 1/k)²."""
    spread = math.log1p((sd / mean) ** 2)
    inverse = optimize.brentq(
        lambda t: math.lgamma(1 + 2 * t) - 2 * math.lgamma(1 + t) - spread, 0, 100, xtol=1e-15
    )
    return Marginal(stats.weibull_min(1 / inverse, scale=mean / math.gamma(1 + inverse)))


def gamma(mean: float, sd: float) -> Marginal:
    return Marginal(stats.gamma((mean / sd) ** 2, scale=sd**2 / mean))


def exponential(mean: float) -> Marginal:
    return Marginal(stats.expon(scale=mean))


def beta(mean: float, sd: float, lower: float, upper: float) -> Marginal:
    """Return the beta distribution on [lower, upper] with this mean and sd.

    With those scaled to m and s on [0, 1], the two shapes add up to m (1 − m) / s² − 1.
    """
    width = upper - lower
    m, s = (mean - lower) / width, sd / width
    total = m * (1 - m) / s**2 - 1
    return Marginal(stats.beta(m * total, (1 - m) * total, lower, width))


def uniform(lower: float, upper: float) -> Marginal:
    width = upper - lower
    return Marginal(_with_exact_upper_tail(stats.uniform(lower, width), -upper, width))


def triangular(lower: float, mode: float, upper: float) -> Marginal:
    width = upper - lower
    law = stats.triang((mode - lower) / width, lower, width)
    return Marginal(_with_exact_upper_tail(law, (upper - mode) / width, -upper, width))


def _with_exact_upper_tail(law: Any, *mirror: float) -> Any:
    """Return `law` with its upper quantiles taken from the distribution of −x.

    `mirror` holds the SciPy parameters of −x. SciPy would compute ppf(1 − q), and lose a small q.
    """
    mirrored = law.dist(*mirror)
    law.isf = lambda q: -mirrored.ppf(q)
    return law
