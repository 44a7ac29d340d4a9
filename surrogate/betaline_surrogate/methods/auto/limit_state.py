"""This module does the part of a step of the default method that belongs to one limit state.

That is to fit its surrogate, to estimate and confirm its probabilities, and to report them.
`method` does the part that all limit states of a study share.
"""

from dataclasses import astuple, dataclass, replace

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation import fragility, surrogate
from betaline_surrogate.estimation.alternatives import alternatives
from betaline_surrogate.estimation.integration import PILOT, POOL
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.learner import NEGLIGIBLE, Estimate, Posterior, Probability
from betaline_surrogate.methods.auto import exploration, strays
from betaline_surrogate.methods.auto.confirmation import Confirmation, Sent, least_mode
from betaline_surrogate.methods.auto.learning_function import MAX_SOUGHT
from betaline_surrogate.methods.auto.state import State
from betaline_surrogate.methods.auto.targets import Targets
from betaline_surrogate.methods.step import BaseContext
from betaline_surrogate.modes.regression import Explanations
from betaline_surrogate.sampling import initial_design

# The search ignores modes below the accuracy. With several modes, the interval allows for one of
# this share of it.
SMALL_MODES = 0.6
FAR = 4.0  # An error of this many times the accuracy will not end the study in the next step.


@dataclass(frozen=True, eq=False)
class LimitState(BaseContext):
    """This is the context of one limit state in one step. Its methods change `state` as they go."""

    state: State
    rng: np.random.Generator

    @property
    def d(self) -> int:
        return self.problem.inputs.dimension

    @property
    def initial(self) -> int:
        """Return the size of the initial design."""
        return initial_design.initial_size(self.problem.inputs)

    @property
    def centres(self) -> Matrix:
        """Return where the last integration found the failure regions."""
        return np.reshape(self.state.centres, (-1, self.d))

    def can_learn(self) -> bool:
        needed = min(self.d + 2, self.initial - 2) if self.n < 2 * self.initial else 3
        return bool(self.evidence.ok.sum() >= needed) and len(self.taken) >= self.initial

    def fit(self, explanations: Explanations) -> Surrogate:
        model, self.state.memories = surrogate.learn(
            self.problem, self.evidence, self.state.memories, explanations
        )
        return model.at(self.problem.setting)

    def targets(self, model: Surrogate, *, is_verdict_enough: bool) -> Targets:
        """Return the probabilities on this surrogate, at its setting."""
        state, size = self.state, PILOT if self.state.is_far else POOL
        targets = Targets.of(self.problem, self.evidence, model, self.centres, self.rng, size)
        if is_verdict_enough:
            against = targets.against(self.problem.limit)
            if against.pf.side <= 0 or self._has_seen_failure(model):
                targets = against
        pf = targets.pf
        state.is_far = bool(pf.open_error > FAR * pf.accuracy and pf.probability.value > NEGLIGIBLE)
        state.centres = pf.sample.mixture.centres.tolist()
        return targets

    def _has_seen_failure(self, model: Surrogate) -> bool:
        """Return whether some run has failed, and no output is known mostly by its plateau.

        Until then the limit state is only extrapolated, and may lie several betas nearer than its
        interval says: a response can run away, or set in from zero. So no target counts as met.
        """
        problem, evidence = self.problem, self.evidence
        has_failed = evidence.ok & (model.failure.margin(model.observed(evidence.u)) < 0)
        has_failed |= evidence.incompatible & problem.incompatible_fails
        has_failed |= evidence.non_converged & problem.non_converged_fails
        values = [
            (evidence.ok & ~x.is_one_sided).sum() for x in evidence.bounds if x.is_one_sided.any()
        ]
        return bool(has_failed.any()) and min(values, default=np.inf) >= min(self.d, MAX_SOUGHT) + 2

    def confirmation_points(
        self, targets: Targets, due: Matrix, *, is_early: bool
    ) -> tuple[Matrix, bool]:
        """Return the `due` runs and this limit state's after them, and whether it is confirmed.

        It is confirmed if none of its own is due or under way. While it `is_early`, the design may
        still move, and only doubtful results are repeated.
        """
        is_confirmed, state = not is_early, self.state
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
                # But a mode may need an input to be at either end of its curve.
                probing=number <= 1 or (number == len(curve) and bool(target.surrogate.setting)),
                is_early=is_early,
            )
            own = confirmation.due(max(self.room - len(due), 0))
            is_confirmed = is_confirmed and not len(own) and not confirmation.is_awaited()
            due = np.vstack([due, own])
        return due, is_confirmed

    def completed(self, estimate: Estimate, targets: Targets) -> Estimate:
        """Return the last estimate with its search, and with pf under the other readings."""
        problem, evidence, pf = self.problem, self.evidence, targets.pf
        search = None if pf.side < 0 else self.state.challenges.outcome()
        if pf.side:  # So few runs cannot show that a variable does not matter.
            estimate = replace(estimate, influences=np.zeros((0, 0)))
        estimate = strays.with_strays(
            replace(estimate, search=search), problem, evidence, pf, self.state.memories, self.rng
        )
        return replace(estimate, alternatives=alternatives(problem, evidence, pf, self.rng))

    def bounded(self, estimate: Estimate, targets: Targets) -> Estimate:
        """Return the estimate with an interval that claims no more than the evaluations can show.

        They cannot show that pf is exactly 0 or 1, or that a response with several modes has no
        further small one. A search for a verdict ignores larger modes still.
        """
        pf, evidence = estimate.pf, self.evidence
        # Kriging has no variance if all values are equal, so the bound rests on where they lie.
        unseen = exploration.hidden(evidence.u[evidence.ok], self.rng) if evidence.constant else 0
        if ignored := least_mode(targets.pf):
            estimate = replace(estimate, pf=(pf := replace(pf, high=min(pf.high + ignored, 1))))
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

    def remember(self, estimate: Estimate | None) -> None:
        """Store the probabilities to report while the points that were chosen ahead last."""
        shown = estimate and {
            "pf": estimate.pf,
            "imputed": Probability(*[estimate.pf_imputed] * 3),
            "region": estimate.p_incompatible,
            "prior": estimate.update.pf_prior if estimate.update else None,
        }
        self.state.shown = {name: [*astuple(p)] for name, p in (shown or {}).items() if p}

    def remembered(self) -> Estimate:
        shown = {name: Probability(*values) for name, values in self.state.shown.items()}
        return Estimate(
            pf=shown["pf"],
            pf_imputed=shown["imputed"].value,
            p_incompatible=shown.get("region"),
            update=Posterior(pf_prior=shown["prior"]) if "prior" in shown else None,
        )
