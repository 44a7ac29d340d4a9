"""The tests of PLAXIS share these projects and fixtures."""

import json
import os
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from io import StringIO
from unittest import mock

import pytest

pytest.importorskip("plxscripting", reason="needs the plaxis extra")

from betaline_worker.drivers import plaxis as driver
from betaline_worker.drivers.plaxis import output, session
from betaline_worker.process import Exit
from tests.integration.worker import plaxis_stand_in

MOMENT = {"phase": "Load", "result": "Plate.M2D", "take": "abs_max"}
MODEL = {
    "type": "plaxis",
    "project": "wall.p2dx",
    "materials": {"Clay": {"cRef": "5 * x"}},
    "incompatible_phases": ["Gravity"],
    "outputs": {"g": MOMENT},
}
LAUNCHER = f"""
import os, pathlib, runpy
pathlib.Path(__file__).with_name(f"{{os.getpid()}}.pid").touch()
runpy.run_path({plaxis_stand_in.__file__!r}, run_name="__main__")
"""

posix = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")


def write_project(folder, name="wall", materials=None, phases=None, **quirks):
    project = {
        "materials": materials or {"Clay": ["cRef", "phi", "Rinter", "K0NC"], "Sand": ["phi"]},
        "phases": phases or ["Gravity", "Wall", "Load"],
        "quirks": quirks,
    }
    folder.write(f"{name}.p2dx", json.dumps(project))
    folder.write(f"{name}.p2dxdat/mesh", "")


@pytest.fixture
def plaxis(monkeypatch, tmp_path):
    monkeypatch.setenv("BETALINE_PLAXIS_PASSWORD", "open sesame")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))  # for the locks on ports
    program, servers = plaxis_stand_in.serve("open sesame")
    yield program
    program.released.set()
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def in_process(monkeypatch):
    """This saves the start of an interpreter, where the process is not what is tested."""

    def run_program(command, folder, timeout, cancel, settings):
        with chdir(folder), mock.patch.dict(os.environ, settings), redirect_stdout(StringIO()):
            session.main(*command[-3:])
        return Exit(code=0, log="")

    monkeypatch.setattr(driver, "run_program", run_program)
    monkeypatch.setattr(output, "PAUSE_SECONDS", 0)


@pytest.fixture
def run(folder, plaxis, in_process):
    def run(quirks=None, **model):
        write_project(folder, **(quirks or {}))
        return folder.run(folder.load(**MODEL | {"attach": plaxis.port} | model))

    return run
