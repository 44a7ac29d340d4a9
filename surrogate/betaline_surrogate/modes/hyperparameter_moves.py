"""The moves of a chain that change its modes' relevances and sizes.

They are Metropolis–Hastings steps on the marginal likelihood of each mode's sites, which are held
fixed. The modes are refitted afterwards.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import lapack

from betaline_surrogate.arrays import Indices, Matrix
from betaline_surrogate.modes import priors
from betaline_surrogate.modes.chain import Chain
from betaline_surrogate.modes.kernel import RELEVANCES, Hyperparameters
from betaline_surrogate.modes.mode import Settings, Sites
from betaline_surrogate.modes.scale import Margins

# The relevances are drawn in blocks, each of which is accepted or refused as a whole. Larger
# blocks would be refused too often.
MIN_BLOCKS, BLOCK_SIZE = 3, 12
# A step is this share of the prior sd: short for a size that is well known, and long for another.
STEPS = (0.2, 0.7)


def draw(chain: Chain, rng: np.random.Generator) -> float:
    """Redraw the settings of all modes, and return the log likelihood of their sites."""
    margins, settings = chain.margins, [mode.settings for mode in chain.modes]
    sites, fits = [mode.sites for mode in chain.modes], np.zeros(len(chain.modes))
    for j, own in enumerate(sites):
        others = settings[:j] + settings[j + 1 :]
        grades = [each.grades for each in others]
        settings[j], fits[j] = _draw_grades(settings[j], grades, own, margins, rng)
        if others:  # The proposal is the prior: another mode's sizes, or new ones.
            is_own = rng.random() < priors.OWN_SIZES / (priors.OWN_SIZES + len(others))
            sizes = priors.draw_sizes(rng) if is_own else others[rng.integers(len(others))].sizes
            if sizes != settings[j].sizes:
                found = own.log_likelihood(settings[j]._replace(sizes=sizes), margins)
                if np.log(rng.random()) < found - fits[j]:
                    settings[j], fits[j] = settings[j]._replace(sizes=sizes), found
        chain.modes[j] = replace(chain.modes[j], settings=settings[j])

    for sizes, group in chain.groups().items():
        for index in range(len(sizes)):
            if moved := _moved(sizes, index, rng):
                founds = [
                    sites[j].log_likelihood(settings[j]._replace(sizes=moved), margins)
                    for j in group
                ]
                prior = priors.of_sizes(moved) - priors.of_sizes(sizes)
                if np.log(rng.random()) < sum(founds) - fits[group].sum() + prior:
                    sizes, fits[group] = moved, founds
        for j in group:
            chain.modes[j] = replace(chain.modes[j], settings=settings[j]._replace(sizes=sizes))
    return float(fits.sum())


def _moved(sizes: Hyperparameters, index: int, rng: np.random.Generator) -> Hyperparameters | None:
    """Return the sizes with one of them moved at random, or None if it leaves its range."""
    name, step = sizes._fields[index], priors.LOG_SDS[index] * rng.choice(STEPS) * rng.normal()
    moved = sizes._replace(**{name: float(sizes[index] * np.exp(step))})
    if name == "length":  # This keeps the curvature, which is what the data know best.
        moved = moved._replace(amplitude=float(sizes.amplitude * np.exp(2 * step)))
    return moved if np.all((moved >= priors.LEAST) & (moved <= priors.GREATEST)) else None


def _draw_grades(
    settings: Settings,
    others: Sequence[Indices],
    sites: Sites,
    margins: Margins,
    rng: np.random.Generator,
) -> tuple[Settings, float]:
    """Return the settings of one mode with new grades, and the log likelihood of its sites."""
    if not len(sites.rows):
        return settings, 0.0
    d, divergence, current = len(settings.grades), 0.0, sites.log_likelihood(settings, margins)

    def offer(grades: Indices, expected: float) -> None:
        nonlocal settings, current
        if (grades != settings.grades).any():
            found = sites.log_likelihood(settings._replace(grades=grades), margins)
            if np.log(rng.random()) < found - current - expected:
                settings, current = settings._replace(grades=grades), found

    for block in np.array_split(rng.permutation(d), min(max(MIN_BLOCKS, d // BLOCK_SIZE), d)):
        prior = priors.of_grades(settings.grades, others)
        grades, expected, gained = _propose(settings, block, prior, sites, margins, rng)
        offer(grades, expected)
        divergence += gained
    # Those proposals judge a variable by its slope, so they would miss one that only bends t.
    for variable in rng.choice(d, min(2, d), replace=False):
        grades = settings.grades.copy()
        grades[variable] = np.argmax(prior[variable] + rng.gumbel(size=len(RELEVANCES)))
        offer(grades, 0.0)
    return settings._replace(divergence=divergence), current


def _propose(
    settings: Settings,
    block: Indices,
    prior: Matrix,
    sites: Sites,
    margins: Margins,
    rng: np.random.Generator,
) -> tuple[Indices, float, float]:
    """Draw a block's relevances by Gibbs sampling, as if they entered the linear term alone.

    A slope of prior variance v adds ½ [q² v / (1 + v s) − ln(1 + v s)] to the log likelihood,
    where s is the precision that the data give it and q / s their estimate of it (Tipping and
    Faul 2003). Return the relevances, the sum of those changes, and the divergence.
    """
    xi, t = margins.xi[sites.rows], margins.t[sites.rows]
    kernel, grades = settings.kernel, settings.grades
    features, variances = xi[:, block], RELEVANCES**2
    own = variances[grades[block]]
    rest = sites.covariance(kernel, kernel.base(xi), t) - (features * own) @ features.T
    _, solved, failed = lapack.dposv(rest, features, lower=1)
    if failed:
        return grades, 0.0, 0.0
    precision, pull = features.T @ solved, sites.values(margins) @ solved
    grades, change, divergence = grades.copy(), 0.0, 0.0
    noise, identity = rng.gumbel(size=(len(block), len(variances))), np.eye(len(block))
    for k, variable in enumerate(block):
        own[k] = 1.0
        _, column, failed = lapack.dposv(precision + identity / own, identity[k], lower=1)
        if failed:
            break
        s, q = max(1 / column[k] - 1, 0), column @ pull / column[k]
        spread = 1 + variances * s
        gain = (q * q * variances / spread - np.log(spread)) / 2
        posterior = gain + prior[variable]
        chosen = int(np.argmax(posterior + noise[k]))
        change += gain[chosen] - gain[grades[variable]]
        grades[variable], own[k] = chosen, variances[chosen]
        posterior -= np.logaddexp.reduce(posterior)
        divergence += np.exp(posterior) @ (posterior - prior[variable])
    return grades, change, float(divergence)
