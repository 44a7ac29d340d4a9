"""This module is the default method's regression of the margin of one comparison, `a < b`.

`learn` fits kriging under several hypotheses and averages the best few. A hypothesis is a warp of
the margin, a space for the inputs (normal or physical values) and a kernel shape, and has a name
such as "log_ratio/physical/matern_52". u is (n, d), and a and b have shape (n,).

The evidence (marginal likelihood × prior) only ranks the hypotheses. To check the best one, each
new value is compared with the prediction made before it was known. If those errors are larger than
predicted, all standard deviations are inflated.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NotRequired, TypedDict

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
# A weight is the evidence to this power. No hypothesis is quite true, so evidence overstates the
# differences between them.
TEMPERING = 0.5
MIN_WEIGHT = 0.05  # A lighter member hardly moves a 95% interval, and each costs a prediction.
MAX_MEMBERS = 3
CLOSE_BEHIND = 8.0  # A hypothesis within this log evidence of the best is refitted at every step.
REFIT_GROWTH = 1.25  # All are refitted when the number of values has grown by this factor.
MAX_FITTED = 400  # Fitting the hyperparameters to more values than this would only cost time.
# The sd is checked on so many of the latest errors: few to react at once, and many to catch rare
# large errors.
WINDOWS = (8, 24)
# With a random field much stays unresolved and adds to pf, so the sd itself must be known better.
FIELD_WINDOWS = (32, 96)
FIELD_SD_UNCERTAINTY = 0.15  # From 32 errors, the logarithm of the sd is known to about this.
ALARM = 2.5  # An error of fewer sd than this is to be expected, and raises no alarm by its size.
MAX_ERROR = 6.0  # Errors count as at most so many sd, as the refit has adapted to a larger one.


class Hypothesis(TypedDict):
    """This is what is stored of the last fit under one hypothesis."""

    theta: list[float]
    """These are the hyperparameters, as `hyperparameters` defines them."""
    behind: float
    """Its log evidence was this much lower than the best one's."""
    fitted: int
    """There were so many values at that time."""


