"""This module holds subset simulation (Au and Beck 2001), on the model itself.

pf is written as a product of conditional probabilities. The first level is a Monte Carlo sample.
The share p0 of a level with the lowest margins seeds Markov chains, which stay below that margin
and make up the next level, until the margin reaches zero.

Observations are treated as in Papaioannou and Straub. Measurements with the likelihood L become the
event u₀ < Φ⁻¹(c L(x)), with one more standard normal u₀ and c = 1 / max L. There are then three
stages. Levels lead first to the observations Z, and then on to failure F within Z, so their product
from there is P(F ∩ Z) / P(Z). The third stage starts again from the first level, and gives pf
without Z.

A chain moves by u → √(1 − s²) u + s ε, with ε standard normal. That leaves the standard normal
density unchanged in any number of dimensions, and never proposes a point twice. Chains do not wait
for each other within a level, and each has random numbers of its own, so the order in which results
come does not matter.

A `table` is an (n, 3) array of samples, whose columns are the fields of `Sample`.
"""

from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.events import System
from betaline_surrogate.learner import (
    NEGLIGIBLE,
    End,
    Estimate,
    FailureSample,
    Posterior,
    Probability,
    Progress,
)
from betaline_surrogate.methods.direct import imputation
from betaline_surrogate.methods.direct.monte_carlo import TAIL, binomial
from betaline_surrogate.methods.step import Conclusion, StepContext

FIRST_STEP = 0.7  # With this s, about half of the moves stay within a first level of 10%.
ACCEPTANCE = 0.44  # Chains mix best when this share of their moves is accepted.
GAIN = 1.5  # From level to level, ln s changes by this times (acceptance − ACCEPTANCE).
NARROWING = 0.8  # s also shrinks by this factor, since each level is thinner than the last.
# This caps Σ (a − b)² in `scatter`, so that the variance stays finite when all failing samples have
# one ancestor.
MAX_CONCENTRATION = 0.9
STREAM = 2**42  # No other method uses these random numbers.


class Sample(NamedTuple):
    """A sample is one state of a chain: an evaluation, and a value of the extra variable u₀."""

    row: int
    """This is the index of the evaluation in the evidence."""
    u0: float
    ancestor: int
    """This is the row of the sample that it descends from, at the start of its stage."""


@dataclass(kw_only=True)
class State:
    """The state is stored with a study. A field may be added, with a default, but none removed."""

    stage: str
    """The levels lead to "observations", "failure" or "prior". After the last it is "done"."""
    level: int = 0
    chains: list[list[Sample]]
    """These are the chains of the current level. In the first level each has one sample."""
    lengths: list[int]
    """Each chain is complete at this length."""
    tries: list[int]
    """Each chain has proposed this many points in this level, which seeds its next one."""
    sent: dict[str, list[float]] = field(default_factory=dict)
    """By chain, this holds the first coordinate of its point under way, and that point's u₀."""
    below: dict[str, float] = field(default_factory=dict)
    """These upper bounds on the margins of "observations" and "failure" define the level."""
    step: float = FIRST_STEP
    """This is s, the size of a move."""
    accepted: int = 0
    """This many moves have been accepted in this level."""
    first: list[Sample] = field(default_factory=list)
    """These are the samples of the first level, once it is complete."""
    observed: list[Sample] = field(default_factory=list)
    """These are the samples of the first level that lies wholly within the observations."""
    scales: list[float] = field(default_factory=list)
    """Each comparison's margin is divided by its scale, so that a system's can be compared."""
    failing: list[int] = field(default_factory=list)
    """These rows of the evidence are the samples of the last level that fail."""
    imputed: dict[str, list[float]] = field(default_factory=dict)
    """By row, this holds the imputed margins, followed by 1 if they leave failure uncertain.

    They are stored so that later evaluations do not change a level.
    """
    incompatible: int = 0
    """This many draws of the first level were incompatible."""
    reached: float = 1.0
    """This is the probability of the current level, within this stage."""
    levels: list[dict[str, Any]] = field(default_factory=list)
    """These are the diagnostics of each finished level."""
    results: dict[str, dict[str, float]] = field(default_factory=dict)
    """By stage, this holds the probability that was found, and its related figures."""


