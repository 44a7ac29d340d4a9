"""A user is the worker: in Python, and with a sheet that goes through other programs."""

import csv
import runpy
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import yaml
from scipy import stats
from typer.testing import CliRunner

import betaline
from betaline import examples
from betaline.cli import app
from betaline.data_folder import DataFolder
from tests.support.beam import PF
from tests.support.rig import STUDY as BEAM
from tests.support.workbooks import workbook

STUDY = BEAM | {"model": {"name": "beam", "type": "manual"}}


def solve(inputs):
    return {"margin": inputs["strength"] - inputs["load"]}


def three_digits(value):
    return float(f"{value:.3g}")


def finish(by_hand, answer=solve):
    while points := by_hand.ask(4):
        for point in points:
            by_hand.tell(point, answer(point.inputs))
    return by_hand.result()


def test_only_a_named_model_is_given_its_earlier_runs():
    unnamed = {"variables": BEAM["variables"], "failure": "margin < 0"}
    for study, is_reused in ((unnamed, False), (STUDY, True)):
        with betaline.Study(study) as by_hand:
            assert finish(by_hand).pf == pytest.approx(PF, rel=0.05)
        with betaline.Study(study) as again:
            assert (again.ask() == []) is is_reused


def test_points_stay_open_until_they_are_told():
    with betaline.Study(STUDY) as by_hand:
        first = by_hand.ask(3)
        by_hand.tell(first[1], betaline.NonConverged("no equilibrium"))
        by_hand.tell(first[1], betaline.NonConverged)
    with betaline.Study(STUDY) as by_hand:
        later = by_hand.ask(3)
        assert later[:2] == [first[0], first[2]]
        assert later[2].number == 4
        by_hand.tell(first[0], betaline.Incompatible())
        result = by_hand.result()
        assert len(stored()[1][1].attempts) == 1
    counts = result.evaluations
    assert (counts.total, counts.incompatible, counts.non_converged) == (2, 1, 1)
    assert "by hand" in result.message


@pytest.mark.parametrize("method", ["auto", "ak-mcs"])
def test_rounded_inputs_are_kept_and_no_point_is_asked_twice(method):
    made = []
    with betaline.Study(STUDY | {"method": method}) as by_hand:
        while points := by_hand.ask(4):
            for point in points:
                run = {name: three_digits(value) for name, value in point.inputs.items()}
                made.append((tuple(point.inputs.values()), run))
                by_hand.tell(point, solve(run), inputs=run)
        result = by_hand.result()
    assert result.status == "converged"
    assert result.pf == pytest.approx(PF, rel=0.1)
    assert len({asked for asked, _ in made}) == len(made)
    assert [{n: row[n] for n in made[0][1]} for row in result.table()] == [x for _, x in made]


def test_a_correction_reaches_the_result_and_every_copy_of_the_run():
    with betaline.Study(STUDY) as by_hand:
        [median] = by_hand.ask()
        by_hand.tell(median, 50)
    edited = STUDY | {"failure": "margin < 1"}
    with betaline.Study(edited) as second:
        second.tell(median, 5)
        assert finish(second).pf == pytest.approx(stats.norm.cdf(-4 / 3.25**0.5), rel=0.05)
        second.tell(median, betaline.NonConverged())
        assert stored()[0].status == "running"
        second.tell(median, 5)
    with betaline.Study(STUDY | {"failure": "margin < 2"}) as third:
        assert third.result().table()[0]["margin"] == 5
    assert "margin = 50\n" in command("evaluation", median.study, "1")


LOGNORMAL = {"distribution": "lognormal", "mean": 5, "sd": 1}
DERIVED = {"variables": BEAM["variables"] | {"load": LOGNORMAL, "k": 17.64, "twice": "2 * load"}}


@pytest.mark.parametrize(
    ("changes", "inputs", "words"),
    [
        (DERIVED, {"load": -1}, "do not allow .load = -1 in place of 4.9"),
        (DERIVED, {"k": 18}, "that is the constant 17.64"),
        (DERIVED, {"load": 7}, "its other inputs give 14"),
        (DERIVED, {"lod": 7}, 'did you mean "load"'),
        (DERIVED, {"load": float("nan")}, "no finite number"),
        ({"method": "form"}, {"load": 5.01}, "needs exactly those"),
    ],
)
def test_a_run_that_cannot_be_right_is_refused_and_stays_open(changes, inputs, words):
    with betaline.Study(STUDY | changes) as by_hand:
        [point] = by_hand.ask()
        with pytest.raises(betaline.Refused, match=words):
            by_hand.tell(point, 5, inputs=inputs)
        assert by_hand.ask() == [point]


