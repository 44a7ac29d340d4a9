"""The evaluations as a chain sees them: inputs in a chosen space, and margins on a chosen scale.

The margin is the power transform of Box and Cox (1964), "An analysis of transformations":

    t = sign × (y^λ − limit^λ) / (λ × unit) × exp(−v·z),

with ln(y / limit) for the fraction at λ = 0. λ = 1 suits a sum of resistances, λ = 0 a product of
powers, and λ < 0 a settlement that grows without bound near collapse. z (d,) are the standardised
logarithms of the inputs. v is zero but for a variable that multiplies the output, as a stiffness
does a settlement. Such a factor moves the limit too, so exp(−v·z) becomes one more input. The
unit makes the slope of t about 1 in standard normal space. None of these changes the sign of t.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.bounds import Bounds
from betaline_surrogate.inputs.nataf import Nataf

UNIT_ROWS = 24  # The unit is taken from the first evaluations, which span the space.
MIN_VALUES = 4  # They must hold this many values that are not on a floor or a cap.
LARGEST = 1e3  # in units of beta. A margin beyond this says no more, and would overflow.


class Scale(NamedTuple):
    space: str
    """ξ is standardised x if this is "physical", and standardised ln x if it is "logarithmic"."""
    power: float
    factors: tuple[tuple[int, float], ...] = ()
    """The entries of v that are not zero, each after the number of its variable."""

    def inputs(self, physical: Matrix, logarithmic: Matrix) -> tuple[Matrix, Vector]:
        """Return ξ and −v·z, from the standardised x and ln x."""
        xi = physical if self.space == "physical" else logarithmic
        if not self.factors:
            return xi, np.zeros(len(xi))
        variables, v = map(np.array, zip(*self.factors, strict=True))
        exponent = np.clip(-logarithmic[:, variables] @ v, -20, 20)
        return np.column_stack([xi, np.expm1(exponent) / (np.linalg.norm(v) + 1e-9)]), exponent

    def at(self, inputs: Nataf, u: Matrix) -> tuple[Matrix, Vector]:
        """Return ξ and −v·z at the points u."""
        own = inputs.standardised(u) if self.space == "physical" else inputs.logarithmic(u)
        return self.inputs(own, inputs.logarithmic(u) if self.factors else own)


@dataclass(frozen=True, kw_only=True, eq=False)
class Margins:
    """Inputs ξ and the bounds low ≤ t ≤ high of n evaluations, on one scale."""

    xi: Matrix
    low: Vector
    high: Vector
    t: Vector
    """One value for each evaluation: the middle of its bounds, or the one that is finite."""
    log_jacobian: Vector
    """What turns the log likelihood of t into that of the output, so that scales compare."""
    offset: float
    """A typical margin."""
    levels: Vector
    """These are the margins at the other thresholds of a fragility curve, before the factor."""
    pole: float | None
    """This is the same for an infinite output, if that is a failure and has a finite margin."""

    @cached_property
    def is_exact(self) -> Mask:
        return np.asarray(self.low == self.high)

    @cached_property
    def width(self) -> Vector:
        return self.high - self.low

    @cached_property
    def is_value(self) -> Mask:
        """Return which evaluations give a value, exact or rounded, and not a one-sided bound."""
        return np.isfinite(self.width)

    @cached_property
    def log_density(self) -> Vector:
        """Return ln |∂t/∂y|, which for a rounded value lies in the width of its bounds."""
        return self.log_jacobian + np.log(np.where(self.is_value & ~self.is_exact, self.width, 1))


@dataclass(frozen=True, kw_only=True, eq=False)
class Data:
    """The evaluations of one comparison. Those that did not converge have NaN for bounds."""

    inputs: Nataf
    u: Matrix
    bounds: Bounds
    trusted: Mask
    """These evaluations cannot be stray."""
    mechanisms: Indices
    """The model's name for each evaluation's mechanism has this number, or is missing if −1."""
    thresholds: Vector = field(default_factory=lambda: np.zeros(0))
    """The other thresholds of a fragility curve, in the units of `bounds`."""

    @cached_property
    def spaces(self) -> tuple[str, ...]:
        return ("physical", "logarithmic") if self.inputs.has_logarithms else ("physical",)

    @cached_property
    def physical(self) -> Matrix:
        return self.inputs.standardised(self.u)

    @cached_property
    def logarithmic(self) -> Matrix:
        return self.inputs.logarithmic(self.u)

    @cached_property
    def diverged(self) -> Mask:
        return np.isnan(self.bounds.low)

    @cached_property
    def _ends(self) -> Matrix:
        """(2, n): the bounds, in which an infinite one is replaced by the other."""
        ends = np.array([self.bounds.low, self.bounds.high])
        return np.where(np.isinf(ends), ends[::-1], ends)

    @cached_property
    def _limits(self) -> Vector:
        return self.bounds.limits(np.append(self.bounds.threshold, self.thresholds))

    @cached_property
    def _least(self) -> float:
        return float(min(np.nanmin(self._ends), self._limits.min()))

    @cached_property
    def _first(self) -> Indices:
        """Return the first solved evaluations: enough to span the space and hold some values."""
        rows = np.flatnonzero(~self.diverged)
        values = np.flatnonzero(~self.bounds.is_one_sided[rows])[:MIN_VALUES]
        return rows[: max(min(self.u.shape[1] + 6, UNIT_ROWS), values.max(initial=0) + 1)]

    def allows(self, power: float) -> bool:
        """Say whether every value has this power. Zero has only the positive ones."""
        return power == 1 or self._least > 0 or (self._least == 0 and power > 0.2)

    def margins(self, scale: Scale, orientation: float) -> Margins:
        """Return t on this scale, times an orientation of 1 or −1."""
        (xi, exponent), power = scale.inputs(self.physical, self.logarithmic), scale.power
        bounds, limits, ends = self.bounds, self._limits, self._ends
        size = abs(limits[0]) or np.nanmax(np.abs(ends)) or 1.0
        middle, one_sided = ends.mean(axis=0), bounds.is_one_sided

        def transform(y: Vector) -> Vector:
            if power == 1:
                return np.asarray(np.clip((y - limits[0]) / size, -1e100, 1e100))
            t = special.boxcox(y / size, power) - special.boxcox(limits[0] / size, power)
            return np.asarray(np.clip(t, -1e100, 1e100))

        first = self._first
        factor = np.exp(exponent)
        values = transform(middle) * factor
        centre, unit = _location_and_spread(values[first], bounds.low[first], bounds.high[first])
        unit /= max(float(np.sqrt(np.mean(self.u[first] ** 2))), 0.3)
        sign = bounds.sign * orientation
        low, high = np.clip(sign * transform(ends) * factor / unit, -LARGEST, LARGEST)[:: int(sign)]
        t = (low + high) / 2
        is_open = np.isinf([bounds.low, bounds.high])[:: int(sign)]
        low, high = np.where(is_open[0], -np.inf, low), np.where(is_open[1], np.inf, high)
        # Where the solver diverges beside responses that run away, the comparison holds.
        t[self.diverged] = 0
        low[self.diverged], high[self.diverged] = (-np.inf, 0) if orientation > 0 else (0, np.inf)

        width = ends[1] - ends[0]
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = 0 if power == 1 else (power - 1) * np.log(middle / size)
            log_jacobian = np.where(
                low < high, -np.log(width), slope + exponent - np.log(size * unit)
            )
        return Margins(
            xi=xi,
            low=low,
            high=high,
            t=t,
            log_jacobian=np.where(
                one_sided | self.diverged | ~np.isfinite(log_jacobian),
                0,
                log_jacobian + bounds.log_jacobian,
            ),
            offset=float(np.clip(sign * centre / unit, -LARGEST, LARGEST)),
            pole=sign * float(transform(np.array(np.inf))) / unit
            if power < 0 and bounds.sign < 0
            else None,
            levels=sign * transform(limits[1:]) / unit,
        )


def _location_and_spread(values: Vector, low: Vector, high: Vector) -> tuple[float, float]:
    """Return the median and the sd of the values. Those with an infinite bound are cut off.

    The sorted values that are not cut off are regressed on their normal quantiles, as on a
    probability plot. The slope is the median of all pairs, so that no wild value decides it.
    """
    order = np.lexsort((values, 1 * np.isposinf(high) - np.isneginf(low)))
    quantiles = special.ndtri((np.arange(len(values)) + 0.5) / len(values))
    is_cut = np.isinf(high - low)[order]
    # The plateau's own value counts once, at the rank where it ends.
    is_used = ~is_cut | np.append(False, ~is_cut[:-1]) | np.append(~is_cut[1:], False)
    if is_used.sum() < 2:
        return float(np.median(values)), float(np.ptp(values)) or 1.0
    q, y = quantiles[is_used], values[order][is_used]
    first, second = np.triu_indices(len(q), 1)
    slope = float(np.median((y[second] - y[first]) / (q[second] - q[first])))
    slope = slope if slope > 0 else float(np.std(values)) or 1.0
    return float(np.median(y - slope * q)), slope
