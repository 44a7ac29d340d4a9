import math

import pytest

from betaline_services.scheduling.fair_share import StudyDemand, level, shares


def rival(*workers, model="m", max_slots=math.inf):
    return StudyDemand(model=model, workers=frozenset(workers), max_slots=max_slots)


@pytest.mark.parametrize(
    ("limits", "most"),
    [([math.inf] * 4, 2.5), ([2, 2.6, 4, 5], 2.7), ([1, math.inf], 9), ([1, 2], 9), ([0], 10)],
)
def test_what_one_leaves_of_its_equal_part_goes_to_the_others(limits, most):
    assert level(10, limits) == pytest.approx(most)


def test_only_the_workers_that_two_studies_have_in_common_are_divided():
    rivals = {"a": rival("both", "own"), "b": rival("both", model="n")}
    assert shares(rivals, {"both": 4, "own": 3}, {}) == {"a": 5, "b": 2}


def test_slots_that_a_model_has_no_seats_for_go_to_other_models():
    rivals = {"a": rival("w"), "b": rival("w"), "c": rival("w", model="n")}
    expected = {"a": 1, "b": 1, "c": 10}
    assert shares(rivals, {"w": 12}, {"m": 2, "unused": 1}) == pytest.approx(expected)
