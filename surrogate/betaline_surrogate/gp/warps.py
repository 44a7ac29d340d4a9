"""Ways to measure the margin of a comparison `a < b`, all with the sign of a − b.

Each gives the warped margins and ln|Jacobian|, which makes evidence comparable between warps, or
None where it does not apply. `typical` is the index of the point nearest the median.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Vector

Warped = tuple[Vector, Vector] | None
Warp = Callable[[Vector, Vector, int], Warped]


def difference(a: Vector, b: Vector, typical: int) -> Warped:
    """a − b."""
    return a - b, np.zeros_like(a)


def log_ratio(a: Vector, b: Vector, typical: int) -> Warped:
    """±ln(a / b), in which products and powers of the inputs become sums."""
    if not (sign := _common_sign(a, b)):
        return None
    log_a, log_b = np.log(sign * a), np.log(sign * b)
    # The density is that of the side that varies; a threshold has none.
    share = log_a.var() / (log_a.var() + log_b.var() or 1)
    return sign * (log_a - log_b), -(share * log_a + (1 - share) * log_b)


def reciprocal(a: Vector, b: Vector, typical: int) -> Warped:
    """(a − b) / |output| against a threshold: a deflection that runs away has a tame inverse."""
    if not _common_sign(a, b) or (np.ptp(a) and np.ptp(b)):
        return None
    output, threshold = np.abs((a, b) if np.ptp(a) else (b, a))
    if output.min() < 1e-100 * threshold[0]:
        return None
    return (a - b) / output, np.log(threshold) - 2 * np.log(output)


def compressed(a: Vector, b: Vector, typical: int) -> Warped:
    """asinh((a − b) / s): linear up to the typical margin s, and logarithmic beyond."""
    margin = a - b
    s = float(abs(margin[typical]))
    if not 3 * s < np.abs(margin).max() < s * 1e300:  # below, it is nearly `difference`
        return None
    return np.arcsinh(margin / s), -np.log(np.hypot(margin, s))


def restored(warp: Warp, margin: Vector, b: float) -> Vector:
    """a − b from its warp, for the two in `RESTORABLE`."""
    return b * np.expm1(np.minimum(np.sign(b) * margin, 100)) if warp is log_ratio else margin


RESTORABLE = (difference, log_ratio)


def _common_sign(a: Vector, b: Vector) -> float:
    """1 or −1 if every value has that sign, or else 0."""
    signs = np.sign([a, b])
    return float(signs[0, 0]) if np.all(signs == signs[0, 0]) else 0.0
