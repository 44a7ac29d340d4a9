"""Real studies of each kind of question, as the report and the summary show their answers."""

import hashlib
import json
import math
import shlex
from pathlib import Path
from statistics import NormalDist

import pytest
from sqlalchemy import update
from typer.testing import CliRunner

import betaline
from betaline.cli import app
from betaline.data_folder import DataFolder
from betaline_schema.refusals import Invalid
from betaline_services.reporting import study_data
from betaline_services.runtime import versions
from betaline_services.store.tables import OfferRow, StudyRow
from tests.support.beam import Beam
from tests.support.report_page import Page

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

MARKUP = "<script>x</script>$\\a$"
STRENGTH = {"distribution": "normal", "mean": 10, "sd": 1.5, "unit": "kN"}
LOAD = {"distribution": "normal", "mean": 5, "sd": 1, "unit": "kN"}
SD = math.hypot(1.5, 1)
COLLAPSE = "if strength < 7.5: raise betaline.Incompatible(f'it collapses at {strength}')"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with DataFolder(tmp_path / ".betaline") as folder:
        yield folder


def run(margin="strength - load", **changes):
    study = {
        "name": "beam",
        "variables": {"strength": STRENGTH, "load": LOAD} | changes.pop("variables", {}),
        "model": {"name": "beam", "type": "formula", "outputs": {"margin": margin}},
        "failure": "margin < 0",
        "accuracy": 0.2,
    }
    Path("my study.json").write_text(json.dumps(study | changes))
    return betaline.run("my study.json")


def say(*words):
    """Return what a command prints, with single spaces within each line."""
    done = CliRunner().invoke(app, list(words), catch_exceptions=False)
    return "\n".join(" ".join(line.split()) for line in done.stdout.splitlines())


def missing(text, *needed):
    return [each for each in needed if each not in text]


def test_a_verdict_that_collapsed_runs_reverse_is_not_green_until_the_study_settles_it(
    folder, tmp_path
):
    beam = Beam(tmp_path / "beam", COLLAPSE, target_beta=2.8, accuracy=0.3)
    result = betaline.run(beam.file)
    [other] = result.alternatives
    # Collapse alone has the beta (10 − 7.5) / 1.5, and hardly anything else fails.
    assert other.beta == pytest.approx(2.5 / 1.5, abs=0.3)
    both = f"{result.beta:.2f}", f"{other.beta:.2f}", "on_incompatible: fail", "is not met"
    page = Page(folder.report(result.id))
    assert (result.verdict, page.verdict_class) == ("undecided", "undecided")
    assert missing(page.first_page.partition("Reliability index β")[0], *both) == []
    assert missing(say("show", result.id), "target_beta 2.8: undecided", *both) == []
    assert "undecided" in say("list")

    stated = json.loads(Path(beam.file).read_text()) | {"on_incompatible": "condition"}
    Path(beam.file).write_text(json.dumps(stated))
    assert betaline.run(beam.file).id == result.id
    page = Page(folder.report(result.id))
    assert page.verdict_class == "met"
    assert missing(page.first_page.partition("Reliability index β")[0], *both) == []


def test_every_failed_run_is_listed_or_the_report_says_how_many_are_not(
    folder, tmp_path, monkeypatch
):
    extra = COLLAPSE.replace("7.5", "10")
    beam = Beam(tmp_path / "beam", extra, method="monte-carlo", max_evaluations=40)
    study = betaline.run(beam.file).id
    failed = folder.evaluations(study, outcome="incompatible")
    assert len(failed) > 12
    page = Page(folder.report(study))
    for each in failed:
        [(reason, strength, _)] = [row for row in page.cells(str(each.number)) if ":" in row[0]]
        assert reason == f"No solution: {each.reason}"
        assert float(strength) == pytest.approx(each.inputs["strength"], rel=1e-3)
    digest = hashlib.sha256((tmp_path / "beam/model.py").read_bytes()).hexdigest()
    assert (page.cells("model.py"), page.cells("Type")) == ([[digest]], [["python"]])

    monkeypatch.setattr(study_data, "MAX_UNANSWERED", 10)
    assert f"the first 10 of {len(failed)} runs" in Page(folder.report(study)).text


def test_outputs_that_leave_failure_undefined_are_listed_as_failed_runs(folder):
    study = run(failure="sqrt(margin - 5) < 0.1", method="monte-carlo", max_evaluations=12).id
    undefined = [each.number for each in folder.evaluations(study) if each.outputs["margin"] < 5]
    rows = Page(folder.report(study)).rows
    assert [int(row[0]) for row in rows if row[1].startswith("Unusable")] == undefined != []


