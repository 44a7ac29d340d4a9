"""This module checks a published method's last estimate against the default method's surrogate.

Hyperparameters that are fitted to few points make kriging too sure of itself, and a paper's
stopping rule inherits that. So when a study ends, `reliability` has the default method's surrogate
fitted to the same evaluations. pf stays the paper's, but its interval is widened to hold the
second surrogate's. This costs no evaluations.
"""

from dataclasses import replace

import numpy as np

from betaline_surrogate.estimation import surrogate
from betaline_surrogate.estimation.alternatives import alternatives
from betaline_surrogate.estimation.design_points import design_points
from betaline_surrogate.estimation.failure_modes import failure_sample
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.learner import Estimate, Probability
from betaline_surrogate.methods.auto import exploration
from betaline_surrogate.methods.published.loop import MIN_SOLVED, LoopContext
from betaline_surrogate.modes.regression import Explanations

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
    earlier = evidence.rows(np.arange(len(evidence.u) - HELD_BACK))
    can_learn = earlier.ok.sum() >= max(MIN_SOLVED, context.initial)
    memories = surrogate.learn(problem, earlier, [], Explanations.KRIGING)[1] if can_learn else []
    model = surrogate.learn(problem, evidence, memories, Explanations.KRIGING)[0]
    failing = evidence.u[model.pf.event.margin(model.margins(evidence.u)) < 0]
    hints = spread_out(HINTS, failing)
    integrated = ProbabilityEstimate.of(model, ACCURACY, hints, rng).refined(rng)
    points = design_points(problem.inputs, model, integrated.sample)

    own, other = estimate.pf, integrated.probability
    low, high = min(own.low, other.low), max(own.high, other.high)
    if not own.value:
        # No failure was found, but a failure region may lie beyond the evaluated points.
        low, high = 0.0, max(high, exploration.hidden(evidence.u[evidence.ok], rng))
    return replace(
        estimate,
        pf=Probability(own.value, low, high),
        sample=failure_sample(integrated.sample),
        design_points=points if own.value else [],
        alternatives=alternatives(problem, evidence, integrated, rng),
        diagnostics=estimate.diagnostics
        | {"own_interval": [own.low, own.high], "second_opinion": other.value},
    )
