"""This module sorts a study's variables and fields by kind, and checks them against each other.

A derived input may use any random variable, and the derived inputs above it. A parameter may use
any constant, and otherwise only what stands above its variable. That variable is then conditional:
its distribution is that for given values of the others.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from betaline_schema.errors import Place, did_you_mean, quote, unknown
from betaline_schema.expressions import Expression
from betaline_schema.study.correlations import Pearson, Spearman
from betaline_schema.study.fields import MAX_POINTS, RandomField
from betaline_schema.study.variables import Quantity, Variable

MAX_CASES = 64
"""The discrete variables may have this many combinations of values. Each needs evaluations."""

Flaws = Iterator[tuple[Place, str]]


@dataclass(frozen=True)
class StudyInputs:
    """These are the parts of a study that say what the model is given."""

    variables: Mapping[str, Variable | Quantity | float | str]
    fields: Mapping[str, RandomField]
    correlations: Sequence[Pearson | Spearman]
    settable: tuple[str, ...] = ()
    """The study sets these inputs itself (see `design`). They are the first of `random`."""

    @cached_property
    def random(self) -> dict[str, Variable]:
        return {name: v for name, v in self.variables.items() if isinstance(v, Variable)}

    @cached_property
    def discrete(self) -> dict[str, Variable]:
        return {name: v for name, v in self.random.items() if v.distribution == "discrete"}

    @cached_property
    def constants(self) -> dict[str, float]:
        return {name: v for name, v in self._values() if isinstance(v, float)}

    @cached_property
    def derived(self) -> dict[str, Expression]:
        """Return the variables that are formulas of other inputs, in the order to compute them."""
        return {name: Expression.parse(v) for name, v in self._values() if isinstance(v, str)}

    @cached_property
    def conditional(self) -> dict[str, list[str]]:
        """Return each variable whose parameters are random, with the random inputs in them."""
        used = {
            name: self.needed_for(n for formula in each.formulas.values() for n in formula.names)
            for name, each in (self.random | dict(self.fields)).items()
        }
        found = {name: [n for n in used if n in own] for name, own in used.items() if own}
        return {name: parents for name, parents in found.items() if parents}

    def _values(self) -> Iterator[tuple[str, object]]:
        for name, entry in self.variables.items():
            yield name, entry.value if isinstance(entry, Quantity) else entry

    def expressions(self) -> Iterator[tuple[Place, Expression]]:
        """Yield each derived input and each parameter that is a formula, after its place."""
        yield from ((("variables", name), each) for name, each in self.derived.items())
        for part, blocks in (("variables", self.random), ("fields", self.fields)):
            for name, block in blocks.items():
                yield from (((part, name, key), each) for key, each in block.formulas.items())

    @cached_property
    def _uses(self) -> dict[str | int, frozenset[str]]:
        found: dict[str | int, frozenset[str]] = {}
        for (_, name, *_), expression in self.expressions():
            found[name] = expression.names.union(found.get(name, ()))
        return found

    def needed_for(self, names: Iterable[str]) -> frozenset[str]:
        """Return these names, and every input that a formula or a parameter of theirs uses."""
        found, waiting = set(), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += self._uses.get(name, ())
        return frozenset(found)

    def completed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return these values, with every derived input that can be computed from them."""
        found = dict(values)
        for name, expression in self.derived.items():
            if expression.names <= found.keys():
                found[name] = expression.evaluate(found)
        return found

    def flaws(self) -> Flaws:
        """Yield a place and a message for each way in which the inputs do not fit together."""
        yield from self._count_flaws()
        yield from self._derived_flaws()
        yield from self._parameter_flaws()
        yield from self._correlation_flaws()

    def _count_flaws(self) -> Flaws:
        if len(self.random) == len(self.discrete) + len(self.settable) and not self.fields:
            example = "{distribution: normal, mean: 10, sd: 2}"
            what = "only discrete ones are" if self.discrete else "none is"
            yield ("variables",), f"{what} random; give one a distribution, as in {example}"
        cases = math.prod(len(each.values or ()) for each in self.discrete.values())
        if cases > MAX_CASES:
            yield (
                ("variables",),
                f"the discrete ones make {cases} scenarios, and each needs runs of its own; "
                f"the limit is {MAX_CASES}",
            )
        for name in self.fields:
            if name in self.variables:
                yield ("fields", name), "is also the name of a variable; rename one of the two"
        if (count := sum(field.count for field in self.fields.values())) > MAX_POINTS:
            yield ("fields",), f"have {count} values together; the limit is {MAX_POINTS}"

    def _derived_flaws(self) -> Flaws:
        known = [*self.random, *self.constants, *self.fields]
        for name, expression in self.derived.items():
            for used in sorted(expression.names.difference(known)):
                if used in self.variables:
                    yield ("variables", name), f"uses {quote(used)}, which must be derived above it"
                else:
                    yield ("variables", name), _neither(used, known)
            if not expression.names and math.isnan(expression.evaluate({})):
                yield ("variables", name), f"{quote(expression.text)} has no finite value"
            known.append(name)

    def _parameter_flaws(self) -> Flaws:
        order = {name: number for number, name in enumerate([*self.variables, *self.fields])}
        for place, formula in self.expressions():
            if len(place) < 3:
                continue
            part, name = place[0], str(place[1])
            for used in sorted(formula.names.difference(order)):
                yield place, _neither(used, order)
            block = self.fields[name] if part == "fields" else self.random[name]
            for used in sorted(self.needed_for(formula.names) & {*self.random, *self.fields}):
                if part == "fields" or used in self.fields:
                    remedy = "keep the two apart, and let the model combine them"
                    yield place, f"a field and a parameter cannot depend on each other; {remedy}"
                elif used == name:
                    yield place, "depends on itself; what it uses must stand above its variable"
                elif order[used] > order[name]:
                    yield place, f"depends on {quote(used)}, which must stand above {quote(name)}"
                elif used in self.settable:
                    if block.tests is not None:
                        yield (
                            place,
                            f"depends on {quote(used)}, which this study varies, but the tests "
                            "were made at one value of it; let the model combine the two",
                        )
                elif block.tests is not None or block.characteristic is not None:
                    yield (
                        place,
                        f"depends on {quote(used)}, but tests and characteristic values describe "
                        "a variable as a whole; give its mean for a given value of that",
                    )

    def _correlation_flaws(self) -> Flaws:
        random = {*self.random, *self.fields}.difference(self.settable)
        drawn = {name for name, parents in self.conditional.items() if random & {*parents}}
        pairs: set[frozenset[str]] = set()
        for index, (first, second, rho, *rank) in enumerate(self.correlations):
            place, pair = ("correlations", index), frozenset((first, second))
            for name in sorted(pair - random):
                if name in self.variables:
                    kind = "derived" if name in self.derived else "a constant"
                    yield place, f"{quote(name)} is {kind}; only random variables can be correlated"
                else:
                    yield place, unknown("variable", name, [*self.random, *self.fields])
            for name in sorted(pair & drawn):
                yield (
                    place,
                    f"the parameters of {quote(name)} already say how it depends on others; "
                    "state this dependence there too",
                )
            for name in sorted(pair.intersection(self.discrete)) if rank else ():
                yield place, f"{quote(name)} is discrete, so its ranks are tied; remove spearman"
            if first == second:
                yield place, f"{quote(first)} is named twice; name two different variables"
            elif pair in pairs:
                yield place, f"{quote(first)} and {quote(second)} are listed twice; keep one"
            if fields := [self.fields[name] for name in pair if name in self.fields]:
                if len(fields) < len(pair):
                    yield place, "a field can be correlated only with another field"
                elif not fields[0].is_like(fields[-1]):
                    yield place, "correlated fields need the same points, kernel and lengths"
            if abs(rho) > 1:
                yield place, f"a correlation lies between -1 and 1, found {rho:g}"
            elif abs(rho) == 1 and pair & self.discrete.keys():
                yield (
                    place,
                    "a discrete variable cannot follow another one fully; "
                    "make it a derived input, as in if(x > 3, 1, 0)",
                )
            pairs.add(pair)


def _neither(name: str, known: Iterable[str]) -> str:
    hint = did_you_mean(name, known) or "write a number, or a formula of variables"
    return f"{quote(name)} is neither a number nor a variable; {hint}"
