"""The most probable point of each failure region: min |u|² on the surrogate's limit state.

A measurement adds the square of its residual to what is minimised.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.estimation.integration import IntegrationSample
from betaline_surrogate.estimation.surrogate import STEP, Surrogate
from betaline_surrogate.events import Event, Not
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.learner import DesignPoint

SAME = 1.0  # in u: minima closer than this describe one region
MIN_SHARE = 0.01


def design_points(
    inputs: Nataf, surrogate: Surrogate, survey: IntegrationSample
) -> list[DesignPoint]:
    """The largest share first. If the median fails, the nearest safe points, with beta < 0."""
    event, origin = survey.question.event, np.zeros((1, inputs.dimension))
    is_updated, basis = surrogate.pf_prior is not None, survey.mixture.basis
    side = -1.0 if event.margin(surrogate.margins(origin))[0] < 0 and not is_updated else 1.0
    event = event if side > 0 else Not(event)
    weights = survey.weights * event.probability(survey.guess)
    inside = (event.margin(survey.g) < 0) & (weights > 0)
    if not inside.any():
        return []
    u, weights = survey.u[inside], weights[inside]
    search = _Search(surrogate, event, np.eye(inputs.dimension) if basis is None else basis)

    flat = u @ search.directions.T @ search.directions
    cluster = squared_distances(flat, survey.mixture.centres).argmin(axis=1)
    order = np.argsort(np.linalg.norm(flat, axis=1))
    found: list[Vector] = []
    for start in u[order[np.sort(np.unique(cluster[order], return_index=True)[1])]]:
        if not any(search.is_joined(start, point) for point in found):
            point = search.nearest(start)
            if point is not None and all(np.linalg.norm(point - other) > SAME for other in found):
                found.append(point)
    if not found:
        return []

    region = squared_distances(u, np.array(found)).argmin(axis=1)
    shares = np.bincount(region, weights, len(found)) / weights.sum()
    points = []
    for k in np.argsort(-shares)[: np.count_nonzero(shares >= MIN_SHARE)]:
        distance = float(np.linalg.norm(found[k]))
        uphill = -found[k] * side if distance > STEP and not is_updated else search.slope(found[k])
        points.append(
            DesignPoint(
                u=found[k],
                beta=side * distance,
                influence=inputs.influence(uphill),
                share=float(shares[k]),
            )
        )
    return points


@dataclass(frozen=True, eq=False)
class _Search:
    surrogate: Surrogate
    event: Event
    directions: Matrix
    """Orthonormal rows, along which a point may move from the origin."""

    def is_joined(self, start: Vector, point: Vector) -> bool:
        """The straight way from one to the other stays within the event."""
        way = start + np.linspace(0, 0.9, 10)[:, None] * (point - start)
        return bool(np.all(self.event.margin(self.surrogate.margins(way)) < 0))

    def slope(self, u: Vector) -> Vector:
        """Of the margin of failure."""
        shifts, margins = STEP * self.directions, self.surrogate.margins
        ahead, behind = (self.surrogate.failure.margin(margins(u + s)) for s in (shifts, -shifts))
        return (ahead - behind) @ self.directions

    def nearest(self, start: Vector) -> Vector | None:
        """Keeps the signs that put `start` in the event: each is smooth, and the system is not."""
        surrogate, directions = self.surrogate, self.directions
        known = (surrogate.margins(start[None]) < 0).astype(float)
        for j in range(len(known)):
            sign, known[j] = known[j, 0], 0.5
            if self.event.probability(known)[0] < 1:
                known[j] = sign
        measured = surrogate.likelihoods if surrogate.pf_prior else {}
        rows = [j for j in np.flatnonzero(known[:, 0] != 0.5) if j not in measured]
        # Each constraint is scaled to a distance in u, so that one tolerance suits them all.
        slopes = np.linalg.norm(surrogate.jacobian(start, directions)[rows], axis=1)
        scale = (1 - 2 * known[rows, 0]) / np.maximum(slopes, 1e-12)

        def cost(v: Vector) -> tuple[float, Vector]:
            if not measured:
                return float(v @ v) / 2, v
            r = np.concatenate([each.residual(v[None] @ directions) for each in measured.values()])
            slopes = surrogate.jacobian(v @ directions, directions)[list(measured)]
            return float(v @ v + r @ r) / 2, v + r @ slopes

        def slack(v: Vector) -> Vector:
            return np.asarray(scale * surrogate.margins(v[None] @ directions)[rows, 0])

        best = optimize.minimize(
            cost,
            directions @ start,
            jac=True,
            method="SLSQP",
            constraints={
                "type": "ineq",
                "fun": slack,
                "jac": lambda v: (
                    scale[:, None] * surrogate.jacobian(v @ directions, directions)[rows]
                ),
            },
            options={"maxiter": 60, "ftol": 1e-5},
        )
        is_better = best.fun <= cost(directions @ start)[0] or len(directions) < len(start)
        return (
            np.asarray(best.x @ directions) if is_better and slack(best.x).min() > -0.01 else None
        )
