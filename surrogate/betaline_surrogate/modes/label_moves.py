"""The moves of a chain that change which mode governs which evaluation.

`draw_labels` is a sweep of Gibbs sampling on the modes' leave-one-out predictions,

    P(mode j governs i) ∝ p(tᵢ | j) Π_{k ≠ j} P(mode k lies above tᵢ),

with two further choices: that the result is stray, and a new mode, as in algorithm 8 of Neal
(2000), "Markov chain sampling methods for Dirichlet process mixture models". `merge` and `split`
move many labels at once. In a chain with a jump, the chance of lying on the side of mode j takes
the place of the product.
"""

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.modes import facets, priors
from betaline_surrogate.modes.chain import STRAY, UNASSIGNED, Chain
from betaline_surrogate.modes.kernel import RELEVANCES, STEEP, TYPICAL, grades_of
from betaline_surrogate.modes.mode import Mode, Settings

MAX_MODES = 12  # More than these make a smooth curve, which one mode describes better.
# A sweep changes at most so many old labels, and so many new ones. Each costs two fits.
CHANGES, NEW_LABELS = 5, 10
LOG_BIRTH = -3.0  # A new mode is tried as if it had these log odds, before its evidence is known.
EXTREME = 8  # A new mode starts with a slope in this many of its evaluation's most extreme inputs.
ROUGH = 0.02  # A mode that leaves more than this unexplained, in units of beta, may be several.
MISFIT = 2.0  # A value that is this many sd from what the others predict may be another mode's.
SHRINKING = (0.25, 0.06, 0.01)  # Without it, its mode is tried with sizes so much smaller.
MIN_FACET = 4  # Fewer evaluations than this lie on some facet by chance.


def draw_labels(chain: Chain, rng: np.random.Generator) -> None:
    """Redraw the labels. New evaluations come first, and then those whose label is least likely."""
    labels, n = chain.labels, len(chain.labels)
    visited, is_capped = np.zeros(n, bool), np.isinf(chain.margins.high)
    for _ in range(CHANGES + min(int(np.sum(labels == UNASSIGNED)), NEW_LABELS)):
        weights, all_above = _label_weights(chain)
        totals = np.logaddexp.reduce(weights, axis=0)
        drawn = np.argmax(weights + rng.gumbel(size=weights.shape), axis=0)
        drawn[drawn == len(chain.modes)] = STRAY
        # All modes lie above a cap, so which of them holds the label changes nothing.
        is_free = is_capped & (drawn >= 0) & (labels >= 0) & (not chain.has_jump)
        labels[is_free] = drawn[is_free]
        birth_odds = all_above + LOG_BIRTH + priors.stray_likelihoods(chain.margins) - totals
        births = _may_start_a_mode(chain) & (birth_odds > rng.logistic(size=n))
        changing = ((drawn != labels) | births) & ~visited
        if not changing.any():
            break
        present = np.where(
            births, -birth_odds, weights[np.maximum(labels, STRAY), range(n)] - totals
        )
        if (is_new := changing & (labels == UNASSIGNED)).any():
            row = int(np.argmax(np.where(is_new, totals, -np.inf)))
        else:
            row = int(np.argmin(np.where(changing, present, np.inf)))
        visited[row] = True
        if not (births[row] and _try_birth(chain, row, all_above[row] - totals[row], rng)):
            _relabel(chain, row, int(drawn[row]))
    if (is_new := labels == UNASSIGNED).any():
        labels[is_new] = np.where(chain.data.diverged, STRAY, chain.means.argmin(axis=0))[is_new]
        chain.refit(*range(len(chain.modes)))


def _label_weights(chain: Chain) -> tuple[Matrix, Vector]:
    """Return the (K + 1, n) log weights of the labels, and ln P(all modes lie above each value).

    The last row of the weights is that of a stray result.
    """
    margins, data, count = chain.margins, chain.data, len(chain.modes)
    governs, above = np.stack([mode.log_likelihoods(margins) for mode in chain.modes], axis=1)
    all_above = above.sum(axis=0)
    weights = np.where(
        np.isinf(margins.high), all_above - np.log(count), all_above - above + governs
    )
    if chain.has_jump:
        weights = governs + chain.boundary.log_chances()
    # A mode with a single value exists only for its sake, so all of its evidence is at stake.
    for row in np.flatnonzero(_is_alone(chain)):
        j = chain.labels[row]
        weights[:, row] -= above[j, row]
        weights[j, row] = all_above[row] - above[j, row] + _worth(chain.modes[j], count)
    weights += priors.of_mechanisms(data.mechanisms, chain.labels, count)[1]
    strays = priors.stray_odds(chain.labels == STRAY, data.diverged) + priors.stray_likelihoods(
        margins
    )
    return np.vstack([weights, np.where(data.trusted, -np.inf, strays)]), all_above


def _worth(mode: Mode, count: int) -> float:
    """Return what a mode adds to the log evidence, as one of `count` modes."""
    prior = priors.of_mode_count(count) - priors.of_mode_count(count - 1)
    return mode.log_evidence - mode.settings.divergence + prior


def _is_alone(chain: Chain) -> Mask:
    """Return which evaluations are the only value of their mode, unless it is the only mode."""
    is_single = (chain.counts == 1) & (len(chain.modes) > 1) & (not chain.has_jump)
    return np.asarray(chain.margins.is_value & np.isin(chain.labels, np.flatnonzero(is_single)))


