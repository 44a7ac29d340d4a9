"""`python:` runs the model in another interpreter, here a virtual environment with no packages."""

import ast
import os
import sys
import venv
from pathlib import Path
from threading import Event

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.fingerprint import fingerprint, used_files
from betaline_schema.models import PythonModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.drivers.python import CHILD
from tests.integration.worker.bench import load

MODEL = """
    import importlib.util, multiprocessing, sys
    import betaline

    def solve(x):
        if x == 1:
            raise betaline.Incompatible("collapse")
        if x == 2:
            raise betaline.NonConverged("iterations")
        if x == 3:
            betaline.run
        if x == 4:
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                pool.apply(solve, [1])

    def evaluate(*, x):
        solve(x)
        print(sys.prefix)
        return {"g": x + bool(importlib.util.find_spec("numpy"))}
"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("étude") / "other env"
    venv.create(folder, symlinks=sys.platform != "win32")
    return folder


@pytest.fixture
def interpreter(environment):
    return environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


@pytest.fixture(autouse=True)
def _no_borrowed_packages(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def run(solver, folder, x):
    return solver.run({"x": x}, folder / "attempt", Event())


@pytest.mark.parametrize("form", ["path", "relative folder", "name"])
def test_the_model_runs_in_the_environment_that_is_named(
    tmp_path, environment, interpreter, monkeypatch, form
):
    monkeypatch.setenv("PATH", f"{interpreter.parent}{os.pathsep}{os.environ['PATH']}")
    forms = {"path": interpreter, "relative folder": os.path.relpath(environment, tmp_path)}
    report = run(load(tmp_path, MODEL, python=str(forms.get(form, "python"))), tmp_path, 7)
    assert report.outputs == {"g": 7}
    assert Path(report.log.strip()).samefile(environment)


@pytest.mark.parametrize("keep_alive", [False, True])
def test_betalines_exceptions_work_where_it_is_not_installed(tmp_path, environment, keep_alive):
    solver = load(tmp_path, MODEL, python=str(environment), keep_alive=keep_alive)
    collapse, divergence, other, in_pool = (run(solver, tmp_path, x) for x in (1, 2, 3, 4))
    solver.close()
    assert (collapse.outcome, collapse.reason) == (Outcome.INCOMPATIBLE, "collapse")
    assert (divergence.outcome, divergence.reason) == (Outcome.NON_CONVERGED, "iterations")
    assert other.fault is Fault.CRASH
    assert "Betaline is not installed in this interpreter" in other.reason
    assert in_pool.outcome is Outcome.INCOMPATIBLE


@pytest.mark.parametrize(
    ("python", "message"), [("no-such-python", "nor on PATH"), (".", "has no bin/python")]
)
def test_a_missing_interpreter_is_refused_at_once(tmp_path, python, message):
    with pytest.raises(StudyError, match=rf"study.json:\d+: model.python: .*{message}"):
        load(tmp_path, MODEL, python=python)


@pytest.mark.skipif(sys.platform == "win32", reason="needs the program `true`")
def test_a_program_that_is_no_python_is_refused_at_once(tmp_path):
    with pytest.raises(StudyError, match="does not run as Python"):
        load(tmp_path, MODEL, python="true")


def test_the_interpreter_that_is_named_judges_the_syntax(tmp_path, environment):
    with pytest.raises(StudyError, match=r"model.py is not valid Python 3\.\d+: .*line 1"):
        load(tmp_path, "def evaluate(x)", python=str(environment))


def test_what_runs_in_the_other_interpreter_keeps_to_old_syntax_and_the_standard_library():
    files = list(CHILD.parent.rglob("*.py"))
    assert CHILD in files
    for file in files:
        for node in ast.walk(ast.parse(file.read_bytes(), feature_version=(3, 7))):
            if isinstance(node, ast.Import):
                assert {each.name for each in node.names} <= sys.stdlib_module_names
            if isinstance(node, ast.ImportFrom) and not node.level:
                assert node.module.partition(".")[0] in sys.stdlib_module_names


def test_the_interpreter_is_part_of_the_fingerprint_and_keep_alive_is_not(tmp_path):
    (tmp_path / "model.py").touch()
    plain, alive, other = (
        fingerprint(PythonModel(name="m", function="model.py:f", **keys), tmp_path)
        for keys in ({}, {"keep_alive": True}, {"python": ".venv"})
    )
    assert plain == alive != other


def test_imports_are_fingerprinted_in_a_file_of_newer_syntax(tmp_path):
    source = """import a, \\\n b as c\nfrom soil import (  # (of 1994)\n  clay,\n)\n
def f():\n    from d import e; syntax of the future\n"""
    (tmp_path / "model.py").write_text(source)
    (tmp_path / "soil").mkdir()
    for name in ("a", "b", "c", "d", "soil/clay"):
        (tmp_path / f"{name}.py").touch()
    used = used_files(PythonModel(name="m", function="model.py:f", python="python9"), tmp_path)
    assert {path.stem for path in used} == {"model", "a", "b", "d", "clay"}