def test_a_report_gives_the_versions_that_made_each_part_of_the_study(folder, monkeypatch):
    keys = {"method": "monte-carlo", "max_evaluations": 4}
    monkeypatch.setattr(versions, "installed", lambda: "Betaline 0.0.1")
    study = run(**keys).id
    monkeypatch.setattr(versions, "installed", lambda: "Betaline 0.0.2")
    assert Page(folder.report(study)).cells("Computed with") == [["Betaline 0.0.1"]]
    folder.resume(study, 8)
    run(**keys)
    page = Page(folder.report(study))
    [[made]] = page.cells("Computed with")
    assert made.startswith("Betaline 0.0.1; from step")
    assert made.endswith("Betaline 0.0.2")
    assert page.cells("From the stored study")[0][0].endswith("--max-evaluations 8")

    with folder.database.writing() as tx:  # This is how an earlier release has left it.
        tx.execute(update(StudyRow).values(versions=None))
        tx.execute(update(OfferRow).values(contents=None))
    page = Page(folder.report(study))
    assert (page.cells("Computed with"), page.cells("Type")) == ([["Not recorded"]], [])


@pytest.mark.parametrize("start", ["From the stored study", "From its file"])
def test_the_command_in_a_report_repeats_the_study(folder, start):
    first = run(method="importance", seed=7, accuracy=0.5)
    [[command]] = Page(folder.report(first.id)).cells(start)
    again = json.loads(say(*shlex.split(command)[1:], "--json"))
    assert again["id"] != first.id
    assert (again["pf"], again["evaluations"]) == (first.pf, first.evaluations.model_dump())


def test_a_design_point_has_units_derived_inputs_and_partial_factors(folder):
    variables = {
        "load": LOAD | {"characteristic_quantile": 0.95, "description": MARKUP},
        "moment": {"value": "2 * load", "unit": "kNm"},
    }
    about = dict.fromkeys(("project", "author", "revision", "description"), MARKUP)
    outputs = {"margin": {"unit": "kNm"}}
    study = run("2 * strength - moment", variables=variables, about=about, outputs=outputs).id
    design, characteristic = 5 + 5 / 3.25, 5 + 1.645  # x = mean + sd² · margin / Σ sd²
    page = Page(folder.report(study))
    for name, size in (("load [kN]", 1), ("moment [kNm]", 2)):
        given, value, influence, factor = page.cells(name)[-1]
        expected = [size * characteristic, size * design, design / characteristic]
        assert [*map(float, (given, value, factor))] == pytest.approx(expected, rel=0.02)
        assert (influence == "derived") == (size == 2)
    assert page.first_page.count(MARKUP) == 4
    assert missing(page.first_page, "margin is in kNm", "Checked by") == []
    assert "margin [kNm]" in page.plots["Leave-one-out check"]
    assert "script" not in page.tags

    lines = {line.split()[0]: line for line in say("show", study).splitlines() if line}
    assert " kN influence -0.5" in lines["load"]
    assert " kNm derived characteristic 13.29 partial factor 0.9" in lines["moment"]


def test_the_report_says_what_a_characteristic_value_and_each_target_belong_to(folder):
    load = LOAD | {"mean": 4, "characteristic_quantile": 0.98, "maximum_of": 50}
    limit_states = {"bending": "margin < 0", "sag": {"failure": "margin < 1", "target_beta": 1}}
    study = run(variables={"load": load}, failure=None, limit_states=limit_states, target_beta=2)
    page = Page(folder.report(study.id))
    needed = 'states β = 2 for "bending" and β = 1 for "sag", and', 'For "bending": The runs rule'
    assert missing(page.first_page, *needed) == []
    assert "The characteristic value of load is for one draw" in page.text


def test_a_structure_that_never_fails_meets_its_target_by_a_bound(folder):
    result = run("strength - load + 20", target_beta=3.8)
    page = Page(folder.report(result.id))
    assert (result.verdict, page.verdict_class) == ("met", "met")
    assert "β> 7." in page.first_page
    assert "provisional" not in page.text
    assert missing(say("show", result.id), "beta above 7.", "3.8: met") == []


