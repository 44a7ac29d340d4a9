"""This module is the learning loop that all published methods and response surfaces share.

The module `papers` builds a `Method`, and the coordinator calls its `step` whenever evaluations
have finished. A step proposes points of the initial design until enough of them have outputs. From
then on it fits one regression to each row of the evidence: the margin a − b of a comparison, or an
output of a response surface. The method's goal turns the fits into an estimate and the next points.

Points are the rows of (count, d) arrays in standard normal space u.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.geometry import among
from betaline_surrogate.gp.fit import Fit, Memory, Regress
from betaline_surrogate.learner import End, Estimate, Evidence, Problem, Progress, Step
from betaline_surrogate.methods.step import BaseContext, Conclusion, LastState
from betaline_surrogate.sampling import populations

MIN_SOLVED = 3  # Fewer outputs leave nothing over once a mean and an amplitude are estimated.
PATIENCE = 14  # However small the initial design is, this many evaluations come before a pause.


@dataclass(kw_only=True)
class State:
    """This state is stored with a study. A field may be added, with a default, but none removed."""

    steps: int = 0
    """This counts the steps taken, so that each has random numbers of its own."""
    begun: int = 0
    """This many initial points have been proposed. A withdrawn one is replaced, not repeated."""
    excused: int = 0
    """This many evaluations had finished when the study last paused because nothing solved."""
    tested: int = 0
    """This many test points of a response surface have been proposed."""
    memories: list[Memory] = field(default_factory=list)
    """Each regression's next fit starts from its entry here."""
    pool_size: int = 0
    """The pool has grown to this size. The method's own size applies if that is larger."""
    centres: list[list[float]] = field(default_factory=list)
    """Importance sampling draws its pool around these points in u."""
    records: dict[str, list[list[float]]] = field(default_factory=dict)
    """These are the [count, value] pairs that `LoopContext.record` keeps, by name."""
    sent_to_classify: list[float] = field(default_factory=list)
    """Each point that was chosen to train the classifier is known here by its first coordinate."""


@dataclass(frozen=True, eq=False)
class LoopContext(BaseContext):
    """This is the context that goals, samplers and rules are given. They may change its state."""

    state: State
    rng: np.random.Generator
    initial: int
    """The initial design has this many points."""

    def record(self, name: str, count: int, value: float, length: int) -> list[float]:
        """Store `value` under `name`, and return the last `length` values, with this one last.

        `count` says how many evaluations the value rests on. A value replaces any earlier one with
        the same count, so that a step without new results cannot make a figure look steady.
        """
        earlier = [pair for pair in self.state.records.get(name, []) if pair[0] != count]
        self.state.records[name] = [*earlier, [count, value]][-length:]
        return [each for _, each in self.state.records[name]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Method:
    """A method is an initial design, a way to fit a regression, and a goal that uses the fits."""

    design: Matrix
    """These are the points of the initial design."""
    regress: Regress
    goal: Callable[[LoopContext, list[Fit]], Conclusion]
    """This is `Reliability` or `Surface`."""

    def step(
        self, problem: Problem, evidence: Evidence, under_way: Matrix, state: LastState, wanted: int
    ) -> Step:
        """Take one step, and propose up to `wanted` points."""
        known = State(**(state or {}))
        known = replace(known, steps=known.steps + 1, records=dict(known.records))
        rng = np.random.default_rng([problem.seed, known.steps])
        context = LoopContext(problem, evidence, under_way, wanted, known, rng, len(self.design))
        enough = evidence.ok.sum() >= max(MIN_SOLVED, context.initial // 2)
        if enough and len(context.taken) >= context.initial and not evidence.constant:
            fits = self._fits(context)
            estimate, proposals, end = self.goal(context, fits)
            conclusion = estimate and _with_figures(estimate, fits), proposals, end
        else:
            conclusion = self._begin(context, enough=bool(enough))
        return context.finish(conclusion, asdict(known))

    def _fits(self, context: LoopContext) -> list[Fit]:
        """Fit a regression to each row of the evidence, on the evaluations that gave outputs."""
        inputs, evidence = context.problem.inputs, context.evidence
        memories = context.state.memories
        u, margins = evidence.u[evidence.ok], (evidence.a - evidence.b)[:, evidence.ok]
        fits = [
            self.regress(inputs, u, row, memories[j] if memories else None, context.rng)
            for j, row in enumerate(margins)
        ]
        context.state.memories = [fit.memory for fit in fits]
        return fits

    def _begin(self, context: LoopContext, *, enough: bool) -> Conclusion:
        """Propose the rest of the initial design, and then random points, until a fit is possible.

        `enough` says that enough evaluations gave outputs. If the patience runs out even so, the
        outputs have never changed, and the study ends instead of pausing.
        """
        state, problem = context.state, context.problem
        if pause := context.pause(state.excused, max(PATIENCE, 2 * context.initial)):
            return (None, context.nothing, End.CONSTANT) if enough else pause
        count = state.begun + context.n + context.room
        spare = populations.normals(problem.seed, problem.inputs.dimension, count)
        design = problem.inputs.lightened(self.design)
        queue = np.vstack([design, spare[context.initial :]])[state.begun :]
        rows = np.flatnonzero(~among(queue, context.taken))[: context.room]
        state.begun += int(rows.max(initial=-1)) + 1
        return None, queue[rows], None


def _with_figures(estimate: Estimate | Progress, fits: list[Fit]) -> Estimate | Progress:
    """Add each figure of the fits to the diagnostics, as a list with one entry for each fit."""
    figures = {key: [fit.figures[key] for fit in fits] for key in fits[0].figures}
    return replace(estimate, diagnostics=estimate.diagnostics | figures)