class Memory(TypedDict):
    """This is what `learn` keeps from one step to the next, as plain JSON."""

    hypotheses: dict[str, Hypothesis]
    errors: list[float]
    """These are the latest values less the prediction made before each, in sd."""
    alarms: list[int]
    """These index the values that were predicted positive but came out far lower.

    That means negative, or else both under half of the prediction and `ALARM` sd below it.
    """
    seen: int
    """There were so many values at the last step."""
    log_evidence: NotRequired[float]
    """This is the best hypothesis's log posterior density then, less n/2 ln 2π."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Regression:
    """A regression is kriging as a function of u, with its sd multiplied by `sd_inflation`."""

    kriging: Kriging
    space: Callable[[Matrix], Matrix]
    """This maps u to the coordinates in which the kriging was fitted."""
    sd_inflation: float
    warp: warps.Warp = warps.difference
    unit: float = 1.0
    """A kriged value times this is the warped margin."""
    levels: Vector = field(default_factory=lambda: np.zeros(0))
    """These are the kriged values at which the output meets each threshold of a fragility curve."""
    level: float = 0.0
    """This is subtracted from the mean. One of `levels` gives the margin to that threshold."""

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
class _TrainingSet:
    """This is the training data in the space and the warp of one hypothesis."""

    shape: Shape
    space: Callable[[Matrix], Matrix]
    points: Matrix
    values: Vector
    log_jacobian: Vector
    groups: Indices | None
    warp: warps.Warp
    levels: Vector

    def part(self, rows: Indices) -> "_TrainingSet":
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
    few: bool = False,
) -> tuple[ProcessMixture, Memory]:
    """Return the posterior of the margin of `a < b`, and the memory for the next step.

    The points must be in the order in which their evaluations finished. `allowed` limits the
    warps. `others` is (2, k) and holds k further pairs of a and b. They are not trained on: their
    warped margins become the members' `levels`. With `few`, only the best hypotheses are refitted.
    """
    memory = memory or Memory(hypotheses={}, errors=[], alarms=[], seen=0)
    if others is not None:
        a, b = np.append(a, others[0]), np.append(b, others[1])
    sets = _training_sets(inputs, u, a, b, allowed)
    windows = FIELD_WINDOWS if inputs.fields else WINDOWS
    errors, alarms = _new_errors(sets, memory)
    errors, alarms = (memory["errors"] + errors)[-max(windows) :], memory["alarms"] + alarms
    hypotheses, log_evidence = memory["hypotheses"], memory.get("log_evidence")
    is_current = any(hypotheses[name]["fitted"] == len(u) for name in hypotheses if name in sets)
    if not is_current or log_evidence is None:
        rows = fitted_rows(len(u))
        ranked = sorted(
            sets, key=lambda name: hypotheses[name]["behind"] if name in hypotheses else 0
        )
        parts = {name: sets[name].part(rows) for name in (ranked[:MAX_MEMBERS] if few else sets)}
        refitted, log_evidence = _refit(parts, hypotheses, len(u))
        hypotheses = {name: hypotheses[name] for name in sets if name in hypotheses} | refitted

    current = [name for name in hypotheses if name in sets and hypotheses[name]["fitted"] == len(u)]
    names = sorted(current, key=lambda name: hypotheses[name]["behind"])[:MAX_MEMBERS]
    weights = np.exp([-TEMPERING * hypotheses[name]["behind"] for name in names])
    weights = weights[weights >= MIN_WEIGHT * weights.sum()]
    members = []
    for name in names[: len(weights)]:
        data, theta = sets[name], np.array(hypotheses[name]["theta"])
        unit = hyperparameters.spread(data.values)
        members.append(
            Regression(
                kriging=data.condition(theta),
                space=data.space,
                sd_inflation=sd_inflation(errors, windows),
                warp=data.warp,
                unit=unit,
                levels=data.levels / unit,
            )
        )
    function = ProcessMixture(
        members=tuple(members),
        weights=weights / weights.sum(),
        scale=1.0,
        needs_outputs=True,
        sd_uncertainty=FIELD_SD_UNCERTAINTY if inputs.fields else 0.0,
    )
    return function, Memory(
        hypotheses=hypotheses, errors=errors, alarms=alarms, seen=len(u), log_evidence=log_evidence
    )


def sd_inflation(errors: list[float], windows: tuple[int, ...] = WINDOWS) -> float:
    """Return the largest root mean square of the latest errors over the windows, at least 1."""
    if not errors:
        return 1.0
    squares = np.minimum(np.abs(errors), MAX_ERROR) ** 2
    return float(np.sqrt(max(1.0, *(squares[-count:].mean() for count in windows))))


def _training_sets(
    inputs: Nataf, u: Matrix, a: Vector, b: Vector, allowed: Collection[warps.Warp]
) -> dict[str, _TrainingSet]:
    """Return the training set of each hypothesis whose warp applies, by its name."""
    spaces = {"normal": (inputs.normal, inputs.normal_groups)}
    if not inputs.is_gaussian:
        spaces["physical"] = (inputs.standardised, inputs.groups)
    typical, n = int(np.argmin(np.einsum("ij,ij->i", u, u))), len(u)
    sets = {}
    for warp, name in product(WARPS, spaces):
        if WARPS[warp] in allowed and (warped := WARPS[warp](a, b, typical)):
            plain, groups = spaces[name]
            space = _scaled_by_group(plain, groups) if inputs.fields else plain
            points = space(u)
            for shape in SHAPES:
                sets[f"{warp}/{name}/{shape}"] = _TrainingSet(
                    shape=SHAPES[shape],
                    space=space,
                    points=points,
                    values=warped[0][:n],
                    log_jacobian=warped[1][:n],
                    groups=groups if inputs.fields else None,
                    warp=WARPS[warp],
                    levels=warped[0][n:],
                )
    return sets


def _scaled_by_group(
    space: Callable[[Matrix], Matrix], groups: Indices
) -> Callable[[Matrix], Matrix]:
    """Return the space scaled so that a whole field adds as much to a distance as one variable."""
    scale = np.bincount(groups)[groups] ** -0.5
    return lambda u: space(u) * scale


def _new_errors(sets: dict[str, _TrainingSet], memory: Memory) -> tuple[list[float], list[int]]:
    """Return the errors and alarms of the new values, under the last step's best hypothesis."""
    seen = memory["seen"]
    for name, hypothesis in memory["hypotheses"].items():
        if name in sets and hypothesis["behind"] == 0 and hypothesis["fitted"] == seen:
            kriging = sets[name].condition(np.array(hypothesis["theta"]))
            values = sets[name].values / hyperparameters.spread(sets[name].values)
            low = (values < 0) | ((kriging.errors < -ALARM) & (values < kriging.expected / 2))
            alarms = np.flatnonzero(low & (kriging.expected > 0))
            return kriging.errors[seen:].tolist(), alarms[alarms >= seen].tolist()
    return [], []


def fitted_rows(count: int) -> Indices:
    """Return the rows to fit to: the first, which span the space, and evenly spaced later ones."""
    if count <= MAX_FITTED:
        return np.arange(count)
    first = MAX_FITTED // 4
    later = np.linspace(first, count - 1, MAX_FITTED - first).astype(np.intp)
    return np.concatenate([np.arange(first), later])


def _refit(
    sets: dict[str, _TrainingSet], former: dict[str, Hypothesis], count: int
) -> tuple[dict[str, Hypothesis], float]:
    """Refit the hypotheses that are due at `count` values. Return them and the best evidence.

    One that is close behind the best starts from its last θ. One that is new starts from a fixed
    guess. One whose values have grown by `REFIT_GROWTH` starts from both, and keeps the better.
    """
    fits: dict[str, hyperparameters.Optimum] = {}
    evidence: dict[str, float] = {}

    def fit(name: str, start: Vector | None) -> None:
        data = sets[name]
        result = hyperparameters.fit(data.shape, data.points, data.values, start, data.groups)
        log_evidence = result.log_evidence + float(data.log_jacobian.sum())
        if log_evidence > evidence.get(name, -np.inf):
            fits[name], evidence[name] = result, log_evidence

    for name in sets:
        last = former.get(name)
        if last is None or count >= REFIT_GROWTH * last["fitted"]:
            fit(name, None)
        if last is not None and (name in fits or last["behind"] < CLOSE_BEHIND):
            fit(name, np.array(last["theta"]))
    if not fits:  # The best hypotheses no longer apply, so the others start afresh.
        for name in sets:
            fit(name, None)
    # A warm start can stay in a poor optimum, such as one that takes curvature for noise. So
    # at each step one of the hypotheses, in rotation, also starts afresh.
    fit(sorted(fits)[count % len(fits)], None)

    best = max(evidence.values())
    return {
        name: Hypothesis(theta=result.theta.tolist(), behind=best - evidence[name], fitted=count)
        for name, result in fits.items()
    }, best
