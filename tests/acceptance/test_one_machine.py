import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import betaline
from betaline_schema.protocol import Report
from betaline_worker.spool import Spool
from tests.support.beam import PF, Beam
from tests.support.waiting import eventually


def is_gone(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def start_and_hold(shell, beam, call):
    """A `betaline run` that is in the middle of that call."""
    hold = beam.hold(call)
    process = shell.start("run", beam.file, "--json", BETALINE_LEASE_SECONDS="86400")
    eventually(lambda: len(beam.calls()) == call, f"call {call} begins")
    return process, hold


def test_a_study_that_is_stopped_again_and_again_equals_one_that_never_was(shell, tmp_path):
    straight, beam = Beam(tmp_path / "straight"), Beam(tmp_path / "stopped")
    expected = betaline.run(straight.file, data_dir=tmp_path / "elsewhere")
    assert expected.status == "converged"
    assert expected.pf == pytest.approx(PF, rel=0.05)

    # Three kills at one point would use up its tries, were they counted.
    stops = [(3, signal.SIGKILL), (4, signal.SIGKILL), (5, signal.SIGKILL), (8, signal.SIGINT)]
    for call, stop in stops:
        process, _ = start_and_hold(shell, beam, call)
        os.killpg(process.pid, stop)
        assert process.wait() == (1 if stop == signal.SIGINT else -stop)
        eventually(lambda: is_gone(beam.last_pid()), "the solver has ended")
    assert "the same `betaline run` carries on" in shell.json("list")[0]["message"]

    result = shell.json("run", beam.file, BETALINE_LEASE_SECONDS="86400")
    interrupted = {call for call, _ in stops}
    finished = [point for call, point in enumerate(beam.calls(), 1) if call not in interrupted]
    assert finished == straight.calls()
    assert (result["pf"], result["evaluations"]) == (expected.pf, expected.evaluations.model_dump())


def test_an_outcome_that_only_reached_the_disk_is_not_computed_again(shell, tmp_path):
    beam = Beam(tmp_path, max_evaluations=1)
    process, _ = start_and_hold(shell, beam, 1)
    process.kill()
    process.wait()
    [evaluation] = shell.json("evaluations", shell.json("list")[0]["id"])
    report = Report(outcome="ok", outputs={"margin": 5})
    Spool(tmp_path / ".betaline" / "spool").put(evaluation["attempts"][0]["id"], report)
    assert betaline.run(beam.file, data_dir=tmp_path / ".betaline").evaluations.ok == 1
    assert len(beam.calls()) == 1


def test_a_changed_study_model_or_seed_is_a_new_study_and_a_repeat_is_not(tmp_path):
    def run(extra="", seed=None, **changes):
        beam = Beam(tmp_path, extra, max_evaluations=1, **changes)
        return betaline.run(beam.file, seed=seed, data_dir=tmp_path / "data").id

    ids = [run(), run(seed=2), run("noise = 0.1"), run(failure="margin < 1")]
    assert len(set(ids)) == 4
    assert run() == run(seed=1) == ids[0]
    assert len(Beam(tmp_path).calls()) == 4


def test_two_studies_with_several_slots_share_a_new_data_folder(shell, tmp_path):
    beam = Beam(tmp_path)
    with ThreadPoolExecutor(2) as pool:
        results = list(
            pool.map(lambda n: shell.json("run", beam.file, "--workers", n, "--seed", n), "23")
        )
    assert [result["pf"] for result in results] == pytest.approx([PF, PF], rel=0.1)
    assert len(beam.calls()) == sum(result["evaluations"]["total"] for result in results)


def test_another_terminal_can_pause_and_cancel_but_not_run_the_same_study(shell, tmp_path):
    beam = Beam(tmp_path)
    process, hold = start_and_hold(shell, beam, 2)
    assert "already being run" in shell.run("run", beam.file, status=1).stderr
    study = shell.json("list")[0]["id"]
    shell.run("pause", study[:6])
    hold.unlink()
    paused = json.loads(process.communicate()[0])
    assert (process.returncode, paused["status"], paused["evaluations"]["ok"]) == (3, "paused", 2)

    process, _ = start_and_hold(shell, beam, 3)
    shell.run("cancel", study[:6])
    cancelled = json.loads(process.communicate()[0])
    assert (process.returncode, cancelled["id"], cancelled["status"]) == (3, study, "cancelled")
    eventually(lambda: is_gone(beam.last_pid()), "the solver has ended")

    start_and_hold(shell, beam, 4)
    assert [each["status"] for each in shell.json("list")] == ["running", "cancelled"]


def test_a_study_that_ran_out_of_budget_goes_on_with_a_higher_one(shell, tmp_path):
    beam = Beam(tmp_path, max_evaluations=2)
    first = shell.json("run", beam.file, status=3)
    assert (first["status"], first["evaluations"]["total"]) == ("budget_exhausted", 2)
    shell.run("resume", first["id"], "--max-evaluations", "3")
    assert shell.json("run", beam.file, status=3)["evaluations"]["total"] == len(beam.calls()) == 3


def test_a_model_that_always_crashes_pauses_with_its_last_words(tmp_path):
    beam = Beam(tmp_path, "raise RuntimeError('no mesh')")
    result = betaline.run(beam.file, data_dir=tmp_path)
    assert (result.status, result.evaluations.total) == ("paused", 0)
    assert "no mesh" in result.message
    assert len(beam.calls()) <= 6


def test_a_model_that_crashes_at_some_points_still_gives_the_answer(tmp_path):
    beam = Beam(
        tmp_path, "if repr(strength) == (HERE / 'calls').read_text().split()[0]: os._exit(9)"
    )
    seen = []
    result = betaline.run(beam.file, data_dir=tmp_path, progress=seen.append)
    assert (result.status, result.evaluations.non_converged) == ("converged", 1)
    assert result.pf == pytest.approx(PF, rel=0.1)
    assert beam.calls().count(beam.calls()[0]) == 3
    assert seen[-1] == result