def _may_start_a_mode(chain: Chain) -> Mask:
    has_room = len(chain.modes) < MAX_MODES and not chain.has_jump
    return chain.margins.is_value & ~_is_alone(chain) & has_room


def _try_birth(chain: Chain, row: int, log_odds: float, rng: np.random.Generator) -> bool:
    """Give an evaluation a mode of its own, if that explains it better than the others do."""
    xi, count = chain.margins.xi[row], len(chain.modes)
    parent = chain.modes[int(chain.means[:, row].argmin())].settings
    # What sets the evaluation apart is most likely among its most extreme inputs.
    grades, extreme = parent.grades.copy(), np.argsort(-np.abs(xi) * rng.uniform(0.5, 1, len(xi)))
    grades[extreme[:EXTREME]] = np.maximum(grades[extreme[:EXTREME]], TYPICAL)
    grades[extreme[:2]] = np.maximum(grades[extreme[:2]], rng.choice([TYPICAL, STEEP]))
    former, chain.labels[row] = chain.labels[row], count
    mode = chain.fit(count, Settings(grades, parent.sizes))
    chain.labels[row] = former
    if log_odds + _worth(mode, count + 1) < rng.logistic():
        return False
    chain.modes.append(mode)
    _relabel(chain, row, count)
    return True


def _relabel(chain: Chain, row: int, label: int) -> None:
    """Change one label, and refit the modes on which that has an effect."""
    former, chain.labels[row] = int(chain.labels[row]), label
    if former == label:
        return
    for j, mode in enumerate(chain.modes):
        gains_bound = former < 0 and mode.mean[row] - 3 * mode.sd[row] < chain.margins.low[row]
        loses_bound = label < 0 and row in mode.sites.rows
        if j in (former, label) or gains_bound or loses_bound:
            chain.refit(j)
    if former >= 0 and not chain.counts[former] and len(chain.modes) > 1:
        chain.refit(*chain.remove(former))


def set_aside(chain: Chain) -> bool:
    """Take the worst fitting value from its mode, and simplify the mode. Say if that gains.

    A mode becomes just rough enough to pass through a value that lies a little off it. No change
    of that label alone then gains anything, and no change of the sizes alone does either.
    """
    margins, labels, before = chain.margins, chain.labels, chain.log_evidence
    j = int(np.argmax(chain.counts))
    mode, is_own = chain.modes[j], margins.is_value & (labels == j) & ~chain.data.trusted
    errors = is_own * np.abs(margins.t - mode.mean) / np.hypot(mode.sd, margins.width / 2)
    row = int(np.argmax(np.nan_to_num(errors)))
    if not errors[row] > MISFIT or chain.counts[j] <= MIN_FACET or chain.has_jump:
        return False
    labels[row], sizes = STRAY, mode.settings.sizes
    trials = (mode.settings._replace(sizes=priors.shrunk(sizes, by)) for by in SHRINKING)
    chain.modes[j] = max((chain.fit(j, each) for each in trials), key=lambda m: m.log_evidence)
    chain.age = 0
    return chain.log_evidence > before


def merge(chain: Chain, rng: np.random.Generator) -> None:
    """Dissolve one mode, most often a small one, and keep the result if it is as likely."""
    if len(chain.modes) < 2:
        return
    chances = 1 / np.maximum(chain.counts, 1)
    j = int(rng.choice(len(chances), p=chances / chances.sum()))
    trial, grades = chain.copy(), chain.modes[j].settings.grades
    for k in trial.remove(j):
        settings = trial.modes[k].settings
        if rng.random() < 0.5:
            settings = settings._replace(grades=np.maximum(settings.grades, grades))
        trial.modes[k] = trial.fit(k, settings)
    if trial.log_evidence - chain.log_evidence > rng.logistic():
        chain.labels, chain.modes, chain.has_jump = trial.labels, trial.modes, False


def rough_modes(chain: Chain) -> list[int]:
    """Return the modes that predict their own values only roughly."""
    margins = chain.margins
    errors = np.abs(chain.means - margins.t)
    return [
        j
        for j in np.flatnonzero(chain.counts).tolist()
        if np.quantile(errors[j, margins.is_value & (chain.labels == j)], 0.75) > ROUGH
    ]


def split(chain: Chain, rng: np.random.Generator) -> bool:
    """Make a new mode of a facet among the evaluations of the rough modes, if there is one."""
    margins, labels = chain.margins, chain.labels
    rough = rough_modes(chain)
    free = margins.is_value & np.isin(labels, rough)
    if free.sum() < MIN_FACET + 2 or len(chain.modes) >= MAX_MODES or chain.has_jump:
        return False
    relevance = RELEVANCES[np.max([chain.modes[j].settings.grades for j in rough], axis=0)]
    facet = facets.find(margins, free, (labels >= 0) & np.isfinite(margins.low), relevance, rng)
    if facet.members.sum() < MIN_FACET:
        return False
    labels[facet.members] = len(chain.modes)
    chain.modes.append(
        chain.fit(
            len(chain.modes), Settings(grades_of(facet.relevance), priors.sizes_for(facet.noise))
        )
    )
    for j in reversed(rough):
        if chain.counts[j]:
            chain.refit(j)
        else:
            chain.refit(*chain.remove(j))
    chain.age = 0
    return True
