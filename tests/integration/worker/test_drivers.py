import json
import os
import py_compile
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import MAX_LOG
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver
from tests.integration.worker.bench import GATED, load, load_command, pids, write_study
from tests.support.waiting import eventually


@pytest.fixture
def home(tmp_path):
    return tmp_path / "étude no 1"


@pytest.fixture
def run(tmp_path):
    return lambda solver, x=3.0: solver.run({"x": x}, tmp_path / "attempt", Event())


def function(body):
    return f"import os, betaline_schema.outcomes as o\ndef evaluate(inputs):\n    {body}\n"


def writing(text, then=""):
    return f"open('outputs.json', 'w').write({text!r})\n{then}"


def test_a_formula_may_use_earlier_outputs(home, run):
    solver = load(home, type="formula", outputs={"root": "sqrt(x)", "g": "root + 1"})
    assert run(solver, 9).outputs == {"root": 3, "g": 4}
    assert run(solver, -9).outcome is Outcome.NON_CONVERGED


def test_a_python_model_may_print_import_siblings_and_return_numpy(home, run):
    source = """
        import numpy as np
        from command import TWO

        def evaluate(inputs):
            print("φ converged")
            return {"g": np.float32(TWO * inputs["x"]), "n": np.int64(7), "w": np.array([0.5])}
    """
    home.mkdir()
    (home / "command.py").write_text("TWO = 2")
    report = run(load(home, source))
    assert report.outputs == {"g": 6, "n": 7, "w": 0.5}
    assert report.log == "φ converged\n"


def test_a_python_model_starts_without_the_heavy_libraries(home, run):
    body = "import sys; return {'g': len({'pydantic', 'numpy', 'yaml'} & set(sys.modules))}"
    assert run(load(home, function(body))).outputs == {"g": 0}


@pytest.mark.parametrize(
    ("body", "ending", "reason"),
    [
        ("raise o.Incompatible('collapse')", Outcome.INCOMPATIBLE, "collapse"),
        ("raise o.NonConverged('iterations')", Outcome.NON_CONVERGED, "iterations"),
        ("return {'g': 1, 'w': float('nan')}", Outcome.NON_CONVERGED, "no finite value for w"),
        ("return {'g': -float('inf')}", Outcome.NON_CONVERGED, "no finite value for g"),
        ("return {'g': 1 / 0}", Fault.CRASH, "ZeroDivisionError"),
        ("return 1.2", Fault.CRASH, "return a dict"),
        ("return {'g': [1, 2]}", Fault.CRASH, "must be one number"),
        ("return {'g': True}", Fault.CRASH, "must be one number"),
        ("return {'g': 1j}", Fault.CRASH, "must be one number"),
        ("os.kill(os.getpid(), 11)", Fault.CRASH, "SIGSEGV"),
        ("print('gave up'); os._exit(0)", Fault.CRASH, "gave up"),
        ("raise OSError(28, os.strerror(28))", Fault.OUTAGE, "the disk is full"),
        ("pass\nimport not_installed", Fault.OUTAGE, "not_installed"),
    ],
)
def test_a_python_model_without_outputs_says_why(home, run, body, ending, reason):
    report = run(load(home, function(body)))
    assert (report.outcome or report.fault) is ending
    assert reason in report.reason
    assert not report.outputs


