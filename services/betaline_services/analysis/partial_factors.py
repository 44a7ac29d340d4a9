"""This module sets a design point's values beside the characteristic values of the study.

A partial factor is x_k / x_d for a resistance and x_d / x_k for a load (EN 1990, annex C), where
x_k is the characteristic value and x_d the value at the design point. No quantile is assumed: an
input has a factor only if the study says where its characteristic value lies.
"""

from collections.abc import Mapping

import numpy as np
from scipy import special

from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint
from betaline_services.analysis.marginals import marginal


def characteristic(study: Study) -> dict[str, float]:
    """Return the characteristic values, and the inputs that are derived from those alone.

    The study must have no settable input. With `maximum_of` or `minimum_of`, a quantile is that of
    one draw, such as one year.
    """
    parts, found = study.inputs, {}
    constants = parts.completed(parts.constants)
    for column, (name, variable) in enumerate(parts.random.items()):
        if variable.characteristic is not None:
            found[name] = float(variable.at(constants).characteristic or 0)
        elif (quantile := variable.characteristic_quantile) is not None:
            law = joint(study).marginals[column]
            if name not in parts.conditional:
                once = {"maximum_of": None, "minimum_of": None}
                law = marginal(variable.at(constants).model_copy(update=once))
            found[name] = float(law.physical(np.array([special.ndtri(quantile)]))[0])
    values = parts.completed(constants | found)
    return {
        name: values[name]
        for name in (*found, *parts.derived)
        if name in values and name not in constants and np.isfinite(values[name])
    }


def partial_factors(
    study: Study, known: Mapping[str, float], design: Inputs, safer: Inputs
) -> dict[str, float]:
    """Return the factor of each input whose characteristic and design value have one sign.

    `known` are the characteristic values, and `safer` the values a little way from the `design`
    ones towards safety. Without a `role`, an input whose size grows on that way is a resistance.
    """
    found = {}
    for name, x_k in known.items():
        x_d, moved = design.get(name), safer.get(name)
        if not (isinstance(x_d, float) and isinstance(moved, float)) or x_k * x_d <= 0:
            continue
        role = study.random[name].role if name in study.random else None
        is_resistance = (role == "resistance") == (x_d > 0) if role else abs(moved) > abs(x_d)
        found[name] = x_k / x_d if is_resistance else x_d / x_k
    return found
