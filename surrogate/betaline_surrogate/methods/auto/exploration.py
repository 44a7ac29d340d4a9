"""The search for failure modes that have governed none of the evaluations so far.

Such a mode leaves no trace in the surrogate. But the solver reports the least of all modes, so
every evaluation shows that no mode lies below the value seen there. The search counts what that
rules out. It draws trial modes, each a plane in a few of the k variables,

    t(z) = steepness × (distance − w·z),

where z (k,) are the variables as standard normals, and t is in units of the known modes' beta.
Each is near enough to raise pf by more than the accuracy. One that would have pulled some
evaluation below its value is ruled out. A probe is an evaluation at which most of the remaining
ones would show, and the search ends when few remain.

A mode that has governed only a few evaluations is hardly better known than an unseen one, however
sure the surrogate is of it. So further trial modes are laid through its values, and count for more.
"""

from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.sampling import initial_design

TRIALS = 6000  # A remaining share of 1% is then known to about an eighth of itself.
SIZES = np.array([0.25, 0.3, 0.3, 0.15])  # A trial mode has 1, 2, 3 or 4 variables this often.
STEEPEST, FLATTEST = 4.0, 0.8  # Its slope over that of the known modes lies in this range.
MONOTONE = 0.5  # In this share of the trial modes, each variable acts as in the known ones.
NOTICED = 0.5  # A mode must pull a value this far down, in units of beta, to be noticed.
FEW_VARIABLES = 2  # With no more than these, modes of any steepness can be ruled out cheaply.
SAMPLES = 6  # So many points in each trial mode show how much of it pf already counts.
BEYOND = 0.7  # A probe may go this far in u past the farthest trial mode.
KEPT = 600  # This many of the remaining trial modes stand for all of them.
STARTS, ITERATIONS = 24, 20  # These are of the gradient ascent that places a probe.
THROUGH = 0.25  # A trial mode goes through some values if it misses none by more than this in z.
LIKELIER = 10  # One that goes through the values of a little-known mode counts so many times.
ALIGNED = 0.85  # So often, such a trial mode rises with a variable that is high at those values.
SLOPE_STEP = 0.05  # This step in z gives the slopes of the known modes.


def hidden(solved: Matrix, rng: np.random.Generator) -> float:
    """Return the most probability that a half-space without any `solved` point can hold."""
    rays = initial_design.directions(300, solved.shape[1], rng)
    for step in (0.2, 0.1, 0.05):  # Each direction turns from the points that reach farthest.
        away = special.softmax(3 * rays @ solved.T, axis=1) @ solved
        away -= np.vecdot(away, rays)[:, None] * rays
        rays = rays - step * away / np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return float(special.ndtr(-(rays @ solved.T).max(axis=1).min()))


