"""Programs are found and started by Windows' rules, and users' words reach them unchanged."""

import json
import logging
import sys
from pathlib import Path
from threading import Event

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Fault
from betaline_schema.study.loader import read_study
from betaline_worker import windows
from betaline_worker.drivers import Solver
from betaline_worker.process import find_program, run_program

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="these are Windows' rules")

WORDS = [
    "1.5e-3",
    "",
    "two words",
    "a&echo>planted",
    "a|b",
    "a^b",
    "<in",
    "!OS!",
    "(a);b,c",
    "job=wall",
    "φ été",
    "C:\\a folder\\",
]

ECHO = "import json, sys; print(json.dumps(sys.argv[1:]))"


@pytest.fixture
def home(tmp_path):
    (folder := tmp_path / "R&D (été) φ").mkdir()
    return folder


def load(home, *command, **model):
    study = {
        "name": "test",
        "variables": {"x": {"distribution": "normal", "mean": 2, "sd": 1}},
        "model": {"name": "m", "type": "command", "command": command, "outputs": {"g": "FS"}},
        "failure": "g < 0",
    }
    study["model"] |= model
    (home / "study.json").write_text(json.dumps(study))
    return Solver.load(read_study(home / "study.json"))


def test_a_program_gets_each_word_as_it_was_written(home):
    words = [*WORDS, 'say "when"', "%OS%", "$HOME", "two\nlines"]
    end = run_program([sys.executable, "-S", "-c", ECHO, *words], home, None, Event())
    assert json.loads(end.log) == words


@on_windows
@pytest.mark.parametrize("name", ["solve.bat", "my solver.CMD"])
def test_a_batch_file_gets_each_word_as_it_was_written(home, name):
    (home / name).write_text(f'@"%PYTHON%" -S -c "{ECHO}" %*\n')
    end = run_program([str(home / name), *WORDS], home, None, Event(), {"PYTHON": sys.executable})
    assert json.loads(end.log) == WORDS
    assert not (home / "planted").exists()


@on_windows
def test_a_batch_file_is_a_solver_with_inputs_and_an_exit_code(home):
    (home / "solve.bat").write_text("@echo FS = %1\n@exit /b %2\n")
    solver = load(home, "solve.bat", "{{ x / 8 }}", "{{ x:d }}", exit_codes=[2])
    assert solver.run({"x": 2.0}, home / "first", Event()).outputs == {"g": 0.25}
    assert "exited with code 3" in solver.run({"x": 3.0}, home / "second", Event()).reason


@on_windows
@pytest.mark.parametrize("word", ["%OS%", 'a"&echo>planted&"', "two\nlines"])
def test_a_word_that_cmd_would_act_on_is_refused(home, word):
    (home / "solve.bat").write_text("@echo FS = 1\n")
    with pytest.raises(StudyError, match="would act on"):
        load(home, "solve.bat", word)
    report = run_program([str(home / "solve.bat"), word], home, None, Event())
    assert (report.fault, "would act on" in report.reason) == (Fault.OUTAGE, True)
    assert not (home / "planted").exists()


def test_a_batch_file_is_not_started_in_a_network_folder():
    with pytest.raises(windows.Unstartable, match="drive with a letter"):
        windows.command_line(["C:\\solve.bat"], "\\\\server\\share\\runs")


@on_windows
def test_a_path_may_lack_its_exe(home):
    python = Path(sys.executable)
    solver = load(home, str(python.with_suffix("")), "-S", "-c", "print('FS = {{ x }}')")
    assert solver.run({"x": 2.0}, home / "attempt", Event()).outputs == {"g": 2}


@on_windows
@pytest.mark.parametrize(
    ("word", "files", "found"),
    [
        ("bin/solve", ["bin/solve.exe"], "bin/solve.exe"),
        ("solve", ["solve", "solve.py", "solve.bat", "solve.exe"], "solve.exe"),
        ("solve.bat", ["solve.bat", "solve.exe"], "solve.bat"),
        ("ccx_2.20", ["on path/ccx_2.20.exe"], "on path/ccx_2.20.exe"),
        ("solve", ["solve.cmd", "on path/solve.exe"], "solve.cmd"),
        ("solve", ["current/solve.exe", "on path/solve.exe"], "on path/solve.exe"),
    ],
)
def test_a_program_is_found_beside_the_study_and_then_on_path(
    home, monkeypatch, word, files, found
):
    for folder in ("bin", "on path", "current"):
        (home / folder).mkdir()
    for file in files:
        (home / file).touch()
    monkeypatch.setenv("PATH", f'"{home / "on path"}";')
    monkeypatch.chdir(home / "current")
    assert Path(find_program(word, home, ())) == home / found


def test_a_script_is_no_program(home, monkeypatch):
    monkeypatch.setenv("PATHEXT", ".COM;.EXE;.BAT;.CMD;.PY")
    (home / "solve.py").write_text("print('FS = 1')")
    with pytest.raises(StudyError, match="put its interpreter first"):
        load(home, "solve.py")


@on_windows
@pytest.mark.parametrize(
    ("word", "model", "warns"),
    [("solve", {}, True), ("solve.bat", {}, False), ("solve", {"files": ["*.bat"]}, False)],
)
def test_a_program_that_the_fingerprint_misses_gets_a_warning(home, caplog, word, model, warns):
    (home / "solve.bat").touch()
    with caplog.at_level(logging.WARNING):
        load(home, word, **model)
    assert ('write "solve.bat"' in caplog.text) == warns


@on_windows
def test_a_crash_is_named_and_waits_for_no_click(home):
    # ctypes would turn the fault into an exception, were it on one of Python's threads.
    fault = "windll.kernel32.CreateThread(None, 0, cdll.ntdll.strlen, c_void_p(8), 0, None)"
    source = f"import time; from ctypes import *; {fault}; time.sleep(600)"
    report = load(home, sys.executable, "-c", source).run({"x": 2.0}, home / "attempt", Event())
    assert report.fault is Fault.CRASH
    assert "0xC0000005 (access violation)" in report.reason
