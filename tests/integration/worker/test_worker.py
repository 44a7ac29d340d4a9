"""These tests run a `Worker` with real solvers against a scripted coordinator."""

import os
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report, ServedModel
from betaline_schema.refusals import NotFound
from betaline_worker import worker as worker_module
from betaline_worker.spool import Spool
from betaline_worker.worker import Worker
from betaline_worker.workspace import Workspace
from tests.integration.worker.bench import GATED, ScriptedService, alive, load, pids
from tests.support.waiting import eventually


@pytest.fixture
def gated(tmp_path):
    return load(tmp_path, GATED)


@pytest.fixture
def instant(tmp_path):
    return load(tmp_path, type="formula", outputs={"g": "2 * x"})


def spooled(folder):
    return list((folder / "spool").iterdir())


def test_a_named_evaluation_is_run_reported_and_cleared_away(instant, tmp_path):
    service = ScriptedService(instant.served, "1", "2")
    with Worker(service, [instant], 1, tmp_path) as worker:
        assert worker.work("2")
        assert not worker.work("2")
    assert service.reports["2"].outputs == {"g": 4}
    assert service.waiting == ["1"]
    assert [service.presences[i].stopping for i in (0, -1)] == [False, True]
    assert not spooled(tmp_path)
    assert not list((tmp_path / "runs").iterdir())


def test_a_claim_whose_reply_was_lost_is_repeated_as_it_was(instant, tmp_path):
    service = ScriptedService(instant.served, "1", "2")
    service.lost_replies = 1
    with Worker(service, [instant], 1, tmp_path) as worker:
        worker.work()
    assert service.claims[0] == service.claims[1]
    assert list(service.reports) == ["1"]


def test_no_more_is_claimed_than_there_are_slots(gated, tmp_path):
    service = ScriptedService(gated.served, *"12345")
    with ThreadPoolExecutor(5) as pool, Worker(service, [gated], 2, tmp_path) as worker:
        calls = [pool.submit(worker.work) for _ in range(5)]
        eventually(lambda: len(pids(tmp_path)) == 2 and len(service.beats) > 4)
        assert len(service.claims) == 2
        (tmp_path / "gate").touch()
        assert all(call.result() for call in calls)


def test_an_idle_slot_is_woken_without_waiting_for_its_poll(instant, tmp_path, monkeypatch):
    monkeypatch.setattr(worker_module, "POLL_SECONDS", 3600)
    service = ScriptedService(instant.served)
    with Worker(service, [instant], 1, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: service.claims)
        service.waiting.append("1")
        worker.wake()
        eventually(lambda: service.reports)


def test_a_solver_runs_on_and_is_reported_after_the_coordinator_was_down(gated, tmp_path):
    service = ScriptedService(gated.served, "1")
    with Worker(service, [gated], 1, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: pids(tmp_path))
        service.down = True
        eventually(lambda: service.missed_calls > 10)  # longer than a lease
        (tmp_path / "gate").touch()
        eventually(lambda: list(tmp_path.glob("spool/*.json")))
        service.down = False
        eventually(lambda: service.reports)
    assert service.reports["1"].outputs == {"g": 2}
    assert not spooled(tmp_path)


def test_a_refused_report_frees_its_slot_and_waits_for_the_next_worker(instant, tmp_path):
    service = ScriptedService(instant.served, "1", "2")
    service.refusal = NotFound("no such attempt")
    with Worker(service, [instant], 1, tmp_path) as worker:
        assert worker.work()
        assert worker.work()
    (tmp_path / "spool" / "damaged.json").write_text("{")
    service.refusal = None
    assert Worker(service, [instant], 1, tmp_path).flush_spool() == 0
    assert {name: report.outputs["g"] for name, report in service.reports.items()} == {
        "1": 2,
        "2": 4,
    }
    assert [path.name for path in spooled(tmp_path)] == ["damaged.json"]


def test_a_report_is_posted_even_if_it_cannot_be_spooled(instant, tmp_path):
    (tmp_path / "spool").touch()
    service = ScriptedService(instant.served, "1")
    with Worker(service, [instant], 1, tmp_path) as worker:
        worker.work()
    assert service.reports["1"].outputs == {"g": 2}


