"""A time-out counts only the time in which the solver could run, and a study may raise it."""

import shutil
import signal
import subprocess
import sys
import time
from threading import Event

import psutil
import pytest

from betaline_schema.outcomes import Fault
from betaline_worker import disk_watch
from tests.integration.worker.bench import GATED, load, load_command, pids, write_study
from tests.support.waiting import PATIENCE, eventually

LIMIT = 3

WORKER = """
import sys, threading, pathlib
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver

solver = Solver.load(read_study(sys.argv[1]))
print(solver.run({"x": 1.0}, pathlib.Path(sys.argv[2]), threading.Event()).outcome)
solver.close()
"""


@pytest.mark.parametrize("keep_alive", [False, True])
@pytest.mark.parametrize("frozen", ["all", "solver"])
def test_a_run_that_was_suspended_for_longer_than_its_limit_gives_its_outputs(
    tmp_path, frozen, keep_alive
):
    file = write_study(tmp_path / "model", GATED, timeout=LIMIT, keep_alive=keep_alive)
    command = [sys.executable, "-c", WORKER, file, tmp_path / "run"]
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True) as worker:
        [pid] = eventually(lambda: pids(file.parent))
        tree = [worker, *worker.children(True)] if frozen == "all" else [psutil.Process(pid)]
        for process in tree:
            process.send_signal(signal.SIGSTOP)
        time.sleep(LIMIT + 0.2)
        (file.parent / "gate").touch()
        for process in tree:  # The clock is let go first, and could end the solver meanwhile.
            process.send_signal(signal.SIGCONT)
            time.sleep(0.05)
        assert worker.communicate(timeout=PATIENCE)[0] == "ok\n"


@pytest.mark.parametrize("keep_alive", [False, True])
@pytest.mark.parametrize(("own", "study"), [(0.2, 0.4), (0.4, 0.2), (None, 0.4)])
def test_the_longer_of_the_workers_and_the_studys_limit_holds(tmp_path, own, study, keep_alive):
    solver = load(tmp_path / "model", GATED, timeout=own, keep_alive=keep_alive)
    try:
        report = solver.run({"x": 1.0}, tmp_path / "run", Event(), study)
    finally:
        solver.close()
    assert (report.outcome, report.reason) == ("non_converged", "timed out after 0.4 s")


@pytest.mark.parametrize("printed", ["g = 1.5", "g = nan", "collapse"])
def test_on_a_full_disk_what_a_solver_left_is_no_outcome(tmp_path, monkeypatch, printed):
    solver = load_command(
        tmp_path / "model",
        f"open('out.txt', 'w').write({printed!r})",
        outputs={"g": {"file": "out.txt", "pattern": r"g = (\S+)"}},
        rules=[{"file": "out.txt", "pattern": "collapse", "ends": "incompatible"}],
    )
    assert solver.run({"x": 1.0}, tmp_path / "roomy", Event()).outcome
    monkeypatch.setattr(disk_watch, "FULL_DISK", 2**80)
    assert solver.run({"x": 1.0}, tmp_path / "full", Event()).fault is Fault.OUTAGE


def test_a_disk_that_was_full_only_during_the_run_is_an_outage_too(tmp_path, monkeypatch):
    def usage(folder):
        is_full = (folder / "scratch").exists()
        (folder / "scratch").unlink(missing_ok=True)
        return real._replace(free=0 if is_full else 2**40)

    real = shutil.disk_usage(tmp_path)
    monkeypatch.setattr(shutil, "disk_usage", usage)
    solver = load_command(
        tmp_path / "model",
        "import os\nopen('scratch', 'w').close()\n"
        "while os.path.exists('scratch'): pass\nprint('g = 1')",
        outputs={"g": "g ="},
    )
    assert solver.run({"x": 1.0}, tmp_path / "run", Event()).fault is Fault.OUTAGE
