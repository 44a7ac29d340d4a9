"""Following an alarming probe inwards, to where its failure has probability enough to matter.

Kriging alone would take a low value so far out for a local oddity. A lead keeps no state: each
step replays it on the evidence, up to the first points that it lacks.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.geometry import among, squared_distances
from betaline_surrogate.methods.auto.exploration import BEYOND

STEP = 0.5  # in u, of forward differences: large against noise, small against a region
MAX_SLOPES = 30  # variables; with more, a gradient would cost as much as a study
HARMLESS = 0.25  # of a margin. A larger rise may have left the new region for a known one


@dataclass(frozen=True, kw_only=True, eq=False)
class LocalSearch:
    u: Matrix
    margins: Vector
    alarms: Collection[int]
    """Rows that came out much lower than predicted."""
    reach: float
    """The radius within which the learner cares."""
    taken: Matrix

    def follow(self, row: int) -> Matrix:
        """Put the probe's variables back while it stays as low, then draw in what is left."""
        u, point, margin = self.u, self.u[row], self.margins[row]
        if np.linalg.norm(point) <= self.reach + BEYOND:
            return u[:0]
        inner = np.all((u == point) | (u == 0), axis=1) & np.any(u != point, axis=1) & u.any(axis=1)
        margins = np.where(inner, self.margins, np.inf)
        if len(same := np.flatnonzero(margins <= max(margin, (1 - HARMLESS) * margin))):
            return self.follow(int(same[0]))
        if len(steps := self._new((point * (1 - np.eye(len(point))))[abs(point) > self.reach / 2])):
            return steps[:1]
        if margins.min() < 0:
            return self.follow(int(margins.argmin()))
        ray = point / np.linalg.norm(point)
        if not len(ends := self._on(ray, u)):
            return u[:0] if len(self._on(ray, self.taken)) else self.reach * ray[None]
        end = int(ends[0])
        return self._descend(end) if self.margins[end] < 0 or end in self.alarms else u[:0]

    def _on(self, ray: Vector, points: Matrix) -> Indices:
        """The rows on a ray that are near enough. Their radius is not known: it moves with pf."""
        radii = np.linalg.norm(points, axis=1)
        return np.flatnonzero((points @ ray > (1 - 1e-9) * radii) & (radii <= self.reach + BEYOND))

    def _descend(self, row: int) -> Matrix:
        """So low even there, it is another mode. One step of FORM finds its most probable point."""
        point, d = self.u[row], self.u.shape[1]
        if d > MAX_SLOPES:
            return self.u[:0]
        beside = point + STEP * np.eye(d)
        if len(rows := self._rows(beside)) < d:
            return self._new(beside)
        slope = (self.margins[rows] - self.margins[row]) / STEP
        if not slope.any():
            return self.u[:0]
        nearest = slope * (slope @ point - self.margins[row]) / (slope @ slope)
        return self._new(nearest[None]) if np.linalg.norm(nearest) < self.reach else self.u[:0]

    def _new(self, points: Matrix) -> Matrix:
        return points[~among(points, self.taken)]

    def _rows(self, points: Matrix) -> list[int]:
        """Of those that are solved."""
        solved = points[among(points, self.u)]
        return [int(row) for row in squared_distances(solved, self.u).argmin(axis=1)]
