"""However an attempt ends, its solver, child and grandchild end with it, and free their files."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver
from tests.support.waiting import PATIENCE
from tests.windows.wall import Wall

INPUTS = {"strength": 10.0, "load": 4.0}


def run(wall, cancel=None):
    """Run one attempt. Nothing of it may be left when it returns."""
    folder = wall.home.parent / "essai à φ"
    report = Solver.load(read_study(wall.file)).run(INPUTS, folder, cancel or Event())
    assert wall.alive() == []
    shutil.rmtree(folder)
    assert report.seconds < PATIENCE  # Left alone, the descendants would live for 600 s.
    return report


def test_a_solver_that_finishes_leaves_no_descendant(tmp_path):
    wall = Wall(tmp_path)
    report = run(wall)
    assert (report.outputs, report.log) == ({"margin": 6}, "Marge de sécurité φ = 6.0\n")
    assert wall.has_started(1)


def test_a_time_out_ends_the_solver_and_its_grandchild(tmp_path):
    # On a busy machine, the time may be up before there is a grandchild to end.
    for timeout in (2, 10, 50):
        wall = Wall(tmp_path / str(timeout), timeout=timeout)
        wall.hold()
        report = run(wall)
        assert report.outcome is Outcome.NON_CONVERGED
        assert report.reason == f"timed out after {timeout} s"
        if wall.has_started(1):
            break
    assert wall.has_started(1)


def test_a_cancel_ends_the_solver_and_its_grandchild(tmp_path):
    wall, cancel = Wall(tmp_path), Event()
    wall.hold()
    with ThreadPoolExecutor() as pool:
        running = pool.submit(run, wall, cancel)
        try:
            wall.wait_for(1)
            assert wall.alive() == ["1-child", "1-grandchild", "1-solver"]
        finally:
            cancel.set()
    assert running.result().fault is Fault.RETURNED
