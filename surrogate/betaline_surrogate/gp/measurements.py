"""This module turns the regression of a measured output into the measurement's likelihood.

`estimation` uses it to update pf. With the residual r = (model − measurement) / sd, the likelihood
is L = exp(−r²/2). Papaioannou and Straub write a measurement as an equivalent inequality in one
more random variable, and L is the probability that this inequality holds. Events can therefore use
L where they would use the indicator 1[g < 0], which is exact and needs no further variable.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.gp import warps
from betaline_surrogate.gp.mixture import Process, ProcessMixture
from betaline_surrogate.gp.model_averaging import Regression

NEAR = 3.0  # The margin is |r| − NEAR. It is negative where L exceeds about 1%.


@dataclass(frozen=True, kw_only=True, eq=False)
class Likelihood(ProcessMixture):
    """This is the mixture for an output that was measured as `value`, with an error of `sd`."""

    value: float
    sd: float

    @classmethod
    def of(cls, function: ProcessMixture, value: float, sd: float) -> Self:
        return cls(**vars(function), value=value, sd=sd)

    def residual(self, u: Matrix) -> Vector:
        """Return r at the first member's mean."""
        return self._r(self.members[0], self.members[0].mean(u))

    def margin(self, u: Matrix) -> Vector:
        return np.abs(self.residual(u)) - NEAR

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        return self.assess(u)[:2]

    def assess(self, u: Matrix) -> tuple[Vector, Vector, Vector]:
        """Return `margin`, the expected L, and the mean square error of the predicted L.

        Each member's r is taken as N(m, s²), for which
        E[Lᵏ] = exp(−k m² / (2 + 2k s²)) / √(1 + k s²).
        """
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

    def error_and_sensitivity(
        self, member: Process, mean: Vector, sd: Vector
    ) -> tuple[Vector, Vector]:
        """Return L's expected error and sensitivity, from its values at mean and mean ± sd."""
        below, at, above = self.indicators(member, mean, sd, np.array([[-1.0], [0], [1]]))
        error = (np.abs(below - at) + np.abs(above - at)) / np.sqrt(2 * np.pi)
        return error, (below - above) * np.sqrt(np.pi / 2)

    def _r(self, member: Process, values: Vector) -> Vector:
        """Return r for values in a member's own warped and scaled units."""
        assert isinstance(member, Regression)
        r = warps.restored(member.warp, values * member.unit, self.value) / self.sd
        return np.clip(r, -1e6, 1e6)


def tolerance(u0: Matrix) -> Matrix:
    """Return the bound t = √(−2 ln Φ(u₀)) of the equivalent inequality |r| < t.

    For a standard normal u₀, the inequality holds with probability L.
    """
    return np.asarray(np.sqrt(-2 * special.log_ndtr(u0)))
