"""The learning loop: evaluate a first design, fit, and ask the goal what follows from the fit."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.geometry import among
from betaline_surrogate.gp.fit import Fit, Memory, Regress
from betaline_surrogate.learner import End, Estimate, Evidence, Problem, Step
from betaline_surrogate.methods.step import BaseContext, Conclusion
from betaline_surrogate.sampling import populations

MIN_SOLVED = 3  # fewer leave nothing over once a mean and an amplitude are estimated
PATIENCE = 14  # evaluations at least, before a model that never answers is given up


@dataclass(kw_only=True)
class State:
    """Stored with a study. A field may be added, with a default, but none removed."""

    steps: int = 0
    begun: int = 0
    """Points proposed before learning. One that was withdrawn is replaced, and not repeated."""
    excused: int = 0
    """Evaluations after which the user, told that nothing solves, chose to go on."""
    tested: int = 0
    """Tests of a response surface that have been proposed."""
    memories: list[Memory] = field(default_factory=list)
    pool_size: int = 0
    centres: list[list[float]] = field(default_factory=list)
    records: dict[str, list[list[float]]] = field(default_factory=dict)
    sent_to_classify: list[float] = field(default_factory=list)
    """The first coordinate of each point that was chosen for the classifier's sake."""


@dataclass(frozen=True, eq=False)
class LoopContext(BaseContext):
    """One step, and what all of its parts need."""

    state: State
    rng: np.random.Generator
    initial: int

    def record(self, name: str, count: int, value: float, length: int) -> list[float]:
        """The last values of a figure, one for each `count`, however often a step is repeated."""
        earlier = [pair for pair in self.state.records.get(name, []) if pair[0] != count]
        self.state.records[name] = [*earlier, [count, value]][-length:]
        return [each for _, each in self.state.records[name]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Method:
    design: Matrix
    """The first points."""
    regress: Regress
    goal: Callable[[LoopContext, list[Fit]], Conclusion]

    def step(
        self,
        problem: Problem,
        evidence: Evidence,
        under_way: Matrix,
        state: dict[str, Any] | None,
        wanted: int,
    ) -> Step:
        known = State(**(state or {}))
        known = replace(known, steps=known.steps + 1, records=dict(known.records))
        rng = np.random.default_rng([problem.seed, known.steps])
        turn = LoopContext(problem, evidence, under_way, wanted, known, rng, len(self.design))
        enough = evidence.ok.sum() >= max(MIN_SOLVED, turn.initial // 2)
        if enough and len(turn.taken) >= turn.initial and not evidence.constant:
            fits = self._fits(turn)
            estimate, proposals, end = self.goal(turn, fits)
            conclusion = estimate and _with_figures(estimate, fits), proposals, end
        else:
            conclusion = self._begin(turn, enough=bool(enough))
        return turn.finish(conclusion, asdict(known))

    def _fits(self, turn: LoopContext) -> list[Fit]:
        evidence, memories = turn.evidence, turn.state.memories
        u, margins = evidence.u[evidence.ok], (evidence.a - evidence.b)[:, evidence.ok]
        fits = [
            self.regress(turn.problem.inputs, u, row, memories[j] if memories else None, turn.rng)
            for j, row in enumerate(margins)
        ]
        turn.state.memories = [fit.memory for fit in fits]
        return fits

    def _begin(self, turn: LoopContext, *, enough: bool) -> Conclusion:
        state, (n, d) = turn.state, turn.evidence.u.shape
        if pause := turn.pause(state.excused, max(PATIENCE, 2 * turn.initial)):
            return (None, turn.nothing, End.CONSTANT) if enough else pause
        spare = populations.normals(turn.problem.seed, d, state.begun + n + turn.room)[
            turn.initial :
        ]
        line = np.vstack([self.design, spare])[state.begun :]
        rows = np.flatnonzero(~among(line, turn.taken))[: turn.room]
        state.begun += int(rows.max(initial=-1)) + 1
        return None, line[rows], None


def _with_figures(estimate: Estimate, fits: list[Fit]) -> Estimate:
    """Each figure of the regressions, as a list with an entry for each comparison or output."""
    figures = {key: [fit.figures[key] for fit in fits] for key in fits[0].figures}
    return replace(estimate, diagnostics=estimate.diagnostics | figures)
