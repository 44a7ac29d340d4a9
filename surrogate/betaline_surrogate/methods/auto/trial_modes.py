"""The planes that stand for unseen failure modes, and what an evaluation says about them.

`exploration` draws them and places its probes. z (n, k) are the variables as standard normals, and
t (n,) the margins, in units of the known modes' beta.
"""

from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector

STEEPEST, FLATTEST = 4.0, 0.8  # A trial mode's slope over that of the known modes is in this range.
NOTICED = 0.5  # A mode must pull a value this far down, in units of beta, to be noticed.
THROUGH = 0.25  # A trial mode goes through some values if it misses none by more than this in z.
# A variable is a sign of another mode if its share of the slope at an evaluation is above the first
# of these, and the second times its greatest share in the known ways of failing.
SIGN_SHARE, SIGN_RATIO = 0.3, 2.5
SIGN_SLOPE = 0.15  # A lesser slope than this, in betas for each unit of z, may be noise.
UNFAVOURABLE = 1.0  # The variable must also be this far in z on the side where it does harm.
MAX_SIGNS = 3  # Only the clearest are followed at once, since each needs trial modes of its own.


@dataclass(frozen=True, eq=False)
class TrialModes:
    """These are h planes t = (distance − w·z) / flatness. w is (h, k), and gives w·z an sd of 1."""

    w: Matrix
    distance: Vector
    flatness: Vector
    scenario: Indices
    """A mode exists only in the scenario of this number, or with −1 in all."""

    def __len__(self) -> int:
        return len(self.w)

    def rows(self, rows: Mask | Indices) -> Self:
        return type(self)(
            self.w[rows], self.distance[rows], self.flatness[rows], self.scenario[rows]
        )

    def joined(self, other: Self) -> Self:
        return type(self)(*map(np.concatenate, zip(astuple(self), astuple(other), strict=True)))

    def through(self, z: Matrix, t: Vector) -> Self:
        """Return those that some flatness takes through the margins t at the points z, with it."""
        gaps = self.distance - z @ self.w.T
        flatness = np.clip(t @ gaps / (t @ t + 1e-9), 1 / STEEPEST, 1 / FLATTEST)
        is_near = np.abs(gaps - np.outer(t, flatness)).max(axis=0) < THROUGH
        return replace(self, flatness=flatness).rows(is_near)

    def unseen_at(self, z: Matrix, t: Vector, scenarios: Indices, drift: Vector) -> Self:
        """Return those that would have pulled none of the margins t at the points z down.

        For each point, a mode may have been farther away by its `drift`.
        """
        depths = self.depth(z, t, scenarios) - drift[:, None]
        return self.rows(np.flatnonzero(depths.max(axis=0, initial=0) <= 0))

    def depth(self, z: Matrix, t: Vector, scenarios: Indices) -> Matrix:
        """Return (n, h) how far each point lies beyond where each mode would pull its t down."""
        room = (t - NOTICED)[:, None]
        slack = np.maximum(room, 0) * self.flatness + np.minimum(room + NOTICED, 0)
        is_absent = (self.scenario >= 0) & (self.scenario != scenarios[:, None])
        return np.where(is_absent, -np.inf, z @ self.w.T - self.distance + slack)


def signs_of_modes(z: Matrix, slopes: Matrix, known: Matrix) -> list[tuple[int, Vector]]:
    """Return the rows of z that hint at another mode, each with the direction of that mode.

    The margin falls along `slopes` (n, k) at the points z, and along `known` (m, k) where it is
    known to fail. A variable that does harm at a point, but hardly any in the known ways of
    failing, probably belongs to another mode. The point where it does most harm stands for it.
    """
    shares, known = unit(slopes), unit(known)
    usual = np.where(slopes > 0, known.max(axis=0), -known.min(axis=0))
    is_sign = np.abs(shares) > np.maximum(SIGN_SHARE, SIGN_RATIO * usual)
    is_sign &= (np.abs(slopes) > SIGN_SLOPE) & (z * np.sign(slopes) > UNFAVOURABLE)
    harm = np.where(is_sign, slopes * z, 0)
    rows, axes = harm.argmax(axis=0), np.eye(z.shape[1])
    # A smooth fit blends the slopes of neighbouring modes, so the variable's own axis is added.
    return [
        (int(rows[j]), shares[rows[j]] + np.sign(slopes[rows[j], j]) * axes[j])
        for j in np.argsort(-harm.max(axis=0))[:MAX_SIGNS]
        if is_sign[:, j].any()
    ]


def unit(rows: Matrix) -> Matrix:
    """Return the rows with a length of 1. A row of zeros stays as it is."""
    return np.asarray(rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12))
