"""This module takes one step of the default method, `auto`. The coordinator calls `step`.

1. Evaluate the median and points around it (`sampling.initial_design`).
2. Fit regressions and classifiers (`estimation.surrogate`). Find pf and its interval (`targets`).
3. While the interval is wide, evaluate where that narrows it most (`learning_function`).
4. Once it is narrow, make extra runs that try to disprove it (`confirmation`).
5. End when it is narrow and those runs have not disproved it (`stopping`).

Points are the rows of (count, d) arrays in standard normal space u.
"""

import math
from dataclasses import asdict, astuple, dataclass, field, replace
from typing import Any

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation import fragility, surrogate
from betaline_surrogate.estimation.integration import PILOT, POOL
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
from betaline_surrogate.methods.auto import exploration, stopping, strays
from betaline_surrogate.methods.auto.confirmation import Confirmation, Points, Sent
from betaline_surrogate.methods.auto.learning_function import enrich, seek_values
from betaline_surrogate.methods.auto.targets import Targets
from betaline_surrogate.methods.step import BaseContext, Conclusion
from betaline_surrogate.modes.regression import Explanations
from betaline_surrogate.sampling import initial_design

# With a random field a fit takes seconds, so it chooses points ahead: this share of the evaluations
# so far.
AHEAD = 0.08
# The search ignores modes below the accuracy. With several modes, the interval allows for one of
# this share of it.
SMALL_MODES = 0.6
FAR = 4.0  # An error of this many times the accuracy will not end the study in the next step.
# If none has converged, this many pause a study. They are few, as each may have been a time-out.
MAX_NON_CONVERGED = 6


@dataclass(kw_only=True)
class State:
    """This state is stored with a study. A field may be added, with a default, but none removed."""

    steps: int = 0
    memories: list[model_averaging.Memory] = field(default_factory=list)
    """Each regression's next fit starts from its entry here."""
    centres: list[list[float]] = field(default_factory=list)
    """The last integration found the failure regions at these points."""
    challenges: Sent = field(default_factory=Sent)
    """These are the confirmation runs for pf."""
    excused: int = 0
    """This many evaluations had finished when the study last paused because nothing solved."""
    curve_challenges: list[Sent] = field(default_factory=list)
    """These are the confirmation runs for some thresholds of a fragility curve."""
    stock: Points = field(default_factory=list)
    """The last fit chose these points ahead. Later steps propose them without a new fit."""
    shown: dict[str, list[float]] = field(default_factory=dict)
    """These are that fit's probabilities, which those steps report again."""
    is_far: bool = False
    """The last interval was so wide that a small integration sample will do for the next."""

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
    """Take one step, and propose up to `wanted` points."""
    known = State.of(state)
    known.steps += 1
    rng = np.random.default_rng([problem.seed, known.steps])
    context = _AutoContext(problem, evidence, under_way, wanted, known, rng)
    if context.has_points_ahead():
        conclusion = context.propose_points_ahead()
    elif context.can_learn():
        conclusion = context.learn()
    else:
        conclusion = context.begin()
    return context.finish(conclusion, asdict(known))


