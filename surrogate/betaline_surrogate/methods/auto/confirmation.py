"""This module chooses confirmation runs: evaluations that try to disprove a narrow interval.

`limit_state` makes a `Confirmation` in each step, and no study converges while any of its runs is
due or under way. The runs are chosen without trusting the surrogate's sd, and are of three kinds:

- A probe looks far out for an unknown failure region (`exploration`).
- A repeat is a run close beside a result that may be stray. A real mode shows there again.
- A check tests the predicted limit state where it is farthest from any evaluation, or whether
  the model has a solution well inside the failure region.

Where only the verdict is asked for, the probes look only for modes that could reverse it. If the
target is surely missed, no mode can, and there are none.
"""

from dataclasses import dataclass, field

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import among, beside, farthest
from betaline_surrogate.inputs.settings import Setting
from betaline_surrogate.learner import NEGLIGIBLE, Evidence, Problem, SearchOutcome
from betaline_surrogate.methods.auto import exploration
from betaline_surrogate.modes.regression import MAX_REPEATS
from betaline_surrogate.sampling import initial_design
from betaline_surrogate.sampling.importance import resample

CHECKS = 2  # Even an exact plane must be confirmed twice by the solver.
CHECKS_IF_MISSED = 1  # To call a target missed errs on the safe side.
NEARLY = 0.25  # At this error the estimate is near enough to look at the rest of a curve.
PROBING = 0.6  # Probing starts at this error, since what it finds is cheaper to learn early.
SPARE = 4  # Before that, one in so many of the points under way may be a probe.
MOVED = 1.3  # A change of pf by this factor makes a new estimate, which needs a new search.
REOPENED = 1.5  # An error of this many times the accuracy voids the checks. Less may be scatter.
# The search ends when this share of its trial modes remains. A response that has shown several
# modes is the likelier to have one more.
GOAL, GOAL_AFTER_SEVERAL = 0.03, 0.01
DEPTH = 1.8  # One check goes this far in u beyond the centre of the failure region.
REPEAT_STEP = 0.1  # A mode hardly changes over this distance in u, but a solver's mishap does.
# The search for a verdict ignores modes below this share of what pf has to spare. Several such
# modes together then still leave the target met.
REVERSING = 1 / 3
FAR_BELOW = 1e-4  # A pf below this share of its limit needs no check, only the search.

Points = list[list[float]]


@dataclass(kw_only=True)
class Sent:
    """This records which of a study's points were confirmation runs. It is part of the state."""

    pf: float = 0.0
    """This is the estimate that the probes test."""
    reach: float = 0.0
    """The probes go out to this radius in u."""
    probes: Points = field(default_factory=list)
    checks: Points = field(default_factory=list)
    leads: Points = field(default_factory=list)
    """These are the repeats."""
    all_probes: Points = field(default_factory=list)
    """These include the probes that tested earlier estimates."""
    extra: int = 0
    """So many of the probes were made after the search had reached its goal."""
    remaining: float | None = None
    """This share of the trial modes was left at the last count, or there has been none."""
    goal: float = 0.0
    """The search then aimed at this share."""
    steepest: float | None = None
    modes: int = 1
    """So many modes were known then."""
    is_over: bool = False
    """The search has ended, and begins again if pf moves, or at another mode or a sign of one."""
    least: float = 0.0
    """A search for a verdict ignored modes of less than this probability."""
    setting: list[float] = field(default_factory=list)
    """This point lies at the setting that was searched, if there is one."""

    def outcome(self) -> SearchOutcome | None:
        if self.remaining is None:
            return None
        return SearchOutcome(
            remaining=self.remaining,
            is_complete=self.remaining <= 2 * self.goal,  # The count has a scatter of its own.
            probes=len(self.all_probes),
            steepest=self.steepest,
            is_for_verdict=self.least > 0,
        )


