"""With `keep_alive`, a process serves many runs, and is as safe to end and to lose as any other."""

import json
import os
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import count
from threading import Event

import psutil
import pytest

import betaline
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.drivers.python import live
from betaline_worker.drivers.python.channel import Listener
from tests.integration.worker.bench import GATED, alive, load, pids, write_study
from tests.support.waiting import PATIENCE, eventually

MODEL = """
    import atexit, ctypes, os, pathlib, subprocess, sys, time
    import betaline

    HOME = pathlib.Path(__file__).parent
    C = ctypes.cdll.msvcrt if sys.platform == "win32" else ctypes.CDLL(None)
    (HOME / f"{os.getpid()}.pid").touch()
    atexit.register((HOME / "exited").touch)
    print("imported")

    def evaluate(*, x):
        print("python", x)
        C.puts(b"c %d" % x)
        pathlib.Path("deck").write_text(str(x))
        if x == -1:
            child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(120)"])
            (HOME / f"{child.pid}.pid").touch()
            time.sleep(120)
        if x == -2:
            os._exit(3)
        if x == -3:
            raise ValueError("singular")
        if x == -4:
            raise betaline.Incompatible("collapse")
        if x == -5:
            sys.exit()
        if x == -6:
            subprocess.run([sys.executable, "-S", "-c", "print('child')"])
        return {"g": 2 * x, "pid": os.getpid()}
"""


@pytest.fixture
def start(tmp_path):
    """Return a function that loads a model. Each is closed after the test."""
    with ExitStack() as stack:
        yield lambda source=MODEL, **keys: stack.enter_context(
            closing(load(tmp_path, source, keep_alive=True, **keys))
        )


@pytest.fixture
def run(tmp_path):
    numbers = count()
    return lambda solver, x, cancel=None: solver.run(
        {"x": x}, tmp_path / "runs" / f"é {next(numbers)}", cancel or Event()
    )


def test_one_process_serves_runs_that_each_have_their_own_folder_and_log(tmp_path, start, run):
    solver = start()
    reports = [run(solver, x) for x in (1, -4, -6)]
    assert [each.outputs.get("g") for each in reports] == [2, None, -12]
    assert reports[1].outcome is Outcome.INCOMPATIBLE
    assert len(pids(tmp_path)) == 1
    logs = [["imported", "python 1", "c 1"], ["python -4", "c -4"], ["python -6", "c -6", "child"]]
    for number, x in enumerate((1, -4, -6)):
        folder = tmp_path / "runs" / f"é {number}"
        assert (folder / "deck").read_text() == str(x)
        assert sorted(reports[number].log.splitlines()) == sorted(logs[number])
        assert (folder / "betaline.log").read_text() == reports[number].log
        shutil.rmtree(folder)  # Windows refuses this while the process holds any of it.


def test_the_import_sees_the_declared_files_and_no_secret(tmp_path, start, run):
    source = """
        import os
        MESH = float(open("mesh").read())
        def evaluate(*, x):
            return {"g": MESH * x, "settings": sum("BETALINE" in name for name in os.environ)}
    """
    (tmp_path / "mesh").write_text("3")
    assert run(start(source, files=["mesh"]), 2).outputs == {"g": 6, "settings": 0}


def test_each_slot_has_one_process_and_closing_ends_them_all(tmp_path, start, run):
    solver = start(GATED)
    with ThreadPoolExecutor(2) as pool:
        reports = pool.map(lambda x: run(solver, x), range(20))
        eventually(lambda: len(pids(tmp_path)) == 2)
        (tmp_path / "gate").touch()
        assert [each.outputs["g"] for each in reports] == list(range(0, 40, 2))
    assert len(pids(tmp_path)) == len(alive(tmp_path)) == 2
    solver.close()
    eventually(lambda: not alive(tmp_path))
    assert not list((tmp_path / "runs").glob("python-*"))


def test_closing_lets_exit_handlers_run(tmp_path, start, run, monkeypatch):
    monkeypatch.setattr(live, "EXIT_SECONDS", PATIENCE)
    solver = start()
    run(solver, 1)
    solver.close()
    assert (tmp_path / "exited").exists()


def test_a_time_out_ends_the_process_and_its_descendants(tmp_path, start, run):
    solver = start(timeout=1)
    report = run(solver, -1)
    assert (report.outcome, report.reason) == (Outcome.NON_CONVERGED, "timed out after 1 s")
    assert "imported" in report.log
    eventually(lambda: not alive(tmp_path))


def test_a_slow_import_is_no_time_out_of_the_point(start, run):
    source = "import time\ntime.sleep(2.2)\ndef evaluate(inputs): return {'g': 1}"
    assert run(start(source, timeout=2), 1).outputs == {"g": 1}


def test_an_import_that_hangs_is_an_outage(start, run, monkeypatch):
    monkeypatch.setattr(live, "IMPORT_SECONDS", 0.5)
    report = run(start("import time\ntime.sleep(120)\nevaluate = print", timeout=0.1), 1)
    assert (report.fault, report.reason) == (Fault.OUTAGE, "the model did not load within 0.5 s")


