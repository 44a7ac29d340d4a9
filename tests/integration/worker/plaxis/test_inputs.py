"""Inputs reach PLAXIS and are read back. The real client talks to a stand-in; PLAXIS is not run."""

import math

import pytest

from betaline.check import try_at_mean
from betaline_schema.errors import StudyError
from tests.integration.worker.plaxis.projects import MODEL, write_project
from tests.integration.worker.studies import ending

SAND = {"Sand": ["phi", "K0Determination", "K0Primary", "UseDefaults", "RF", "DrainageType"]}
SAND["Sand"] += ["Comments"]
LOAD = "set LineLoad_1_1.qy_start Phase_2 {{ -x }}"
WATER = ["waterlevel (0 -1) (40 {{ -x }})", "setglobalwaterlevel UserWaterLevel_1 Phase_2"]
MOVE = "move Point_1 (0 {{ -x }})"


def geometry(*commands):
    return {"geometry": list(commands), "mesh": 0.06}


def test_switches_choices_and_texts_are_set_in_their_order(run, plaxis):
    sand = {
        "K0Determination": {"text": "Manual"},
        "K0Primary": "x / 4",
        "UseDefaults": False,
        "RF": "0.8",
        "DrainageType": {"text": "Undrained (A)"},
        "Comments": {"text": 'a "loose" sand, 5 {{ x }}'},
    }
    assert ending(run({"materials": SAND}, materials={"Sand": sand})) == "ok"
    held = [plaxis.calculated[0]["Sand"][key] for key in sand]
    assert held == [1, 0.5, False, 0.8, 1, 'a "loose" sand, 5 {{ x }}']
    report = run({"materials": SAND}, materials={"Sand": dict(reversed(sand.items()))})
    assert "Sand.RF cannot be 0.8: Cannot set read-only property" in report.reason


def test_a_number_may_stand_for_a_switch_or_a_choice(run, plaxis):
    sand = {"K0Determination": 1, "UseDefaults": 0, "K0Primary": "x", "RF": "x"}
    assert ending(run({"materials": SAND}, materials={"Sand": sand})) == "ok"


def test_a_property_that_a_switch_adds_to_a_plate_is_found(run, plaxis):
    wall = {"MaterialType": {"text": "Elastoplastic"}, "Mp": "100 * x"}
    run({"materials": {"Wall": ["EI", "MaterialType"]}}, materials={"Wall": wall})
    assert plaxis.calculated[0]["Wall"]["Mp"] == 200


def test_a_variable_called_true_keeps_its_meaning(folder, plaxis, in_process):
    write_project(folder)
    model = MODEL | {"attach": plaxis.port, "materials": {"Clay": {"cRef": "true"}}}
    variables = {"true": {"distribution": "normal", "mean": 7, "sd": 1}}
    try_at_mean(folder.study(model, variables=variables))
    assert plaxis.calculated[0]["Clay"]["cRef"] == 7


def test_a_version_that_refuses_eref_gets_gref_for_the_final_poissons_ratio(run, plaxis):
    old = {"materials": {"Clay": ["cref", "Eref", "Gref", "nu"]}}
    assert ending(run(old, materials={"Clay": {"ERef": "5000 * x", "nu": 0.25}})) == "ok"
    clay = plaxis.calculated[0]["Clay"]
    assert (clay["Eref"], clay["Gref"]) == (10_000, 4000)
    report = run(old, materials={"Clay": {"ERef": "5000 * x", "Gref": 100}})
    assert "Clay.Gref was set to 100 and is 3846.15" in report.reason


def test_a_load_is_set_in_its_phases_and_for_each_of_its_parts(run, plaxis):
    commands = [
        "_set LineLoad_1.qy_start (Phase_1 Phase_2) {{ -x }}",
        "set LineLoad_1_2.qy_start Phases[2] {{ -3 * x }}",
        "set WaterConditions_1_1.RefPos Phase_1 {{ x - 2 }}",
    ]
    assert ending(run(commands=commands)) == "ok"
    loads = [plaxis.staged[f"LineLoad_1_{part}"].properties["qy_start"] for part in (1, 2)]
    assert [list(load.values()) for load in loads] == [[-1, -2, -2], [-1, -2, -6]]


def test_a_value_that_a_phase_inherits_is_read_from_the_phase_before(run):
    commands = ["set LineLoad_1_1.qy_start Phase_2 {{ -x / 2 }}"]
    assert ending(run({"ignores": ["set"]}, materials={}, commands=commands)) == "ok"


def test_geometry_is_changed_and_meshed_before_the_calculation(run, plaxis):
    moved = {"run": MOVE, "expect": {"Points[-1].y": "-12 - x"}}
    assert ending(run(**geometry(moved, 'setproperties Point_1 "x" {{ 4 * x }}'))) == "ok"
    assert plaxis.geometry["Point_1"].properties == {"x": 8, "y": -14}
    assert plaxis.meshes == [("0.06",)]


