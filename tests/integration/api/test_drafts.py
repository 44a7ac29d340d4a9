"""The check of a study's text, and the text of a stored study."""

import json
from base64 import b64encode

import pytest

from betaline_api import admission
from betaline_schema.api.roles import Role
from betaline_services.runtime.request_pool import RequestPool
from tests.support import many_runs
from tests.support.rig import OK
from tests.support.workbooks import workbook

pytestmark = pytest.mark.parametrize("empty_database", ["postgresql"], indirect=True)

TEXT = """\
name: Träger
variables:
  strength: {distribution: normal, mean: 10, sd: 1.5, unit: N/mm²}
  load: {distribution: normal, mean: 5, sd: 1}
model: beam
failure: margin < 0
"""
TESTED = TEXT.replace("mean: 10, sd: 1.5", "tests: {file: 'FILE', column: f}")


@pytest.fixture(autouse=True)
def heavy(monkeypatch):
    """Run heavy jobs in this process, as starting another takes seconds, and list their names."""
    ran = []

    class Here(RequestPool):
        def __init__(self, *options):
            super().__init__(*options)
            self._pool = self

        def call(self, function, given):
            ran.append(given.func.__name__)
            return function(given)

    monkeypatch.setattr(admission, "RequestPool", Here)
    return ran


@pytest.fixture
def check(call):
    def check(text="", **draft):
        response = call("POST", "/v1/drafts/check", json={"text": text, **draft})
        assert response.status_code == 200, response.text
        return response.json()

    return check


def sent(content):
    return b64encode(content).decode()


def lines(findings):
    return [each["line"] for each in findings]


def test_a_checked_file_is_not_stored_and_its_submission_starts_one_study(check, call, client, rig):
    rig.announce(slots=3)
    text = f"{TEXT}seed: {2**63 - 1}\n"
    for encoding in ("utf-8-sig", "cp1252", "utf-16", "utf-32"):
        checked = check(content=sent(text.encode(encoding)))
        assert (checked["text"], checked["problems"], checked["warnings"]) == (text, [], [])
    assert checked["tables"][0]["rows"][0][:6] == [
        "strength",
        "N/mm²",
        "normal",
        "10",
        "1.5",
        "7.533",
    ]
    assert "3 slots" in checked["notes"][0]
    assert len(client.studies()) == 1
    request = {"content": checked["submission"], "headers": {"Idempotency-Key": "once"}}
    [made] = {call("POST", "/v1/studies", **request).json()["id"] for _ in range(2)}
    assert client.definition(made).seed == 2**63 - 1


def test_each_mistake_and_each_warning_has_its_line(check, rig):
    for old, new, line, words in (
        ("sd: 1}", "std: 1}", 4, 'did you mean "sd"'),
        ("sd: 1}", "sd: 1,5}", 4, "decimal point"),
        ("  load", "\tload", 4, "tab"),
        ("model: beam", "model: {type: python}", 5, '"name" is missing'),
        ("model: beam", "model: beam\nmethod: {name: importance, centres: [[1]]}", 6, "give 2"),
    ):
        checked = check(TEXT.replace(old, new))
        assert (lines(checked["problems"]), checked["submission"]) == ([line], None)
        assert words in checked["problems"][0]["message"]
    cyrillic = check(content=sent(TEXT.replace("Träger", "Балка").encode("cp1251", "replace")))
    assert lines(cyrillic["problems"]) == [1]
    assert "no worker serves" in check(TEXT)["warnings"][0]["message"]
    rig.announce()
    rig.propose()
    rig.work(OK)
    warnings = check(TEXT.replace("margin", "margni") + "target_beta: 1e-4\n")["warnings"]
    assert lines(warnings) == [6, 7]
    assert 'did you mean "margin"' in warnings[0]["message"]


def test_a_model_block_is_reduced_to_its_name_and_a_chosen_model_takes_its_place(check, call, rig):
    rig.announce()
    block = "model: {name: beam, type: command, command: [solve], files: [deck.inp], timeout: 90}"
    checked = check(TEXT.replace("model: beam", block))
    assert (json.loads(checked["submission"])["model"], checked["timeout"]) == (
        {"name": "beam"},
        90,
    )
    assert lines(checked["warnings"]) == [5]
    [offered] = call("GET", "/v1/available-models", Role.VIEWER).json()["items"]
    assert offered == {"name": "beam", "fingerprint": "f1", "is_published": False, "slots": 1}
    chosen = {"name": "beam", "fingerprint": "f1"}
    checked = check(TEXT.replace("model: beam\n", ""), model=chosen)
    assert json.loads(checked["submission"])["model"] == chosen


def test_tests_are_read_from_an_attached_table_and_never_from_the_servers_disk(check, tmp_path):
    (table := tmp_path / "lab.csv").write_text("f\n9\n10\n11\n12\n")
    text = TESTED.replace("FILE", str(table))
    [problem] = check(text)["problems"]
    assert problem["line"] == 3
    assert 'attach "lab.csv"' in problem["message"]
    with workbook(book := tmp_path / "lab.xlsx", [["f"], [8], [9.5], [10], [13]], name="March"):
        pass
    for file, tables in (
        (str(table), {"LAB.csv": b"f\n8\n9.5\n10\n13\n"}),
        ("..\\site\\lab.xlsx#March", {"lab.xlsx": book.read_bytes()}),
    ):
        tables = {name: sent(content) for name, content in tables.items()}
        study = json.loads(check(TESTED.replace("FILE", file), tables=tables)["submission"])
        assert study["variables"]["strength"]["tests"] == [8, 9.5, 10, 13]
    [problem] = check(text, tables={"lab.csv": sent(b"f\n8\n9\n<5\n")})["problems"]
    assert "lab.csv:4" in problem["message"]


def test_a_large_draft_waits_its_turn_and_has_the_limits_of_a_submission(check, call, heavy):
    check(TEXT)
    assert heavy == []
    more = "".join(f"  x{k}: {k}  # {'.' * 200}\n" for k in range(50))
    assert check(TEXT.replace("model:", f"{more}model:"))["submission"]
    assert heavy == ["read_sent", "_inherited", "_described"]
    assert "nested" in check("name: &a [*a]")["problems"][0]["message"]
    for body, status in (({"text": "#" * 4_000_001}, 413), ({"content": "not Base64"}, 422)):
        assert call("POST", "/v1/drafts/check", json=body).status_code == status


def test_a_copy_says_how_many_evaluations_it_would_reuse(check, call, rig):
    parent, _ = many_runs.stored(rig.database, 12, method="auto")
    text = call("GET", f"/v1/studies/{parent}/text", Role.VIEWER).text
    assert "  strength: {distribution: normal, mean: 10, sd: 1.5}\n" in text
    changed = text.replace("mean: 10", "mean: 11")
    assert check(changed, parent=parent)["notes"] == ["Earlier evaluations that it reuses: 12."]
    assert "12 with another model or seed" in check(f"{text}seed: 2", parent=parent)["notes"][0]
    assert check(changed, parent=parent, fresh=True)["notes"] == []
