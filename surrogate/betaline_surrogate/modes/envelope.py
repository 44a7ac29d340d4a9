"""The posterior of a margin that is the least, or the greatest, of several modes.

Given its labels and hyperparameters, each mode of a chain is a Gaussian process of its own. Plain
kriging is the case of a single mode, and a `Jump` that of two with a boundary between them.
u is (n, d), and K is the number of modes.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import Process
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.modes.chain import STRAY, Chain


@dataclass(frozen=True, kw_only=True, eq=False)
class ModeRegression(Regression):
    """One mode. It predicts at the points [ξ, t] of `Envelope.points`, and not at u."""

    noise_at_limit: float
    rounding: float

    @classmethod
    def of(cls, chain: Chain, j: int, sd_inflation: float) -> Self:
        """Return mode j of a chain, with the sign of the comparison's margin."""
        margins, sign, mode = chain.margins, chain.orientation, chain.modes[j]
        sites, sizes = mode.sites, mode.settings.sizes
        t, widths = sign * margins.t[sites.rows], margins.width[margins.is_value]
        kriging = Kriging(
            mode.settings.kernel,
            np.column_stack([margins.xi[sites.rows], t]),
            t + sign * sites.shift,
            sizes.noise_variance(t) + sites.variance,
            sign * margins.offset,
        )
        return cls(
            kriging=kriging,
            space=np.asarray,
            sd_inflation=sd_inflation,
            levels=sign * margins.levels,
            noise_at_limit=float(np.hypot(sizes.noise, sizes.far_noise)),
            rounding=float(np.median(widths) / np.sqrt(12)) if len(widths) else 0.0,
        )

    @property
    def noise_sd(self) -> float:
        return self.noise_at_limit

    def mean(self, u: Matrix) -> Vector:
        return self.kriging.mean(u) - u[:, -1]

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        mean, sd = self.kriging.predict(u)
        return mean - u[:, -1], self.sd_inflation * sd

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        return super().noise(mean, sd) + self.rounding**2


