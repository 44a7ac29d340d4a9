"""`verify` checks every kind of study, and the study that it checked shows what it found."""

import json
import math
from pathlib import Path
from statistics import NormalDist

import pytest

import betaline
from betaline.data_folder import DataFolder
from betaline_schema.refusals import Invalid
from tests.support.rig import STUDY

MODEL = {"name": "beam", "type": "formula", "outputs": {"margin": "strength - load"}}
MARGIN = NormalDist(10 - 5, math.hypot(1.5, 1))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with DataFolder(tmp_path / ".betaline") as folder:
        yield folder


def run(**changes):
    study = STUDY | {"model": MODEL, "accuracy": 0.2} | changes
    Path("study.json").write_text(json.dumps(study))
    return betaline.run("study.json")


def test_a_check_weights_its_runs_by_a_measurement(folder):
    study = run(observations=[{"output": "margin + load", "value": 7, "sd": 1}])
    # The strength's posterior is normal, with the precision 1 / 1.5² + 1 / 1².
    variance = 1 / (1 / 1.5**2 + 1)
    exact = NormalDist(variance * (10 / 1.5**2 + 7) - 5, math.sqrt(variance + 1)).cdf(0)
    check = betaline.verify(study.id, 400)
    assert check.verification.agreement == "agree"
    assert MARGIN.cdf(0) < check.pf_interval[0] < exact < check.pf_interval[1]
    [shown] = folder.result(study.id).checks
    assert (shown.study, shown.evaluations, shown.pf) == (check.id, 400, check.pf)


def test_a_check_keeps_only_the_runs_that_survive_a_proof_load(folder):
    study = run(observations=[{"holds": "margin > -0.3"}])
    exact = (MARGIN.cdf(0) - MARGIN.cdf(-0.3)) / (1 - MARGIN.cdf(-0.3))
    low, high = betaline.verify(study.id, 400).pf_interval
    assert low < exact < high < MARGIN.cdf(0)


def test_each_study_gets_a_check_of_its_own_and_the_largest_comes_first(folder):
    first = run(method="form")
    betaline.verify(first.id, 40)
    betaline.verify(first.id, 10)
    second = run(method="form", target_beta=2)
    again = betaline.verify(second.id, 40)
    assert (again.verification.study, again.evaluations.reused) == (second.id, 50)
    assert [each.evaluations for each in folder.result(first.id).checks] == [40 + 10, 40]
    assert [each.study for each in folder.result(second.id).checks] == [again.id]


def test_a_check_of_a_pf_that_has_changed_since_is_not_shown(folder):
    study = run(method="monte-carlo", max_evaluations=30, failure="margin < 4")
    betaline.verify(study.id, 10)
    assert folder.resume(study.id, 61).checks == []
    later = run(method="monte-carlo", max_evaluations=30, failure="margin < 4")
    assert (later.id, later.evaluations.total, later.checks) == (study.id, 61, [])


def test_a_limit_state_can_be_named_only_if_the_study_has_some(folder):
    with pytest.raises(Invalid, match="has no limit_states"):
        betaline.verify(run(method="form").id, 10, limit_state="sag")
