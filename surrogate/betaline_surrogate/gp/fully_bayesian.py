"""Kriging averaged over its hyperparameters, whose priors are log-uniform within their bounds.

Given draws of θ, a prediction is a mixture of normals, so it needs no predictive samples.
The chains move in z, where θ = low + (high − low) / (1 + e⁻ᶻ).
"""

from dataclasses import dataclass
from typing import cast

import numpy as np
from scipy import optimize, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import nuts
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.gp.marginal_likelihood import EVALUATIONS, KernelFamily
from betaline_surrogate.gp.maximum_likelihood import space, unit
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.inputs.nataf import Nataf

KEPT = 100  # draws, after thinning
SCREENS = ((4, 6.0), (16, 4.5))  # a sign is settled if so many draws give it by so many sd
PILOT = 25  # draws of each chain from which a first metric is estimated
STRANDED = 20.0  # in ln density behind the best start: a mode of no weight, which NUTS cannot leave


@dataclass(frozen=True, kw_only=True, eq=False)
class Screened(ProcessMixture):
    """Equally likely members, of which only the doubtful points see all."""

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        members = cast(tuple[Regression, ...], self.members)
        points, rows = members[0].space(u), np.arange(len(u))
        means, chances, seen = np.zeros((3, len(u)))
        low, high = np.full(len(u), np.inf), np.full(len(u), -np.inf)
        first = 0
        for last, sure in (*SCREENS, (len(members), np.inf)):
            doubtful = points[rows]
            for member in members[first:last]:
                mean, sd = member.kriging.predict(doubtful)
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
    family: KernelFamily
    chains: int
    draws: int

    def __call__(
        self,
        inputs: Nataf,
        u: Matrix,
        values: Vector,
        memory: Memory | None,
        rng: np.random.Generator,
    ) -> Fit:
        to_points, size = space(inputs, physical=True), unit(self.family, values)
        points, scaled = to_points(u), values / size
        if not memory or memory["seen"] != len(u):
            memory = self.sample(points, scaled, memory, rng)
        processes = [self.family.condition(np.array(t), points, scaled) for t in memory["thetas"]]
        weights = np.full(len(processes), 1 / len(processes))
        members = tuple(Regression(kriging=k, space=to_points, sd_inflation=1.0) for k in processes)
        return Fit(
            function=Screened(members=members, weights=weights, scale=1.0, needs_outputs=True),
            decode=lambda w: size * w,
            left_out=lambda: pooled(weights, [left_out(each, scaled) for each in processes]),
            memory=memory,
            figures={key: memory[key] for key in ("r_hat", "divergences")},
        )

    def sample(
        self, points: Matrix, values: Vector, last: Memory | None, rng: np.random.Generator
    ) -> Memory:
        low, high = self.family.bounds(points.shape[1]).T
        width = high - low

        def cost(z: Vector) -> tuple[float, Vector]:
            share = special.expit(z)
            value, slope = self.family.cost(low + width * share, points, values)
            prior = np.sum(z + 2 * np.logaddexp(0, -z))
            return value + prior, slope * width * share * (1 - share) + 2 * share - 1

        def fresh() -> Vector:
            guess = self.family.guess(points.shape[1]) + rng.standard_normal(len(low))
            z = special.logit(np.clip((guess - low) / width, 0.02, 0.98))
            options = {"maxfun": EVALUATIONS, "ftol": 1e-4}
            return np.asarray(
                optimize.minimize(cost, z, jac=True, method="L-BFGS-B", options=options).x
            )

        starts = np.array(last["ends"] if last else [fresh() for _ in range(self.chains)])
        rivals = np.vstack([starts, fresh()])
        costs = np.array([cost(z)[0] for z in rivals])
        starts[costs[:-1] > costs.min() + STRANDED + len(low) / 2] = rivals[costs.argmin()]
        if last:
            covariance = np.array(last["covariance"])
        else:
            pilot = nuts.sample(cost, starts, np.eye(len(low)), PILOT, rng)
            starts, covariance = pilot.draws[:, -1], pilot.covariance

        chains = nuts.sample(cost, starts, covariance, self.draws, rng)
        thetas = low + width * special.expit(chains.draws)
        kept = np.unique(np.linspace(0, self.draws - 1, KEPT // self.chains).astype(np.intp))
        return {
            # Draw by draw, so that the first screen has a member from each chain.
            "thetas": np.concatenate(thetas[:, kept[::-1]].swapaxes(0, 1)).round(5).tolist(),
            "ends": chains.draws[:, -1].tolist(),
            "covariance": chains.covariance.tolist(),
            "r_hat": round(float(nuts.r_hat(thetas).max()), 3),
            "divergences": chains.divergences,
            "seen": len(values),
        }
