"""This module takes one step of the default method, `auto`. The coordinator calls `steps`.

1. Evaluate the median and points around it (`sampling.initial_design`).
2. Fit regressions and classifiers for each limit state (`limit_state`).
3. If a design is sought, take the one that is best by those fits (`designing`).
4. Find each pf and its interval (`targets`).
5. While an interval is wide, evaluate where that narrows it most (`learning_function`).
6. Once it is narrow, make extra runs that try to disprove it (`confirmation`).
7. End when all are narrow and those runs have not disproved them (`stopping`).

Points are the rows of (count, d) arrays in standard normal space u.
"""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import zip_longest

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.design.curves import curves
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import among
from betaline_surrogate.learner import Design, End, Estimate, Evidence, Problem, Step
from betaline_surrogate.methods.auto import stopping
from betaline_surrogate.methods.auto.confirmation import NEARLY
from betaline_surrogate.methods.auto.designing import Choice
from betaline_surrogate.methods.auto.learning_function import enrich, seek_values
from betaline_surrogate.methods.auto.limit_state import LimitState
from betaline_surrogate.methods.auto.state import State
from betaline_surrogate.methods.step import Conclusion, LastState
from betaline_surrogate.modes.regression import Explanations
from betaline_surrogate.sampling import initial_design

# With a random field a fit takes seconds, so it chooses points ahead: this share of the evaluations
# so far.
AHEAD = 0.08
# If none has converged, this many pause a study. They are few, as each may have been a time-out.
MAX_NON_CONVERGED = 6
CORRECTIONS = 4  # A design is moved by its precise estimates at most so many times in one step.


def step(
    problem: Problem, evidence: Evidence, under_way: Matrix, state: LastState, wanted: int
) -> Step:
    """Take one step for a single limit state, and propose up to `wanted` points."""
    return steps([(problem, evidence)], under_way, state, wanted)[0]


def steps(
    limit_states: Sequence[tuple[Problem, Evidence]],
    under_way: Matrix,
    state: LastState,
    wanted: int,
) -> list[Step]:
    """Take one step for limit states that share their evaluations, and return each one's result.

    The results have the same proposals and the same state. Either all have an end, or none has.
    """
    known = State.of(state)
    known.steps += 1
    known.others += [State() for _ in limit_states[1 + len(known.others) :]]
    parts = []
    for number, (problem, evidence) in enumerate(limit_states):
        rng = np.random.default_rng([problem.seed, known.steps, number][: 3 if number else 2])
        own = [known, *known.others][number]
        parts.append(LimitState(problem, evidence, under_way, wanted, own, rng))
    study = _Study(parts)
    if study.has_points_ahead():
        conclusions = study.propose_points_ahead()
    elif all(part.can_learn() for part in parts):
        conclusions = study.learn()
    else:
        conclusions = [study.begin()] * len(parts)
    stored = asdict(known)
    return [part.finish(each, stored) for part, each in zip(parts, conclusions, strict=True)]


@dataclass(frozen=True, eq=False)
class _Round:
    """A round is what follows from one fit of each limit state, at one design."""

    due: Matrix
    """These confirmation runs and trials are due."""
    decisions: list[stopping.Decision]
    choice: Choice | None

    @property
    def has_ended(self) -> bool:
        return all(each.end for each in self.decisions)

    @property
    def estimates(self) -> list[ProbabilityEstimate]:
        return [each.targets.pf for each in self.decisions]


