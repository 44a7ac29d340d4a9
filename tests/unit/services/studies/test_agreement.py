import pytest

from betaline_schema.api.results import Verification
from betaline_services.studies.agreement import compare

CLAIM = Verification(study="s", pf=100e-6, pf_interval=(95e-6, 109e-6))


@pytest.mark.parametrize(
    ("pf", "low", "high", "count", "verdict"),
    [
        # Reaches of 9 and 12 allow 15, and reaches of 5 and 12 allow 13.
        (114, 102, 150, 200, "agree"),
        (116, 104, 150, 200, "disagree"),
        (88, 60, 100, 200, "agree"),
        (86, 60, 98, 200, "disagree"),
        (100, 20, 180, 200, "too_few"),
        (900, 300, 1500, 200, "disagree"),
        (900, 899, 901, 5, "too_few"),
        (0, 0, 400, 200, "too_few"),
        (0, 0, 10, 200, "disagree"),
    ],
)
def test_two_estimates_agree_within_the_root_of_their_squared_errors(pf, low, high, count, verdict):
    assert compare(CLAIM, pf * 1e-6 or None, (low * 1e-6, high * 1e-6), count) == verdict
