"""This module chooses the design at which a step of the default method learns.

Each step takes the design that is best by the present surrogates. The step then narrows and
confirms pf there as it would for a fixed structure, so the runs gather where the optimum is. Two
things are added:

- A trial is a run at a design that would be better, and that the surrogates cannot rule out.
- Before a study ends, the design is moved until each precise interval lies just on the safe side.

z (s,) is a design, as the standard normals of its variables (see `inputs.settings`).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.design.optimum import Candidate, Optimiser
from betaline_surrogate.design.requirement import Requirement
from betaline_surrogate.estimation.integration import PILOT
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import among
from betaline_surrogate.inputs.settings import NEAR, Setting
from betaline_surrogate.methods.auto.learning_function import enrich
from betaline_surrogate.methods.auto.limit_state import LimitState

SPARE = 0.01  # The design aims this share of pf below what the accuracy needs, for the scatter.
CLOSE = 0.04  # A design whose pf is within this share of its aim is not worth moving.
ROUNDS = 3  # The samples are drawn again at the new design at most so many times in a step.
SCREENED = 128  # So many designs are screened across the bounds, and as many near the chosen one.
ELSEWHERE = 0.5  # A design this far away in z may lie in the basin of another optimum.
# Another design is better if it saves this share of the cost, or of the cost's range if less.
SAVING = 0.01
CHANCE = 0.1  # A better design gets a trial if it has this chance of meeting every target.
EXAMINED = 3  # So many of the likeliest have their pf estimated in one step.
TRIALS, TRIALS_EACH = 3, 2  # A study makes at most so many trials, and so many more per variable.
AMPLE = 1.0  # With this many betas to spare at the chosen design, pf need not be known well.


@dataclass(frozen=True, eq=False)
class Choice:
    """A choice is the best design by one step's surrogates, with what is needed to revise it."""

    parts: Sequence[LimitState]
    optimiser: Optimiser
    best: Candidate

    @classmethod
    def of(cls, parts: Sequence[LimitState], models: Sequence[Surrogate]) -> Self:
        """Return the best design near that of the last step, or a clearly better one elsewhere."""
        lead = parts[0]
        assert lead.problem.settables
        start = np.array(lead.state.design or np.zeros(lead.problem.inputs.settable))
        choice = cls._near(parts, models, lead.problem.settables.admitted(start[None])[0])
        designs, costs, reserves, _ = choice._screened()
        shortfalls = np.maximum(-reserves, 0)
        first = np.lexsort((costs, shortfalls))[0]
        rough = Candidate(designs[first], costs[first], shortfalls[first])
        is_elsewhere = np.linalg.norm(rough.z - choice.best.z) > ELSEWHERE
        if is_elsewhere and rough.beats(choice.best, choice._saving):
            other = cls._near(parts, models, rough.z)
            if other.best.beats(choice.best, choice._saving / 2):
                return other
        return choice

    @classmethod
    def _near(cls, parts: Sequence[LimitState], models: Sequence[Surrogate], z: Vector) -> Self:
        problem = parts[0].problem
        assert problem.settables
        assert problem.cost
        for _ in range(ROUNDS):
            held = [model.at(Setting.of(problem.inputs, z)) for model in models]
            requirements = [
                Requirement.of(model, _aim(part), part.centres, part.rng)
                for part, model in zip(parts, held, strict=True)
            ]
            optimiser = Optimiser(problem.settables, problem.cost, requirements)
            best = optimiser.best(z)
            point = Setting.of(problem.inputs, z := best.z).placed(np.zeros((1, parts[0].d)))
            if all(model.setting.distance(point)[0] <= NEAR for model in held):
                break
        return cls(parts, optimiser, best)

    def models(self, z: Vector | None = None) -> list[Surrogate]:
        """Return each limit state's surrogate at the chosen design, or at z."""
        setting = Setting.of(self.parts[0].problem.inputs, self.best.z if z is None else z)
        return [each.surrogate.at(setting) for each in self.optimiser.requirements]

    def governing(self) -> int | None:
        """Return the limit state with the least reserve, or None if all have ample."""
        reserves = [each.reserve(self.best.z) for each in self.optimiser.requirements]
        return int(np.argmin(reserves)) if min(reserves) < AMPLE else None

    def corrected(self, estimates: Sequence[ProbabilityEstimate], *, may_save: bool) -> Self | None:
        """Return the choice that these precise estimates call for, or None if this one will do.

        It is a safer design if an interval reaches past its target, or else perhaps a cheaper one.
        """
        requirements, excesses, z = [], [], self.best.z
        for part, each, estimate in zip(
            self.parts, self.optimiser.requirements, estimates, strict=True
        ):
            pf, limit = estimate.probability, _limit(part)
            excess = max(pf.value / _aim(part), pf.high * (1 + SPARE) / limit)
            is_near = 0.2 < excess < 5
            requirements.append(each.corrected(z, excess) if is_near else each)
            excesses.append(excess)
        is_unsafe = not self.is_met(estimates) or max(excesses) > 1 + CLOSE
        if not is_unsafe and not (may_save and max(excesses) < 1 - CLOSE):
            return None
        optimiser = replace(self.optimiser, requirements=requirements)
        return type(self)(self.parts, optimiser, optimiser.best(z))

    def is_met(self, estimates: Sequence[ProbabilityEstimate]) -> bool:
        """Return whether each interval lies on the safe side of its target."""
        pairs = zip(self.parts, estimates, strict=True)
        return all(each.probability.high <= _limit(part) for part, each in pairs)

    def trial(self) -> tuple[Matrix, bool]:
        """Return the trial that is due, if any, and whether none is due or under way."""
        lead = self.parts[0]
        sent = np.reshape(lead.state.trials, (-1, lead.d))
        if among(sent, lead.under_way).any():
            return lead.nothing, False
        if among(sent, lead.taken).sum() >= TRIALS + TRIALS_EACH * len(self.best.z):
            return lead.nothing, True
        designs, costs, _, chances = self._screened()
        savings = np.ones(len(costs)) if self.best.shortfall else self.best.cost - costs
        is_open = (chances > CHANCE) & (savings > (0 if self.best.shortfall else self._saving))
        for z in designs[is_open][np.argsort(-(chances * savings)[is_open])[:EXAMINED]]:
            if len(point := self._run_at(z)):
                lead.state.trials += point[: lead.room].tolist()
                return point, False
        return lead.nothing, True

    def _run_at(self, z: Vector) -> Matrix:
        """Return the run that best shows whether z meets the targets, unless that is known."""
        lead, doubtful = self.parts[0], []
        for part, model in zip(self.parts, self.models(z), strict=True):
            estimate = ProbabilityEstimate.of(
                model, part.problem.accuracy, part.centres, part.rng, PILOT
            )
            if estimate.probability.low > _aim(part):
                return lead.nothing
            if estimate.is_wide and estimate.probability.high > _aim(part):
                doubtful.append((estimate.probability.value / _aim(part), estimate))
        if not doubtful:
            return lead.nothing
        _, worst = max(doubtful, key=lambda pair: pair[0])
        return enrich(
            worst.surrogate,
            worst.candidates,
            1,
            under_way=lead.under_way,
            finished=lead.evidence.u,
            unsolved=lead.evidence.u[~lead.evidence.ok],
        )

    @property
    def _saving(self) -> float:
        costs = self.optimiser.costs(self.optimiser.settables.spread)
        return SAVING * min(abs(self.best.cost) or np.inf, float(np.ptp(costs)))

    def _screened(self) -> tuple[Matrix, Vector, Vector, Vector]:
        """Return many designs, each with its cost, a rough reserve, and its chance to suffice."""
        settables, rng, z = self.optimiser.settables, self.parts[0].rng, self.best.z
        sizes = np.geomspace(0.03, 1.5, SCREENED)[:, None]
        near = settables.snapped(z + sizes * rng.standard_normal((SCREENED, len(z))))
        designs = np.vstack([settables.spread[:SCREENED], near[settables.allows(near)]])
        designs = np.unique(designs, axis=0)
        each = np.array([one.screened(designs) for one in self.optimiser.requirements])
        return designs, self.optimiser.costs(designs), each[:, 0].min(0), each[:, 1].prod(0)


def _limit(part: LimitState) -> float:
    assert part.problem.limit
    return part.problem.limit


def _aim(part: LimitState) -> float:
    """Return the pf whose interval would just lie on the safe side of the target."""
    return max(_limit(part) / (1 + part.problem.accuracy + SPARE), float(special.ndtr(-10.5)))
