"""A regression of one quantity, whichever method made it, and what it predicts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from scipy import linalg, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp.kriging import JITTER, Kriging
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.gp.ordinary_kriging import OrdinaryKriging
from betaline_surrogate.inputs.nataf import Nataf

Memory = dict[str, Any]

PERCENTILES = (0.5, 0.025, 0.975)
BISECTIONS = 24  # leave 1e-7 of the distance between the members' own percentiles


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    function: ProcessMixture
    decode: Callable[[Vector], Vector]
    """From the belief's units to those of the quantity. It is increasing."""
    left_out: Callable[[], tuple[Vector, Vector]]
    """The mean and sd of each value given all the others, in the belief's units."""
    memory: Memory
    """Plain JSON, from which the next fit starts."""
    figures: dict[str, Any] = field(default_factory=dict)

    def band(self, u: Matrix) -> Matrix:
        """(3, n): the median, and the 95% interval of what an evaluation would give."""
        return np.array([self.decode(row) for row in percentiles(self.function, u, noisy=True)])

    def leave_one_out(self) -> tuple[Vector, Vector]:
        """Each value's prediction from the others, and its sd, in the quantity's units."""
        mean, sd = self.left_out()
        return self.decode(mean), (self.decode(mean + sd) - self.decode(mean - sd)) / 2


class Regress(Protocol):
    def __call__(
        self,
        inputs: Nataf,
        u: Matrix,
        values: Vector,
        memory: Memory | None,
        rng: np.random.Generator,
    ) -> Fit: ...


def percentiles(function: ProcessMixture, u: Matrix, *, noisy: bool = False) -> Matrix:
    """(3, n): P50, P2.5 and P97.5 of a mixture of normals, by bisection of its distribution."""
    means, sds = np.empty((2, len(function.members), len(u)))
    for k, member in enumerate(function.members):
        means[k], sds[k] = member.predict(u)
        if noisy:
            sds[k] = np.sqrt(sds[k] ** 2 + member.noise(means[k], sds[k]))
    rows = []
    for level in PERCENTILES:
        own = means + special.ndtri(level) * sds
        low, high = own.min(axis=0), own.max(axis=0)
        for _ in range(BISECTIONS if len(own) > 1 else 0):
            middle = (low + high) / 2
            below = function.weights @ special.ndtr((middle - means) / sds) < level
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        rows.append((low + high) / 2)
    return np.array(rows)


def left_out(kriging: Kriging, values: Vector) -> tuple[Vector, Vector]:
    """Mean yᵢ − [K⁻¹y]ᵢ / K⁻¹ᵢᵢ and variance 1 / K⁻¹ᵢᵢ (Rasmussen and Williams, 5.12)."""
    k = kriging.kernel(kriging.points, kriging.points)
    np.fill_diagonal(k, k.diagonal() * (1 + JITTER) + kriging.noise)
    sizes, axes = linalg.eigh(k)
    inverse = axes / np.maximum(sizes, JITTER * k.diagonal().min()) @ axes.T
    if isinstance(kriging, OrdinaryKriging):  # the mean is estimated without each value too
        inverse -= np.outer(inverse.sum(axis=0), inverse.sum(axis=0)) / inverse.sum()
    variance = 1 / inverse.diagonal()
    return values - variance * (inverse @ (values - kriging.offset)), np.sqrt(variance)


def pooled(weights: Vector, parts: list[tuple[Vector, Vector]]) -> tuple[Vector, Vector]:
    """The mean and sd of a mixture, from those of its parts."""
    means, sds = (np.array(each) for each in zip(*parts, strict=True))
    mean = weights @ means
    return mean, np.sqrt(weights @ (sds**2 + (means - mean) ** 2))
