"""These tests run `type: command` with templates, output readings and rules."""

import os
import sys

import pytest

from betaline_schema.errors import StudyError
from betaline_worker import kept_runs
from tests.integration.worker.bench import alive
from tests.integration.worker.studies import ending

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="its solvers are shell scripts")

RULES = [
    {"pattern": "licen[cs]e", "ends": "outage"},
    {"exit_code": [3, 4], "pattern": "phase 0", "ends": "incompatible"},
    {"exit_code": 3, "ends": "non_converged"},
    {"file": "notes", "pattern": "locked", "ends": "retry"},
    {"exit_code": 0, "lacks": "^done", "ends": "non_converged"},
]


@pytest.fixture
def run(folder):
    def run(script, *arguments, **model):
        folder.write("solve.sh", script)
        model = {"type": "command", "outputs": {"g": "FS ="}} | model
        return folder.run(folder.load(command=["sh", "solve.sh", *arguments], **model))

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_windows_deck_goes_in_and_a_windows_log_comes_out(run, folder, encoding):
    deck = "Données\r\nSécurité: {{ 750 * x:.3D }}\r\n"
    folder.write("mur côté/deck 1.txt", deck, encoding)
    name = "mur côté/deck 1.txt"
    report = run('cat "$1"', name, templates=[name], outputs={"g": "Sécurité"})
    assert (report.outputs, report.log) == ({"g": 1500}, "Données\nSécurité: 1.500D+03\n")
    assert (folder.home / name).read_bytes() == deck.encode(encoding)


def test_an_argument_may_hold_an_input(run):
    assert run('echo "$1"', "FS = {{ x / 8 }}").outputs == {"g": 0.25}


def test_an_output_is_read_from_beyond_the_stored_tail(run):
    assert run("echo FS = 1.5; seq 50000").outputs == {"g": 1.5}


def test_the_output_of_an_earlier_run_is_never_read(run, folder):
    folder.write("out.txt", "FS = 99")
    report = run("true", files=["*.txt"], outputs={"g": {"file": "out.txt", "pattern": "FS"}})
    assert ending(report) == "crash"
    assert "wrote no out.txt" in report.reason


@pytest.mark.parametrize(
    ("script", "ends", "reason"),
    [
        ("echo FS = 1.5; echo done", "ok", ""),
        ("echo FS = 1.5; echo no licence; exit 3", "outage", "no licence"),
        ("echo phase 0 failed; exit 4", "incompatible", "exit code 4; phase 0 failed"),
        ("echo phase 1 failed; exit 3", "non_converged", "exit code 3"),
        ("echo FS = 1.5; echo done; echo locked > notes", "crash", "locked"),
        ("echo FS = 1.5", "non_converged", 'the log lacks "^done"'),
        ("echo FS = 1.5; echo done; exit 9", "crash", "code 9"),
        ("echo 'FS = ****'; echo done", "non_converged", "the log:1: FS = ****"),
        ("echo done; printf 'FS = 1.5E'", "crash", "cut short"),
        ("echo FS = 1.5; kill -ABRT $$", "crash", "SIGABRT"),
    ],
)
def test_the_first_rule_that_applies_decides(run, script, ends, reason):
    report = run(f"ulimit -c 0; {script}", rules=RULES)
    assert ending(report) == ends
    assert reason in report.reason


def test_a_program_may_succeed_with_another_exit_code(run):
    assert run("echo FS = 1.5; exit 1", exit_codes=[0, 1]).outputs == {"g": 1.5}


@pytest.mark.parametrize(
    ("said", "ends"), [("licence wait", "outage"), ("FS = 1", "non_converged")]
)
def test_a_time_out_ends_the_tree_and_a_rule_may_explain_it(run, folder, said, ends):
    script = f'echo {said}; sleep 600 & touch "$1/$!.pid" "$1/$$.pid"; wait'
    rules = [*RULES, {"lacks": "done", "ends": "incompatible"}]
    assert ending(run(script, str(folder.home), rules=rules, timeout=1)) == ends
    assert not alive(folder.home)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"templates": ["deck"]}, 'deck:2: unknown variable "xx"; choose from x'),
        ({"templates": ["absent"]}, "there is no file"),
        ({"templates": ["../deck"]}, "leads out of the folder"),
        ({"outputs": {"g": "FS ("}}, "not a valid regular expression"),
        ({"outputs": {"g": "(a)(b)"}}, "several groups"),
        ({"outputs": {"g": {"path": "a[["}}}, "not a JSONPath"),
        ({"rules": [{"ends": "retry"}]}, "when the rule applies"),
    ],
)
def test_a_model_that_cannot_work_is_refused_before_any_run(run, folder, model, message):
    folder.write("deck", "title\n{{ xx }}")
    with pytest.raises(StudyError, match=message):
        run("true", **model)


def test_only_the_newest_failed_runs_are_kept(tmp_path, monkeypatch):
    def fail(number, size):
        (tmp_path / str(number)).mkdir()
        (tmp_path / str(number) / "log").write_bytes(bytes(size))
        kept_runs.keep_failed(tmp_path / str(number), tmp_path)
        os.utime(tmp_path / "failed" / str(number), (number, number))
        return sorted(int(kept.name) for kept in (tmp_path / "failed").iterdir())

    monkeypatch.setattr(kept_runs, "MAX_BYTES", 1000)
    assert [fail(number, 10) for number in range(52)][-1] == list(range(2, 52))
    assert fail(52, 975) == [50, 51, 52]
    assert fail(53, 5000) == [53]


def test_another_package_adds_a_driver_through_an_entry_point(folder, monkeypatch):
    source = """
from betaline_worker.drivers import Driver
from betaline_worker.reports import with_outputs

class SpringDriver(Driver):
    def __init__(self, model, home):
        self.stiffness = model.options["stiffness"]

    def run(self, inputs, folder, cancel):
        return with_outputs({"g": inputs["x"] / self.stiffness})
"""
    points = "[betaline.drivers]\nspring = spring_driver:SpringDriver\nbroken = spring_driver:No\n"
    folder.write("spring_driver.py", source)
    folder.write("spring-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: spring\nVersion: 1\n")
    folder.write("spring-1.dist-info/entry_points.txt", points)
    monkeypatch.syspath_prepend(folder.home)
    assert folder.run(folder.load(type="spring", options={"stiffness": 8})).outputs == {"g": 0.25}
    with pytest.raises(StudyError, match='did you mean "spring"'):
        folder.load(type="sprung")
    with pytest.raises(StudyError, match="does not load"):
        folder.load(type="broken")
