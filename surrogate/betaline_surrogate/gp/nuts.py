"""This module runs chains of the No-U-Turn sampler (NUTS), using the library mici.

`fully_bayesian` calls it at each learning step, from where the chains last ended. The density to
sample is given as a cost: a function z → (−ln density, its gradient) on all of ℝᵏ.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector

Cost = Callable[[Vector], tuple[float, Vector]]

DEPTH = 6  # A draw takes at most 2⁶ − 1 leapfrog steps, which bounds the time of a learning step.
TUNING = 20  # So many discarded draws tune the step size. Few suffice, as the covariance is given.
SHRINKAGE = 10  # The covariance is shrunk towards its diagonal with the weight of so many draws.


@dataclass(frozen=True, kw_only=True, eq=False)
class Chains:
    """These are the draws of several chains, and the number of trajectories that diverged."""

    draws: Matrix
    """The shape is (chains, draws, k)."""
    divergences: int

    @property
    def covariance(self) -> Matrix:
        """Return the covariance within chains, as the gap between modes is no guide to a step."""
        centred = np.concatenate(self.draws - self.draws.mean(axis=1, keepdims=True))
        sample = centred.T @ centred / len(centred)
        share = len(centred) / (len(centred) + SHRINKAGE)
        return np.asarray(share * sample + (1 - share) * np.diag(sample.diagonal() + 1e-3))


def r_hat(draws: Matrix) -> Vector:
    """Return R̂ = √(V / W) for each coordinate, which is near 1 when the chains agree.

    W is the variance within chains, and V adds that between them (Gelman and Rubin 1992).
    """
    chains, count = draws.shape[:2]
    # The 1e-12 keeps the ratio finite for chains that have not moved.
    within = draws.var(axis=1, ddof=1).mean(axis=0) + 1e-12
    between = draws.mean(axis=1).var(axis=0, ddof=1)
    return np.asarray(np.sqrt((count - 1) / count + (chains + 1) / chains * between / within))


def sample(
    cost: Cost, starts: Matrix, covariance: Matrix, count: int, rng: np.random.Generator
) -> Chains:
    """Run a chain from each row of `starts`: tune its step size, then make `count` draws.

    `covariance` is a (k, k) guess at that of the density. The chains move in coordinates w in
    which that guess is the identity.
    """
    # mici imports IPython where that is installed, which would slow every start of the program.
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
