"""The boundary of a jump, on labels that a plane divides."""

import numpy as np
import pytest

from betaline_surrogate.modes.jump import Boundary


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("huge", [1e3, 1e6, 5e8, 1e30])
def test_a_few_huge_inputs_do_not_break_the_boundary(huge):
    xi = np.random.default_rng(1).standard_normal((24, 4))
    labels = (xi[:, 0] > 0).astype(int)
    xi[np.flatnonzero(labels)[:3], 3] = huge
    assert Boundary.fit(xi, labels).log_chances().argmax(axis=0).tolist() == labels.tolist()
