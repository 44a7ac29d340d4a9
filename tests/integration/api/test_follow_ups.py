from concurrent.futures import ThreadPoolExecutor, as_completed
from threading import Event

import pytest

import betaline
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Busy, Invalid
from betaline_schema.study.definition import parse_study
from betaline_services.runtime.process_pool import ProcessPool
from betaline_services.runtime.request_pool import QUEUE
from betaline_services.studies import steering
from tests.support.rig import CRASH, OK, STUDY
from tests.support.waiting import PATIENCE

# These routes behave alike on both databases, and test_families.py covers both.
pytestmark = pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)

POINTS = [(10, 5), (7, 6), (12, 3), (6, 7), (9, 8), (13, 6), (8, 2), (5, 4)]
RUNS = [
    betaline.Run(inputs={"strength": r, "load": s}, outputs={"margin": r - s, "sum": r + s})
    for r, s in POINTS
]
POINT = {"strength": 9, "load": 5.5}


def test_runs_are_imported_and_passed_on_to_an_update(client, tmp_path):
    first = client.submit(STUDY, runs=RUNS[:5])
    assert (first.origin.imported, first.evaluations.reused, first.evaluations.total) == (5, 5, 0)

    (table := tmp_path / "runs.csv").write_text("Strength;Load;margin\n10;5;5\n9,5;4;5,5\n")
    changes = {"set": {"load.sd": 2}, "threshold": 1, "observe": [{"holds": "margin > -1"}]}
    second = client.update(first.id[:6], runs=table, key="k", **changes)
    assert (second.origin.parent, second.origin.earlier, second.origin.imported) == (first.id, 5, 1)
    assert client.update(first.id, key="k", **changes).id == second.id
    study = client.definition(second.id)
    assert (study.failure, study.random["load"].sd, len(study.holds)) == ("margin < 1", 2, 1)
    assert client.evaluation(second.id, 6).inputs == {"strength": 9.5, "load": 4}

    third = client.update(second.id, STUDY | {"model": "beam"})
    assert (third.evaluations.reused, client.definition(third.id)) == (6, parse_study(STUDY))


def test_a_question_about_imported_runs_stays_with_them_until_a_fresh_start(client, call):
    swapped = [
        {"inputs": {"strength": s, "load": r}, "outputs": {"margin": r - s}}
        for r, s in [(10, 5), (11, 6), (12, 3), (9, 4)]
    ]
    first = call("POST", "/v1/imports", json={"study": STUDY, "runs": swapped}).json()
    [warning] = first["warnings"]
    assert ("swapped?" in warning, first["origin"]["imported"]) == (True, 4)
    assert client.update(first["id"], runs=RUNS).warnings == [warning]
    assert client.update(first["id"], runs=RUNS, fresh=True).warnings == []


def test_the_refusal_of_runs_in_another_unit_names_that_cause(client):
    runs = [
        betaline.Run(inputs={"strength": 1000 * r, "load": s}, outputs={"margin": r - s})
        for r, s in POINTS
    ]
    with pytest.raises(Invalid, match=r"(?s)none of the imported.*about 1,000 times too large"):
        client.submit(STUDY, runs=runs)


def test_an_imported_run_may_name_its_mechanism(client, call):
    named = RUNS[0].model_copy(update={"mechanism": "deep"})
    study = client.submit(STUDY, runs=[named, RUNS[1]]).id
    assert [each.mechanism for each in client.evaluations(study)] == ["deep", None]
    for flaw in ({"mechanism": "x" * 81}, {"outcome": "incompatible", "outputs": {}}):
        body = {"study": STUDY, "runs": [named.model_dump() | flaw]}
        reply = call("POST", "/v1/imports", json=body)
        assert (reply.status_code, "mechanism" in reply.text) == (422, True)


def test_an_update_cannot_bring_in_code_or_drop_a_misspelt_key(call, rig):
    path = f"/v1/studies/{rig.id}/update"
    model = {"name": "beam", "type": "command", "command": ["solve"]}
    for body in ({"study": STUDY | {"model": model}}, {"set": {"model": model}}, {"treshold": 1}):
        assert call("POST", path, json=body).status_code == 422


