"""This module classifies points by a Gaussian process, with expectation propagation (EP).

The default method uses it to learn where evaluations are incompatible or do not converge. u is
(n, d), and each point has a label, true or false. A latent function f gives P(true) = Φ(−f(u)), so
f is negative where the label tends to be true.

EP (Rasmussen and Williams 2006, section 3.6) replaces each label by a Gaussian factor, called a
site, of precision τ and mean ν/τ. The posterior is then kriging on those sites. Laplace's
approximation would not do: with labels that are nearly certain its mode is far from the mean.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from scipy import linalg, special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import Process, ProcessMixture

SWEEPS = 60  # This bounds the time of a fit whose sites do not settle.
DAMPING = 0.6  # All sites move at once, so a full update overshoots where labels repeat each other.
TOLERANCE = 0.01  # EP ends when no posterior mean moves by more than this many sd.
MIN_PRECISION = 1e-12  # This keeps a site's variance finite where its label was certain anyway.
MAX_LABELS = 300  # A sweep is cubic in their number, and those far from a boundary add nothing.
# These are slopes of f per unit of u. The two labels then mix within 0.005 or 0.1 of the boundary.
SHARP, BLURRED = 200.0, 10.0
MIN_WEIGHT = 0.1  # A lighter member changes little, and each costs a prediction.
MAX_MEMBERS = 3
ASKEW = 0.6  # An aligned boundary is expected to be turned by about this angle, in radians.
FLOOR = 0.3  # An axis without a slope counts for this share of an average one.

Space = Callable[[Matrix], Matrix]
Prior = tuple[Kernel, Space]


@dataclass(frozen=True, kw_only=True, eq=False)
class Classifier:
    """A classifier is the posterior of f under one kernel. `space` maps u to the kernel's axes."""

    latent: Kriging
    space: Space
    log_evidence: float

    def mean(self, u: Matrix) -> Vector:
        return self.latent.mean(self.space(u))

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        return self.latent.predict(self.space(u))

    def covariance(self, u: Matrix) -> Matrix:
        return self.latent.covariance(self.space(u))

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        """Return the noise variance at which a value of f is as informative as a label.

        On average a label removes the share φ(z)² / (Φ(z) Φ(−z)) of the variance that observing
        f + ε would remove, with ε standard normal and z = mean / √(1 + sd²). That share is 2/π on
        the boundary, and zero far from it.
        """
        total = 1 + sd**2
        z = np.clip(mean / np.sqrt(total), -6, 6)
        share = np.exp(-(z**2)) / (2 * np.pi * special.ndtr(z) * special.ndtr(-z))
        return np.asarray(total / share - sd**2)


@dataclass(frozen=True, eq=False)
class Label:
    """This is the process f + ε, with ε standard normal. It is negative where the label is true."""

    latent: Process

    def mean(self, u: Matrix) -> Vector:
        return self.latent.mean(u)

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        mean, sd = self.latent.predict(u)
        return mean, np.hypot(1, sd)

    def covariance(self, u: Matrix) -> Matrix:
        return self.latent.covariance(u) + np.eye(len(u))

    def noise(self, mean: Vector, sd: Vector) -> Vector:
        return self.latent.noise(mean, np.sqrt(sd**2 - 1)) - 1


def of_labels(function: ProcessMixture) -> ProcessMixture:
    """Return the mixture for the label that an evaluation would give, from the mixture for f."""
    return replace(function, members=tuple(Label(member) for member in function.members))


def propagate(prior: Matrix, signs: Vector) -> tuple[Vector, Vector, float]:
    """Run EP, and return the sites' means, their variances, and the log evidence.

    `prior` is the (n, n) covariance of f, and `signs` holds ±1, with P(sign | f) = Φ(sign f).
    """
    n = len(signs)
    tau, nu = np.full(n, MIN_PRECISION), np.zeros(n)
    mean = np.full(n, np.inf)
    for _ in range(SWEEPS):
        root = np.sqrt(tau)
        factor = linalg.cholesky(np.eye(n) + root[:, None] * prior * root, lower=True)
        v = linalg.solve_triangular(factor, root[:, None] * prior, lower=True)
        variance = prior.diagonal() - np.einsum("ij,ij->j", v, v)
        former, mean = mean, prior @ nu - v.T @ (v @ nu)
        # Without its own site, f at each point has the variance `cavity` and the mean `centre`.
        cavity = 1 / np.maximum(1 / variance - tau, MIN_PRECISION)
        centre = cavity * (mean / variance - nu)
        z = signs * centre / np.sqrt(1 + cavity)
        if np.all(np.abs(mean - former) < TOLERANCE * np.sqrt(variance)):
            break
        hazard = np.exp(-(z**2) / 2 - special.log_ndtr(z)) / np.sqrt(2 * np.pi)
        shrink = hazard * (z + hazard) / (1 + cavity)
        new_tau = np.maximum(shrink / (1 - cavity * shrink), MIN_PRECISION)
        new_nu = new_tau * centre + signs * hazard / np.sqrt(1 + cavity) * (1 + cavity * new_tau)
        tau, nu = tau + DAMPING * (new_tau - tau), nu + DAMPING * (new_nu - nu)

    # This is equation 3.65 of the book, with its terms in ln τ cancelled, as τ may be near 0.
    quadratic = nu @ mean + np.sum(
        (centre**2 * tau - 2 * centre * nu - cavity * nu**2) / (1 + cavity * tau)
    )
    determinants = np.log1p(cavity * tau).sum() - 2 * np.log(factor.diagonal()).sum()
    return nu / tau, 1 / tau, float(special.log_ndtr(z).sum() + (quadratic + determinants) / 2)


