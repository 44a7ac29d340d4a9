"""A first guess at all modes at once: the least of K planes, fitted by least squares.

Where many similar modes share the evaluations, none holds enough of them to stand out as a facet.
The least is then smoothed to the soft minimum

    t (1 − h·ξ) ≈ −τ ln Σⱼ exp(−(cⱼ + wⱼ·ξ) / τ),

which Gauss–Newton steps can fit. The temperature τ falls step by step, and the planes part from one
another as it does (deterministic annealing; Rose 1998). Each slope has a prior variance that
follows its own size, which drives the needless ones to zero. Arrays have a first axis for the
starts.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix
from betaline_surrogate.modes.scale import Margins

STARTS, ITERATIONS = 4, 40
# In units of beta, these go from one smooth surface to kinks that are nearly sharp.
TEMPERATURES = (1.0, 0.04)
FAR_NOISE = 0.03  # This share of t is left unexplained, since the modes share one h.
RATIO_SD = 0.03  # This is the prior sd of each entry of h.
DEGREES = 4  # The residuals have Student's distribution, so that a few may be wrong.


@dataclass(frozen=True, kw_only=True, eq=False)
class Planes:
    labels: Indices
    """This is the lowest plane at each evaluation."""
    slopes: Matrix
    """These are the (K, d) slopes w."""
    scatter: float


def fit(
    margins: Margins, rows: Mask, used: Indices, count: int, rng: np.random.Generator
) -> Planes:
    """Return the best of a few fits of `count` planes in the `used` variables to these rows."""
    everywhere = np.column_stack([np.ones(len(rows)), margins.xi[:, used]])
    x, t = everywhere[rows], margins.t[rows]
    (n, p), ratio = x.shape, t[:, None] * x[:, 1:]
    plane = np.linalg.solve(x.T @ x + 0.1 * np.eye(p), x.T @ t)
    w = plane + 0.1 * rng.standard_normal((STARTS, count, p))
    w[:, :, 0] += 0.5
    h = np.zeros((STARTS, p - 1))
    for temperature in np.geomspace(*TEMPERATURES, ITERATIONS):
        sd = np.hypot(0.15 * temperature, FAR_NOISE * t)
        values = w @ x.T
        shares = special.softmax(-values / temperature, axis=1)
        least = values.min(axis=1) + temperature * np.log(shares.max(axis=1))
        residuals = (t - least - h @ ratio.T) / sd
        weights = 1 / np.sqrt(1 + residuals**2 / DEGREES)
        slopes = (shares[:, :, :, None] * x).transpose(0, 2, 1, 3).reshape(STARTS, n, -1)
        jacobian = np.concatenate([slopes, np.broadcast_to(ratio, (STARTS, n, p - 1))], axis=2)
        jacobian *= (weights / sd)[:, :, None]
        variances = w**2 + (temperature / 2) ** 2
        variances[:, :, 0] = 100
        precisions = 1 / np.column_stack(
            [variances.reshape(STARTS, -1), np.full(h.shape, RATIO_SD**2)]
        )
        present = np.column_stack([w.reshape(STARTS, -1), h])
        system = jacobian.mT @ jacobian
        damping = 0.1 / temperature**2
        system.reshape(STARTS, -1)[:, :: present.shape[1] + 1] += precisions + damping
        pull = jacobian.mT @ (weights * residuals)[:, :, None] - (precisions * present)[:, :, None]
        present += np.linalg.solve(system, pull)[:, :, 0]
        w, h = present[:, : count * p].reshape(w.shape), present[:, count * p :]
    costs = (DEGREES + 1) / 2 * np.log1p(residuals**2 / DEGREES).sum(axis=1)
    costs += np.log1p((w[:, :, 1:] / 0.01) ** 2).sum(axis=(1, 2)) / 2
    best = int(np.argmin(costs))
    slopes = np.zeros((count, margins.xi.shape[1]))
    slopes[:, used] = w[best, :, 1:]
    scatter = float(np.median(np.abs(residuals[best] * sd)))
    return Planes(labels=np.argmin(w[best] @ everywhere.T, axis=0), slopes=slopes, scatter=scatter)