@dataclass(frozen=True, kw_only=True)
class Subset:
    """Subset simulation has `samples` in each level, of which the share `p0` seed the next."""

    samples: int
    p0: float

    def __call__(self, context: StepContext) -> Conclusion:
        run = _Run(context, self._state(context), max(round(self.p0 * self.samples), 1))
        run.collect()
        while run.state.stage != "done" and run.is_level_full():
            if not run.close_level():
                break
        proposals = run.propose()
        context.state["subset"] = vars(run.state)
        return run.estimate(), proposals, run.end()

    def _state(self, context: StepContext) -> State:
        if "subset" not in context.state:
            stage, n = "observations" if context.problem.is_updated else "failure", self.samples
            return State(stage=stage, chains=[[] for _ in range(n)], lengths=[1] * n, tries=[0] * n)
        kept = context.state["subset"]
        state = State(**{key: copy(value) for key, value in kept.items()})
        state.chains = [[Sample(*sample) for sample in chain] for chain in state.chains]
        return state


def scatter(ancestors: Vector, start: Vector) -> tuple[float, float]:
    """Return the variance of ln pf, and the effective number of lineages that it rests on.

    A lineage is all samples with one ancestor, and lineages are nearly independent. `ancestors` are
    those of the failing samples, and `start` those at the start of the stage. If a lineage holds
    the share a of the former and b of the latter, then 1 + cov² ≈ 1 / (1 − Σ (a − b)²), which
    includes the dependence between levels. The effective number is 1 / Σ a².
    """
    size = int(max(ancestors.max(), start.max())) + 1
    a = np.bincount(ancestors.astype(np.intp), minlength=size) / len(ancestors)
    b = np.bincount(start.astype(np.intp), minlength=size) / len(start)
    return float(-np.log1p(-min(np.sum((a - b) ** 2), MAX_CONCENTRATION))), float(1 / (a @ a))


