"""What `betaline check` shows of a model with templates, and what it explains."""

import re
import sys

import pytest

from betaline import StudyError
from betaline.check import try_at_mean
from tests.integration.worker.studies import Folder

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
