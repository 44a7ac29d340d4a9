"""This module fits the published methods' regressions by maximum likelihood.

`MostLikely` fits one process, and `Ensemble` a weighted set of them. Both are a `fit.Regress`, and
`methods.published.papers` says which method uses which. u is (n, d), with n values.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.fit import Fit, Memory, left_out, pooled
from betaline_surrogate.gp.hyperparameters import spread
from betaline_surrogate.gp.marginal_likelihood import KernelFamily
from betaline_surrogate.gp.mixture import Process, ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.inputs.nataf import Nataf

FEW = 30  # Up to so many values the optima change so fast that every fit also tries a random start.
RESTART = 5  # Beyond that, a random start is tried once for every so many new values.
ALPHA = 0.05  # This keeps a member with no error from taking all the weight (Goel et al. 2007).


def unit(family: KernelFamily, values: Vector) -> float:
    """Return the root mean square of the values about zero, or their sd if the mean is unknown."""
    return spread(np.append(values, -values) if family.zero_mean else values)


def _as_mixture(process: Process) -> ProcessMixture:
    return ProcessMixture(members=(process,), weights=np.ones(1), scale=1.0, needs_outputs=True)


@dataclass(frozen=True)
class MostLikely:
    """This fits the most likely process of a family, starting from the last step's θ."""

    family: KernelFamily
    physical: bool = False
    """If true, distances are between standardised physical values. Otherwise they are in u."""

    def __call__(
        self, inputs: Nataf, u: Matrix, values: Vector, memory: Memory | None, rng: Generator
    ) -> Fit:
        space = inputs.standardised if self.physical else inputs.scenarios.centred
        size = unit(self.family, values)
        points, scaled = space(u), values / size
        theta = np.array(memory["theta"]) if memory else self.family.guess(points.shape[1])
        if not memory or memory["seen"] != len(u):
            starts = [theta]
            if not memory or len(u) <= FEW or len(u) // RESTART > memory["seen"] // RESTART:
                guess = self.family.guess(points.shape[1])
                starts.append(guess + rng.standard_normal(len(guess)))
            theta = self.family.most_likely(points, scaled, starts)
        kriging = self.family.condition(theta, points, scaled)
        return Fit(
            function=_as_mixture(Regression(kriging=kriging, space=space, sd_inflation=1.0)),
            decode=lambda w: size * w,
            left_out=lambda: left_out(kriging, scaled),
            memory={"theta": theta.tolist(), "seen": len(u)},
        )


@dataclass(frozen=True, eq=False)
class Blend:
    """A blend is the one Gaussian process that has the mean and covariance of a mixture.

    Its sd therefore grows where the members disagree.
    """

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
    """Return weights proportional to 1 / (Eᵢ + α mean(E)), after Goel et al. (2007).

    Eᵢ is the mean squared leave-one-out error of member i.
    """
    merits = 1 / (errors + ALPHA * errors.mean() + np.finfo(float).eps ** 2)
    return np.asarray(merits / merits.sum())


@dataclass(frozen=True)
class Ensemble:
    """This fits each family, and blends the fits by their leave-one-out errors (Liu et al.)."""

    families: dict[str, KernelFamily]
    """None of them may have `zero_mean`, so that they all scale the values alike."""

    def __call__(
        self, inputs: Nataf, u: Matrix, values: Vector, memory: Memory | None, rng: Generator
    ) -> Fit:
        fits = {
            name: MostLikely(family)(inputs, u, values, memory and memory[name], rng)
            for name, family in self.families.items()
        }
        others = [fit.left_out() for fit in fits.values()]
        errors = np.array([np.mean((mean - values / spread(values)) ** 2) for mean, _ in others])
        weights = ensemble_weights(errors)
        members = [fit.function.members[0] for fit in fits.values()]
        return replace(
            next(iter(fits.values())),
            function=_as_mixture(Blend(members, weights)),
            left_out=lambda: pooled(weights, others),
            memory={name: fit.memory for name, fit in fits.items()},
            figures={"weights": dict(zip(fits, weights.round(4).tolist(), strict=True))},
        )
