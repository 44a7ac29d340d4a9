"""This module holds crude Monte Carlo and importance sampling on the model itself.

Both evaluate independent points of a density q in standard normal space, and estimate pf as the
mean of w 1[failure], with weights w = φ / q. For Monte Carlo, q is the standard normal density φ.
The points are not stored: each step draws them again from the study's seed, and looks them up among
the finished evaluations. So the way in which they are drawn must not change.

Given observations with the likelihood L, importance sampling estimates Σ w L 1[failure] / Σ w L.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.events import System
from betaline_surrogate.geometry import find
from betaline_surrogate.learner import End, Estimate, FailureSample, Probability, Problem
from betaline_surrogate.methods.direct import imputation
from betaline_surrogate.methods.direct.form import TOO_FAR, Form
from betaline_surrogate.methods.step import Conclusion, StepContext
from betaline_surrogate.sampling.importance import mixture_weights

TAIL = 0.025  # This probability lies beyond each end of a 95% interval.
DEFENSIVE = 0.1  # This share is drawn from φ, so no weight exceeds 10 wherever the centres are.
WIDE = 0.1  # This share is drawn from a wider normal, to reach regions that have no centre.
MIN_FAILURES = 30  # With fewer effective failures, the estimated sampling error is unreliable.
STREAM = 2**41  # No other method uses these random numbers, so these samples can check its result.


def binomial(fewest: int, occurred: int, most: int, count: int) -> Probability:
    """Return occurred / count, with the exact 95% interval of Clopper and Pearson (1934).

    Where some outcomes are uncertain, the lower end is that of the `fewest` events that may have
    occurred, and the upper end that of the `most`.
    """
    low = special.betaincinv(fewest, count - fewest + 1, TAIL) if fewest else 0
    high = special.betaincinv(most + 1, count - most, 1 - TAIL) if most < count else 1
    return Probability(occurred / count if count else 0, float(low), float(high))


def likelihood(problem: Problem, g: Matrix) -> Vector:
    """Return the likelihood of the observations at n points, from their (m, n) margins g.

    It is exp(−Σ (g / sd)² / 2) over the measurements, or 0 where an observed condition is false.
    """
    found = np.exp(-sum(((g[m.row] / m.sd) ** 2 / 2 for m in problem.measured), np.zeros(len(g.T))))
    for cut_sets in problem.holds:
        found *= System(cut_sets).margin(g) < 0
    return np.asarray(found)


@dataclass(frozen=True, eq=False)
class Density:
    """A density q mixes φ, a wide normal, and unit normals at the (k, d) centres.

    With no centres it is φ alone. Unlike those of `importance.Mixture`, its points are independent,
    so any subset of them is a fair sample.
    """

    centres: Matrix

    @property
    def width(self) -> float:
        """Return the sd at which the wide normal lies as far out as the normals at the centres."""
        return float(np.sqrt(1 + np.mean(self.centres**2)))

    def draw(self, seed: int, count: int) -> Matrix:
        """Return (count, d) points. With one seed, a smaller sample is a prefix of a larger one."""
        u = np.random.default_rng([seed, STREAM]).standard_normal((count, self.centres.shape[1]))
        if len(self.centres):
            choice = np.random.default_rng([seed, STREAM + 1]).random(count) - DEFENSIVE - WIDE
            u[(choice >= -WIDE) & (choice < 0)] *= self.width
            centre = choice[choice >= 0] / (1 - DEFENSIVE - WIDE) * len(self.centres)
            rows = np.minimum(centre.astype(np.intp), len(self.centres) - 1)
            u[choice >= 0] += self.centres[rows]
        return u

    def weights(self, u: Matrix) -> Vector:
        """Return φ / q at the points u. There must be at least one centre."""
        shares = np.full(len(self.centres), (1 - DEFENSIVE - WIDE) / len(self.centres))
        return mixture_weights(
            u, self.centres, shares, input_share=DEFENSIVE, wide_share=WIDE, width=self.width
        )


@dataclass(frozen=True, eq=False)
class Sample:
    """A sample holds the weights of the evaluated points. An event is a mask over them."""

    weights: Vector | None
    """These are φ / q, or None if all are 1."""
    kept: Mask
    """Probabilities are conditional on these points."""
    likelihood: Vector | None = None
    """They are also conditional on observations with this likelihood. That needs weights."""

    @property
    def given(self) -> Vector:
        """Return the probability with which each point meets the conditions."""
        return self.kept * (np.ones(len(self.kept)) if self.likelihood is None else self.likelihood)

    @property
    def is_conditional(self) -> bool:
        return self.likelihood is not None or not self.kept.all()

    def share(self, event: Mask) -> tuple[float, float, float]:
        """Return an event's probability, its coefficient of variation, and its effective count.

        The effective count is (Σ w)² / Σ w², over the points within the event. With observations,
        it is at most that of all the points, on which the denominator rests.
        """
        w = np.ones(len(event)) if self.weights is None else self.weights
        top = w * event * self.given
        if not top.any():
            return 0.0, np.inf, 0.0
        # Without a condition the denominator is known, which keeps the estimate unbiased.
        bottom = w * self.given if self.is_conditional else np.ones(len(w))
        parts, wholes = top / top.sum(), bottom / bottom.sum()
        squares = max(parts @ parts, 0 if self.likelihood is None else wholes @ wholes)
        cov = np.linalg.norm(parts - wholes)
        return float(top.sum() / bottom.sum()), float(cov), float(1 / squares)

    def probability(self, event: Mask, uncertain: Mask) -> Probability:
        """Return an event's probability, and an interval that counts uncertain points both ways."""
        fewest, most = event & ~uncertain, event | uncertain
        if self.weights is None:
            counts = (int(np.sum(each & self.kept)) for each in (fewest, event, most, self.kept))
            return binomial(*counts)
        value = min(self.share(event)[0], 1)
        low, high = self._end(fewest, -1), self._end(most, 1)
        return Probability(value, min(low, value), max(high, value))

    def _end(self, event: Mask, side: int) -> float:
        """Return the lower (side −1) or upper (side 1) end of a weighted sample's interval.

        The estimate is taken as lognormal, with Student's factor for its effective count.
        """
        value, cov, effective = self.share(event)
        if not value:  # The samples that were drawn from φ itself still give an upper bound.
            count = float(self.kept.sum())
            if self.likelihood is not None and self.weights is not None:
                count = float(self.weights @ self.given)
            return min(-np.log(TAIL) / (DEFENSIVE * max(count, 1)), 1.0) * (side > 0)
        return float(min(value * np.exp(side * special.stdtrit(effective, 1 - TAIL) * cov), 1))


