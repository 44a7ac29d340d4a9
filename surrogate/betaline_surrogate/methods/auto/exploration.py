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
The same is done where the surrogate falls steeply along a variable that has no part in the known
ways of failing, since kriging or a rough mode can pass through the values of another mode.

With discrete variables, most trial modes exist in one scenario alone, and only the evaluations in
that scenario count against them. A variable with Student's tails is probed only as far as its
values are moderate, and a trial mode that lies farther out along it is drawn in to there.

Variables that are held at a setting are no part of the trial modes. A run at another setting counts
for less, because the setting may have moved the mode as much as it moves the known ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.gp.model_averaging import fitted_rows
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.methods.auto.trial_modes import (
    FLATTEST,
    STEEPEST,
    TrialModes,
    signs_of_modes,
    unit,
)
from betaline_surrogate.sampling import initial_design

TRIALS = 6000  # A remaining share of 1% is then known to about an eighth of itself.
SIZES = np.array([0.25, 0.3, 0.3, 0.15])  # A trial mode has 1, 2, 3 or 4 variables this often.
MONOTONE = 0.5  # In this share of the trial modes, each variable acts as in the known ones.
FEW_VARIABLES = 2  # With no more than these, modes of any steepness can be ruled out cheaply.
SAMPLES = 6  # So many points in each trial mode show how much of it pf already counts.
BEYOND = 0.7  # A probe may go this far in u past the farthest trial mode.
KEPT = 600  # This many of the remaining trial modes stand for all of them.
STARTS, ITERATIONS = 24, 20  # These are of the gradient ascent that places a probe.
LIKELIER = 10  # One that goes through the values of a little-known mode counts so many times.
ALIGNED = 0.85  # So often, such a trial mode rises with a variable that is high at those values.
OWN = 0.7  # This share of the trial modes exists in one scenario alone.
UNCHANGED = 0.6  # Trial modes are drawn in only beyond this share of the moderate range.
SLOPE_STEP = 0.05  # This step in z gives the slopes of the known modes.
APART = 0.5  # Two ways of failing differ if the cosine between their slopes is below this.


