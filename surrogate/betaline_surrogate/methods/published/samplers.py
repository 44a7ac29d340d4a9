"""Which pool a method learns on, and how it is renewed while its sampling error is too large."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.screening import PopulationPrediction
from betaline_surrogate.sampling import populations
from betaline_surrogate.sampling.populations import Pool

MAX_GROWTH = 4  # at a time, since a pf that asks for more is not known yet


class Sampler(Protocol):
    def pool(self, turn: LoopContext) -> Pool: ...

    def renew(self, turn: LoopContext, reading: PopulationPrediction, excess: float) -> bool:
        """`excess` is the sampling variance over the one wanted. False if nothing can be done."""

    def relax(self, turn: LoopContext, excess: float) -> None:
        """Take back growth that rested on too small a pf."""


@dataclass(frozen=True)
class Population:
    """Monte Carlo samples, to which more are added."""

    size: int

    def pool(self, turn: LoopContext) -> Pool:
        size = max(self.size, turn.state.pool_size)
        return populations.population(turn.problem.seed, turn.problem.inputs.dimension, size)

    def renew(self, turn: LoopContext, reading: PopulationPrediction, excess: float) -> bool:
        size = len(self.pool(turn))
        turn.state.pool_size = size * math.ceil(min(excess, MAX_GROWTH))
        return size < populations.largest(turn.problem.inputs.dimension)

    def relax(self, turn: LoopContext, excess: float) -> None:
        if excess * MAX_GROWTH < 1:
            turn.state.pool_size //= MAX_GROWTH // 2


@dataclass(frozen=True)
class MultipleImportance:
    """A wide normal at first, and then unit normals at quasi-design points."""

    size: int
    sd: float
    count: int

    def pool(self, turn: LoopContext) -> Pool:
        seed, state = turn.problem.seed, turn.state
        size = max(self.size, state.pool_size)
        if not state.centres:
            return populations.widened(seed, turn.problem.inputs.dimension, size, self.sd)
        return populations.around(seed, size, tuple(map(tuple, state.centres)))

    def renew(self, turn: LoopContext, reading: PopulationPrediction, excess: float) -> bool:
        """Moving the centres again and again might never help, so the pool then grows too."""
        state, size = turn.state, len(self.pool(turn))
        inside = reading.surrogate.pf_imputed.event.probability(reading.guess) > 0
        if reading.surrogate.incompatible:
            inside |= reading.guess[-1] > 0
        if state.centres or not inside.any():
            if size >= min(
                populations.largest(turn.problem.inputs.dimension), MAX_GROWTH**2 * self.size
            ):
                return False
            state.pool_size = 2 * size
        if inside.any():
            state.centres = np.round(
                populations.quasi_design_points(reading.u[inside], self.count), 4
            ).tolist()
        return True

    def relax(self, turn: LoopContext, excess: float) -> None:
        pass
