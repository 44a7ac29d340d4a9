"""This module averages kriging over the posterior of its hyperparameters (Navarro 2024).

It is the regression of the published Bayesian method. θ is that of a `KernelFamily`, and its prior
is uniform within the family's bounds. The No-U-Turn sampler (NUTS) draws it in the unbounded
coordinates z, where θ = low + (high − low) / (1 + e⁻ᶻ). Given the draws, a prediction is a mixture
of normals, so it needs no predictive samples. u is (n, d), with n values.
"""

from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.random import Generator
from scipy import optimize, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import nuts
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.gp.marginal_likelihood import MAX_CALLS, KernelFamily
from betaline_surrogate.gp.maximum_likelihood import unit
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.inputs.nataf import Nataf

KEPT = 100  # The draws are thinned to at most so many, as each costs a prediction.
# In each pair (count, z), a sign is settled if the first `count` draws all give it by z sd.
SCREENS = ((4, 6.0), (16, 4.5))
PILOT = 25  # So many draws of each chain give a first estimate of the posterior covariance.
# A chain this far below the best start, in log density, is moved there. It is in a mode of no
# weight, which NUTS cannot leave.
MAX_BEHIND = 20.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Screened(ProcessMixture):
    """This mixture of equally likely members uses all of them only where the sign is uncertain."""

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        """Return the mean and the probability of a negative value, over the members used."""
        members = cast(tuple[Regression, ...], self.members)
        points, rows = members[0].space(u), np.arange(len(u))
        means, chances, seen = np.zeros((3, len(u)))
        low, high = np.full(len(u), np.inf), np.full(len(u), -np.inf)
        first = 0
        for last, sure in (*SCREENS, (len(members), np.inf)):
            unsettled = points[rows]
            for member in members[first:last]:
                mean, sd = member.kriging.predict(unsettled)
                z = mean / sd
                means[rows] += mean
                chances[rows] += special.ndtr(-z)
                seen[rows] += 1
                low, high = np.minimum(low, z), np.maximum(high, z)
            kept = (low < sure) & (high > -sure)
            rows, low, high, first = rows[kept], low[kept], high[kept], last
        return means / seen, chances / seen


@dataclass(frozen=True)
class FullyBayesian:
    """This `fit.Regress` runs `chains` chains of `draws` draws whenever there are new values."""

    family: KernelFamily
    chains: int
    draws: int

    def __call__(
        self, inputs: Nataf, u: Matrix, values: Vector, memory: Memory | None, rng: Generator
    ) -> Fit:
        space, size = inputs.standardised, unit(self.family, values)
        points, scaled = space(u), values / size
        if not memory or memory["seen"] != len(u):
            memory = self.sample(points, scaled, memory, rng)
        processes = [self.family.condition(np.array(t), points, scaled) for t in memory["thetas"]]
        weights = np.full(len(processes), 1 / len(processes))
        members = tuple(Regression(kriging=k, space=space, sd_inflation=1.0) for k in processes)
        return Fit(
            function=Screened(members=members, weights=weights, scale=1.0, needs_outputs=True),
            decode=lambda w: size * w,
            left_out=lambda: pooled(weights, [left_out(each, scaled) for each in processes]),
            memory=memory,
            figures={key: memory[key] for key in ("r_hat", "divergences")},
        )

    def sample(self, points: Matrix, values: Vector, last: Memory | None, rng: Generator) -> Memory:
        """Return draws of θ, their diagnostics, and the state from which the chains go on."""
        low, high = self.family.bounds(points.shape[1]).T
        width = high - low

        def cost(z: Vector) -> tuple[float, Vector]:
            share = special.expit(z)
            value, gradient = self.family.cost(low + width * share, points, values)
            # A prior that is uniform in θ is logistic in z.
            prior = np.sum(z + 2 * np.logaddexp(0, -z))
            return value + prior, gradient * width * share * (1 - share) + 2 * share - 1

        def new_start() -> Vector:
            guess = self.family.guess(points.shape[1]) + rng.standard_normal(len(low))
            z = special.logit(np.clip((guess - low) / width, 0.02, 0.98))
            options = {"maxfun": MAX_CALLS, "ftol": 1e-4}
            best = optimize.minimize(cost, z, jac=True, method="L-BFGS-B", options=options)
            return np.asarray(best.x)

        starts = np.array(last["ends"] if last else [new_start() for _ in range(self.chains)])
        candidates = np.vstack([starts, new_start()])
        costs = np.array([cost(z)[0] for z in candidates])
        starts[costs[:-1] > costs.min() + MAX_BEHIND + len(low) / 2] = candidates[costs.argmin()]
        if last:
            covariance = np.array(last["covariance"])
        else:
            pilot = nuts.sample(cost, starts, np.eye(len(low)), PILOT, rng)
            starts, covariance = pilot.draws[:, -1], pilot.covariance

        chains = nuts.sample(cost, starts, covariance, self.draws, rng)
        thetas = low + width * special.expit(chains.draws)
        kept = np.unique(np.linspace(0, self.draws - 1, KEPT // self.chains).astype(np.intp))
        return {
            # The chains are interleaved, so that the first screen sees different chains.
            "thetas": np.concatenate(thetas[:, kept[::-1]].swapaxes(0, 1)).round(5).tolist(),
            "ends": chains.draws[:, -1].tolist(),
            "covariance": chains.covariance.tolist(),
            "r_hat": round(float(nuts.r_hat(thetas).max()), 3),
            "divergences": chains.divergences,
            "seen": len(values),
        }
