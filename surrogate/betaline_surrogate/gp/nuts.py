"""Chains of the No-U-Turn sampler that carry on from one learning step to the next.

A cost is a function z → (−ln density, its gradient) on all of ℝᵏ.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector

Cost = Callable[[Vector], tuple[float, Vector]]

DEPTH = 6  # at most 63 leapfrog steps to a draw, which bounds the time of a learning step
TUNING = 20  # draws in which the step size settles, given a metric
SHRINKAGE = 10  # draws' worth of trust that the coordinates are uncorrelated


@dataclass(frozen=True, kw_only=True, eq=False)
class Chains:
    draws: Matrix
    """(chains, draws, k)."""
    divergences: int

    @property
    def covariance(self) -> Matrix:
        """Within the chains, since the distance between two modes is no guide to a step."""
        centred = np.concatenate(self.draws - self.draws.mean(axis=1, keepdims=True))
        sample = centred.T @ centred / len(centred)
        trust = len(centred) / (len(centred) + SHRINKAGE)
        return np.asarray(trust * sample + (1 - trust) * np.diag(sample.diagonal() + 1e-3))


def r_hat(draws: Matrix) -> Vector:
    """√(V / W) for each coordinate, as Gelman and Rubin have it: near 1 when chains agree."""
    chains, count = draws.shape[:2]
    within = draws.var(axis=1, ddof=1).mean(axis=0) + 1e-12
    between = draws.mean(axis=1).var(axis=0, ddof=1)
    return np.asarray(np.sqrt((count - 1) / count + (chains + 1) / chains * between / within))


def sample(
    cost: Cost, starts: Matrix, covariance: Matrix, count: int, rng: np.random.Generator
) -> Chains:
    """From each start: tune the step size, then draw. `covariance` is a guess at the density's."""
    # Here, as it imports IPython wherever that is installed, which slows every start.
    from mici import adapters, integrators, states, systems, transitions

    root = np.linalg.cholesky(covariance)

    def gradient(w: Vector) -> tuple[Vector, float]:
        value, slope = cost(root @ w)
        return slope @ root, value

    system = systems.EuclideanMetricSystem(lambda w: gradient(w)[1], grad_neg_log_dens=gradient)
    nuts = transitions.MultinomialDynamicIntegrationTransition(
        system, integrators.LeapfrogIntegrator(system), max_tree_depth=DEPTH
    )
    tuner = adapters.DualAveragingStepSizeAdapter(log_step_size_reg_coefficient=0.2)
    draws, divergences = np.empty((len(starts), count, len(root))), 0
    for chain, start in zip(draws, starts, strict=True):
        state = states.ChainState(pos=np.linalg.solve(root, start), mom=None, dir=1)
        state.mom = system.sample_momentum(state, rng)
        tuning = tuner.initialize(state, nuts)
        for k in range(-TUNING, count):
            if k == 0:
                tuner.finalize(tuning, state, nuts, rng)
            state.mom = system.sample_momentum(state, rng)
            state, statistics = nuts.sample(state, rng)
            if k < 0:
                tuner.update(tuning, state, statistics, nuts)
            else:
                chain[k] = root @ state.pos
                divergences += bool(statistics["diverging"])
    return Chains(draws=draws, divergences=divergences)