@dataclass(frozen=True, kw_only=True, eq=False)
class Envelope:
    """The least of some modes, or with an orientation of −1 the greatest."""

    modes: tuple[Regression, ...]
    orientation: float = 1.0
    space: Callable[[Matrix], tuple[Matrix, Vector]] | None = None
    """The map u → ξ of a chain. Plain kriging has none here, since it takes u itself."""
    observed: Vector
    """The margin seen at each evaluation, or NaN where there is none or it is stray."""
    factors: Vector | float = 1.0
    """A level is multiplied by this at each evaluation. It is exp(−v·z) of `scale`."""
    labels: Indices
    """The mode that governs each evaluation. It is negative where none is known to."""
    strays: Mask
    value_range: tuple[float, float] = (-np.inf, np.inf)
    """Beyond these margins the solver prints a floor or a cap in place of a value."""
    pole: float | None = None
    """This is the level of an infinite output, if the solver diverges on the way to it."""
    solved: Matrix | None = None

    @classmethod
    def of(cls, chain: Chain, rows: Indices, count: int, sd_inflation: float) -> "Envelope":
        """Return a chain's present state. Its data are these `rows` of `count` evaluations."""
        margins, sign, diverged = chain.margins, chain.orientation, chain.data.diverged
        order = np.argsort(-chain.counts, kind="stable")
        observed, labels, strays = np.full(count, np.nan), np.full(count, -1), np.zeros(count, bool)
        is_explained = chain.labels >= 0
        strays[rows] = (chain.labels == STRAY) & ~diverged
        observed[rows] = np.where(is_explained & ~diverged, sign * margins.t, np.nan)
        labels[rows] = np.where(
            is_explained & margins.is_value, order.argsort()[chain.labels % len(order)], -1
        )
        factors = np.ones(count)
        factors[rows] = np.exp(chain.scale.at(chain.data.inputs, chain.data.u)[1])
        is_cut = is_explained & ~diverged & ~margins.is_value
        ends = [margins.t[is_cut & np.isinf(end)] for end in (margins.low, margins.high)]
        low, high = (
            np.median(t) if len(t) else side * np.inf for t, side in zip(ends, (-1, 1), strict=True)
        )
        runs_away = margins.pole is not None and (is_explained & diverged).any()
        kind: Callable[..., Envelope] = partial(cls, orientation=sign)
        if chain.has_jump:
            sides = np.where(order == 0, 1.0, -1.0)
            kind = partial(Jump, boundary=chain.boundary.classifier, sides=sides)
        return kind(
            modes=tuple(ModeRegression.of(chain, j, sd_inflation) for j in order),
            space=partial(chain.scale.at, chain.data.inputs),
            observed=observed,
            factors=factors,
            labels=labels,
            strays=strays,
            value_range=(low, high) if sign > 0 else (-high, -low),
            pole=sign * margins.pole if margins.pole and runs_away else None,
            solved=chain.data.u[is_explained & ~diverged],
        )

    @classmethod
    def of_kriging(cls, kriging: Regression, ok: Mask) -> Self:
        """Return plain kriging of the `ok` evaluations as an envelope of one mode."""
        observed = np.full(len(ok), np.nan)
        observed[ok] = kriging.kriging.values
        return cls(
            modes=(kriging,), observed=observed, labels=np.where(ok, 0, -1), strays=ok & False
        )

    def at_level(self, level: float) -> Self:
        """Return the margin to the threshold at which the present margin is `level`."""
        modes = tuple(replace(mode, level=level) for mode in self.modes)
        return replace(self, modes=modes, observed=self.observed - level * self.factors)

    def is_past_solved(self, u: Matrix) -> Mask:
        """Return which points are nearer to collapse than any run that has converged.

        None are, unless the response runs away and the solver then diverges.
        """
        if self.pole is None or self.solved is None:
            return np.zeros(len(u), bool)
        collapse = self.at_level(self.pole)
        nearest = collapse.combined(collapse.means(self.solved)).min()
        return np.asarray(collapse.combined(collapse.means(u)) < nearest)

    def points(self, u: Matrix) -> Matrix:
        if self.space is None:
            return u
        xi, exponent = self.space(u)
        return np.column_stack([xi, self.modes[0].level * np.exp(exponent)])

    def only(self, mode: int) -> Self:
        return replace(self, modes=(self.modes[mode],))

    @property
    def processes(self) -> tuple[Process, ...]:
        """Return what the sign depends on. Each has a row in the arrays that follow."""
        return self.modes

    def means(self, u: Matrix) -> Matrix:
        points = self.points(u)
        return np.array([each.mean(points) for each in self.processes])

    def by_mode(self, means: Matrix) -> Matrix:
        """Return the (K, n) margins of which the envelope is the least or the greatest."""
        return means

    def combined(self, means: Matrix) -> Vector:
        margins = self.by_mode(means)
        return np.asarray(margins.min(axis=0) if self.orientation > 0 else margins.max(axis=0))

    def predict(self, points: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        """Return the means and sds, and the chance that each process leaves the sign open.

        In a least, a positive mode leaves the sign to the others. In a greatest, a negative one.
        """
        means, sds = np.stack([each.predict(points) for each in self.processes], axis=1)
        return means, sds, special.ndtr(self.orientation * means / sds)

    def p_negative(self, leaves: Matrix) -> Vector:
        return np.asarray(1 - leaves.prod(axis=0) if self.orientation > 0 else leaves.prod(axis=0))

    def decides(self, leaves: Matrix) -> Matrix:
        """Return for each process the chance that the envelope's sign changes with its own."""
        return np.array([np.delete(leaves, j, axis=0).prod(axis=0) for j in range(len(leaves))])

    def governs(self, points: Matrix, means: Matrix, sds: Matrix) -> Matrix:
        """Return for each process the chance that an evaluation measures it."""
        gaps = self.orientation * (means[None] - means[:, None])
        is_lowest = 2 * special.ndtr(gaps / np.hypot(sds[None], sds[:, None])).prod(axis=1)
        return np.asarray(is_lowest * self.p_value(points, means, sds))

    def p_value(self, points: Matrix, means: Matrix, sds: Matrix) -> Vector:
        """Return the chance that an evaluation gives a value, and not a floor or a cap."""
        if np.isinf(self.value_range).all():
            return np.ones(len(points))
        below = []
        for end in self.value_range:
            moved = means.copy()
            moved[: len(self.modes)] += points[:, -1] - end
            below.append(self.p_negative(special.ndtr(self.orientation * moved / sds)))
        return below[1] - below[0]

    @property
    def suspects(self) -> Mask:
        """Which evaluations are stray, or the only one of their mode."""
        counts = np.bincount(self.labels + 1, minlength=len(self.modes) + 1)
        return np.asarray(self.strays | ((self.labels >= 0) & (counts[self.labels + 1] == 1)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Jump(Envelope):
    """Modes that each govern on one side of a boundary, which is the last of the processes."""

    boundary: Process
    sides: Vector
    """A mode governs where the boundary's function has this sign."""

    def only(self, mode: int) -> Self:
        return replace(super().only(mode), sides=self.sides[[mode]])

    @property
    def processes(self) -> tuple[Process, ...]:
        return (*self.modes, self.boundary)

    def by_mode(self, means: Matrix) -> Matrix:
        # The boundary's function is steep, so it lifts each mode out of the way on the other side.
        return np.asarray(np.maximum(means[:-1], -np.outer(self.sides, means[-1])))

    def _on_side(self, positive: Vector) -> Matrix:
        return np.array([positive if side > 0 else 1 - positive for side in self.sides])

    def p_negative(self, leaves: Matrix) -> Vector:
        return np.asarray(np.sum(self._on_side(leaves[-1]) * (1 - leaves[:-1]), axis=0))

    def decides(self, leaves: Matrix) -> Matrix:
        return np.vstack([self._on_side(leaves[-1]), np.abs(self.sides @ (1 - leaves[:-1]))])

    def governs(self, points: Matrix, means: Matrix, sds: Matrix) -> Matrix:
        on_side = self._on_side(special.ndtr(means[-1] / sds[-1]))
        chances = np.vstack([on_side, np.ones(len(points))])
        return np.asarray(chances * self.p_value(points, means, sds))
