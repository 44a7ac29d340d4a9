"""This module finds the default method's most probable kernel and noise, given the values.

`model_averaging` calls it once for each hypothesis. The points are (n, d), with n values, and

    θ = ln(amplitude, slope, noise sd, length₁ … length_d).

The first three entries are called the sizes. Axes may share a length, as those of a random field
do. `groups` then holds for each axis the index of its length. The likelihood and the prior are for
values scaled to zero mean and unit variance, and are negated because the optimiser minimises.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.gp import marginal_likelihood
from betaline_surrogate.gp.kernels import Kernel, Shape
from betaline_surrogate.gp.kriging import Kriging

CONSTANT = 3.0  # The mean has this prior sd, in sd of the values, which is too wide to matter.
# These are the prior's log medians and log-sds of the sizes. They are wide, as a response may be a
# plane to many digits or a polynomial that needs a huge amplitude. Most solvers have far less than
# 1% of noise.
SIZES = np.log([0.5, 0.25, 1e-3])
SIZE_SPREADS = np.array([2.0, 1.5, 3.0])
SIZE_BOUNDS = np.log([(1e-4, 1e3), (1e-3, 1e2), (1e-6, 2.0)])
LENGTH = 3.0  # The median length is this times √d, as structures respond slowly over a few sd.
LENGTH_SPREAD = 1.0  # This is the prior sd of the average log length.
LENGTH_SCATTER = 0.7  # A log length has this sd about the average, so few points cannot overfit.
LENGTH_BOUNDS = np.log([0.05, 1e3])
# A fit computes the likelihood about this often at most. The next step's fit carries on from it.
MAX_CALLS = 40
TOLERANCE = 0.02  # A fit ends at this gradient, where the posterior is as good as flat.


def negative_log_likelihood(
    theta: Vector, shape: Shape, points: Matrix, values: Vector, groups: Indices | None = None
) -> tuple[float, Vector]:
    """Return the negative log marginal likelihood, and its gradient with respect to θ."""
    kernel, noise = _kernel_and_noise(shape, theta, groups)
    cost, gradient = marginal_likelihood.negative_log_likelihood(kernel, noise, points, values)
    if groups is not None:
        gradient = np.concatenate([gradient[:3], np.bincount(groups, gradient[3:])])
    return cost, gradient


def _kernel_and_noise(shape: Shape, theta: Vector, groups: Indices | None) -> tuple[Kernel, float]:
    amplitude, slope, noise_sd = np.exp(theta[:3])
    lengths = np.exp(theta[3:] if groups is None else theta[3:][groups])
    kernel = Kernel(
        shape=shape, lengths=lengths, amplitude=amplitude, slope=slope, constant=CONSTANT
    )
    return kernel, noise_sd**2


def negative_log_prior(theta: Vector) -> tuple[float, Vector]:
    """Return the negative log prior density, up to a constant, and its gradient.

    The prior is normal in θ. It draws each log length towards the average of them all.
    """
    sizes = (theta[:3] - SIZES) / SIZE_SPREADS
    lengths = theta[3:]
    scatter = (lengths - lengths.mean()) / LENGTH_SCATTER
    level = (lengths.mean() - np.log(LENGTH * np.sqrt(len(lengths)))) / LENGTH_SPREAD
    by_length = scatter / LENGTH_SCATTER + level / LENGTH_SPREAD / len(lengths)
    cost = (sizes @ sizes + scatter @ scatter + level**2) / 2
    return float(cost), np.concatenate([sizes / SIZE_SPREADS, by_length])


@dataclass(frozen=True, kw_only=True, eq=False)
class Optimum:
    """An optimum is the most probable θ that a fit has found."""

    theta: Vector
    """Its sizes are in the units of the values, so that it can start a fit to other values."""
    log_evidence: float
    """This is ln(likelihood × prior) at θ. It is used to compare fits to the same evaluations."""


def spread(values: Vector) -> float:
    """Return the sd of the values without overflow, and at least 1e-9 of the largest of them."""
    size = np.abs(values).max() or 1
    return float(size * max((values / size).std(), 1e-9))


def fit(
    shape: Shape,
    points: Matrix,
    values: Vector,
    start: Vector | None = None,
    groups: Indices | None = None,
) -> Optimum:
    """Return the maximum a posteriori θ, found by L-BFGS-B from `start` or from a fixed guess."""
    scale, d = spread(values), points.shape[1] if groups is None else groups.max() + 1
    standardised = values / scale - np.mean(values / scale)
    units = np.concatenate([np.full(3, np.log(scale)), np.zeros(d)])
    bounds = np.vstack([SIZE_BOUNDS, np.tile(LENGTH_BOUNDS, (d, 1))])
    if start is None:
        # The noise starts high, because at low noise the cost is too flat for the optimiser.
        start = units + np.log([1, 0.25, 0.03, *np.full(d, 2 * np.sqrt(d))])

    def cost(theta: Vector) -> tuple[float, Vector]:
        likelihood, gradient = negative_log_likelihood(theta, shape, points, standardised, groups)
        prior, prior_gradient = negative_log_prior(theta)
        return likelihood + prior, gradient + prior_gradient

    best = optimize.minimize(
        cost,
        np.clip(start - units, *bounds.T),
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxfun": MAX_CALLS, "gtol": TOLERANCE, "ftol": 1e-5},
    )
    log_evidence = float(-best.fun - len(values) * np.log(scale))
    return Optimum(theta=best.x + units, log_evidence=log_evidence)


def condition(
    shape: Shape, theta: Vector, points: Matrix, values: Vector, groups: Indices | None = None
) -> Kriging:
    """Return the process that θ describes, given these values, in units of their `spread`."""
    scale = spread(values)
    # θ may have been fitted before a huge value came in. Its sizes would then underflow.
    sizes = np.clip(theta[:3] - np.log(scale), -50, 50)
    kernel, noise = _kernel_and_noise(shape, np.concatenate([sizes, theta[3:]]), groups)
    return Kriging(kernel, points, values / scale, noise, float(np.mean(values / scale)))
