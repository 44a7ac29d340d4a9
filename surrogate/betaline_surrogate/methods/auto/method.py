"""The default method.

1. Evaluate the median and points around it (`start`).
2. Fit regressions and classifiers (`surrogate`); find pf and its interval (`answers`).
3. While the interval is wide, evaluate where that narrows it most (`enrichment`).
4. Before believing a narrow one, try to prove it wrong (`challenge`).
"""

from dataclasses import asdict, astuple, dataclass, field, replace
from typing import Any

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation import fragility, surrogate
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import among
from betaline_surrogate.gp import model_averaging
from betaline_surrogate.learner import (
    NEGLIGIBLE,
    End,
    Estimate,
    Evidence,
    Posterior,
    Probability,
    Problem,
    Step,
)
from betaline_surrogate.methods.auto import exploration, stopping
from betaline_surrogate.methods.auto.confirmation import Confirmation, Points, Sent
from betaline_surrogate.methods.auto.learning_function import enrich
from betaline_surrogate.methods.auto.targets import Targets
from betaline_surrogate.methods.step import BaseContext, Conclusion
from betaline_surrogate.sampling import initial_design

STOCK = 0.08  # with a field, a fit takes seconds, and chooses this share of the points so far
SILENT = 6  # evaluations without any answer that pause a study: each may have been a time-out


@dataclass(kw_only=True)
class State:
    """Stored with a study. A field may be added, with a default, but none removed."""

    steps: int = 0
    memories: list[model_averaging.Memory] = field(default_factory=list)
    centres: list[list[float]] = field(default_factory=list)
    challenges: Sent = field(default_factory=Sent)
    excused: int = 0
    """Evaluations after which the user, told that nothing solves, chose to go on."""
    curve_challenges: list[Sent] = field(default_factory=list)
    stock: Points = field(default_factory=list)
    """Points that the last fit chose beyond those wanted."""
    shown: dict[str, list[float]] = field(default_factory=dict)
    """That fit's probabilities, which stand while the stock lasts."""

    @classmethod
    def of(cls, stored: dict[str, Any] | None) -> "State":
        stored = stored or {}
        sent: dict[str, Any] = {
            "challenges": Sent(**stored.get("challenges", {})),
            "curve_challenges": [Sent(**each) for each in stored.get("curve_challenges", [])],
        }
        return cls(**stored | sent)


def step(
    problem: Problem,
    evidence: Evidence,
    under_way: Matrix,
    state: dict[str, Any] | None,
    wanted: int,
) -> Step:
    known = State.of(state)
    known.steps += 1
    rng = np.random.default_rng([problem.seed, known.steps])
    context = _AutoContext(problem, evidence, under_way, wanted, known, rng)
    if context.has_stock():
        conclusion = context.hand_out()
    elif context.can_learn():
        conclusion = context.learn()
    else:
        conclusion = context.begin()
    return context.finish(conclusion, asdict(known))


