import math

import pytest

from betaline_services.scheduling.fair_share import StudyDemand, level, shares


def demand(*workers, model="m", max_slots=math.inf):
    return StudyDemand(model=model, workers=frozenset(workers), max_slots=max_slots)


@pytest.mark.parametrize(
    ("limits", "expected"),
    [([math.inf] * 4, 2.5), ([2, 2.6, 4, 5], 2.7), ([1, math.inf], 9), ([1, 2], 9), ([0], 10)],
)
def test_the_max_min_fair_level_passes_unused_supply_to_the_others(limits, expected):
    assert level(10, limits) == pytest.approx(expected)


def test_only_the_workers_that_two_studies_have_in_common_are_divided():
    demands = {"a": demand("both", "own"), "b": demand("both", model="n")}
    assert shares(demands, {"both": 4, "own": 3}, {}) == {"a": 5, "b": 2}


def test_slots_that_a_model_has_no_seats_for_go_to_other_models():
    demands = {"a": demand("w"), "b": demand("w"), "c": demand("w", model="n")}
    expected = {"a": 1, "b": 1, "c": 10}
    assert shares(demands, {"w": 12}, {"m": 2, "unused": 1}) == pytest.approx(expected)