@pytest.mark.parametrize(
    ("quirks", "model", "reason"),
    [
        ({"ignores": ["set"]}, {"commands": [LOAD]}, "qy_start in Load was set to -2 and is -1"),
        ({"ignores": ["set"]}, geometry("set Point_1.y {{ x }}"), "set to 2 and is -12"),
        ({"ignores": ["set"]}, geometry("set Point_1 (10 {{ x }})"), "y was set to 2 and is -12"),
        ({"ignores": ["setproperties"]}, geometry('setproperties Point_1 "x" {{ x }}'), "is 10"),
        ({}, geometry("set Point_1.y {{ x }}", "move Point_1 (0 1)"), "set to 2 and is 3"),
        ({}, geometry("setsoillayerlevel Borehole_1 1 {{ -20 * x }}"), "-40 and is -20"),
        ({}, geometry({"run": MOVE, "expect": {"Point_1.y": "-x"}}), "set to -2 and is -14"),
        ({"level": True}, {"commands": WATER}, "y of point 1 of UserWaterLevel_1 was set to -2"),
        ({"no_mesh": True}, geometry("set Point_1.y {{ x }}"), "mesh cannot be generated"),
        (
            {"materials": SAND, "ignores": ["set"]},
            {"materials": {"Sand": {"K0Determination": {"text": "Manual"}}}},
            'was set to "Manual" and is "automatic"',
        ),
        (
            {"materials": SAND, "ignores": ["set"]},
            {"materials": {"Sand": {"UseDefaults": "false"}}},
            "was set to False and is True",
        ),
    ],
)
def test_a_value_that_did_not_take_is_refused_before_calculating(
    run, plaxis, quirks, model, reason
):
    report = run(quirks, **{"materials": {}} | model)
    assert (ending(report), plaxis.calculated) == ("crash", [])
    assert reason in report.reason


@pytest.mark.parametrize(
    ("quirks", "commands", "reason"),
    [
        ({}, [LOAD.replace("_2", "_1"), "set LineLoad_1_1.qy_start Phase_2 0"], "not active"),
        ({}, [LOAD, "set LineLoad_1.qy_start Phase_2 -5"], "a later command replaces the value"),
        ({"water_levels": 1}, WATER, "add setglobalwaterlevel UserWaterLevel_2"),
        ({"ignores": ["set"]}, ["set Tunnel_1.R {{ x }}"], 'no object "Tunnel_1"; say what to'),
        ({}, [{"run": LOAD, "expect": {"LineLoad_1_1.qy_start": "-x"}}], "no phase is named"),
    ],
)
def test_an_input_that_cannot_act_or_be_read_is_an_outage(run, plaxis, quirks, commands, reason):
    report = run(quirks, materials={}, commands=commands)
    assert (ending(report), plaxis.calculated) == ("outage", [])
    assert reason in report.reason


def test_a_command_without_inputs_need_not_be_readable(run):
    assert ending(run({"ignores": ["set"]}, materials={}, commands=["set Tunnel_1.R 2"])) == "ok"


@pytest.mark.parametrize(
    ("command", "warnings"),
    [
        ("setload {{ x }}", 1),
        ({"run": "setload {{ x }}", "expect": {}}, 0),
        ({"run": LOAD, "expect": {"LineLoad_1_1.qy_start Load": "-x"}}, 0),
    ],
)
def test_a_command_whose_input_nothing_reads_back_gets_a_warning(
    folder, plaxis, in_process, command, warnings
):
    write_project(folder)
    trial = try_at_mean(folder.study(MODEL | {"attach": plaxis.port, "commands": [command]}))
    assert ending(trial.report) == "ok"
    assert ["nothing shows whether" in each for each in trial.warnings] == [True] * warnings


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"geometry": ["set Point_1.y {{ x }}"]}, r"geometry: needs a new mesh"),
        (geometry(MOVE), r"geometry\[0\]: nothing shows whether"),
        ({"mesh": "fine"}, "mesh: expected what follows mesh"),
        ({"commands": [{"run": LOAD}]}, r'commands\[0\]: the key "expect" is missing'),
        ({"commands": [{"run": LOAD, "expect": {"A.b": "y"}}]}, 'unknown variable "y"'),
        ({"materials": {"Clay": {"K0": "Manual"}}}, r"Clay.K0: unknown variable.*\{text: "),
        ({"materials": {"Clay": {"K0": "Undrained (A)"}}}, r"Clay.K0: .*\{text: "),
        ({"materials": {"Clay": {"K0": {"txt": "a"}}}}, 'Clay.K0: .*did you mean "text"'),
        ({"materials": {"Clay": {"K0": "2 *"}}}, r"materials.Clay.K0: "),
    ],
)
def test_a_mistake_in_the_study_gets_one_message_at_its_place(folder, model, message):
    write_project(folder)
    with pytest.raises(StudyError, match=message) as refusal:
        folder.load(**MODEL | {"attach": 1} | model)
    assert len(refusal.value.problems) == 1


def test_the_excavation_sets_soil_geometry_water_and_load(folder, plaxis, in_process):
    sand = {"Sand": ["phi", "ERef", "K0Determination", "K0Primary"]}
    write_project(folder, "excavation", sand, ["Initial phase", "Excavation", "High water"])
    trial = try_at_mean(folder.example("plaxis-excavation", attach=plaxis.port))
    assert (ending(trial.report), trial.warnings) == ("ok", [])
    last = plaxis.phases[2]
    held = [
        plaxis.calculated[0]["Sand"]["K0Primary"],
        plaxis.levels[1],
        plaxis.geometry["Borehole_1"].properties["Head"],
        plaxis.geometry["Point_1"].properties["y"],
        last.water_level.properties["Points"].items[-1].properties["y"] - 6,
        plaxis.staged["LineLoad_1_1"].properties["qy_start"][last.guid],
    ]
    assert held == pytest.approx([1 - math.sin(math.radians(32)), -7, -2, -14, -1.2, -15])
