"""Whole studies of solvers that misbehave. Each pf has a closed form."""

import math
import re
import shutil
import sys
from statistics import NormalDist

import pytest

import betaline
from betaline.data_folder import DataFolder
from tests.integration.worker.studies import Folder

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="its solvers are shell scripts")

VARIABLES = {
    "strength": {"distribution": "normal", "mean": 10, "sd": 1.5},
    "load": {"distribution": "normal", "mean": 5, "sd": 1},
}
PF = NormalDist().cdf(-5 / math.sqrt(1.5**2 + 1))

# Every eighth new point is a bad one, and stays so however often it is tried.
SOLVER = """
ulimit -c 0
grep -qxFe "$2" "$1/points" || echo "$2" >> "$1/points"
number=$(grep -nxFe "$2" "$1/points" | cut -d: -f1)
if [ $((number % EVERY)) = $((3 % EVERY)) ]; then TROUBLE; fi
echo "margin = $2"
"""


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def run(folder):
    result = betaline.run(folder.file, data_dir=folder.home / "données")
    with DataFolder(folder.home / "données") as data:
        return result, data.evaluations(result.id)


def troubled(folder, trouble, every, timeout=None):
    folder.write("solve.sh", SOLVER.replace("TROUBLE", trouble).replace("EVERY", str(every)))
    folder.write("points", "")
    command = ["sh", "solve.sh", str(folder.home), "{{ strength - load }}"]
    model = {"type": "command", "command": command, "outputs": {"g": "margin"}, "timeout": timeout}
    folder.study(model, variables=VARIABLES, accuracy=0.1)
    return run(folder)


@pytest.mark.parametrize(
    ("trouble", "timeout", "reason"),
    [("sleep 600", 1.5, "timed out"), ("kill -ABRT $$", None, "SIGABRT"), ("exit", None, "empty")],
)
def test_trouble_at_one_point_in_eight_leaves_pf_right(folder, trouble, timeout, reason):
    result, evaluations = troubled(folder, trouble, 8, timeout)
    assert result.status == "converged"
    assert result.pf == pytest.approx(PF, rel=0.1)
    bad = [each for each in evaluations if each.outcome == "non_converged"]
    assert bad
    assert all(reason in each.reason for each in bad)
    assert list((folder.home / "données" / "failed").glob("*/inputs.json"))


@pytest.mark.parametrize(
    ("trouble", "timeout", "message"),
    [
        ("echo mesh file is corrupt; exit 7", None, "mesh file is corrupt"),
        ("exit", None, "gave no g"),
        ("sleep 600", 0.05, "time-out|timed out"),
    ],
)
def test_a_solver_that_always_fails_stops_soon_with_its_message(folder, trouble, timeout, message):
    result, evaluations = troubled(folder, trouble, 1, timeout)
    assert result.status in ("paused", "failed")
    assert re.search(message, result.message)
    assert result.pf is None
    assert sum(len(each.attempts) for each in evaluations) <= 12


def test_a_point_at_which_a_derived_input_is_undefined_never_reaches_the_solver(folder):
    variables = VARIABLES | {"root": "sqrt(11 - strength)", "again": "11 - root^2"}
    model = {"type": "formula", "outputs": {"g": "again - load"}}
    folder.study(model, variables=variables, accuracy=0.1)
    result, evaluations = run(folder)
    assert result.pf == pytest.approx(PF, rel=0.1)
    undefined = [each for each in evaluations if each.inputs["strength"] > 11]
    assert {(each.outcome, each.reason, len(each.attempts)) for each in undefined} == {
        ("non_converged", "the formula for root has no finite value", 0)
    }


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX's ccx is not on PATH")
def test_the_calculix_example_diverges_at_some_points_and_finds_the_exact_pf(folder):
    # The elongation beyond yield is 100 (s / 200000 + (s - fy) / 2000), with s = load / 100.
    elongation = 0.0505 * NormalDist(250, 25) - 0.05 * NormalDist(300, 20)
    folder.example("calculix")
    result, _ = run(folder)
    assert result.status == "converged"
    assert result.evaluations.non_converged > 0
    assert result.pf == pytest.approx(1 - elongation.cdf(1.2), rel=0.1)
