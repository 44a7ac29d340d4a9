"""A second opinion on a last estimate, from the default method's surrogate on the same evidence.

Hyperparameters fitted to few points make kriging too sure of itself, and a paper's stopping rule
believes it. pf stays the paper's; its interval is widened to hold the second opinion's.
"""

from dataclasses import replace

from betaline_surrogate.estimation import probability, surrogate
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.learner import Estimate, Evidence, Probability
from betaline_surrogate.methods.auto import exploration
from betaline_surrogate.methods.published.loop import MIN_SOLVED, LoopContext

HELD_BACK = 8  # last evaluations, whose prediction from the others calibrates the second opinion
HINTS = 12
ACCURACY = 0.1  # of its integration, which then adds 2% to either end of its interval


def reviewed(turn: LoopContext, estimate: Estimate) -> Estimate:
    problem, evidence, rng = turn.problem, turn.evidence, turn.rng
    earlier = _first(evidence, max(len(evidence.u) - HELD_BACK, 0))
    can_learn = earlier.ok.sum() >= max(MIN_SOLVED, turn.initial)
    memories = surrogate.learn(problem, earlier, [])[1] if can_learn else []
    model = surrogate.learn(problem, evidence, memories)[0]
    failing = evidence.u[model.pf.event.margin(model.margins(evidence.u)) < 0]
    answer = ProbabilityEstimate.of(model, ACCURACY, spread_out(HINTS, failing), rng).refined(rng)
    second = probability.estimate(replace(problem, accuracy=0.5), answer, None, rng, full=True)

    own, other = estimate.pf, second.pf
    low, high = min(own.low, other.low), max(own.high, other.high)
    if not own.value:
        # A rule that has seen no failure has seen nothing beyond the evaluated points either.
        low, high = 0.0, max(high, exploration.hidden(evidence.u[evidence.ok], rng))
    return replace(
        estimate,
        pf=Probability(own.value, low, high),
        design_points=second.design_points if own.value else [],
        diagnostics=estimate.diagnostics
        | {"own_interval": [own.low, own.high], "second_opinion": other.value},
    )


def _first(evidence: Evidence, count: int) -> Evidence:
    return replace(
        evidence,
        u=evidence.u[:count],
        a=evidence.a[:, :count],
        b=evidence.b[:, :count],
        incompatible=evidence.incompatible[:count],
        non_converged=evidence.non_converged[:count],
    )
