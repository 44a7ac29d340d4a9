"""This module follows an unexpectedly low probe inwards, to where its failure is likely to matter.

A probe is an evaluation far out in u (see `exploration`). Kriging alone would treat a low margin
there as a local oddity, so `confirmation` asks for this search. It keeps no state: each step
replays it on the finished evaluations, up to the first points that it still needs.

`u` holds the (n, d) points that gave outputs, and `margins` their (n,) margins.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.geometry import among, squared_distances
from betaline_surrogate.methods.auto.exploration import BEYOND

STEP = 0.5  # This step in u of forward differences is large against noise, small against a region.
MAX_SLOPES = 30  # With more variables than this, a gradient would cost as much as a study.
# A margin that rises by more than this share may have left the new region for a known one.
HARMLESS = 0.25


@dataclass(frozen=True, kw_only=True, eq=False)
class LocalSearch:
    u: Matrix
    margins: Vector
    alarms: Collection[int]
    """These rows came out much lower than predicted."""
    reach: float
    """A failure region matters only if it comes within this radius in u."""
    taken: Matrix

    def follow(self, row: int) -> Matrix:
        """Return the next points of the search from the probe in `row`, or none if it has ended.

        The probe's variables are set back to 0 one at a time, as long as the margin stays about as
        low. The point that is left is then moved inwards along its ray, to the radius `reach`.
        """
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
        return self._form_step(end) if self.margins[end] < 0 or end in self.alarms else u[:0]

    def _on(self, ray: Vector, points: Matrix) -> Indices:
        """Return the rows on a ray that are near enough. No radius is fixed: it moves with pf."""
        radii = np.linalg.norm(points, axis=1)
        return np.flatnonzero((points @ ray > (1 - 1e-9) * radii) & (radii <= self.reach + BEYOND))

    def _form_step(self, row: int) -> Matrix:
        """Return the points for one step of FORM from `row`, which shows another failure mode."""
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
        """Return the rows in `u` of those of the points that have given outputs."""
        solved = points[among(points, self.u)]
        return [int(row) for row in squared_distances(solved, self.u).argmin(axis=1)]
