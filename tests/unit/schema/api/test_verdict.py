from datetime import UTC, datetime

import pytest

from betaline_schema.api.results import Counts, Result, Status
from betaline_schema.api.verdict import Verdict, judge, with_verdicts

RESULT = Result(
    id="3f2a",
    name="wall",
    status=Status.CONVERGED,
    evaluations=Counts(),
    running=0,
    max_evaluations=500,
    model="wall",
    fingerprint=None,
    created_at=datetime(2026, 1, 1, tzinfo=UTC),
    beta=3.9,
    target_beta=3.8,
)


@pytest.mark.parametrize(
    ("interval", "verdict"),
    [
        ((3.8, 4.0), Verdict.MET),
        ((3.85, None), Verdict.MET),
        ((3.79, 4.0), Verdict.TOO_CLOSE),
        ((3.7, 3.8), Verdict.TOO_CLOSE),
        ((None, None), Verdict.TOO_CLOSE),
        ((3.7, 3.79), Verdict.NOT_MET),
        ((None, -2.0), Verdict.NOT_MET),
        (None, Verdict.UNDECIDED),
    ],
)
def test_only_the_whole_interval_decides(interval, verdict):
    assert judge(RESULT.model_copy(update={"beta_interval": interval})).verdict is verdict


@pytest.mark.parametrize("status", sorted({*Status} - {Status.CONVERGED}))
def test_a_study_that_has_not_converged_never_meets_its_target(status):
    judgement = judge(RESULT.model_copy(update={"beta_interval": (6.0, 6.1), "status": status}))
    assert judgement.verdict is Verdict.UNDECIDED
    assert "not converged" in judgement.reason


def test_a_target_of_zero_is_a_target_and_none_is_none():
    result = RESULT.model_copy(update={"beta_interval": (1.0, 1.1)})
    assert judge(result.model_copy(update={"target_beta": 0.0})).verdict is Verdict.MET
    assert judge(result.model_copy(update={"target_beta": None})) is None


SAFE = {"beta": 4.71, "pf": 1.2e-6, "beta_interval": (4.68, 4.74)}
UNSAFE = {"beta": 2.47, "pf": 6.8e-3, "pf_interval": (5e-3, 9e-3), "beta_interval": (2.37, 2.58)}


def result(**changes):
    return with_verdicts(Result(**RESULT.model_dump() | changes))


def test_the_verdicts_are_four_words():
    assert [*Verdict] == ["met", "not met", "too close to call", "undecided"]


@pytest.mark.parametrize(
    ("key", "value", "default"),
    [
        ("on_incompatible", "fail", "condition"),
        ("on_non_converged", "fail", "impute"),
        ("on_stray", "keep", "set_aside"),
    ],
)
@pytest.mark.parametrize(("is_settled", "verdict"), [(False, "undecided"), (True, "met")])
def test_a_reversal_has_both_figures_and_its_key_and_is_met_only_once_settled(
    key, value, default, is_settled, verdict
):
    other = UNSAFE | {"key": key, "value": value, "is_settled": is_settled}
    found = result(**SAFE, alternatives=[other])
    assert (found.verdict, found.alternatives[0].verdict) == (verdict, "not met")
    _, reversal = judge(found).paragraphs
    needed = ("4.71", "2.47", f"`{key}: {value}`", f"`{key}: {default}`", "is met", "is not met")
    assert [each for each in needed if each not in reversal] == []


def test_a_reading_that_changes_nothing_is_no_reversal():
    other = UNSAFE | {"key": "on_incompatible", "value": "fail"}
    judgement = judge(result(**SAFE, alternatives=[other], target_beta=2))
    assert (judgement.verdict, judgement.reversals) == ("met", [])


@pytest.mark.parametrize(("bound", "verdict"), [(7.03, "met"), (3.9, "undecided")])
def test_a_bound_is_a_verdict_only_far_beyond_the_target(bound, verdict):
    found = result(
        status="budget_exhausted",
        reason="no_failure_found",
        beta=None,
        beta_interval=(bound, None),
        search={"remaining": 0, "probes": 9, "statement": ""},
    )
    assert found.verdict == verdict
    assert f"above {bound:.1f}" in judge(found).reason


def test_the_worst_limit_state_decides_and_keeps_the_reversals_of_the_others():
    other = UNSAFE | {"key": "on_stray", "value": "keep"}
    limit_states = {
        "bending": SAFE | {"failure": "m > 1", "target_beta": 3.8, "alternatives": [other]},
        "sag": UNSAFE | {"failure": "w > 1", "target_beta": 2.9},
        "tilt": UNSAFE | {"failure": "t > 1"},
    }
    found = result(**UNSAFE, limit_states=limit_states, governing="sag", target_beta=2.9)
    verdicts = [each.verdict for each in found.limit_states.values()]
    assert (found.verdict, verdicts) == ("not met", ["undecided", "not met", None])
    judgement = judge(found)
    assert (judgement.limit_state, judgement.target_beta) == ("sag", 2.9)
    assert judgement.paragraphs[1].startswith('For "bending"')


@pytest.mark.parametrize(
    ("agreements", "target", "verdict"),
    [
        (["disagree"], 3.8, "undecided"),
        (["disagree"], 2, "met"),
        (["too_few"], 3.8, "met"),
        (["agree", "disagree"], 3.8, "met"),
    ],
)
def test_the_largest_check_can_overturn_a_verdict(agreements, target, verdict):
    check = UNSAFE | {"study": "c", "evaluations": 200, "message": ""}
    checks = [check | {"agreement": each} for each in agreements]
    assert result(**SAFE, checks=checks, target_beta=target).verdict == verdict
