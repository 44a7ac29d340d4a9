"""A quick search for one simple mode among evaluations that a chain explains only roughly.

Moving one label at a time, a chain seldom finds that many evaluations lie on one plane. This
search looks for such a facet directly: a surface t = c + w·ξ + t h·ξ that passes through many of
the evaluations and below none. It is robust regression by stochastic expectation maximisation, in
which each evaluation is either on the facet or somewhere below it, from many starts at once. Each
slope has a prior variance of its own (Tipping 2001), and the residuals are those of leave-one-out.

Arrays have a first axis for the s starts. The p = 1 + 2d features are [1, ξ, t ξ].
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Mask, Vector
from betaline_surrogate.modes.kernel import CONSTANT
from betaline_surrogate.modes.scale import Margins

STARTS, ITERATIONS = 16, 28
RATIO = 0.12  # the prior sd of h over that of w
GAP = 0.5  # in units of beta: the typical distance of an evaluation below a mode that it is not in
NOISES = (0.06, 0.001)  # in units of beta: the scatter of a rough facet, and that of an exact one
LOG_STRAY = -8.0  # This is about the log likelihood that a chain gives a stray result.
MAX_VARIABLES = 16  # Of more, only the most relevant are used, since the cost is cubic in them.


@dataclass(frozen=True, kw_only=True, eq=False)
class Facet:
    members: Mask
    """These evaluations lie on it."""
    relevance: Vector
    noise: float


def find(
    margins: Margins, free: Mask, bounding: Mask, relevance: Vector, rng: np.random.Generator
) -> Facet:
    """Return the best facet through `free` evaluations that lies above the `bounding` ones."""
    used = np.argsort(-relevance * rng.uniform(0.5, 1, len(relevance)))[:MAX_VARIABLES]
    rows = free | bounding
    xi, t, free = margins.xi[rows][:, used], margins.t[rows], free[rows]
    n, d = xi.shape
    features = np.column_stack([np.ones(n), xi, RATIO * t[:, None] * xi])
    products = (features[:, :, None] * features[:, None, :]).reshape(n, -1)
    values, p = t - margins.offset, 1 + 2 * d

    # Each start favours the evaluations that lie in about the direction of one of them.
    rays = xi / (np.linalg.norm(xi, axis=1, keepdims=True) + 1e-9)
    seeds = rng.choice(np.flatnonzero(free), STARTS)
    on = free * np.exp(rng.uniform(1, 6, (STARTS, 1)) * (rays[seeds] @ rays.T - 1))
    weights, variances = on, np.full((STARTS, d), 0.2)
    best = None
    # The noise falls from that of a rough fit to that of an exact one, and the best fit is kept.
    for noise in np.geomspace(*NOISES, ITERATIONS):
        precisions = weights / noise**2
        system = (precisions @ products).reshape(STARTS, p, p)
        prior = np.column_stack([np.full(STARTS, CONSTANT**2), variances, variances])
        system.reshape(STARTS, -1)[:, :: p + 1] += 1 / prior
        covariance = np.linalg.inv(system)
        slopes = np.einsum("sij,sj->si", covariance, (precisions * values) @ features)
        variance = np.maximum(covariance.reshape(STARTS, -1) @ products.T, 0)
        residuals = slopes @ features.T - values
        left = np.maximum(1 - precisions * variance, 1e-6)
        gap, sd = residuals / left, np.sqrt(variance / left + noise**2)

        z = gap / sd
        log_on = np.where(free, -z * z / 2 - np.log(sd * np.sqrt(2 * np.pi)), -np.inf)
        log_below = special.log_ndtr(z) - np.log(GAP) * free
        # A quarter of the starts allow for stray results above the facet, and all are judged so.
        log_off = np.logaddexp(log_below, LOG_STRAY)
        log_below[: STARTS // 4] = log_off[: STARTS // 4]
        on = special.expit(log_on - log_below)
        # An evaluation above the facet pulls it up, whether or not it may lie on it.
        weights = np.where(free, rng.random(on.shape) < on, residuals < 0)
        scores = np.logaddexp(log_on, log_off).sum(axis=1)
        scores -= np.log1p(variances / noise**2).sum(axis=1) / 2
        if best is None or scores.max() > best[0]:
            best = scores.max(), on[scores.argmax()], variances[scores.argmax()], noise
        known = 1 - np.diagonal(covariance, axis1=1, axis2=2) / prior
        squares = slopes[:, 1 : d + 1] ** 2 + slopes[:, d + 1 :] ** 2
        variances = (squares + 0.02 * variances) / (known[:, 1 : d + 1] + known[:, d + 1 :] + 0.02)
        variances = np.clip(variances, noise**2 / 4, 20)

    assert best is not None
    members, relevance = np.zeros(len(rows), bool), np.zeros(len(relevance))
    members[rows], relevance[used] = best[1] > 0.5, np.sqrt(best[2])
    return Facet(members=members, relevance=relevance, noise=float(best[3]))
