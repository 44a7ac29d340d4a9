"""This module holds what every method does around its own work in one step.

A step is one call of a method. It takes the finished evaluations, and returns an estimate, points
to evaluate next, and perhaps a reason to end (see `learner`). Three rules hold for all methods,
and `BaseContext` applies them:

- No more points are proposed than are wanted, or than the budget has left.
- A study ends once as many evaluations have finished as its budget allows.
- A study whose model gives too few outputs is paused. If the user resumes it, the evaluations
  that count towards the next pause start again from zero.

`auto.limit_state` and `published.loop` each extend `BaseContext` with their own state. `Direct`
does so for the methods in `direct`, which use no surrogate.

Points are the rows of (count, d) arrays in standard normal space u.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.learner import End, Estimate, Evidence, Problem, Progress, Step

MIN_EXTRA = 16  # Even a small study proposes this many points ahead, so that steps are few.
PATIENCE = 30  # This many runs without outputs suggest that the model solves under 10% of the time.

LastState = dict[str, Any] | None
"""This is the state that the last step returned, or None at the first step."""

StepFunction = Callable[[Problem, Evidence, Matrix, LastState, int], Step]
"""It takes the problem, the evidence, the points under way, the last state and a count wanted."""

Together = Callable[[Sequence[tuple[Problem, Evidence]], Matrix, LastState, int], list[Step]]
"""It does the same for several limit states that share their evaluations."""

Conclusion = tuple[Estimate | Progress | None, Matrix, End | None]
"""A method's own work gives any estimate or progress, its proposals, and any reason to end."""


@dataclass(frozen=True, eq=False)
class BaseContext:
    """A context holds the arguments of one step, and what every method derives from them."""

    problem: Problem
    evidence: Evidence
    under_way: Matrix
    wanted: int
    """The caller asks for this many points."""

    @property
    def n(self) -> int:
        """Return the number of finished evaluations, with or without outputs."""
        return len(self.evidence.u)

    @property
    def nothing(self) -> Matrix:
        """Return the empty set of points, of shape (0, d)."""
        return self.evidence.u[:0]

    @cached_property
    def taken(self) -> Matrix:
        """Return the points that are finished or under way, which must not be proposed again."""
        return np.vstack([self.evidence.proposed, self.under_way])

    @property
    def budget_left(self) -> int:
        """Return how many more points the budget allows, beyond those finished or under way."""
        return max(self.problem.budget - self.n - len(self.under_way), 0)

    @property
    def room(self) -> int:
        """Return the most points that this step may propose."""
        return min(max(self.wanted, 0), self.budget_left)

    @property
    def is_spent(self) -> bool:
        return self.n >= self.problem.budget

    def pause(self, excused: int, patience: int) -> Conclusion | None:
        """Return a pause if `patience` evaluations have finished since the last one, or else None.

        A method calls this while it has too few outputs to work with. `excused` is the entry of
        its state in which `finish` has stored the number of evaluations at the last pause.
        """
        return (None, self.nothing, End.NOTHING_SOLVES) if self.n >= excused + patience else None

    def finish(self, conclusion: Conclusion, state: dict[str, Any]) -> Step:
        """Return the step's result, given the method's conclusion and the state to store."""
        estimate, proposals, end = conclusion
        # A pause takes effect only once nothing is under way. Until then each step must repeat it.
        if end is End.NOTHING_SOLVES and not len(self.under_way):
            state = state | {"excused": self.n}
        if end is None and self.is_spent:
            end = End.SPENT
        return Step(estimate=estimate, proposals=proposals, state=state, end=end)


@dataclass(frozen=True, eq=False)
class StepContext(BaseContext):
    """This is the context that a direct method is given."""

    state: dict[str, Any]
    """This plain JSON is stored after the step. Replace its entries; never change one in place."""


@dataclass(frozen=True)
class Direct:
    """This class turns `work`, a method without a surrogate, into a function that takes a step."""

    work: Callable[[StepContext], Conclusion]

    def step(
        self, problem: Problem, evidence: Evidence, under_way: Matrix, state: LastState, wanted: int
    ) -> Step:
        """Take one step, and propose up to max(`MIN_EXTRA`, √n) more points than are wanted.

        A step reads all n finished evaluations, so a step for each evaluation would make a study's
        cost grow with n². Proposing ahead loses nothing: unlike a surrogate's points, these would
        not be chosen better after more results.
        """
        if wanted > 0:
            wanted += max(MIN_EXTRA, math.isqrt(len(evidence.u)))
        state = dict(state or {})
        context = StepContext(problem, evidence, under_way, wanted, state)
        pause = None if evidence.ok.any() else context.pause(state.get("excused", 0), PATIENCE)
        return context.finish(pause or self.work(context), state)
