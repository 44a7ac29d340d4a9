"""The belief about one comparison's margin: kriging under several hypotheses, by their evidence.

A hypothesis is a warp of the margin, a space for the inputs and a kernel's shape. Evidence only
ranks them; whether the best is as good as it claims is told by its record of predictions.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TypedDict

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.gp import hyperparameters, warps
from betaline_surrogate.gp.kernels import Matern32, Matern52, Shape, SquaredExponential
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import Nataf

SHAPES: dict[str, Shape] = {
    "squared_exponential": SquaredExponential(),
    "matern_52": Matern52(),
    "matern_32": Matern32(),
}
WARPS: dict[str, warps.Warp] = {
    "difference": warps.difference,
    "log_ratio": warps.log_ratio,
    "reciprocal": warps.reciprocal,
    "compressed": warps.compressed,
}
TEMPERING = 0.5  # no hypothesis is quite true, so evidence between them is overstated
MIN_WEIGHT = 0.05  # lighter members hardly move a 95% interval, and each costs a prediction
MAX_MEMBERS = 3
CONTENDING = 8.0  # log evidence behind the best within which a hypothesis is refitted every step
STALE = 1.25  # the others are refitted when the number of values has grown by this factor
MAX_FITTED = 400  # values that hyperparameters are fitted to; more would only cost time
RECORDS = (8, 24)  # predictions judged: few, to react at once, and many, for rare large errors
# With a field, much stays unresolved and adds to pf, so the size of the sd must itself be known.
FIELD_RECORDS = (32, 96)
FIELD_SD_UNCERTAINTY = 0.15  # the log-sd to which a record of 32 tells it
ALARM = 2.5  # sd; a smaller error was to be expected
MAX_ERROR = 6.0  # in sd; the refit has already answered a larger surprise


class Hypothesis(TypedDict):
    theta: list[float]
    behind: float
    """Log evidence behind the best, when it was last fitted."""
    fitted: int
    """The number of values at that time."""


class Memory(TypedDict):
    hypotheses: dict[str, Hypothesis]
    errors: list[float]
    """Of the latest values against the prediction made before each, in sd."""
    alarms: list[int]
    """The values that were expected to be positive, and lost all or over half of that."""
    seen: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Regression:
    """Kriging seen from u, with its standard deviation widened by `sd_inflation`."""

    kriging: Kriging
    space: Callable[[Matrix], Matrix]
    sd_inflation: float
    warp: warps.Warp = warps.difference
    unit: float = 1.0
    """The warped margin that a value of 1 stands for."""
    levels: Vector = field(default_factory=lambda: np.zeros(0))
    """The values at which the margin would be zero under other thresholds."""
    level: float = 0.0

    @property
    def noise_sd(self) -> float:
        return float(np.sqrt(self.kriging.noise))

    def mean(self, u: Matrix) -> Vector:
        return self.kriging.mean(self.space(u)) - self.level

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        mean, sd = self.kriging.predict(self.space(u))
        return mean - self.level, self.sd_inflation * sd

    def covariance(self, u: Matrix) -> Matrix:
        return self.sd_inflation**2 * self.kriging.covariance(self.space(u))

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        return np.full_like(mean, (self.sd_inflation * self.noise_sd) ** 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class _View:
    """The training set as one hypothesis sees it."""

    shape: Shape
    space: Callable[[Matrix], Matrix]
    points: Matrix
    values: Vector
    log_jacobian: Vector
    groups: Indices | None
    warp: warps.Warp
    levels: Vector

    def part(self, rows: Indices) -> "_View":
        return replace(
            self,
            points=self.points[rows],
            values=self.values[rows],
            log_jacobian=self.log_jacobian[rows],
        )

    def condition(self, theta: Vector) -> Kriging:
        return hyperparameters.condition(self.shape, theta, self.points, self.values, self.groups)


def learn(
    inputs: Nataf,
    u: Matrix,
    a: Vector,
    b: Vector,
    memory: Memory | None,
    *,
    allowed: Collection[warps.Warp] = tuple(WARPS.values()),
    others: Matrix | None = None,
) -> tuple[ProcessMixture, Memory]:
    """The belief about the margin of `a < b`, from its values at u in the order they came.

    `others` holds further a and b, in two rows, whose margins become the members' `levels`.
    """
    memory = memory or Memory(hypotheses={}, errors=[], alarms=[], seen=0)
    if others is not None:
        a, b = np.append(a, others[0]), np.append(b, others[1])
    views = _views(inputs, u, a, b, allowed)
    records = FIELD_RECORDS if inputs.fields else RECORDS
    errors, alarms = _surprises(views, memory)
    errors, alarms = (memory["errors"] + errors)[-max(records) :], memory["alarms"] + alarms
    hypotheses = memory["hypotheses"]
    if len(u) > memory["seen"]:
        rows = _fitted_rows(len(u))
        hypotheses = _refit({name: views[name].part(rows) for name in views}, hypotheses, len(u))

    current = [name for name in hypotheses if hypotheses[name]["fitted"] == len(u)]
    names = sorted(current, key=lambda name: hypotheses[name]["behind"])[:MAX_MEMBERS]
    weights = np.exp([-TEMPERING * hypotheses[name]["behind"] for name in names])
    weights = weights[weights >= MIN_WEIGHT * weights.sum()]
    members = []
    for name in names[: len(weights)]:
        view, theta = views[name], np.array(hypotheses[name]["theta"])
        unit = hyperparameters.spread(view.values)
        members.append(
            Regression(
                kriging=view.condition(theta),
                space=view.space,
                sd_inflation=sd_inflation(errors, records),
                warp=view.warp,
                unit=unit,
                levels=view.levels / unit,
            )
        )
    function = ProcessMixture(
        members=tuple(members),
        weights=weights / weights.sum(),
        scale=1.0,
        needs_outputs=True,
        sd_uncertainty=FIELD_SD_UNCERTAINTY if inputs.fields else 0.0,
    )
    return function, Memory(hypotheses=hypotheses, errors=errors, alarms=alarms, seen=len(u))


def sd_inflation(errors: list[float], records: tuple[int, ...] = RECORDS) -> float:
    """The root mean square of recent standardised errors, where that exceeds 1."""
    squares = np.minimum(np.abs(errors), MAX_ERROR) ** 2
    return float(np.sqrt(max([1.0] + [squares[-count:].mean() for count in records if errors])))


def _views(
    inputs: Nataf, u: Matrix, a: Vector, b: Vector, allowed: Collection[warps.Warp]
) -> dict[str, _View]:
    spaces = {"normal": (inputs.normal, inputs.normal_groups)}
    if not inputs.is_gaussian:
        spaces["physical"] = (inputs.standardised, inputs.groups)
    typical, n = int(np.argmin(np.einsum("ij,ij->i", u, u))), len(u)
    views = {}
    for warp, name in product(WARPS, spaces):
        if WARPS[warp] in allowed and (warped := WARPS[warp](a, b, typical)):
            plain, groups = spaces[name]
            space = _pooled(plain, groups) if inputs.fields else plain
            points = space(u)
            for shape in SHAPES:
                views[f"{warp}/{name}/{shape}"] = _View(
                    shape=SHAPES[shape],
                    space=space,
                    points=points,
                    values=warped[0][:n],
                    log_jacobian=warped[1][:n],
                    groups=groups if inputs.fields else None,
                    warp=WARPS[warp],
                    levels=warped[0][n:],
                )
    return views


def _pooled(space: Callable[[Matrix], Matrix], groups: Indices) -> Callable[[Matrix], Matrix]:
    """Scaled so that a field, however many values it has, weighs as much as one variable."""
    scale = np.bincount(groups)[groups] ** -0.5
    return lambda u: space(u) * scale


def _surprises(views: dict[str, _View], memory: Memory) -> tuple[list[float], list[int]]:
    """The errors and alarms of the values since the last step, by its best hypothesis."""
    seen = memory["seen"]
    for name, hypothesis in memory["hypotheses"].items():
        if name in views and hypothesis["behind"] == 0 and hypothesis["fitted"] == seen:
            kriging = views[name].condition(np.array(hypothesis["theta"]))
            values = views[name].values / hyperparameters.spread(views[name].values)
            low = (values < 0) | ((kriging.errors < -ALARM) & (values < kriging.expected / 2))
            alarms = np.flatnonzero(low & (kriging.expected > 0))
            return kriging.errors[seen:].tolist(), alarms[alarms >= seen].tolist()
    return [], []


def _fitted_rows(count: int) -> Indices:
    """The first points, which span the space, and an even selection of the later ones."""
    if count <= MAX_FITTED:
        return np.arange(count)
    first = MAX_FITTED // 4
    later = np.linspace(first, count - 1, MAX_FITTED - first).astype(np.intp)
    return np.concatenate([np.arange(first), later])


def _refit(
    views: dict[str, _View], former: dict[str, Hypothesis], count: int
) -> dict[str, Hypothesis]:
    """Fit the contenders and the stale. A surprise for the leader makes all of them contenders."""
    fits: dict[str, hyperparameters.Fit] = {}
    evidence: dict[str, float] = {}

    def fit(name: str, start: Vector | None) -> None:
        view = views[name]
        result = hyperparameters.fit(view.shape, view.points, view.values, start, view.groups)
        log_evidence = result.log_evidence + float(view.log_jacobian.sum())
        if log_evidence > evidence.get(name, -np.inf):
            fits[name], evidence[name] = result, log_evidence

    for name in views:
        last = former.get(name)
        if last is None or count >= STALE * last["fitted"]:
            fit(name, None)
        if last is not None and (name in fits or last["behind"] < CONTENDING):
            fit(name, np.array(last["theta"]))
    for name in views if not fits else ():
        fit(name, None)
    # A warm start can stay in a poor optimum, such as one that takes curvature for noise.
    fit(sorted(fits)[count % len(fits)], None)

    best = max(evidence.values())
    kept = {name: last for name, last in former.items() if name in views}
    return kept | {
        name: Hypothesis(theta=result.theta.tolist(), behind=best - evidence[name], fitted=count)
        for name, result in fits.items()
    }
