"""The default method.

1. Evaluate the median and points around it (`start`).
2. Fit regressions and classifiers (`surrogate`); find pf and its interval (`assessment`).
3. While the interval is wide, evaluate where that narrows it most (`enrichment`).
4. Before believing a narrow one, try to prove it wrong (`challenge`).
"""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from betaline_surrogate import assessment, probes, regression, start, surrogate
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.assessment import Answer
from betaline_surrogate.challenge import Challenge, Sent
from betaline_surrogate.enrichment import enrich
from betaline_surrogate.events import System
from betaline_surrogate.learner import (
    NEGLIGIBLE,
    End,
    Estimate,
    Evidence,
    Probability,
    Problem,
    Step,
)

HINTS = 12  # evaluations inside an event, at which the integration looks for its regions


@dataclass(kw_only=True)
class State:
    """Stored with a study. A field may be added, with a default, but none removed."""

    steps: int = 0
    memories: list[regression.Memory] = field(default_factory=list)
    centres: list[list[float]] = field(default_factory=list)
    challenges: Sent = field(default_factory=Sent)
    excused: int = 0
    """Evaluations after which the user, told that nothing solves, chose to go on."""


def step(
    problem: Problem,
    evidence: Evidence,
    under_way: Matrix,
    state: dict[str, Any] | None,
    wanted: int,
) -> Step:
    known = replace(State(**state), challenges=Sent(**state["challenges"])) if state else State()
    turn = _Turn(problem, evidence, under_way, known, wanted)
    estimate, proposals, end = turn.learn() if turn.can_learn() else turn.begin()
    if end is None and turn.spent:
        end = End.SPENT
    return Step(estimate=estimate, proposals=proposals, state=asdict(turn.state), end=end)


class _Turn:
    """One step, and what all of its parts need."""

    def __init__(
        self, problem: Problem, evidence: Evidence, under_way: Matrix, state: State, wanted: int
    ) -> None:
        self.problem, self.evidence, self.under_way = problem, evidence, under_way
        self.state = replace(state, steps=state.steps + 1)
        self.rng = np.random.default_rng([problem.seed, self.state.steps])
        self.n, self.d = evidence.u.shape
        self.taken = np.vstack([evidence.u, under_way])
        self.nothing = self.taken[:0]
        self.room = max(min(wanted, problem.budget - len(self.taken)), 0)
        self.spent = self.n >= problem.budget

    def can_learn(self) -> bool:
        size = start.size(self.d)
        needed = self.d + 2 if self.n < 2 * size else 3
        return bool(self.evidence.ok.sum() >= needed) and len(self.taken) >= size

    def begin(self) -> tuple[None, Matrix, End | None]:
        if self.n >= self.state.excused + 2 * start.size(self.d):
            if not len(self.under_way):
                self.state.excused = self.n
            return None, self.nothing, End.NOTHING_SOLVES
        design = start.design(self.d, np.random.default_rng([self.problem.seed, 0]))
        design = design[~start.among(design, self.taken)][: self.room]
        return None, self._filled(design, self.room), None

    def learn(self) -> tuple[Estimate, Matrix, End | None]:
        pf, region = self._answers()
        challenge = Challenge(
            problem=self.problem,
            evidence=self.evidence,
            under_way=self.under_way,
            answer=pf,
            memories=self.state.memories,
            sent=self.state.challenges,
            rng=self.rng,
        )
        challenges = challenge.owed(self.room)
        stood = not len(challenges) and not challenge.is_awaited()
        answers = [pf, region] if region else [pf]
        wide = [answer for answer in answers if answer.error > answer.accuracy]

        end = None
        if (pf.is_negligible and stood) or self._fruitless(pf):
            end = End.NEVER_FAILS
        elif (stood and not wide) or self.spent:
            pf, region = pf.refined(self.rng), region and region.refined(self.rng)
            answers = [pf, region] if region else [pf]
            wide = [answer for answer in answers if answer.probability.error > answer.accuracy]
            if stood and not wide:
                end = End.CONVERGED if pf.probability.value >= NEGLIGIBLE else End.NEVER_FAILS
            elif any(2.5 * answer.tally.cov > answer.accuracy for answer in wide) and stood:
                end = End.SAMPLING_LIMIT

        proposals = self.nothing if end else self._proposals(challenges, wide)
        last = end is not None or self.spent
        estimate = assessment.estimate(self.problem, pf, region, self.rng, full=last)
        if end and self.evidence.constant:
            end = End.CONSTANT
        return self._bounded(estimate), proposals, end

    def _bounded(self, estimate: Estimate) -> Estimate:
        """No number of evaluations shows that pf is 0 or 1, whatever the surrogate says."""
        pf, evidence = estimate.pf, self.evidence
        # Constant values tell kriging that nothing can vary, so only their places count.
        unseen = probes.hidden(evidence.u[evidence.ok], self.rng) if evidence.constant else 0
        if pf.value < NEGLIGIBLE:
            imputed = estimate.pf_imputed if estimate.pf_imputed >= NEGLIGIBLE else 0
            bound = Probability(0, 0, max(pf.high, unseen, NEGLIGIBLE))
            return replace(estimate, pf=bound, pf_imputed=imputed, design_points=[])
        if pf.high == 1:
            low = min(pf.low, pf.value * (1 - self.problem.accuracy / 2), 1 - unseen)
            return replace(estimate, pf=replace(pf, low=low))
        return estimate

    def _answers(self) -> tuple[Answer, Answer | None]:
        """pf, and p_incompatible once an evaluation has been incompatible."""
        problem, u, state = self.problem, self.evidence.u, self.state
        model, state.memories = surrogate.learn(problem, self.evidence, state.memories)
        failing = u[model.pf.event.margin(model.margins(u)) < 0]
        hints = np.vstack([np.reshape(state.centres, (-1, self.d)), start.spread(HINTS, failing)])
        pf = Answer.of(model, problem.accuracy, hints, self.rng)
        state.centres = pf.survey.mixture.centres.tolist()
        if (region := model.region()) is None:
            return pf, None
        hints = start.spread(HINTS, u[self.evidence.incompatible])
        return pf, Answer.of(region, problem.p_incompatible_accuracy, hints, self.rng)

    def _fruitless(self, pf: Answer) -> bool:
        """A good part of the budget has found no failure, though the bound is still not tiny."""
        patience = max(4 * start.size(self.d), self.problem.budget // 4)
        evidence = self.evidence
        failed = System(self.problem.cut_sets).margin(evidence.a - evidence.b)[evidence.ok] < 0
        return pf.probability.value < NEGLIGIBLE and self.n >= patience and not failed.any()

    def _proposals(self, challenges: Matrix, wide: list[Answer]) -> Matrix:
        proposals = challenges[: self.room]
        for k, answer in enumerate(wide):
            more = enrich(
                answer.surrogate,
                answer.witnesses,
                -(-(self.room - len(proposals)) // (len(wide) - k)),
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
        more = start.fill(
            count - len(proposals), self.evidence.u, self.evidence.ok, taken, self.rng
        )
        return np.vstack([proposals, more])
