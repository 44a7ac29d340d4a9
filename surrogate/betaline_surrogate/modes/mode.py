"""One failure mode, conditioned on all evaluations by expectation propagation.

At an evaluation that the mode governs, its margin lies within the observed bounds. At any other
it lies above the observed value, since the solver reports the least of all modes. An exact value
is an ordinary observation. Expectation propagation (Rasmussen and Williams 2006, section 3.6)
replaces each bound by a Gaussian observation, its site, whose mean is t + shift.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import special
from scipy.linalg import lapack

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.modes.kernel import RELEVANCES, Hyperparameters, ModeKernel
from betaline_surrogate.modes.scale import Margins

IDLE = 0.01  # A bound that takes less than this share of the variance gets no site.
LOW_SLOPE = 0.35  # The loads of a real structure seldom fall to this share of their medians.
DAMPING = 0.6  # All sites move at once, which overshoots where bounds repeat one another.
TOLERANCE = 0.15  # on the change of a prediction between two iterations, in sd
LOG_ROOT_2PI = 0.5 * np.log(2 * np.pi)
IMPOSSIBLE = -1e9  # the log likelihood of hyperparameters whose covariance cannot be factorised


class Settings(NamedTuple):
    """These are the hyperparameters of one mode."""

    grades: Indices
    """Each variable has a grade, its index into `RELEVANCES`."""
    sizes: Hyperparameters
    divergence: float = 0.0
    """This is the Kullback–Leibler divergence of the grades' posterior from their prior.

    The evidence falls short of the likelihood at a typical draw by this much.
    """

    @property
    def kernel(self) -> ModeKernel:
        return ModeKernel(RELEVANCES[self.grades], self.sizes)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sites:
    """Gaussian observations t + shift, with these variances, at some rows of the evaluations."""

    rows: Indices
    shift: Vector
    variance: Vector
    governed: Vector
    """1 at the rows whose value the mode governs, and 0 at those that only bound it."""

    def log_likelihood(self, settings: Settings, margins: Margins) -> float:
        """Return ln N(sites; prior) + Σ ln(1 − h), where the sum is the Jacobian of t(1 − h)."""
        if not len(self.rows):
            return 0.0
        kernel = settings.kernel
        t, base = margins.t[self.rows], kernel.base(margins.xi[self.rows])
        factor, failed = lapack.dpotrf(self.covariance(kernel, base, t).T, lower=1, overwrite_a=1)
        if failed:
            return IMPOSSIBLE
        values = self.values(margins)
        weights = lapack.dpotrs(factor, values, lower=1)[0]
        jacobian = log_slope(base @ (t * weights), kernel.sizes) @ self.governed
        return float(jacobian - values @ weights / 2 - np.log(factor.diagonal()).sum())

    def covariance(self, kernel: ModeKernel, base: Matrix, t: Vector) -> Matrix:
        k = kernel.from_base(base, t)
        k.reshape(-1)[:: len(t) + 1] += self.variance
        return k

    def values(self, margins: Margins) -> Vector:
        """Return the sites' means less the prior mean."""
        return margins.t[self.rows] + self.shift - margins.offset


def log_slope(weighted_base: Vector, sizes: Hyperparameters) -> Vector:
    """Return ln(1 − h), with h at its posterior mean ratio² b (t K⁻¹ y), less a penalty near zero.

    With f = 0 and h = 1 the model would fit any values, and the penalty keeps it away from that.
    """
    slope = np.minimum(np.maximum(1 - sizes.ratio**2 * weighted_base, 1e-4), 8)
    return np.asarray(np.log(slope) - 10 * np.maximum(1 - slope / LOW_SLOPE, 0))


