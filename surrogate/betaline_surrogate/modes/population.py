"""Several chains for one response, which go on from step to step.

A single chain can stay in a poor explanation, and shows only one of several good ones. So in each
round a variant of a leading chain is tried, with one more mode or on another scale, and a chain
that falls far behind is replaced by a copy of the best. `regression` averages over the chains.
"""

from contextlib import suppress
from dataclasses import replace
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from betaline_surrogate.arrays import Indices, Vector
from betaline_surrogate.geometry import beside, find
from betaline_surrogate.modes import (
    facets,
    hyperparameter_moves,
    label_moves,
    planes,
    priors,
    scale_moves,
)
from betaline_surrogate.modes.chain import STRAY, UNASSIGNED, Chain, ChainState
from betaline_surrogate.modes.kernel import TYPICAL, grades_of, resized
from betaline_surrogate.modes.mode import Settings
from betaline_surrogate.modes.scale import Data, Scale

CHAINS = 4  # Fewer leave too little to average over, and each costs a share of every prediction.
FAR_BEHIND = 8.0  # Two draws from one posterior seldom differ by more than this in log evidence.
HOPELESS = 20.0  # A variant that starts farther behind than this does not catch up.
TRIAL_ROUNDS = 3  # A variant gets this many rounds to catch up.
FIRST_ROUNDS, MAX_ROUNDS = 4, 40  # Otherwise there is one round for every two new evaluations.
# For a last estimate, each chain gives so many further states, so many rounds apart.
DRAWS, THINNING = 4, 2
MAX_WORK = 4000  # A step makes fewer rounds if their evaluations would add up to more than this.
ROUGH_SIZES = priors.MEDIANS._replace(noise=0.03, far_noise=0.03, amplitude=0.4)
SETTLED_AMPLITUDE = 0.03  # A chain with so simple a mode has probably found its scale.
KEY_TOLERANCE = 1e-6  # This allows for keys that were stored with six decimals.
MIN_FOR_PLANES = 24  # Fewer values than this do not show several planes at once.
# These chances choose a variant. They only decide how soon a good explanation is found.
FROM_PLANES = 0.35  # It is a fit of several planes, if there are enough values for one.
RESTART, RESTART_IF_SETTLED = 0.6, 0.15  # Otherwise it is a new start, and not a split.
COMMON_SCALE, SEARCHED_SCALE = 0.5, 0.35  # A new start has such a scale, or else keeps its own.
OTHER_SCALE = 0.7  # The planes are fitted on a common scale, unless the chain has settled.
LEAST = 0.75  # It takes the margin for the least of the modes, and not the greatest.
FROM_NAMES = 0.6  # It starts from the model's names for its mechanisms, if there are any.
WITH_SPLIT = 0.85  # Otherwise it starts with a split.
WITH_JUMP = 0.5  # While some mode is rough, a variant with a jump is tried too.
SCALES = [("physical", 1.0)] * 3 + [("logarithmic", 0.0), ("physical", -1.0)] * 2


class PopulationState(TypedDict):
    """These are the chains as they are stored with a study."""

    keys: list[float]
    """Each evaluation has a number from its u, by which it is found if the order changes."""
    chains: list[ChainState]
    trusted: list[float]
    """These are the keys of the surprising evaluations that runs beside them have repeated."""


