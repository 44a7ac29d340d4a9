"""`betaline doctor` names the step that fails, and its transcript holds no secret."""

# ruff: noqa: F811

import re
import sys
from threading import Event

import pytest

from betaline.doctor import examine
from betaline_schema.refusals import Invalid
from betaline_worker.drivers import plaxis as driver
from betaline_worker.drivers import solver
from betaline_worker.drivers.driver import Driver
from betaline_worker.reports import with_outputs
from tests.integration.worker.plaxis_projects import (  # noqa: F401
    MODEL,
    MOMENT,
    in_process,
    plaxis,
    posix,
    write_project,
)
from tests.support.servers import free_port
from tests.support.shell import Shell

FORMULA = {"type": "formula", "outputs": {"g": "3 - x"}}
END = "*** End of Calculation!"


@pytest.fixture
def doctor(folder):
    def doctor(model, **keys):
        shown, path = [], folder.home / "transcript.txt"
        diagnosis = examine(folder.study(model, **keys), path, shown.append)
        return diagnosis, "\n".join(shown), path.read_text("utf-8")

    return doctor


def titles(text):
    return re.findall(r"^ ?\d+\. (.*)", text, re.M)


def test_the_command_takes_plaxis_through_every_step(folder, plaxis):
    write_project(folder)
    changes = {
        "geometry": ["set Point_1.y {{ -5 * x }}"],
        "mesh": 0.06,
        "commands": ["set LineLoad_1_1.qy_start Phase_2 {{ -x }}"],
    }
    folder.study(MODEL | changes | {"attach": plaxis.port})
    shown = Shell(folder.home).run("doctor", "study.yaml").stdout
    transcript = (folder.home / "betaline-doctor.txt").read_text("utf-8")
    assert titles(shown) == titles(transcript)
    assert titles(shown)[4:-1] == [
        "Find a running PLAXIS",
        "Connect to PLAXIS Input",
        "Open the project",
        "Set the materials",
        "Read the materials back",
        "Change the geometry",
        "Read the geometry back",
        "Mesh",
        "Run the commands",
        "Read the commands back",
        "Mark the phases",
        "Calculate",
        "Check how each phase ended",
        "Open PLAXIS Output",
        "Read the results",
    ]
    assert shown.count("    ok (") == len(titles(shown))
    for note in ["PLAXIS 2D Input/0.0.0.0", "Clay.cRef is 10", "Wall inactive, Load -2", "g = 60"]:
        assert note in shown
    assert '"type": "plaxis"' in transcript
    assert '"commands": ["mesh 0.06"]' in transcript
    assert "open sesame" not in shown + transcript


@pytest.mark.parametrize(
    ("quirks", "model", "step", "advice"),
    [
        ({}, {"attach": None, "program": "absent"}, "Find the model's program", "full path"),
        ({"empty": True}, {}, "Open the project", "short path"),
        ({}, {"materials": {"Clay": {"Rinter": "x"}}}, "Set the materials", "read-only"),
        ({}, {"materials": {"Clay": {"K0NC": "x"}}}, "Read the materials back", "this order"),
        ({}, {"commands": ["set Load.q {{ x }}"]}, "Run the commands", "token: Load"),
        ({"fails": ["Wall", 2, 7]}, {}, "Check how each phase ended", "collapse_codes"),
        ({"no_output": True}, {}, "Open PLAXIS Output", "Close every window"),
        ({}, {"outputs": {"g": MOMENT | {"at": [-1, 0]}}}, "Read the results", "point lies"),
    ],
)
def test_the_step_that_fails_in_plaxis_is_named(
    doctor, folder, plaxis, in_process, quirks, model, step, advice
):
    write_project(folder, **quirks)
    diagnosis, shown, transcript = doctor(MODEL | {"attach": plaxis.port} | model)
    assert titles(shown)[-1].startswith(step)
    assert f'step {len(titles(shown))}, "{step}' in diagnosis.failure
    assert advice in diagnosis.failure
    assert "FAILED" in transcript


