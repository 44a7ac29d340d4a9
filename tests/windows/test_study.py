"""A study is run, stopped and resumed on one machine, through the `betaline` command."""

import csv
import json

import pytest

from betaline.data_folder import DataFolder
from tests.support.beam import PF
from tests.support.waiting import PATIENCE, eventually
from tests.windows.console import press_ctrl_c, started
from tests.windows.wall import NAME, Wall

DATA = "données à φ"


def test_a_study_outlives_a_kill_and_ctrl_c_and_gives_its_report(shell, tmp_path):
    wall, data = Wall(tmp_path), ["--data-dir", DATA]
    wall.hold(2)
    with started(tmp_path, "run", wall.file, *data) as process:
        wall.wait_for(2)
        process.kill()
    eventually(lambda: not wall.alive(), "the killed worker's solver has ended")

    wall.hold(4)
    with started(tmp_path, "run", wall.file, *data) as process:
        wall.wait_for(4)
        press_ctrl_c(process)
        assert process.wait(PATIENCE) == 1
    assert "the same command carries on" in process.output()
    assert wall.alive() == []

    done = shell.run("run", wall.file, *data, "--json")
    result, calls = json.loads(done.stdout), wall.calls()
    assert result["pf"] == pytest.approx(PF, rel=1e-3)
    assert NAME in done.stderr
    # Only the two interrupted calls were made again.
    assert result["evaluations"]["ok"] == len(set(calls)) == len(calls) - 2
    assert wall.alive() == []
    for leftovers in ("runs", "spool", "failed"):
        assert list((tmp_path / DATA).glob(f"{leftovers}/*")) == []

    table = shell.run("export", result["id"], *data).stdout
    rows = list(csv.DictReader(table.splitlines()))
    assert len(rows) == result["evaluations"]["ok"]
    for row in rows:
        assert float(row["margin"]) == pytest.approx(float(row["strength"]) - float(row["load"]))
    shell.run("report", result["id"], *data, "--out", "résumé φ.html")
    assert NAME in (tmp_path / "résumé φ.html").read_text(encoding="utf-8")


def test_a_cancel_from_another_process_ends_the_study_and_its_solver(tmp_path):
    wall = Wall(tmp_path)
    wall.hold()
    with started(tmp_path, "run", wall.file, "--data-dir", DATA) as process:
        wall.wait_for(1)
        with DataFolder(tmp_path / DATA) as folder:
            folder.cancel(folder.studies()[0].id)
        assert process.wait(PATIENCE) == 3
    assert "cancelled" in process.output()
    assert wall.alive() == []