@dataclass(frozen=True, eq=False)
class _AutoContext(BaseContext):
    """This is the context of one step. Its methods do the work, and change `state` as they go."""

    state: State
    rng: np.random.Generator

    @property
    def d(self) -> int:
        return self.problem.inputs.dimension

    @property
    def initial(self) -> int:
        """Return the size of the initial design."""
        return initial_design.initial_size(self.problem.inputs)

    def has_points_ahead(self) -> bool:
        return len(self.state.stock) >= max(self.room, 1) and self.budget_left > 0

    def propose_points_ahead(self) -> Conclusion:
        """Propose points that the last fit chose ahead, and repeat its estimate."""
        points, self.state.stock = self.state.stock[: self.room], self.state.stock[self.room :]
        shown = {name: Probability(*values) for name, values in self.state.shown.items()}
        estimate = Estimate(
            pf=shown["pf"],
            pf_imputed=shown["imputed"].value,
            p_incompatible=shown.get("region"),
            update=Posterior(pf_prior=shown["prior"]) if "prior" in shown else None,
        )
        return estimate, np.reshape(points, (-1, self.d)), None

    def can_learn(self) -> bool:
        needed = min(self.d + 2, self.initial - 2) if self.n < 2 * self.initial else 3
        return bool(self.evidence.ok.sum() >= needed) and len(self.taken) >= self.initial

    def begin(self) -> Conclusion:
        """Propose the rest of the initial design, and then points that fill the space."""
        # An incompatible outcome at least shows that the solver runs, so it earns more patience.
        none_converged = self.evidence.non_converged.all()
        if pause := self.pause(
            self.state.excused, MAX_NON_CONVERGED if none_converged else 2 * self.initial
        ):
            return pause
        design = initial_design.initial_design(
            self.problem.inputs, np.random.default_rng([self.problem.seed, 0])
        )
        design = design[~among(design, self.taken)][: self.room]
        return None, self._filled(design, self.room), None

    def learn(self) -> Conclusion:
        """Fit the surrogate, decide whether to stop, and choose the next points."""
        due, decision = self._decided(Explanations.ALL)
        if decision.end is End.CONVERGED and decision.targets.pf.surrogate.has_chains:
            # A few states of the chains can agree by luck, and the study would end just then.
            due, decision = self._decided(Explanations.THOROUGH)
        proposals = self.nothing if decision.end else self._proposals(due, decision.wide)
        is_last = decision.end is not None or self.is_spent
        estimate = decision.targets.estimate(self.problem, self.evidence, self.rng, full=is_last)
        end = stopping.overrule(self, estimate, decision.end)
        if end is End.IMPLAUSIBLE:
            return estimate, self.nothing, end
        if is_last:
            estimate = replace(estimate, search=self.state.challenges.outcome())
            pf, memories = decision.targets.pf, self.state.memories
            estimate = strays.with_strays(
                estimate, self.problem, self.evidence, pf, memories, self.rng
            )
        estimate = self._bounded(estimate)
        self._keep_ahead(proposals[self.room :], estimate)
        return estimate, proposals[: self.room], end

    def _decided(self, explanations: Explanations) -> tuple[Matrix, stopping.Decision]:
        """Fit the surrogate, and return the confirmation runs that are due and the decision."""
        targets = self._targets(explanations)
        due, is_confirmed = self._confirmation_points(targets)
        return due, stopping.decide(self, targets, self.rng, is_confirmed=is_confirmed)

    def _confirmation_points(self, targets: Targets) -> tuple[Matrix, bool]:
        """Return the confirmation runs that are due, and whether none is due or under way."""
        due, is_confirmed, state = self.nothing, True, self.state
        curve = fragility.checked(targets.curve)
        state.curve_challenges += [Sent() for _ in curve[len(state.curve_challenges) :]]
        pairs = zip([targets.pf, *curve], [state.challenges, *state.curve_challenges], strict=False)
        for number, (target, sent) in enumerate(pairs):
            confirmation = Confirmation(
                problem=self.problem,
                evidence=self.evidence,
                under_way=np.vstack([self.under_way, due]),
                target=target,
                sent=sent,
                rng=self.rng,
                prior=targets.prior.probability.value if targets.prior else None,
                # Probes for the curve's rarest threshold go farthest, and serve the others too.
                probing=number <= 1,
            )
            due = np.vstack([due, confirmation.due(max(self.room - len(due), 0))])
            is_confirmed = is_confirmed and not len(due) and not confirmation.is_awaited()
        return due, is_confirmed

    def _keep_ahead(self, ahead: Matrix, estimate: Estimate) -> None:
        """Store the points chosen ahead, with the probabilities to report while they last."""
        self.state.stock = ahead.tolist()
        shown = {
            "pf": estimate.pf,
            "imputed": Probability(*[estimate.pf_imputed] * 3),
            "region": estimate.p_incompatible,
            "prior": estimate.update.pf_prior if estimate.update else None,
        }
        self.state.shown = {name: [*astuple(p)] for name, p in shown.items() if p and len(ahead)}

    def _bounded(self, estimate: Estimate) -> Estimate:
        """Return the estimate with an interval that claims no more than the evaluations can show.

        They cannot show that pf is exactly 0 or 1, or that a response with several modes has no
        further small one.
        """
        pf, evidence = estimate.pf, self.evidence
        # Kriging has no variance if all values are equal, so the bound rests on where they lie.
        unseen = exploration.hidden(evidence.u[evidence.ok], self.rng) if evidence.constant else 0
        if pf.value < NEGLIGIBLE:
            imputed = estimate.pf_imputed if estimate.pf_imputed >= NEGLIGIBLE else 0
            bound = Probability(0, 0, max(pf.high, unseen, NEGLIGIBLE))
            return replace(
                estimate, pf=bound, pf_imputed=imputed, design_points=[], modes=[], influences=None
            )
        if len(estimate.modes) > 1:
            high = min(pf.value * (1 + SMALL_MODES * self.problem.accuracy), 1)
            return replace(estimate, pf=replace(pf, high=max(pf.high, high)))
        if pf.high == 1:
            low = min(pf.low, pf.value * (1 - self.problem.accuracy / 2), 1 - unseen)
            return replace(estimate, pf=replace(pf, low=low))
        return estimate

    def _targets(self, explanations: Explanations) -> Targets:
        state = self.state
        model, state.memories = surrogate.learn(
            self.problem, self.evidence, state.memories, explanations
        )
        centres = np.reshape(state.centres, (-1, self.d))
        targets = Targets.of(
            self.problem, self.evidence, model, centres, self.rng, PILOT if state.is_far else POOL
        )
        pf = targets.pf
        state.is_far = bool(pf.error > FAR * pf.accuracy and pf.probability.value > NEGLIGIBLE)
        state.centres = targets.pf.sample.mixture.centres.tolist()
        return targets

    def _proposals(self, due: Matrix, wide: list[ProbabilityEstimate]) -> Matrix:
        """Return the confirmation runs that are due, and then points that narrow the intervals.

        With a random field there may be more than `room` of them. The rest are kept for later.
        """
        proposals, count = due[: self.room], self.room
        if self.problem.inputs.fields and len(due) <= self.room:
            count = min(count + int(AHEAD * self.n), self.budget_left)
        if wide:
            taken, left = np.vstack([self.taken, proposals]), count - len(proposals)
            more = seek_values(wide[0].surrogate, self.evidence, taken, left, self.rng)
            proposals = np.vstack([proposals, more])
        for k, target in enumerate(wide):
            share = math.ceil((count - len(proposals)) / (len(wide) - k))
            more = enrich(
                target.surrogate,
                target.candidates,
                share,
                under_way=np.vstack([self.under_way, proposals]),
                finished=self.evidence.u,
                unsolved=self.evidence.u[~self.evidence.ok],
            )
            proposals = np.vstack([proposals, more])
        # With nothing under way and nothing proposed, no later step would ever be taken.
        return proposals if len(self.under_way) else self._filled(proposals, min(self.room, 1))

    def _filled(self, proposals: Matrix, count: int) -> Matrix:
        """Return the proposals, with space-filling points added if there are fewer than `count`."""
        if len(proposals) >= count:
            return proposals
        taken = np.vstack([self.taken, proposals])
        more = initial_design.fill(
            count - len(proposals), self.evidence.u, self.evidence.ok, taken, self.rng
        )
        return np.vstack([proposals, self.problem.inputs.lightened(more)])
