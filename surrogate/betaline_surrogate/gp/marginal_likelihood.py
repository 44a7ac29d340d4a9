"""Stationary kriging as the papers have it: no trend but a constant, and no prior but bounds.

θ = ln(amplitude, noise sd, lengths), with one length for each axis or one for all.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize
from scipy.linalg import lapack

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.gp.kernels import Kernel, Shape
from betaline_surrogate.gp.kriging import JITTER, Kriging
from betaline_surrogate.gp.ordinary_kriging import OrdinaryKriging

IMPOSSIBLE = 1e10  # stands for an infinite cost, from which a line search can back away
EVALUATIONS = 60  # a fit starts from the last step's, so what is left undone is not lost

Range = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class KernelFamily:
    """Processes among which the likelihood chooses. Sizes are in units of the values' spread."""

    shape: Shape
    zero_mean: bool
    """Simple kriging. Otherwise ordinary kriging, whose constant mean is estimated."""
    isotropic: bool = False
    amplitude: Range = (1e-3, 1e3)
    noise: Range = (1e-6, 1.0)
    length: Range = (0.1, 100.0)

    def bounds(self, d: int) -> Matrix:
        return np.log([self.amplitude, self.noise, *[self.length] * (1 if self.isotropic else d)])

    def guess(self, d: int) -> Vector:
        """From much noise an optimiser finds its way down; from little, it is on a plateau."""
        bounds = self.bounds(d)
        return np.asarray(np.clip(np.log([1, 0.03, *[d**0.5] * (len(bounds) - 2)]), *bounds.T))

    def cost(self, theta: Vector, points: Matrix, values: Vector) -> tuple[float, Vector]:
        """½ rᵀK⁻¹r + ½ ln|K| with r = y − mean, and its gradient ½ tr((K⁻¹ − K⁻¹r rᵀK⁻¹) ∂K)."""
        variance, noise = np.exp(2 * theta[:2])
        scaled = points / np.exp(theta[2:])
        r2 = squared_distances(scaled, scaled)
        decay = self.shape.decay(r2)
        k = self.shape.correlation(r2)
        k *= variance
        k.flat[:: len(k) + 1] = variance * (1 + JITTER) + noise
        factor, failed = lapack.dpotrf(k.T, lower=True, overwrite_a=True)
        if failed:
            return IMPOSSIBLE, np.zeros_like(theta)
        residuals = values if self.zero_mean else values - _mean(factor, values)
        weights = lapack.dpotrs(factor, residuals, lower=True)[0]
        misfit = residuals @ weights
        cost = misfit / 2 + np.log(factor.diagonal()).sum()

        inverse = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
        by_noise = noise * (inverse.trace() - weights @ weights)
        decay *= inverse + inverse.T - weights[:, None] * weights
        decay.flat[:: len(k) + 1] = 0
        by_length = decay.sum(axis=1) @ scaled**2 - np.einsum("ij,ij->j", scaled, decay @ scaled)
        by_length = variance * (by_length.sum(keepdims=True) if self.isotropic else by_length)
        return float(cost), np.concatenate([[len(k) - misfit - by_noise, by_noise], by_length])

    def most_likely(self, points: Matrix, values: Vector, starts: list[Vector]) -> Vector:
        """The best of the optima that L-BFGS-B reaches from these starts."""
        bounds = self.bounds(points.shape[1])
        results = [
            optimize.minimize(
                self.cost,
                np.clip(start, *bounds.T),
                args=(points, values),
                jac=True,
                method="L-BFGS-B",
                bounds=bounds,
                options={"maxfun": EVALUATIONS, "gtol": 0.01, "ftol": 1e-5, "maxls": 8},
            )
            for start in starts
        ]
        return np.asarray(min(results, key=lambda result: result.fun).x)

    def condition(self, theta: Vector, points: Matrix, values: Vector) -> Kriging:
        amplitude, noise = np.exp(theta[:2])
        kernel = Kernel(
            shape=self.shape,
            lengths=np.exp(theta[2:]) * np.ones(points.shape[1]),
            amplitude=amplitude,
            slope=0.0,
            constant=0.0,
        )
        if self.zero_mean:
            return Kriging(kernel, points, values, noise**2, 0.0)
        return OrdinaryKriging(kernel, points, values, noise**2)


def _mean(factor: Matrix, values: Vector) -> float:
    """1ᵀK⁻¹y / 1ᵀK⁻¹1."""
    weights = lapack.dpotrs(factor, np.ones_like(values), lower=True)[0]
    return float(weights @ values / weights.sum())
