"""A sampler gives a published method its pool: the samples in u on which pf is counted.

`reliability` asks for the pool in each step. When the stopping rule is met but the sampling error
of pf is still too large, it asks the sampler to renew the pool. No pool is stored: each follows
from the study's seed, and from the size and the centres in the method's state.

`excess` is the sampling variance of pf divided by the variance that is wanted. That variance falls
as 1 / size, so a pool that is `excess` times as large would just do.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.screening import PopulationPrediction
from betaline_surrogate.sampling import populations
from betaline_surrogate.sampling.populations import Pool

# A pool grows at most this many times at once: a pf that asks for more is not known yet.
MAX_GROWTH = 4


class Sampler(Protocol):
    def pool(self, context: LoopContext) -> Pool:
        """Return the current pool."""

    def renew(self, context: LoopContext, prediction: PopulationPrediction, excess: float) -> bool:
        """Change the state so that the next pool is better, and return False if none can be."""

    def relax(self, context: LoopContext, excess: float) -> None:
        """Shrink a pool that has grown for an estimate of pf that proved too small."""


@dataclass(frozen=True)
class Population:
    """This sampler draws `size` samples of the standard normal, and renews by drawing more."""

    size: int

    def pool(self, context: LoopContext) -> Pool:
        size = max(self.size, context.state.pool_size)
        return populations.population(context.problem.seed, context.problem.inputs.dimension, size)

    def renew(self, context: LoopContext, prediction: PopulationPrediction, excess: float) -> bool:
        size = len(self.pool(context))
        context.state.pool_size = size * math.ceil(min(excess, MAX_GROWTH))
        return size < populations.largest(context.problem.inputs.dimension)

    def relax(self, context: LoopContext, excess: float) -> None:
        if excess * MAX_GROWTH < 1:
            context.state.pool_size //= MAX_GROWTH // 2


@dataclass(frozen=True)
class MultipleImportance:
    """This is the adaptive importance sampler of Van den Eijnden et al. (2022), section 3.3.

    Its first pool has `size` samples of N(0, `sd`² I). Later pools are drawn from a mixture of unit
    normals (equation 24) at up to `count` quasi-design points. Those are failing or incompatible
    samples that are near the origin and lie in different directions.
    """

    size: int
    sd: float
    count: int

    def pool(self, context: LoopContext) -> Pool:
        seed, state = context.problem.seed, context.state
        size = max(self.size, state.pool_size)
        if not state.centres:
            return populations.widened(seed, context.problem.inputs.dimension, size, self.sd)
        return populations.around(seed, size, tuple(map(tuple, state.centres)))

    def renew(self, context: LoopContext, prediction: PopulationPrediction, excess: float) -> bool:
        """Move the centres to the regions that are now predicted to fail or to be incompatible.

        Moving them again and again might never help, so the pool also doubles, except at the first
        move.
        """
        state, size = context.state, len(self.pool(context))
        inside = prediction.surrogate.pf_imputed.event.probability(prediction.indicators) > 0
        if prediction.surrogate.incompatible:
            inside |= prediction.indicators[-1] > 0
        if state.centres or not inside.any():
            largest = populations.largest(context.problem.inputs.dimension)
            if size >= min(largest, MAX_GROWTH**2 * self.size):
                return False
            state.pool_size = 2 * size
        if inside.any():
            centres = populations.quasi_design_points(prediction.u[inside], self.count)
            state.centres = np.round(centres, 4).tolist()
        return True

    def relax(self, context: LoopContext, excess: float) -> None:
        pass
