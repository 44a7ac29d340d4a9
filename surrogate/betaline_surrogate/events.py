"""This module combines the signs of several functions into events, such as a system's failure.

The functions are the margins of comparisons and the latent functions of classifiers. `estimation`
and the methods evaluate events at n points, from arrays of shape (functions, n): g holds the
functions' values, and p the probability that each is negative. A measurement is one more function,
whose p is its likelihood.
"""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector

CutSets = tuple[tuple[int, ...], ...]


class Event(Protocol):
    """An event is a statement about the signs of the functions."""

    def margin(self, g: Matrix) -> Vector:
        """Return n values that are negative where the event holds."""

    def probability(self, p: Matrix) -> Vector:
        """Return the event's probability at each point, taking the functions as independent.

        If p holds only 0 and 1, this is the event's indicator.
        """


@dataclass(frozen=True)
class System:
    """A system holds where all functions of at least one cut set are negative."""

    cut_sets: CutSets
    """Each cut set lists rows of g."""

    def margin(self, g: Matrix) -> Vector:
        return np.asarray(np.min([g[list(cut)].max(axis=0) for cut in self.cut_sets], axis=0))

    def probability(self, p: Matrix) -> Vector:
        """Return the probability by Shannon's expansion, exact even if cut sets share a function.

        For any function j, P = pⱼ P(given gⱼ < 0) + (1 − pⱼ) P(given gⱼ ≥ 0).
        """

        @cache
        def expand(cuts: frozenset[frozenset[int]]) -> Vector:
            if not cuts or frozenset() in cuts:
                return np.full(p.shape[1:], float(bool(cuts)))
            pivot = min(min(cut) for cut in cuts)
            negative = expand(frozenset(cut - {pivot} for cut in cuts))
            positive = expand(frozenset(cut for cut in cuts if pivot not in cut))
            return np.asarray(p[pivot] * negative + (1 - p[pivot]) * positive)

        result = expand(frozenset(map(frozenset, self.cut_sets)))
        # `expand` refers to itself, so its arrays would otherwise wait for the garbage collector.
        expand.cache_clear()
        return result


def negative(function: int) -> System:
    """Return the event that the function in this row is negative."""
    return System(((function,),))


@dataclass(frozen=True)
class Not:
    """This event holds where `event` does not."""

    event: Event

    def margin(self, g: Matrix) -> Vector:
        return -self.event.margin(g)

    def probability(self, p: Matrix) -> Vector:
        return 1 - self.event.probability(p)


@dataclass(frozen=True)
class Both:
    """This event holds where both events do. They must share no function."""

    first: Event
    second: Event

    def margin(self, g: Matrix) -> Vector:
        return np.maximum(self.first.margin(g), self.second.margin(g))

    def probability(self, p: Matrix) -> Vector:
        return self.first.probability(p) * self.second.probability(p)


@dataclass(frozen=True)
class Certain:
    """This event holds everywhere."""

    def margin(self, g: Matrix) -> Vector:
        return np.full(g.shape[1:], -np.inf)

    def probability(self, p: Matrix) -> Vector:
        return np.ones(p.shape[1:])
