"""From a surrogate to an estimate: pf and its interval, and the figures that go with them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix
from betaline_surrogate.design_points import design_points
from betaline_surrogate.interval import Shifts, Witnesses
from betaline_surrogate.learner import Estimate, Probability, Problem
from betaline_surrogate.regression import Regression
from betaline_surrogate.sampling import integral
from betaline_surrogate.surrogate import Question, Surrogate
from betaline_surrogate.survey import TINY, Survey, Tally, refine, survey, tally

SAMPLING = 1 / 12  # its cov over the accuracy: it then takes about 1% from the surrogate's share


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """To one question."""

    survey: Survey
    witnesses: Witnesses
    shifts: Shifts
    tally: Tally
    roughness: float
    """What the probability would gain if the noise were part of the response."""

    @classmethod
    def to(
        cls, question: Question, surrogate: Surrogate, hints: Matrix, rng: np.random.Generator
    ) -> Self:
        pool = survey(surrogate, question, hints, rng)
        witnesses = Witnesses.of(pool, rng)
        smooth = tally(question, pool.weights, pool.guess)
        event, given = pool.integrals(_with_noise(surrogate, pool))
        return cls(
            survey=pool,
            witnesses=witnesses,
            shifts=Shifts.draw(surrogate, pool, witnesses, rng),
            tally=smooth,
            roughness=event / given - smooth.event / smooth.given,
        )

    @property
    def probability(self) -> Probability:
        """Noise cannot be told from a response that is truly rough, so the interval spans both."""
        smooth = self.shifts.about(self.tally)
        rough = float(np.clip(smooth.value + self.roughness, 0, 1))
        return Probability(smooth.value, min(smooth.low, rough), max(smooth.high, rough))

    def error_once_refined(self, accuracy: float) -> float:
        planned = replace(self.tally, cov=min(self.tally.cov, SAMPLING * accuracy))
        return replace(self, tally=planned).probability.error

    def refined(self, surrogate: Surrogate, accuracy: float, rng: np.random.Generator) -> Self:
        return replace(self, tally=refine(surrogate, self.survey, SAMPLING * accuracy, rng))


def _with_noise(surrogate: Surrogate, pool: Survey) -> Matrix:
    p = pool.guess.copy()
    for j, belief in enumerate(surrogate.beliefs):
        if isinstance(best := belief.members[0], Regression):
            p[j] = special.ndtr(-pool.g[j] * belief.scale / best.noise_sd)
    return p


def estimate(
    problem: Problem,
    surrogate: Surrogate,
    pf: Answer,
    p_incompatible: Answer | None,
    rng: np.random.Generator,
) -> Estimate:
    probability, pool = pf.probability, pf.survey
    imputed = probability.value
    if surrogate.pf_imputed != surrogate.pf:
        whole = survey(surrogate, surrogate.pf_imputed, pool.mixture.centres, rng)
        imputed = whole.integrals(whole.guess)[0]

    pf_unsolved = p_unsolved = 0.0
    if surrogate.non_converged is not None:
        region = surrogate.non_converged.predict(pool.u)[0] < 0
        fails = pool.question.event.probability(pool.guess)
        given = pool.question.given.probability(pool.guess)
        share = pool.weights @ (region * fails) / max(pool.weights @ fails, TINY)
        pf_unsolved = float(share * probability.value)
        p_unsolved = integral(pool.weights, region * (given - fails))

    return Estimate(
        pf=probability,
        pf_imputed=imputed,
        p_incompatible=p_incompatible.probability if p_incompatible else None,
        design_points=design_points(problem.inputs, surrogate, pool),
        pf_unsolved=pf_unsolved,
        p_unsolved=p_unsolved,
        pf_rough=float(np.clip(probability.value + pf.roughness, 0, 1)),
        noisy=_is_noisy(surrogate, pf.witnesses),
    )


def _is_noisy(surrogate: Surrogate, witnesses: Witnesses) -> bool:
    """The function that is most in doubt is already known better than one evaluation tells."""
    if not len(witnesses.u):
        return False
    best = surrogate.beliefs[np.abs(witnesses.sensitivity).sum(axis=1).argmax()].members[0]
    if not isinstance(best, Regression):
        return False
    return bool(np.median(best.predict(witnesses.u)[1]) < best.noise_sd * best.caution)
