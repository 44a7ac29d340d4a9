"""This module chooses probes: evaluations that look for an unknown failure region.

`confirmation` asks for them. Such a region is modelled as a half-space a·u > h, with |a| = 1. It
can have gone unnoticed only beyond all solved points, h ≥ max a·uᵢ, so its probability is at most
Φ(−h). A direction a is open while that is enough to matter. A probe closes it by raising h.

In two or three dimensions a few probes close every direction. In more they cannot. They then close
the directions of single variables, such as one weak layer, several at a time, and as many others
as they can on the way. Directions ("rays") and points are the rows of (count, d) arrays.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.sampling import initial_design

DIRECTIONS = 300
SAMPLES = 12  # This many samples of each half-space show how much of it pf already counts.
# Probes go this far in u past the farthest half-space that matters, so that one closes about 60°.
BEYOND = 0.7
# There are this many candidate groups of each size. A group makes several variables extreme.
GROUPS = 80
OPEN_FIRST = 0.7  # This is added to an open variable's random rank from 0 to 1, to favour it.
MIN_INDEPENDENCE = 0.4  # Variables correlated above 0.6 cannot plausibly be pushed apart.
MAX_GROUP = 5  # With more variables at their extremes at once, solvers tend to give no result.


def quota(d: int) -> int:
    """Return the most probes to spend on directions other than those of single variables."""
    return 8 if d <= 2 else 6 if d == 3 else 4


def hidden(solved: Matrix, rng: np.random.Generator) -> float:
    """Return the most probability that a half-space without any `solved` point can hold."""
    return float(special.ndtr(-(_gaps(solved, rng) @ solved.T).max(axis=1).min()))


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """This is the search for an unknown region, as it stands in one step."""

    surrogate: Surrogate
    axes: Matrix
    """These are the directions in u of each variable's own normal, and of each field's mean."""
    pf: float
    """This is pf before any observations. Above 0.5, the search is for a safe region."""
    stake: float
    """A region with less probability than this does not matter."""
    solved: Matrix
    """These are the points that gave outputs, and those under way."""
    unsolved: Matrix
    rng: np.random.Generator

    def probes(self, least: int, most: int) -> Matrix:
        """Return up to `least` probes for any open direction, or up to `most` for a variable's."""
        axes = np.vstack([self.axes, -self.axes])
        if most <= 0:
            return axes[:0]
        rays = np.vstack([axes, _gaps(self.solved, self.rng), self._few()])
        reach = self._reach(rays, self.solved).max(axis=1)
        # A point without outputs shows nothing, but going there again would show no more.
        tried = self.unsolved[np.linalg.norm(self.unsolved, axis=1) < self._radius + BEYOND]
        reach = np.maximum(reach, (rays @ tried.T).max(axis=1, initial=-np.inf) - BEYOND)
        share = self._uncounted(rays, reach)

        def open_rays() -> Mask:
            return np.asarray(share * special.ndtr(-reach) > self.stake)

        if not open_rays()[: None if least > 0 else len(axes)].any():
            return axes[:0]
        groups = self._groups(open_rays()[: len(axes)])
        candidates = np.vstack([self._singles(rays[open_rays()]), groups])
        reached, solves = self._reach(rays, candidates), self.surrogate.solves(candidates)
        worth = np.where(np.arange(len(rays)) < len(axes), 1.0, len(axes) / DIRECTIONS)
        chosen: list[int] = []
        while len(chosen) < most and len(candidates):
            # A gain is a distance, capped where it stops mattering, so that no one gap dominates.
            gains = np.minimum(reached, self._radius - BEYOND) - reach[:, None]
            gains *= open_rays()[:, None] & (reached > reach[:, None] + BEYOND / 2)
            useful = (gains if len(chosen) < least else gains[: len(axes)]).any(axis=0)
            if not useful.any():
                break
            chosen.append(int(np.argmax(useful * (1 + solves * (worth @ gains)))))
            reach = np.maximum(reach, reached[:, chosen[-1]])
        return np.asarray(candidates[chosen])

    @property
    def _radius(self) -> float:
        return radius(self.stake)

    def _reach(self, rays: Matrix, points: Matrix) -> Matrix:
        """Return a·u for each ray and point, less the point's depth in the known failure region.

        A point that fails for a known reason cannot show that it also fails for another.
        """
        event, origin = self.surrogate.failure, np.zeros((1, rays.shape[1]))
        margins = event.margin(self.surrogate.margins(np.vstack([origin, points])))
        slope = abs(margins[0]) / max(abs(special.ndtri(np.clip(self.pf, 0, 0.999))), 1)
        inside = np.maximum(margins[1:] if self.pf > 0.5 else -margins[1:], 0)
        return np.asarray(rays @ points.T - inside / max(slope, 0.1))

    def _uncounted(self, rays: Matrix, reach: Vector) -> Vector:
        """Return the share of each half-space whose failure would change pf."""
        across = self.rng.standard_normal((SAMPLES, *rays.shape))
        tail = special.ndtr(-np.minimum(reach, 30)) * self.rng.uniform(1e-3, 1, across.shape[:2])
        along = -special.ndtri(tail) - np.einsum("sid,id->si", across, rays)
        g = self.surrogate.margins((across + along[:, :, None] * rays).reshape(-1, rays.shape[1]))
        fails, given = self.surrogate.pf.event.margin(g) < 0, self.surrogate.pf.given.margin(g) < 0
        return np.asarray((given & (fails == (self.pf > 0.5))).reshape(SAMPLES, -1).mean(axis=0))

    def _singles(self, rays: Matrix) -> Matrix:
        """Return one point on each ray, moved inwards from where the model gives no outputs."""
        points = self._radius * rays
        for _ in range(4):
            points[self.surrogate.solves(points) < 0.5] *= 0.85
        return points

    def _few(self) -> Matrix:
        """Return random directions in which two or three variables act together."""
        d = len(self.axes)
        if d <= 3:
            return self.axes[:0]
        ranks = self.rng.random((DIRECTIONS, d)).argsort(axis=1)
        used = ranks < self.rng.integers(2, 4, (DIRECTIONS, 1))
        rays = (used * self.rng.choice([-1, 1], used.shape)) @ self.axes
        return np.asarray(rays / np.linalg.norm(rays, axis=1, keepdims=True))

    def _groups(self, is_open: Mask) -> Matrix:
        """Return points at which several variables are at the radius, favouring the open ones."""
        d = len(self.axes)
        largest = min((d + 1) // 2, MAX_GROUP) if d > 3 else 1
        if largest < 2:
            return self.axes[:0]
        groups = []
        for size in range(2, largest + 1):
            up, down = self.rng.random((2, GROUPS, d)) + OPEN_FIRST * is_open.reshape(2, 1, d)
            chosen = np.argsort(-np.maximum(up, down))[:, :size]
            signs = np.take_along_axis(np.sign(up - down), chosen, axis=1)
            members = signs[:, :, None] * self.axes[chosen]
            overlap = members @ members.mT
            apart = np.linalg.eigvalsh(overlap)[:, 0] > MIN_INDEPENDENCE
            groups.append(np.linalg.solve(overlap[apart], members[apart]).sum(axis=1))
        points = self._radius * np.vstack(groups)
        return np.asarray(points[self.surrogate.solves(points) > 0.5])


def radius(stake: float) -> float:
    """Return how far probes go, so as to leave less than `stake` beyond them."""
    return BEYOND - float(special.ndtri(stake))


def _gaps(solved: Matrix, rng: np.random.Generator) -> Matrix:
    """Return random directions, each turned away from the points that reach farthest along it."""
    rays = initial_design.directions(DIRECTIONS, solved.shape[1], rng)
    for step in (0.2, 0.1, 0.05):
        away = special.softmax(3 * rays @ solved.T, axis=1) @ solved
        away -= np.einsum("id,id->i", away, rays)[:, None] * rays
        rays = rays - step * away / np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return rays
