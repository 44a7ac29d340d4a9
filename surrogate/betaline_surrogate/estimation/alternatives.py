"""This module gives pf under the other reading of the evaluations that had no outputs.

A study says whether incompatible and non-converged cases count as failures. A verdict must not
hide that it rests on that choice, so a last estimate also has pf with each choice reversed.
"""

from dataclasses import replace

import numpy as np

from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import around, probit
from betaline_surrogate.geometry import spread_out
from betaline_surrogate.learner import NEGLIGIBLE, Evidence, Probability, Problem

ACCURACY = 0.15  # No run was spent on the other reading, so a finer integration would add nothing.
HINTS = 12  # The integration looks for a region without outputs at this many evaluations in it.


def alternatives(
    problem: Problem, evidence: Evidence, pf: ProbabilityEstimate, rng: np.random.Generator
) -> dict[str, Probability]:
    """Return the other pf for "incompatible" and "non_converged", if there is a target."""
    own, found = pf.surrogate, {}
    readings = {
        "incompatible": replace(problem, incompatible_fails=not problem.incompatible_fails),
        "non_converged": replace(problem, non_converged_fails=not problem.non_converged_fails),
    }
    for outcome, other in readings.items() if problem.limit else ():
        if not (rows := getattr(evidence, outcome)).any():
            continue
        regressions = own.functions[: len(evidence.a)]
        model = around(other, evidence, regressions, lambda *a: own.incompatible or probit(*a))
        hints = np.vstack([pf.sample.mixture.centres, spread_out(HINTS, evidence.u[rows])])
        estimate = ProbabilityEstimate.of(replace(model, setting=own.setting), ACCURACY, hints, rng)
        if estimate.probability.value < NEGLIGIBLE:
            found[outcome] = Probability(0, 0, max(estimate.probability.high, NEGLIGIBLE))
        else:
            found[outcome] = estimate.refined(rng).probability
    return found
