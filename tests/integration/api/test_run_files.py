"""A real worker sends the files of its runs, and a user fetches them."""

import pytest

import betaline
from betaline import run_files
from betaline_schema.api.roles import Role
from betaline_services.scheduling import run_files as stored_files
from betaline_worker.coordinator_client import CoordinatorClient
from betaline_worker.worker import Worker
from tests.integration.worker.bench import load_command
from tests.support.rig import CRASH
from tests.support.waiting import eventually

SOLVER = """
    import json, os, pathlib, time

    home, load = pathlib.Path(os.environ["HOME_OF_TEST"]), json.load(open("inputs.json"))["load"]
    print("iteration 1", flush=True)
    pathlib.Path("result.txt").write_text("x" * int(load) * 5_000_000 + "\\nmargin 1.5")
    pathlib.Path("scratch.bin").write_text("not declared")
    while (home / "hold").exists():
        time.sleep(0.01)
    print("iteration 2")
    raise SystemExit(int(load))
"""


@pytest.fixture
def worker(rig, url, secrets, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME_OF_TEST", str(tmp_path))
    monkeypatch.setattr("betaline_worker.worker.MAX_HEARTBEAT_SECONDS", 0.1)
    outputs = {x: {"file": "result.txt", "pattern": r"margin (\S+)"} for x in ("margin", "g")}
    solver = load_command(tmp_path / "model", SOLVER, name="beam", outputs=outputs)
    rig.id = rig.submit(model={"name": "beam", "fingerprint": solver.served.fingerprint})
    with (
        CoordinatorClient(url, secrets[Role.WORKER]) as service,
        Worker(service, [solver], 1, tmp_path / "node", keeps_results=True) as worker,
    ):
        yield worker


def test_a_failed_run_sends_its_log_and_the_end_of_its_result_files(worker, rig, client):
    rig.propose(2)
    assert worker.work()
    assert worker.work()
    [solved], [failed] = (each.attempts for each in rig.evaluations())
    eventually(lambda: client.files(failed.id).sent_at)
    sizes = {each.name: (each.size, each.kept) for each in client.files(failed.id).items}
    assert sizes == {"betaline.log": (24, 24), "result.txt": (5_000_011, 4_000_000)}
    assert client.file(failed.id, "result.txt").endswith(b"x\nmargin 1.5")
    assert client.files(solved.id).items == []


def test_the_files_of_a_run_that_gave_outputs_come_on_request(worker, rig, client, tmp_path):
    rig.propose()
    worker.work()
    [attempt] = rig.evaluations()[0].attempts
    files = run_files.current(client, attempt)
    run_files.save(client, attempt.id, files, tmp_path / "saved")
    assert (tmp_path / "saved" / "result.txt").read_text() == "\nmargin 1.5"
    with pytest.raises(betaline.Conflict, match="exists already"):
        run_files.save(client, attempt.id, files, tmp_path / "saved")


def test_a_hanging_run_shows_its_log_and_can_be_ended_alone(worker, rig, client, tmp_path):
    (tmp_path / "hold").touch()
    rig.propose()
    worker.run_slots()
    [attempt] = eventually(lambda: rig.evaluations()[0].attempts)
    eventually(lambda: run_files.current(client, attempt) and client.attempt(attempt.id).log)
    assert client.attempt(attempt.id).log == "iteration 1\n"
    assert client.end(rig.id, 1).outcome == "non_converged"
    eventually(lambda: client.attempt(attempt.id).fault == "returned", "the solver has ended")
    (tmp_path / "hold").unlink()
    client.retry(rig.id, 1)
    eventually(lambda: rig.states() == ["ok"])
    eventually(lambda: client.files(rig.evaluations()[0].attempts[1].id).sent_at)


def test_a_study_keeps_its_newest_files_and_no_name_leads_out_of_the_users_folder(
    rig, client, monkeypatch, tmp_path
):
    monkeypatch.setattr(stored_files, "STUDY_BYTES", 10)
    rig.announce()
    rig.propose()
    rig.work(CRASH)
    rig.work(CRASH)
    old, new = (each.id for each in rig.evaluations()[0].attempts)
    for attempt in (old, new):
        rig.service.send_file(attempt, "../escape", 4, b"data")
        rig.service.send_file(attempt, "betaline.log", 4, b"text")
    assert client.files(old).sent_at is None
    saved = run_files.save(client, new, client.files(new), tmp_path / "out")
    assert {path.parent for path in saved} == {tmp_path / "out"}
    rig.database.skip(1000)
    with pytest.raises(betaline.Conflict, match="has gone"):
        client.files(old, ask=True)