def test_a_closed_port_is_told_from_a_wrong_password(
    doctor, folder, plaxis, in_process, monkeypatch
):
    write_project(folder)
    monkeypatch.setenv("BETALINE_PLAXIS_PASSWORD", "another word")
    assert "Find a running PLAXIS" in doctor(MODEL | {"attach": free_port()})[0].failure
    assert "Connect to PLAXIS Input" in doctor(MODEL | {"attach": plaxis.port})[0].failure


def test_a_step_is_shown_while_it_lasts_and_an_interruption_names_it(folder, plaxis, monkeypatch):
    run_program, is_shown = driver.run_program, Event()

    def until_it_is_shown(command, attempt, timeout, cancel, settings):
        run_program(command, attempt, None, is_shown, settings)
        raise KeyboardInterrupt

    monkeypatch.setattr(driver, "run_program", until_it_is_shown)
    write_project(folder, hang="calculate")
    study, path = folder.study(MODEL | {"attach": plaxis.port}), folder.home / "transcript.txt"
    examine(study, path, lambda line: line.endswith(". Calculate") and is_shown.set())
    assert '"Calculate", failed: it was interrupted' in path.read_text("utf-8")


def test_a_password_that_plaxis_repeats_is_masked(doctor, folder, plaxis, in_process):
    write_project(folder, fails=["Wall", 2, "no open sesame"], raises=True, says="a open sesame b")
    diagnosis, shown, transcript = doctor(MODEL | {"attach": plaxis.port})
    assert "a *** b" in transcript
    assert "sesame" not in diagnosis.failure + shown + transcript


@posix
def test_the_password_of_a_launch_is_masked(doctor, folder):
    write_project(folder)
    source = f"""
import sys
open({str(folder.home / "word")!r}, "w").write(word := sys.argv[2].partition("=")[2])
sys.exit("cannot use " + word)
"""
    diagnosis, shown, transcript = doctor(MODEL | {"program": folder.program("input", source)})
    assert '"Start PLAXIS", failed' in diagnosis.failure
    assert "cannot use ***" in transcript
    assert (folder.home / "word").read_text() not in diagnosis.failure + shown + transcript


@pytest.fixture
def sofistik(doctor, folder):
    def sofistik(protocol, result="UX = 0.5"):
        folder.write("wall.dat", "+PROG AQUA\nMAT 1 E {{ 100 * x }}\n$ {{ x }}")
        files = {
            "wall.prt": protocol,
            "wall.erg": f"    1 PROG AQUA\n    2 MAT 1 E 200.0\n{result}",
        }
        source = f"for name, text in {files!r}.items(): open(name, 'w').write(text)"
        model = {"type": "sofistik", "deck": "wall.dat", "program": folder.program("sps", source)}
        return doctor(model | {"outputs": {"g": {"file": "wall.erg", "pattern": "UX ="}}})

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


def test_any_other_model_is_run_as_one_step(doctor):
    diagnosis, shown, _ = doctor(FORMULA)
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
def test_a_study_that_cannot_run_is_bad_input(doctor, model, keys, words):
    diagnosis, _, transcript = doctor(model, **keys)
    assert diagnosis.is_bad_input
    assert words in transcript


def test_a_driver_that_knows_nothing_of_steps_is_followed_even_if_it_raises(doctor, monkeypatch):
    class Spring(Driver):
        stiffness = 4.0

        def run(self, inputs, folder, cancel):
            return with_outputs({"g": inputs["x"] / self.stiffness})

    monkeypatch.setattr(solver, "_driver", lambda model, home: Spring())
    assert "g = 0.5" in doctor(FORMULA)[1]
    Spring.stiffness = 0.0
    diagnosis, _, transcript = doctor(FORMULA)
    assert '"Run the model", failed: ZeroDivisionError' in diagnosis.failure
    assert "Traceback" in transcript


def test_only_a_transcript_is_overwritten(folder):
    study = folder.study(FORMULA)
    before = study.read_bytes()
    with pytest.raises(Invalid, match="is no transcript"):
        examine(study, study, print)
    assert study.read_bytes() == before
