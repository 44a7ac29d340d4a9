"""The most probable point of each failure region: min |u| on the surrogate's limit state."""

import numpy as np
from scipy import optimize

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.events import Event, Not
from betaline_surrogate.kernels import squared_distances
from betaline_surrogate.learner import DesignPoint
from betaline_surrogate.nataf import Nataf
from betaline_surrogate.surrogate import Surrogate
from betaline_surrogate.survey import Survey

SAME = 1.0  # in u: minima closer than this describe one region
MIN_SHARE = 0.01
STEP = 1e-3  # of central differences; the mean of an ill-conditioned process is rough below it


def design_points(inputs: Nataf, surrogate: Surrogate, survey: Survey) -> list[DesignPoint]:
    """The largest share first. If the median fails, the nearest safe points, with beta < 0."""
    event, origin = survey.question.event, np.zeros((1, inputs.dimension))
    side = -1.0 if event.margin(surrogate.margins(origin))[0] < 0 else 1.0
    event = event if side > 0 else Not(event)
    inside = event.margin(survey.g) < 0
    u, weights = survey.u[inside], survey.weights[inside]
    if not weights.any():
        return []

    cluster = squared_distances(u, survey.mixture.centres).argmin(axis=1)
    order = np.argsort(np.linalg.norm(u, axis=1))
    firsts = order[np.sort(np.unique(cluster[order], return_index=True)[1])]
    found: list[Vector] = []
    for start in u[firsts]:
        if not any(_joined(surrogate, event, start, point) for point in found):
            point = _nearest(surrogate, event, start)
            if point is not None and all(np.linalg.norm(point - other) > SAME for other in found):
                found.append(point)
    if not found:
        return []

    region = squared_distances(u, np.array(found)).argmin(axis=1)
    shares = np.bincount(region, weights, len(found)) / weights.sum()
    points = []
    for k in np.argsort(-shares)[: np.count_nonzero(shares >= MIN_SHARE)]:
        distance = float(np.linalg.norm(found[k]))
        uphill = -found[k] if distance > STEP else event.margin(_jacobian(surrogate, found[k]))
        points.append(
            DesignPoint(
                u=found[k],
                beta=side * distance,
                influence=inputs.influence(side * uphill),
                share=float(shares[k]),
            )
        )
    return points


def _joined(surrogate: Surrogate, event: Event, start: Vector, point: Vector) -> bool:
    """The straight way from one to the other stays within the event."""
    way = start + np.linspace(0, 0.9, 10)[:, None] * (point - start)
    return bool(np.all(event.margin(surrogate.margins(way)) < 0))


def _nearest(surrogate: Surrogate, event: Event, start: Vector) -> Vector | None:
    """Keeps the signs that put `start` in the event; each is smooth, though the system is not."""
    known = (surrogate.margins(start[None]) < 0).astype(float)
    for j in range(len(known)):
        sign, known[j] = known[j, 0], 0.5
        if event.probability(known)[0] < 1:
            known[j] = sign
    rows = np.flatnonzero(known[:, 0] != 0.5)
    # Each constraint is scaled to a distance in u, so that one tolerance suits them all.
    slopes = np.linalg.norm(_jacobian(surrogate, start)[rows], axis=1)
    scale = (1 - 2 * known[rows, 0]) / np.maximum(slopes, 1e-12)
    best = optimize.minimize(
        lambda u: (u @ u / 2, u),
        start,
        jac=True,
        method="SLSQP",
        constraints={
            "type": "ineq",
            "fun": lambda u: scale * surrogate.margins(u[None])[rows, 0],
            "jac": lambda u: scale[:, None] * _jacobian(surrogate, u)[rows],
        },
        options={"maxiter": 60, "ftol": 1e-5},
    )
    violation = -np.min(scale * surrogate.margins(best.x[None])[rows, 0])
    return np.asarray(best.x) if violation < 0.01 and best.fun <= start @ start / 2 else None


def _jacobian(surrogate: Surrogate, u: Vector) -> Matrix:
    shifts = STEP * np.eye(len(u))
    return (surrogate.margins(u + shifts) - surrogate.margins(u - shifts)) / (2 * STEP)
