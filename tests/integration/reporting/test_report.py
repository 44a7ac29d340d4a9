"""Reports of real studies of every kind."""

import json

import pytest
from typer.testing import CliRunner

import betaline
from betaline.cli import app
from betaline_schema.refusals import Invalid, NotFound
from betaline_schema.study.methods import Auto
from tests.support import several_modes
from tests.support.report_page import Page
from tests.support.rig import STUDY

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

MARKUP = "</style><script>x</script>$\\a$ &lt;"
FIELD = {
    **{"distribution": "lognormal", "mean": 10, "sd": 1.5, "kernel": "exponential"},
    **{"lengths": [4], "grid": {"size": [4], "cells": [2]}},
}


def command(*words):
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


@pytest.fixture
def reported(tmp_path):
    def reported(margin="strength - load", **changes):
        model = {"name": "beam", "type": "formula", "outputs": {"margin": margin}}
        (tmp_path / "study.json").write_text(json.dumps(STUDY | {"model": model} | changes))
        result = betaline.run(tmp_path / "study.json", data_dir=tmp_path)
        out = tmp_path / "report.html"
        command("report", result.id[:4], "--out", out, "--data-dir", tmp_path)
        return result, Page(out.read_text("utf-8"))

    return reported


def test_a_report_has_all_that_a_checker_needs_and_markup_stays_text(reported):
    variables = STUDY["variables"] | {"load": STUDY["variables"]["load"] | {"unit": MARKUP[:30]}}
    fragility = {"output": "margin", "thresholds": [0, 1], "accuracy": 0.3}
    result, page = reported(
        name=MARKUP, variables=variables, fragility=fragility, target_beta=2.5, seed=4711
    )
    assert "Target β = 2.5: met" in page.text  # beta is 5 / √3.25 = 2.77
    needed = (f"{result.beta:.3f}", Auto.CITATION, result.fingerprint, "4711", "Betaline 0.")
    assert all(each in page.text for each in (*needed, MARKUP, f"load [{MARKUP[:30]}]"))
    assert list(page.plots) == [
        "Limit state",
        "Influence factors",
        "Fragility curve",
        "Reliability index",
        "Leave-one-out check",
    ]
    assert f"load [{MARKUP[:30]}]" in page.plots["Limit state"]
    assert "+0.83" in page.plots["Influence factors"]  # 1.5 / √3.25
    assert "script" not in page.tags
    assert "Role" not in page.text
    assert all(link.startswith("data:") for link in page.links)


@pytest.mark.parametrize(
    ("changes", "words", "plots"),
    [
        pytest.param(
            {"max_evaluations": 2, "target_beta": 1},
            ["undecided", "has not converged"],
            ["Evaluated points", "Reliability index"],
            id="no estimate",
        ),
        pytest.param(
            {"method": "form", "target_beta": 1},
            ["undecided", "gives no interval", "no leave-one-out check"],
            ["Evaluated points", "Influence factors"],
            id="no surrogate",
        ),
        pytest.param(
            {"margin": "3 + 0 * load", "max_evaluations": 8, "target_beta": 0},
            ["undecided"],
            ["Limit state", "Reliability index", "Leave-one-out check"],
            id="a constant model",
        ),
        pytest.param(
            {"failure": None, "max_evaluations": 8},
            ["Response surface report", "Largest leave-one-out error"],
            ["Response surface", "Error of the response surface", "Leave-one-out check"],
            id="no failure",
        ),
        pytest.param(
            {"observations": [{"output": "margin + load", "value": 9, "sd": 1}], "accuracy": 0.5},
            ["pf before the observations", "Variables, given the observations"],
            ["Limit state", "Influence factors", "Reliability index", "Leave-one-out check"],
            id="observations",
        ),
        pytest.param(
            {
                "variables": {},
                "fields": {"cu": FIELD},
                "margin": "cu[0] + cu[1] - 14",
                "method": "form",
            },
            ["2 cells over 4", "Expansion of the fields"],
            [],
            id="one field alone",
        ),
    ],
)
def test_a_report_shows_what_means_something_for_its_study(reported, changes, words, plots):
    _, page = reported(**changes)
    assert [each for each in words if each not in page.text] == []
    assert list(page.plots) == plots


def made_up(folder, **changes):
    """Return the report of a made-up estimate, and its text with single spaces."""
    out = folder / "report.html"
    command("report", several_modes.stored(folder, **changes), "--out", out, "--data-dir", folder)
    page = Page(out.read_text("utf-8").replace("<td>", "<td>|"))
    return page, " ".join(page.text.split())


def test_a_report_shows_modes_strays_and_roles_and_leaves_out_what_does_not_matter(tmp_path):
    page, text = made_up(tmp_path)
    needed = [
        several_modes.STATEMENT,
        several_modes.REMARK,
        "pf with the stray results0.0123",
        "|sand|normal|mean 10, sd 1|8.355 to 11.64|resistance",
        "|clay|normal|mean 10, sd 1|8.355 to 11.64| |load",
        "|1|shallow|70%|31|3.200",
        "|2|<b>deep</b>",
        "|3||0.4%|4|4.500",
        "|4|toe|0%|1|no design point",
        "|seam|10|+0.00|10|+0.00|5.5|+1.00",
        "|7|fs = 0.412|sand = 10, clay = 10,",
        "|Unnumbered|fs = 7.5|sand = 9,",
        "56 variables that hardly affect pf are left out.",
    ]
    assert [each for each in needed if each not in text] == []
    assert text.count("|7.44|+0.80") == text.count("|idle0|") == text.count("Warning.") == 1
    plot = page.plots["Influence factors"]
    assert all(each in plot for each in ("mode 1 (shallow), 70%", "<b>deep", "56 variables"))
    assert "idle" not in plot


def test_a_report_has_the_design_point_of_every_mode(tmp_path):
    modes = [several_modes.mode(0.25, 5, beta=beta, sand=1) for beta in (3.1, 3.2, 3.3, 3.4)]
    _, text = made_up(tmp_path, **several_modes.with_modes(*modes))
    assert all(f"|{value}|+1.00" in text for value in (6.9, 6.8, 6.7, 6.6))
    assert "Mechanism" not in text


def test_a_report_shows_a_single_mode_as_its_design_point(tmp_path):
    _, text = made_up(tmp_path, **several_modes.with_modes(several_modes.MODES[0]))
    assert "This is the most likely way to fail (β 3.200)." in text
    assert "Failure modes" not in text


def test_the_commands_say_what_is_amiss(tmp_path, monkeypatch):
    with pytest.raises(Invalid, match="print"):
        command("report", "3f2a", "--out", tmp_path / "report.pdf")
    with pytest.raises(NotFound, match="holds no studies"):
        command("dashboard", "--data-dir", tmp_path / "absent")
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setenv("BETALINE_URL", "https://ann:secret@localhost/betaline")
    assert command("dashboard").startswith("https://localhost/betaline/\n")
