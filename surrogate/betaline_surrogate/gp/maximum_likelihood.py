"""The papers' regressions by maximum likelihood: one process, or a weighted ensemble."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.gp.hyperparameters import spread
from betaline_surrogate.gp.marginal_likelihood import KernelFamily
from betaline_surrogate.gp.mixture import Process, ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.inputs.nataf import Nataf

FEW = 30  # values, up to which optima come and go so fast that every fit also starts afresh
RESTART = 5  # beyond that, every fifth does
ALPHA = 0.05  # Goel's constant: it keeps a member with no error from taking all the weight


def unit(family: KernelFamily, values: Vector) -> float:
    """The scatter of the values about the family's prior mean."""
    return spread(np.append(values, -values) if family.zero_mean else values)


def space(inputs: Nataf, *, physical: bool) -> Callable[[Matrix], Matrix]:
    return inputs.standardised if physical else np.asarray


def _alone(process: Process) -> ProcessMixture:
    return ProcessMixture(members=(process,), weights=np.ones(1), scale=1.0, needs_outputs=True)


@dataclass(frozen=True)
class MostLikely:
    family: KernelFamily
    physical: bool = False
    """Distances are taken between physical values, in their standard deviations, and not in u."""

    def __call__(
        self,
        inputs: Nataf,
        u: Matrix,
        values: Vector,
        memory: Memory | None,
        rng: np.random.Generator,
    ) -> Fit:
        to_points, size = space(inputs, physical=self.physical), unit(self.family, values)
        points, scaled = to_points(u), values / size
        theta = np.array(memory["theta"]) if memory else self.family.guess(points.shape[1])
        if not memory or memory["seen"] != len(u):
            starts = [theta]
            if not memory or len(u) <= FEW or len(u) // RESTART > memory["seen"] // RESTART:
                guess = self.family.guess(points.shape[1])
                starts.append(guess + rng.standard_normal(len(guess)))
            theta = self.family.most_likely(points, scaled, starts)
        kriging = self.family.condition(theta, points, scaled)
        return Fit(
            function=_alone(Regression(kriging=kriging, space=to_points, sd_inflation=1.0)),
            decode=lambda w: size * w,
            left_out=lambda: left_out(kriging, scaled),
            memory={"theta": theta.tolist(), "seen": len(u)},
        )


@dataclass(frozen=True, eq=False)
class Blend:
    """The normal process with the moments of a mixture: members that disagree add to its sd."""

    members: list[Process]
    weights: Vector

    def mean(self, u: Matrix) -> Vector:
        return np.asarray(self.weights @ [member.mean(u) for member in self.members])

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        return pooled(self.weights, [member.predict(u) for member in self.members])

    def covariance(self, u: Matrix) -> Matrix:
        apart = np.array([member.mean(u) for member in self.members]) - self.mean(u)
        within = np.tensordot(self.weights, [member.covariance(u) for member in self.members], 1)
        return np.asarray(within + apart.T * self.weights @ apart)

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        return np.asarray(self.weights @ [member.noise(mean, sd) for member in self.members])


def ensemble_weights(errors: Vector) -> Vector:
    """Proportional to 1 / (Eᵢ + α mean(E)), with E the mean squared leave-one-out errors."""
    merits = 1 / (errors + ALPHA * errors.mean() + np.finfo(float).eps ** 2)
    return np.asarray(merits / merits.sum())


@dataclass(frozen=True)
class Ensemble:
    families: dict[str, KernelFamily]
    """All with an unknown mean, so that they share their unit."""

    def __call__(
        self,
        inputs: Nataf,
        u: Matrix,
        values: Vector,
        memory: Memory | None,
        rng: np.random.Generator,
    ) -> Fit:
        fits = {
            name: MostLikely(family)(inputs, u, values, memory and memory[name], rng)
            for name, family in self.families.items()
        }
        others = [fit.left_out() for fit in fits.values()]
        errors = np.array([np.mean((mean - values / spread(values)) ** 2) for mean, _ in others])
        weights = ensemble_weights(errors)
        return replace(
            next(iter(fits.values())),
            function=_alone(Blend([fit.function.members[0] for fit in fits.values()], weights)),
            left_out=lambda: pooled(weights, others),
            memory={name: fit.memory for name, fit in fits.items()},
            figures={"weights": dict(zip(fits, weights.round(4).tolist(), strict=True))},
        )
