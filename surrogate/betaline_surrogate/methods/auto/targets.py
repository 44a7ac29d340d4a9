"""This module estimates all the probabilities that a study asks for, from one step's surrogate.

`limit_state` builds the `Targets` after each fit. `stopping` judges their accuracy, and `estimate`
turns them into the step's result.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.estimation import failure_modes, fragility, probability, updating
from betaline_surrogate.estimation.integration import PILOT, POOL
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.learner import NEGLIGIBLE, Estimate, Evidence, Probability, Problem
from betaline_surrogate.methods.auto.confirmation import NEARLY

HINTS = 12  # The integration looks for the regions of an event at this many evaluations inside it.


@dataclass(frozen=True, kw_only=True, eq=False)
class Targets:
    """The targets are the probabilities that a study has to estimate, each with its interval."""

    pf: ProbabilityEstimate
    region: ProbabilityEstimate | None
    """This is p_incompatible, once an evaluation has been incompatible."""
    prior: ProbabilityEstimate | None
    """This is pf without the observations, if there are any."""
    curve: list[ProbabilityEstimate]
    """These are the points of the fragility curve. There are none while pf is far from known."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        evidence: Evidence,
        model: Surrogate,
        centres: Matrix,
        rng: np.random.Generator,
        size: int = POOL,
    ) -> Self:
        """Estimate them all. `centres` are where the last step found the failure regions."""
        u, region, prior, curve = evidence.u, None, None, []
        failing = spread_out(HINTS, u[model.pf.event.margin(model.margins(u)) < 0])
        pf = ProbabilityEstimate.of(
            model, problem.accuracy, np.vstack([centres, failing]), rng, size
        )
        if incompatible := model.region():
            hints = spread_out(HINTS, u[evidence.incompatible])
            region = ProbabilityEstimate.of(
                incompatible, problem.p_incompatible_accuracy, hints, rng
            )
        if model.pf_prior:
            before = model.with_pf(model.pf_prior)
            prior = ProbabilityEstimate.of(before, updating.PRIOR_ACCURACY, failing, rng, PILOT)
        is_near = pf.error <= max(NEARLY, problem.accuracy) or pf.probability.value < NEGLIGIBLE
        if problem.curve and (is_near or len(u) >= problem.budget):
            curve = fragility.estimate_thresholds(
                problem.curve, model, pf.sample.mixture.centres, rng
            )
        return cls(pf=pf, region=region, prior=prior, curve=curve)

    def against(self, limit: float | None) -> Self:
        """Return the targets of a study that only asks on which side of `limit` pf lies."""
        prior = self.prior and replace(self.prior, accuracy=np.inf)
        return replace(self, pf=replace(self.pf, limit=limit), prior=prior)

    @property
    def aims(self) -> list[ProbabilityEstimate]:
        """Return those that learning has to narrow: pf, p_incompatible, then the widest first."""
        others = fragility.resolved([*filter(None, [self.prior]), *self.curve])
        others.sort(key=lambda target: -target.error / target.accuracy)
        return [self.pf, *filter(None, [self.region]), *others]

    def refined(self, rng: np.random.Generator) -> Self:
        """Return the targets after a longer integration, which costs no evaluations."""

        def refine(target: ProbabilityEstimate) -> ProbabilityEstimate:
            return target.refined(rng) if target.probability.value >= NEGLIGIBLE else target

        return replace(
            self,
            pf=self.pf.refined(rng),
            region=self.region and self.region.refined(rng),
            prior=self.prior and refine(self.prior),
            curve=[refine(target) for target in self.curve],
        )

    def estimate(
        self, problem: Problem, evidence: Evidence, rng: np.random.Generator, *, full: bool
    ) -> Estimate:
        """Return the step's estimate. Only a `full` one has costly parts, like design points."""
        found = probability.estimate(problem, self.pf, self.region, rng, full=full)
        if full:
            modes = failure_modes.failure_modes(problem, evidence, self.pf.sample)
            found = replace(
                found,
                modes=modes,
                sample=failure_modes.failure_sample(self.pf.sample),
                design_points=[mode.design_point for mode in modes if mode.design_point],
                influences=failure_modes.influences(problem.inputs, self.pf.sample, rng),
            )
        if problem.curve:
            found = replace(
                found, curve=fragility.points(problem.curve, self.curve, rng, full=full)
            )
        if self.prior is None:
            return found
        update = updating.update(problem, self.pf, self.prior, rng, full=full)
        if update.is_implausible:
            unknown = Probability(found.pf.value, 0, 1)
            return replace(
                found, update=update, pf=unknown, sample=None, design_points=[], modes=[], curve=[]
            )
        return replace(found, update=update)
