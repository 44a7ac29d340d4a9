"""A short run of the chaos benchmark, with one fault of every kind."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.chaos.faults import FAULTS


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and cc")
@pytest.mark.timeout(600)
def test_no_fault_loses_a_result_or_becomes_an_outcome(tmp_path):
    command = [sys.executable, "-m", "benchmarks.chaos", "--faults", str(len(FAULTS))]
    command += ["--workers", "2", "--log", tmp_path / "log"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr + (tmp_path / "log").read_text()[-9000:]
    assert all(name in done.stdout for name in FAULTS)