@dataclass(frozen=True, eq=False)
class TrialModes:
    """These are h planes t = (distance − w·z) / flatness. w is (h, k), and gives w·z an sd of 1."""

    w: Matrix
    distance: Vector
    flatness: Vector

    def __len__(self) -> int:
        return len(self.w)

    def rows(self, rows: Mask | Indices) -> Self:
        return type(self)(self.w[rows], self.distance[rows], self.flatness[rows])

    def joined(self, other: Self) -> Self:
        return type(self)(*map(np.concatenate, zip(astuple(self), astuple(other), strict=True)))

    def through(self, z: Matrix, t: Vector) -> Self:
        """Return those that some flatness takes through the margins t at the points z, with it."""
        gaps = self.distance - z @ self.w.T
        flatness = np.clip(t @ gaps / (t @ t + 1e-9), 1 / STEEPEST, 1 / FLATTEST)
        is_near = np.abs(gaps - np.outer(t, flatness)).max(axis=0) < THROUGH
        return type(self)(self.w, self.distance, flatness).rows(is_near)

    def unseen_at(self, z: Matrix, t: Vector) -> Self:
        """Return those that would have pulled none of the margins t at the points z down."""
        return self.rows(np.flatnonzero(self.depth(z, t).max(axis=0, initial=0) <= 0))

    def depth(self, z: Matrix, t: Vector) -> Matrix:
        """Return (n, h) how far each point lies beyond where each mode would pull its t down."""
        room = (t - NOTICED)[:, None]
        slack = np.maximum(room, 0) * self.flatness + np.minimum(room + NOTICED, 0)
        return np.asarray(z @ self.w.T - self.distance + slack)


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """This is the search at one step. `confirmation` asks it for its share and its probes."""

    surrogate: Surrogate
    axes: Matrix
    """The (k, d) directions in u of each variable's standard normal, and of each field's mean."""
    roles: Vector
    """1 for a load, −1 for a resistance, and 0 where the study does not say."""
    pf: float
    """This is before any observations. Above one half, it is safe modes that may be unseen."""
    least: float
    """A mode of a smaller probability than this does not matter."""
    failing: Matrix
    """Some points in the known failure regions."""
    u: Matrix
    observed: Vector
    """The margin of failure at the evaluations u. It is NaN where there is none."""
    rng: np.random.Generator

    @property
    def radius(self) -> float:
        """The most standard deviations that a probe moves one variable."""
        return BEYOND - float(special.ndtri(self.least))

    @property
    def steepest(self) -> float | None:
        """Return how many times as steep as the known modes a trial mode may be. None is any."""
        return STEEPEST if len(self.axes) > FEW_VARIABLES and len(self.failing) else None

    @cached_property
    def remaining(self) -> tuple[TrialModes, float]:
        """Return some of the trial modes that are not ruled out, and the share each stands for."""
        trials = self._unseen(self._draw())
        for rows in self.surrogate.little_known(self.observed):
            z, t = self.u[rows] @ self.axes.T, self.observed[rows] / self._slope
            likely = self._unseen(self._draw(towards=z.mean(axis=0)).through(z, t))
            trials = trials.joined(likely.rows(np.arange(len(likely)).repeat(LIKELIER)))
        each = max(len(trials) / KEPT, 1) / TRIALS
        trials = trials.rows(self.rng.permutation(len(trials))[:KEPT])
        return trials.rows(self._adds_enough(trials)), each

    def _unseen(self, trials: TrialModes) -> TrialModes:
        """Return the trial modes that no evaluation rules out."""
        seen = np.isfinite(self.observed)
        z, t = self.u[seen] @ self.axes.T, self._in_betas(self.observed[seen])
        for start in range(0, len(z), 32):
            trials = trials.unseen_at(z[start : start + 32], t[start : start + 32])
        return trials

    @property
    def share(self) -> float:
        """The share of the trial modes that the evaluations do not rule out."""
        trials, each = self.remaining
        return min(len(trials) * each, 1)

    def probes(self, under_way: Matrix, goal: float, most: int) -> Matrix:
        """Return up to `most` probes, which should bring the remaining share down to `goal`."""
        (trials, each), chosen = self.remaining, self.u[:0]
        new = under_way  # Points without a result yet are taken to give what is predicted.
        while True:
            t = self._predicted(new)
            trials = trials.unseen_at(new @ self.axes.T, t)
            if len(chosen) >= most or len(trials) * each <= goal:
                return chosen
            candidates = self._ascend(trials) @ self._dual
            shown = np.sum(
                trials.depth(candidates @ self.axes.T, self._predicted(candidates)) > 0, axis=1
            )
            unsolved = np.vstack([self.u[~np.isfinite(self.observed)], chosen, under_way])
            gap = squared_distances(candidates, unsolved).min(axis=1, initial=np.inf)
            merit = shown * self.surrogate.solves(candidates) ** 2 * -np.expm1(-gap / 4)
            if merit.max() < 0.5:
                return chosen
            new = candidates[[int(np.argmax(merit))]]
            chosen = np.vstack([chosen, new])

    @cached_property
    def _dual(self) -> Matrix:
        """The (k, d) matrix that turns z into the nearest u that has it."""
        return np.asarray(np.linalg.pinv(self.axes).T)

    @property
    def _beta(self) -> float:
        return max(abs(float(special.ndtri(np.clip(self.pf, 1e-300, 0.999)))), 1)

    def _margin(self, u: Matrix) -> Vector:
        return self.surrogate.failure.margin(self.surrogate.margins(u))

    @cached_property
    def _slope(self) -> float:
        """The margin's fall for one beta, signed so that the median lies on the positive side."""
        at_median = abs(self._margin(np.zeros((1, self.u.shape[1])))[0])
        return max(at_median / self._beta, 0.1) * (-1 if self.pf > 0.5 else 1)

    def _in_betas(self, margin: Vector) -> Vector:
        # A margin far on the safe side says little, because the scale is uncertain there.
        return np.minimum(margin / self._slope, 1.5 * self._beta)

    @cached_property
    def _highest(self) -> float:
        """No probe is expected to give a higher margin than has been seen, which may be a cap."""
        return float(np.nanmax(self._in_betas(self.observed), initial=0))

    def _predicted(self, u: Matrix) -> Vector:
        return np.minimum(self._in_betas(self._margin(u)), self._highest)

    @cached_property
    def _known(self) -> tuple[Matrix, Vector]:
        """The known modes as planes t = distance − w·z, from the slopes at the failing points."""
        k, points = len(self.axes), self.failing
        around = points[:, None] + SLOPE_STEP * np.vstack(
            [np.zeros_like(self._dual[0]), self._dual]
        )
        t = self._margin(around.reshape(-1, self.u.shape[1])).reshape(-1, k + 1) / self._slope
        w = (t[:, :1] - t[:, 1:]) / SLOPE_STEP
        return w, t[:, 0] + np.vecdot(w, points @ self.axes.T)

    def _draw(self, towards: Vector | None = None) -> TrialModes:
        """Return trial modes, before any is ruled out. Most lean `towards` a point z, if given."""
        rng, k = self.rng, len(self.axes)
        known = self._known[0]
        known = known / np.maximum(np.linalg.norm(known, axis=1, keepdims=True), 1e-12)
        seen = 1.0 * (known > 0.03).any(axis=0) - (known < -0.03).any(axis=0)
        roles = self.roles * (-1 if self.pf > 0.5 else 1)
        signs = np.where(rng.random((TRIALS, 1)) < MONOTONE, seen, 0)
        keys = rng.gumbel(size=(TRIALS, k))
        if towards is not None:
            signs = np.sign(towards) * np.where(rng.random((TRIALS, k)) < ALIGNED, 1, -1)
            keys += np.log(np.abs(towards) + 0.1)
        is_upheld = (roles != 0) & (known * roles > -0.1).all(axis=0)
        signs = np.where(is_upheld, roles, signs)
        signs = np.where(signs, signs, rng.choice([-1, 1], (TRIALS, k)))
        sizes = 1 + rng.choice(len(SIZES), (TRIALS, 1), p=SIZES)
        if self.surrogate.has_fields:  # Several whole fields at an extreme at once are absurd.
            sizes[:] = 1
        is_used = keys > np.take_along_axis(_falling(keys), np.minimum(sizes, k), axis=1)
        w = is_used * signs * rng.gamma(3, size=(TRIALS, k))
        w /= np.linalg.norm(w, axis=1, keepdims=True)
        if len(known) and not self.surrogate.has_fields:
            # Modes share variables, above all the loads: half get a part of a known mode.
            shared = known[rng.integers(len(known), size=TRIALS)] * (rng.random((TRIALS, k)) < 0.7)
            w += np.maximum(rng.uniform(-0.8, 0.8, (TRIALS, 1)), 0) * shared
        w /= np.linalg.norm(w @ self.axes, axis=1, keepdims=True)
        # Its probability is between the least that matters and that of the known modes.
        probability = self.least * np.exp(rng.uniform(np.log(1.5), np.log(20), TRIALS))
        flatness = rng.uniform(1 / STEEPEST, 1 / FLATTEST, TRIALS)
        return TrialModes(
            w, -special.ndtri(np.minimum(probability, 0.3)), flatness * bool(self.steepest)
        )

    def _adds_enough(self, trials: TrialModes) -> Mask:
        """Return which trial modes matter, once the part that pf already counts is taken off."""
        rays, probability = trials.w @ self.axes, special.ndtr(-trials.distance)
        across = self.rng.standard_normal((SAMPLES, *rays.shape))
        along = -special.ndtri(probability * self.rng.uniform(1e-3, 1, across.shape[:2]))
        points = across + (along - np.vecdot(across, rays))[:, :, None] * rays
        g, pf = self.surrogate.margins(points.reshape(-1, rays.shape[1])), self.surrogate.pf
        is_new = (pf.given.margin(g) < 0) & ((pf.event.margin(g) < 0) == (self.pf > 0.5))
        return np.asarray(is_new.reshape(SAMPLES, -1).mean(axis=0) * probability > self.least)

    def _ascend(self, trials: TrialModes) -> Matrix:
        """Return points z at which many trial modes would show, by ascent on a smoothed count."""
        k, (w, distance) = len(self.axes), self._known
        # A probe's length allows three to five variables at the radius, or all at 2.2 sd.
        reach = max(np.clip(np.sqrt(k) / 2, 1.8, 2.3) * self.radius, 2.2 * np.sqrt(k))
        if k <= FEW_VARIABLES:
            reach = 1.1 * self.radius
        # Shorter probes are among the candidates, for where the long ones would give no outputs.
        reach *= np.append(np.ones(STARTS - 8), np.linspace(0.5, 0.9, 8))[:, None]
        z = self.radius * trials.w[self.rng.integers(len(trials), size=STARTS)]
        for width in np.geomspace(1.0, 0.15, ITERATIONS):
            planes = np.column_stack([distance - z @ w.T, np.full(STARTS, self._highest)])
            t, slopes = planes.min(axis=1), np.vstack([w, np.zeros(k)])[planes.argmin(axis=1)]
            shows = special.expit((trials.depth(z, t) - 0.1) / width)
            pull = shows * (1 - shows)
            lift = np.where(t < 0, pull.sum(axis=1), pull @ trials.flatness)
            gradient = pull @ trials.w - lift[:, None] * slopes
            z += 2.5 * width * gradient / (np.linalg.norm(gradient, axis=1, keepdims=True) + 1e-30)
            z = np.clip(z, -self.radius, self.radius)
            z *= np.minimum(reach / np.linalg.norm(z @ self._dual, axis=1, keepdims=True), 1)
        return z


def _falling(keys: Matrix) -> Matrix:
    """Return each row from its greatest entry to its least, and then −∞."""
    return np.column_stack([np.sort(keys, axis=1)[:, ::-1], np.full(len(keys), -np.inf)])
