"""What a printed output says about the true response: a value, an interval or a one-sided bound.

A solver rounds what it prints, stops searching at a cap, and prints zero until something yields.
All three are recognised from the n values alone, by their digits and by repeated extremes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Vector

MAX_DIGITS = 7  # Rounding to more significant digits than these is too fine to matter.
MIN_DISTINCT = 3  # Fewer different values can all be round by chance, as a cap and a zero are.
MIN_FOR_STEP = 10  # So many values share a factor, such as 5 in steps of 0.005, only by design.
EXACT = 1e-5  # of a step. A decimal number is off its binary form by far less.


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounds:
    """The response y of one comparison lies in [low, high] at each of n evaluations.

    The comparison holds where sign × (y − limit) < 0. Without outputs, the bounds are NaN.
    """

    low: Vector
    high: Vector
    sign: float
    threshold: float
    """The threshold as the comparison states it."""
    is_negated: bool = False
    """y is minus the output, because the output is never positive."""
    strict: bool = True
    """The comparison is false where the printed value equals the threshold."""
    decimal_step: float = 0.0
    """Printed values are multiples of this, unless it is zero."""
    digits: int = 0
    """Printed values have this many significant digits, unless it is zero."""
    log_jacobian: Vector
    """ln |∂y / ∂(a − b)|, which is zero unless y is the ratio of the comparison's two sides."""

    @classmethod
    def of(cls, a: Vector, b: Vector, *, strict: bool = True) -> Self:
        """Read the values of the comparison `a < b`, which are NaN where there are none."""
        ok = np.isfinite(a - b)
        log_jacobian = np.zeros(len(a))
        if not ok.any() or not np.ptp(b[ok]):
            y, sign, threshold = a, 1.0, b[ok][:1].sum()
        elif not np.ptp(a[ok]):
            y, sign, threshold = b, -1.0, a[ok][0]
        elif (b[ok] > 0).all() and (a[ok] >= 0).all():
            b = np.where(ok, b, 1)
            y, sign, threshold, log_jacobian = a / b, 1.0, 1.0, -np.log(b)
        else:
            y, sign, threshold = a - b, 1.0, 0.0
        is_negated = bool((y[ok] <= 0).all() and threshold <= 0)
        if is_negated:  # Powers need a positive response.
            y, sign, threshold = -y, -sign, -threshold
        y = np.where(ok, y, np.nan)
        decimal_step, digits = _rounding(np.unique(y[ok]))
        bounds = cls(
            low=y,
            high=y,
            sign=sign,
            threshold=float(threshold),
            is_negated=is_negated,
            strict=strict,
            decimal_step=decimal_step,
            digits=digits,
            log_jacobian=log_jacobian,
        )
        half = bounds.step(y) / 2
        floor, cap = _plateaus(y, ok, is_rounded=bool(decimal_step or digits))
        # The value nearest to failure, if it is still safe, is the best clue there is. When it
        # repeats, that is because runs were made close beside it.
        nearest = floor if sign > 0 else cap
        nearest &= sign * (y - threshold) <= 0
        return replace(
            bounds, low=np.where(floor, -np.inf, y - half), high=np.where(cap, np.inf, y + half)
        )

    def oriented(self, outputs: Vector) -> Vector:
        """Return these values of the output as values of y."""
        return -outputs if self.is_negated else outputs

    def step(self, y: Vector) -> Vector:
        """Return the distance between neighbouring printed values near y."""
        steps = np.full(np.shape(y), self.decimal_step)
        return np.fmax(steps, _last_digit(y, self.digits)) if self.digits else steps

    def limits(self, thresholds: Vector) -> Vector:
        """Return the true responses at which the printed value crosses these thresholds.

        With two decimals, `y < 1` holds for a true response below 0.995.
        """
        steps = self.step(thresholds)
        count = self.sign * thresholds / np.where(steps > 0, steps, 1)
        edge = np.ceil(count - EXACT) - 0.5 if self.strict else np.floor(count + EXACT) + 0.5
        return np.where(steps > 0, self.sign * edge * steps, thresholds)

    @property
    def limit(self) -> float:
        return float(self.limits(np.array([self.threshold]))[0])

    @property
    def shift(self) -> float:
        """What to add to a − b for it to change sign where the true response crosses the limit."""
        return 0.0 if self.log_jacobian.any() else self.sign * (self.threshold - self.limit)

    @property
    def is_one_sided(self) -> Mask:
        """Which values lie on a floor or a cap."""
        return np.isinf(self.low) | np.isinf(self.high)

    def plateaus(self) -> Iterator[tuple[int, float]]:
        """Yield how many evaluations lie on the floor and on the cap, each with its output."""
        for is_cut, ends, side in (
            (np.isinf(self.low), self.high, -1),
            (np.isinf(self.high), self.low, 1),
        ):
            if is_cut.any():
                end = ends[is_cut][:1]
                yield (
                    int(is_cut.sum()),
                    float(self.oriented(end + side * self.step(end) / 2)[0]) + 0.0,
                )

    def rows(self, rows: Mask | Indices) -> Self:
        return replace(
            self, low=self.low[rows], high=self.high[rows], log_jacobian=self.log_jacobian[rows]
        )


def _last_digit(y: Vector, digits: int) -> Vector:
    with np.errstate(divide="ignore"):
        return np.asarray(10 ** (np.floor(np.log10(np.abs(y))) + 1 - digits))


def _are_multiples(y: Vector, step: Vector | float) -> bool:
    return bool(np.all(np.abs(y / step - np.round(y / step)) < EXACT))


def _rounding(distinct: Vector) -> tuple[float, int]:
    """Return the coarsest decimal step and the fewest significant digits that fit, or zeros."""
    y = distinct[np.abs(distinct) > 1e-290]
    if len(y) < MIN_DISTINCT:
        return 0.0, 0
    counts = range(1, MAX_DIGITS + 1)
    digits = next((k for k in counts if _are_multiples(y, _last_digit(y, k))), 0)
    if not digits:
        return 0.0, 0
    step = float(_last_digit(y, digits).max())
    while not _are_multiples(y, step):
        step /= 10
        if step < np.abs(y).max() * 1e-9:
            return 0.0, digits
    if len(y) >= MIN_FOR_STEP:
        step *= np.gcd.reduce(np.round(y / step).astype(np.int64))
    # A fixed number of decimals explains the values too if it is as coarse as their last digits.
    return step, 0 if step >= _last_digit(y, digits).max() * (1 - EXACT) else digits


def _plateaus(y: Vector, ok: Mask, *, is_rounded: bool) -> tuple[Mask, Mask]:
    """Return which values lie on a floor and which on a cap: an extreme that repeats, or a zero.

    Rounded values also repeat by chance, so they must do so three times. A bound that is taken
    for a plateau by mistake is still true.
    """
    if not ok.any():
        return ok.copy(), ok.copy()
    floor, cap = y == y[ok].min(), y == y[ok].max()
    if (floor == cap).all():
        return floor & False, cap & False
    least = 3 if is_rounded else 2
    return floor & (floor.sum() >= least or y[ok].min() == 0), cap & (cap.sum() >= least)
