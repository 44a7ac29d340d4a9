"""What `betaline check` shows of a study, what it explains, and what it warns of."""

import json
import re
import sys

import pytest

from betaline import StudyError
from betaline.check import try_at_mean
from betaline.study_warnings import study_warnings, submission_warnings
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver
from tests.integration.worker.studies import EXAMPLES, Folder

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="its solver is cat")

VARIABLES = {
    "lambda": {"distribution": "lognormal", "mean": 0.3, "sd": 0.03},
    "kappa": "lambda / 10",
    "ratio": "lambda / kappa",
}


@pytest.fixture
def study(tmp_path):
    def study(deck, variables=VARIABLES, pattern="Swelling index", **model):
        folder = Folder(tmp_path)
        folder.write("deck.txt", deck)
        folder.write("soil.txt", "C = {{ kappa }}")
        keys = {
            "command": ["cat", "deck.txt"],
            "templates": ["deck.txt"],
            "outputs": {"g": pattern},
        }
        return folder.study({"type": "command", **keys, **model}, variables=variables)

    return study


def test_it_shows_the_lines_written_the_command_and_where_each_output_stood(study, shell):
    done = shell.run("check", str(study("Clay\nSwelling index {{ kappa:.4f }} of {{ ratio }}\n")))
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert lines[1:3] == [
        "mean inputs lambda = 0.3, kappa = 0.03, ratio = 10",
        "rendered deck.txt:2: Swelling index 0.0300 of 10.0",
    ]
    assert re.fullmatch(r"command \S+/cat deck\.txt", lines[3])
    assert lines[4] == "outputs g = 0.03 the log:2: Swelling index 0.0300 of 10.0"
    assert not done.stderr


def test_it_explains_a_pattern_that_matches_nothing_and_keeps_the_folder(study, shell, tmp_path):
    file = study("Swell index {{ kappa }}\nend\n")
    done = shell.run("check", str(file), "--keep", "trial", status=1)
    assert 'no match for "Swelling index": the closest line is "Swell index 0.03"' in done.stderr
    assert "warning: no template uses ratio" in done.stderr
    assert (tmp_path / "trial" / "deck.txt").read_text() == "Swell index 0.03\nend\n"


@pytest.mark.parametrize(
    ("deck", "model", "warning"),
    [
        ("Swelling index 0.03", {}, "no template uses lambda, kappa, ratio"),
        ("Swelling index {{ ratio }} {{ kappa:.2f }}", {}, "writes 0.030153 as 0.03"),
        ("Swelling index {{ ratio }}", {"files": ["soil.txt"]}, "soil.txt holds {{ kappa }} but"),
    ],
)
def test_it_warns_of_an_input_that_would_not_reach_the_solver(study, deck, model, warning):
    [found] = try_at_mean(study(deck, **model)).warnings
    assert warning in found


def test_a_field_reaches_json_blanks_and_formulas(tmp_path):
    folder = Folder(tmp_path)
    field = {"distribution": "normal", "mean": 7, "sd": 1, "kernel": "exponential"}
    fields = {"E": field | {"lengths": [2], "grid": {"size": [4], "cells": [2]}}}
    model = {
        "type": "command",
        "command": ["cat", "inputs.json"],
        "outputs": {"g": {"path": "E[1]"}},
    }
    assert try_at_mean(folder.study(model, fields=fields)).report.outputs == {"g": 7}
    echo = model | {"command": ["echo", "{{ E:.1f }} g={{ -2 * E[1] }}"], "outputs": {"g": "g="}}
    trial = try_at_mean(folder.study(echo, fields=fields))
    assert (trial.command[1], trial.report.outputs) == ("7.0 7.0 g=-14.0", {"g": -14})
    formula = {"type": "formula", "outputs": {"g": "E[0] + E[1]"}}
    assert try_at_mean(folder.study(formula, fields=fields)).report.outputs == {"g": 14}
    for blank, remedy in (("E[2]", "counted from 0 to 1"), ("2 * E", r"as in E\[0\]")):
        with pytest.raises(StudyError, match=remedy):
            try_at_mean(
                folder.study(echo | {"command": ["echo", f"{{{{ {blank} }}}}"]}, fields=fields)
            )


def test_it_tells_of_a_number_that_does_not_fit(study):
    assert "deck.txt:1: 10.000 does not fit" in try_at_mean(study("{{ ratio:5.3f }}")).report.reason


