"""A script hands its own function to `betaline.run`, with several workers."""

import subprocess
import sys

import pytest

from tests.support.beam import PF

SCRIPT = """
import os
from scipy import stats
import betaline

RESERVE, PARENT = 0, os.getpid()
study = {
    "variables": {"strength": stats.norm(10, 1.5), "load": stats.norm(5, 1)},
    "failure": "g < 0",
}
model = lambda strength, load: {"g": strength - load + RESERVE, "apart": +(os.getpid() != PARENT)}
result = betaline.run(study, model=model, workers=2, data_dir="données à φ")
print(result.pf, min(row["apart"] for row in result.table()))
"""


def test_a_script_without_a_main_guard_runs_its_lambda_in_other_processes(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
    assert list(map(float, printed.split())) == [pytest.approx(PF, rel=0.05), 1]
