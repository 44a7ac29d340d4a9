"""This module gives pf against each design variable, with the others as they were chosen."""

from dataclasses import replace

import numpy as np

from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.inputs.settings import Settables
from betaline_surrogate.learner import NEGLIGIBLE, Probability

POINTS = 9  # Beta is nearly straight between so many values.
FEW_POINTS, MANY_CURVES = 5, 12  # Each point takes an integration, so many curves get fewer.


def curves(
    settables: Settables,
    chosen: ProbabilityEstimate,
    own: Probability,
    limit_states: int,
    rng: np.random.Generator,
) -> list[list[tuple[float, Probability]]]:
    """Return for each variable its rising physical values, each with pf.

    `chosen` is the estimate at the chosen design, and `own` is pf as it is reported there.
    """
    surrogate, setting, found = chosen.surrogate, chosen.surrogate.setting, []
    count = POINTS if limit_states * len(setting.values) <= MANY_CURVES else FEW_POINTS
    even = settables.snapped(settables.normal(np.linspace(settables.lower, settables.upper, count)))
    for k, values in enumerate(even.T):
        points, z = [], setting.values[k]
        for value in np.unique([z, *values[~np.isclose(values, z, atol=1e-6)]]):
            pf = own
            if value != z:
                moved = replace(setting, values=np.where(setting.rows == k, value, setting.values))
                hints = chosen.sample.mixture.centres
                pf = ProbabilityEstimate.of(surrogate.at(moved), None, hints, rng).probability
            if pf.value < NEGLIGIBLE:
                pf = Probability(0, 0, max(pf.high, NEGLIGIBLE))
            points.append((float(settables.marginals[k].physical(np.array([value]))[0]), pf))
        found.append(points)
    return found
