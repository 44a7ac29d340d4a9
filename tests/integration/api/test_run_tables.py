"""The table of a study's runs, its download, and the comparison of studies."""

import pytest

from betaline_schema.refusals import Conflict
from betaline_services.reporting import exports, run_table
from betaline_services.reporting.study_data import StudyData
from betaline_services.runtime.request_pool import here
from tests.support import many_runs
from tests.support.rig import STUDY


def test_the_failed_runs_are_found_page_by_page_with_their_limit_states(call, rig, monkeypatch):
    monkeypatch.setattr(run_table, "MAX_SEARCHED", 10)
    states = {"breaks": "margin < 0", "sags": "margin <= 2"}
    study, margins = many_runs.stored(
        rig.database, 60, spread=2, failure=None, limit_states=states, method="auto"
    )
    found, after = [], "0"
    while after:
        query = {"kind": "failed", "limit": 2, "after": after}
        page = call("GET", f"/v1/studies/{study}/run-table", params=query).json()
        found, after = [*found, *page["items"]], page["next"]
    expected = {n: "breaks, sags" if x < 0 else "sags" for n, x in enumerate(margins, 1) if x <= 2}
    assert [(row["number"], row["remark"]) for row in found] == list(expected.items())
    assert {*expected.values()} == {"breaks, sags", "sags"}


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_a_run_with_outputs_is_called_safe_only_if_the_study_can_judge_it(call, rig):
    def kinds(study):
        rows = call("GET", f"/v1/studies/{study}/run-table").json()["items"]
        return {row["kind"] for row in rows}

    rig.propose()
    assert kinds(rig.id) == {"waiting"}
    for failure, kind in (
        ("margin < -9", "safe"),
        ("log(-aside) < 0", "unusable"),
        (None, "solved"),
    ):
        assert kinds(many_runs.stored(rig.database, 3, failure=failure, method="auto")[0]) == {kind}


def test_a_download_has_every_digit_and_one_too_large_names_the_command(rig, monkeypatch):
    study, margins = many_runs.stored(rig.database, 4)
    with rig.database.reading() as tx:
        data = StudyData.find(tx, study)
    head, *rows = exports.export(rig.database, here, data, exports.Format.CSV).decode().splitlines()
    column = head.split(",").index("margin")
    assert [float(row.split(",")[column]) for row in rows] == margins
    monkeypatch.setattr(exports, "MAX_CELLS", 15)
    with pytest.raises(Conflict, match="betaline export"):
        exports.export(rig.database, here, data, exports.Format.CSV)


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_a_comparison_marks_what_differs_even_where_it_is_not_shown(call, rig):
    def study(last_test, pair, **variables):
        tested = {"distribution": "normal", "tests": [*range(100, 200), last_test]}
        variables = STUDY["variables"] | {"tested": tested} | variables
        return rig.submit(variables=variables, correlations=[[*pair, 0.3]])

    heavier = STUDY["variables"]["load"] | {"mean": 6}
    ids = study(150, ["load", "strength"]), study(151, ["strength", "load"], load=heavier, span=4)
    found = call("GET", "/v1/comparison", params={"study": ids}).json()
    marked = {
        row["label"]: [[each["text"] for each in cell if each["differs"]] for cell in row["cells"]]
        for part in found["inputs"]
        for row in part["rows"]
        if row["differs"]
    }
    [[shown], [same]] = marked.pop("tested")
    assert shown == same
    assert marked == {"load": [["mean 5"], ["mean 6"]], "span": [[], ["4"]]}
    assert call("GET", "/v1/comparison", params={"study": ids[0]}).status_code == 422
