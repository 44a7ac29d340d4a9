"""This module computes the marginal likelihood, by which all regressions choose hyperparameters.

X is the (n, d) training points and y their n values. The default method adds a prior to the
likelihood, in `hyperparameters`. The published methods only bound it, with a `KernelFamily`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize
from scipy.linalg import blas, lapack

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.gp.kernels import Kernel, Shape
from betaline_surrogate.gp.kriging import JITTER, Kriging
from betaline_surrogate.gp.ordinary_kriging import OrdinaryKriging

IMPOSSIBLE = 1e10  # This stands for an infinite cost, from which a line search can back away.
# A fit computes the likelihood about this often at most. The next step's fit carries on from it.
MAX_CALLS = 60

Range = tuple[float, float]


def negative_log_likelihood(
    kernel: Kernel, noise: float, points: Matrix, values: Vector, *, estimate_mean: bool = False
) -> tuple[float, Vector]:
    """Return the negative log marginal likelihood of the values, and its gradient.

        cost = ½ rᵀK⁻¹r + ½ ln|K|       ∂cost = ½ tr(W ∂K)
        K = k(X, X) + noise I           W = K⁻¹ − K⁻¹r rᵀK⁻¹

    See Rasmussen and Williams (2006), algorithm 2.1 and equation 5.9. The constant ½ n ln 2π is
    left out, and `noise` is a variance. r is y, or with `estimate_mean` it is y less the most
    likely constant mean, 1ᵀK⁻¹y / 1ᵀK⁻¹1. The gradient has shape (3 + d,). It is with respect to
    the logarithms of the amplitude, the slope, the noise sd and each length.
    """
    scaled, sloped = points / kernel.lengths, kernel.slope * points
    r2 = squared_distances(scaled, scaled)
    decay = kernel.shape.decay(r2)
    stationary = kernel.shape.correlation(r2)
    stationary *= kernel.amplitude**2
    k = stationary + kernel.constant**2
    if kernel.slope:
        k += sloped @ sloped.T
    diagonal = slice(None, None, len(k) + 1)
    k.flat[diagonal] = k.diagonal() * (1 + JITTER) + noise
    factor, failed = lapack.dpotrf(k.T, lower=True, overwrite_a=True)
    if failed:
        return IMPOSSIBLE, np.zeros(3 + points.shape[1])
    if estimate_mean:
        shares = lapack.dpotrs(factor, np.ones_like(values), lower=True)[0]
        values = values - shares @ values / shares.sum()
    weights = lapack.dpotrs(factor, values, lower=True)[0]
    cost = values @ weights / 2 + np.log(factor.diagonal()).sum()

    # w is one triangle of W with half its diagonal, so ½ tr(W A) = Σ wᵢⱼ Aᵢⱼ for a symmetric A.
    inverse = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    w = blas.dsyr(-1.0, weights, a=inverse, lower=True, overwrite_a=True).T
    by_noise = noise * w.trace()
    w.flat[diagonal] = w.diagonal() * ((1 + JITTER) / 2)
    by_amplitude = 2 * np.vdot(w, stationary)
    by_slope = 2 * np.vdot(w @ sloped, sloped) if kernel.slope else 0.0
    # ∂Kᵢⱼ / ∂ln length = amplitude² decayᵢⱼ (sᵢ − sⱼ)², where s is that axis of `scaled`.
    decay *= w
    decay.flat[diagonal] = 0
    squares = (decay.sum(axis=0) + decay.sum(axis=1)) @ scaled**2
    by_length = kernel.amplitude**2 * (squares - 2 * np.einsum("ij,ij->j", scaled, decay @ scaled))
    return float(cost), np.concatenate([[by_amplitude, by_slope, by_noise], by_length])


@dataclass(frozen=True, kw_only=True)
class KernelFamily:
    """A family is the set of stationary processes among which a published method chooses.

    A member is given by θ = ln(amplitude, noise sd, lengths), within the ranges below. The
    amplitude and the noise sd are in units of the values' spread.
    """

    shape: Shape
    zero_mean: bool
    """If true, the prior mean is zero. Otherwise it is estimated, which is ordinary kriging."""
    isotropic: bool = False
    """If true, all axes share one length."""
    amplitude: Range = (1e-3, 1e3)
    noise: Range = (1e-6, 1.0)
    length: Range = (0.1, 100.0)

    def bounds(self, d: int) -> Matrix:
        """Return the lowest and highest value of each entry of θ, with shape (len(θ), 2)."""
        return np.log([self.amplitude, self.noise, *[self.length] * (1 if self.isotropic else d)])

    def guess(self, d: int) -> Vector:
        """Return a θ from which to start a fit in d dimensions.

        Its noise is high, because at low noise the likelihood is too flat for the optimiser.
        """
        bounds = self.bounds(d)
        return np.asarray(np.clip(np.log([1, 0.03, *[d**0.5] * (len(bounds) - 2)]), *bounds.T))

    def cost(self, theta: Vector, points: Matrix, values: Vector) -> tuple[float, Vector]:
        """Return the negative log marginal likelihood, and its gradient with respect to θ."""
        kernel, noise = self._kernel_and_noise(theta, points.shape[1])
        cost, gradient = negative_log_likelihood(
            kernel, noise, points, values, estimate_mean=not self.zero_mean
        )
        by_amplitude, _, by_noise = gradient[:3]
        by_length = [gradient[3:].sum()] if self.isotropic else gradient[3:]
        return cost, np.array([by_amplitude, by_noise, *by_length])

    def most_likely(self, points: Matrix, values: Vector, starts: list[Vector]) -> Vector:
        """Return the most likely θ among the optima that L-BFGS-B reaches from these starts."""
        bounds = self.bounds(points.shape[1])
        results = [
            optimize.minimize(
                self.cost,
                np.clip(start, *bounds.T),
                args=(points, values),
                jac=True,
                method="L-BFGS-B",
                bounds=bounds,
                options={"maxfun": MAX_CALLS, "gtol": 0.01, "ftol": 1e-5, "maxls": 8},
            )
            for start in starts
        ]
        return np.asarray(min(results, key=lambda result: result.fun).x)

    def condition(self, theta: Vector, points: Matrix, values: Vector) -> Kriging:
        """Return the process that θ describes, given these values."""
        kernel, noise = self._kernel_and_noise(theta, points.shape[1])
        if self.zero_mean:
            return Kriging(kernel, points, values, noise, 0.0)
        return OrdinaryKriging(kernel, points, values, noise)

    def _kernel_and_noise(self, theta: Vector, d: int) -> tuple[Kernel, float]:
        sizes = np.exp(theta)
        lengths = np.full(d, sizes[2:])
        kernel = Kernel(shape=self.shape, lengths=lengths, amplitude=sizes[0], slope=0, constant=0)
        return kernel, sizes[1] ** 2