@pytest.mark.parametrize(("line", "reason"), [("import gone", "gone"), ("os._exit(9)", "code 9")])
def test_an_import_that_fails_is_an_outage(start, run, line, reason):
    report = run(start(f"import os\n{line}\nevaluate = print"), 1)
    assert report.fault is Fault.OUTAGE
    assert "does not load" in report.reason
    assert reason in report.reason


def test_cancelling_ends_the_process_and_its_descendants(tmp_path, start, run):
    solver, cancel = start(), Event()
    run(solver, 1)
    with ThreadPoolExecutor() as pool:
        running = pool.submit(run, solver, -1, cancel)
        eventually(lambda: len(pids(tmp_path)) == 2)
        cancel.set()
    assert running.result().fault is Fault.RETURNED
    eventually(lambda: not alive(tmp_path))
    assert run(solver, 2).outputs["g"] == 4


@pytest.mark.parametrize(("x", "processes"), [(1, 1), (-1, 2)], ids=["idle", "busy"])
def test_killing_the_worker_ends_the_process(tmp_path, x, processes):
    script = f"""if True:
        import pathlib, sys, threading, time
        from betaline_schema.study.loader import read_study
        from betaline_worker.drivers import Solver
        solver = Solver.load(read_study("study.json"))
        solver.run({{"x": {x}}}, pathlib.Path("attempt"), threading.Event())
        pathlib.Path("idle").touch()
        time.sleep(120)
    """
    write_study(tmp_path, MODEL, keep_alive=True)
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path) as worker:
        eventually(lambda: (tmp_path / "idle").exists() or len(pids(tmp_path)) == 2)
        running = alive(tmp_path)
        worker.kill()
    assert len(running) == processes
    eventually(lambda: not alive(tmp_path))


@pytest.mark.parametrize(
    ("x", "reason"), [(-2, "exited with code 3"), (-3, "singular"), (-5, "gave no outputs")]
)
def test_a_process_is_replaced_after_a_crash(start, run, x, reason):
    solver = start()
    before, crash, after = (run(solver, each) for each in (1, x, 2))
    assert crash.fault is Fault.CRASH
    assert reason in crash.reason
    assert f"python {x}" in crash.log
    assert "python 1" not in crash.log
    assert (before.outputs["g"], after.outputs["g"]) == (2, 4)
    assert "imported" in after.log


@pytest.mark.parametrize("mishap", ["kill", "suspend"])
def test_a_mishap_between_runs_is_not_blamed_on_the_next_point(start, run, monkeypatch, mishap):
    monkeypatch.setattr(live, "WAKE_SECONDS", 0.5)
    solver = start()
    getattr(psutil.Process(int(run(solver, 1).outputs["pid"])), mishap)()
    report = run(solver, 2)
    assert report.outputs["g"] == 4
    assert "imported" in report.log


def test_an_edit_that_a_process_imported_does_not_outlive_its_undoing(tmp_path, start, run):
    source = """
        import pathlib
        soil = pathlib.Path(__file__).with_name("soil.py")
        if not soil.with_suffix(".edited").exists():
            soil.with_suffix(".edited").touch()
            soil.write_text("C = 22")
        from soil import C
        def evaluate(inputs): return {"g": C}
    """
    soil = tmp_path / "soil.py"
    soil.write_text("C = 1")
    os.utime(soil, (1e9, 1e9))
    solver = start(source)
    assert run(solver, 1).fault is Fault.OUTAGE
    soil.write_text("C = 1")
    os.utime(soil, (1e9, 1e9))
    assert run(solver, 1).outputs == {"g": 1}


def test_a_log_that_grows_too_large_is_not_kept_but_the_run_counts(
    tmp_path, start, run, monkeypatch
):
    monkeypatch.setattr(live, "MAX_OUTPUT_BYTES", 1000)
    solver = start("def evaluate(*, x):\n print('.' * x)\n return {'g': x}")
    assert [run(solver, x).outputs for x in (5000, 3)] == [{"g": 5000}, {"g": 3}]
    assert [path.read_text() for path in tmp_path.glob("runs/é*/betaline.log")] == ["...\n"]


def test_a_study_runs_on_one_process_and_leaves_none(tmp_path):
    path = write_study(tmp_path, GATED, keep_alive=True)
    (tmp_path / "gate").touch()
    study = json.loads(path.read_text()) | {"method": "form", "failure": "g > 6"}
    path.write_text(json.dumps(study))
    result = betaline.run(path, data_dir=tmp_path / "data")
    assert result.beta == pytest.approx(3, abs=0.01)
    assert len(pids(tmp_path)) == 1
    eventually(lambda: not alive(tmp_path))


def test_only_the_caller_with_the_secret_is_connected():
    with closing(Listener()) as listener, ExitStack() as stack:
        silent, wrong, right = (
            stack.enter_context(socket.create_connection(("127.0.0.1", listener.port), PATIENCE))
            for _ in range(3)
        )
        wrong.sendall(b"0" * len(listener.secret))
        right.sendall(listener.secret.encode())
        while not (connection := listener.accept(PATIENCE)):
            pass
        with connection:
            assert connection.getpeername() == right.getsockname()
        listener.close()
        assert silent.recv(1) == wrong.recv(1) == b""
