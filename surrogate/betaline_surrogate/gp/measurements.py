"""The belief about a quantity that has been measured.

Its gate is the likelihood L = exp(−r²/2), where r = (model − measurement) / sd. That is the chance
of Straub's equivalent inequality, so events treat it as they treat the chance of a sign, and
weighting by it is exact without his auxiliary variable.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import warps
from betaline_surrogate.gp.mixture import Process, ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression

NEAR = 3.0  # in sd: the margin is |r| − NEAR, negative where the measurement is plausible


@dataclass(frozen=True, kw_only=True, eq=False)
class Likelihood(ProcessMixture):
    value: float
    sd: float

    @classmethod
    def of(cls, function: ProcessMixture, value: float, sd: float) -> Self:
        return cls(**vars(function), value=value, sd=sd)

    def residual(self, u: Matrix) -> Vector:
        """The best guess of r."""
        return self._r(self.members[0], self.members[0].mean(u))

    def margin(self, u: Matrix) -> Vector:
        return np.abs(self.residual(u)) - NEAR

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        return self.assess(u)[:2]

    def assess(self, u: Matrix) -> tuple[Vector, Vector, Vector]:
        """For r ~ N(m, s²), E[Lᵏ] = exp(−k m² / (2 + 2k s²)) / √(1 + k s²)."""
        residuals, spreads = [], []
        for member in self.members:
            mean, sd = member.predict(u)
            residuals.append(self._r(member, mean))
            spreads.append((self._r(member, mean + sd) - self._r(member, mean - sd)) / 2)
        m2, s2 = np.square(residuals), np.square(spreads)
        first, second = (
            self.weights @ (np.exp(-k * m2 / (2 + 2 * k * s2)) / np.sqrt(1 + k * s2))
            for k in (1, 2)
        )
        guess = np.exp(-m2[0] / 2)
        wrong = np.maximum(second - 2 * first * guess + guess**2, 0)
        return np.abs(residuals[0]) - NEAR, first, wrong

    def indicator(self, margin: Vector) -> Vector:
        return np.exp(-((margin + NEAR) ** 2) / 2)

    def indicators(self, member: Process, mean: Vector, sd: Vector, errors: Matrix) -> Matrix:
        return np.exp(-(self._r(member, mean + sd * errors) ** 2) / 2)

    def stakes(self, member: Process, mean: Vector, sd: Vector) -> tuple[Vector, Vector]:
        below, at, above = self.indicators(member, mean, sd, np.array([[-1.0], [0], [1]]))
        error = (np.abs(below - at) + np.abs(above - at)) / np.sqrt(2 * np.pi)
        return error, (below - above) * np.sqrt(np.pi / 2)

    def _r(self, member: Process, values: Vector) -> Vector:
        assert isinstance(member, Regression)
        r = warps.restored(member.warp, values * member.unit, self.value) / self.sd
        return np.clip(r, -1e6, 1e6)


def tolerance(u0: Matrix) -> Matrix:
    """Straub's inequality is |r| < this, for a standard normal u₀. Its chance is L."""
    return np.asarray(np.sqrt(-2 * special.log_ndtr(u0)))