def truncated(mean: Vector, sd: Vector, low: Vector, high: Vector) -> tuple[Vector, Vector, Vector]:
    """Return ln P(low < X < high) for a normal X, and its z-score's mean and variance there."""
    a, b = (low - mean) / sd, (high - mean) / sd
    flip = np.where(a > -b, -1.0, 1.0)  # The lower tail is the one that keeps its digits.
    a, b = np.minimum(flip * a, flip * b), np.maximum(flip * a, flip * b)
    b = np.clip(b, -300, 40)
    a = np.clip(a, -1e3, b - 1e-5)
    upper = special.log_ndtr(b)
    log_p = upper + np.log(-np.expm1(np.minimum(special.log_ndtr(a) - upper, -1e-300)))
    at_a, at_b = (np.exp(-z * z / 2 - LOG_ROOT_2PI - log_p) for z in (a, b))
    first = at_a - at_b
    variance = 1 + a * at_a - b * at_b - first**2
    return log_p, flip * first, np.clip(variance, 1e-6, 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Mode:
    """A mode's posterior. `mean` and `sd` predict each evaluation from all the others."""

    settings: Settings
    sites: Sites
    mean: Vector
    sd: Vector
    log_slope: Vector
    log_evidence: float

    @classmethod
    def fit(
        cls,
        settings: Settings,
        margins: Margins,
        governed: Mask,
        bounded: Mask,
        start: Sites | None = None,
    ) -> Self:
        """Condition on the `governed` evaluations, and on lying above the `bounded` ones."""
        kernel, t, n = settings.kernel, margins.t, len(margins.t)
        base = kernel.base(margins.xi)
        prior = kernel.from_base(base, t)
        low = np.where(governed | bounded, margins.low, -np.inf) - t
        high = np.where(governed, margins.high, np.inf) - t
        exact, narrow = low == high, np.isfinite(high - low)
        free = np.flatnonzero(~exact & (np.isfinite(low) | np.isfinite(high)))
        low, high = low[free], high[free]

        # Sites are kept as their precision τ and as ν = τ × shift.
        tau, nu = np.zeros(n), np.zeros(n)
        tau[free] = 12 / (high - low) ** 2
        if start is not None:
            kept = (start.variance > 0) & (narrow[start.rows] == (start.governed > 0))
            tau[start.rows[kept]] = 1 / start.variance[kept]
            nu[start.rows[kept]] = start.shift[kept] / start.variance[kept]
        is_free = np.zeros(n, bool)
        is_free[free] = True
        tau[~is_free] = 0
        former = np.full(len(free), np.inf)
        for iteration in range(12):
            rows = np.flatnonzero(exact | (tau > 0))
            variance = np.divide(1, tau[rows], out=np.zeros(len(rows)), where=~exact[rows])
            sites = Sites(
                rows=rows,
                shift=nu[rows] * variance,
                variance=variance,
                governed=narrow[rows].astype(float),
            )
            mean, sd, weights, log_sites = _leave_one_out(prior, sites, margins)
            centre, spread = mean[free] - t[free], sd[free]
            log_p, first, second = truncated(centre, spread, low, high)
            needed = second < 1 - IDLE
            moved = np.abs(centre - former) > TOLERANCE * spread
            if not (moved & (needed | (tau[free] > 0))).any():
                break
            former = centre
            new_tau = needed * (1 / second - 1) / spread**2
            new_nu = new_tau * centre + needed * first / (second * spread)
            # A site that is no longer needed goes at once, unless that makes the iteration cycle.
            damping = np.where(needed | (iteration > 4), DAMPING, 1)
            tau[free] += damping * (new_tau - tau[free])
            nu[free] += damping * (new_nu - nu[free])

        # Each site's own normal density is exchanged for the probability of its bound.
        total, bound = sd[rows] ** 2 + variance, variance > 0
        misfit = (t[rows] + sites.shift - mean[rows]) ** 2 / total
        exchanged = (misfit + np.log(total))[bound].sum() / 2 - exact.sum() * LOG_ROOT_2PI
        slope = log_slope(base[:, rows] @ (t[rows] * weights), settings.sizes)
        return cls(
            settings=settings,
            sites=sites,
            mean=mean,
            sd=sd,
            log_slope=slope,
            log_evidence=float(log_sites + exchanged + log_p.sum() + slope[narrow].sum()),
        )

    def log_likelihoods(self, margins: Margins) -> tuple[Vector, Vector]:
        """Return the log likelihood of each evaluation if the mode governs it, and if not."""
        z = (self.mean - margins.low) / self.sd
        governs = -z * z / 2 - np.log(self.sd) - LOG_ROOT_2PI
        if len(rows := np.flatnonzero(~margins.is_exact)):
            bounds = margins.low[rows], margins.high[rows]
            governs[rows] = truncated(self.mean[rows], self.sd[rows], *bounds)[0]
        governs += self.log_slope * margins.is_value
        return governs, special.log_ndtr(z)


def _leave_one_out(
    prior: Matrix, sites: Sites, margins: Margins
) -> tuple[Vector, Vector, Vector, float]:
    """Return each evaluation's mean and sd without its own site, K⁻¹y, and ln N(y; 0, K).

    The log density leaves out its constant. At a site, these are equation 5.12 of Rasmussen and
    Williams (2006), less the site's variance.
    """
    rows, values = sites.rows, sites.values(margins)
    if not len(rows):
        return np.full(len(prior), margins.offset), np.sqrt(prior.diagonal()), values, 0.0
    cross = prior[rows]
    k = cross[:, rows]
    k[np.diag_indices_from(k)] += sites.variance
    factor, failed = lapack.dpotrf(k, lower=1)
    while failed:
        k[np.diag_indices_from(k)] *= 1 + 1e-6
        factor, failed = lapack.dpotrf(k, lower=1)
    inverse = lapack.dtrtri(factor, lower=1)[0]
    whitened, errors = inverse @ cross, inverse @ values
    mean = errors @ whitened
    variance = prior.diagonal() - np.vecdot(whitened.T, whitened.T)
    weights, precision = errors @ inverse, np.vecdot(inverse.T, inverse.T)
    mean[rows] = values - weights / precision
    variance[rows] = 1 / precision - sites.variance
    log_density = -errors @ errors / 2 - np.log(factor.diagonal()).sum()
    return mean + margins.offset, np.sqrt(np.maximum(variance, 1e-8)), weights, float(log_density)
