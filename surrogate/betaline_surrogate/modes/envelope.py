"""The posterior of a margin that is the least, or the greatest, of several modes.

Given its labels and hyperparameters, each mode of a chain is a Gaussian process of its own. Plain
kriging is the case of a single mode. u is (n, d), and K is the number of modes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import ProcessMixture, Term, draw_errors
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.modes.chain import STRAY, Chain

MIN_GOVERNS = 0.02  # A bound teaches a mode a little, even where it does not give the value.
IGNORED = 0.003  # A mode with less than this share of the sign's uncertainty is taken as known.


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
    def of(cls, chain: Chain, rows: Indices, count: int, sd_inflation: float) -> Self:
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
        return cls(
            modes=tuple(ModeRegression.of(chain, j, sd_inflation) for j in order),
            orientation=sign,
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

    def means(self, u: Matrix) -> Matrix:
        """Return the (K, n) posterior means of the modes."""
        points = self.points(u)
        return np.array([mode.mean(points) for mode in self.modes])

    def combined(self, means: Matrix) -> Vector:
        return np.asarray(means.min(axis=0) if self.orientation > 0 else means.max(axis=0))

    def predict(self, points: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        """Return the modes' (K, n) means and sds, and the chance that each leaves the sign open.

        In a least, a positive mode leaves the sign to the others. In a greatest, a negative one.
        """
        means, sds = np.stack([mode.predict(points) for mode in self.modes], axis=1)
        return means, sds, special.ndtr(self.orientation * means / sds)

    def p_value(self, points: Matrix, means: Matrix, sds: Matrix) -> Vector:
        """Return the chance that an evaluation gives a value, and not a floor or a cap."""
        if np.isinf(self.value_range).all():
            return np.ones(len(points))
        below = [
            self.p_negative(special.ndtr(self.orientation * (means + points[:, -1] - end) / sds))
            for end in self.value_range
        ]
        return below[1] - below[0]

    def p_negative(self, leaves: Matrix) -> Vector:
        return np.asarray(1 - leaves.prod(axis=0) if self.orientation > 0 else leaves.prod(axis=0))

    @property
    def suspects(self) -> Mask:
        """Which evaluations are stray, or the only one of their mode."""
        counts = np.bincount(self.labels + 1, minlength=len(self.modes) + 1)
        return np.asarray(self.strays | ((self.labels >= 0) & (counts[self.labels + 1] == 1)))


@dataclass(frozen=True, kw_only=True, eq=False)
class EnvelopeMixture(ProcessMixture):
    """A weighted set of envelopes for one margin, the most probable first."""

    envelopes: tuple[Envelope, ...]
    members: tuple[Regression, ...] = field(init=False)
    """The modes of the most probable envelope."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", self.envelopes[0].modes)

    def margin(self, u: Matrix) -> Vector:
        return self.envelopes[0].combined(self.envelopes[0].means(u))

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        parts = [each.predict(each.points(u)) for each in self.envelopes]
        chances = [
            each.p_negative(part[2]) for each, part in zip(self.envelopes, parts, strict=True)
        ]
        return self.envelopes[0].combined(parts[0][0]), np.minimum(self.weights @ chances, 1)

    def p_value(self, u: Matrix) -> Vector:
        """Return the chance that an evaluation at u gives a value, and not a floor or a cap."""
        chances = []
        for each in self.envelopes:
            points = each.points(u)
            chances.append(each.p_value(points, *each.predict(points)[:2]))
        return np.asarray(self.weights @ chances)

    def at_threshold(self, index: int) -> Self:
        """Return the margin to the threshold `index` of the fragility curve."""
        moved = tuple(each.at_level(each.modes[0].levels[index]) for each in self.envelopes)
        return replace(self, envelopes=moved)

    @property
    def has_chains(self) -> bool:
        """Return whether any weight rests on the state of a chain, and not on kriging."""
        return any(each.space is not None for each in self.envelopes)

    def only(self, mode: int) -> Self:
        """Return the margin of one mode of the most probable envelope."""
        best = replace(self.envelopes[0], modes=(self.members[mode],))
        return replace(self, envelopes=(best,), weights=np.ones(1))

    def terms(self, u: Matrix) -> Iterator[Term]:
        for envelope, weight in zip(self.envelopes, self.weights, strict=True):
            points = envelope.points(u)
            means, sds, leaves = envelope.predict(points)
            decides, is_value = _others(leaves), envelope.p_value(points, means, sds)
            # An evaluation measures a mode only where that mode governs.
            gaps = envelope.orientation * (means[None] - means[:, None])
            governs = special.ndtr(gaps / np.hypot(sds[None], sds[:, None])).prod(axis=1) * 2
            for j in _uncertain(leaves):
                yield Term(
                    process=envelope.modes[j],
                    points=points,
                    weight=weight,
                    mean=means[j],
                    sd=sds[j],
                    decides=decides[j],
                    governs=np.maximum(governs[j] * is_value, MIN_GOVERNS),
                )

    def draw_indicators(self, u: Matrix, counts: Indices, rng: np.random.Generator) -> Matrix:
        draws = []
        for envelope, count in zip(self.envelopes, counts, strict=False):
            points, sign = envelope.points(u), envelope.orientation
            means, sds, leaves = envelope.predict(points)
            uncertain = _uncertain(leaves)
            known = np.delete(sign * means, uncertain, axis=0)
            is_left = np.tile(np.all(known >= 0, axis=0), (count, 1))
            for j in uncertain:
                errors = draw_errors(
                    envelope.modes[j], points, sds[j], count, self.sd_uncertainty, rng
                )
                is_left &= errors >= -sign * means[j] / sds[j]
            draws.append(~is_left if sign > 0 else is_left)
        return np.vstack(draws).astype(float)


def _others(leaves: Matrix) -> Matrix:
    """Return for each mode the chance that all other modes leave the sign to it."""
    return np.array([np.delete(leaves, j, axis=0).prod(axis=0) for j in range(len(leaves))])


def _uncertain(leaves: Matrix) -> Indices:
    """Return the modes whose uncertainty matters at these points."""
    errors = np.sum(np.minimum(leaves, 1 - leaves) * _others(leaves), axis=1)
    return np.flatnonzero(errors >= IGNORED * errors.sum())
