"""This module gives the distribution of a property that is known from a few tests.

With m and s the mean and the sample sd of n tests, or of their logarithms for a lognormal,

    X = m + s √(Γ² + 1/n) T,

where T has Student's distribution with n − 1 degrees of freedom, and Γ² is the share of the
variance that does not average out. With a known scatter, T is a standard normal. For Γ² = 1 this is
the prediction method of EN 1990, Annex D.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import replace

from betaline_surrogate.inputs.marginals import Law, Mapped, exponentiated


def predictive(
    tests: Sequence[float],
    *,
    is_lognormal: bool,
    averaging: float = 1.0,
    cov: float | None = None,
    shift: float = 0.0,
    count: float | None = None,
) -> Law | Mapped:
    """Return the distribution of X. `cov` is the known one, if there is one.

    With a `count`, it is as if so many tests had given the same m and s.
    """
    n, mean = count or len(tests), statistics.fmean(tests)
    values = [math.log(x - shift) for x in tests] if is_lognormal else tests
    if cov is None:
        s = statistics.stdev(values)
    elif is_lognormal:
        s = math.sqrt(math.log1p((cov * mean / (mean - shift)) ** 2))
    else:
        s = cov * abs(mean)
    placed = statistics.fmean(values), s * math.sqrt(averaging + 1 / n)
    law = Law.named("t", n - 1, *placed) if cov is None else Law.named("norm", *placed)
    law = replace(law, is_from_tests=True)
    return exponentiated(law, shift) if is_lognormal else law
