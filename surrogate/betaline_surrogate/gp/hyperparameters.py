"""The most probable kernel and noise, given the values.

θ = ln(amplitude, slope, noise sd, length₁ … length_d). Axes may share a length, as those of a
field do: `groups` then gives each axis the number of its length. Densities are of values scaled to
zero mean and unit variance, and are negated, as the optimiser wants them.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.gp import marginal_likelihood
from betaline_surrogate.gp.kernels import Kernel, Shape
from betaline_surrogate.gp.kriging import Kriging

CONSTANT = 3.0  # prior sd of the mean level, in sd of the values: wide enough not to matter
# Medians and log-sds of amplitude, slope and noise. A response may be a plane to many digits or
# a polynomial that needs a huge amplitude, and most solvers have far less than 1% of noise.
SIZES = np.log([0.5, 0.25, 1e-3])
SIZE_SPREADS = np.array([2.0, 1.5, 3.0])
SIZE_BOUNDS = np.log([(1e-4, 1e3), (1e-3, 1e2), (1e-6, 2.0)])
LENGTH = 3.0  # times √d: responses of structures vary slowly over the few sd that matter
LENGTH_SPREAD = 1.0  # log-sd of the lengths' common level
LENGTH_SCATTER = 0.7  # log-sd of one length about that level, so that few points cannot overfit
LENGTH_BOUNDS = np.log([0.05, 1e3])
ITERATIONS = 40  # a fit starts from the last step's, so what is left undone is not lost
TOLERANCE = 0.02  # on the gradient; a posterior is flat at that scale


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
    """Normal in θ, with the lengths tied to their common level."""
    sizes = (theta[:3] - SIZES) / SIZE_SPREADS
    lengths = theta[3:]
    scatter = (lengths - lengths.mean()) / LENGTH_SCATTER
    level = (lengths.mean() - np.log(LENGTH * np.sqrt(len(lengths)))) / LENGTH_SPREAD
    pull = scatter / LENGTH_SCATTER + level / LENGTH_SPREAD / len(lengths)
    cost = (sizes @ sizes + scatter @ scatter + level**2) / 2
    return float(cost), np.concatenate([sizes / SIZE_SPREADS, pull])


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    theta: Vector
    """In the units of the values, so that it can start a fit on other values."""
    log_evidence: float
    """The log posterior density at θ, up to a constant that only depends on their number."""


def spread(values: Vector) -> float:
    """The sd of the values, without overflow. A constant response has only its size to offer."""
    size = np.abs(values).max() or 1
    return float(size * max((values / size).std(), 1e-9))


def fit(
    shape: Shape,
    points: Matrix,
    values: Vector,
    start: Vector | None = None,
    groups: Indices | None = None,
) -> Fit:
    """Maximum a posteriori, by L-BFGS-B from `start` or from the prior."""
    scale, d = spread(values), points.shape[1] if groups is None else groups.max() + 1
    standardised = values / scale - np.mean(values / scale)
    units = np.concatenate([np.full(3, np.log(scale)), np.zeros(d)])
    bounds = np.vstack([SIZE_BOUNDS, np.tile(LENGTH_BOUNDS, (d, 1))])
    if start is None:
        # From much noise the optimiser finds its way down; from little, it is on a plateau.
        start = units + np.log([1, 0.25, 0.03, *np.full(d, 2 * np.sqrt(d))])

    def cost(theta: Vector) -> tuple[float, Vector]:
        likelihood, gradient = negative_log_likelihood(theta, shape, points, standardised, groups)
        prior, pull = negative_log_prior(theta)
        return likelihood + prior, gradient + pull

    best = optimize.minimize(
        cost,
        np.clip(start - units, *bounds.T),
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxfun": ITERATIONS, "gtol": TOLERANCE, "ftol": 1e-5},
    )
    return Fit(theta=best.x + units, log_evidence=float(-best.fun - len(values) * np.log(scale)))


def condition(
    shape: Shape, theta: Vector, points: Matrix, values: Vector, groups: Indices | None = None
) -> Kriging:
    """The process that θ describes, given these values, in units of their `spread`."""
    scale = spread(values)
    # θ may come from before a wild value, beside which its sizes would underflow.
    sizes = np.clip(theta[:3] - np.log(scale), -50, 50)
    kernel, noise = _kernel_and_noise(shape, np.concatenate([sizes, theta[3:]]), groups)
    return Kriging(kernel, points, values / scale, noise, float(np.mean(values / scale)))
