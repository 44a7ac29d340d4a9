"""These tests run the vendor's real client against a stand-in. PLAXIS itself is never run."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest

pytest.importorskip("plxscripting", reason="needs the plaxis extra")

from betaline.check import try_at_mean
from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Outcome
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import joint
from betaline_worker.drivers import plaxis as driver
from betaline_worker.reports import without_outputs
from tests.integration.worker.bench import alive, pids
from tests.integration.worker.plaxis.projects import LAUNCHER, MODEL, MOMENT, posix, write_project
from tests.integration.worker.studies import ending
from tests.support.servers import free_port


def test_every_kind_of_result_is_read_from_its_own_phase(run, plaxis, folder):
    outputs = {
        "g": MOMENT,
        "early": MOMENT | {"phase": "Phase_1", "take": "min"},
        "plate": MOMENT | {"of": "Plate_1"},
        "point": {"phase": "Load", "result": "Soil.Uy", "at": [0, 0.25]},
        "safety": {"phase": "Load", "reached": "SumMsf"},
    }
    report = run(outputs=outputs, commands=["setload {{ x / 4 }}"])
    assert report.outputs == {"g": 60, "early": -30, "plate": 10, "point": 5, "safety": 2}
    assert "setload 0.5" in plaxis.commands
    assert plaxis.opened == [folder.attempt / "wall.p2dx"]


def test_the_spellings_of_older_versions_work(run):
    assert run({"title": "MaterialName"}, materials={"Clay": {"cref": "x"}}).outputs == {"g": 12}


@pytest.mark.parametrize("request_", ["/members", "/list"])
def test_output_is_opened_again_when_it_mixes_up_a_reply(run, request_):
    assert run({"mixes_up": [request_]}).outputs == {"g": 60}


def test_only_the_listed_phases_are_calculated(run):
    report = run({"fails": ["Wall", 2, 101]}, phases=["Gravity", "Load"])
    assert report.outputs == {"g": 60}


@pytest.mark.parametrize(
    ("quirks", "ends", "reason"),
    [
        ({"fails": ["Gravity", 2, 101]}, "incompatible", "Gravity failed with code 101"),
        ({"fails": ["Gravity", 2, 111], "raises": True}, "incompatible", "code 111"),
        ({"fails": ["Gravity", 4, 102]}, "non_converged", "code 102 at SumMstage 0.625"),
        ({"fails": ["Wall", 2, 101]}, "non_converged", "Wall failed"),
        ({"fails": ["Gravity", 2, 254]}, "crash", "254"),
        ({"fails": ["Wall", 0, 0]}, "crash", "Wall was not calculated"),
        ({"refuses": True}, "crash", "a material is not valid"),
        ({"empty": True}, "outage", "empty project"),
        ({"no_output": True}, "outage", "Output did not start"),
        ({"mixes_up": ["/list"] * 3}, "outage", "keeps mixing up"),
    ],
)
def test_a_calculation_that_did_not_succeed_gives_no_number(run, quirks, ends, reason):
    report = run(quirks)
    assert (ending(report), report.outputs) == (ends, {})
    assert reason in report.reason


def test_error_codes_can_be_given_another_meaning(run):
    assert ending(run({"fails": ["Gravity", 2, 40]}, collapse_codes=40)) == "incompatible"


@pytest.mark.parametrize(
    ("model", "ends", "reason"),
    [
        ({"materials": {"Clay": {"c_ref": "x"}}}, "outage", 'did you mean "cRef"'),
        ({"materials": {"Klay": {"cRef": "x"}}}, "outage", 'did you mean "Clay"'),
        ({"materials": {"Clay": {"Rinter": "x"}}}, "crash", "Clay.Rinter cannot be 2"),
        ({"materials": {"Clay": {"K0NC": "x"}}}, "crash", "was set to 2 and is 1"),
        ({"materials": {"Clay": {"cRef": "sqrt(-x)"}}}, "crash", "no finite value"),
        ({"commands": ["setlaod {{ x }}"]}, "crash", "no command setlaod"),
        ({"incompatible_phases": "Gravty"}, "outage", 'did you mean "Gravity"'),
        ({"phases": ["Gravity"]}, "outage", "add it to phases"),
        ({"outputs": {"g": MOMENT | {"result": "Plate.M2"}}}, "outage", 'did you mean "M2D"'),
        ({"outputs": {"g": MOMENT | {"of": "Plate_9"}}}, "outage", "Plate_9"),
        ({"outputs": {"g": MOMENT | {"at": [-1, 0]}}}, "crash", "not found"),
    ],
)
def test_a_name_or_value_that_plaxis_does_not_take_is_told(run, model, ends, reason):
    report = run(**model)
    assert ending(report) == ends
    assert reason in report.reason


def test_200_000_nodes_are_counted_and_then_fetched_in_one_request(run, plaxis):
    assert run({"more_nodes": 200_000}).outputs == {"g": 60}
    queries = [query for path, action in plaxis.requests for query in action.get("listqueries", ())]
    methods = [q["method"] for q in queries if plaxis.things[q["guid"]].kind == "PlxValues"]
    assert methods == ["count", "sublist"]


def test_a_slice_that_comes_short_is_continued_or_refused(run):
    assert run({"longest_slice": 40}).outputs == {"g": 60}
    assert "gave 0 of 152 values" in run({"longest_slice": 0}).reason


@pytest.mark.parametrize(("result", "ends"), [("Plate.M2D", "ok"), ("Plate.Q", "outage")])
def test_output_is_closed_whether_or_not_it_gave_the_results(run, plaxis, result, ends):
    assert ending(run(outputs={"g": MOMENT | {"result": result}})) == ends
    assert any(line.startswith("view") for line in plaxis.commands)
    assert not plaxis.output_is_open


def test_output_can_be_left_open_where_it_would_not_open_again(run, plaxis, folder):
    report = run({"opens_once": True, "mixes_up": ["/list"]})
    assert (ending(report), "close_output: false" in report.reason) == ("outage", True)
    assert run({"opens_once": True, "mixes_up": ["/list"]}, close_output=False).outputs == {"g": 60}
    assert plaxis.output_is_open
    models = [folder.load(**MODEL, attach=1, close_output=each) for each in (True, False)]
    assert models[0].served.fingerprint == models[1].served.fingerprint


@pytest.mark.parametrize(
    ("log", "ends", "reason"),
    [
        ("Soil body seems to collapse", "incompatible", "code 101"),
        ("Not enough load steps.", "non_converged", "code 102"),
        ("Step 101 of phase 1: ultimate state not reached [Error code: 102]", "non_converged", ""),
        ("土体似乎要倒塌 [错误代码: 111]", "incompatible", "code 111"),
        ("Der Boden versagt", "incompatible", "code 111"),
        ("Stopped in step 101", "crash", "give its text a code in log_texts"),
        ("Not enough load steps, or soil body collapses", "crash", "no code"),
        ("", "crash", "no code"),
    ],
)
def test_a_log_of_text_counts_as_its_code_and_never_as_a_guess(run, log, ends, reason):
    report = run({"fails": ["Gravity", 2, log]}, log_texts={"boden versagt": 111})
    assert ending(report) == ends
    assert reason in report.reason
    assert log in report.reason


def test_a_reply_outside_the_code_page_leaves_a_collapse_a_collapse(folder, plaxis, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")  # as for a pipe on Western Windows
    says = "ΣMstage < 1: 土体似乎要倒塌"
    write_project(folder, fails=["Gravity", 2, 101], raises=True, says=says)
    report = folder.run(folder.load(**MODEL, attach=plaxis.port))
    assert ending(report) == "incompatible"
    assert says in report.log


def test_an_empty_reply_is_not_the_number_one(run):
    assert ending(run({"silent": True}, outputs={"g": MOMENT | {"at": [0, 0]}})) == "crash"


def test_a_wrong_password_or_a_closed_port_is_an_outage(run, monkeypatch):
    monkeypatch.setenv("BETALINE_PLAXIS_PASSWORD", "another word")
    for report, reason in [(run(), "password"), (run(attach=free_port()), "no PLAXIS listens")]:
        assert ending(report) == "outage"
        assert reason in report.reason


def test_a_project_without_its_data_folder_or_inputs_is_refused(folder):
    folder.write("wall.p2dx", "{}")
    with pytest.raises(StudyError, match=r"wall\.p2dxdat"):
        folder.load(**MODEL, attach=1)
    with pytest.raises(StudyError, match="no input reaches"):
        folder.load(**MODEL | {"materials": {}}, attach=1)


def test_attempts_take_turns_at_an_attached_instance(folder, plaxis):
    write_project(folder)
    solver = folder.load(**MODEL, attach=plaxis.port)
    with ThreadPoolExecutor() as pool:
        reports = pool.map(
            lambda x: solver.run({"x": x}, folder.home / str(x), Event()), [1.0, 2.0]
        )
    assert [report.outputs for report in reports] == [{"g": 30}, {"g": 60}]


@pytest.mark.parametrize(
    ("moment", "ends"),
    [("open", "outage"), ("mesh", "crash"), ("calculate", "non_converged"), ("view", "crash")],
)
def test_only_a_time_out_in_the_calculation_is_non_converged(
    folder, plaxis, monkeypatch, moment, ends
):
    """The time is up when the stand-in hangs, however long that took."""
    run_program = driver.run_program

    def until_it_hangs(command, attempt, timeout, cancel, settings):
        log = run_program(command, attempt, None, plaxis.hangs, settings).log
        return without_outputs(Outcome.NON_CONVERGED, "timed out", log)

    monkeypatch.setattr(driver, "run_program", until_it_hangs)
    write_project(folder, hang=moment)
    assert ending(folder.run(folder.load(**MODEL, mesh=0.06, attach=plaxis.port))) == ends


@posix
def test_a_launched_instance_is_used_again_and_ends_with_the_solver(folder, in_process):
    write_project(folder)
    with closing(folder.load(**MODEL, program=folder.program("input", LAUNCHER, "-P"))) as solver:
        assert [folder.run(solver, x=x).outputs for x in (1, 2)] == [{"g": 30}, {"g": 60}]
        assert len(pids(folder.home)) == len(alive(folder.home)) == 1
    assert not alive(folder.home)


@posix
@pytest.mark.parametrize(
    ("quirks", "model", "reason"),
    [
        ({"hang": "calculate"}, {"timeout": 1}, "timed out"),
        ({"dies": True}, {}, "PLAXIS broke off"),
        ({}, {"seats": 1}, ""),
    ],
)
def test_a_launched_instance_that_failed_or_holds_a_seat_is_ended(folder, quirks, model, reason):
    write_project(folder, **quirks)
    program = folder.program("input", LAUNCHER, "-P")
    with closing(folder.load(**MODEL, **model, program=program)) as solver:
        assert reason in folder.run(solver).reason
        assert pids(folder.home)
        assert not alive(folder.home)


@posix
@pytest.mark.parametrize(
    ("source", "seconds", "reason"),
    [
        ("raise SystemExit('no licence')", 100, "no licence"),
        ("import time; time.sleep(100)", 0.2, "did not listen"),
    ],
)
def test_an_instance_that_does_not_start_is_an_outage(folder, source, seconds, reason):
    write_project(folder)
    program = folder.program("input", source)
    report = folder.run(folder.load(**MODEL, program=program, start_timeout=seconds))
    assert ending(report) == "outage"
    assert reason in report.reason


def test_the_dyke_has_ten_dimensions_and_sets_the_papers_means(folder, plaxis, in_process):
    soils = ["Dyke clay", "Sandy clay", "Peat", "Heavy clay"]
    keys = ["phi", "lambdaModified", "kappaModified", "POP"]
    materials = {f"{soil} {zone}": keys for soil in soils for zone in ("NC", "OC")}
    write_project(folder, "dyke", materials, ["Initial phase", "Redistribution", "Traffic load"])
    assert joint(read_study(folder.example("plaxis-dyke")).study).dimension == 10
    trial = try_at_mean(folder.example("plaxis-dyke", attach=plaxis.port))
    assert (ending(trial.report), trial.warnings) == ("ok", [])
    peat = [plaxis.calculated[0]["Peat OC"][key] for key in keys]
    assert peat == pytest.approx([math.degrees(math.atan(0.918)), 1 / 6.4, 1 / 64, 236.8 - 40])


def test_the_embankment_sets_the_papers_means(folder, plaxis, in_process):
    flow = ["PermHorizontalPrimary", "PermVertical"]
    materials = {
        "Sand": ["phi", "cRef", "E50Ref", "EOedRef", "EURRef", *flow],
        "Clay": ["lambda", "kappa", "M", "OCR", *flow],
    }
    write_project(folder, "embankment", materials, ["Initial phase", "50 years"])
    trial = try_at_mean(folder.example("plaxis-embankment", attach=plaxis.port))
    assert ending(trial.report) == "ok"
    # The stand-in's result is no settlement in metres, so only `failure` may be questioned.
    assert all(": failure: " in warning for warning in trial.warnings)
    clay = [plaxis.calculated[0]["Clay"][key] for key in materials["Clay"]]
    assert clay == pytest.approx([0.15, 0.03, 0.8773, 2, 1.296e-3, 1.296e-3], rel=1e-4)
