"""The goal of finding pf: read the surrogate on a pool, and learn until a rule says stop."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.estimation.surrogate import Classify, Surrogate, around, probit
from betaline_surrogate.geometry import IDENTICAL, among
from betaline_surrogate.gp.fit import Fit
from betaline_surrogate.learner import End, Estimate
from betaline_surrogate.methods.published import cross_check
from betaline_surrogate.methods.published import screening as read
from betaline_surrogate.methods.published.loop import LoopContext
from betaline_surrogate.methods.published.rules import Learning, Stopping
from betaline_surrogate.methods.published.samplers import Sampler
from betaline_surrogate.methods.published.screening import SURE, PopulationPrediction
from betaline_surrogate.methods.step import Conclusion
from betaline_surrogate.sampling import initial_design

PATIENCE = 40  # evaluations without a failing point in the pool, before the largest one is tried
DOUBTFUL = 15_000  # points in doubt; more would not change the choice of the next one


@dataclass(frozen=True, kw_only=True)
class Reliability:
    sampler: Sampler
    cov: float
    learning: Learning
    stopping: Stopping
    classify: Classify = probit
    doubtful: float = DOUBTFUL

    def __call__(self, turn: LoopContext, fits: list[Fit]) -> Conclusion:
        surrogate = around(
            turn.problem, turn.evidence, [fit.function for fit in fits], self.classify
        )
        reading, end = self._settled(turn, surrogate)
        estimate = self._estimate(turn, reading)
        if end or turn.is_spent:
            return cross_check.reviewed(turn, estimate), turn.nothing, end
        if reading.pf:
            self.sampler.relax(turn, self._excess(turn, reading))
        return estimate, self._proposals(turn, reading), None

    def _settled(
        self, turn: LoopContext, surrogate: Surrogate
    ) -> tuple[PopulationPrediction, End | None]:
        """A rule that fires on the screened pool is put to the whole of it."""
        while True:
            pool = self.sampler.pool(turn)
            reading = read.screened(surrogate, pool, self.doubtful)
            if not self._fires(turn, reading):
                return reading, None
            if (excess := self._excess(turn, reading)) > 1 and self.sampler.renew(
                turn, reading, excess
            ):
                continue
            reading = read.whole(surrogate, pool)
            if not self._fires(turn, reading):
                return reading, None
            if (excess := self._excess(turn, reading)) <= 1:
                return reading, End.CONVERGED
            if not self.sampler.renew(turn, reading, excess):
                return reading, End.SAMPLING_LIMIT if reading.pf else End.NEVER_FAILS

    def _fires(self, turn: LoopContext, reading: PopulationPrediction) -> bool:
        """No rule is believed while pf is 0: a first design often shows nothing of the tails."""
        n = len(turn.evidence.u)
        if not reading.pf:
            return n >= max(PATIENCE, 3 * turn.initial)
        return self.stopping(turn, _learnable(turn, reading)) and n >= turn.initial

    def _excess(self, turn: LoopContext, reading: PopulationPrediction) -> float:
        """The sampling variance of pf on the whole pool, over the one wanted."""
        read_share = reading.size / len(self.sampler.pool(turn))
        return (reading.cov(reading.fails) / self.cov) ** 2 * read_share

    def _proposals(self, turn: LoopContext, reading: PopulationPrediction) -> Matrix:
        if not turn.room:
            return turn.nothing
        free = ~_closed(turn, reading) & ~among(reading.u, turn.under_way, IDENTICAL)
        proposals = self.learning(turn, _learnable(turn, reading), free)
        if len(proposals) or len(turn.under_way):
            return proposals
        # With nothing under way and nothing proposed, no later step would ever be taken.
        return initial_design.fill(1, turn.evidence.u, turn.evidence.ok, turn.taken, turn.rng)

    def _estimate(self, turn: LoopContext, reading: PopulationPrediction) -> Estimate:
        surrogate, pf = reading.surrogate, reading.interval(turn.rng)
        imputed = float(reading.weights @ surrogate.pf_imputed.event.probability(reading.guess))
        unsolved, cov = reading.unsolved, reading.cov(reading.fails)
        wrong = _learnable(turn, reading).wrong.max(initial=0)
        return Estimate(
            pf=pf,
            pf_imputed=min(imputed, 1.0),
            p_incompatible=reading.region().interval(turn.rng) if surrogate.incompatible else None,
            pf_unsolved=reading.share(unsolved * reading.fails),
            p_unsolved=reading.share(unsolved * (1 - reading.fails)),
            pf_rough=pf.value,
            diagnostics={
                "population": reading.size,
                "cov": cov if np.isfinite(cov) else None,
                "expected_pf": reading.share(reading.chance),
                "min_u": -float(special.ndtri(np.clip(wrong, SURE, 0.5))),
                "pf_bounds": [reading.share(reading.chance > level) for level in (0.975, 0.025)],
            },
        )


def _closed(turn: LoopContext, reading: PopulationPrediction) -> Mask:
    """Points that have been evaluated, or would not converge and so teach nothing."""
    closed = among(reading.u, turn.evidence.u, IDENTICAL)
    return closed if turn.problem.non_converged_fails else closed | reading.unsolved


def _learnable(turn: LoopContext, reading: PopulationPrediction) -> PopulationPrediction:
    """Without the doubt that no evaluation can remove. That is left to the interval."""
    return replace(reading, p=np.where(_closed(turn, reading), reading.guess, reading.p))
