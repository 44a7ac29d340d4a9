"""This module questions imported runs whose columns seem swapped, or seem to be in another unit.

It judges by z = Φ⁻¹(F(x)), the place of each value in its variable's distribution. Runs made to
find failure lie far out, so distance alone proves little. A column is questioned if one simple
mistake explains where it lies, or if nearly all of it is further out than any failure.

A table has n runs and k random variables. `z[i, j]` holds the n places that column j would have
if it were variable i.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from betaline_schema.api.runs import Run
from betaline_schema.errors import listing
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint, locate, names
from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.inputs.marginals import Marginal

MAX_RUNS = 100
"""This many runs are judged, evenly spread over the table. More would only take longer."""
MAX_QUESTIONS = 5
"""A table gets at most this many questions, since one mistake may spoil every column."""

FAR = 8.0
"""No failure of interest lies beyond this z, where the probability is 6e-16."""
OUTSIDE = 10.0
"""This z stands for any value that is further out, or that cannot occur."""
MOST = 0.75
"""A finding must hold for this share of the runs. An initial design can be a quarter of them."""

CENTRAL = 0.02
"""A value within this z of a median or a mean is taken for it, after rounding to three digits."""
CHANCE = 1e-3
"""At most this share of random tables may seem to have a run at the centre."""
EVIDENCE = 25.0
"""A swap must lower the sum of z² by this much, which is a likelihood ratio of 270,000."""

FACTORS = (1e3, 180 / math.pi, 100.0, 1e6, 10.0, 1e9)
"""Units differ by these factors or their inverses. The more usual mistakes come first."""


def questions(study: Study, runs: Sequence[Run]) -> list[str]:
    """Return a sentence for each likely mistake in the runs, which must have all their inputs."""
    picks = np.linspace(0, len(runs) - 1, min(len(runs), MAX_RUNS)).round().astype(int)
    table = _Table(study, [runs[index] for index in picks])
    found, explained = [], set[str]()
    for source in table.swaps():
        found.append(_swap_question(source))
        explained |= {*source}
    for name in table.laws:
        if name not in explained and (question := table.question(name)):
            found.append(question)
    return [*found, *_scaled_constants(study, table.others)][:MAX_QUESTIONS]


class _Table:
    """This holds the runs as columns, beside the distributions that they should suit."""

    def __init__(self, study: Study, runs: Sequence[Run]) -> None:
        self.study, self.runs, inputs = study, runs, joint(study)
        firsts = np.unique(inputs.groups, return_index=True)[1]
        self.laws = {
            name: inputs.marginals[i] for name, i in zip(names(study), firsts, strict=True)
        }
        self.columns = {name: np.ravel([run.inputs[name] for run in runs]) for name in self.laws}
        """A field's column holds all of its values."""
        others: dict[str, list[float]] = {}
        for run in runs:
            for name, value in [*run.outputs.items(), *run.inputs.items()]:
                if name not in self.laws and not isinstance(value, list):
                    others.setdefault(name, []).append(value)
        self.others = {name: np.array(values) for name, values in others.items()}
        """These are the outputs, and any constants and derived inputs that were given."""
        self.random = list(study.random)
        x = np.array([self.columns[name] for name in self.random]).reshape(-1, len(runs))
        self.z = np.array([_places(self.laws[name], x) for name in self.random])
        self.central = self._central()
        self.has_centre = bool(self.random and self.central.diagonal().all(axis=1).any())
        """Some run has every variable at its median or its mean, as the first of an export has."""

    def _central(self) -> Mask:
        """Return, laid out like z, which values are the variable's median or its stated mean."""
        count = max(len(self.random), 1)
        # A standard normal lies within t of a given place with a probability of up to 0.8 t.
        tolerance = min(CENTRAL, (CHANCE / len(self.runs)) ** (1 / count) / 0.8)
        inputs, central = joint(self.study), np.zeros(self.z.shape, bool)
        medians = inputs.physical(np.zeros((1, inputs.dimension)))[0]
        for i, (name, variable) in enumerate(self.study.random.items()):
            means = [variable.mean] if isinstance(variable.mean, float) else []
            for centre in _places(self.laws[name], np.array([medians[i], *means])):
                central[i] |= (np.abs(self.z[i] - centre) < tolerance) & (abs(centre) < FAR)
        return central

    def swaps(self) -> Iterator[dict[str, str]]:
        """Yield each group of columns that seem mixed up, as the column that suits each variable.

        A run that lies at the centre once they are exchanged shows it, even for distributions that
        are much alike. Unless it is the first run, the exchange must also suit the runs better,
        since a grid of round values may hold such a run. Without one it must suit them far better.
        """
        if self.has_centre or len(self.random) < 2:
            return
        run, order = self._exchanged_centre()
        if run is None:
            costs = np.sum(self.z**2, axis=2) + (1 - np.eye(len(self.random))) * EVIDENCE / 2
            order = linear_sum_assignment(costs)[1].tolist()
        for cycle in _cycles(order):
            before, after = self.z[cycle, cycle], self.z[cycle, [order[i] for i in cycle]]
            source = {self.random[i]: self.random[order[i]] for i in cycle}
            is_likely = run is not None or _is_clear(before, after)
            if run == 0 or (is_likely and self._is_nearer(source)):
                yield source

    def _exchanged_centre(self) -> tuple[int | None, list[int]]:
        """Return a run that an exchange puts at the centre, and the column for each variable."""
        moved = 1 - np.eye(len(self.random))
        for run in np.flatnonzero(self.central.any(axis=0).all(axis=0)):
            central = self.central[:, :, run]
            rows, order = linear_sum_assignment(np.where(central, moved, moved.size))
            if central[rows, order].all():
                return int(run), order.tolist()
        return None, []

    def _is_nearer(self, source: Mapping[str, str]) -> bool:
        """Return whether the joint distribution agrees that the exchange does not move runs out."""
        return bool(self._distances(source).sum() <= self._distances({}).sum())

    def _distances(self, source: Mapping[str, str]) -> Vector:
        """Return |u|² for each run with its columns exchanged, and a large one if it has no u."""
        given = [
            {name: run.inputs[source.get(name, name)] for name in self.laws} for run in self.runs
        ]
        dimension = joint(self.study).dimension
        points = [each.u if each else [OUTSIDE] * dimension for each in locate(self.study, given)]
        return np.asarray(np.sum(np.clip(points, -OUTSIDE, OUTSIDE) ** 2, axis=1))

    def question(self, name: str) -> str | None:
        """Return what is doubtful about one column by itself, or None if nothing is."""
        law, x = self.laws[name], self.columns[name]
        z = _places(law, x)
        is_far = np.mean(np.abs(z) > FAR) >= MOST
        factor = _factor(law, x) if is_far or not self.has_centre else None
        if not (is_far or (factor and _is_displaced(z, _places(law, x * factor)))):
            return None
        low, high = law.physical(np.array([-1.645, 1.645]))
        unit = self.study.unit(name)
        facts = (
            f"the imported {name} is {_span(x)}, where the study expects "
            f"{low:.3g} to {high:.3g}{f' {unit}' if unit else ''}"
        )
        if suited := [other for other, y in self.others.items() if _suits(law, y, FAR / 2)]:
            if not factor:
                return f"{facts}; are the columns {name} and {suited[0]} swapped?"
            return f"{facts}; is it {_mistake(factor)}, or swapped with {suited[0]}?"
        if factor:
            return f"{facts}; is it {_mistake(factor)}?"
        return f"{facts}; is it the right column, in the right unit?"