@pytest.mark.parametrize(
    ("derived", "message"),
    [
        ({"kappa": "lamda / 10"}, 'did you mean "lambda"'),
        ({"kappa": "ratio / 10", "ratio": "2 * lambda"}, "must be derived above it"),
        ({"kappa": "log(lambda - 1)"}, "no finite value at the mean values"),
    ],
)
def test_a_derived_input_that_cannot_be_had_is_refused_with_its_line(study, derived, message):
    with pytest.raises(StudyError, match=rf"study.yaml:\d+: variables.kappa: .*{message}"):
        try_at_mean(study("", VARIABLES | derived))


SLIPPED = """\
name: slipped
variables:
  phi: {distribution: normal, mean: 30, sd: 2, unit: deg}
  fy: {distribution: normal, mean: 300, sd: 0.1, unit: "[b]MPa"}
  b: 2
model: MODEL
failure: g < 0
method: form
"""
FORMULA = '{name: m, type: formula, outputs: {g: "b * phi - fy / 6"}}'


def test_it_shows_the_inputs_and_slips_of_a_study_that_only_names_its_model(shell):
    (shell.folder / "s.yaml").write_text(SLIPPED.replace("MODEL", "wall"))
    done = shell.run("check", "s.yaml", "--json")
    lines = [" ".join(line.split()) for line in done.stderr.splitlines()]
    assert "phi deg normal 30 2 26.71 33.29 20 to 40" in lines  # 30 ± 1.645 × 2
    assert "fy [b]MPa normal 300 0.1 299.836 300.164 299.5 to 300.5" in lines
    assert "b constant 2 2" in lines
    document = json.loads(done.stdout)
    assert document["variables"]["phi"]["p95"] == pytest.approx(33.29, abs=0.005)
    [warning] = document["warnings"]
    assert warning.startswith("s.yaml:4: variables.fy.sd: ")
    assert f"warning: {warning}" in lines


def test_run_warns_and_goes_on(shell):
    (shell.folder / "s.yaml").write_text(SLIPPED.replace("MODEL", FORMULA))
    done = shell.run("run", "s.yaml", "--json")
    assert "warning: s.yaml:4: variables.fy.sd: " in done.stderr
    assert json.loads(done.stdout)["beta"] == pytest.approx(2.5, abs=0.01)


def test_a_submitted_file_is_questioned_though_its_program_is_not_here(tmp_path):
    model = "{name: m, type: command, command: [no-such-solver]}"
    (tmp_path / "s.yaml").write_text(SLIPPED.replace("MODEL", model))
    [warning] = submission_warnings(tmp_path / "s.yaml")
    assert "cov: 10%" in warning


def test_it_warns_of_degrees_in_a_template_and_of_failure_at_the_mean(study):
    phi = {"phi": {"distribution": "normal", "mean": 30, "sd": 2}}
    degrees, failure = try_at_mean(study("Clay\nSwelling index {{ tan(phi) }}", phi)).warnings
    assert degrees.startswith("deck.txt:2: tan() takes radians")
    assert 'fails at the mean values, where "g" is -6.405' in failure


@pytest.mark.parametrize(
    ("source", "unused"),
    [
        ("def f(a, b): return {'g': a}", True),
        ("def f(x): return {'g': x['a']}", True),
        ("def f(a: float, **rest): return {'g': a}", True),
        ("def f(a, b): return {'g': a + b}", False),
        ("def f(a: float, **rest): return {'g': a + sum(rest.values())}", False),
        ("def f(a, b): return {'g': float('{a}'.format(**locals()))}", False),
        ("def f(x): return {'g': x['a'] + x.get('b')}", False),
    ],
)
def test_it_warns_of_an_input_that_a_function_never_reads(tmp_path, source, unused):
    folder, normal = Folder(tmp_path), {"distribution": "normal", "mean": 2, "sd": 1}
    folder.write("model.py", source)
    model = {"type": "python", "function": "model.py:f"}
    file = read_study(folder.study(model, variables={"a": normal, "b": normal}))
    warnings = study_warnings(file, Solver.load(file))
    assert ["nothing uses b," in each for each in warnings] == [True] * unused


def test_a_function_need_not_take_an_input_that_only_a_parameter_uses(tmp_path):
    folder, normal = Folder(tmp_path), {"distribution": "normal", "mean": 2, "sd": 1}
    folder.write("model.py", "def f(*, b): return {'g': b}")
    variables = {"a": normal, "b": normal | {"mean": "2 * a"}}
    checked = try_at_mean(
        folder.study({"type": "python", "function": "model.py:f"}, variables=variables)
    )
    assert (checked.report.outputs, checked.warnings) == ({"g": 4}, [])


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*/study.yaml")), ids=lambda p: p.parent.name)
def test_no_example_gets_a_warning_before_it_runs(path):
    assert submission_warnings(path) == []
