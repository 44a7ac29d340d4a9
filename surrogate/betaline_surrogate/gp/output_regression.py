"""The default method's regression, for an output that is compared with no threshold."""

from collections.abc import Callable
from functools import cache
from typing import cast

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import hyperparameters, model_averaging
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.inputs.nataf import Nataf

MAX_LOG = 700.0  # a larger exponent overflows


def regress(
    inputs: Nataf, u: Matrix, values: Vector, memory: Memory | None, rng: np.random.Generator
) -> Fit:
    """Of the values or of their logarithms, whichever gives those left out more density."""
    sign = float(np.sign(values[0]))
    scales: dict[str, tuple[Vector, Vector, Callable[[Vector], Vector]]] = {
        "plain": (values, np.zeros_like(values), lambda w: w)
    }
    if (sign * values > 0).all() and np.ptp(values):
        logs = np.log(sign * values)
        scales["log"] = (sign * logs, logs, lambda w: sign * np.exp(np.minimum(sign * w, MAX_LOG)))

    kept: Memory = {}
    fits = []
    for name, (warped, log_slope, restore) in scales.items():
        fit, density = _fit(inputs, u, warped, restore, kept, name, (memory or {}).get(name))
        fits.append((density - log_slope.sum(), fit))
    return max(fits, key=lambda pair: pair[0])[1]


def _fit(
    inputs: Nataf,
    u: Matrix,
    warped: Vector,
    restore: Callable[[Vector], Vector],
    kept: Memory,
    name: str,
    last: model_averaging.Memory | None,
) -> tuple[Fit, float]:
    # Between 1 and 2 and against zero, none of the warps that need a threshold applies.
    low, reach = warped.min(), np.ptp(warped) or 1e-9 * abs(warped[0]) or 1e-100
    shifted = 1 + (warped - low) / reach
    function, kept[name] = model_averaging.learn(inputs, u, shifted, np.zeros_like(shifted), last)
    unit = hyperparameters.spread(shifted)

    @cache
    def others() -> tuple[Vector, Vector]:
        members = cast(tuple[model_averaging.Regression, ...], function.members)
        return pooled(function.weights, [left_out(m.kriging, shifted / unit) for m in members])

    mean, sd = others()
    density = -np.sum(((shifted / unit - mean) / sd) ** 2 / 2 + np.log(sd * unit * reach))
    fit = Fit(
        function=function,
        decode=lambda w: restore(low + reach * (unit * w - 1)),
        left_out=others,
        memory=kept,
    )
    return fit, float(density)