def _places(law: Marginal, x: Vector | Matrix) -> Vector:
    """Return z for each value. One that lies on a bound is extreme, but is no mistake."""
    with np.errstate(all="ignore"):
        z = law.normal(x)
        low, middle, high = law.physical(np.array([-FAR, 0, FAR]))
        is_bound = np.isclose(x, low, 1e-6) | np.isclose(x, high, 1e-6)
    z = np.where(np.isfinite(z), z, np.where(is_bound, 2, OUTSIDE) * np.where(x < middle, -1, 1))
    return np.asarray(np.clip(z, -OUTSIDE, OUTSIDE))


def _is_clear(before: Matrix, after: Matrix) -> bool:
    """Return whether an exchange is plainly right, from the z of its columns before and after.

    It must halve the sum of z² and harm few runs. Sound runs around a design point can pass that
    test by accident. So they must also have been beyond any failure, or now be about the medians.
    """
    count, old, new = before.shape[1], np.sum(before**2, axis=0), np.sum(after**2, axis=0)
    gained, lost = np.sum((old - new).clip(min=0)), np.sum((new - old).clip(min=0))
    is_centred = np.abs(after.mean(axis=1)).max() < 0.2 + 2.5 / math.sqrt(count)
    return bool(
        old.sum() > 2 * new.sum()
        and gained > 20 * lost
        and np.quantile(np.abs(after), MOST, axis=1).max() < FAR
        and (count < 3 or np.ptp(after, axis=1).min() > 0.1)
        and (is_centred or np.quantile(old, MOST) > FAR**2)
    )


