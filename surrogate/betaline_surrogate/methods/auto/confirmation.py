"""Evaluations that try to prove a narrow interval wrong, chosen without trusting its width.

A probe looks for an unknown failure region (`probes`), and a lead follows an alarming probe inwards
(`leads`). A check tests the predicted limit state where it is farthest from any evaluation.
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

CHECKS = 2  # even an exact plane is not believed before the solver has confirmed it twice
NEARLY = 0.25  # the error at which probing starts: what it finds is cheaper to learn early
MOVED = 1.3  # a change of pf by this factor is a new answer, which has to stand new probes
REOPENED = 1.5  # an error of this many accuracies voids the checks; less is only flicker

Points = list[list[float]]


@dataclass(kw_only=True)
class Sent:
    """The points of a study that were challenges."""

    pf: float = 0.0
    """The answer being challenged."""
    reach: float = 0.0
    """The radius of its probes."""
    probes: Points = field(default_factory=list)
    checks: Points = field(default_factory=list)
    leads: Points = field(default_factory=list)
    all_probes: Points = field(default_factory=list)
    """Also those against earlier answers."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Confirmation:
    problem: Problem
    evidence: Evidence
    under_way: Matrix
    answer: ProbabilityEstimate
    memories: list[Memory]
    sent: Sent
    rng: np.random.Generator
    prior: float | None = None
    """pf without the observations, if there are any."""
    probing: bool = True
    """Otherwise there are only checks."""

    def owed(self, room: int) -> Matrix:
        """The points still to evaluate. The first `room` of them are noted as sent."""
        sent, error, accuracy = self.sent, self.answer.error, self.answer.accuracy
        far = leads = near = self.under_way[:0]
        if self.probing and (self.answer.is_negligible or error <= max(NEARLY, accuracy)):
            far, leads = self._probes(), self._leads()
        if error > REOPENED * accuracy:
            sent.checks = []
        elif not self.answer.is_wide and not self.answer.is_negligible:
            near = self._checks(np.vstack([self._taken, far]))
        owed = np.vstack([leads, far, near])
        far, leads, near = (part[among(part, owed[:room])] for part in (far, leads, near))
        sent.probes, sent.all_probes = sent.probes + far.tolist(), sent.all_probes + far.tolist()
        sent.leads, sent.checks = sent.leads + leads.tolist(), sent.checks + near.tolist()
        return owed

    def is_awaited(self) -> bool:
        points = self._matrix(self.sent.probes + self.sent.checks + self.sent.leads)
        return bool(among(points, self.under_way).any())

    @property
    def _taken(self) -> Matrix:
        return np.vstack([self.evidence.u, self.under_way])

    def _matrix(self, points: Points) -> Matrix:
        return np.reshape(points, (-1, self.problem.inputs.dimension))

    def _remaining(self, sent: Points, quota: int) -> int:
        """One that gave no outputs showed little, and counts for a half."""
        points = self._matrix(sent)
        unsolved = among(points, self.evidence.u[~self.evidence.ok]).sum()
        return int(quota - among(points, self._taken).sum() + (unsolved + 1) // 2)

    def _probes(self) -> Matrix:
        sent, evidence, inputs = self.sent, self.evidence, self.problem.inputs
        pf = max(self.answer.probability.value, NEGLIGIBLE)
        stake = self.answer.accuracy * min(pf, 0.5)
        if self.answer.surrogate.pf_prior:  # a hidden region may fit the observations perfectly
            stake = max(stake * self.answer.tally.given, self.answer.accuracy * NEGLIGIBLE)
        if not pf / MOVED < sent.pf < pf * MOVED:
            sent.pf, sent.reach, sent.probes = pf, exploration.radius(stake), []
        search = exploration.Search(
            surrogate=self.answer.surrogate,
            axes=inputs.axes,
            pf=pf if self.prior is None else max(self.prior, NEGLIGIBLE),
            stake=stake,
            solved=np.vstack([evidence.u[evidence.ok], self.under_way]),
            unsolved=evidence.u[~evidence.ok],
            rng=self.rng,
        )
        # With no failure found, probes are all that the answer rests on.
        d = len(inputs.axes)
        extra = self.problem.extra_probes + self.answer.is_negligible * initial_design.size(d)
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
            trail = LocalSearch(
                u=u, margins=margins[j], alarms=alarms, reach=self.sent.reach, taken=self._taken
            )
            leads += [trail.follow(row) for row in alarms if probed[row]]
        return np.unique(np.vstack([u[:0], *leads]), axis=0)

    def _checks(self, taken: Matrix) -> Matrix:
        """From the third of the rarer side's mass that is nearest the limit state."""
        survey, count = self.answer.survey, self._remaining(self.sent.checks, CHECKS)
        margin, weights = survey.question.event.margin(survey.g), survey.weights
        if prior := self.answer.surrogate.pf_prior:
            margin = prior.event.margin(survey.g)
            weights = weights * survey.question.given.probability(survey.guess)
        mass = min(weights * (margin < 0), weights * (margin >= 0), key=np.sum)
        if count <= 0 or not mass.any():
            return taken[:0]
        rows = np.unique(resample(mass, 150, self.rng))
        edge = survey.u[rows[np.argsort(np.abs(margin[rows]))[: len(rows) // 3 + 1]]]
        return farthest(count, edge, taken, self.answer.surrogate.solves(edge) ** 2)
