"""This module turns a distribution of SciPy's into the keys of a study's variable.

A family that a study file has too is stated exactly. Any other becomes a table of its quantiles.
"""

import math
from collections.abc import Callable
from typing import Any

from betaline_schema.study.variables import MAX_VALUES

Keys = dict[str, Any]

REACH, STEP = 7.0, 0.02
"""A table has a row for every such step of z out to ±7, beyond which 1 − cdf has too few digits.

It is linear in z between its rows, which is off by at most STEP² / 8 of the curvature d²x/dz².
"""

MAX_DISCRETE = 100
"""A discrete distribution with more values is refused here, before they are all listed."""


def _placed(name: str) -> Callable[..., Keys]:
    return lambda loc, scale: {"distribution": name, "location": loc, "scale": scale}


def _shifted(name: str) -> Callable[..., Keys]:
    def keys(*arguments: float) -> Keys:
        *shape, loc, scale = arguments
        shaped = {"shape": shape[0]} if shape else {}
        return {"distribution": name, **shaped, "scale": scale, "shift": loc or None}

    return keys


def _normal(loc: float, scale: float, a: float = -math.inf, b: float = math.inf) -> Keys:
    ends = {"lower": loc + a * scale, "upper": loc + b * scale}
    finite = {key: end for key, end in ends.items() if math.isfinite(end)}
    return {"distribution": "normal", "mean": loc, "sd": scale, **finite}


def _between(name: str, loc: float, scale: float, **keys: float) -> Keys:
    return {"distribution": name, "lower": loc, "upper": loc + scale, **keys}


def _gev(c: float, loc: float, scale: float) -> Keys:
    return _placed("gev")(loc, scale) | {"xi": -c}


def _lognormal(s: float, loc: float, scale: float) -> Keys:
    return {"distribution": "lognormal", "mu": math.log(scale), "sigma": s, "shift": loc or None}


_EXACT: dict[str, Callable[..., Keys | None]] = {
    "norm": _normal,
    "truncnorm": lambda a, b, loc, scale: _normal(loc, scale, a, b),
    "lognorm": _lognormal,
    "gumbel_r": _placed("gumbel"),
    "gumbel_l": _placed("gumbel_min"),
    "genextreme": _gev,
    "weibull_max": lambda c, loc, scale: _gev(1 / c, loc - scale, scale / c),
    "weibull_min": _shifted("weibull"),
    "invweibull": _shifted("frechet"),
    "pareto": _shifted("pareto"),
    "gamma": _shifted("gamma"),
    "chi2": lambda df, loc, scale: _shifted("gamma")(df / 2, loc, 2 * scale),
    "expon": _shifted("exponential"),
    "rayleigh": _shifted("rayleigh"),
    "t": lambda df, loc, scale: _placed("student")(loc, scale) | {"shape": df},
    "uniform": lambda loc, scale: _between("uniform", loc, scale),
    "beta": lambda a, b, loc, scale: _between("beta", loc, scale, alpha=a, beta=b),
    "triang": lambda c, loc, scale: _between("triangular", loc, scale, mode=loc + c * scale),
    "loguniform": lambda a, b, loc, scale: (
        None if loc else {"distribution": "loguniform", "lower": a * scale, "upper": b * scale}
    ),
}
"""Each function takes SciPy's shapes, location and scale."""


def is_distribution(value: object) -> bool:
    return callable(getattr(value, "cdf", None)) and callable(getattr(value, "support", None))


def keys_of(law: Any) -> Keys:
    """Return the keys that state this distribution. Raises `ValueError` if none can."""
    import numpy as np
    from scipy import stats

    if isinstance(law, stats.rv_continuous | stats.rv_discrete):
        if law is getattr(stats, law.name, object):
            raise ValueError("give the distribution its parameters, as in stats.norm(10, 2)")
        law = law()
    lower, upper = law.support()
    if np.size(lower) != 1 or not lower < upper:
        raise ValueError("SciPy has no single distribution with these parameters; check them")
    family: Any = getattr(law, "dist", object)
    if isinstance(family, stats.rv_discrete) or "Discrete" in str(type(law).__mro__):
        return _discrete(law, lower, upper)
    if isinstance(law, stats.Normal):
        return _normal(float(law.mean()), float(law.standard_deviation()))
    if isinstance(law, stats.Uniform):
        return _between("uniform", float(lower), float(upper - lower))
    name = getattr(family, "name", "")
    if name in _EXACT and type(family) is type(getattr(stats, name)):
        names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
        given = {"loc": 0, "scale": 1} | dict(zip(names, law.args, strict=False)) | law.kwds
        if keys := _EXACT[name](*(float(given[each]) for each in names)):
            return keys
    return _table(law, float(lower), float(upper))


def _discrete(law: Any, lower: float, upper: float) -> Keys:
    import numpy as np

    listed = getattr(getattr(law, "dist", None), "xk", None)
    if listed is None and not upper - lower < MAX_DISCRETE:
        raise ValueError(
            "has too many values for a discrete variable; list those that matter, with "
            "`values` and `probabilities`, or use a continuous distribution"
        )
    values = np.arange(lower, upper + 0.5) if listed is None else listed + (lower - listed[0])
    probabilities = law.pmf(values)
    return {
        "distribution": "discrete",
        "values": values[probabilities > 0].tolist(),
        "probabilities": probabilities[probabilities > 0].tolist(),
    }


def _table(law: Any, lower: float, upper: float) -> Keys:
    import numpy as np
    from scipy import special

    cdf = special.ndtr(np.linspace(-REACH, REACH, min(round(2 * REACH / STEP) + 1, MAX_VALUES)))
    below, above = (law.ppf, law.isf) if hasattr(law, "ppf") else (law.icdf, law.iccdf)
    values = np.concatenate([below(cdf[cdf < 0.5]), above(1 - cdf[cdf >= 0.5])])
    # Near an end, the quantiles become equal in floating point.
    is_inside = (lower < values) & (values < upper)
    cdf, values = cdf[is_inside], values[is_inside]
    rises = np.diff(np.maximum.accumulate(values), prepend=-np.inf) > 1e-12 * np.abs(values)
    ends = {key: end for key, end in (("lower", lower), ("upper", upper)) if math.isfinite(end)}
    name = getattr(getattr(law, "dist", None), "name", type(law).__name__)
    return {
        "distribution": "table",
        "values": values[rises].tolist(),
        "cdf": cdf[rises].tolist(),
        **ends,
        "description": f"The quantiles of SciPy's {name}",
    }