def _suits(law: Marginal, x: Vector, reach: float = FAR) -> bool:
    """Return whether the values vary, come near the median, and mostly have |z| below `reach`."""
    z = np.abs(_places(law, x))
    return bool(z.min() < 2 and np.quantile(z, MOST) < reach and (np.ptp(z) > 0.5 or len(x) == 1))


def _factor(law: Marginal, x: Vector) -> float | None:
    """Return the usual factor between units, or the sign, with which the values suit the law."""
    with np.errstate(over="ignore"):
        factors = [f for each in FACTORS for f in (each, 1 / each)]
        costs = {f: np.mean(_places(law, x * f) ** 2) for f in [*factors, -1] if _suits(law, x * f)}
    return next((f for f, cost in costs.items() if cost < min(costs.values()) + 1), None)


def _is_displaced(z: Vector, converted: Vector) -> bool:
    """Return whether nine values in ten lie on one side, far out or else crowded together.

    A normal variable that is a thousand times too small has z = −1 / cov throughout, and a heavy
    tail crowds values in the same way.
    """
    low, high = np.quantile(z, [0.1, 0.9])
    nearest = max(low, -high)
    is_crowded = high - low < np.ptp(np.quantile(converted, [0.1, 0.9])) / 8 and len(z) > 2
    return bool((nearest > 3 and np.median(np.abs(z)) > 6) or (nearest > 1 and is_crowded))


def _cycles(order: Sequence[int]) -> Iterator[list[int]]:
    """Yield the cycles of a permutation that move anything."""
    seen: set[int] = set()
    for start in range(len(order)):
        cycle, place = [], start
        while place not in seen:
            seen.add(place)
            cycle.append(place)
            place = order[place]
        if len(cycle) > 1:
            yield cycle


def _scaled_constants(study: Study, given: Mapping[str, Vector]) -> Iterator[str]:
    """Yield a question for each constant that differs from the study's by a factor of units."""
    for name, value in study.constants.items():
        for factor in (f for each in FACTORS for f in (each, 1 / each)):
            if value and name in given and np.allclose(given[name], value / factor, 1e-3, 0):
                facts = f"the imported {name} is {_span(given[name])}, and the study's is {value:g}"
                yield f"{facts}; is it {_mistake(factor)}?"


def _swap_question(source: Mapping[str, str]) -> str:
    if len(source) == 2:
        first, second = source
        return (
            f"the imported values of {first} suit the distribution of {second}, and the other way "
            "round; are these two columns swapped?"
        )
    pairs = listing(f"{column} suits {name}" for name, column in source.items())
    return f"among the imported columns, {pairs}; are their headings in the wrong order?"


def _mistake(factor: float) -> str:
    if factor < 0:
        return "given with the opposite sign"
    if math.isclose(max(factor, 1 / factor), 180 / math.pi):
        return "in radians instead of degrees" if factor > 1 else "in degrees instead of radians"
    size = f"{factor:,.0f} times too small" if factor > 1 else f"{1 / factor:,.0f} times too large"
    return f"in another unit, and so about {size}"


def _span(x: Vector) -> str:
    low, high = (f"{float(f'{each:.3g}'):g}" for each in (x.min(), x.max()))
    return low if low == high else f"{low} to {high}"
