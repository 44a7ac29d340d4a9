"""This module measures how far a design is from the target of one limit state.

pf itself is a poor constraint, because it is flat wherever it is near 0 or 1. But pf ≤ p holds
exactly if the p-quantile of the margin is not negative (Moustapha et al. 2016), and that quantile
has a slope everywhere. With a fixed importance sample uᵢ, wᵢ, it is the root q of

    Σ wᵢ Φ((q − g(z, uᵢ)) / h) = p,

in which the small width h makes q a smooth function of the design z.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import optimize, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.integration import TINY, first_mixture
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.events import Certain, Event
from betaline_surrogate.inputs.settings import Setting
from betaline_surrogate.sampling.importance import integral, lowest_points
from betaline_surrogate.sampling.initial_design import directions

SIZE = 2**11  # This gives pf to a few per cent, which `corrected` removes at the end.
WIDTH = 0.07  # This is h in units of beta. About a hundred points then lie within it.
SOFTNESS = 0.03  # A condition's indicator changes over this margin, which is about 0.1 in u.
RAYS = 32  # So many random directions show roughly where a distant design would fail.
CLASSIFIER_RATE = 3.0  # A unit of a classifier's margin is about this far in u.


@dataclass(frozen=True, kw_only=True, eq=False)
class Requirement:
    """A requirement says that a limit state's pf must not exceed `aim`.

    Its sample lies where the margin is lowest at one design, and serves the designs near that.
    """

    surrogate: Surrogate
    """This is held at that design."""
    aim: float
    u: Matrix
    weights: Vector
    rays: Matrix
    """These unit rows point to where the margin is lowest, and then in random directions."""

    @classmethod
    def of(cls, surrogate: Surrogate, aim: float, hints: Matrix, rng: np.random.Generator) -> Self:
        """Return the requirement at the surrogate's setting. `hints` are likely ways to fail."""
        event, d = _unconditional(surrogate), hints.shape[1]
        found = lowest_points(lambda u: event.margin(surrogate.margins(u)), d, aim, rng)
        mixture = first_mixture(surrogate, found, hints, rng)
        u, weights = mixture.draw(SIZE, rng)
        rays = surrogate.setting.removed(np.vstack([mixture.centres, directions(RAYS, d, rng)]))
        rays /= np.maximum(np.linalg.norm(rays, axis=1, keepdims=True), TINY)
        return cls(surrogate=surrogate, aim=aim, u=u, weights=weights, rays=rays)

    def _held(self, z: Vector) -> Surrogate:
        return replace(self.surrogate, setting=replace(self.surrogate.setting, values=z))

    def _sample(self, z: Vector) -> tuple[Vector, Vector]:
        """Return the margins at the design z, and weights that allow for the conditions of pf."""
        surrogate = self._held(z)
        g = surrogate.margins(self.u)
        soft = special.expit(-g / SOFTNESS)
        for row, likelihood in surrogate.likelihoods.items():
            soft[row] = likelihood.indicator(g[row])
        given = np.maximum(surrogate.pf.given.probability(soft), TINY)
        weights = self.weights * given / max(integral(self.weights, given), TINY)
        return _unconditional(surrogate).margin(g), weights

    @cached_property
    def slope(self) -> float:
        """Return how far the quantile of the margin falls for one beta."""
        margin, weights = self._sample(self.surrogate.setting.values)
        order, betas = np.argsort(margin), special.ndtri(self.aim) + np.array([-0.5, 0.5])
        low, high = np.interp(special.ndtr(betas), np.cumsum(weights[order]), margin[order])
        return float(max(high - low, 0.02 * margin.std(), 1e-6))

    def reserve(self, z: Vector) -> float:
        """Return about how many betas the design has to spare. It is negative if it falls short."""
        margin, weights = self._sample(z)
        t = margin / (WIDTH * self.slope)
        # Smoothing acts as one more normal variable, and would otherwise raise pf.
        p = min(special.ndtr(special.ndtri(self.aim) / np.hypot(1, WIDTH)), 0.9 * weights.sum())
        ends = t.min() - 40, t.max() + 40
        return float(WIDTH * optimize.brentq(lambda q: weights @ special.ndtr(q - t) - p, *ends))

    def reserves(self, z: Vector) -> Vector:
        """Return `reserve`, and then how far the median lies from each region without outputs.

        A design that collapses while it is built would otherwise pass, as nothing is left to fail.
        """
        surrogate = self._held(z)
        median = surrogate.setting.placed(np.zeros_like(self.u[:1]))
        classifiers = filter(None, (surrogate.incompatible, surrogate.non_converged))
        return np.array(
            [self.reserve(z), *(CLASSIFIER_RATE * each.margin(median)[0] for each in classifiers)]
        )

    def corrected(self, z: Vector, excess: float) -> Self:
        """Return the requirement by which pf at the design z is `excess` times too high."""
        margin, weights = self._sample(z)
        smoothed = min(weights @ special.ndtr(-margin / (WIDTH * self.slope)), 0.99)
        pf = special.ndtr(special.ndtri(smoothed) * np.hypot(1, WIDTH))
        return replace(
            self, aim=float(np.clip(pf / excess, self.aim / 10, min(self.aim * 10, 0.6)))
        )

    def screened(self, designs: Matrix) -> tuple[Vector, Vector]:
        """Return for many designs a rough `reserve`, and the chance that it is not negative.

        Both are taken at the worst of the `rays`, at the radius that is right for the own design.
        """
        own, event = self.surrogate.setting.values, _unconditional(self.surrogate)
        beta = -float(special.ndtri(self.aim))
        rough = event.margin(self.surrogate.margins(beta * self.rays)).min() / self.slope
        radius = np.clip(beta + rough - self.reserve(own), beta - 1.5, beta + 1.5)
        u = np.tile(radius * self.rays, (len(designs), 1))
        u[:, : len(own)] = designs.repeat(len(self.rays), axis=0)
        g, p = replace(self.surrogate, setting=Setting()).predict(u)
        margins, chances = (
            each.reshape(len(designs), -1) for each in (event.margin(g), event.probability(p))
        )
        return margins.min(axis=1) / self.slope, 1 - chances.max(axis=1)


def _unconditional(surrogate: Surrogate) -> Event:
    """Return failure as the study counts it, but without the conditions of pf."""
    pf = surrogate.pf_prior or surrogate.pf
    return pf.event if pf.given == Certain() else surrogate.failure
