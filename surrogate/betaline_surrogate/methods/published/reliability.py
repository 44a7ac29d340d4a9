"""This module estimates pf from a published method's fits, and applies the method's rules.

`loop` calls a `Reliability` in each step after the initial design. It predicts on a pool of samples
uᵢ with weights wᵢ, and counts pf = Σ wᵢ 1[uᵢ is predicted to fail]. Where pf is conditional on the
model being compatible, that sum is divided by the probability of the condition.

The study has converged when the stopping rule is met and the sampling error of pf is small enough.
If only the rule is met, the pool is renewed. If the rule is not met, the learning rule chooses
samples to evaluate. This is the outline of AK-MCS (Echard, Gayton and Lemaire, 2011).
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.estimation.surrogate import Classify, Surrogate, around, probit
from betaline_surrogate.geometry import IDENTICAL, among
from betaline_surrogate.gp.fit import Fit
from betaline_surrogate.learner import End, Estimate
from betaline_surrogate.methods.published import cross_check, screening
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.rules import Learning, Stopping
from betaline_surrogate.methods.published.samplers import Sampler
from betaline_surrogate.methods.published.screening import SURE, PopulationPrediction
from betaline_surrogate.methods.step import Conclusion
from betaline_surrogate.sampling import initial_design

# While no sample fails, at least this many evaluations come before a larger pool is tried.
PATIENCE = 40
# More candidates than this would hardly change the choice of the next point.
MAX_UNCERTAIN = 15_000


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """This is the goal of a method that estimates pf. Its fields are one paper's choices."""

    sampler: Sampler
    cov: float
    """Sampling may leave this coefficient of variation in pf."""
    learning: Learning
    stopping: Stopping
    classify: Classify = probit
    """This fits the classifier of incompatible points."""
    max_uncertain: float = MAX_UNCERTAIN
    """While more samples than this have an uncertain sign, only part of the pool is predicted."""

    def __call__(self, context: LoopContext, fits: list[Fit]) -> Conclusion:
        functions = [fit.function for fit in fits]
        surrogate = around(context.problem, context.evidence, functions, self.classify)
        prediction, end = self._predict_and_decide(context, surrogate)
        estimate = self._estimate(context, prediction)
        if end or context.is_spent:
            return cross_check.checked(context, estimate), context.nothing, end
        if prediction.pf:
            self.sampler.relax(context, self._excess(context, prediction))
        return estimate, self._proposals(context, prediction), None

    def _predict_and_decide(
        self, context: LoopContext, surrogate: Surrogate
    ) -> tuple[PopulationPrediction, End | None]:
        """Return the prediction on the pool, and the reason to end if there is one.

        Screening predicts only the samples that are likely to matter. A stopping rule that is met
        on those is tested again on the whole pool before the study may end.
        """
        while True:
            pool = self.sampler.pool(context)
            prediction = screening.screened(surrogate, pool, self.max_uncertain)
            if not self._is_rule_met(context, prediction):
                return prediction, None
            excess = self._excess(context, prediction)
            if excess > 1 and self.sampler.renew(context, prediction, excess):
                continue
            prediction = screening.whole(surrogate, pool)
            if not self._is_rule_met(context, prediction):
                return prediction, None
            excess = self._excess(context, prediction)
            if excess <= 1:
                return prediction, End.CONVERGED
            if not self.sampler.renew(context, prediction, excess):
                return prediction, End.SAMPLING_LIMIT if prediction.pf else End.NEVER_FAILS

    def _is_rule_met(self, context: LoopContext, prediction: PopulationPrediction) -> bool:
        """Return whether the surrogate is good enough for this pool.

        While pf is 0 the stopping rule is ignored, because an initial design often shows nothing of
        the tails. A minimum number of evaluations takes its place.
        """
        if not prediction.pf:
            return context.n >= max(PATIENCE, 3 * context.initial)
        is_met = self.stopping(context, _learnable(context, prediction))
        return is_met and context.n >= context.initial

    def _excess(self, context: LoopContext, prediction: PopulationPrediction) -> float:
        """Return (cov of pf on the whole pool / `cov`)². Above 1, the pool is too small."""
        predicted_share = prediction.size / len(self.sampler.pool(context))
        return (prediction.cov(prediction.fails) / self.cov) ** 2 * predicted_share

    def _proposals(self, context: LoopContext, prediction: PopulationPrediction) -> Matrix:
        """Return the learning rule's choice among the samples that may still be evaluated."""
        if not context.room:
            return context.nothing
        is_under_way = among(prediction.u, context.under_way, IDENTICAL)
        free = ~_unavailable(context, prediction) & ~is_under_way
        proposals = self.learning(context, _learnable(context, prediction), free)
        if len(proposals) or len(context.under_way):
            return proposals
        # With nothing under way and nothing proposed, no later step would ever be taken.
        evidence = context.evidence
        return initial_design.fill(1, evidence.u, evidence.ok, context.taken, context.rng)

    def _estimate(self, context: LoopContext, prediction: PopulationPrediction) -> Estimate:
        """Return pf with the method's own interval, and the figures that the papers report."""
        surrogate, pf = prediction.surrogate, prediction.interval(context.rng)
        region = prediction.region().interval(context.rng) if surrogate.incompatible else None
        imputed = surrogate.pf_imputed.event.probability(prediction.indicators)
        unsolved, cov = prediction.unsolved, prediction.cov(prediction.fails)
        wrong = _learnable(context, prediction).wrong.max(initial=0)
        return Estimate(
            pf=pf,
            pf_imputed=min(float(prediction.weights @ imputed), 1.0),
            p_incompatible=region,
            pf_unsolved=prediction.share(unsolved * prediction.fails),
            p_unsolved=prediction.share(unsolved * (1 - prediction.fails)),
            pf_rough=pf.value,
            diagnostics={
                "population": prediction.size,
                "cov": cov if np.isfinite(cov) else None,
                "expected_pf": prediction.share(prediction.chance),
                "min_u": -float(special.ndtri(np.clip(wrong, SURE, 0.5))),
                "pf_bounds": [prediction.share(prediction.chance > e) for e in (0.975, 0.025)],
            },
        )


def _unavailable(context: LoopContext, prediction: PopulationPrediction) -> Mask:
    """Return which samples have been evaluated, or would not converge and so teach nothing."""
    closed = among(prediction.u, context.evidence.proposed, IDENTICAL)
    return closed if context.problem.non_converged_fails else closed | prediction.unsolved


def _learnable(context: LoopContext, prediction: PopulationPrediction) -> PopulationPrediction:
    """Return the prediction with the signs of unavailable samples taken as certain.

    No evaluation can remove their uncertainty, so the rules must not wait for that. The interval of
    pf still includes it.
    """
    p = np.where(_unavailable(context, prediction), prediction.indicators, prediction.p)
    return replace(prediction, p=p)