def test_a_linear_model_is_predicted_exactly_and_bad_points_are_named(client, url, secrets, rig):
    study = client.submit(STUDY, runs=RUNS).id
    with betaline.Client(url, secrets[Role.VIEWER]) as viewer:
        [found] = viewer.predict(study, [POINT], outputs=["margin"])
        assert viewer.predict(study, POINT, outputs=["margin"]) == [found]
    assert list(found.outputs) == ["margin"]
    assert found.outputs["margin"].mean == pytest.approx(3.5, abs=0.01)
    assert found.outputs["margin"].interval[0] < 3.5 < found.outputs["margin"].interval[1]
    for inputs, outputs, message in [
        ([POINT, {"load": 5}], [], "point 2 has no value for strength"),
        ([POINT | {"load": 5000}], [], "point 1 has load outside its distribution"),
        ([POINT], ["margins"], 'did you mean "margin"'),
        ([POINT] * 1001, [], "at most 1000"),
    ]:
        with pytest.raises(Invalid, match=message):
            client.predict(study, inputs, outputs=outputs)
    with pytest.raises(betaline.Conflict, match="let it run longer"):
        client.predict(rig.id, [POINT])


def test_predictions_queue_up_to_a_limit_and_hold_up_no_other_request(client, rig, monkeypatch):
    go_on = Event()

    def held(*_):
        go_on.wait(PATIENCE)
        return {"items": []}

    monkeypatch.setattr(ProcessPool, "call", held)
    with ThreadPoolExecutor(QUEUE + 1) as pool:
        calls = [pool.submit(client.predict, rig.id, [POINT]) for _ in range(QUEUE + 1)]
        refused = next(as_completed(calls))
        assert isinstance(refused.exception(), Busy)
        assert client.result(rig.id).status == "running"
        go_on.set()
    assert [each.result() for each in calls if each is not refused] == [[]] * QUEUE
    assert client.predict(rig.id, [POINT]) == []


def test_only_a_finished_study_is_verified_and_the_check_records_its_estimate(client, rig):
    rig.id = client.submit(STUDY, runs=RUNS).id
    with pytest.raises(betaline.Conflict, match="only a finished one"):
        client.verify(rig.id, 50)
    rig.step(end=betaline.Status.CONVERGED)
    check = client.verify(rig.id, 50)
    assert (check.verification.study, check.verification.pf) == (rig.id, 0.01)
    assert (check.verification.agreement, check.evaluations.reused) == (None, 0)
    # With no design point, the centre is the run that failed: a strength of 6 under a load of 7.
    method = client.definition(check.id).method
    assert (method.name, check.max_evaluations) == ("importance", 50)
    assert method.centres == [pytest.approx([-4 / 1.5, 2], abs=1e-5)]


def test_lists_are_filtered_and_a_deleted_study_is_gone(client, rig):
    rig.announce()
    rig.propose(2)
    rig.work(CRASH)
    rig.work(OK)
    other = client.submit(STUDY | {"name": "100% Wall", "model": "wall"}).id
    rig.steer(steering.pause)

    def ids(**filters):
        return [each.id for each in client.studies(**filters)]

    assert ids(name="0% w") == ids(model="wall") == ids(status="running") == [other]
    assert (ids(name="%"), ids(name="b_am"), ids(status="paused")) == ([other], [], [rig.id])
    [solved] = client.evaluations(rig.id, outcome="ok")
    assert [each.number for each in client.evaluations(rig.id, state="waiting")] == [2]
    assert (client.evaluation(rig.id, 1), len(solved.attempts)) == (solved, 2)
    for number in (0, 3, 10**30):
        with pytest.raises(betaline.NotFound):
            client.evaluation(rig.id, number)
    with pytest.raises(betaline.Conflict):
        client.delete(other)
    client.delete(rig.id)
    assert ids() == [other]


def test_the_commands_work_on_a_server_and_a_bad_token_gets_one_line(client, url, secrets, shell):
    first = client.submit(STUDY, runs=RUNS).id
    shell.variables = {"BETALINE_URL": url, "BETALINE_TOKEN": secrets[Role.ENGINEER]}
    done = shell.run("update", first[:6], "--measure", "sum = 14 ± 1", "--accuracy", "2%")
    assert "It reuses 8 evaluations" in done.stderr
    second = done.stdout.strip()
    study = client.definition(second)
    assert (study.accuracy, study.measurements[0].value, study.measurements[0].sd) == (0.02, 14, 1)
    client.cancel(second)
    assert "cancelled" in shell.run("watch", second, status=3).stdout
    [line] = shell.run("watch", second, status=1, BETALINE_TOKEN="bl_wrong").stderr.splitlines()
    assert "token" in line
