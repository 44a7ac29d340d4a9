"""Independent samples: crude Monte Carlo, and importance sampling with weights w = φ / q."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.events import System
from betaline_surrogate.geometry import find
from betaline_surrogate.learner import End, Estimate, Probability
from betaline_surrogate.methods.direct import imputation
from betaline_surrogate.methods.direct.form import TOO_FAR, Form
from betaline_surrogate.methods.step import Conclusion, StepContext
from betaline_surrogate.sampling.importance import mixture_weights

TAIL = 0.025
DEFENSIVE = 0.1  # drawn from φ itself, which keeps every weight below 10 wherever the centres are
WIDE = 0.1  # drawn from a wider normal, which reaches regions that have no centre
MIN_FAILURES = 30  # effective ones, before the scatter of the weights is believed
STREAM = 2**41  # not that of any other method, whose result these samples may be checking


def binomial(sure: int, likely: int, possible: int, count: int) -> Probability:
    """Clopper and Pearson's interval, from the fewest and the most that may have occurred."""
    low = special.betaincinv(sure, count - sure + 1, TAIL) if sure else 0
    high = special.betaincinv(possible + 1, count - possible, 1 - TAIL) if possible < count else 1
    return Probability(likely / count if count else 0, float(low), float(high))


@dataclass(frozen=True, eq=False)
class Density:
    """q: φ, a wide normal, and unit normals at the centres. With no centres, φ alone."""

    centres: Matrix

    @property
    def width(self) -> float:
        return float(np.sqrt(1 + np.mean(self.centres**2)))

    def draw(self, seed: int, count: int) -> Matrix:
        """More of them begin with fewer of them."""
        u = np.random.default_rng([seed, STREAM]).standard_normal((count, self.centres.shape[1]))
        if len(self.centres):
            lot = np.random.default_rng([seed, STREAM + 1]).random(count) - DEFENSIVE - WIDE
            u[(lot >= -WIDE) & (lot < 0)] *= self.width
            centre = lot[lot >= 0] / (1 - DEFENSIVE - WIDE) * len(self.centres)
            u[lot >= 0] += self.centres[np.minimum(centre.astype(np.intp), len(self.centres) - 1)]
        return u

    def weights(self, u: Matrix) -> Vector:
        shares = np.full(len(self.centres), (1 - DEFENSIVE - WIDE) / len(self.centres))
        return mixture_weights(
            u, self.centres, shares, input_share=DEFENSIVE, wide_share=WIDE, width=self.width
        )


@dataclass(frozen=True, eq=False)
class Sample:
    weights: Vector | None
    """None if all are 1."""
    kept: Mask
    """Those on which probabilities are conditional."""

    def share(self, event: Mask) -> tuple[float, float, float]:
        """The probability, its coefficient of variation, and its effective number of samples."""
        w = np.ones(len(event)) if self.weights is None else self.weights
        top = w * (event & self.kept)
        if not top.any():
            return 0.0, np.inf, 0.0
        # Without a condition the denominator is known, which keeps the estimate unbiased.
        bottom = np.ones(len(w)) if self.kept.all() else w * self.kept
        parts = top / top.sum()
        cov = np.linalg.norm(parts - bottom / bottom.sum())
        return float(top.sum() / bottom.sum()), float(cov), float(1 / (parts @ parts))

    def probability(self, event: Mask, doubtful: Mask) -> Probability:
        fewest, most = event & ~doubtful, event | doubtful
        if self.weights is None:
            counts = (int(np.sum(each & self.kept)) for each in (fewest, event, most, self.kept))
            return binomial(*counts)
        value = min(self.share(event)[0], 1)
        low, high = self._end(fewest, -1), self._end(most, 1)
        return Probability(value, min(low, value), max(high, value))

    def _end(self, event: Mask, side: int) -> float:
        """Lognormal, with Student's factor for the few samples that carry the weight."""
        value, cov, effective = self.share(event)
        if not value:  # φ's own share of the samples still bounds it
            return min(-np.log(TAIL) / (DEFENSIVE * max(self.kept.sum(), 1)), 1.0) * (side > 0)
        return float(min(value * np.exp(side * special.stdtrit(effective, 1 - TAIL) * cov), 1))


