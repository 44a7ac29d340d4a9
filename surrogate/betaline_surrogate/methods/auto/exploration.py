"""Evaluations that look for a failure region of which the surrogate knows nothing.

Picture such a region as a half-space a·u > h. It can hide only beyond all solved points,
h ≥ max a·uᵢ, so it holds at most Φ(−h). A probe pushes h out until that is too little to matter.

In two or three dimensions a few probes do so for every direction a. In more they cannot, so they
make sure of the directions of single variables, such as one weak layer, several at a time, and
close as many others as they can on the way.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.sampling import initial_design

DIRECTIONS = 300
SAMPLES = 12  # in each half-space, to see how much of it is already counted
BEYOND = 0.7  # in u, past the farthest half-space that matters: one probe then closes about 60°
GROUPS = 80  # candidates of each size that push several variables at once
OPEN_FIRST = 0.7  # head start of an unprobed variable, in a draw from 0 to 1
MIN_INDEPENDENCE = 0.4  # variables more correlated than 0.6 cannot plausibly be pushed apart
MAX_GROUP = 5  # variables in one; more extremes at once make a point that solvers choke on


def quota(d: int) -> int:
    """The most probes for directions other than those of single variables."""
    return 8 if d <= 2 else 6 if d == 3 else 4


def hidden(solved: Matrix, rng: np.random.Generator) -> float:
    """The most probability that a half-space without any of the `solved` points can hold."""
    return float(special.ndtr(-(_gaps(solved, rng) @ solved.T).max(axis=1).min()))


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    surrogate: Surrogate
    axes: Matrix
    """The direction in u of each variable's own standard normal, and of each field's mean."""
    pf: float
    """Before any observations. Where failure is the rule, safety is what may hide."""
    stake: float
    """The least probability that matters."""
    solved: Matrix
    """With the points under way."""
    unsolved: Matrix
    rng: np.random.Generator

    def probes(self, least: int, most: int) -> Matrix:
        """Up to `least` while any direction is open; up to `most` while a variable's is."""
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
            # Counted in distance, as far as it matters, so that no single gap outweighs the rest.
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
        """a·u, less the point's depth in the known region, which would mask another's."""
        event, origin = self.surrogate.failure, np.zeros((1, rays.shape[1]))
        margins = event.margin(self.surrogate.margins(np.vstack([origin, points])))
        slope = abs(margins[0]) / max(abs(special.ndtri(np.clip(self.pf, 0, 0.999))), 1)
        inside = np.maximum(margins[1:] if self.pf > 0.5 else -margins[1:], 0)
        return np.asarray(rays @ points.T - inside / max(slope, 0.1))

    def _uncounted(self, rays: Matrix, reach: Vector) -> Vector:
        """The share of each half-space that would be news."""
        across = self.rng.standard_normal((SAMPLES, *rays.shape))
        tail = special.ndtr(-np.minimum(reach, 30)) * self.rng.uniform(1e-3, 1, across.shape[:2])
        along = -special.ndtri(tail) - np.einsum("sid,id->si", across, rays)
        g = self.surrogate.margins((across + along[:, :, None] * rays).reshape(-1, rays.shape[1]))
        fails, given = self.surrogate.pf.event.margin(g) < 0, self.surrogate.pf.given.margin(g) < 0
        return np.asarray((given & (fails == (self.pf > 0.5))).reshape(SAMPLES, -1).mean(axis=0))

    def _singles(self, rays: Matrix) -> Matrix:
        """One point on each ray, drawn back from where the model has no answer."""
        points = self._radius * rays
        for _ in range(4):
            points[self.surrogate.solves(points) < 0.5] *= 0.85
        return points

    def _few(self) -> Matrix:
        """Directions in which two or three variables act together."""
        d = len(self.axes)
        if d <= 3:
            return self.axes[:0]
        ranks = self.rng.random((DIRECTIONS, d)).argsort(axis=1)
        used = ranks < self.rng.integers(2, 4, (DIRECTIONS, 1))
        rays = (used * self.rng.choice([-1, 1], used.shape)) @ self.axes
        return np.asarray(rays / np.linalg.norm(rays, axis=1, keepdims=True))

    def _groups(self, is_open: Mask) -> Matrix:
        """Points at which several variables are at the radius together, the open ones first."""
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
    """How far probes go, to leave less than `stake` beyond them."""
    return BEYOND - float(special.ndtri(stake))


def _gaps(solved: Matrix, rng: np.random.Generator) -> Matrix:
    """Directions, each turned away from the points that reach farthest along it."""
    rays = initial_design.directions(DIRECTIONS, solved.shape[1], rng)
    for step in (0.2, 0.1, 0.05):
        away = special.softmax(3 * rays @ solved.T, axis=1) @ solved
        away -= np.einsum("id,id->i", away, rays)[:, None] * rays
        rays = rays - step * away / np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return rays
