import pytest

from betaline_schema.api.updates import Update
from betaline_schema.errors import StudyError
from betaline_schema.study.definition import parse_study
from tests.support.rig import STUDY

SEEN = {"holds": "margin > 1"}


def updated(changes, **old):
    return Update(**changes).applied_to(parse_study(STUDY | old))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("margin < 0", "margin < -2.5"),
        ("w2 >= -1e3", "w2 >= -2.5"),
        ("0.1 < 2 * w", "-2.5 < 2 * w"),
    ],
)
def test_a_threshold_replaces_the_number_that_is_compared(old, new):
    assert updated({"threshold": -2.5}, failure=old).failure == new


@pytest.mark.parametrize("failure", ["a < 1 or b < 2", "a < b", "a < 2 * b", "a < b + 1"])
def test_a_threshold_is_refused_where_it_is_unclear_which_number_is_meant(failure):
    with pytest.raises(StudyError, match="give the whole new condition"):
        updated({"threshold": 1}, failure=failure)


def test_values_are_set_by_their_place_and_observations_are_added():
    values = {"load.cov": "10%", "variables.k": 2, "method.extra_probes": 3, "target_beta": None}
    measured = {"output": "margin", "value": 4, "sd": 1}
    load = {"distribution": "normal", "mean": 5, "cov": 0.1}
    expected = STUDY | {
        "variables": STUDY["variables"] | {"load": load, "k": 2},
        "method": {"extra_probes": 3},
        "observations": [SEEN, measured],
    }
    found = updated({"set": values, "observe": [measured]}, observations=[SEEN], target_beta=3)
    assert found == parse_study(expected)


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("acuracy", 'did you mean "accuracy"'),
        ("laod.sd", 'did you mean "load"'),
        ("load.std", 'did you mean "sd"'),
        ("seed.x", "seed: has no part"),
        ("observations.0.sd", "observations: has no part"),
        ("model.fingerprint", "in its study file"),
    ],
)
def test_a_place_that_does_not_exist_is_refused(place, message):
    with pytest.raises(StudyError, match=message):
        updated({"set": {place: 1}})
