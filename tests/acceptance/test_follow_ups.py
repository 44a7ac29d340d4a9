"""The commands that build on a finished study and look into it, run in this process."""

import csv
import io
import json
import logging
import math
import shlex
import shutil
import signal
import sys
from pathlib import Path
from statistics import NormalDist

import openpyxl
import pytest
import typer

import betaline
from betaline.cli import app, main
from tests.support.beam import PF, Beam
from tests.support.rig import STUDY
from tests.support.workbooks import workbook

MODEL = {"name": "beam", "type": "formula", "outputs": {"margin": "strength - load"}}
BEAM = STUDY | {"model": MODEL, "accuracy": 0.1}


def pf_at(threshold):
    return NormalDist(5, math.sqrt(3.25)).cdf(threshold)


def write(name="study.json", **changes):
    Path(name).write_text(json.dumps(BEAM | changes))
    return name


@pytest.fixture
def say(tmp_path, monkeypatch, capsys):
    """Runs a command line, and gives what it printed: parsed, after --json."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def say(line, status=0):
        monkeypatch.setattr(sys, "argv", ["betaline", *shlex.split(line)])
        with pytest.raises(SystemExit) as end:
            main()
        out, say.errors = capsys.readouterr()
        assert (end.value.code or 0) == status, say.errors + out
        return json.loads(out) if "--json" in line and out else out

    return say


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    return folder, betaline.run(write(folder / "study.json"), data_dir=folder / ".betaline")


@pytest.fixture
def first(finished, tmp_path):
    """A converged study in a copy of its data folder. Its file is where it was."""
    shutil.copytree(finished[0] / ".betaline", tmp_path / ".betaline")
    return finished[1]


def test_a_new_threshold_costs_less_than_the_first_and_asking_again_costs_nothing(say, first):
    paid = first.evaluations.total
    second = say(f"update {first.id[:4]} --threshold 0.5 --json")
    assert f"It reuses {paid} evaluations" in say.errors
    assert second["pf"] == pytest.approx(pf_at(0.5), rel=0.1)
    assert second["evaluations"]["total"] < paid == second["evaluations"]["reused"]
    assert say(f"run {write(failure='margin < 0.5')} --json") == second
    assert say(f"update {first.id} study.json --json") == second


def test_a_measurement_updates_pf_as_the_closed_form_does(say, first):
    result = say(f"update {first.id} --measure 'margin = 3 +- 2' --json")
    variance = 1 / (1 / 3.25 + 1 / 4)
    posterior = NormalDist(variance * (5 / 3.25 + 3 / 4), math.sqrt(variance))
    assert result["pf"] == pytest.approx(posterior.cdf(0), rel=0.15)
    assert result["pf_prior"] == pytest.approx(PF, rel=0.15)


def test_an_edited_file_reuses_runs_unless_its_model_or_seed_is_new_or_it_is_fresh(say, first):
    def reused(options="", **changes):
        file = write(max_evaluations=1, **changes)
        result = say(f"run {file} {options} --json", 3)
        return result["evaluations"]["reused"], result["id"]

    assert reused("--seed 2")[0] == 0
    assert reused(model=MODEL | {"outputs": {"margin": "strength - 1 * load"}})[0] == 0
    count, derived = reused(accuracy=0.02)
    assert count == first.evaluations.total
    assert "--fresh" in say.errors
    count, fresh = reused("--fresh", accuracy=0.02)
    assert (count, fresh == derived) == (0, False)
    assert reused(accuracy=0.02) == (0, fresh)


@pytest.mark.parametrize("table", ["runs.csv", "runs.xlsx"])
def test_an_export_gives_the_same_answer_in_another_data_folder(say, first, table):
    say(f"export {first.id} --out {table}")
    command = f"run {write()} --import {table} --data-dir elsewhere --json"
    result = say(command)
    assert result["origin"]["imported"] == first.evaluations.total > result["evaluations"]["total"]
    assert result["pf"] == pytest.approx(PF, rel=0.1)
    assert result["origin"]["warnings"] == []
    assert say(command) == result


def test_an_export_with_two_headings_swapped_is_questioned_before_the_first_run(say, first):
    table = say(f"export {first.id}").replace("strength,load", "load,strength")
    Path("runs.csv").write_text(table)
    result = say(f"run {write(max_evaluations=1)} --import runs.csv --data-dir other --json", 3)
    assert "are these two columns swapped?" in result["warnings"][0]
    assert f"warning: {result['warnings'][0]}" in say.errors.splitlines()[:4]


def test_a_model_that_has_moved_or_changed_is_asked_for(say):
    study = say(f"run {write(max_evaluations=1)} --json", 3)["id"]
    Path("study.json").rename("moved.json")
    say(f"update {study} --threshold 1", 2)
    assert "--model-file" in say.errors
    write(model=MODEL | {"outputs": {"margin": "strength"}})
    say(f"update {study} --threshold 1", 2)
    assert "not the one that the study ran" in say.errors
    result = say(f"update {study} --threshold 1 --model-file moved.json --json", 3)
    assert (result["evaluations"]["reused"], result["evaluations"]["total"]) == (1, 1)


def test_verify_spends_its_evaluations_and_says_whether_they_were_enough(say, first):
    assert "Too few to tell" in say(f"verify {first.id} --evaluations 5", 3)
    check = say(f"verify {first.id} --evaluations 80 --json")
    assert (check["verification"]["agreement"], check["evaluations"]["total"]) == ("agree", 80)
    assert check["pf"] == pytest.approx(PF, rel=0.5)


def test_verify_exposes_a_study_that_was_misled(say):
    rows = [f"{r},{s},{r - s - 2.5}" for r in (3, 6, 9, 12, 15) for s in (1, 4, 6, 9)]
    Path("wrong.csv").write_text("\n".join(["strength,load,margin", *rows]))
    misled = betaline.run(write(max_evaluations=1), runs="wrong.csv")
    assert misled.pf > 10 * PF
    assert "The two disagree" in say(f"verify {misled.id} --evaluations 50", 3)


def test_predict_takes_values_or_a_table(say, first):
    [found] = say(f"predict {first.id} strength=9 load=5.5 --json")
    assert found["outputs"]["margin"]["mean"] == pytest.approx(3.5, abs=0.01)
    Path("at.csv").write_text("strength;load\n9;5,5\n7;7,5\n", "utf-16")
    rows = csv.DictReader(io.StringIO(say(f"predict {first.id} --at at.csv --csv")))
    assert [float(row["margin"]) for row in rows] == pytest.approx([3.5, -0.5], abs=0.01)


def test_predictions_and_the_list_of_studies_are_written_as_workbooks(say, first):
    with workbook("at.xlsx", [["load", "strength"], [5.5, 9]]):
        pass
    say(f"predict {first.id} --at at.xlsx --out found.xlsx")
    found = dict(zip(*openpyxl.load_workbook("found.xlsx").active.values, strict=True))
    assert found["margin"] == pytest.approx(3.5, abs=0.01)
    say("list --out studies.xlsx")
    assert first.id in [row[0] for row in openpyxl.load_workbook("studies.xlsx").active.values]


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("update {} --measure margin=3", "early = 4.0 +- 0.5"),
        ("update {} --set load.mean=5,5", "decimal point"),
        ("update {} --set load", "c.mean=11"),
        ("update {} --threshold nan", "finite"),
        ("update {} --method krigging", "unknown method"),
        ("update {} --import absent.csv", "absent.csv: cannot be read"),
        ("verify {} --evaluations 0", "evaluations"),
        ("predict {}", "--at"),
        ("predict {} load=5", "no value for strength"),
        ("evaluation {} 999", "no evaluation 999"),
        ("delete {}", "--yes"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(say, first, line, remedy):
    say(line.format(first.id), 2)
    [error] = say.errors.splitlines()
    assert remedy in error
    assert [each["id"] for each in say("list --json")] == [first.id]


def test_a_study_is_listed_watched_printed_and_deleted(say, first):
    assert first.id[:8] in say("list --status converged --name EA")
    assert say("list --status running --json") == []
    assert say(f"watch {first.id} --json")["pf"] == first.pf
    Path("printed.yaml").write_text(say(f"definition {first.id}"))
    assert say(f"update {first.id} printed.yaml --json")["id"] == first.id
    say(f"delete {first.id} --yes")
    assert say("list --json") == []


def test_a_failed_run_is_shown_with_its_log_and_folder_and_stays_text(say, tmp_path):
    words = r"=cmd|[red]x \x1b[2J\u202e"
    extra = f"print('{words}'); Path('mesh').touch(); raise betaline.Incompatible('{words}')"
    beam = Beam(tmp_path, extra, name="=1+1 [b]", max_evaluations=1)
    study = say(f"run {beam.file} --json", 3)["id"]
    [attempt] = say(f"evaluation {study} 1 --json")["attempts"]
    assert Path(attempt["folder"], "mesh").exists()
    shown = say(f"evaluation {study} 1")
    assert "| =cmd|[red]x" in shown
    assert attempt["folder"] in shown
    tables = [say(f"export {study}"), say("list --csv")]
    [run], [listed] = (csv.DictReader(io.StringIO(table)) for table in tables)
    assert (run["reason"][:12], listed["name"]) == ("'=cmd|[red]x", "'=1+1 [b]")
    texts = [shown, *tables, say(f"evaluations {study} --outcome incompatible")]
    assert all(line.isprintable() for text in texts for line in text.splitlines())


def test_the_shell_completes_commands_and_ids(say, first, monkeypatch):
    monkeypatch.setenv("_BETALINE_COMPLETE", "complete_bash")
    for words, completion in (("betaline ver", "verify"), ("betaline show ", first.id[:8])):
        monkeypatch.setenv("COMP_WORDS", words)
        monkeypatch.setenv("COMP_CWORD", str(words.count(" ")))
        assert say("").split() == [completion]


def commands(command, path=""):
    yield path
    for name, below in getattr(command, "commands", {}).items():
        yield from commands(below, f"{path} {name}".strip())


@pytest.mark.parametrize("command", list(commands(typer.main.get_command(app))))
def test_every_help_has_examples_whose_options_exist(say, command):
    examples = say(f"{command} --help").partition("Example:")[2].strip().splitlines()
    assert examples
    for line in examples:
        assert line.strip().startswith(f"betaline {command}")
        assert say(f"{line.strip().removeprefix('betaline')} --help").startswith("Usage:")
