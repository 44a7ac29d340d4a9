"""Events made of the signs of several functions, one row of `g` or `p` for each function.

`margin(g)` is negative where the event holds. `probability(p)` takes the probability that each
function is negative, and the functions to be independent; with p of 0 or 1 it is an indicator.
A measurement is one more function, whose p is its likelihood.
"""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector

CutSets = tuple[tuple[int, ...], ...]


class Event(Protocol):
    def margin(self, g: Matrix) -> Vector: ...

    def probability(self, p: Matrix) -> Vector: ...


@dataclass(frozen=True)
class System:
    """All functions of at least one cut set are negative."""

    cut_sets: CutSets

    def margin(self, g: Matrix) -> Vector:
        return np.asarray(np.min([g[list(cut)].max(axis=0) for cut in self.cut_sets], axis=0))

    def probability(self, p: Matrix) -> Vector:
        """By Shannon's expansion, which is exact also where cut sets share a function."""

        @cache
        def expand(cuts: frozenset[frozenset[int]]) -> Vector:
            if not cuts or frozenset() in cuts:
                return np.full(p.shape[1:], float(bool(cuts)))
            pivot = min(min(cut) for cut in cuts)
            negative = expand(frozenset(cut - {pivot} for cut in cuts))
            positive = expand(frozenset(cut for cut in cuts if pivot not in cut))
            return np.asarray(p[pivot] * negative + (1 - p[pivot]) * positive)

        result = expand(frozenset(map(frozenset, self.cut_sets)))
        expand.cache_clear()  # it refers to itself, so its arrays would wait for the collector
        return result


def negative(function: int) -> System:
    return System(((function,),))


@dataclass(frozen=True)
class Not:
    event: Event

    def margin(self, g: Matrix) -> Vector:
        return -self.event.margin(g)

    def probability(self, p: Matrix) -> Vector:
        return 1 - self.event.probability(p)


@dataclass(frozen=True)
class Both:
    """Of two events that share no function."""

    first: Event
    second: Event

    def margin(self, g: Matrix) -> Vector:
        return np.maximum(self.first.margin(g), self.second.margin(g))

    def probability(self, p: Matrix) -> Vector:
        return self.first.probability(p) * self.second.probability(p)


@dataclass(frozen=True)
class Certain:
    def margin(self, g: Matrix) -> Vector:
        return np.full(g.shape[1:], -np.inf)

    def probability(self, p: Matrix) -> Vector:
        return np.ones(p.shape[1:])