@dataclass(frozen=True, kw_only=True)
class MonteCarlo:
    """Crude Monte Carlo evaluates the model at random samples of its inputs."""

    until: str
    """With "accurate" it stops once the accuracy is met, and with "budget" it spends all."""

    def __call__(self, context: StepContext) -> Conclusion:
        return _sampled(context, Density(context.nothing), self.until)


@dataclass(frozen=True, kw_only=True)
class Importance:
    """Importance sampling evaluates the model at samples around centres, and weights them."""

    centres: list[list[float]]
    """These are points in u. If there are none, FORM finds one for each cut set.

    FORM is stopped once half of the budget is spent.
    """
    until: str

    def __call__(self, context: StepContext) -> Conclusion:
        if not self.centres and "centres" not in context.state:
            searches, proposals = Form().searches(context)
            may_search = context.n < context.problem.budget / 2
            if may_search and any(search.outcome == "searching" for search in searches):
                return None, proposals, None
            if all(search.outcome == TOO_FAR for search in searches):
                return None, context.nothing, End.STALLED
            # The estimate is unbiased with any centres, so an unfinished search gives one too.
            context.state["centres"] = [
                (each.u * (each.beta > 0)).tolist() for each in searches if each.outcome != TOO_FAR
            ]
            context.state["searches"] = [each.outcome for each in searches]
        centres = np.array(self.centres or context.state["centres"])
        estimate, proposals, end = _sampled(context, Density(centres), self.until)
        if estimate and "searches" in context.state:
            figures = estimate.diagnostics | {"searches": context.state["searches"]}
            estimate = replace(estimate, diagnostics=figures)
        return estimate, proposals, end


def _sampled(context: StepContext, density: Density, until: str) -> Conclusion:
    """Take one step: estimate pf from the points drawn so far, and propose the next ones.

    A point that was withdrawn is left out. That adds no bias, because its withdrawal did not depend
    on its result.
    """
    first = context.state.get("drawn", 0)
    u = density.draw(context.problem.seed, first + context.room)
    estimate = _estimate(context, density, u[:first])
    if estimate and (until == "accurate" or context.is_spent) and _is_accurate(context, estimate):
        return estimate, context.nothing, End.CONVERGED
    context.state["drawn"] = len(u)
    return estimate, u[first:], None


def _is_accurate(context: StepContext, estimate: Estimate) -> bool:
    has_enough = estimate.diagnostics["effective_failures"] >= MIN_FAILURES
    return bool(has_enough and estimate.pf.error <= context.problem.accuracy)


def _estimate(context: StepContext, density: Density, drawn: Matrix) -> Estimate | None:
    """Return the estimate from the finished points of `drawn`, or None if none gave outputs."""
    problem, evidence, system = context.problem, context.evidence, System(context.problem.cut_sets)
    rows = find(drawn, evidence.u)
    rows = rows[rows >= 0]
    if not evidence.ok[rows].any():
        return None
    g, missing = (evidence.a - evidence.b)[:, rows], ~evidence.ok[rows]
    uncertain, nowhere = np.zeros(len(rows), bool), np.zeros(len(rows), bool)
    g[:, missing], uncertain[missing] = imputation.impute(problem, evidence, rows[missing])
    counted, incompatible = imputation.counted(problem, evidence)[rows], evidence.incompatible[rows]
    imputed = (system.margin(g) < 0) | (counted & ~incompatible)
    fails, unsolved = imputed | counted, evidence.non_converged[rows]

    weights = density.weights(evidence.u[rows]) if len(density.centres) else None
    observed = likelihood(problem, g) if problem.is_updated else None
    given = Sample(weights, ~imputation.excluded(problem, evidence)[rows], observed)
    whole, pf = Sample(weights, ~nowhere, observed), given.probability(fails, uncertain & ~counted)
    _, cov, effective = given.share(fails)
    return Estimate(
        pf=pf,
        pf_imputed=min(whole.share(imputed)[0], 1),
        p_incompatible=whole.probability(incompatible, nowhere) if incompatible.any() else None,
        pf_unsolved=given.share(fails & unsolved)[0],
        pf_rough=pf.value,
        sample=FailureSample(
            u=evidence.u[rows],
            weights=np.ones(len(rows)) if weights is None else weights,
            fails=fails * given.given,
            given=given.given if given.is_conditional else None,
        ),
        diagnostics={
            "samples": len(rows),
            "failures": int(np.sum(fails & given.kept)),
            "effective_failures": round(effective, 1),
            "cov": cov if np.isfinite(cov) else None,
        },
    )