def test_an_order_to_cancel_ends_the_solver(gated, tmp_path):
    service = ScriptedService(gated.served, "1")
    with Worker(service, [gated], 1, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: pids(tmp_path))
        service.cancel = True
        eventually(lambda: service.reports)
        assert service.reports["1"].fault is Fault.RETURNED
        assert not alive(tmp_path)


def test_stopping_finishes_what_runs_and_claims_no_more(gated, tmp_path):
    service = ScriptedService(gated.served, "1", "2")
    with ThreadPoolExecutor() as pool, Worker(service, [gated], 1, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: pids(tmp_path))
        stopping = pool.submit(worker.stop, hand_back=False)
        eventually(lambda: service.presences[-1].stopping)
        (tmp_path / "gate").touch()
        stopping.result()
        assert service.reports["1"].outputs == {"g": 2}
    assert service.waiting == ["2"]


def test_leaving_hands_back_what_runs(gated, tmp_path):
    service = ScriptedService(gated.served, "1", "2")
    with Worker(service, [gated], 2, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: len(pids(tmp_path)) == 2)
    assert [report.fault for report in service.reports.values()] == [Fault.RETURNED] * 2
    assert not alive(tmp_path)


def test_an_evaluation_of_another_fingerprint_is_not_run(instant, tmp_path):
    service = ScriptedService(ServedModel(name="m", fingerprint="other"), "1")
    with Worker(service, [instant], 1, tmp_path) as worker:
        worker.work()
    assert service.reports["1"].fault is Fault.OUTAGE


def test_one_name_serves_one_model(instant, gated, tmp_path):
    assert Worker(ScriptedService(None), [gated, gated], 1, tmp_path).models == [gated.served]
    with pytest.raises(StudyError, match="rename one"):
        Worker(ScriptedService(None), [instant, gated], 1, tmp_path)


def test_one_wake_fills_all_idle_slots_and_costs_one_empty_claim(gated, tmp_path, monkeypatch):
    monkeypatch.setattr(worker_module, "POLL_SECONDS", 3600)
    service = ScriptedService(gated.served, *"123")
    service.lease = 60
    with Worker(service, [gated], 50, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: len(pids(tmp_path)) == 3 and len(service.claims) > 3)
    assert len(service.claims) == 4


def test_a_worker_that_stops_hands_back_a_claim_whose_reply_was_lost(instant, tmp_path):
    service = ScriptedService(instant.served, "1")
    service.lost_replies = 10**6
    with Worker(service, [instant], 1, tmp_path) as worker:
        worker.run_slots()
        eventually(lambda: service.granted)
    assert service.reports["1"].fault is Fault.RETURNED


def test_handing_back_a_claim_that_was_never_granted_leaves_nothing_behind(instant, tmp_path):
    service = ScriptedService(instant.served)
    service.down = True
    with ThreadPoolExecutor() as pool, Worker(service, [instant], 1, tmp_path) as worker:
        claiming = pool.submit(worker.work)
        eventually(lambda: service.missed_claims)
        service.down = False
        assert not claiming.result()
    assert not spooled(tmp_path)


def test_a_live_worker_delivers_what_a_dead_one_left_on_disk(instant, tmp_path, monkeypatch):
    monkeypatch.setattr(worker_module, "CLEAN_UP_SECONDS", 0.05)
    service = ScriptedService(instant.served)
    service.granted["theirs"] = "1"
    with Worker(service, [instant], 1, tmp_path):
        eventually(lambda: len(service.presences) > 2)
        Spool(tmp_path / "spool").put("theirs", Report(outcome="ok", outputs={"g": 2}))
        assert eventually(lambda: service.reports)["1"].outputs == {"g": 2}


def test_only_the_folders_of_dead_workers_are_swept(tmp_path, monkeypatch):
    def left_behind(name):
        folder = Workspace(tmp_path, name).folder
        (folder / "attempt").mkdir(parents=True)
        folder.with_suffix(".lock").touch()
        return folder

    live, sweeper = Workspace(tmp_path, "live"), Workspace(tmp_path, "sweeper")
    live.open()
    sweeper.open()
    left_behind("dead")
    monkeypatch.setattr(socket, "gethostname", lambda: "another host")
    far = left_behind("far")
    os.utime(left_behind("long dead"), (0, 0))
    sweeper.sweep()
    assert set(filter(os.path.isdir, tmp_path.iterdir())) == {live.folder, sweeper.folder, far}
    live.close()
    sweeper.close()
