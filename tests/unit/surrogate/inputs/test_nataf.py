import math

import numpy as np
import pytest

from betaline_surrogate.inputs.correlations import (
    Contradiction,
    InfeasibleCorrelation,
    NotPositiveDefinite,
)
from betaline_surrogate.inputs.nataf import nataf
from tests.support import marginals

NORMAL = marginals.normal(0, 1)


def normal_correlation(joint):
    return (joint.factor @ joint.factor.T)[0, 1]


@pytest.mark.parametrize("rho", [-0.3, 0.5, 0.85])
def test_lognormals_follow_their_closed_form(rho):
    joint = nataf([marginals.lognormal(10, 2), marginals.lognormal(1, 1)], [(0, 1, rho)])
    expected = math.log1p(rho * 0.2) / math.sqrt(math.log(1.04) * math.log(2))
    assert normal_correlation(joint) == pytest.approx(expected, abs=1e-9)


def test_uniforms_follow_their_closed_form():
    joint = nataf([marginals.uniform(0, 1), marginals.uniform(3, 9)], [(0, 1, -0.6)])
    assert normal_correlation(joint) == pytest.approx(2 * math.sin(-0.6 * math.pi / 6), abs=1e-8)


def test_samples_have_the_stated_correlations():
    laws = [marginals.gumbel(5, 2), marginals.beta(3, 1, 0, 5), marginals.exponential(2)]
    joint = nataf(laws, [(0, 1, -0.5), (2, 0, 0.4)])
    x = joint.physical(np.random.default_rng(0).standard_normal((100_000, 3)))
    expected = [[1, -0.5, 0.4], [-0.5, 1, 0], [0.4, 0, 1]]
    assert np.corrcoef(x.T) == pytest.approx(np.array(expected), abs=0.012)


def test_correlations_of_one_share_a_normal_through_a_chain():
    laws = [marginals.normal(10 * i, 1) for i in range(4)]
    joint = nataf(laws, [(3, 1, -1), (0, 3, -1), (2, 3, 0.6)])
    assert joint.dimension == 2
    assert joint.physical(np.array([[1.0, 0.0]]))[0] == pytest.approx([1, 11, 19.4, 29])


def test_an_unreachable_correlation_is_refused_with_the_range():
    with pytest.raises(InfeasibleCorrelation) as refusal:
        nataf([marginals.exponential(1)] * 2, [(0, 1, -0.7)])
    assert refusal.value.lowest == pytest.approx(1 - math.pi**2 / 6, abs=1e-8)
    assert refusal.value.highest == pytest.approx(1)


@pytest.mark.parametrize("last", [(0, 2, -1), (0, 2, 0.5), (2, 3, -0.4)])
def test_what_contradicts_a_shared_normal_is_refused(last):
    with pytest.raises(Contradiction) as refusal:
        nataf([NORMAL] * 4, [(0, 1, 1), (1, 2, 1), (0, 3, 0.4), last])
    assert refusal.value.index == 3


def test_correlations_that_cannot_hold_together_are_refused():
    with pytest.raises(NotPositiveDefinite):
        nataf([NORMAL] * 3, [(0, 1, 0.9), (1, 2, 0.9)])


def test_the_table_of_standardised_values_is_linear_in_the_physical_ones():
    joint = nataf([marginals.lognormal(10, 4), marginals.gamma(2, 1)], [(0, 1, 0.3)])
    u = 2 * np.random.default_rng(1).standard_normal((200, 2))
    for x, table in zip(joint.physical(u).T, joint.standardised(u).T, strict=True):
        assert np.polyval(np.polyfit(x, table, 1), x) == pytest.approx(table, abs=1e-5)


def test_influence_does_not_depend_on_the_order_of_correlated_variables():
    joint = nataf([NORMAL] * 2, [(0, 1, 0.8)])
    gradient = joint.factor.T @ [3.0, -4.0]  # of 3 x₁ − 4 x₂
    assert joint.influence(gradient) == pytest.approx([0.6, -0.8])