def test_a_rounded_constant_is_on_record_and_does_not_cost_the_run():
    with betaline.Study(STUDY | DERIVED) as by_hand:
        [point] = by_hand.ask()
        by_hand.tell(point, 5, inputs={n: three_digits(x) for n, x in point.inputs.items()})
        result = by_hand.result()
    assert result.table()[0]["k"] == 17.6
    assert any("rounded k" in each for each in result.warnings)
    with betaline.Study(STUDY | DERIVED | {"accuracy": 0.1}) as edited:
        assert edited.result().evaluations.reused == 1


def command(*words):
    done = CliRunner().invoke(app, words, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


def stored():
    with DataFolder(Path(".betaline")) as folder:
        result = folder.studies()[0]
        return result, folder.evaluations(result.id)


def test_the_slope_is_solved_with_rounded_inputs_and_a_workbook_saved_by_another_program():
    slope = examples.shipped()["slope"]
    evaluate = runpy.run_path(str(slope / "model.py"))["evaluate"]
    study = yaml.safe_load((slope / "study.yaml").read_text())
    study["model"] = {"name": "slope", "type": "manual"}
    Path("study.yaml").write_text(yaml.safe_dump(study))
    made = []
    while "no more runs" not in command("ask", "study.yaml", "--count", "4", "--out", "runs.xlsx"):
        headings, *rows = openpyxl.load_workbook("runs.xlsx").active.values
        assert len(rows) <= 4
        filled = []
        for row in rows:
            cells = dict(zip(headings, row, strict=True))
            cells |= {name: three_digits(cells[name]) for name in ("c [kPa]", "phi [deg]")}
            inputs = {"c": cells["c [kPa]"], "phi": cells["phi [deg]"], "gamma": cells["gamma"]}
            filled.insert(0, [*(cells | {"fs": round(evaluate(inputs)["fs"], 3)}).values()])
            made.append(inputs)
        with workbook("runs.xlsx", [["Runs of Tuesday"], [], headings, *filled]):
            pass
        command("tell", "study.yaml", "runs.xlsx")
    result, evaluations = stored()
    assert result.status == "converged"
    assert result.pf == pytest.approx(0.0804, rel=0.05)  # See the example's README.
    assert [each.inputs for each in evaluations if each.outcome] == made


class Sheet:
    """This is the CSV file from a first `betaline ask`, as a list of rows."""

    def __init__(self, study=STUDY):
        Path("study.yaml").write_text(yaml.safe_dump(study))
        self.ask()

    def ask(self, *words):
        command("ask", "study.yaml", "--out", "runs.csv", *words)
        self.rows = list(csv.DictReader(Path("runs.csv").read_text("utf-8-sig").splitlines()))

    def tell(self, *changes, options=()):
        for row, change in zip(self.rows, changes, strict=False):
            row.update(change)
        with Path("runs.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, self.rows[0], delimiter=";")
            writer.writeheader()
            writer.writerows(
                {key: str(text).replace(".", ",") for key, text in row.items()} for row in self.rows
            )
        return command("tell", "study.yaml", "runs.csv", *options)


def test_a_sheet_can_be_told_in_parts_and_twice_and_corrected_later():
    sheet = Sheet()
    told = sheet.tell({"margin": 50.5}, {"margin": "Collapsed"}, {"outcome": "diverged"})
    assert "Runs: 3 new, 1 still open." in told
    assert "Runs: 3 already known, 1 still open." in sheet.tell()
    sheet.ask("--all")
    assert len(sheet.rows) == 7
    told = sheet.tell({"margin": 5.05}, {}, {}, {"run": "", "strength": 9, "load": 7, "margin": 2})
    assert "was margin = 50.5" in told
    assert "Runs: 1 new, 1 corrected, 2 already known, 4 still open." in told
    outcomes = [(x.outcome, x.outputs) for x in stored()[1] if x.outcome]
    assert outcomes == [
        ("ok", {"margin": 5.05}),
        ("incompatible", {}),
        ("non_converged", {}),
        ("ok", {"margin": 2}),
    ]
    sheet.ask()


def test_a_number_on_a_later_sheet_can_be_corrected_to_a_collapse():
    sheet = Sheet()
    sheet.tell({"margin": 5})
    sheet.ask("--all")
    assert "1 corrected" in sheet.tell({"margin": "collapsed"})
    assert [x.outcome for x in stored()[1] if x.outcome] == ["incompatible"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"margin": "failed"}, '"failed" is unclear'),
        ({"margin": 1, "outcome": "collapsed"}, "contradicts"),
        ({"outcome": "ok"}, "has no value for margin"),
        ({"margin": 1, "load": ""}, "load"),
        ({"margin": 1, "load": 500}, "do not allow"),
        ({"margin": 1, "run": "7"}, "no name that `betaline ask` wrote"),
        ({"margin": 1, "run": "run-1-00000000"}, "not in this data folder"),
    ],
)
def test_a_bad_row_is_named_and_neither_stored_nor_overwritten(change, words):
    sheet = Sheet()
    with pytest.raises((betaline.StudyError, betaline.Refused), match=f"runs.csv:3.*{words}"):
        sheet.tell({"margin": 5}, change)
    assert stored()[0].evaluations.total == 0
    typed = Path("runs.csv").read_text()
    with pytest.raises(betaline.Refused, match="name another"):
        sheet.ask()
    assert Path("runs.csv").read_text() == typed