def hidden(solved: Matrix, rng: np.random.Generator) -> float:
    """Return the most probability that a half-space without any `solved` point can hold."""
    rays = initial_design.directions(300, solved.shape[1], rng)
    for step in (0.2, 0.1, 0.05):  # Each direction turns from the points that reach farthest.
        away = special.softmax(3 * rays @ solved.T, axis=1) @ solved
        away -= np.vecdot(away, rays)[:, None] * rays
        rays = rays - step * away / np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return float(special.ndtr(-(rays @ solved.T).max(axis=1).min()))


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """This is the search at one step. `confirmation` asks it for its share and its probes."""

    surrogate: Surrogate
    inputs: Nataf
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

    @cached_property
    def _continuous(self) -> Indices:
        """The numbers of the variables and fields that are neither discrete nor held."""
        fixed = np.append(self.inputs.scenarios.normals, self.surrogate.setting.rows)
        return np.setdiff1d(np.arange(len(self.inputs.axes)), fixed)

    @cached_property
    def axes(self) -> Matrix:
        """The (k, d) directions in u of their standard normals, or of a field's mean."""
        return self.surrogate.setting.removed(self.inputs.axes[self._continuous])

    @cached_property
    def _drawn_in(self) -> list[tuple[int, Vector, Vector]]:
        """Each variable that is probed short of the radius, with knots of its own and trial z."""
        limits = self.inputs.moderate[self._continuous]
        knots = np.array([-1, -UNCHANGED, UNCHANGED, 1])
        return [
            (int(k), limits[k] * knots, np.where(abs(knots) == 1, self.radius, limits[k]) * knots)
            for k in np.flatnonzero(limits < self.radius)
        ]

    def _z(self, u: Matrix) -> Matrix:
        """Return the (n, k) coordinates in which the trial modes are planes."""
        z = u @ self.axes.T
        for k, own, trial in self._drawn_in:
            z[:, k] = np.interp(z[:, k], own, trial)
        return z

    def _u(self, z: Matrix, scenarios: Indices) -> Matrix:
        """Return the nearest points that have these coordinates, in these scenarios."""
        z = z.copy()
        for k, own, trial in self._drawn_in:
            z[:, k] = np.interp(z[:, k], trial, own)
        return self.inputs.scenarios.placed(
            self.surrogate.setting.placed(z @ self._dual), scenarios
        )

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
        little_known = self.surrogate.little_known(self.observed)
        leads = [(rows, self._z(self.u[rows]).mean(axis=0)) for rows in little_known]
        for rows, towards in [*leads, *self.signs]:
            z, t = self._z(self.u[rows]), self.observed[rows] / self._slope
            likely = self._unseen(self._draw(towards).through(z, t))
            trials = trials.joined(likely.rows(np.arange(len(likely)).repeat(LIKELIER)))
        each = max(len(trials) / KEPT, 1) / TRIALS
        trials = trials.rows(self.rng.permutation(len(trials))[:KEPT])
        return trials.rows(self._adds_enough(trials)), each

    @cached_property
    def signs(self) -> list[tuple[Indices, Vector]]:
        """Return evaluations that hint at another mode, each with the direction of that mode."""
        rows = np.flatnonzero(self.observed / self._slope > 0)
        if self.surrogate.has_fields or not len(self.failing) or not len(rows):
            return []
        rows = rows[fitted_rows(len(rows))]
        found = signs_of_modes(self._z(self.u[rows]), self._planes(self.u[rows])[0], self._known[0])
        return [(rows[[row]], self._beta * direction) for row, direction in found]

    @property
    def has_several_ways(self) -> bool:
        """Return whether several modes are known, by name or by their different slopes."""
        known = unit(self._known[0])
        return self.surrogate.mode_count > 1 or bool((known @ known.T).min(initial=1) < APART)

    def _unseen(self, trials: TrialModes) -> TrialModes:
        """Return the trial modes that no evaluation rules out."""
        seen = np.isfinite(self.observed)
        z, t = self._z(self.u[seen]), self._in_betas(self.observed[seen])
        scenarios = self.inputs.scenarios.of(self.u[seen])
        drift = self.surrogate.setting.distance(self.u[seen])
        for start in range(0, len(z), 32):
            rows = slice(start, start + 32)
            trials = trials.unseen_at(z[rows], t[rows], scenarios[rows], drift[rows])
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
            t, drift = self._predicted(new), self.surrogate.setting.distance(new)
            trials = trials.unseen_at(self._z(new), t, self.inputs.scenarios.of(new), drift)
            if len(chosen) >= most or len(trials) * each <= goal:
                return chosen
            z, scenarios = self._ascend(trials)
            candidates = self._u(z, scenarios)
            depths = trials.depth(self._z(candidates), self._predicted(candidates), scenarios)
            shown = np.sum(depths > 0, axis=1)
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
        return np.asarray(np.linalg.pinv(self.inputs.axes).T[self._continuous])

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
        return self._planes(self.failing)

    def _planes(self, u: Matrix) -> tuple[Matrix, Vector]:
        """Return w (n, k) and the distance (n,) of the surrogate's tangent plane at each point."""
        k, points = len(self.axes), self.inputs.scenarios.centred(u)
        around = points[:, None] + SLOPE_STEP * np.vstack(
            [np.zeros_like(self._dual[0]), self._dual]
        )
        t = self._margin(around.reshape(-1, self.u.shape[1])).reshape(-1, k + 1) / self._slope
        w = (t[:, :1] - t[:, 1:]) / SLOPE_STEP
        return w, t[:, 0] + np.vecdot(w, points @ self.axes.T)

    def _draw(self, towards: Vector | None = None) -> TrialModes:
        """Return trial modes, before any is ruled out. Most lean `towards` a point z, if given."""
        rng, k = self.rng, len(self.axes)
        known = unit(self._known[0])
        seen = 1.0 * (known > 0.03).any(axis=0) - (known < -0.03).any(axis=0)
        roles = self.roles[self._continuous] * (-1 if self.pf > 0.5 else 1)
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
        scenario = self._draw_scenarios()
        given = probability / self._chance(scenario)
        distance = -special.ndtri(np.minimum(given, np.where(scenario < 0, 0.3, 0.95)))
        return TrialModes(w, distance, flatness * bool(self.steepest), scenario)

    def _draw_scenarios(self) -> Indices:
        """Return the scenario of each trial mode. One too rare to change pf gets none."""
        scenarios = self.inputs.scenarios
        likely = np.flatnonzero(scenarios.probabilities > self.least)
        if len(scenarios) == 1 or not len(likely):
            return np.full(TRIALS, -1)
        return np.where(self.rng.random(TRIALS) < OWN, self.rng.choice(likely, TRIALS), -1)

    def _chance(self, scenario: Indices) -> Vector:
        """Return the probability of each scenario, which is 1 for all of them together."""
        return np.asarray(np.append(self.inputs.scenarios.probabilities, 1)[scenario])

    def _adds_enough(self, trials: TrialModes) -> Mask:
        """Return which trial modes matter, once the part that pf already counts is taken off."""
        rays, probability = trials.w @ self.axes, special.ndtr(-trials.distance)
        across = self.rng.standard_normal((SAMPLES, *rays.shape))
        along = -special.ndtri(probability * self.rng.uniform(1e-3, 1, across.shape[:2]))
        points = across + (along - np.vecdot(across, rays))[:, :, None] * rays
        points, scenarios = points.reshape(-1, rays.shape[1]), self.inputs.scenarios
        own = np.tile(trials.scenario, SAMPLES)
        points = scenarios.confined(points, np.where(own < 0, scenarios.of(points), own))
        probability *= self._chance(trials.scenario)
        g, pf = self.surrogate.margins(points), self.surrogate.pf
        is_new = (pf.given.margin(g) < 0) & ((pf.event.margin(g) < 0) == (self.pf > 0.5))
        return np.asarray(is_new.reshape(SAMPLES, -1).mean(axis=0) * probability > self.least)

    def _ascend(self, trials: TrialModes) -> tuple[Matrix, Indices]:
        """Return points z at which many trial modes would show, and the scenario of each.

        They are found by ascent on a smoothed count.
        """
        k, (w, distance) = len(self.axes), self._known
        # A probe's length allows three to five variables at the radius, or all at 2.2 sd.
        reach = max(np.clip(np.sqrt(k) / 2, 1.8, 2.3) * self.radius, 2.2 * np.sqrt(k))
        if k <= FEW_VARIABLES:
            reach = 1.1 * self.radius
        # Shorter probes are among the candidates, for where the long ones would give no outputs.
        reach *= np.append(np.ones(STARTS - 8), np.linspace(0.5, 0.9, 8))[:, None]
        first = trials.rows(self.rng.integers(len(trials), size=STARTS))
        z, commonest = self.radius * first.w, np.argmax(self.inputs.scenarios.probabilities)
        scenarios = np.where(first.scenario < 0, commonest, first.scenario)
        for width in np.geomspace(1.0, 0.15, ITERATIONS):
            planes = np.column_stack([distance - z @ w.T, np.full(STARTS, self._highest)])
            t, slopes = planes.min(axis=1), np.vstack([w, np.zeros(k)])[planes.argmin(axis=1)]
            shows = special.expit((trials.depth(z, t, scenarios) - 0.1) / width)
            pull = shows * (1 - shows)
            lift = np.where(t < 0, pull.sum(axis=1), pull @ trials.flatness)
            gradient = pull @ trials.w - lift[:, None] * slopes
            z += 2.5 * width * gradient / (np.linalg.norm(gradient, axis=1, keepdims=True) + 1e-30)
            z = np.clip(z, -self.radius, self.radius)
            z *= np.minimum(reach / np.linalg.norm(z @ self._dual, axis=1, keepdims=True), 1)
        return z, scenarios


def _falling(keys: Matrix) -> Matrix:
    """Return each row from its greatest entry to its least, and then −∞."""
    return np.column_stack([np.sort(keys, axis=1)[:, ::-1], np.full(len(keys), -np.inf)])
