"""What every direct method's step does around its own work."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.learner import End, Estimate, Evidence, Problem, Step

MIN_STOCK = 16
PATIENCE = 30  # evaluations, of which none gave outputs


@dataclass(frozen=True, kw_only=True, eq=False)
class StepContext:
    problem: Problem
    evidence: Evidence
    under_way: Matrix
    state: dict[str, Any]
    """Plain JSON. Its entries are replaced, never changed in place."""
    room: int
    """How many points may be proposed."""

    @property
    def nothing(self) -> Matrix:
        return self.evidence.u[:0]


Conclusion = tuple[Estimate | None, Matrix, End | None]


@dataclass(frozen=True)
class Direct:
    work: Callable[[StepContext], Conclusion]

    def step(
        self,
        problem: Problem,
        evidence: Evidence,
        under_way: Matrix,
        state: dict[str, Any] | None,
        wanted: int,
    ) -> Step:
        """Proposes up to √n points more than are wanted.

        A step reads all n evaluations, so one for each would make a study quadratic. These
        points do not go stale as a surrogate's do.
        """
        state, n = dict(state or {}), len(evidence.u)
        if not evidence.ok.any() and n >= state.get("excused", 0) + PATIENCE:
            if not len(under_way):
                state["excused"] = n
            return Step(estimate=None, proposals=under_way[:0], state=state, end=End.NOTHING_SOLVES)
        stocked = wanted + max(MIN_STOCK, math.isqrt(n)) if wanted > 0 else 0
        room = max(min(stocked, problem.budget - n - len(under_way)), 0)
        estimate, proposals, end = self.work(
            StepContext(
                problem=problem, evidence=evidence, under_way=under_way, state=state, room=room
            )
        )
        if end is None and n >= problem.budget:
            end = End.SPENT
        return Step(estimate=estimate, proposals=proposals, state=state, end=end)
