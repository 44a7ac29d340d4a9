"""One study with every kind of variable is run, predicted from, reported and imported."""

import json
import math
import re
from statistics import fmean, stdev

import pytest
from scipy import stats
from typer.testing import CliRunner

import betaline
from betaline.cli import app
from betaline_schema.refusals import Invalid

VARIABLES = {
    "shifted": {"distribution": "lognormal", "mean": 3, "sd": 0.3, "shift": 2},
    "coded": {"distribution": "weibull", "characteristic": 2, "quantile": "5%", "cov": "10%"},
    "tested": {"distribution": "lognormal", "tests": [2.1, 2.4, 1.9, 2.2, 2.0]},
    "level": {"distribution": "table", "values": [1, 1.5, 2.2], "return_periods": [1, 10, 100]},
    "wind": {"distribution": "gev", "location": 0.5, "scale": 0.1, "xi": -0.1, "maximum_of": 50},
    "leak": {"distribution": "discrete", "values": [0, 0.3, 1], "probabilities": [0.6, 0.3, 0.1]},
    "wave": {"distribution": "uniform", "lower": "wind / 2", "upper": "wind"},
    "load": "level + wind + leak + wave",
    "cut": {"distribution": "normal", "mean": 1.5, "sd": 1, "lower": 1.2},
}
MARGIN = "shifted + coded + tested - load - cut"
STUDY = {
    "name": "dyke",
    "variables": VARIABLES,
    "correlations": [["shifted", "coded", 0.99, "spearman"]],
    "model": {"name": "dyke", "type": "formula", "outputs": {"g": MARGIN}},
    "failure": "g < 0",
    "accuracy": 0.2,
    "max_evaluations": 30,
}
POINT = {"shifted": 3, "coded": 2.5, "tested": 2, "level": 1.4, "wind": 0.8, "leak": 0.3}
POINT |= {"wave": 0.5, "cut": 2}


def command(*words):
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    (folder / "study.json").write_text(json.dumps(STUDY))
    return folder, betaline.run(folder / "study.json", data_dir=folder / "first", workers=4)


def predicted(finished, **changes):
    folder, result = finished
    values = (f"{name}={value}" for name, value in (POINT | changes).items())
    [found] = json.loads(
        command("predict", result.id, *values, "--data-dir", folder / "first", "--json")
    )
    return found["outputs"]["g"]["mean"]


@pytest.mark.parametrize("leak", [0, 0.3, 1])
def test_it_predicts_in_each_scenario(finished, leak):
    assert predicted(finished, leak=leak) == pytest.approx(2.8 - leak, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"leak": 0.5}, "has leak = 0.5, and leak is discrete; choose from 0, 0.3, 1"),
        ({"wave": 0.85}, "has wave outside its distribution for this point's wind"),
        ({"wind": 80}, "has wind outside its distribution, or far"),
        ({"shifted": 1.9}, "has shifted outside its distribution"),
        ({"level": 140}, "has level outside its distribution"),
        ({"load": 1}, "leave out load"),
        ({"coded": 1}, "the study's correlations rule out"),
    ],
)
def test_a_point_that_cannot_occur_is_refused_with_the_reason(finished, changes, message):
    with pytest.raises(Invalid, match=re.escape(message)):
        predicted(finished, **changes)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_every_exported_run_is_imported_without_a_question(finished, suffix, tmp_path):
    (folder, first), table = finished, tmp_path / f"runs.{suffix}"
    command("export", first.id, "--out", table, "--data-dir", folder / "first")
    (tmp_path / "study.json").write_text(json.dumps(STUDY | {"max_evaluations": 1}))
    second = betaline.run(tmp_path / "study.json", data_dir=tmp_path, runs=table)
    assert (second.origin.imported, second.origin.warnings) == (first.evaluations.total, [])
    assert second.pf == pytest.approx(first.pf, rel=STUDY["accuracy"])


def test_the_report_gives_each_variable_as_it_was_stated_and_as_the_solver_gets_it(finished):
    folder, result = finished
    command("report", result.id, "--out", folder / "report.html", "--data-dir", folder / "first")
    page = (folder / "report.html").read_text("utf-8")
    rows = [
        " ".join(re.sub(r"<.*?>", " ", row).split())
        for row in re.findall(r"<tr.*?</tr>", page, re.DOTALL)
    ]
    cut, tested = stats.truncnorm(-0.3, math.inf, 1.5, 1), [2.1, 2.4, 1.9, 2.2, 2.0]
    logs = [math.log(x) for x in tested]
    low = math.exp(stats.t.ppf(0.05, 4, fmean(logs), stdev(logs) * math.sqrt(1.2)))
    expected = {
        "shifted lognormal": "mean 3, sd 0.3, shift 2",
        "coded weibull": "characteristic 2, quantile 0.05, cov 0.1",
        "tested lognormal": f"tests [2.1, 2.4, 1.9, 2.2, 2] – – {low:.4g} to",
        "level table": "values [1, 1.5, 2.2], return_periods [1, 10, 100]",
        "wind gev": "xi -0.1, maximum_of 50",
        "leak discrete": "probabilities [0.6, 0.3, 0.1] 0.19 ",
        "wave uniform": "lower wind / 2, upper wind",
        "cut normal": f"lower 1.2 {cut.mean():.4g} {cut.std():.4g}",
    }
    for start, text in expected.items():
        [row] = [row for row in rows if row.startswith(start)]
        assert text in row.replace("−", "-")