def advance(
    data: Data, state: PopulationState | None, rng: np.random.Generator, least_rounds: int = 0
) -> tuple[list[Chain], PopulationState]:
    """Return the chains after they have met the new evaluations, best first, and their state."""
    keys = _keys(data)
    repeated = rows_among(keys, state["trusted"] if state else []) >= 0
    data = replace(data, trusted=data.trusted | repeated)
    if state is None:
        chains = [_first(data, rng) for _ in range(CHAINS)]
        rounds = max(FIRST_ROUNDS, len(keys) // 3)
    else:
        rows = rows_among(keys, state["keys"])
        chains = [Chain.restored(data, each, rows) for each in state["chains"]]
        rounds = (max(np.sum(chain.labels == UNASSIGNED) for chain in chains) + 1) // 2
    for _ in range(min(max(rounds, least_rounds), MAX_ROUNDS, max(MAX_WORK // len(keys), 10))):
        chains = _round(chains, rng)
    chains = _ranked(chains)
    strays = np.flatnonzero((chains[0].labels == STRAY) & ~data.diverged)
    # Two runs side by side are both wrong now and then, but hardly three.
    repeated[strays[beside(data.u[strays], data.u[strays]).sum(axis=1) > 2]] = True
    states = [chain.state() for chain in chains]
    return chains, PopulationState(
        keys=keys.tolist(), chains=states, trusted=keys[repeated].tolist()
    )


def draws(chains: list[Chain], rng: np.random.Generator) -> list[Chain]:
    """Return the chains, and their states after further rounds. The chains stay as they are."""
    found, moving = list(chains), [chain.copy() for chain in chains]
    for _ in range(DRAWS):
        for _ in range(THINNING):
            for chain in moving:
                _move(chain, rng)
        found += [chain.copy() for chain in moving]
    return found


def _round(chains: list[Chain], rng: np.random.Generator) -> list[Chain]:
    for chain in chains:
        label_moves.draw_labels(chain, rng)
    chains = _renewed(chains, rng)
    for chain in chains:
        _adapt(chain, rng)
    return chains


def _keys(data: Data) -> Vector:
    return np.asarray(data.u @ np.sqrt(np.arange(2.0, data.u.shape[1] + 2)))


def rows_among(keys: ArrayLike, stored: ArrayLike) -> Indices:
    """Return the row of each key among the stored ones, or −1 if it is not there."""
    return find(np.reshape(keys, (-1, 1)), np.reshape(stored, (-1, 1)), KEY_TOLERANCE)


def _ranked(chains: list[Chain]) -> list[Chain]:
    return sorted(chains, key=lambda chain: -chain.log_evidence)


def _adapt(chain: Chain, rng: np.random.Generator) -> None:
    """Make one round of the moves of the hyperparameters, the scale and the number of modes.

    The first two are judged with the sites held fixed, which hides how badly a much smoother mode
    would break its bounds. They are therefore undone if the refit shows the evidence far lower.
    """
    former = chain.copy()
    fit = hyperparameter_moves.draw(chain, rng)
    scale_moves.draw(chain, fit, rng)
    chain.refit(*range(len(chain.modes)))
    if chain.log_evidence < former.log_evidence - HOPELESS:
        chain.scale, chain.margins, chain.modes = former.scale, former.margins, former.modes
    label_moves.merge(chain, rng)
    chain.age += 1


def _move(chain: Chain, rng: np.random.Generator) -> None:
    """Make one round of all moves."""
    _adapt(chain, rng)
    label_moves.draw_labels(chain, rng)


def _scales(data: Data) -> list[Scale]:
    return [
        Scale(space, power)
        for space, power in SCALES
        if space in data.spaces and data.allows(power)
    ]


def _started(
    data: Data, scale: Scale, orientation: float, grades: Indices, groups: Indices | None = None
) -> Chain:
    """Return a chain with one rough mode, or with one simple mode for each of the `groups`."""
    grades = resized(grades, data.physical.shape[1] + bool(scale.factors))
    labels = np.where(data.diverged, STRAY, 0 if groups is None else groups)
    settings = Settings(grades, ROUGH_SIZES if groups is None else priors.MEDIANS)
    return Chain.of(data, scale, orientation, labels, [settings] * (max(labels.max(), 0) + 1))


def _first(data: Data, rng: np.random.Generator) -> Chain:
    """Return a first chain, on a scale that is drawn by its evidence."""
    d = data.physical.shape[1]
    grades = np.full(d, TYPICAL if d < 20 else TYPICAL - 1)
    chains = [_started(data, scale, 1.0, grades) for scale in dict.fromkeys(_scales(data))]
    return max(chains, key=lambda chain: chain.log_evidence / 3 + rng.gumbel())


def _renewed(chains: list[Chain], rng: np.random.Generator) -> list[Chain]:
    """Try a variant in place of the last chain, and replace the chains that are far behind."""
    chains = _ranked(chains)
    for variant in _variants(chains[int(rng.integers(2))], rng):
        best, last = chains[0].log_evidence, chains[-1].log_evidence
        has_failed = last < best - FAR_BEHIND and chains[-1].age >= TRIAL_ROUNDS
        if variant.log_evidence > (
            best - HOPELESS if has_failed else min(last, best - FAR_BEHIND / 2)
        ):
            chains = _ranked([*chains[:-1], variant])
    floor = chains[0].log_evidence - FAR_BEHIND
    return [
        chain
        if chain.log_evidence > floor or (rank > 1 and chain.age < TRIAL_ROUNDS)
        else chains[0].copy()
        for rank, chain in enumerate(chains)
    ]


def _variants(chain: Chain, rng: np.random.Generator) -> list[Chain]:
    """Return a variant of each kind that this chain allows.

    A variant may be on a scale that makes some margins or inputs huge, so that its equations are
    singular in floating point. It then explains nothing, and is left out.
    """
    variants = []
    for propose in (_variant, _with_jump, _without_misfit):
        with suppress(np.linalg.LinAlgError):
            variants.append(propose(chain, rng))
    return [variant for variant in variants if variant is not None]


def _variant(chain: Chain, rng: np.random.Generator) -> Chain | None:
    """Return the chain with one more mode, or a new start, after a first round of moves."""
    is_settled = min(mode.settings.sizes.amplitude for mode in chain.modes) < SETTLED_AMPLITUDE
    in_rough = np.isin(chain.labels, label_moves.rough_modes(chain)) & chain.margins.is_value
    if in_rough.sum() >= MIN_FOR_PLANES and rng.random() < FROM_PLANES:
        variant = _from_planes(chain, rng, keeps_scale=is_settled)
        _move(variant, rng)
    elif chain.has_jump or rng.random() < (RESTART_IF_SETTLED if is_settled else RESTART):
        variant = _restarted(chain, rng)
    elif not label_moves.split(variant := chain.copy(), rng):
        return None
    _move(variant, rng)
    return variant


def _with_jump(chain: Chain, rng: np.random.Generator) -> Chain | None:
    """Return a chain in which the response jumps between a simple mode and one like it."""
    if not label_moves.rough_modes(chain) or rng.random() > WITH_JUMP:
        return None
    if len(chain.modes) == 1 and not label_moves.split(chain := chain.copy(), rng):
        return None
    j = int(rng.choice(len(chain.modes), p=chain.counts / chain.counts.sum()))
    labels = np.where(chain.labels < 0, chain.labels, chain.labels != j)
    if min(np.sum(chain.margins.is_value & (labels == side)) for side in (0, 1)) < 2:
        return None
    modes = [chain.modes[j].settings] * 2
    variant = Chain.of(chain.data, chain.scale, chain.orientation, labels, modes, has_jump=True)
    label_moves.draw_labels(variant, rng)
    if variant.log_evidence < chain.log_evidence - 3 * HOPELESS:
        return None
    _move(variant, rng)
    return variant


def _without_misfit(chain: Chain, rng: np.random.Generator) -> Chain | None:
    """Return the chain without the one value that most keeps a mode from being simple."""
    if not label_moves.set_aside(variant := chain.copy()):
        return None
    _move(variant, rng)
    return variant


def _restarted(chain: Chain, rng: np.random.Generator) -> Chain:
    """Return a new start: from the model's names for its mechanisms, or else from one facet."""
    data, scales, kind = chain.data, _scales(chain.data), rng.random()
    if kind < COMMON_SCALE:
        scale = scales[rng.integers(len(scales))]
    else:
        is_searched = kind < COMMON_SCALE + SEARCHED_SCALE
        scale = scale_moves.search(data, rng) if is_searched else chain.scale
    grades = np.max([mode.settings.grades for mode in chain.modes], axis=0)
    orientation = 1.0 if rng.random() < LEAST else -1.0
    groups = np.unique(data.mechanisms[~data.diverged])
    if 1 < len(groups) <= label_moves.MAX_MODES and rng.random() < FROM_NAMES:
        grades = np.maximum(grades, TYPICAL - 1)
        return _started(data, scale, orientation, grades, np.searchsorted(groups, data.mechanisms))
    restarted = _started(data, scale, orientation, grades)
    if rng.random() < WITH_SPLIT:
        label_moves.split(restarted, rng)
    return restarted


def _from_planes(chain: Chain, rng: np.random.Generator, *, keeps_scale: bool) -> Chain:
    """Return a new start from a fit of several planes at once."""
    data, scales = chain.data, _scales(chain.data)
    scale, orientation = chain.scale, chain.orientation
    if not keeps_scale:
        scale = scales[rng.integers(len(scales))] if rng.random() < OTHER_SCALE else scale
        orientation = 1.0 if rng.random() < LEAST else -1.0
    margins = data.margins(scale, orientation)
    relevance = np.max([mode.settings.grades for mode in chain.modes], axis=0)[
        : data.physical.shape[1]
    ]
    used = np.argsort(-relevance + rng.random(len(relevance)))[: facets.MAX_VARIABLES]
    rows = margins.is_value & (chain.labels >= 0)
    count = int(rng.integers(3, np.clip(rows.sum() // 8, 3, 9) + 1))
    found = planes.fit(margins, rows, used, count, rng)
    kept = np.unique(found.labels[rows])
    is_kept = np.isin(found.labels, kept) & (chain.labels >= 0)
    labels = np.where(is_kept, np.searchsorted(kept, found.labels), UNASSIGNED)
    labels[chain.labels == STRAY] = STRAY
    sizes = priors.sizes_for(found.scatter)
    modes = [
        Settings(grades_of(1.5 * np.abs(slopes) + 0.02), sizes) for slopes in found.slopes[kept]
    ]
    return Chain.of(data, scale, orientation, labels, modes)