def test_stale_bytecode_cannot_bring_back_an_old_model(home, run):
    home.mkdir()
    soil = home / "soil.py"
    soil.write_text("C = 1")
    py_compile.compile(soil, invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    soil.write_text("C = 2")
    assert run(load(home, function("import soil; return {'g': soil.C}"))).outputs == {"g": 2}


def test_a_solver_sees_none_of_betalines_settings(home, run, monkeypatch):
    monkeypatch.setenv("BETALINE_TOKEN", "secret")
    monkeypatch.setenv("LICENCE_SERVER", "kept")
    log = run(
        load(home, function("print(os.getenv('BETALINE_TOKEN'), os.getenv('LICENCE_SERVER'))"))
    ).log
    assert log == "None kept\n"


def test_a_log_is_cut_to_its_tail_and_cleaned(home, run):
    body = r"os.write(1, b'x' * 3_000_000 + b'\r\n\x1b[31mbad\0 \xffend'); os._exit(3)"
    report = run(load(home, function(body)))
    assert len(report.log) == MAX_LOG
    assert report.reason == "the solver exited with code 3: bad ÿend"


def test_a_command_gets_its_inputs_and_its_own_copy_of_declared_files(home, run):
    source = """
        import json, sys
        g = json.load(open("inputs.json"))["x"] * float(open(sys.argv[1]).read())
        open(sys.argv[1], "w").write("spoilt")
        json.dump({"g": g}, open(sys.argv[2], "w"))
    """
    home.mkdir()
    (home / "deck").write_text("2")
    (home / "outputs.json").write_text('{"g": 99}')
    solver = load_command(home, source, "deck", "outputs.json", files=["deck"])
    assert [run(solver, x).outputs for x in (0.1 + 0.2, 4)] == [{"g": 0.6000000000000001}, {"g": 8}]


@pytest.mark.parametrize(
    ("source", "ending", "reason"),
    [
        (writing('{"status": "incompatible"}', "exit(1)"), Outcome.INCOMPATIBLE, "incompatible"),
        (writing('{"status": "non_converged"}'), Outcome.NON_CONVERGED, "non_converged"),
        (writing('{"status": "outage", "reason": "no licence"}'), Fault.OUTAGE, "no licence"),
        (writing('{"inf": 1, "g": -nan}'), Outcome.NON_CONVERGED, "no finite value for g"),
        (writing('{"g": null}'), Outcome.NON_CONVERGED, "no finite value for g"),
        (writing('{"status": "incompatable"}'), Fault.CRASH, 'did you mean "incompatible"'),
        (writing('{"g": 1.'), Fault.CRASH, "incomplete"),
        (writing("{}"), Fault.CRASH, "no outputs"),
        (writing('{"g": 1}', "exit('singular')"), Fault.CRASH, "code 1: singular"),
        ("", Fault.CRASH, "wrote no outputs.json"),
    ],
)
def test_a_command_without_outputs_says_why(home, run, tmp_path, source, ending, reason):
    (tmp_path / "attempt").mkdir()
    (tmp_path / "attempt" / "outputs.json").write_text('{"g": 99}')
    report = run(load_command(home, source))
    assert (report.outcome or report.fault) is ending
    assert reason in report.reason


def test_a_program_that_disappears_is_an_outage(home, run, tmp_path):
    program = tmp_path / "solver"
    program.symlink_to(sys.executable)
    solver = load(home, type="command", command=[str(program)])
    program.unlink()
    report = run(solver)
    assert report.fault is Fault.OUTAGE
    assert "could not start" in report.reason


def test_an_edited_model_is_an_outage_until_the_edit_is_undone(home, run):
    solver = load(home, function("return {'g': 1}"))
    (home / "model.py").write_text(function("return {'g': 2}"))
    report = run(solver)
    assert report.fault is Fault.OUTAGE
    assert "model.py changed" in report.reason
    (home / "model.py").write_text(function("return {'g': 1}"))
    assert run(solver).outputs == {"g": 1}


def test_a_model_written_to_during_a_run_gives_no_outcome(home, run):
    solver = load(home, GATED)
    with ThreadPoolExecutor() as pool:
        running = pool.submit(run, solver)
        eventually(lambda: pids(home))
        os.utime(home / "model.py", (0, 0))
        (home / "gate").touch()
    assert running.result().fault is Fault.OUTAGE


@pytest.mark.parametrize(
    ("source", "model", "message"),
    [
        ("def evalute(x): ...", {}, 'did you mean "evalute"'),
        ("def evaluate(x)", {}, "not valid Python"),
        ("", {"type": "command", "command": ["no-such-solver"]}, "nor on PATH"),
        ("", {"type": "command", "command": ["model.py"]}, "not executable"),
    ],
)
def test_a_model_that_cannot_run_is_refused_at_once(home, source, model, message):
    with pytest.raises(StudyError, match=rf"study.json:\d+: model.*{message}"):
        load(home, source, **model)


def test_a_name_alone_cannot_be_served(home):
    path = write_study(home)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"model": "m"}))
    with pytest.raises(StudyError, match="only a name"):
        Solver.load(read_study(path))
