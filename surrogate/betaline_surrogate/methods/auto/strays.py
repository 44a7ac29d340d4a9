"""This module reports the stray results of a study, with the pf that they would give if right.

The regression sets a result aside only provisionally. Before a study converges, `confirmation`
makes a run close beside it, and the result stays stray only if that run does not repeat it.
"""

from dataclasses import replace

import numpy as np

from betaline_surrogate.estimation import surrogate
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.geometry import BESIDE, among
from betaline_surrogate.gp.model_averaging import Memory
from betaline_surrogate.learner import Estimate, Evidence, Problem
from betaline_surrogate.modes.regression import Explanations

ACCURACY = 0.15  # The other pf rests on a few runs, so a finer integration would add nothing.


def with_strays(
    found: Estimate,
    problem: Problem,
    evidence: Evidence,
    pf: ProbabilityEstimate,
    memories: list[Memory],
    rng: np.random.Generator,
) -> Estimate:
    """Return the estimate with its stray results, and with pf if they were right.

    For that pf the surrogate is fitted again. Every result then counts, except those of the runs
    that contradicted a stray one.
    """
    strays = pf.surrogate.strays(len(evidence.u))
    if not strays.any():
        return found
    kept = evidence.rows(np.flatnonzero(strays | ~among(evidence.u, evidence.u[strays], BESIDE)))
    model = surrogate.learn(problem, kept, memories, Explanations.NO_STRAYS)[0]
    model = replace(model, setting=pf.surrogate.setting)
    hints = np.vstack([pf.sample.mixture.centres, evidence.u[strays]])
    other = ProbabilityEstimate.of(model, ACCURACY, hints, rng).refined(rng).probability.value
    return replace(found, strays=np.flatnonzero(strays).tolist(), pf_with_strays=other)
