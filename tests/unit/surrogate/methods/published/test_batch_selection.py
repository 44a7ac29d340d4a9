import numpy as np
import pytest

from betaline_surrogate.methods.published import batch_selection


def test_a_free_slot_gets_a_point_away_from_those_under_way():
    u = np.linspace([-3, 0], [3, 0], 61)
    merit = np.exp(-((u[:, 0] + 2) ** 2)) + np.exp(-((u[:, 0] - 2) ** 2)) / 2
    assert batch_selection.fill(u, merit, u[:0], 1)[:, 0] == pytest.approx([-2])
    assert batch_selection.fill(u, merit, u[:0], 2)[:, 0] == pytest.approx([-2, 2])
    assert batch_selection.fill(u, merit, u[[10]], 1)[:, 0] == pytest.approx([2])
