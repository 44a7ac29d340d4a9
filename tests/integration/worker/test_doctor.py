"""`betaline doctor` names the step that fails, and its transcript holds no secret."""

import re
import sys

import pytest

from betaline.doctor import examine
from betaline_schema.refusals import Invalid
from betaline_worker.drivers import solver
from betaline_worker.drivers.driver import Driver
from betaline_worker.reports import with_outputs
from tests.support.shell import Shell

FORMULA = {"type": "formula", "outputs": {"g": "3 - x"}}
posix = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")
END = "*** End of Calculation!"


def doctor(folder, model, **keys):
    shown, path = [], folder.home / "transcript.txt"
    diagnosis = examine(folder.study(model, **keys), path, shown.append)
    return diagnosis, "\n".join(shown), path.read_text("utf-8")


def titles(text):
    return re.findall(r"^ ?\d+\. (.*)", text, re.M)


@pytest.fixture
def sofistik(folder):
    def sofistik(protocol, result="UX = 0.5"):
        folder.write("wall.dat", "+PROG AQUA\nMAT 1 E {{ 100 * x }}\n$ {{ x }}")
        files = {
            "wall.prt": protocol,
            "wall.erg": f"    1 PROG AQUA\n    2 MAT 1 E 200.0\n{result}",
        }
        source = f"for name, text in {files!r}.items(): open(name, 'w').write(text)"
        model = {"type": "sofistik", "deck": "wall.dat", "program": folder.program("sps", source)}
        return doctor(folder, model | {"outputs": {"g": {"file": "wall.erg", "pattern": "UX ="}}})

    return sofistik


@posix
def test_sofistiks_version_modules_warnings_and_echo_are_shown(sofistik):
    diagnosis, shown, _ = sofistik(
        "*** Start: Program Calculation - Version 2027-0.0.139\n*** Start: Program aqua\n"
        f"+++++ warning no. 120\nno safety factor\n*** Stop : Program aqua\n{END}"
    )
    assert not diagnosis.failure
    for note in [
        "wall.dat:2: MAT 1 E 200.0",
        "SOFiSTiK 2027-0.0.139",
        "The modules are aqua",
        "warning no. 120 no safety factor\n",
        "g: wall.erg:3: UX = 0.5",
        "{{ 100 * x }} = 200.0: wall.erg:2: MAT 1 E 200.0",
        "{{ x }} = 2.0: not in wall.erg",
    ]:
        assert note in shown


@posix
def test_the_step_that_fails_in_sofistik_is_named(sofistik):
    failure = sofistik(f"+++++ warning no. 191\n{END}")[0].failure
    assert re.search(r'"Read the .prt file", failed.*as non_converged.*harmless_', failure, re.S)
    assert re.search(r'"Read the outputs", failed.*TXA', sofistik(END, "")[0].failure, re.S)


def test_secrets_of_a_command_and_its_environment_reach_neither_screen_nor_transcript(folder):
    secrets = ["hunter 2's", "s3cr3t-option", "from/the+environment", "in-a-url", "made-up-later"]
    folder.write(
        "solve.py",
        "import os, sys\n"
        "print(*sys.argv[1:], sep='\\n'); print('I got', os.environ['VENDOR_API_KEY'])\n"
        "print({'access_token': 'made-up-' + 'later'}); sys.exit(sys.argv[2])",
    )
    words = ["--password", secrets[0], f"--token={secrets[1]}", f"db://me:{secrets[3]}@here/x"]
    folder.study({"type": "command", "command": [sys.executable, "solve.py", *words]})
    shell = Shell(folder.home, VENDOR_API_KEY=secrets[2], BETALINE_TOKEN="not-for-a-report")
    done = shell.run("doctor", "study.yaml", "--out", "report.txt", status=1)
    transcript = (folder.home / "report.txt").read_text("utf-8")
    assert "I got ***" in transcript
    assert "BETALINE_TOKEN" in transcript
    assert '"Check how the run ended", failed' in done.stderr
    everything = done.stdout + done.stderr + transcript
    assert [each for each in [*secrets, "hunter", "not-for-a-report"] if each in everything] == []


def test_any_other_model_is_run_as_one_step(folder):
    diagnosis, shown, _ = doctor(folder, FORMULA)
    assert not diagnosis.failure
    assert titles(shown)[-2:] == ["Run the model", "Compare the outputs with the study"]
    assert "g = 1" in shown


@pytest.mark.parametrize(
    ("model", "keys", "words"),
    [
        (FORMULA, {"varables": {}}, '"Read the study file", failed'),
        ({}, {}, "only a name"),
    ],
)
def test_a_study_that_cannot_run_is_bad_input(folder, model, keys, words):
    diagnosis, _, transcript = doctor(folder, model, **keys)
    assert diagnosis.is_bad_input
    assert words in transcript


def test_a_driver_that_knows_nothing_of_steps_is_followed_even_if_it_raises(folder, monkeypatch):
    class Spring(Driver):
        stiffness = 4.0

        def run(self, inputs, folder, cancel):
            return with_outputs({"g": inputs["x"] / self.stiffness})

    monkeypatch.setattr(solver, "_driver", lambda model, home: Spring())
    assert "g = 0.5" in doctor(folder, FORMULA)[1]
    Spring.stiffness = 0.0
    diagnosis, _, transcript = doctor(folder, FORMULA)
    assert '"Run the model", failed: ZeroDivisionError' in diagnosis.failure
    assert "Traceback" in transcript


def test_only_a_transcript_is_overwritten(folder):
    study = folder.study(FORMULA)
    before = study.read_bytes()
    with pytest.raises(Invalid, match="is no transcript"):
        examine(study, study, print)
    assert study.read_bytes() == before