@dataclass(frozen=True, eq=False)
class _Study:
    """This does the work that a study's limit states share. It changes their states as it goes."""

    parts: list[LimitState]

    @property
    def lead(self) -> LimitState:
        """Return the first limit state, whose state also holds what all of them share."""
        return self.parts[0]

    def has_points_ahead(self) -> bool:
        return len(self.lead.state.stock) >= max(self.lead.room, 1) and self.lead.budget_left > 0

    def propose_points_ahead(self) -> list[Conclusion]:
        """Propose points that the last fit chose ahead, and repeat its estimates."""
        state, room = self.lead.state, self.lead.room
        points, state.stock = np.reshape(state.stock[:room], (-1, self.lead.d)), state.stock[room:]
        return [
            (replace(part.remembered(), design=self._design()), points, None) for part in self.parts
        ]

    def begin(self) -> Conclusion:
        """Propose the rest of the initial design, and then points that fill the space."""
        lead, problem = self.lead, self.lead.problem
        # An incompatible outcome at least shows that the solver runs, so it earns more patience.
        none_converged = lead.evidence.non_converged.all()
        if pause := lead.pause(
            lead.state.excused, MAX_NON_CONVERGED if none_converged else 2 * lead.initial
        ):
            return pause
        rng = np.random.default_rng([problem.seed, 0])
        design = self._admitted(initial_design.initial_design(problem.inputs, rng))
        design = design[~among(design, lead.taken)][: lead.room]
        return None, self._filled(design, lead.room), None

    def learn(self) -> list[Conclusion]:
        """Fit the surrogates, decide whether to stop, and choose the next points."""
        lead, found = self.lead, self._fitted(Explanations.ALL)
        if found.has_ended and any(
            each.end in (End.CONVERGED, End.DECIDED) and each.targets.pf.surrogate.has_chains
            for each in found.decisions
        ):
            # A few states of the chains can agree by luck, and the study would end just then.
            found = self._fitted(Explanations.THOROUGH)
        found = self._corrected(found)
        proposals = lead.nothing if found.has_ended else self._proposals(found)
        is_last = found.has_ended or lead.is_spent
        if choice := found.choice:
            lead.state.design = choice.best.z.tolist()
            is_met = choice.is_met(found.estimates) if is_last else not choice.best.shortfall
            lead.state.is_feasible = is_met
        estimates, ends = zip(
            *(
                self._reported(part, decision, is_last=is_last)
                for part, decision in zip(self.parts, found.decisions, strict=True)
            ),
            strict=True,
        )
        if End.IMPLAUSIBLE in ends:
            return [(each, lead.nothing, End.IMPLAUSIBLE) for each in estimates]
        lead.state.stock = proposals[lead.room :].tolist()
        for part, estimate in zip(self.parts, estimates, strict=True):
            part.remember(estimate if lead.state.stock else None)
        return [
            (estimate, proposals[: lead.room], end if all(ends) or lead.is_spent else None)
            for estimate, end in zip(estimates, ends, strict=True)
        ]

    def _fitted(self, explanations: Explanations) -> _Round:
        models = [part.fit(explanations) for part in self.parts]
        choice = Choice.of(self.parts, models) if self.lead.problem.cost else None
        return self._decided(choice.models() if choice else models, choice)

    def _decided(self, models: Sequence[Surrogate], choice: Choice | None) -> _Round:
        """Estimate and confirm each limit state on its surrogate, and decide whether it ends."""
        lead, governing = self.lead, choice and choice.governing()
        # At a design, the other limit states need only be shown to meet their targets.
        targets = [
            part.targets(
                model,
                is_verdict_enough=part.problem.stops_on_verdict or bool(choice and k != governing),
            )
            for k, (part, model) in enumerate(zip(self.parts, models, strict=True))
        ]
        due, is_placed = lead.nothing, choice is None
        if choice and all(each.pf.open_error <= max(NEARLY, each.pf.accuracy) for each in targets):
            due, is_placed = choice.trial()
        elif choice:
            is_placed = all(each.pf.is_negligible or not each.pf.is_wide for each in targets)
        confirmed, ready = [], []
        for part, each in zip(self.parts, targets, strict=True):
            due, is_confirmed = part.confirmation_points(each, due, is_early=not is_placed)
            confirmed.append(is_confirmed)
            ready.append(stopping.is_ready(part, each, is_confirmed=is_confirmed))
        decisions = [
            # No limit state is integrated precisely while another one keeps the study going.
            stopping.decide(
                part,
                targets[k],
                part.rng,
                is_confirmed=confirmed[k] and (lead.is_spent or all(ready[:k] + ready[k + 1 :])),
            )
            for k, part in enumerate(self.parts)
        ]
        return _Round(due, decisions, choice)

    def _corrected(self, found: _Round) -> _Round:
        """Return the round at the design that the precise estimates of a last step call for."""
        for number in range(CORRECTIONS):
            if found.choice is None or not found.has_ended:
                break
            if (choice := found.choice.corrected(found.estimates, may_save=number == 0)) is None:
                break
            if np.allclose(choice.best.z, found.choice.best.z, atol=1e-5):
                found = replace(found, choice=choice)
                break
            found = self._decided(choice.models(), choice)
        if found.choice and not (
            found.choice.best.shortfall or found.choice.is_met(found.estimates)
        ):
            return replace(found, decisions=[replace(each, end=None) for each in found.decisions])
        return found

    def _reported(
        self, part: LimitState, decision: stopping.Decision, *, is_last: bool
    ) -> tuple[Estimate, End | None]:
        """Return the estimate of one limit state, and the reason why it would end the study."""
        targets, problem = decision.targets, part.problem
        estimate = targets.estimate(problem, part.evidence, part.rng, full=is_last)
        end = stopping.overrule(part, estimate, decision.end)
        if end is End.IMPLAUSIBLE:
            return estimate, end
        estimate = part.bounded(part.completed(estimate, targets) if is_last else estimate, targets)
        if (design := self._design()) and problem.settables and is_last:
            found = curves(problem.settables, targets.pf, estimate.pf, len(self.parts), part.rng)
            design = replace(design, curves=found)
        return replace(estimate, design=design), end

    def _design(self) -> Design | None:
        state = self.lead.state
        return Design(np.array(state.design), state.is_feasible) if state.design else None

    def _proposals(self, found: _Round) -> Matrix:
        """Return the confirmation runs that are due, and then points that narrow the intervals.

        With a random field there may be more than `room` of them. The rest are kept for later.
        """
        lead = self.lead
        proposals, count = found.due[: lead.room], lead.room
        if lead.problem.inputs.fields and len(found.due) <= lead.room:
            count = min(count + int(AHEAD * lead.n), lead.budget_left)
        queues = [
            [(part, target) for target in decision.wide]
            for part, decision in zip(self.parts, found.decisions, strict=True)
            if decision.wide and not decision.end
        ]
        turn = lead.state.steps % max(len(queues), 1)  # The limit states take turns to go first.
        wide = [each for row in zip_longest(*queues[turn:], *queues[:turn]) for each in row if each]
        for part, target in wide[:1]:
            taken, left = np.vstack([lead.taken, proposals]), count - len(proposals)
            more = seek_values(target.surrogate, part.evidence, taken, left, lead.rng)
            proposals = np.vstack([proposals, self._admitted(more)])
        for k, (part, target) in enumerate(wide):
            more = enrich(
                target.surrogate,
                target.candidates,
                math.ceil((count - len(proposals)) / (len(wide) - k)),
                under_way=np.vstack([lead.under_way, proposals]),
                finished=part.evidence.proposed,
                unsolved=part.evidence.u[~part.evidence.ok],
            )
            proposals = np.vstack([proposals, more])
        # With nothing under way and nothing proposed, no later step would ever be taken.
        return proposals if len(lead.under_way) else self._filled(proposals, min(lead.room, 1))

    def _filled(self, proposals: Matrix, count: int) -> Matrix:
        """Return the proposals, with space-filling points added if there are fewer than `count`."""
        if len(proposals) >= count:
            return proposals
        lead, evidence = self.lead, self.lead.evidence
        taken = np.vstack([lead.taken, proposals])
        more = initial_design.fill(count - len(proposals), evidence.u, evidence.ok, taken, lead.rng)
        return np.vstack([proposals, self._admitted(lead.problem.inputs.lightened(more))])

    def _admitted(self, u: Matrix) -> Matrix:
        """Return the points with values that the settable variables may have."""
        settables = self.lead.problem.settables
        return settables.admitted(u) if settables and len(u) else u
