"""This module finds the member of a family of distributions that has a given mean and sd.

A family is named as in `scipy.stats`, whose arguments are any shapes, a location and a scale. All
numbers may be arrays. cov is the sd over the distance from the location to the mean.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats
from scipy.optimize import elementwise

from betaline_surrogate.arrays import Vector

SHAPES = (1e-2, 1e5)  # A shape without a formula is sought in this range.


def arguments(
    name: str, mean: Any, sd: Any, shapes: tuple[Any, ...] | None, start: Any
) -> tuple[Any, ...]:
    """Return SciPy's arguments for this mean and sd.

    Without a `start`, the location and the scale are free, and both moments fix them. With one,
    it is the location, and the mean fixes the scale. The sd then fixes the shape, if that is None.
    """
    family = getattr(stats, name)
    if start is None:
        assert shapes is not None
        scale = sd / family.std(*shapes)
        return *shapes, mean - scale * family.mean(*shapes), scale
    if shapes is None:
        cov = np.where((mean > start) & (sd > 0), sd / np.asarray(mean - start), np.nan)
        distinct, rows = np.unique(cov, return_inverse=True)
        find = _SHAPE_AT_COV.get(name) or (lambda each: _shape_by_search(family, each))
        shapes = (find(distinct)[rows].reshape(cov.shape),)
    unit_mean = _UNIT_MEAN.get(name, family.mean)(*shapes)
    return *shapes, start, (mean - start) / unit_mean


def _shape_by_search(family: Any, cov: Vector) -> Vector:
    def excess(shape: Vector, wanted: Vector) -> Vector:
        cov = np.nan_to_num(family.std(shape) / family.mean(shape), nan=1e300)
        return np.asarray(cov - wanted)

    return np.asarray(elementwise.find_root(excess, SHAPES, args=(cov,)).x)


def _extreme_value_shape(cov: Vector, limit: float) -> Vector:
    """Return 1 / |t|, where t between 0 and `limit` solves 1 + cov² = Γ(1 + 2t) / Γ(1 + t)².

    t is positive for a Weibull, and negative for a Fréchet.
    """

    def excess(t: Vector, spread: Vector) -> Vector:
        return np.asarray(special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t) - spread)

    found = elementwise.find_root(excess, sorted((0.0, limit)), args=(np.log1p(cov**2),))
    return np.asarray(1 / np.abs(found.x))


_SHAPE_AT_COV: dict[str, Callable[[Vector], Vector]] = {
    "lognorm": lambda cov: np.sqrt(np.log1p(cov**2)),
    "gamma": lambda cov: cov**-2,
    "pareto": lambda cov: 1 + np.sqrt(1 + cov**-2),
    "weibull_min": lambda cov: _extreme_value_shape(cov, 100),
    "invweibull": lambda cov: _extreme_value_shape(cov, -0.5 + 1e-12),
}
"""These formulas are faster than a search among SciPy's moments, and exact for a small cov."""

_UNIT_MEAN: dict[str, Callable[..., Any]] = {
    "weibull_min": lambda shape: special.gamma(1 + 1 / shape),
    "invweibull": lambda shape: special.gamma(1 - 1 / shape),
}
"""These give the mean at a scale of 1, where SciPy would take one array entry at a time."""
