"""This module defines a fitted regression of one quantity, whichever method made it.

The published methods, the predictions and the plots all use a `Fit`. u is (n, d). A regression
works on scaled or transformed values, called its internal units here.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import linalg, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.kriging import JITTER, Kriging
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.gp.ordinary_kriging import OrdinaryKriging
from betaline_surrogate.inputs.nataf import Nataf

Memory = dict[str, Any]

PERCENTILES = (0.5, 0.025, 0.975)  # These are the median and the ends of the 95% interval.
BISECTIONS = 24  # These leave 1e-7 of the distance between the members' own percentiles.


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """A fit is the posterior of one quantity, with the way back to the quantity's own units."""

    function: ProcessMixture
    decode: Callable[[Vector], Vector]
    """This increasing function maps internal units to those of the quantity."""
    left_out: Callable[[], tuple[Vector, Vector]]
    """This returns the mean and sd of each value given all the others, in internal units."""
    memory: Memory
    """The next fit starts from this. It is plain JSON."""
    figures: dict[str, Any] = field(default_factory=dict)
    """These are diagnostics of the fit, as plain JSON."""

    def band(self, u: Matrix) -> Matrix:
        """Return the median and the 95% bounds of what an evaluation would give, as (3, n)."""
        return np.array([self.decode(row) for row in percentiles(self.function, u, noisy=True)])

    def leave_one_out(self) -> tuple[Vector, Vector]:
        """Return each value's prediction from the others, and its sd, in the quantity's units."""
        mean, sd = self.left_out()
        return self.decode(mean), (self.decode(mean + sd) - self.decode(mean - sd)) / 2


Regress = Callable[[Nataf, Matrix, Vector, Memory | None, np.random.Generator], Fit]
"""A `Regress` is given the inputs, u, n values and the memory of its last fit, if there was one."""


def percentiles(function: ProcessMixture, u: Matrix, *, noisy: bool = False) -> Matrix:
    """Return the 50th, 2.5th and 97.5th percentiles of the function at u, with shape (3, n).

    Each solves Σ weightₖ Φ((y − meanₖ) / sdₖ) = level for y, by bisection. With `noisy`, the sd
    includes the noise of an evaluation.
    """
    means, sds = np.empty((2, len(function.members), len(u)))
    for k, member in enumerate(function.members):
        means[k], sds[k] = member.predict(u)
        if noisy:
            sds[k] = np.sqrt(sds[k] ** 2 + member.noise(means[k], sds[k]))
    bisections = BISECTIONS if len(function.members) > 1 else 0
    rows = []
    for level in PERCENTILES:
        own = means + special.ndtri(level) * sds
        low, high = own.min(axis=0), own.max(axis=0)
        for _ in range(bisections):
            middle = (low + high) / 2
            below = function.weights @ special.ndtr((middle - means) / sds) < level
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        rows.append((low + high) / 2)
    return np.array(rows)


def left_out(kriging: Kriging, values: Vector) -> tuple[Vector, Vector]:
    """Return the mean and sd of each training value given all the others, noise included.

    The mean is yᵢ − [K⁻¹(y − offset)]ᵢ / K⁻¹ᵢᵢ and the variance is 1 / K⁻¹ᵢᵢ (Rasmussen and
    Williams 2006, equation 5.12).
    """
    k = kriging.kernel(kriging.points, kriging.points)
    np.fill_diagonal(k, k.diagonal() * (1 + JITTER) + kriging.noise)
    eigenvalues, vectors = linalg.eigh(k)
    inverse = vectors / np.maximum(eigenvalues, JITTER * k.diagonal().min()) @ vectors.T
    if isinstance(kriging, OrdinaryKriging):  # The mean is estimated without each value too.
        inverse -= np.outer(inverse.sum(axis=0), inverse.sum(axis=0)) / inverse.sum()
    variance = 1 / inverse.diagonal()
    return values - variance * (inverse @ (values - kriging.offset)), np.sqrt(variance)


def pooled(weights: Vector, parts: list[tuple[Vector, Vector]]) -> tuple[Vector, Vector]:
    """Return the mean and sd of a mixture, from those of its parts."""
    means, sds = (np.array(each) for each in zip(*parts, strict=True))
    mean = weights @ means
    return mean, np.sqrt(weights @ (sds**2 + (means - mean) ** 2))
