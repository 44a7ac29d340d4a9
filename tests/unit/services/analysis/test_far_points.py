"""Far in the tails, where a variable has no finite value, a study still ends and says why."""

import math

import numpy as np
import pytest
from scipy.stats import norm

from betaline_services.analysis import distributions
from tests.support.stepping import NORMAL, run, study

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def assert_finite(finished):
    assert all(math.isfinite(x) for each in finished for x in each.point.inputs.values())


@pytest.mark.parametrize("method", ["form", "importance"])
@pytest.mark.parametrize("beta", [200, -200])
def test_a_search_for_a_distant_limit_state_ends_with_a_hint_at_units(method, beta):
    found = run(study(method), lambda x, y: beta - x)
    assert (found.last.end, found.pf) == ("budget_exhausted", None)
    assert "slip of units" in found.last.message
    assert len(found.finished) < 30
    assert_finite(found.finished)


def test_form_still_reaches_a_limit_state_whose_probability_a_float_can_hold():
    assert run(study("form"), lambda x, y: 35 - x).beta == pytest.approx(35)


def test_importance_sampling_passes_over_one_distant_mode_of_several():
    both = study("importance", failure="a < 0 or b < 0", accuracy=0.2, max_evaluations=5000)
    found = run(both, lambda x, y: {"a": 3 - x, "b": 200 - y}, slots=100)
    assert found.pf == pytest.approx(norm.cdf(-3), rel=0.4)
    assert all(each.outcome == "ok" for each in found.finished)


@pytest.mark.parametrize(
    ("x", "u"),
    [(NORMAL, 40), (NORMAL, -40), ({"distribution": "lognormal", "mean": 1e300, "cov": 1}, 30)],
)
def test_a_point_without_a_finite_value_is_flawed_and_lacks_that_input(x, u):
    far = study("auto", variables={"x": x, "y": NORMAL})
    [point] = distributions.points(far, np.array([[u, 0.0]]))
    assert point.inputs == {"y": 0}
    assert "x has no finite value" in point.flaw


def test_coordinates_that_are_not_finite_are_an_error():
    with pytest.raises(ValueError, match="not finite"):
        distributions.points(study("auto"), np.array([[np.nan, 0.0]]))
