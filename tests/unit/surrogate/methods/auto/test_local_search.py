import numpy as np
import pytest

from betaline_surrogate.methods.auto.local_search import LocalSearch

STEEP = np.array([0, 1, 0, 0, -1, 0, 0, 1, 0, 0]) / np.sqrt(3)


def followed(margin, probe):
    """All the points that a lead from the probe asks for."""
    u = np.array([np.zeros(10), probe])
    for _ in range(60):
        more = LocalSearch(u=u, margins=margin(u), alarms=[1], reach=5, taken=u).follow(1)
        if not len(more):
            return u[2:]
        u = np.vstack([u, more])
    raise AssertionError("the lead has no end")


@pytest.mark.parametrize(
    "probe", [[0, 5, 0, 0, -5, -5, 5, 0, 5, 0], [-5, 5, -5, 0, 0, 0, -5, 5, 0, 0]]
)
def test_a_lead_passes_the_known_region_and_ends_at_the_new_one_s_design_point(probe):
    def margin(u):
        return np.minimum(3.6 - u.sum(axis=1) / np.sqrt(10), 3 * (3.8 - u @ STEEP))

    assert followed(margin, probe)[-1] == pytest.approx(3.8 * STEEP)


def test_a_failure_too_far_out_to_matter_costs_no_gradient():
    points = followed(lambda u: 6 - (u[:, 0] + u[:, 1]) / np.sqrt(2), [5, 5, 5, *[0] * 7])
    assert len(points) <= 6
    assert points[-1] == pytest.approx([5 / np.sqrt(2)] * 2 + [0] * 8)