def region_kernels(d: int) -> list[Kernel]:
    """Return kernels for a boundary that is nearly flat, curved, in pieces, or blurred."""
    return [
        Kernel(
            shape=Matern52(),
            lengths=np.full(d, length * np.sqrt(d)),
            amplitude=steepness * bend,
            slope=steepness / np.sqrt(d),
            constant=steepness * 3,
        )
        for steepness, bend, length in [
            (SHARP, 0.3, 4.0),
            (SHARP, 2.0, 3.0),
            (SHARP, 3.0, 1.2),
            (BLURRED, 1.0, 3.0),
        ]
    ]


def scatter_kernels(d: int) -> list[Kernel]:
    """Return kernels for labels that fall at random: at one rate, or more often on one side."""
    return [
        Kernel(shape=Matern52(), lengths=np.full(d, 3.0), amplitude=0.1, slope=slope, constant=1.5)
        for slope in (0.0, 1 / np.sqrt(d))
    ]


def aligned_prior(slopes: Vector) -> Prior:
    """Return the prior of a nearly flat boundary whose normal is close to these (d,) slopes.

    f is a multiple of the slopes' own plane, plus a smaller plane and a slight bend in which each
    axis counts by the square root of its slope.
    """
    ray = slopes / np.linalg.norm(slopes)
    sizes = np.abs(ray) + FLOOR / np.sqrt(len(ray))
    sizes = ASKEW * np.sqrt(sizes / sizes.sum())
    kernel = Kernel(
        shape=Matern52(),
        lengths=np.append(np.full(len(ray), 4 * ASKEW), 12.0),
        amplitude=0.2 * SHARP,
        slope=SHARP,
        constant=3 * SHARP,
    )
    return kernel, lambda u: np.column_stack([u * sizes, u @ ray])


def learn(
    kernels: Sequence[Kernel],
    space: Space,
    u: Matrix,
    labels: Mask,
    *,
    keep_all: bool = False,
    others: Sequence[Prior] = (),
) -> ProcessMixture:
    """Return the posterior of f, as a mixture over the kernels weighted by their evidence.

    Light kernels are dropped for speed. With `keep_all`, any that can move a 95% interval stays.
    `others` are further kernels, each with a space of its own.
    """
    rows = _informative_rows(u, labels)
    signs, members = np.where(labels[rows], -1.0, 1.0), []
    for kernel, own in [*((kernel, space) for kernel in kernels), *others]:
        points = own(u[rows])
        means, variances, log_evidence = propagate(kernel(points, points), signs)
        latent = Kriging(kernel, points, means, variances, 0.0)
        members.append(Classifier(latent=latent, space=own, log_evidence=log_evidence))
    members.sort(key=lambda member: -member.log_evidence)
    weights = special.softmax([member.log_evidence for member in members])
    weights = weights[weights >= 0.01] if keep_all else weights[weights >= MIN_WEIGHT][:MAX_MEMBERS]
    return ProcessMixture(
        members=tuple(members[: len(weights)]),
        weights=weights / weights.sum(),
        scale=cast(Kernel, members[0].latent.kernel).constant,
        needs_outputs=False,
    )


def _informative_rows(u: Matrix, labels: Mask) -> Indices:
    """Return at most `MAX_LABELS` rows to train on.

    These are the first rows, which span the space, and those nearest to the other class.
    """
    if len(u) <= MAX_LABELS or labels.all():
        return np.arange(min(len(u), MAX_LABELS))
    between = squared_distances(u[labels], u[~labels])
    rank = np.empty(len(u))
    rank[labels] = between.min(axis=1).argsort().argsort()
    rank[~labels] = between.min(axis=0).argsort().argsort()
    rank[: MAX_LABELS // 4] = -1
    return np.sort(np.argsort(rank, kind="stable")[:MAX_LABELS])
