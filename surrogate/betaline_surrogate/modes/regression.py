"""The default method's regression of one comparison: kriging and modes, weighed by evidence.

Kriging (`gp.model_averaging`) suits a response that is smooth and of any shape. The chains
(`population`) suit one that is made of simple modes, or is rounded, capped or at times wrong.
Whichever is far behind the other is fitted only now and then. `estimation.surrogate` calls `learn`.
"""

from enum import Enum, auto
from typing import NotRequired, cast

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Mask, Vector
from betaline_surrogate.geometry import beside
from betaline_surrogate.gp import model_averaging
from betaline_surrogate.gp.model_averaging import REFIT_GROWTH, TEMPERING, Regression
from betaline_surrogate.learner import Curve, Evidence, Problem
from betaline_surrogate.modes import population
from betaline_surrogate.modes.chain import STRAY, Chain
from betaline_surrogate.modes.envelope import Envelope
from betaline_surrogate.modes.mixture import EnvelopeMixture
from betaline_surrogate.modes.mode import LOG_ROOT_2PI
from betaline_surrogate.modes.scale import Data

# Kriging or the chains are fitted only now and then when they are this far behind in log evidence.
# The chains get more room, since they may be one move away from a far better explanation.
KRIGING_BEHIND, CHAINS_BEHIND = 12.0, 40.0
SAME_POSTERIOR = 4.0  # Chains this close to the best in log evidence are draws from one posterior.
LOG_LENGTH_OCCAM = -0.5  # The data rule out about this much of the prior of each kriging length.
MIN_WEIGHT = 0.05  # A lighter envelope hardly moves a 95% interval, and each costs predictions.
MAX_ENVELOPES = 4
# A few chains do not cover all sizes that the data allow, so the sd is uncertain by this much more.
SD_UNCERTAINTY = 0.25
MAX_REPEATS = 3  # So many runs are tried beside a doubtful one, if they give no outputs.
MAX_DIVERGED = 100  # More non-converged evaluations than these add time, and no information.
RETHINKING = 6  # The chains get this many rounds to explain the stray results as right.


class Explanations(Enum):
    """This says which explanations of the outputs a fit considers."""

    ALL = auto()
    THOROUGH = auto()
    """These are all too, but five times as many states of the chains are averaged."""
    NO_STRAYS = auto()
    KRIGING = auto()


class Memory(model_averaging.Memory):
    """This is what `learn` keeps from one step to the next, as plain JSON."""

    modes: NotRequired[population.PopulationState]
    mode_errors: NotRequired[list[float]]
    """These are the latest values less the best chain's prediction of each, in sd."""
    advantage: NotRequired[float]
    """This is the log evidence of the best chain less that of kriging, when both were fitted."""


def learn(
    problem: Problem,
    evidence: Evidence,
    row: int,
    memory: model_averaging.Memory | None,
    explanations: Explanations = Explanations.ALL,
) -> tuple[EnvelopeMixture, Memory]:
    """Return the posterior of the margin of comparison `row`, and the memory for the next step."""
    kept = cast(Memory, {"hypotheses": {}, "errors": [], "alarms": [], "seen": 0, **(memory or {})})
    ok, alarms = evidence.ok, len(kept["alarms"])
    # A random field has too many dimensions for modes, and equal values show nothing of them.
    has_chains = not problem.inputs.fields and bool(np.ptp((evidence.a - evidence.b)[row, ok]))
    has_chains &= explanations is not Explanations.KRIGING
    has_kriging = not has_chains or _is_kriging_due(evidence, row, kept)
    states = 1 + population.DRAWS * (explanations is Explanations.THOROUGH)

    weighted, sd_uncertainty = _kriged(problem, evidence, row, kept) if has_kriging else ([], 0.0)
    rows = np.flatnonzero(ok)[model_averaging.fitted_rows(int(ok.sum()))]
    rows = np.union1d(rows, np.flatnonzero(evidence.non_converged)[:MAX_DIVERGED])
    if has_chains and (not has_kriging or _are_chains_due(kept, len(rows), alarms)):
        chains = _advanced(problem, evidence, row, rows, kept, explanations)
        log_weights = _log_weights(chains)
        if has_kriging:
            kriging = _kriging_evidence(kept, len(problem.inputs.axes))
            kept["advantage"] = chains[0].log_evidence - kriging
            log_weights += TEMPERING * kept["advantage"]
        sd_uncertainty = SD_UNCERTAINTY
        inflation = model_averaging.sd_inflation(kept["mode_errors"])
        least = max(log_weights[0], 0 if has_kriging else -np.inf) + np.log(MIN_WEIGHT / states)
        weighted += [
            (log_weight, Envelope.of(chain, rows, len(ok), inflation))
            for chain, log_weight in zip(chains, log_weights, strict=True)
            if log_weight > least
        ]
    return _mixture(weighted, states, sd_uncertainty), kept


def _is_kriging_due(evidence: Evidence, row: int, kept: Memory) -> bool:
    # Kriging would take a floor or a cap for values, and its evidence would not be comparable.
    if evidence.bounds[row].is_one_sided[evidence.ok].any():
        return False
    is_stale = bool(evidence.ok.sum() >= REFIT_GROWTH * kept["seen"])
    return kept.get("advantage", 0) < KRIGING_BEHIND or is_stale


