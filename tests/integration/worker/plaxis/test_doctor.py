"""`betaline doctor` follows an attempt in PLAXIS, here a stand-in, and masks its password."""

from threading import Event

import pytest

from betaline.doctor import examine
from betaline_worker.drivers import plaxis as driver
from tests.integration.worker.plaxis.projects import MODEL, MOMENT, posix, write_project
from tests.integration.worker.test_doctor import doctor, titles
from tests.support.servers import free_port
from tests.support.shell import Shell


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
    folder, plaxis, in_process, quirks, model, step, advice
):
    write_project(folder, **quirks)
    diagnosis, shown, transcript = doctor(folder, MODEL | {"attach": plaxis.port} | model)
    assert titles(shown)[-1].startswith(step)
    assert f'step {len(titles(shown))}, "{step}' in diagnosis.failure
    assert advice in diagnosis.failure
    assert "FAILED" in transcript


def test_a_closed_port_is_told_from_a_wrong_password(folder, plaxis, in_process, monkeypatch):
    write_project(folder)
    monkeypatch.setenv("BETALINE_PLAXIS_PASSWORD", "another word")
    assert "Find a running PLAXIS" in doctor(folder, MODEL | {"attach": free_port()})[0].failure
    assert "Connect to PLAXIS Input" in doctor(folder, MODEL | {"attach": plaxis.port})[0].failure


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


def test_a_password_that_plaxis_repeats_is_masked(folder, plaxis, in_process):
    write_project(folder, fails=["Wall", 2, "no open sesame"], raises=True, says="a open sesame b")
    diagnosis, shown, transcript = doctor(folder, MODEL | {"attach": plaxis.port})
    assert "a *** b" in transcript
    assert "sesame" not in diagnosis.failure + shown + transcript


@posix
def test_the_password_of_a_launch_is_masked(folder):
    write_project(folder)
    source = f"""
import sys
open({str(folder.home / "word")!r}, "w").write(word := sys.argv[2].partition("=")[2])
sys.exit("cannot use " + word)
"""
    diagnosis, shown, transcript = doctor(
        folder, MODEL | {"program": folder.program("input", source)}
    )
    assert '"Start PLAXIS", failed' in diagnosis.failure
    assert "cannot use ***" in transcript
    assert (folder.home / "word").read_text() not in diagnosis.failure + shown + transcript
