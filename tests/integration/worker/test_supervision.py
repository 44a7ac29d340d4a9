"""No process of a solver's survives its attempt, however the attempt ends."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import psutil
import pytest

from betaline_schema.outcomes import Fault, Outcome
from tests.integration.worker.bench import GATED, alive, load, pids, write_study
from tests.support.waiting import PATIENCE, eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="follows orphans as Linux does")

FAMILY = """
    import os, pathlib, signal, subprocess, time

    def evaluate(inputs):
        home = pathlib.Path(__file__).parent
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        child = subprocess.Popen(["sleep", "120"])
        daemon = subprocess.Popen(["sleep", "120"], start_new_session=True)
        for pid in (os.getpid(), child.pid, daemon.pid):
            (home / f"{pid}.pid").touch()
        time.sleep(inputs["x"])
        return {"g": 1}
"""

WORKER = """
import pathlib, signal, sys, threading
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver

signal.signal(signal.SIGINT, lambda *_: None)
solver = Solver.load(read_study(sys.argv[1]))
print(solver.run({"x": 120}, pathlib.Path("attempt"), threading.Event()).outcome)
"""


def start_worker(folder, source):
    command = [sys.executable, "-c", WORKER, write_study(folder, source)]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, start_new_session=True)


def test_a_solver_that_finishes_leaves_nothing_behind(tmp_path):
    report = load(tmp_path, FAMILY).run({"x": 0}, tmp_path / "attempt", Event())
    assert report.outcome is Outcome.OK
    assert len(pids(tmp_path)) == 3
    assert not alive(tmp_path)


def test_a_time_out_ends_the_tree_and_is_not_converged(tmp_path):
    report = load(tmp_path, FAMILY, timeout=1).run({"x": 120}, tmp_path / "attempt", Event())
    assert (report.outcome, report.reason) == (Outcome.NON_CONVERGED, "timed out after 1 s")
    assert not alive(tmp_path)


def test_cancelling_ends_the_tree_and_returns_the_evaluation(tmp_path):
    cancel = Event()
    with ThreadPoolExecutor() as pool:
        running = pool.submit(load(tmp_path, FAMILY).run, {"x": 120}, tmp_path / "attempt", cancel)
        eventually(lambda: len(pids(tmp_path)) == 3)
        cancel.set()
    assert running.result().fault is Fault.RETURNED
    assert not alive(tmp_path)


def test_killing_the_worker_ends_the_tree(tmp_path):
    with start_worker(tmp_path, FAMILY) as worker:
        eventually(lambda: len(pids(tmp_path)) == 3)
        worker.kill()
    eventually(lambda: not alive(tmp_path))


@pytest.mark.parametrize(("name", "fault"), [("SIGKILL", Fault.CRASH), ("SIGTERM", Fault.RETURNED)])
def test_ending_the_supervisor_ends_the_solver(tmp_path, name, fault):
    with ThreadPoolExecutor() as pool:
        running = pool.submit(load(tmp_path, GATED).run, {"x": 1}, tmp_path / "attempt", Event())
        eventually(lambda: pids(tmp_path))
        psutil.Process(*pids(tmp_path)).parent().send_signal(signal.Signals[name])
    assert running.result().fault is fault
    eventually(lambda: not alive(tmp_path))


def test_the_terminals_ctrl_c_does_not_reach_the_solver(tmp_path):
    with start_worker(tmp_path, GATED) as worker:
        eventually(lambda: pids(tmp_path))
        os.killpg(worker.pid, signal.SIGINT)
        (tmp_path / "gate").touch()
        assert worker.communicate(timeout=PATIENCE)[0] == b"ok\n"
