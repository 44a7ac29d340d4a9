from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from betaline_surrogate.events import Both, Not, System, negative

cut_sets = st.lists(st.sets(st.integers(0, 3), min_size=1).map(tuple), min_size=1, max_size=5)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(cut_sets, st.lists(st.floats(0, 1), min_size=5, max_size=5))
def test_an_event_agrees_with_its_truth_table(cuts, p):
    event, total = Both(System(tuple(cuts)), Not(negative(4))), 0.0
    for row in product([False, True], repeat=5):
        holds = any(all(row[j] for j in cut) for cut in cuts) and not row[4]
        assert (event.margin(np.where(row, -1.0, 1.0)[:, None])[0] < 0) == holds
        total += holds * np.prod(np.where(row, p, 1 - np.array(p)))
    assert event.probability(np.array(p)[:, None])[0] == pytest.approx(total, abs=1e-12)


def test_tiny_probabilities_in_series_are_not_rounded_away():
    series = System(((0,), (1,)))
    assert series.probability(np.array([[1e-20], [2e-20]]))[0] == pytest.approx(
        3e-20, rel=1e-9, abs=0
    )
