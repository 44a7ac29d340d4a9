"""This module checks a published method's last estimate against the default method's surrogate.

Hyperparameters that are fitted to few points make kriging too sure of itself, and a paper's
stopping rule inherits that. So when a study ends, `reliability` has the default method's surrogate
fitted to the same evaluations. pf stays the paper's, but its interval is widened to hold the
second surrogate's. This costs no evaluations.
"""

from dataclasses import replace

from betaline_surrogate.estimation import probability, surrogate
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.learner import Estimate, Evidence, Probability
from betaline_surrogate.methods.auto import exploration
from betaline_surrogate.methods.published.loop import MIN_SOLVED, LoopContext

# The last evaluations are first left out, since the errors in predicting them calibrate the second
# surrogate's sd.
HELD_BACK = 8
HINTS = 12  # The integration looks for failure regions at up to this many failing evaluations.
ACCURACY = 0.1  # Integrating to this accuracy adds about 2% to either end of the interval.


def checked(context: LoopContext, estimate: Estimate) -> Estimate:
    """Return the estimate with a wider interval, and with the second surrogate's design points.

    The diagnostics keep the method's own interval, and the second surrogate's pf.
    """
    problem, evidence, rng = context.problem, context.evidence, context.rng
    earlier = _first(evidence, max(len(evidence.u) - HELD_BACK, 0))
    can_learn = earlier.ok.sum() >= max(MIN_SOLVED, context.initial)
    memories = surrogate.learn(problem, earlier, [])[1] if can_learn else []
    model = surrogate.learn(problem, evidence, memories)[0]
    failing = evidence.u[model.pf.event.margin(model.margins(evidence.u)) < 0]
    hints = spread_out(HINTS, failing)
    integrated = ProbabilityEstimate.of(model, ACCURACY, hints, rng).refined(rng)
    second = probability.estimate(replace(problem, accuracy=0.5), integrated, None, rng, full=True)

    own, other = estimate.pf, second.pf
    low, high = min(own.low, other.low), max(own.high, other.high)
    if not own.value:
        # No failure was found, but a failure region may lie beyond the evaluated points.
        low, high = 0.0, max(high, exploration.hidden(evidence.u[evidence.ok], rng))
    return replace(
        estimate,
        pf=Probability(own.value, low, high),
        design_points=second.design_points if own.value else [],
        diagnostics=estimate.diagnostics
        | {"own_interval": [own.low, own.high], "second_opinion": other.value},
    )


def _first(evidence: Evidence, count: int) -> Evidence:
    """Return the evidence as it was when `count` evaluations had finished."""
    return replace(
        evidence,
        u=evidence.u[:count],
        a=evidence.a[:, :count],
        b=evidence.b[:, :count],
        incompatible=evidence.incompatible[:count],
        non_converged=evidence.non_converged[:count],
    )
