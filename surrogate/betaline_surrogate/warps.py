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
    sign = np.sign(a[0])
    if not (np.all(sign * a > 0) and np.all(sign * b > 0)):
        return None
    log_a, log_b = np.log(sign * a), np.log(sign * b)
    # The density is that of the side that varies; a threshold has none.
    share = a.var() / (a.var() + b.var() or 1)
    return sign * (log_a - log_b), -(share * log_a + (1 - share) * log_b)


def compressed(a: Vector, b: Vector, typical: int) -> Warped:
    """asinh((a − b) / s): linear up to the typical margin s, and logarithmic beyond."""
    margin = a - b
    s = abs(margin[typical])
    if s == 0 or np.abs(margin).max() < 3 * s:  # then it is too near `difference` to tell apart
        return None
    return np.arcsinh(margin / s), -np.log(np.hypot(margin, s))
