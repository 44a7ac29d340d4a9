"""Subset simulation (Au and Beck), with observations as in Papaioannou and Straub.

Measurements become the event u₀ < Φ⁻¹(c L(x)), with one more standard normal u₀ and c = 1 / max L.
Levels lead first to the observations Z, then on to failure within Z, so their product from there
is P(F ∩ Z) / P(Z). A third descent, from the first level, gives pf without Z.

A chain moves by u → √(1 − s²) u + s ε, which leaves φ unchanged in any number of dimensions and
never repeats a point. Chains do not wait for each other within a level, and each has random
numbers of its own, so the order in which results come does not matter.
"""

from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.events import System
from betaline_surrogate.learner import NEGLIGIBLE, End, Estimate, Posterior, Probability
from betaline_surrogate.methods.direct import imputation
from betaline_surrogate.methods.direct.monte_carlo import TAIL, binomial
from betaline_surrogate.methods.step import Conclusion, StepContext

FIRST_STEP = 0.7  # s, of which half the moves stay within a first level of 10%
ACCEPTANCE = 0.44  # at which chains mix best
GAIN = 1.5  # ln s changes by this times the miss in acceptance, from one level to the next
NARROWING = 0.8  # and by this factor, since each level is thinner than the last
MAX_KINSHIP = 0.9  # of samples with one ancestor, beyond which their scatter says nothing
STREAM = 2**42


class Sample(NamedTuple):
    row: int
    """Of the evidence."""
    u0: float
    ancestor: int
    """The row of the sample that it descends from, in the first level of its descent."""


