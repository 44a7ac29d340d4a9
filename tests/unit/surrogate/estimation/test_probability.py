"""These test integration, intervals and design points on surrogates with closed-form results."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import special

from betaline_surrogate.estimation.design_points import design_points
from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.estimation.surrogate import ConditionalEvent, Surrogate
from betaline_surrogate.events import Both, Not, System, negative
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import nataf
from betaline_surrogate.methods.auto import exploration
from tests.support import marginals


@dataclass
class Plane:
    """A plane is beta − direction·u, with one error of sd `uncertainty` that all points share."""

    beta: float
    direction: list
    uncertainty: float = 1e-6

    def mean(self, u):
        return self.beta - u @ self.direction

    def predict(self, u):
        return self.mean(u), np.full(len(u), self.uncertainty)

    def covariance(self, u):
        return np.full((len(u), len(u)), self.uncertainty**2)


def surrogate(conditional, *planes):
    functions = tuple(
        ProcessMixture(members=(plane,), weights=np.ones(1), scale=1, needs_outputs=True)
        for plane in planes
    )
    return Surrogate(
        functions=functions,
        incompatible=None,
        non_converged=None,
        pf=conditional,
        pf_imputed=conditional,
        failure=conditional.event,
    )


def estimated(conditional, *planes, seed=0):
    rng, no_hints = np.random.default_rng(seed), np.zeros((0, len(planes[0].direction)))
    return ProbabilityEstimate.of(surrogate(conditional, *planes), 0.05, no_hints, rng).refined(rng)


def points_of(found):
    inputs = nataf([marginals.normal(0, 1)] * found.sample.u.shape[1])
    return design_points(inputs, found.surrogate, found.sample)


@pytest.mark.parametrize(("d", "beta"), [(1, 3.0), (2, -1.3), (10, 4.75), (20, 6.0)])
def test_a_half_space_is_found_and_integrated(d, beta):
    pf = estimated(ConditionalEvent(negative(0)), Plane(beta, np.full(d, d**-0.5))).probability
    assert pf.value / special.ndtr(-beta) == pytest.approx(1, abs=0.015)
    assert pf.error < 0.05 / 4


def test_the_interval_carries_an_error_that_all_points_share():
    # The ends scatter by about 0.008 in beta from seed to seed, so their mean is tested.
    event, plane = ConditionalEvent(negative(0)), Plane(4, [0.6, 0.8], uncertainty=0.05)
    found = [estimated(event, plane, seed=seed).probability for seed in range(8)]
    betas = -special.ndtri([[pf.high, pf.value, pf.low] for pf in found])
    assert betas.mean(axis=0) == pytest.approx([3.902, 4, 4.098], abs=0.012)


def test_a_condition_removes_its_region_and_rescales_the_rest():
    compatible = Not(negative(1))
    conditional = ConditionalEvent(Both(negative(0), compatible), given=compatible)
    pf = estimated(conditional, Plane(3, [1, 0]), Plane(0.3, [0, 1])).probability
    assert pf.value == pytest.approx(special.ndtr(-3), rel=0.015)  # the two are independent


def test_each_region_of_a_system_has_its_design_point():
    planes = Plane(3, [-1, 0, 0]), Plane(2, [0, 1, 0]), Plane(2, [0, 0, 1])
    alone, corner = points_of(estimated(ConditionalEvent(System(((0,), (1, 2)))), *planes))
    assert alone.u == pytest.approx([-3, 0, 0], abs=0.01)
    assert corner.u == pytest.approx([0, 2, 2], abs=0.01)
    assert alone.influence == pytest.approx([1, 0, 0], abs=0.01)
    assert corner.influence == pytest.approx([0, -(0.5**0.5), -(0.5**0.5)], abs=0.01)
    first, second = special.ndtr(-3), special.ndtr(-2) ** 2
    assert alone.share == pytest.approx(first / (first + second), abs=0.03)


@pytest.mark.parametrize("beta", [-1.0, 0.0, 1.0])
def test_a_resistance_is_positive_whether_or_not_the_median_fails(beta):
    (point,) = points_of(estimated(ConditionalEvent(negative(0)), Plane(beta, [-0.6, 0.8])))
    assert point.beta == pytest.approx(beta, abs=0.01)
    assert point.influence == pytest.approx([0.6, -0.8], abs=0.01)


def search(u, roles):
    """Return the search for unseen modes beside the plane 3 − u₁, after evaluations at u."""
    d = len(roles)
    return exploration.Search(
        surrogate=surrogate(ConditionalEvent(negative(0)), Plane(3, np.eye(d)[0])),
        inputs=nataf([marginals.normal(0, 1)] * d),
        roles=np.array(roles),
        pf=special.ndtr(-3),
        least=special.ndtr(-3) / 20,
        failing=3.2 * np.eye(d)[:1],
        u=u,
        observed=3 - u[:, 0],
        rng=np.random.default_rng(0),
    )


def test_probes_leave_no_room_for_a_half_space_that_matters():
    solved = np.array([[0.0, 0], [3, 2], [3, -2]])
    probes = search(solved, [0, 0]).probes(solved[:0], 0.002, 12)
    angles = np.radians(np.arange(60, 301))  # the rest is the known failure region
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    reach = (rays @ np.vstack([solved, probes]).T).max(axis=1)
    assert special.ndtr(-reach).max() < special.ndtr(-3) / 10


def test_probes_bring_the_remaining_share_down_and_roles_save_most_of_them():
    median = np.zeros((1, 8))
    blind, told = (search(median, [role] * 8).probes(median[:0], 0.02, 40) for role in (0, 1))
    assert search(median, [0] * 8).share > 0.5
    assert search(np.vstack([median, blind]), [0] * 8).share < 0.04
    assert len(told) <= len(blind) / 2