def test_each_limit_state_has_its_verdict_and_can_be_checked(folder):
    limit_states = {
        MARKUP: {"failure": "margin < 0", "target_beta": 2},
        "sag": {
            "failure": "margin < 2",
            "target_beta": {"consequence_class": "CC1", "years": 50},
        },
    }
    study = run(failure=None, limit_states=limit_states).id
    governing, named = betaline.verify(study, 150), betaline.verify(study, 150, limit_state=MARKUP)
    for check, limit in ((governing, 2), (named, 0)):
        assert check.pf == pytest.approx(NormalDist(5, SD).cdf(limit), rel=0.4)
    assert {each.limit_state for each in folder.result(study).checks} == {"sag", MARKUP}
    with pytest.raises(Invalid, match='did you mean "sag"'):
        betaline.verify(study, 10, limit_state="sagg")

    page = Page(folder.report(study))
    for name, limit, rest in ((MARKUP, 0, ["2", "met"]), ("sag", 2, ["3.3", "not met"])):
        row = page.cells(name)[0]
        assert float(row[2]) == pytest.approx((5 - limit) / SD, abs=0.05)
        assert (row[0], row[-2:]) == (f"margin < {limit}", rest)
        assert f"Design point: {name}" in page.text
        assert name[:9] in page.plots["Reliability index"]
    needed = 'Target β = 3.3 of "sag": not met', "CC1 over 50 years", 'A check of "sag" with'
    assert missing(page.first_page, *needed) == []
    assert "limit state" in page.plots["Limit state"]
    assert "script" not in page.tags
    needed = "3.3 not met", 'limit state "sag"', f"check {named.id[:8]}: "
    assert missing(say("show", study), *needed) == []


def sized(upper):
    depth = {"lower": 1, "upper": upper, "step": 0.1, "unit": "m"}
    design = {"variables": {"depth": depth}, "minimise": "100 * depth"}
    return run("depth * strength - load", target_beta=3.8, design=design)


def test_a_design_is_shown_with_its_curve_and_checked_at_its_values(folder):
    # beta = (10 d − 5) / √(2.25 d² + 1) is 3.65 at 1.3, and 3.87 at 1.4.
    study = sized(2).id
    check = betaline.verify(study, 150)
    assert {each.inputs["depth"] for each in folder.evaluations(check.id)} == {1.4}
    assert check.beta == pytest.approx(9 / math.hypot(2.1, 1), abs=0.1)
    page = Page(folder.report(study))
    assert page.cells("depth [m]") == [["1.4", "1 to 2, in steps of 0.1"], ["1", "2", "0.1"]]
    assert missing(page.first_page, "Chosen design", "100 * depth, is 140", "and agrees") == []
    assert missing(page.plots["β against the design"], "depth [m]", "chosen") == []
    assert "chosen design (cost 140)\ndepth 1.4 m" in say("show", study)


def test_a_design_that_falls_short_is_not_called_chosen(folder):
    study = sized(1.2).id
    page, summary = Page(folder.report(study)), say("show", study)
    assert page.verdict_class == "not_met"
    assert page.cells("depth [m]")[0][-1] == "at its upper bound"
    for text in (page.first_page, summary):
        assert "does not meet every target" in text
        assert "chosen design" not in text.lower()


def test_a_curve_over_an_input_is_labelled_with_that_input(folder):
    study = run(
        "strength - load - water",
        variables={"water": {"value": 1, "unit": "m"}},
        fragility={"variable": "water", "thresholds": [0, 2]},
    ).id
    page = Page(folder.report(study))
    assert ["water [m]", "pf", "β", "95% interval of β"] in page.rows
    assert float(page.cells("2")[0][1]) == pytest.approx(3 / SD, abs=0.05)
    assert "The answer is for water = 1 m." in page.first_page
    assert missing(page.plots["Fragility curve"], "water [m]", "pf, given water") == []
    summary = say("show", study)
    assert "pf given the input water\nwater [m] pf beta" in summary
    assert "derived" not in summary


def test_check_shows_design_variables_limit_states_and_targets():
    cc2 = {"consequence_class": "CC2", "years": 50}
    study = {
        "name": "beam",
        "variables": {"strength": STRENGTH | {"mean": "10 * b"}, "load": LOAD, "area": "b^2"},
        "model": {"name": "beam", "type": "formula", "outputs": {"g": "strength - load / area"}},
        "outputs": {"g": {"unit": "kN"}},
        "limit_states": {"bending": "g < 0", "sag": {"failure": "g < 1", "target_beta": 1.5}},
        "target_beta": cc2,
        "design": {
            "variables": {"b": {"lower": 1, "upper": 3, "step": 0.5, "unit": "m"}},
            "minimise": "area",
            "subject_to": "b <= 2.5",
        },
    }
    Path("study.json").write_text(json.dumps(study))
    needed = (
        "outputs g = 18.75 kN",
        "b m design 2 1 to 3, in steps of 0.5",
        "strength kN normal 20 1.5 17.53 22.47 2.5 to 37.5",  # 5 sd beyond the means 10 and 30
        "area derived 4 1 to 9",
        "bending g < 0 3.8 (EN 1990, CC2, 50-year period)",
        "sag g < 1 1.5",
        "minimise area",
        "subject to b <= 2.5",
    )
    assert missing(say("check", "study.json").splitlines(), *needed) == []
