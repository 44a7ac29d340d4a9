"""This module minimises a design's cost under smooth requirements, bounds and steps.

Continuous variables are found by sequential quadratic programming (Kraft 1988), and those with
steps by branch and bound around it (Dakin 1965). If no design meets the requirements, the result
is the cheapest of those that fall least short.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import optimize

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.design.requirement import Requirement
from betaline_surrogate.inputs.settings import Settables

TOLERANCE = 1e-3  # A shortfall of this many betas is none. It is 0.4% of pf at a beta of 4.
STEP = 1e-3  # This step in z gives the slopes. Below it, rounding makes a surrogate rough.
ITERATIONS = 25  # The search goes on from here in the next step, so it need not be complete.
MAX_NODES = 60  # Branch and bound returns the best design that so many relaxations have found.
# This weight on the squared move keeps the design in its place where many cost the same.
INERTIA = 1e-4
ON_STEP = 1e-3  # A value within this share of a step from one is on it.
BROKEN = 1e-4  # The search may break a constraint by this share of its range, which is then mended.


@dataclass(frozen=True, eq=False)
class Candidate:
    """A candidate is a design, with its cost and the most betas by which it misses a target."""

    z: Vector
    cost: float
    shortfall: float

    def beats(self, other: "Candidate", saving: float = 0.0) -> bool:
        """Return whether it is safer than the other, or else cheaper by more than `saving`."""
        if abs(self.shortfall - other.shortfall) > 10 * TOLERANCE or (
            (self.shortfall > 0) != (other.shortfall > 0)
        ):
            return self.shortfall < other.shortfall
        return self.cost < other.cost - saving


@dataclass(frozen=True, eq=False)
class Optimiser:
    """An optimiser finds the best design near a start, for one set of requirements."""

    settables: Settables
    cost: Callable[[Matrix], Vector]
    """This gives the cost of each row of (n, s) physical values."""
    requirements: Sequence[Requirement]

    def costs(self, z: Matrix) -> Vector:
        return self.cost(self.settables.physical(z))

    def best(self, start: Vector) -> Candidate:
        """Return the best admissible design that is reached from `start`."""
        settables = self.settables
        best, nodes = self._admitted(start), [(settables.bounds, start)]
        for _ in range(MAX_NODES):
            if not nodes:
                break
            bounds, z = nodes.pop()
            relaxed = self._relaxed(np.clip(z, *bounds), bounds)
            if relaxed is None or not relaxed.beats(best):
                continue
            if (rounded := self._admitted(relaxed.z)).beats(best):
                best = rounded
            nodes += [(each, relaxed.z) for each in self._branches(relaxed.z, bounds)]
        return best

    def _admitted(self, z: Vector) -> Candidate:
        return self._candidate(self.settables.admitted(z[None])[0])

    def _candidate(self, z: Vector) -> Candidate:
        shortfall = -float(self._reserves(tuple(z)).min())
        return Candidate(z, float(self.costs(z[None])[0]), shortfall * (shortfall > TOLERANCE))

    def _branches(self, z: Vector, bounds: Matrix) -> list[Matrix]:
        """Return the bounds on either side of the value farthest from a step, the nearer last."""
        settables = self.settables
        steps = np.where(settables.steps > 0, settables.steps, np.inf)
        counts = (settables.physical(z[None])[0] - settables.lower) / steps
        gaps = np.abs(counts - np.round(counts))
        if gaps[k := int(gaps.argmax())] < ON_STEP:
            return []
        x = settables.lower[k] + steps[k] * (np.floor(counts[k]) + np.arange(2))
        below, above = bounds.copy(), bounds.copy()
        below[1, k], above[0, k] = np.clip(settables.marginals[k].normal(x), *bounds[:, k])
        return [below, above] if counts[k] % 1 > 0.5 else [above, below]

    @cached_property
    def _reserves(self) -> Callable[[tuple[float, ...]], Vector]:
        """Return the function that gives all reserves of a design. It remembers the latest."""
        return lru_cache(256)(
            lambda z: np.concatenate([each.reserves(np.array(z)) for each in self.requirements])
        )

    @cached_property
    def _scales(self) -> tuple[float, Vector]:
        """Return the typical changes of the cost and of each constraint among all designs."""
        z = self.settables.spread
        slack = self.settables.slack(self.settables.physical(z)).std(axis=1)
        return float(self.costs(z).std()) or 1.0, np.where(slack > 0, slack, 1)

    def _slack(self, z: Vector) -> Vector:
        return (
            np.asarray(self.settables.slack(self.settables.physical(z[None]))[:, 0])
            / (self._scales[1])
        )

    def _relaxed(self, start: Vector, bounds: Matrix) -> Candidate | None:
        """Return the best design within these bounds if there were no steps, or None if none is.

        The first search makes the shortfall least, and the second the cost at that shortfall.
        """
        z, shortfall = start, self._candidate(start).shortfall
        if shortfall or (self._slack(z) < 0).any():
            v = self._minimum(lambda v: v[-1], np.append(z, shortfall), bounds, (0, None))
            if (self._slack(v[:-1]) < -BROKEN).any():
                return None
            z, shortfall = v[:-1], self._candidate(v[:-1]).shortfall

        def cost(v: Vector) -> float:
            move = np.sum((v[:-1] - start) ** 2)
            return float(self.costs(v[None, :-1])[0] / self._scales[0] + INERTIA * move)

        v = self._minimum(cost, np.append(z, shortfall), bounds, (shortfall, shortfall))
        # A search that has not converged may end a little short of the requirements.
        if self._candidate(v[:-1]).shortfall > shortfall + 2 * TOLERANCE:
            v[-1] = self._candidate(v[:-1]).shortfall
            v = self._minimum(lambda v: v[-1], v, bounds, (shortfall, None))
        first, second = self._candidate(z), self._candidate(v[:-1])
        return second if second.beats(first) and (self._slack(second.z) >= -BROKEN).all() else first

    def _minimum(
        self,
        objective: Callable[[Vector], float],
        start: Vector,
        bounds: Matrix,
        allowed: tuple[float, float | None],
    ) -> Vector:
        """Minimise over v = [z, t], where each reserve must be at least −t, and t is `allowed`."""

        def constraints(v: Vector) -> Vector:
            return np.append(self._reserves(tuple(v[:-1])) + v[-1], self._slack(v[:-1]))

        def slopes(v: Vector) -> Matrix:
            return np.atleast_2d(optimize.approx_fprime(v, constraints, STEP))

        found = optimize.minimize(
            objective,
            start,
            jac=lambda v: optimize.approx_fprime(v, objective, 1e-6),
            method="SLSQP",
            bounds=[*zip(*bounds, strict=True), allowed],
            constraints={"type": "ineq", "fun": constraints, "jac": slopes},
            options={"maxiter": ITERATIONS, "ftol": 1e-5},
        )
        v = np.asarray(found.x) if np.isfinite(found.x).all() else start
        return np.append(np.clip(v[:-1], *bounds), v[-1])
