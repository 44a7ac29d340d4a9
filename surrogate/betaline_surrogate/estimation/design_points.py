"""This module finds the design point of each failure region of a surrogate.

A design point is the most probable point of its region: it minimises |u|² / 2 there, in standard
normal space. With measurements, r² / 2 is added for each standardised residual r.
It is called for a study's last estimate. It evaluates only the surrogate.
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
from betaline_surrogate.inputs.scenarios import Scenarios
from betaline_surrogate.learner import DesignPoint

SAME = 1.0  # Minima that are closer than this, in u, describe one region.
INSET = 1e-3  # A design point stays this far in z from the next scenario, beyond rounding errors.
MIN_SHARE = 0.01  # A region with a smaller share of pf is not worth reporting.


def design_points(
    inputs: Nataf, surrogate: Surrogate, sample: IntegrationSample
) -> list[DesignPoint]:
    """Return the design points, the one with the largest share of pf first.

    The failing points of the sample are grouped by their nearest sampling centre. A search starts
    from each group's point nearest the origin, unless that lies in a region already found. A design
    point's share is the weight of the failing points that are nearest to it.

    If the median fails and there are no observations, the nearest safe points are returned, with
    beta < 0.
    """
    event, origin = sample.conditional.event, np.zeros((1, inputs.dimension))
    is_updated, basis = surrogate.pf_prior is not None, sample.mixture.basis
    side = -1.0 if event.margin(surrogate.margins(origin))[0] < 0 and not is_updated else 1.0
    event = event if side > 0 else Not(event)
    weights = sample.weights * event.probability(sample.indicators)
    inside = (event.margin(sample.g) < 0) & (weights > 0)
    if not inside.any():
        return []
    u, weights = surrogate.setting.removed(sample.u[inside]), weights[inside]
    scenarios = inputs.scenarios
    search = _Search(
        surrogate, event, np.eye(inputs.dimension) if basis is None else basis, scenarios
    )

    projected = u @ search.directions.T @ search.directions
    cluster = squared_distances(projected, sample.mixture.centres).argmin(axis=1)
    cluster = cluster * len(scenarios) + scenarios.of(u)
    order = np.argsort(np.linalg.norm(projected, axis=1))
    found: list[Vector] = []
    _, first_of_cluster = np.unique(cluster[order], return_index=True)
    for start in u[order[np.sort(first_of_cluster)]]:
        akin = [each for each in found if np.ptp(scenarios.of(np.array([each, start]))) == 0]
        if not any(search.is_joined(start, point) for point in akin):
            point = search.nearest(start)
            if point is not None and all(np.linalg.norm(point - other) > SAME for other in akin):
                found.append(point)
    if not found:
        return []

    is_akin = scenarios.of(u)[:, None] == scenarios.of(np.array(found))
    region = np.where(is_akin, squared_distances(u, np.array(found)), np.inf).argmin(axis=1)
    shares = np.bincount(region, weights * is_akin.any(axis=1), len(found)) / weights.sum()
    points = []
    for k in np.argsort(-shares)[: np.count_nonzero(shares >= MIN_SHARE)]:
        distance = float(np.linalg.norm(found[k]))
        uphill = -found[k] * side if distance > STEP and not is_updated else search.slope(found[k])
        points.append(
            DesignPoint(
                u=surrogate.setting.placed(found[k][None])[0],
                beta=side * distance,
                influence=inputs.influence(uphill),
                share=float(shares[k]),
            )
        )
    return points


@dataclass(frozen=True, eq=False)
class _Search:
    """A search minimises the distance to the origin within an event, on the surrogate."""

    surrogate: Surrogate
    event: Event
    directions: Matrix
    """A point may move from the origin only along these orthonormal (r, d) rows."""
    scenarios: Scenarios
    """A point stays in the scenario in which it starts."""

    def _margins(self, u: Matrix, start: Vector) -> Matrix:
        """Return the surrogate's margins at u, in the scenario of `start`."""
        return self.surrogate.margins(self._in_scenario(u, start))

    def _in_scenario(self, u: Matrix, start: Vector) -> Matrix:
        return self.scenarios.placed(u, self.scenarios.of(start[None]).repeat(len(u)))

    def _jacobian(self, u: Vector, start: Vector) -> Matrix:
        return self.surrogate.jacobian(self._in_scenario(u[None], start)[0], self.directions)

    def _scenario_limits(self, start: Vector) -> list[optimize.LinearConstraint]:
        """Return the constraints that keep each discrete variable at its value in `start`."""
        if not self.scenarios.sizes:
            return []
        low, high = self.scenarios.limits(self.scenarios.of(start[None])[0])
        inset = np.minimum(INSET, (high - low) / 4)
        rows = self.scenarios.axes @ self.directions.T
        return [optimize.LinearConstraint(rows, low + inset, high - inset)]

    def is_joined(self, start: Vector, point: Vector) -> bool:
        """Return whether the straight line from `start` to `point` stays within the event."""
        line = start + np.linspace(0, 0.9, 10)[:, None] * (point - start)
        return bool(np.all(self.event.margin(self.surrogate.margins(line)) < 0))

    def slope(self, u: Vector) -> Vector:
        """Return a vector along the gradient of the margin of failure at u. It is not scaled."""
        steps, margin = STEP * self.directions, self.surrogate.failure.margin
        ahead, behind = (margin(self._margins(u + s, u)) for s in (steps, -steps))
        return (ahead - behind) @ self.directions

    def nearest(self, start: Vector) -> Vector | None:
        """Return the design point that is reached from `start`, or None if the search fails.

        The margin of a system has kinks, but each of its functions is smooth. So the constraints
        are that each function keeps its sign, if `start` needs that sign to be in the event.
        """
        surrogate, directions = self.surrogate, self.directions
        signs = (surrogate.margins(start[None]) < 0).astype(float)
        # A function is free, and marked 0.5, if the event is certain whatever its sign.
        for j in range(len(signs)):
            sign, signs[j] = signs[j, 0], 0.5
            if self.event.probability(signs)[0] < 1:
                signs[j] = sign
        measured = surrogate.likelihoods if surrogate.pf_prior else {}
        rows = [j for j in np.flatnonzero(signs[:, 0] != 0.5) if j not in measured]
        # Each constraint is scaled to a distance in u, so that one tolerance suits them all.
        slopes = np.linalg.norm(self._jacobian(start, start)[rows], axis=1)
        scale = (1 - 2 * signs[rows, 0]) / np.maximum(slopes, 1e-12)

        def cost(v: Vector) -> tuple[float, Vector]:
            if not measured:
                return float(v @ v) / 2, v
            u = surrogate.setting.placed(self._in_scenario(v[None] @ directions, start))
            r = np.concatenate([each.residual(u) for each in measured.values()])
            slopes = self._jacobian(v @ directions, start)[list(measured)]
            return float(v @ v + r @ r) / 2, v + r @ slopes

        def slack(v: Vector) -> Vector:
            return np.asarray(scale * self._margins(v[None] @ directions, start)[rows, 0])

        best = optimize.minimize(
            cost,
            directions @ start,
            jac=True,
            method="SLSQP",
            constraints=[
                {
                    "type": "ineq",
                    "fun": slack,
                    "jac": lambda v: scale[:, None] * self._jacobian(v @ directions, start)[rows],
                },
                *self._scenario_limits(start),
            ],
            options={"maxiter": 60, "ftol": 1e-5},
        )
        is_better = best.fun <= cost(directions @ start)[0] or len(directions) < len(start)
        return (
            np.asarray(best.x @ directions) if is_better and slack(best.x).min() > -0.01 else None
        )
