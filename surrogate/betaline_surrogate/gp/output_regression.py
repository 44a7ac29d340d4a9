"""This module applies the default method's regression to an output that has no threshold.

Predictions and response surfaces use it. `model_averaging` takes logarithms only of a ratio to a
threshold, so the choice between the output and its logarithm is made here. u is (n, d).
"""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import hyperparameters, model_averaging
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.inputs.nataf import Nataf

MAX_LOG = 700.0  # A larger exponent overflows.


def regress(
    inputs: Nataf, u: Matrix, values: Vector, memory: Memory | None, rng: np.random.Generator
) -> Fit:
    """Fit the values or their logarithms, whichever has the higher leave-one-out density."""
    sign = float(np.sign(values[0]))
    # Each scale holds the transformed values, ln|∂value / ∂transformed|, and the inverse.
    scales: dict[str, tuple[Vector, Vector, Callable[[Vector], Vector]]] = {
        "plain": (values, np.zeros_like(values), lambda w: w)
    }
    if (sign * values > 0).all() and np.ptp(values):
        logs = np.log(sign * values)
        scales["log"] = (sign * logs, logs, lambda w: sign * np.exp(np.minimum(sign * w, MAX_LOG)))

    fits, densities = {}, {}
    for name, (warped, log_slope, restore) in scales.items():
        fits[name], density = _fit(inputs, u, warped, restore, (memory or {}).get(name))
        densities[name] = density - log_slope.sum()
    best = fits[max(fits, key=lambda name: densities[name])]
    return replace(best, memory={name: fit.memory for name, fit in fits.items()})


def _fit(
    inputs: Nataf,
    u: Matrix,
    warped: Vector,
    restore: Callable[[Vector], Vector],
    last: model_averaging.Memory | None,
) -> tuple[Fit, float]:
    """Return the fit to `warped`, and the log leave-one-out density of those values."""
    # For values between 1 and 2 and a threshold of zero, no warp but the plain difference applies.
    # If all values are equal, a tiny width takes the place of their range.
    low, width = warped.min(), np.ptp(warped) or 1e-9 * abs(warped[0]) or 1e-100
    shifted = 1 + (warped - low) / width
    function, memory = model_averaging.learn(inputs, u, shifted, np.zeros_like(shifted), last)
    unit = hyperparameters.spread(shifted)
    members = cast(tuple[model_averaging.Regression, ...], function.members)
    mean, sd = pooled(function.weights, [left_out(m.kriging, shifted / unit) for m in members])
    density = -np.sum(((shifted / unit - mean) / sd) ** 2 / 2 + np.log(sd * unit * width))
    fit = Fit(
        function=function,
        decode=lambda w: restore(low + width * (unit * w - 1)),
        left_out=lambda: (mean, sd),
        memory=dict(memory),
    )
    return fit, float(density)
