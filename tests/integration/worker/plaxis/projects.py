"""The tests of PLAXIS share these projects."""

import json
import sys

import pytest

pytest.importorskip("plxscripting", reason="needs the plaxis extra")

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
