"""What a chain assumes before it has seen the outputs. All values are natural logarithms.

The priors favour few modes that are nearly linear in few variables, and results that are right.
Each leaves room for the opposite, which the evaluations then have to show.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.modes.kernel import RELEVANCES, Hyperparameters
from betaline_surrogate.modes.scale import Margins, Scale

# Each size is lognormal, and cut off at its least and its greatest value. The least noise is far
# below what moves pf, and keeps the covariance well enough conditioned.
MEDIANS = Hyperparameters(
    noise=5e-3, far_noise=2e-3, curvature=0.01, amplitude=0.05, length=3.0, ratio=0.1
)
LOG_SDS = np.array([2.5, 2.0, 2.0, 2.5, 0.6, 1.3])
LEAST = np.array([3e-4, 1e-4, 1e-4, 5e-4, 0.5, 2e-3])
GREATEST = np.array([0.5, 0.2, 1.0, 30.0, 12.0, 0.6])
OWN_SIZES = 0.3  # These are the odds that a mode has sizes of its own, and not another mode's.
# This is the Dirichlet prior of how often each relevance occurs. It weighs as four variables do.
GRADES = 4 * np.array([0.25, 0.05, 0.07, 0.1, 0.16, 0.22, 0.12, 0.03])
SHARED_GRADE = 0.35  # With this chance, a variable is as relevant as it is in another mode.
FURTHER_MODE = -2.0
JUMP = -3.0  # Few responses jump from one mode to another.
COMMON_POWERS = (1.0, 0.0, -1.0)
UNCOMMON_POWER = -3.0  # This is the prior of the narrow range to which data confine such a power.
FACTOR = -5.5  # This is the same for the factor of one variable. Few variables have one.
STRAY_SHARE = (0.1, 10.0)  # This beta prior expects 1% of the results to be stray, and often none.
DROPOUT_SHARE = (1.0, 1.0)  # This is the same for runs that diverge though they are not failing.
STRAY_SPREAD = 4.0  # A stray margin is Cauchy-distributed with this scale, in units of beta.
# A model's names for its mechanisms may follow the modes closely, loosely, or not at all.
CONCENTRATIONS = np.array([0.05, 2.0, 1e3])


def of_sizes(sizes: Hyperparameters) -> float:
    return float(-np.sum((np.log(np.divide(sizes, MEDIANS)) / LOG_SDS) ** 2) / 2)


def draw_sizes(rng: np.random.Generator) -> Hyperparameters:
    drawn = np.array(MEDIANS) * np.exp(LOG_SDS * rng.standard_normal(len(LOG_SDS)))
    return Hyperparameters(*np.clip(drawn, LEAST, GREATEST).tolist())


def sizes_for(scatter: float) -> Hyperparameters:
    """Return first sizes for a mode whose values scatter so much about a plane."""
    sizes = MEDIANS._replace(
        noise=scatter / 2, far_noise=scatter / 5, curvature=scatter / 5, amplitude=2 * scatter
    )
    return Hyperparameters(*np.clip(sizes, LEAST, GREATEST).tolist())


def shrunk(sizes: Hyperparameters, factor: float) -> Hyperparameters:
    """Return sizes whose departures from a plane are smaller by this factor."""
    scaled = Hyperparameters(*np.maximum(np.multiply(sizes, factor), LEAST).tolist())
    return scaled._replace(length=sizes.length)


def of_grades(grades: Indices, others: Sequence[Indices]) -> Matrix:
    """Return the (d, grades) prior of each relevance of one mode, given all other relevances."""
    one_hot = np.eye(len(RELEVANCES))
    counts = GRADES + one_hot[np.concatenate([grades, *others])].sum(axis=0) - one_hot[grades]
    prior = counts / counts.sum(axis=1, keepdims=True)
    if others:
        prior = (1 - SHARED_GRADE) * prior + SHARED_GRADE * one_hot[np.array(others)].mean(axis=0)
    return np.asarray(np.log(prior))


def of_scale(scale: Scale) -> float:
    return UNCOMMON_POWER * (scale.power not in COMMON_POWERS) + FACTOR * len(scale.factors)


def of_mode_count(count: int) -> float:
    """Return the prior of so many modes, in any of their orders."""
    return (count - 1) * FURTHER_MODE + math.lgamma(count + 1)


def of_strays(stray: Mask, diverged: Mask) -> float:
    """Return the probability that just these evaluations are explained by no mode."""
    return float(
        sum(
            special.betaln(a + stray[rows].sum(), b + (~stray[rows]).sum()) - special.betaln(a, b)
            for rows, (a, b) in ((~diverged, STRAY_SHARE), (diverged, DROPOUT_SHARE))
        )
    )


def stray_odds(stray: Mask, diverged: Mask) -> Vector:
    """Return the odds that each evaluation is stray, given which of the others are."""
    odds = np.empty(len(stray))
    for rows, (a, b) in ((~diverged, STRAY_SHARE), (diverged, DROPOUT_SHARE)):
        others = stray[rows].sum() - stray[rows]
        odds[rows] = (a + others) / (b + rows.sum() - 1 - others)
    return np.log(odds)


def stray_likelihoods(margins: Margins) -> Vector:
    """Return the likelihood of each result if it is stray. A one-sided bound is then certain."""
    density = 1 / (np.pi * STRAY_SPREAD * (1 + ((margins.t - margins.offset) / STRAY_SPREAD) ** 2))
    return np.log(np.minimum(density * np.where(margins.is_exact, 1, margins.width), 1))


def of_mechanisms(mechanisms: Indices, labels: Indices, count: int) -> tuple[float, Matrix]:
    """Return how much likelier the labels make the model's names for its mechanisms.

    The names within a mode are Dirichlet-multinomial, around their overall frequencies f and with
    one of the concentrations c. The first result compares them with names drawn by f alone. The
    second (count, n) does so for each evaluation's name in each mode, given the other names.
    """
    gains, named = np.zeros((count, len(labels))), mechanisms >= 0
    if not named.any():
        return 0.0, gains
    names, own = mechanisms[named], labels[named] == np.arange(count)[:, None]
    is_name = names[:, None] == np.unique(names)
    frequencies, table = is_name.mean(axis=0), own @ (1.0 * is_name)
    c = CONCENTRATIONS[:, None, None]
    cells = special.gammaln(table + c * frequencies) - special.gammaln(c * frequencies)
    rows = special.gammaln(table.sum(axis=1, keepdims=True) + c) - special.gammaln(c)
    totals = cells.sum(axis=(1, 2)) - rows.sum(axis=(1, 2)) - np.sum(table * np.log(frequencies))
    best = CONCENTRATIONS[np.argmax(totals)]
    alike, size = table @ is_name.T - own, table.sum(axis=1, keepdims=True) - own
    gains[:, named] = np.log((alike / (is_name @ frequencies) + best) / (size + best))
    return float(totals.max()), gains
