"""This module describes each random variable and field by the figures that an engineer checks.

They are those of the variable as the solver gets it: after any truncation and `maximum_of`, and
for a conditional variable over all values of the others.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint, names
from betaline_surrogate.inputs.marginals import Marginal

USUAL_REACH = 5.0
"""The default method sends a variable about this far in z, if pf is near 1e-4. Less is likelier."""


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A summary describes one distribution. A mean or an sd that does not exist is None."""

    marginal: Marginal
    mean: float | None
    sd: float | None
    lowest: float
    highest: float
    """The solver is usually given values between `lowest` and this."""

    def quantile(self, probability: float) -> float:
        """Return the value below which the variable lies with this probability."""
        return float(self.marginal.physical(special.ndtri([probability]))[0])

    def probability_below(self, value: float) -> float:
        z = np.linspace(-8, 8, 3201)
        below = np.searchsorted(self.marginal.physical(z), value)
        return float(special.ndtr(z[below - 1])) if below else 0.0

    @property
    def median(self) -> float:
        return self.quantile(0.5)

    @property
    def p05(self) -> float:
        return self.quantile(0.05)

    @property
    def p95(self) -> float:
        return self.quantile(0.95)


def summaries(study: Study) -> dict[str, Summary]:
    """Return the summary of each random variable and field. Raises `StudyError` as `joint` does."""
    inputs, found = joint(study), {}
    conditional = {each.column for each in inputs.conditionals}
    sample = inputs.sample() if conditional else np.zeros((0, 0))
    for group, name in enumerate(names(study)):
        column = int(np.argmax(inputs.groups == group))
        law = inputs.marginals[column]
        reach = min(USUAL_REACH, inputs.moderate[inputs.normal_groups[inputs.normal_of[column]]])
        lowest, highest = law.physical(np.array([-reach, reach])).tolist()
        if column in inputs.scenarios.columns:  # Every value is tried, however rare it is.
            lowest, highest = law.physical(np.array([-np.inf, np.inf])).tolist()
        if column in conditional:
            mean, sd = float(np.nanmean(sample[:, column])), float(np.nanstd(sample[:, column]))
        found[name] = Summary(
            marginal=law,
            mean=mean if column in conditional else law.moments[0],
            sd=sd if column in conditional else law.moments[1],
            lowest=lowest,
            highest=highest,
        )
    return found