@dataclass(frozen=True, eq=False)
class _AutoContext(BaseContext):
    """One step, and what all of its parts need."""

    state: State
    rng: np.random.Generator

    @property
    def d(self) -> int:
        return self.problem.inputs.dimension

    @property
    def size(self) -> int:
        return initial_design.initial_size(self.problem.inputs)

    def has_stock(self) -> bool:
        return len(self.state.stock) >= max(self.room, 1) and self.budget_left > 0

    def hand_out(self) -> Conclusion:
        stock, self.state.stock = self.state.stock[: self.room], self.state.stock[self.room :]
        shown = {name: Probability(*values) for name, values in self.state.shown.items()}
        estimate = Estimate(
            pf=shown["pf"],
            pf_imputed=shown["imputed"].value,
            p_incompatible=shown.get("region"),
            update=Posterior(pf_prior=shown["prior"]) if "prior" in shown else None,
        )
        return estimate, np.reshape(stock, (-1, self.d)), None

    def can_learn(self) -> bool:
        needed = min(self.d + 2, self.size - 2) if self.n < 2 * self.size else 3
        return bool(self.evidence.ok.sum() >= needed) and len(self.taken) >= self.size

    def begin(self) -> Conclusion:
        is_silent = self.evidence.non_converged.all()  # not even a collapse shows it to work
        if pause := self.pause(self.state.excused, SILENT if is_silent else 2 * self.size):
            return pause
        design = initial_design.initial_design(
            self.problem.inputs, np.random.default_rng([self.problem.seed, 0])
        )
        design = design[~among(design, self.taken)][: self.room]
        return None, self._filled(design, self.room), None

    def learn(self) -> Conclusion:
        answers = self._answers()
        challenges, stood = self._challenges(answers)
        decision = stopping.decide(self, answers, self.rng, is_confirmed=stood)
        proposals = self.nothing if decision.end else self._proposals(challenges, decision.wide)
        is_last = decision.end is not None or self.is_spent
        estimate = decision.targets.estimate(self.problem, self.rng, full=is_last)
        end = stopping.overrule(self, estimate, decision.end)
        if end is End.IMPLAUSIBLE:
            return estimate, self.nothing, end
        estimate = self._bounded(estimate)
        self._keep(proposals[self.room :], estimate)
        return estimate, proposals[: self.room], end

    def _challenges(self, answers: Targets) -> tuple[Matrix, bool]:
        """The points that are owed, and whether all have been answered."""
        owed, stood, state = self.nothing, True, self.state
        curve = fragility.checked(answers.curve)
        state.curve_challenges += [Sent() for _ in curve[len(state.curve_challenges) :]]
        targets = zip(
            [answers.pf, *curve], [state.challenges, *state.curve_challenges], strict=False
        )
        for number, (answer, sent) in enumerate(targets):
            challenge = Confirmation(
                problem=self.problem,
                evidence=self.evidence,
                under_way=np.vstack([self.under_way, owed]),
                answer=answer,
                memories=state.memories,
                sent=sent,
                rng=self.rng,
                prior=answers.prior.probability.value if answers.prior else None,
                # Probes for the curve's rarest end go farthest, and serve all the rest of it.
                probing=number <= 1,
            )
            owed = np.vstack([owed, challenge.owed(max(self.room - len(owed), 0))])
            stood = stood and not len(owed) and not challenge.is_awaited()
        return owed, stood

    def _keep(self, stock: Matrix, estimate: Estimate) -> None:
        self.state.stock = stock.tolist()
        shown = {
            "pf": estimate.pf,
            "imputed": Probability(*[estimate.pf_imputed] * 3),
            "region": estimate.p_incompatible,
            "prior": estimate.update.pf_prior if estimate.update else None,
        }
        self.state.shown = {name: [*astuple(p)] for name, p in shown.items() if p and len(stock)}

    def _bounded(self, estimate: Estimate) -> Estimate:
        """No number of evaluations shows that pf is 0 or 1, whatever the surrogate says."""
        pf, evidence = estimate.pf, self.evidence
        # Constant values tell kriging that nothing can vary, so only their places count.
        unseen = exploration.hidden(evidence.u[evidence.ok], self.rng) if evidence.constant else 0
        if pf.value < NEGLIGIBLE:
            imputed = estimate.pf_imputed if estimate.pf_imputed >= NEGLIGIBLE else 0
            bound = Probability(0, 0, max(pf.high, unseen, NEGLIGIBLE))
            return replace(estimate, pf=bound, pf_imputed=imputed, design_points=[])
        if pf.high == 1:
            low = min(pf.low, pf.value * (1 - self.problem.accuracy / 2), 1 - unseen)
            return replace(estimate, pf=replace(pf, low=low))
        return estimate

    def _answers(self) -> Targets:
        state = self.state
        model, state.memories = surrogate.learn(self.problem, self.evidence, state.memories)
        centres = np.reshape(state.centres, (-1, self.d))
        answers = Targets.of(self.problem, self.evidence, model, centres, self.rng)
        state.centres = answers.pf.survey.mixture.centres.tolist()
        return answers

    def _proposals(self, challenges: Matrix, wide: list[ProbabilityEstimate]) -> Matrix:
        """Beyond the room there is, they are for the stock."""
        proposals, count = challenges[: self.room], self.room
        if self.problem.inputs.fields and len(challenges) <= self.room:
            count = min(count + int(STOCK * self.n), self.budget_left)
        for k, answer in enumerate(wide):
            more = enrich(
                answer.surrogate,
                answer.candidates,
                -(-(count - len(proposals)) // (len(wide) - k)),
                under_way=np.vstack([self.under_way, proposals]),
                finished=self.evidence.u,
                unsolved=self.evidence.u[~self.evidence.ok],
            )
            proposals = np.vstack([proposals, more])
        # With nothing under way and nothing proposed, no later step would ever be taken.
        return proposals if len(self.under_way) else self._filled(proposals, min(self.room, 1))

    def _filled(self, proposals: Matrix, count: int) -> Matrix:
        if len(proposals) >= count:
            return proposals
        taken = np.vstack([self.taken, proposals])
        more = initial_design.fill(
            count - len(proposals), self.evidence.u, self.evidence.ok, taken, self.rng
        )
        return np.vstack([proposals, more])
