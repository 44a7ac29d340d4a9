from datetime import UTC, datetime

import pytest

from betaline_schema.api.results import Counts, Result, Status
from betaline_schema.api.verdict import Verdict, judge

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