@dataclass(kw_only=True)
class State:
    """Stored with a study. A field may be added, with a default, but none removed."""

    stage: str
    """What the levels lead to: "observations", "failure" or "prior"; or else "done"."""
    level: int = 0
    chains: list[list[Sample]]
    lengths: list[int]
    tries: list[int]
    sent: dict[str, list[float]] = field(default_factory=dict)
    """By chain: the first coordinate of its candidate, and the candidate's u₀."""
    below: dict[str, float] = field(default_factory=dict)
    """The level: bounds on the margin of "observations" and of "failure"."""
    step: float = FIRST_STEP
    accepted: int = 0
    first: list[Sample] = field(default_factory=list)
    observed: list[Sample] = field(default_factory=list)
    scales: list[float] = field(default_factory=list)
    """Of each comparison, so that those of a system can be ranked together."""
    imputed: dict[str, list[float]] = field(default_factory=dict)
    """By row: the margins, and 1 if they are in doubt. Kept, so that a level stays as it was."""
    incompatible: int = 0
    """Among the draws of the first level."""
    reached: float = 1.0
    """The probability of the level, within this stage."""
    levels: list[dict[str, Any]] = field(default_factory=list)
    results: dict[str, dict[str, float]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Subset:
    samples: int
    p0: float

    def __call__(self, turn: StepContext) -> Conclusion:
        run = _Run(turn, self._state(turn), max(round(self.p0 * self.samples), 1))
        run.collect()
        while run.state.stage != "done" and run.is_level_full():
            if not run.close_level():
                break
        proposals = run.propose()
        turn.state["subset"] = vars(run.state)
        return run.estimate(), proposals, run.end()

    def _state(self, turn: StepContext) -> State:
        if "subset" not in turn.state:
            stage, n = "observations" if turn.problem.is_updated else "failure", self.samples
            return State(stage=stage, chains=[[] for _ in range(n)], lengths=[1] * n, tries=[0] * n)
        kept = turn.state["subset"]
        state = State(**{key: copy(value) for key, value in kept.items()})
        state.chains = [[Sample(*sample) for sample in chain] for chain in state.chains]
        return state


def scatter(ancestors: Vector, start: Vector) -> tuple[float, float]:
    """The variance of ln pf, and the effective number of lineages that it is known from.

    Lineages are nearly independent. If one holds the share a of the failing samples and held b at
    the start, then 1 + cov² ≈ 1 / (1 − Σ (a − b)²), with the dependence between levels included.
    """
    size = int(max(ancestors.max(), start.max())) + 1
    a, b = (
        np.bincount(each.astype(np.intp), minlength=size) / len(each) for each in (ancestors, start)
    )
    return float(-np.log1p(-min(np.sum((a - b) ** 2), MAX_KINSHIP))), float(1 / (a @ a))


class _Run:
    def __init__(self, turn: StepContext, state: State, seeds: int) -> None:
        self.turn, self.state, self.seeds = turn, state, seeds
        self.problem, self.evidence = turn.problem, turn.evidence
        self.g = self.evidence.a - self.evidence.b
        self.doubtful = np.zeros(len(self.evidence.u), bool)
        self._restore(state.imputed)

    def collect(self) -> None:
        """Move each chain whose candidate is back. One that was withdrawn is drawn anew."""
        state, evidence = self.state, self.evidence
        rows = {key: row for row, key in enumerate(evidence.u[:, 0].tolist())}
        busy, excluded = (
            set(self.turn.under_way[:, 0].tolist()),
            imputation.excluded(self.problem, evidence),
        )
        back = {int(c): (rows[key], u0) for c, (key, u0) in state.sent.items() if key in rows}
        state.sent = {c: sent for c, sent in state.sent.items() if sent[0] in busy}
        if state.level == 0:
            for c, (row, u0) in back.items():
                state.incompatible += int(evidence.incompatible[row])
                state.chains[c] = [] if excluded[row] else [Sample(row, u0, row)]
            return
        moves = {c: Sample(row, u0, state.chains[c][-1].ancestor) for c, (row, u0) in back.items()}
        moves = {c: sample for c, sample in moves.items() if not excluded[sample.row]}
        table = np.reshape(list(moves.values()), (-1, 3))
        self._impute(table)
        inside = np.all([self._margin(of, table) < bound for of, bound in state.below.items()], 0)
        taken = {c: moves[c] for c, is_inside in zip(moves, inside, strict=True) if is_inside}
        state.accepted += len(taken)
        for c in back:
            state.chains[c].append(taken.get(c, state.chains[c][-1]))

    def is_level_full(self) -> bool:
        return list(map(len, self.state.chains)) == self.state.lengths

    def propose(self) -> Matrix:
        """For the shortest chains first, so that all of them end together."""
        state, d, points = self.state, self.evidence.u.shape[1], []
        idle = [
            c
            for c, chain in enumerate(state.chains)
            if len(chain) < state.lengths[c] and str(c) not in state.sent
        ]
        for c in sorted(idle, key=lambda c: len(state.chains[c]))[: self.turn.room]:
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
        """Start the next level or stage. False if nothing has given outputs to rank by."""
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
        # Strictly below the next sample's margin: that is unbiased, with ties as without.
        bound = max(float(np.sort(margin)[self.seeds]), 0.0)
        inside = margin < bound
        acceptance = round(state.accepted / moves, 3) if moves else None
        state.levels.append(
            {"stage": state.stage, "share": float(inside.mean()), "acceptance": acceptance}
        )
        if not inside.any() or state.reached * inside.mean() < NEGLIGIBLE:
            upper = state.reached * max(float(inside.mean()), -np.log(TAIL) / self.seeds)
            self._finish({"value": 0.0, "low": 0.0, "high": min(upper, 1.0)})
        elif bound > 0:
            state.reached *= float(inside.mean())
            self._grow(table[inside], state.below | {of: bound})
        elif state.stage == "observations":
            state.results[state.stage] = {"value": state.reached * float(inside.mean())}
            state.stage, state.reached = "failure", 1.0
            table[:, 2] = table[:, 0]
            self._grow(table[inside], {of: 0.0})
        else:
            self._finish(self._result(table, margin))
        return True

    def _grow(self, seeds: Matrix, below: dict[str, float]) -> None:
        state, total = self.state, sum(self.state.lengths)
        state.level, state.below, state.accepted = state.level + 1, below, 0
        order = np.random.default_rng([self.problem.seed, STREAM, state.level]).permutation(seeds)
        state.chains = [[Sample(int(row), float(u0), int(root))] for row, u0, root in order]
        state.lengths = [(total + c) // len(seeds) for c in range(len(seeds))]
        state.tries = [0] * len(seeds)

    def _finish(self, result: dict[str, float]) -> None:
        state = self.state
        state.results[state.stage] = result
        if state.stage == "failure" and self.problem.is_updated:
            state.stage, state.reached, state.step = "prior", 1.0, FIRST_STEP
            self._grow(np.array(state.first), {})
        else:
            state.stage = "done"

    def _result(self, table: Matrix, margin: Vector) -> dict[str, float]:
        state, rows, fails = self.state, table[:, 0].astype(np.intp), margin < 0
        start = np.array(
            state.observed if state.stage == "failure" and state.observed else state.first
        )
        variance, lineages = scatter(table[fails, 2], start[:, 2])
        reach = np.exp(special.stdtrit(lineages, 1 - TAIL) * np.sqrt(variance))
        doubtful = self.doubtful[rows] & np.isfinite(margin)
        low = state.reached * np.mean(fails & ~doubtful) / reach
        return {
            "value": state.reached * float(fails.mean()),
            "low": float(min(low, 1 + np.log(TAIL) / len(rows))),
            "high": float(min(state.reached * np.mean(fails | doubtful) * reach, 1)),
            "cov": float(np.sqrt(np.expm1(variance))),
            "unsolved": state.reached * float(np.mean(fails & self.evidence.non_converged[rows])),
        }

    def _margin(self, of: str, table: Matrix) -> Vector:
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
        rows = table[:, 0].astype(np.intp)
        rows = rows[~self.evidence.ok[rows]]
        margins, doubtful = imputation.impute(self.problem, self.evidence, rows)
        new = dict(zip(map(str, rows), np.vstack([margins, doubtful]).T.tolist(), strict=True))
        self.state.imputed |= new
        self._restore(new)

    def _restore(self, imputed: dict[str, list[float]]) -> None:
        for row, values in imputed.items():
            self.g[:, int(row)], self.doubtful[int(row)] = values[:-1], values[-1]

    def end(self) -> End | None:
        if self.state.stage != "done":
            return None
        if "failure" not in self.state.results:
            return End.IMPLAUSIBLE
        return End.CONVERGED if self.state.results["failure"]["value"] else End.NEVER_FAILS

    def estimate(self) -> Estimate | None:
        state, problem = self.state, self.problem
        if not state.first:
            return None
        # Until the last level, pf is only known to lie below the one that has been reached.
        bound = min(2 * state.reached, 1.0) if state.stage == "failure" else 1.0
        found = state.results.get("failure", {"value": 0.0, "low": 0.0, "high": bound})
        pf, count = _probability(found), state.incompatible
        draws = len(state.first) + (0 if problem.incompatible_fails else count)
        update = None
        if "prior" in state.results:
            u = self.evidence.u[[sample[0] for sample in state.observed]]
            moments = problem.inputs.moments(u, np.ones(len(u)))
            update = Posterior(pf_prior=_probability(state.results["prior"]), moments=moments)
        return Estimate(
            pf=pf,
            pf_imputed=0.0 if self.evidence.incompatible.any() else pf.value,
            p_incompatible=binomial(count, count, count, draws) if count else None,
            pf_unsolved=found.get("unsolved", 0.0),
            pf_rough=pf.value,
            update=update,
            diagnostics={"stage": state.stage, "cov": found.get("cov"), "levels": state.levels},
        )


def _probability(result: dict[str, float]) -> Probability:
    return Probability(result["value"], result["low"], result["high"])