@dataclass(frozen=True, kw_only=True)
class MonteCarlo:
    until: str

    def __call__(self, turn: StepContext) -> Conclusion:
        return _sampled(turn, Density(turn.nothing), self.until)


@dataclass(frozen=True, kw_only=True)
class Importance:
    centres: list[list[float]]
    until: str

    def __call__(self, turn: StepContext) -> Conclusion:
        if not self.centres and "centres" not in turn.state:
            searches, proposals = Form().searches(turn)
            is_patient = len(turn.evidence.u) < turn.problem.budget / 2
            if is_patient and any(search.outcome == "searching" for search in searches):
                return None, proposals, None
            if all(search.outcome == TOO_FAR for search in searches):
                return None, turn.nothing, End.STALLED
            # Wherever a search stopped is a centre that leaves the estimate unbiased.
            turn.state["centres"] = [
                (each.u * (each.beta > 0)).tolist() for each in searches if each.outcome != TOO_FAR
            ]
            turn.state["searches"] = [each.outcome for each in searches]
        centres = np.array(self.centres or turn.state["centres"])
        estimate, proposals, end = _sampled(turn, Density(centres), self.until)
        if estimate and "searches" in turn.state:
            figures = estimate.diagnostics | {"searches": turn.state["searches"]}
            estimate = replace(estimate, diagnostics=figures)
        return estimate, proposals, end


def _sampled(turn: StepContext, density: Density, until: str) -> Conclusion:
    """A withdrawn point is passed over. That it was has nothing to do with its result."""
    problem, first = turn.problem, turn.state.get("drawn", 0)
    u = density.draw(problem.seed, first + turn.room)
    estimate = _estimate(turn, density, u[:first])
    is_spent = len(turn.evidence.u) >= problem.budget
    if estimate and (until == "accurate" or is_spent) and _is_accurate(turn, estimate):
        return estimate, turn.nothing, End.CONVERGED
    turn.state["drawn"] = len(u)
    return estimate, u[first:], None


def _is_accurate(turn: StepContext, estimate: Estimate) -> bool:
    is_believed = estimate.diagnostics["effective_failures"] >= MIN_FAILURES
    return bool(is_believed and estimate.pf.error <= turn.problem.accuracy)


def _estimate(turn: StepContext, density: Density, drawn: Matrix) -> Estimate | None:
    problem, evidence, system = turn.problem, turn.evidence, System(turn.problem.cut_sets)
    rows = find(drawn, evidence.u)
    rows = rows[rows >= 0]
    if not evidence.ok[rows].any():
        return None
    g, missing = (evidence.a - evidence.b)[:, rows], ~evidence.ok[rows]
    doubtful, nowhere = np.zeros((2, len(rows)), bool)
    g[:, missing], doubtful[missing] = imputation.impute(problem, evidence, rows[missing])
    counted, incompatible = imputation.counted(problem, evidence)[rows], evidence.incompatible[rows]
    imputed = (system.margin(g) < 0) | (counted & ~incompatible)
    fails, unsolved = imputed | counted, evidence.non_converged[rows]

    weights = density.weights(evidence.u[rows]) if len(density.centres) else None
    given = Sample(weights, ~imputation.excluded(problem, evidence)[rows])
    whole, pf = Sample(weights, ~nowhere), given.probability(fails, doubtful & ~counted)
    _, cov, effective = given.share(fails)
    return Estimate(
        pf=pf,
        pf_imputed=min(whole.share(imputed)[0], 1),
        p_incompatible=whole.probability(incompatible, nowhere) if incompatible.any() else None,
        pf_unsolved=given.share(fails & unsolved)[0],
        pf_rough=pf.value,
        diagnostics={
            "samples": len(rows),
            "failures": int(np.sum(fails & given.kept)),
            "effective_failures": round(effective, 1),
            "cov": cov if np.isfinite(cov) else None,
        },
    )
