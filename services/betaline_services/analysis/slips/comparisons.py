"""This module finds the slips that show in `failure` and the observations at the mean values.

One is a structure that fails there. The other is a comparison of two quantities in different units,
such as kN and MN.
"""

import math
from collections.abc import Iterator

from betaline_schema.errors import Place, quote
from betaline_schema.expressions import Comparison, Condition, Expression
from betaline_schema.expressions.operations import Call
from betaline_schema.record import Inputs
from betaline_schema.study.observations import Measurement
from betaline_services.analysis.slips.mean_case import MeanCase, holds
from betaline_services.analysis.slips.slip import Slip

THOUSANDFOLD = 1000
"""A wrong unit that makes a structure safer multiplies its factor of safety by at least this."""

HUNDREDFOLD = 100
"""A wrong unit that makes it fail leaves at least this ratio, for a factor of safety up to 10."""

NEAREST = 10
"""Sides that the scatter of the inputs can bring within this ratio are in the same unit."""

LIKELY = 1e-3
"""A normal variable that is meant to be positive is lowered only to this quantile.

Farther out a normal strength reaches 0, and would come near a load in any unit.
"""

ROUNDING = 1e10
"""Beyond this ratio, the smaller side is taken for a zero with a rounding error."""

_Terms = list[tuple[int, Expression]]
"""These are the terms of a sum, each after its sign, 1 or −1."""


def mismatches(case: MeanCase) -> Iterator[Slip]:
    for key, condition in case.study.conditions():
        for comparison in condition.comparisons:
            yield from _mismatch(case, key, comparison, should_hold=False)
    for index, observation in enumerate(case.study.observations):
        place = ("observations", index)
        if isinstance(observation, Measurement):
            yield from _mismatched_measurement(case, place, observation)
        else:
            for comparison in Condition.parse(observation.holds).comparisons:
                yield from _mismatch(case, place, comparison, should_hold=True)


def failures(case: MeanCase) -> Iterator[Slip]:
    for key, condition in case.study.conditions():
        if comparisons := case.failing(case.values, condition):
            yield _failure(case, key, comparisons)


def _failure(case: MeanCase, place: Place, comparisons: list[Comparison]) -> Slip:
    sides = [side for each in comparisons for side in (each.left, each.right) if side.names]
    values = dict.fromkeys(f"{quote(side.text)} is {case.value(side):.4g}" for side in sides)
    return Slip(
        place,
        f"the structure fails at the mean values, where {' and '.join(values)}; this key must say "
        "when it fails and not when it is safe, so check the direction of "
        f"{quote(' and '.join(each.text for each in comparisons))}, and the units",
    )


def _mismatch(
    case: MeanCase, place: Place, comparison: Comparison, *, should_hold: bool
) -> Iterator[Slip]:
    sides = _sides(case, comparison)
    least = THOUSANDFOLD if holds(comparison, case.values) == should_hold else HUNDREDFOLD
    if sizes := _far_apart(case, sides, least):
        yield Slip(
            place,
            f"{quote(comparison.text)} compares {sizes[0]:.4g} with {sizes[1]:.4g} at the mean "
            f"values, {_remedy(*sizes)}",
        )


def _mismatched_measurement(case: MeanCase, place: Place, seen: Measurement) -> Iterator[Slip]:
    # A value that is lost in its own error says nothing of its unit.
    if abs(seen.value) > seen.sd:
        sides = [(1, seen.expression)], [(1, Expression.parse(repr(seen.value)))]
        if sizes := _far_apart(case, sides, HUNDREDFOLD):
            yield Slip(
                place,
                f"{quote(seen.output)} is {sizes[0]:.4g} at the mean values and was measured as "
                f"{seen.value:g}, {_remedy(*sizes)}",
            )


def _remedy(one: float, other: float) -> str:
    ratio = float(f"{max(abs(one / other), abs(other / one)):.2g}")
    return (
        f"a factor of {ratio:.0f} apart; check that both have the same unit, "
        "since kN and MN, or m and mm, differ a thousandfold"
    )


def _sides(case: MeanCase, comparison: Comparison) -> tuple[_Terms, _Terms]:
    """Return the two sides. A margin that is compared with 0, as R − S, holds both of them."""
    for margin, zero in ((comparison.left, comparison.right), (comparison.right, comparison.left)):
        if not zero.names and case.value(zero) == 0:
            while margin.text in case.outputs:
                margin = case.outputs[margin.text]
            terms = [(sign, term, sign * case.value(term)) for sign, term in _terms(margin)]
            # A term that is 0 at the mean goes with the smaller side, which its scatter enlarges.
            larger = 1 if case.value(margin) > 0 else -1
            large = [(larger * sign, term) for sign, term, value in terms if larger * value > 0]
            small = [(-larger * s, term) for s, term, value in terms if not larger * value > 0]
            return (large, small) if larger > 0 else (small, large)
    return [(1, comparison.left)], [(1, comparison.right)]


def _terms(expression: Expression) -> _Terms:
    """Return the terms of a sum, which have no text. Anything else is its own only term."""
    terms, waiting = [], [(1, expression.steps)]
    while waiting:
        sign, steps = waiting.pop()
        if steps[-1] not in (Call("+", 2), Call("-", 2)):
            terms.append((sign, Expression("", steps)))
            continue
        # The steps are in postfix order, so the second term is the shortest end that is complete.
        start, missing = len(steps) - 1, 1
        while missing:
            start -= 1
            missing += step.arguments - 1 if isinstance(step := steps[start], Call) else -1
        second = sign if steps[-1] == Call("+", 2) else -sign
        waiting += [(sign, steps[:start]), (second, steps[start:-1])]
    return terms


def _far_apart(
    case: MeanCase, sides: tuple[_Terms, _Terms], least: float
) -> tuple[float, float] | None:
    """Return the sides' values if their ratio is at least `least`, and scatter does not explain it.

    A side may be small only at the mean, as a fatigue damage or an eccentricity is. So the ratio is
    also taken with every input at the end of its range that brings the sides closer.
    """
    if not all(math.isfinite(case.value(term)) for side in sides for _, term in side):
        return None
    one, other = (_sum(side, case.values) for side in sides)
    small, large = sides if abs(one) < abs(other) else sides[::-1]
    lesser, greater = sorted((one, other), key=abs)
    if not least * abs(lesser) <= abs(greater) < ROUNDING * abs(lesser):
        return None

    def closeness(inputs: dict[str, float]) -> float:
        """Return the smaller side as a share of the larger, or 1 if the larger has passed 0."""
        values = case.moved(inputs)
        left = _sum(large, values) / greater
        share = 1 if left <= 0 else abs(_sum(small, values) / greater) / left
        return share if math.isfinite(share) else 0

    closest, at_mean = {}, closeness({})
    # A small fixed number, as in `gap < 0.001`, may stand for 0.
    may_be_zero = abs(lesser) < 1 and not any(term.names for _, term in small)
    for name, variable in (case.study.random | case.study.fields).items():
        summary = case.summaries[name]
        is_bounded = variable.distribution == "normal" and not may_be_zero
        lowest = summary.quantile(LIKELY) if is_bounded and summary.p05 > 0 else summary.lowest
        ends = lowest, summary.highest
        best, end = max((closeness({name: end}), end) for end in ends)
        if best * NEAREST > 1:
            return None
        if best > at_mean:
            closest[name] = end
    return None if closeness(closest) * NEAREST > 1 else (one, other)


def _sum(terms: _Terms, values: Inputs) -> float:
    return sum(sign * term.evaluate(values) for sign, term in terms)
