"""This module adds the variables whose parameters depend on others to a joint distribution.

A surrogate is integrated on many points at once, so their formulas are evaluated on arrays here.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import numpy as np
from scipy import special

from betaline_schema.errors import StudyError, listing
from betaline_schema.expressions import Expression, operations
from betaline_schema.study.inputs import StudyInputs
from betaline_services.analysis.marginals import build
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.marginals import Mapped, Marginal, tabulated
from betaline_surrogate.inputs.nataf import Conditional, Nataf

KNOTS = np.linspace(-3, 3, 25)
"""A conditional variable's overall distribution is tabulated at these z, from a sample."""

MAX_IMPOSSIBLE = 1e-3
"""Parameters may be impossible with this probability. Such points count as non-converged."""

_ON_ARRAYS: dict[str, Callable[..., Any]] = {
    **operations.OPERATORS,
    **{name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log", "sin", "cos", "tan")},
    "^": np.power,
    "ln": np.log,
    "radians": np.radians,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "if": lambda is_true, a, b: np.where(is_true != 0, a, b),
}
"""These take whole arrays. Any other function is applied to one entry at a time."""


def on_arrays(expression: Expression, values: Mapping[str, Any]) -> Any:
    """Return what `Expression.evaluate` gives for each entry of these arrays. It takes no field."""

    def value(operand: operations.Operand) -> Any:
        if isinstance(operand, str):
            return np.asarray(
                values[operand] if operand in values else operations.CONSTANTS[operand]
            )
        return np.asarray(operand, float)

    def operate(name: str, arguments: list[Any]) -> Any:
        if name == "interp" and not any(map(np.ndim, arguments[1:])):
            result = np.interp(arguments[0], *np.reshape(arguments[1:], (2, -1)))
        elif name in _ON_ARRAYS:
            result = _ON_ARRAYS[name](*arguments)
        else:
            entry = np.vectorize(lambda *each: operations.apply(name, list(each)), otypes=[float])
            result = entry(*arguments)
        needed = [result, *(arguments[:1] if name == "if" else arguments)]
        return np.where(reduce(np.logical_and, map(np.isfinite, needed)), result, np.nan)

    with np.errstate(all="ignore"):
        return expression.fold(value, operate)


def with_conditionals(parts: StudyInputs, inputs: Nataf) -> Nataf:
    """Return the joint distribution of the variables, in which these parts' conditionals act."""
    if not parts.conditional:
        return inputs
    columns = {name: column for column, name in enumerate(parts.random)}
    conditionals = tuple(
        Conditional(
            columns[name], tuple(columns[each] for each in parents), partial(_given, parts, name)
        )
        for name, parents in parts.conditional.items()
    )
    inputs = replace(inputs, conditionals=conditionals)
    x, marginals = inputs.sample(), list(inputs.marginals)
    for name in parts.conditional:
        values = x[:, columns[name]]
        if (share := float(np.mean(~np.isfinite(values)))) > MAX_IMPOSSIBLE:
            row = dict(zip(parts.random, x[np.argmin(np.isfinite(values))], strict=True))
            raise StudyError.at(("variables", name), _why_impossible(parts, name, share, row))
        marginals[columns[name]] = _overall(values[np.isfinite(values)])
    return replace(inputs, marginals=tuple(marginals))


def _why_impossible(parts: StudyInputs, name: str, share: float, case: Mapping[str, float]) -> str:
    """Return the refusal of parameters that are impossible in this share of cases, as in `case`."""
    parents = parts.conditional[name]
    if {*parents} <= {*parts.settable}:
        # Rounding hides the error that a bound of 0 gets on its way through u.
        where = ", ".join(f"{each} = {round(case[each], 9) + 0.0:.4g}" for each in parents)
        return (
            f"its parameters describe no distribution at {where}, as an sd of 0 or less does; "
            f"narrow the range of {listing(parents)}"
        )
    return (
        f"its parameters describe no distribution in {100 * share:.2g}% of the cases, as "
        "an sd below 0 does; bound the formula with max(), or the variables that it uses"
    )


def _given(parts: StudyInputs, name: str, x: Matrix) -> Marginal:
    """Return the distribution of the variable `name` for each row of the physical values x."""
    needed, variable = parts.needed_for([name]), parts.random[name]
    values: dict[str, Any] = parts.constants | dict(zip(parts.random, x.T, strict=False))
    for derived, expression in parts.derived.items():
        if derived in needed:
            values[derived] = on_arrays(expression, values)
    numbers = {key: on_arrays(formula, values) for key, formula in variable.formulas.items()}
    for key in numbers.keys() & {"sd", "cov"}:  # Some families would take the square of these.
        numbers[key] = np.where(numbers[key] > 0, numbers[key], np.nan)
    return build(variable.distribution, variable.given | numbers)


def _overall(values: Vector) -> Marginal:
    """Return a distribution with the quantiles of this sample. It is positive if those all are."""
    quantiles, first = np.unique(np.quantile(values, special.ndtr(KNOTS)), return_index=True)
    if values.min() <= 0:
        return tabulated(quantiles, KNOTS[first])
    logs = tabulated(np.log(quantiles), KNOTS[first])
    return Mapped(
        logs.inner,
        lambda z: np.exp(logs.forward(z)),
        lambda x: logs.inverse(np.log(np.maximum(x, np.finfo(float).tiny))),
    )