def test_a_sheet_of_another_model_is_refused():
    sheet = Sheet()
    changed = STUDY | {"model": {"name": "beam 2", "type": "manual"}}
    Path("study.yaml").write_text(yaml.safe_dump(changed))
    with pytest.raises(betaline.Refused, match="a changed model"):
        sheet.tell({"margin": 5})


def test_a_users_text_stays_text_in_the_workbook():
    sheet = Sheet()
    sheet.tell({"margin": "collapsed", "reason": "=1+1"}, {"margin": 1, "mechanism": "@SUM(A1)"})
    command("ask", "study.yaml", "--all", "--out", "runs.xlsx")
    cells = [cell for row in openpyxl.load_workbook("runs.xlsx").active for cell in row]
    assert [x.data_type for x in cells if x.value in ("=1+1", "@SUM(A1)")] == ["s", "s"]


def test_a_manual_model_can_be_checked_but_not_run():
    Sheet()
    assert "nothing was evaluated" in command("check", "study.yaml")
    with pytest.raises(betaline.StudyError, match="betaline ask"):
        betaline.run("study.yaml")
    examined = CliRunner().invoke(app, ["doctor", "study.yaml"])
    assert examined.exit_code == 2
    assert "What to try: Get its runs with `betaline ask" in examined.output


def test_a_name_stands_for_the_newest_study_unless_that_would_change_one():
    Sheet(STUDY | {"name": "sheet pile"})
    Sheet(STUDY | {"name": "sheet pile", "accuracy": 0.1})
    assert f"sheet pile ({stored()[0].id[:8]})" in command("show", "sheet pile")
    with pytest.raises(betaline.Refused, match="2 studies are named"):
        command("cancel", "sheet pile")
    with pytest.raises(betaline.NotFound):
        command("show", "sheet")


@pytest.mark.parametrize("name", ["facade", "2024", "sheet pile"])
def test_any_name_stands_for_its_study_in_any_command(name):
    Sheet(STUDY | {"name": name})
    short = stored()[0].id[:8]
    assert f"{name} ({short})" in command("pause", name)
    assert short in command("actions", name)


def test_an_id_wins_over_a_name_that_is_spelt_like_it():
    Sheet(STUDY | {"name": "first"})
    short = stored()[0].id[:8]
    Sheet(STUDY | {"name": short, "accuracy": 0.1})
    assert f"first ({short})" in command("cancel", short)


def test_a_study_by_hand_that_has_spent_its_budget_is_sent_on_to_ask():
    sheet = Sheet(STUDY | {"max_evaluations": 4})
    told = sheet.tell(*({"margin": each} for each in (5, 1.1, -0.9, 7.6)))
    for text in (told, command("ask", "study.yaml", "--out", "runs.csv")):
        assert "--max-evaluations 8`, then `betaline ask study.yaml --out runs.csv`" in text
        assert "betaline run" not in text


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda study, points: study.ask(2.5), "1 to 1000 points, not 2.5"),
        (lambda study, points: study.tell(points, [5]), "one point .* given a list"),
        (lambda study, points: study.tell(points[0].inputs, 5), "one point .* given a dict"),
        (lambda study, points: study.tell(points[0], "collapsed"), "betaline.Incompatible"),
    ],
)
def test_a_wrong_call_is_refused_with_the_right_one(call, words):
    with betaline.Study(STUDY) as by_hand:
        points = by_hand.ask(np.int64(1))
        with pytest.raises(betaline.Refused, match=words):
            call(by_hand, points)
        assert by_hand.ask() == points


def test_a_run_that_was_opened_again_is_closed_by_the_same_result():
    with betaline.Study(STUDY) as by_hand:
        [point] = by_hand.ask()
        by_hand.tell(point, 5)
        command("retry", point.study, str(point.number))
        assert by_hand.ask() == [point]
        by_hand.tell(point, 5)
        assert by_hand.ask()[0].number == 2


def test_a_slip_is_pointed_out_and_an_old_table_does_not_bring_it_back(caplog):
    sheet = Sheet()
    sheet.tell(*({"margin": each} for each in (19.2, 1.1, 0.9, 1.6)))
    assert "margin = 19.2, while the others lie between 0.9 and 1.6" in caplog.text
    assert "1 corrected" in sheet.tell({"margin": 1.92})
    assert "1 outdated" in sheet.tell({"margin": 19.2})
    assert stored()[1][0].outputs == {"margin": 1.92}
    assert "1 corrected" in sheet.tell(options=["--revert"])