def _are_chains_due(kept: Memory, count: int, alarms: int) -> bool:
    """Say whether to fit the chains to `count` evaluations. Kriging had raised so many `alarms`."""
    is_stale = "modes" not in kept or count >= REFIT_GROWTH * len(kept["modes"]["keys"])
    return kept.get("advantage", 0) > -CHAINS_BEHIND or is_stale or len(kept["alarms"]) > alarms


def _log_weights(chains: list[Chain]) -> Vector:
    """Return the chains' shares of their weight. Those near the first have equal shares."""
    evidences = np.array([chain.log_evidence for chain in chains])
    behind = np.maximum(evidences[0] - evidences - SAME_POSTERIOR, 0)
    return np.asarray(special.log_softmax(-TEMPERING * behind))


def _mixture(
    weighted: list[tuple[float, Envelope]], states: int, sd_uncertainty: float
) -> EnvelopeMixture:
    """Return the envelopes of greatest log weight. Each chain has given so many `states`."""
    weighted = sorted(weighted, key=lambda pair: -pair[0])[: MAX_ENVELOPES * states]
    weights = special.softmax([log_weight for log_weight, _ in weighted])
    weights = weights[weights >= MIN_WEIGHT / states]
    return EnvelopeMixture(
        envelopes=tuple(envelope for _, envelope in weighted[: len(weights)]),
        weights=weights / weights.sum(),
        scale=1.0,
        needs_outputs=True,
        sd_uncertainty=sd_uncertainty,
    )


def _curve(problem: Problem, row: int) -> Curve | None:
    return problem.curve if problem.curve and problem.curve.row == row else None


def _kriged(
    problem: Problem, evidence: Evidence, row: int, kept: Memory
) -> tuple[list[tuple[float, Envelope]], float]:
    """Fit kriging, and return its members by their log weights, and the uncertainty of its sd."""
    ok, others = evidence.ok, None
    a, b = evidence.a[row, ok], evidence.b[row, ok]
    if curve := _curve(problem, row):
        outputs = np.array(curve.thresholds)
        sides = [outputs, np.full_like(outputs, b[0] if curve.output_is_a else a[0])]
        others = np.array(sides if curve.output_is_a else sides[::-1])
    few = kept.get("advantage", 0) > KRIGING_BEHIND
    function, fitted = model_averaging.learn(
        problem.inputs, evidence.u[ok], a, b, kept, others=others, few=few
    )
    kept.update(cast(Memory, fitted))
    envelopes = [Envelope.of_kriging(cast(Regression, each), ok) for each in function.members]
    return list(zip(np.log(function.weights), envelopes, strict=True)), function.sd_uncertainty


def _kriging_evidence(memory: Memory, d: int) -> float:
    """Return the log evidence of the best kriging, with the terms that a chain's has too."""
    fitted = min(memory["seen"], model_averaging.MAX_FITTED)
    return float(memory["log_evidence"] - fitted * LOG_ROOT_2PI + LOG_LENGTH_OCCAM * d)


def _advanced(
    problem: Problem,
    evidence: Evidence,
    row: int,
    rows: Indices,
    kept: Memory,
    explanations: Explanations,
) -> list[Chain]:
    """Advance the chains on these rows of the evidence, and return them, the best first."""
    bounds, curve, former = evidence.bounds[row], _curve(problem, row), kept.get("modes")
    trusts_all = explanations is Explanations.NO_STRAYS
    keeps_all = trusts_all or problem.keeps_strays
    data = Data(
        inputs=problem.inputs,
        u=evidence.u[rows],
        bounds=bounds.rows(rows),
        trusted=(evidence.ok if keeps_all else _uncheckable(problem, evidence))[rows],
        mechanisms=np.full(len(rows), -1)
        if evidence.mechanisms is None
        else evidence.mechanisms[rows],
        thresholds=bounds.oriented(np.array(curve.thresholds if curve else [])),
    )
    rng = np.random.default_rng([problem.seed, row, len(evidence.u), 1])
    chains, kept["modes"] = population.advance(data, former, rng, RETHINKING * trusts_all)
    keys = kept["modes"]["keys"]
    new = np.flatnonzero(population.rows_among(keys, former["keys"] if former else keys) < 0)
    errors = kept.get("mode_errors", []) + _errors(chains[0], new)
    kept["mode_errors"] = errors[-max(model_averaging.WINDOWS) :]
    return population.draws(chains, rng) if explanations is Explanations.THOROUGH else chains


def _uncheckable(problem: Problem, evidence: Evidence) -> Mask:
    """Return which evaluations have no solved run beside them, and will not get one.

    They must be taken as right, since nothing can show that they are stray.
    """
    if evidence.ok.all() and len(evidence.u) < problem.budget:
        return ~evidence.ok
    is_beside = beside(evidence.u, evidence.u)
    is_final = (is_beside.sum(axis=1) > MAX_REPEATS) | (len(evidence.u) >= problem.budget)
    return np.asarray(evidence.ok & is_final & (is_beside[:, evidence.ok].sum(axis=1) < 2))


def _errors(chain: Chain, rows: Indices) -> list[float]:
    """Return the standardised errors at those of the rows that an established mode governs."""
    margins, counts = chain.margins, chain.counts
    return [
        float(
            (margins.t[row] - chain.modes[label].mean[row])
            / np.hypot(chain.modes[label].sd[row], margins.width[row] / 2)
        )
        for row, label in zip(rows, chain.labels[rows], strict=True)
        if label != STRAY and counts[label] > 1 and margins.is_value[row]
    ]
