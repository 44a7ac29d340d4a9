"""This module describes how a surrogate fails: by which modes, and through which variables.

The default method calls it for its last estimate. It evaluates only the surrogate. Both parts
work on the failing points of the integration sample, of which there are n.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix
from betaline_surrogate.estimation.design_points import MIN_SHARE, design_points
from betaline_surrogate.estimation.integration import IntegrationSample
from betaline_surrogate.estimation.surrogate import Surrogate
from betaline_surrogate.events import Certain
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.learner import Evidence, FailureMode, FailureSample, Problem
from betaline_surrogate.modes.mixture import EnvelopeMixture
from betaline_surrogate.sampling.importance import resample

SLOPED = 100  # So many failing points show every mode with a share of pf of a few per cent.
SLOPE_STEP = 0.05  # in u. It is short against a mode, and long against rounding errors.


def failure_modes(
    problem: Problem, evidence: Evidence, sample: IntegrationSample
) -> list[FailureMode]:
    """Return the modes, the largest share of pf first.

    A failing point belongs to the comparison that decides it, and within that to the lowest mode.
    A mode that fails in several regions is listed once for each.
    """
    surrogate = sample.surrogate
    rows = sorted({row for cut in problem.cut_sets for row in cut})
    mass = sample.weights * sample.conditional.event.probability(sample.indicators)
    splits = [row for row in rows if _count(surrogate, row) > 1]
    if not splits or not 0 < mass.sum() < 0.5 * sample.integrals(sample.indicators)[1]:
        count, name = int(evidence.ok.sum()), _commonest(evidence, evidence.ok)
        points = design_points(problem.inputs, surrogate, sample)
        return [
            FailureMode(each.share, each, count, name if len(points) == 1 else None)
            for each in points
        ]

    deciding = np.abs(sample.g[rows] - surrogate.failure.margin(sample.g)).argmin(axis=0)
    found = []
    for place, row in enumerate(rows):
        function = surrogate.functions[row]
        assert isinstance(function, EnvelopeMixture)
        best = function.envelopes[0]
        lowest = best.by_mode(best.means(sample.u)).argmin(axis=0)
        for k in range(_count(surrogate, row)):
            is_own, governed, own = deciding == place, evidence.ok, surrogate
            if row in splits:
                is_own, governed = is_own & (lowest == k), best.labels == k
                own = surrogate.with_function(row, function.only(k))
            share = float(mass[is_own].sum() / mass.sum())
            part = replace(sample, weights=sample.weights * is_own)
            points = design_points(problem.inputs, own, part) if share >= MIN_SHARE else []
            count, name = int(governed.sum()), _commonest(evidence, governed)
            for point in points:
                scaled = replace(point, share=share * point.share)
                found.append(FailureMode(scaled.share, scaled, count, name))
            if not points and count > 1:
                found.append(FailureMode(share, None, count, name))
    return sorted(found, key=lambda mode: (mode.design_point is None, -mode.share))


def _count(surrogate: Surrogate, row: int) -> int:
    """Return the number of a comparison's modes that each make it hold by themselves."""
    function = surrogate.functions[row]
    is_least = isinstance(function, EnvelopeMixture) and function.envelopes[0].orientation > 0
    return len(function.members) if is_least else 1


def _commonest(evidence: Evidence, rows: Mask) -> int | None:
    """Return the first of these evaluations to bear their commonest name, if most bear that."""
    if evidence.mechanisms is None or not rows.any():
        return None
    name, count = Counter(evidence.mechanisms[rows].tolist()).most_common(1)[0]
    is_named = rows & (evidence.mechanisms == name)
    return int(is_named.argmax()) if name >= 0 and 2 * count > rows.sum() else None


def failure_sample(sample: IntegrationSample) -> FailureSample:
    """Return the points of the integration, with the probability that each fails."""
    pf = sample.conditional
    return FailureSample(
        u=sample.u,
        weights=sample.weights,
        fails=pf.event.probability(sample.indicators),
        given=None if pf.given == Certain() else pf.given.probability(sample.indicators),
    )


def influences(inputs: Nataf, sample: IntegrationSample, rng: np.random.Generator) -> Matrix:
    """Return the influence factors at some failing points, drawn by their probability.

    Each row is a unit vector over the variables, and is positive for a resistance. Unlike those
    at a design point, they also show a variable that only bends the limit state.
    """
    surrogate, d = sample.surrogate, inputs.dimension
    mass = sample.weights * sample.conditional.event.probability(sample.indicators)
    if inputs.fields or not mass.any():
        return np.zeros((0, 0))
    rows: Indices = resample(mass, SLOPED, rng)
    centred = inputs.scenarios.centred(sample.u[rows])
    around = centred[:, None] + SLOPE_STEP * np.vstack([np.zeros(d), np.eye(d)])
    g = surrogate.failure.margin(surrogate.margins(around.reshape(-1, d))).reshape(-1, d + 1)
    return np.array([inputs.influence(slope) for slope in g[:, 1:] - g[:, :1] if slope.any()])