def least_mode(target: ProbabilityEstimate) -> float:
    """Return the least mode that a search for a met target looks for, or 0 in any other case."""
    if target.side <= 0 or target.limit is None:
        return 0.0
    least = REVERSING * (target.limit - target.probability.high)
    return least if least > target.accuracy * target.probability.value else 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Confirmation:
    """This finds the confirmation runs for one probability, `target`, in one step."""

    problem: Problem
    evidence: Evidence
    under_way: Matrix
    target: ProbabilityEstimate
    sent: Sent
    rng: np.random.Generator
    prior: float | None = None
    """This is pf without the observations, or None if there are none."""
    probing: bool = True
    """If this is false, only checks are made."""
    is_early: bool = False
    """If this is true, only repeats are made, because the setting may still move."""

    def due(self, room: int) -> Matrix:
        """Return the points still to evaluate, and record the first `room` of them as sent."""
        sent, target = self.sent, self.target
        far = near = self.under_way[:0]
        leads = self._repeats() if self.probing else far
        # While a verdict is open, it is not known how large a mode would have to be to matter.
        start = target.accuracy if target.limit else max(PROBING, target.accuracy)
        is_near = target.is_negligible or target.open_error <= start
        if self._is_searching and not self.is_early and (is_near or self._has_spare_slot(room)):
            far = self._probes(max(room - len(leads), 1) if is_near else 1)
        if target.open_error > REOPENED * target.accuracy:
            sent.checks = []
        elif not target.is_wide and not self._is_remote and not self.is_early:
            near = self._checks(np.vstack([self._taken, far]))
        due = np.vstack([leads, far, near])
        far, leads, near = (part[among(part, due[:room])] for part in (far, leads, near))
        sent.probes, sent.all_probes = sent.probes + far.tolist(), sent.all_probes + far.tolist()
        sent.leads, sent.checks = sent.leads + leads.tolist(), sent.checks + near.tolist()
        return due

    def is_awaited(self) -> bool:
        """Return whether any confirmation run is under way."""
        points = self._matrix(self.sent.probes + self.sent.checks + self.sent.leads)
        is_searching = self._is_searching and not self.sent.is_over
        return is_searching or bool(among(points, self.under_way).any())

    @property
    def _is_searching(self) -> bool:
        return self.probing and self.target.side >= 0

    @property
    def _is_remote(self) -> bool:
        """Return whether the limit state is too far away for its exact place to matter."""
        target = self.target
        return target.is_negligible or target.probability.high < FAR_BELOW * (target.limit or 0)

    @property
    def _setting(self) -> Setting:
        return self.target.surrogate.setting

    def _has_spare_slot(self, room: int) -> bool:
        """Return whether so many points narrow the interval at once that another adds little."""
        probes = among(self._matrix(self.sent.all_probes), self.under_way).sum()
        return room > 0 and len(self.under_way) >= SPARE * (probes + 1)

    @property
    def _taken(self) -> Matrix:
        return np.vstack([self.evidence.u, self.under_way])

    def _matrix(self, points: Points) -> Matrix:
        return np.reshape(points, (-1, self.problem.inputs.dimension))

    def _remaining(self, sent: Points, quota: int) -> int:
        """Return how many runs of the quota are left. One without outputs counts for a half."""
        points = self._setting.near(self._matrix(sent))
        proposed = self.evidence.proposed
        made = among(points, np.vstack([proposed, self.under_way])).sum()
        unsolved = among(points, proposed[~self.evidence.ok]).sum()
        return int(quota - made + (unsolved + 1) // 2)

    def _probes(self, room: int) -> Matrix:
        """Return the probes that the search for unseen modes still needs, up to `room`."""
        sent, evidence, inputs = self.sent, self.evidence, self.problem.inputs
        target, surrogate = self.target, self.target.surrogate
        pf = max(target.probability.value, NEGLIGIBLE)
        least = target.accuracy * min(pf, 0.5)
        if surrogate.pf_prior:  # An unseen mode may fit the observations perfectly.
            least = max(least * target.integrals.given, target.accuracy * NEGLIGIBLE)
        if reversing := least_mode(target):
            least = max(least, reversing * (target.integrals.given if surrogate.pf_prior else 1))
        has_moved = not pf / MOVED < sent.pf < pf * MOVED
        if reversing and sent.least:
            has_moved = reversing < sent.least / MOVED
        if self._setting and not len(self._setting.near(self._matrix([sent.setting]))):
            sent.setting = self._setting.placed(np.zeros((1, inputs.dimension)))[0].tolist()
            has_moved = True
        if has_moved or bool(reversing) != bool(sent.least):
            sent.pf, sent.least, sent.probes, sent.is_over = pf, reversing, [], False
        is_settled = sent.is_over and surrogate.mode_count <= sent.modes
        if is_settled and target.is_wide:
            return self.under_way[:0]

        sample = target.sample
        is_rare = (surrogate.failure.margin(sample.g) < 0) == (pf < 0.5)
        mass = np.sqrt(sample.weights) * is_rare * (not target.is_negligible)
        search = exploration.Search(
            surrogate=surrogate,
            inputs=inputs,
            roles=np.zeros(len(inputs.axes)) if self.problem.roles is None else self.problem.roles,
            pf=pf if self.prior is None else max(self.prior, NEGLIGIBLE),
            least=least,
            failing=sample.u[resample(mass, 30, self.rng)] if mass.any() else sample.u[:0],
            u=evidence.u,
            observed=np.where(
                evidence.ok, surrogate.failure.margin(surrogate.observed(evidence.u)), np.nan
            ),
            rng=self.rng,
        )
        if is_settled and not search.signs:
            return self.under_way[:0]
        goal = GOAL_AFTER_SEVERAL if search.has_several_ways else GOAL
        allowed = (8 + 3 * min(len(search.axes), 12)) * len(inputs.scenarios)
        allowed += self.problem.extra_probes - len(sent.probes)
        probes = search.probes(self.under_way, goal, min(room, allowed))
        if not len(probes) and sent.extra < self.problem.extra_probes:
            probes = search.probes(
                self.under_way, 0, min(room, self.problem.extra_probes - sent.extra)
            )
            sent.extra += len(probes)
        sent.is_over = not len(probes) and (search.share <= goal or not len(self.under_way))
        sent.remaining, sent.goal, sent.steepest = search.share, goal, search.steepest
        sent.reach, sent.modes = search.radius, surrogate.mode_count
        return probes

    def _repeats(self) -> Matrix:
        """Return a run beside each evaluation that may be stray, unless there is one already."""
        evidence, d = self.evidence, self.problem.inputs.dimension
        is_suspect = self.target.surrogate.suspects(len(evidence.u))
        suspects = evidence.u[is_suspect]
        is_beside = beside(suspects, self._taken)
        can_check = np.append(evidence.ok & ~is_suspect, np.ones(len(self.under_way), bool))
        is_due = ~(is_beside & can_check).any(axis=1) & (is_beside.sum(axis=1) <= MAX_REPEATS)
        is_first = ~np.tril(beside(suspects, suspects), -1).any(axis=1)
        suspects = suspects[is_due & is_first]
        steps = initial_design.directions(len(suspects), d, self.rng)
        steps[:, : self.problem.inputs.settable] = 0
        scenarios = self.problem.inputs.scenarios
        return scenarios.confined(suspects + REPEAT_STEP * steps, scenarios.of(suspects))

    def _checks(self, taken: Matrix) -> Matrix:
        """Return points on the predicted limit state that are far from the `taken` ones.

        They come from the third of the rarer side's probability that is nearest the limit state.
        """
        quota = CHECKS_IF_MISSED if self.target.side < 0 else CHECKS
        sample, count = self.target.sample, self._remaining(self.sent.checks, quota)
        margin, weights = sample.conditional.event.margin(sample.g), sample.weights
        if prior := self.target.surrogate.pf_prior:
            margin = prior.event.margin(sample.g)
            weights = weights * sample.conditional.given.probability(sample.indicators)
        mass = min(weights * (margin < 0), weights * (margin >= 0), key=np.sum)
        if count <= 0 or not mass.any():
            return taken[:0]
        rows = np.unique(resample(mass, 150, self.rng))
        edge = sample.u[rows[np.argsort(np.abs(margin[rows]))[: len(rows) // 3 + 1]]]
        centre = mass @ self._setting.removed(sample.u) / mass.sum()
        deep = self._deep_check(centre, self._setting.removed(self._setting.near(taken)))
        deep = self._setting.placed(deep)
        merit = self.target.surrogate.solves(edge) ** 2
        return np.vstack([deep, farthest(count - len(deep), edge, np.vstack([taken, deep]), merit)])

    def _deep_check(self, centre: Vector, taken: Matrix) -> Matrix:
        """Return a point well inside the failure region around `centre`, unless there is one.

        Runs on the limit state would miss an incompatible region that takes a part of pf away.
        If that is a half-space within 60° of the failure region, it holds this point.
        """
        distance = float(np.linalg.norm(centre))
        is_known = self.evidence.incompatible.any() or self.problem.inputs.fields
        if is_known or not self.probing or distance < 1:
            return taken[:0]
        ray = centre / distance
        along = taken @ ray
        across = np.sqrt(np.maximum(np.vecdot(taken, taken) - along**2, 0))
        is_deep = (along > distance + DEPTH / 2) & (across < along / 2)
        point, inputs = (distance + DEPTH) * ray[None], self.problem.inputs
        # So far into Student's tails, a model is expected to have no solution.
        is_extreme = (np.abs(inputs.axes @ point[0]) > inputs.moderate).any()
        return taken[:0] if is_deep.any() or is_extreme else point
