"""This module chooses confirmation runs: evaluations that try to disprove a narrow interval.

`method` makes a `Confirmation` in each step, and does not converge while any of its runs is due or
under way. The runs are chosen without trusting the surrogate's sd, and are of three kinds:

- A probe looks far out for an unknown failure region (`exploration`).
- A lead is a run of the search that follows an unexpectedly low probe inwards (`local_search`).
- A check tests the predicted limit state where it is farthest from any evaluation.
"""

from dataclasses import dataclass, field

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import among, farthest
from betaline_surrogate.gp.model_averaging import Memory
from betaline_surrogate.learner import NEGLIGIBLE, Evidence, Problem
from betaline_surrogate.methods.auto import exploration
from betaline_surrogate.methods.auto.local_search import LocalSearch
from betaline_surrogate.sampling import initial_design
from betaline_surrogate.sampling.importance import resample

CHECKS = 2  # Even an exact plane must be confirmed twice by the solver.
NEARLY = 0.25  # Probing starts at this error, since what it finds is cheaper to learn early.
MOVED = 1.3  # A change of pf by this factor makes a new estimate, which needs new probes.
REOPENED = 1.5  # An error of this many times the accuracy voids the checks. Less may be scatter.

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
    all_probes: Points = field(default_factory=list)
    """These include the probes that tested earlier estimates."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Confirmation:
    """This finds the confirmation runs for one probability, `target`, in one step."""

    problem: Problem
    evidence: Evidence
    under_way: Matrix
    target: ProbabilityEstimate
    memories: list[Memory]
    sent: Sent
    rng: np.random.Generator
    prior: float | None = None
    """This is pf without the observations, or None if there are none."""
    probing: bool = True
    """If this is false, only checks are made."""

    def due(self, room: int) -> Matrix:
        """Return the points still to evaluate, and record the first `room` of them as sent."""
        sent, error, accuracy = self.sent, self.target.error, self.target.accuracy
        far = leads = near = self.under_way[:0]
        if self.probing and (self.target.is_negligible or error <= max(NEARLY, accuracy)):
            far, leads = self._probes(), self._leads()
        if error > REOPENED * accuracy:
            sent.checks = []
        elif not self.target.is_wide and not self.target.is_negligible:
            near = self._checks(np.vstack([self._taken, far]))
        due = np.vstack([leads, far, near])
        far, leads, near = (part[among(part, due[:room])] for part in (far, leads, near))
        sent.probes, sent.all_probes = sent.probes + far.tolist(), sent.all_probes + far.tolist()
        sent.leads, sent.checks = sent.leads + leads.tolist(), sent.checks + near.tolist()
        return due

    def is_awaited(self) -> bool:
        """Return whether any confirmation run is under way."""
        points = self._matrix(self.sent.probes + self.sent.checks + self.sent.leads)
        return bool(among(points, self.under_way).any())

    @property
    def _taken(self) -> Matrix:
        return np.vstack([self.evidence.u, self.under_way])

    def _matrix(self, points: Points) -> Matrix:
        return np.reshape(points, (-1, self.problem.inputs.dimension))

    def _remaining(self, sent: Points, quota: int) -> int:
        """Return how many runs of the quota are left. One without outputs counts for a half."""
        points = self._matrix(sent)
        unsolved = among(points, self.evidence.u[~self.evidence.ok]).sum()
        return int(quota - among(points, self._taken).sum() + (unsolved + 1) // 2)

    def _probes(self) -> Matrix:
        sent, evidence, inputs = self.sent, self.evidence, self.problem.inputs
        pf = max(self.target.probability.value, NEGLIGIBLE)
        stake = self.target.accuracy * min(pf, 0.5)
        if self.target.surrogate.pf_prior:  # An unknown region may fit the observations perfectly.
            stake = max(stake * self.target.integrals.given, self.target.accuracy * NEGLIGIBLE)
        if not pf / MOVED < sent.pf < pf * MOVED:
            sent.pf, sent.reach, sent.probes = pf, exploration.radius(stake), []
        search = exploration.Search(
            surrogate=self.target.surrogate,
            axes=inputs.axes,
            pf=pf if self.prior is None else max(self.prior, NEGLIGIBLE),
            stake=stake,
            solved=np.vstack([evidence.u[evidence.ok], self.under_way]),
            unsolved=evidence.u[~evidence.ok],
            rng=self.rng,
        )
        # With no failure found, probes are all that the estimate rests on.
        d = len(inputs.axes)
        extra = self.problem.extra_probes + self.target.is_negligible * initial_design.size(d)
        remaining = self._remaining(
            sent.probes, (0 if inputs.fields else exploration.quota(d)) + extra
        )
        return search.probes(remaining, remaining + 2 * d)

    def _leads(self) -> Matrix:
        ok = self.evidence.ok
        u, margins = self.evidence.u[ok], (self.evidence.a - self.evidence.b)[:, ok]
        probed = among(u, self._matrix(self.sent.all_probes))
        failing = {row for cut in self.problem.cut_sets for row in cut}
        leads = []
        for j in failing:
            alarms = self.memories[j]["alarms"]
            search = LocalSearch(
                u=u, margins=margins[j], alarms=alarms, reach=self.sent.reach, taken=self._taken
            )
            leads += [search.follow(row) for row in alarms if probed[row]]
        return np.unique(np.vstack([u[:0], *leads]), axis=0)

    def _checks(self, taken: Matrix) -> Matrix:
        """Return points on the predicted limit state that are far from the `taken` ones.

        They come from the third of the rarer side's probability that is nearest the limit state.
        """
        sample, count = self.target.sample, self._remaining(self.sent.checks, CHECKS)
        margin, weights = sample.conditional.event.margin(sample.g), sample.weights
        if prior := self.target.surrogate.pf_prior:
            margin = prior.event.margin(sample.g)
            weights = weights * sample.conditional.given.probability(sample.indicators)
        mass = min(weights * (margin < 0), weights * (margin >= 0), key=np.sum)
        if count <= 0 or not mass.any():
            return taken[:0]
        rows = np.unique(resample(mass, 150, self.rng))
        edge = sample.u[rows[np.argsort(np.abs(margin[rows]))[: len(rows) // 3 + 1]]]
        return farthest(count, edge, taken, self.target.surrogate.solves(edge) ** 2)
