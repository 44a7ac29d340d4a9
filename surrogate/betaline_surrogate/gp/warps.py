"""This module defines warps: transformations of the margin of `a < b` that keep the sign of a − b.

`model_averaging` tries each, since a response is often smoother after one of them. a and b hold
the two sides at n points, and `typical` is the index of the point nearest the origin of u. A warp
returns the n warped margins and the n values of ln|∂warped / ∂output|, which make the evidence
comparable between warps. It returns None if it does not apply to these values.
"""

from collections.abc import Callable

import numpy as np

from betaline_surrogate.arrays import Vector

Warped = tuple[Vector, Vector] | None
Warp = Callable[[Vector, Vector, int], Warped]


def difference(a: Vector, b: Vector, typical: int) -> Warped:
    """Return a − b."""
    return a - b, np.zeros_like(a)


def log_ratio(a: Vector, b: Vector, typical: int) -> Warped:
    """Return ±ln(a / b), in which products and powers of the inputs become sums."""
    if not (sign := _common_sign(a, b)):
        return None
    log_a, log_b = np.log(sign * a), np.log(sign * b)
    # Each side counts in the Jacobian by its share of the variance, so a threshold does not count.
    share = log_a.var() / (log_a.var() + log_b.var() or 1)
    return sign * (log_a - log_b), -(share * log_a + (1 - share) * log_b)


def reciprocal(a: Vector, b: Vector, typical: int) -> Warped:
    """Return (a − b) / |output|, if one side is an output and the other a fixed threshold.

    This stays bounded where the output grows without limit, as a deflection does near collapse.
    """
    if not _common_sign(a, b) or (np.ptp(a) and np.ptp(b)):
        return None
    output, threshold = np.abs((a, b) if np.ptp(a) else (b, a))
    if output.min() < 1e-100 * threshold[0]:  # Dividing by so small an output could overflow.
        return None
    return (a - b) / output, np.log(threshold) - 2 * np.log(output)


def compressed(a: Vector, b: Vector, typical: int) -> Warped:
    """Return asinh((a − b) / s), which is linear up to the typical margin s, then logarithmic."""
    margin = a - b
    s = float(abs(margin[typical]))
    # Below this range the warp is nearly `difference`, and above it the quotient overflows.
    if not 3 * s < np.abs(margin).max() < s * 1e300:
        return None
    return np.arcsinh(margin / s), -np.log(np.hypot(margin, s))


def restored(warp: Warp, margin: Vector, b: float) -> Vector:
    """Return a − b from the warped margin. The warp must be one of `RESTORABLE`."""
    return b * np.expm1(np.minimum(np.sign(b) * margin, 100)) if warp is log_ratio else margin


RESTORABLE = (difference, log_ratio)


def _common_sign(a: Vector, b: Vector) -> float:
    """Return 1 or −1 if every value has that sign, or else 0."""
    signs = np.sign([a, b])
    return float(signs[0, 0]) if np.all(signs == signs[0, 0]) else 0.0