class _Run:
    """A run does the work of one step, and changes the state in place."""

    def __init__(self, context: StepContext, state: State, seeds: int) -> None:
        self.context, self.state, self.seeds = context, state, seeds
        self.problem, self.evidence = context.problem, context.evidence
        self.g = self.evidence.a - self.evidence.b
        self.uncertain = np.zeros(len(self.evidence.u), bool)
        self._restore(state.imputed)

    def collect(self) -> None:
        """Accept or reject the move of each chain whose point has been evaluated.

        A chain whose point was withdrawn becomes idle, and so proposes a new one.
        """
        state, evidence = self.state, self.evidence
        rows = {key: row for row, key in enumerate(evidence.u[:, 0].tolist())}
        busy = set(self.context.under_way[:, 0].tolist())
        excluded = imputation.excluded(self.problem, evidence)
        finished = {int(c): (rows[key], u0) for c, (key, u0) in state.sent.items() if key in rows}
        state.sent = {c: sent for c, sent in state.sent.items() if sent[0] in busy}
        if state.level == 0:
            for c, (row, u0) in finished.items():
                state.incompatible += int(evidence.incompatible[row])
                state.chains[c] = [] if excluded[row] else [Sample(row, u0, row)]
            return
        moves = {
            c: Sample(row, u0, state.chains[c][-1].ancestor) for c, (row, u0) in finished.items()
        }
        moves = {c: sample for c, sample in moves.items() if not excluded[sample.row]}
        table = np.reshape(list(moves.values()), (-1, 3))
        self._impute(table)
        inside = np.all([self._margin(of, table) < bound for of, bound in state.below.items()], 0)
        taken = {c: moves[c] for c, is_inside in zip(moves, inside, strict=True) if is_inside}
        state.accepted += len(taken)
        for c in finished:
            state.chains[c].append(taken.get(c, state.chains[c][-1]))

    def is_level_full(self) -> bool:
        return list(map(len, self.state.chains)) == self.state.lengths

    def propose(self) -> Matrix:
        """Return the next point of idle chains, the shortest first so that all end together."""
        state, d, points = self.state, self.evidence.u.shape[1], []
        idle = [
            c
            for c, chain in enumerate(state.chains)
            if len(chain) < state.lengths[c] and str(c) not in state.sent
        ]
        for c in sorted(idle, key=lambda c: len(state.chains[c]))[: self.context.room]:
            rng = np.random.default_rng([self.problem.seed, STREAM, state.level, c, state.tries[c]])
            v = rng.standard_normal(d + 1)
            if state.chains[c]:
                last = state.chains[c][-1]
                former = np.append(self.evidence.u[last.row], last.u0)
                v = np.sqrt(1 - state.step**2) * former + state.step * v
            state.tries[c] += 1
            state.sent[str(c)] = [float(v[0]), float(v[-1])]
            points.append(v[:-1])
        return np.reshape(points, (-1, d))

    def close_level(self) -> bool:
        """Start the next level or stage, and return True.

        If no evaluation has given outputs, empty the level to draw it again, and return False.
        """
        state, samples = self.state, [sample for chain in self.state.chains for sample in chain]
        table = np.array(samples)
        if not self.evidence.ok.any():
            state.chains = [[] for _ in state.chains]
            return False
        if not state.first:
            self._impute(table)
            state.first = samples
            low, high = np.quantile(self.g[:, table[:, 0].astype(np.intp)], [0.1, 0.9], axis=1)
            state.scales = np.where(high > low, high - low, 1).tolist()
        if state.stage == "failure" and self.problem.is_updated and not state.observed:
            state.observed = samples
        if moves := sum(state.lengths) - len(state.lengths):
            miss = state.accepted / moves - ACCEPTANCE
            state.step = float(min(state.step * NARROWING * np.exp(GAIN * miss), 1))

        of = "observations" if state.stage == "observations" else "failure"
        margin = self._margin(of, table)
        # The next level lies strictly below this sample's margin, which is unbiased even with ties.
        bound = max(float(np.sort(margin)[self.seeds]), 0.0)
        inside = margin < bound
        acceptance = round(state.accepted / moves, 3) if moves else None
        share = float(inside.mean())
        state.levels.append({"stage": state.stage, "share": share, "acceptance": acceptance})
        if not inside.any() or state.reached * share < NEGLIGIBLE:
            upper = state.reached * max(share, -np.log(TAIL) / self.seeds)
            self._finish({"value": 0.0, "low": 0.0, "high": min(upper, 1.0)})
        elif bound > 0:
            state.reached *= share
            self._grow(table[inside], state.below | {of: bound})
        elif state.stage == "observations":
            state.results[state.stage] = {"value": state.reached * share}
            state.stage, state.reached = "failure", 1.0
            table[:, 2] = table[:, 0]  # Each sample becomes its own ancestor.
            self._grow(table[inside], {of: 0.0})
        else:
            if state.stage == "failure":
                state.failing = table[inside, 0].astype(int).tolist()
            self._finish(self._result(table, margin))
        return True

    def _grow(self, seeds: Matrix, below: dict[str, float]) -> None:
        """Start a level with one chain from each seed, and as many samples in all as before."""
        state, total = self.state, sum(self.state.lengths)
        state.level, state.below, state.accepted = state.level + 1, below, 0
        order = np.random.default_rng([self.problem.seed, STREAM, state.level]).permutation(seeds)
        state.chains = [[Sample(int(row), float(u0), int(root))] for row, u0, root in order]
        state.lengths = [(total + c) // len(seeds) for c in range(len(seeds))]
        state.tries = [0] * len(seeds)

    def _finish(self, result: dict[str, float]) -> None:
        """Record the result of this stage, and go on to the prior pf if that is still needed."""
        state = self.state
        state.results[state.stage] = result
        if state.stage == "failure" and self.problem.is_updated:
            state.stage, state.reached, state.step = "prior", 1.0, FIRST_STEP
            self._grow(np.array(state.first), {})
        else:
            state.stage = "done"

    def _result(self, table: Matrix, margin: Vector) -> dict[str, float]:
        """Return a stage's probability and interval, from the samples of its last level.

        The interval is lognormal, with Student's factor for the number of lineages. Samples whose
        imputed margins are uncertain count as safe for its lower end, and as failing for its upper.
        """
        state, rows, fails = self.state, table[:, 0].astype(np.intp), margin < 0
        start = state.observed if state.stage == "failure" and state.observed else state.first
        variance, lineages = scatter(table[fails, 2], np.array(start)[:, 2])
        factor = np.exp(special.stdtrit(lineages, 1 - TAIL) * np.sqrt(variance))
        uncertain = self.uncertain[rows] & np.isfinite(margin)
        low = state.reached * np.mean(fails & ~uncertain) / factor
        return {
            "value": state.reached * float(fails.mean()),
            "low": float(min(low, 1 + np.log(TAIL) / len(rows))),
            "high": float(min(state.reached * np.mean(fails | uncertain) * factor, 1)),
            "cov": float(np.sqrt(np.expm1(variance))),
            "unsolved": state.reached * float(np.mean(fails & self.evidence.non_converged[rows])),
        }

    def _margin(self, of: str, table: Matrix) -> Vector:
        """Return each sample's margin, which is negative within "failure" or "observations"."""
        problem, rows = self.problem, table[:, 0].astype(np.intp)
        g = self.g[:, rows]
        scaled = g / np.array(self.state.scales)[:, None]
        if of == "failure":
            counted = imputation.counted(problem, self.evidence)[rows]
            return np.where(counted, -np.inf, System(problem.cut_sets).margin(scaled))
        parts = [System(cut_sets).margin(scaled) for cut_sets in problem.holds]
        if problem.measured:
            log_likelihood = -sum((g[m.row] / m.sd) ** 2 for m in problem.measured) / 2
            parts.append(table[:, 1] - special.ndtri_exp(log_likelihood))
        return np.asarray(np.max(parts, axis=0))

    def _impute(self, table: Matrix) -> None:
        """Impute and store the margins of the samples that have no outputs."""
        rows = table[:, 0].astype(np.intp)
        rows = rows[~self.evidence.ok[rows]]
        margins, uncertain = imputation.impute(self.problem, self.evidence, rows)
        new = dict(zip(map(str, rows), np.vstack([margins, uncertain]).T.tolist(), strict=True))
        self.state.imputed |= new
        self._restore(new)

    def _restore(self, imputed: dict[str, list[float]]) -> None:
        for row, values in imputed.items():
            self.g[:, int(row)], self.uncertain[int(row)] = values[:-1], values[-1]

    def end(self) -> End | None:
        if self.state.stage != "done":
            return None
        if "failure" not in self.state.results:
            return End.IMPLAUSIBLE
        return End.CONVERGED if self.state.results["failure"]["value"] else End.NEVER_FAILS

    def estimate(self) -> Estimate | Progress | None:
        state, problem = self.state, self.problem
        if not state.first:
            return None
        found, count = state.results.get("failure", {}), state.incompatible
        draws = len(state.first) + (0 if problem.incompatible_fails else count)
        region = binomial(count, count, count, draws) if count else None
        diagnostics = {"stage": state.stage, "cov": found.get("cov"), "levels": state.levels}
        if found:
            pf = _probability(found)
        elif state.stage == "failure" and (bound := 2 * state.reached) < 1:
            pf = Probability(0.0, 0.0, bound)  # pf lies below the level that has been reached.
        else:
            return Progress(diagnostics=diagnostics, p_incompatible=region)
        update = None
        if "prior" in state.results:
            u = self.evidence.u[[sample[0] for sample in state.observed]]
            moments = problem.inputs.moments(u, np.ones(len(u)))
            update = Posterior(pf_prior=_probability(state.results["prior"]), moments=moments)
        ones = np.ones(len(state.failing))
        sample = FailureSample(u=self.evidence.u[state.failing], weights=ones, fails=ones)
        # Failing points alone do not show how a condition changes the inputs' distribution.
        is_conditional = problem.is_updated or (count and not problem.incompatible_fails)
        return Estimate(
            pf=pf,
            sample=None if is_conditional else sample,
            pf_imputed=0.0 if self.evidence.incompatible.any() else pf.value,
            p_incompatible=region,
            pf_unsolved=found.get("unsolved", 0.0),
            pf_rough=pf.value,
            update=update,
            diagnostics=diagnostics,
        )


def _probability(result: dict[str, float]) -> Probability:
    return Probability(result["value"], result["low"], result["high"])
