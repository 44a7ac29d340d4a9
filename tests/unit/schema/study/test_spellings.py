"""Every way of saving and typing one study gives that study, or a message with cause and line."""

from itertools import product

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.study.loader import read_study

TEXT = """\
name: Böschung
variables:
  lambda: {distribution: lognormal, mean: 300000, cov: 0.1, unit: kN/m²}
  E:
    distribution: normal
    mean: -0.5
    sd: 2
  n: 3
correlations:
  - [lambda, E, -0.3]
model: {name: m, type: formula, outputs: {fs: lambda * E**2 / n}}
failure: fs <= 1
method: ak-mcs
accuracy: 0.05
max_evaluations: 1000
on_incompatible: fail
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, encoding="utf-8"):
        (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
        return read_study("study.yaml").study

    return read


def meaning(study):
    """Return the study in a form that compares expressions by what they compute, not by text."""
    parts = study.model_dump(exclude={"failure": True, "model": {"outputs"}})
    return parts, study.condition, study.model.expressions


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_however_an_editor_saves_it_the_study_is_the_same(read, encoding):
    clean = read(TEXT)
    for end, margin, (head, tail) in product(
        ["\n", "\r\n", "\r", " \n", "\t\n", "\n\n", " # für\n"],
        ["  ", "    "],
        [("", ""), ("---\n", "...\n"), ("\n# Böschung\n", "\x1a")],
    ):
        text = head + TEXT.replace("  ", margin).replace("\n", end) + tail
        assert read(text, encoding) == clean, repr(text)


@pytest.mark.parametrize(
    ("old", "spellings"),
    [
        ("lognormal", ["Log-Normal", "LOGNORMAL", "log_normal", "log normal", "'lognormal'"]),
        (": normal", [": Normal", ": Gaussian", ": gauss"]),
        ("300000", ["3e5", "3E5", "3.0e+5", "3E+05", "+300000.", ".3e6", '"300000"', "0300000"]),
        ("0.1,", ["10%,", "10 %,", ".1,", "1e-1,"]),
        ("-0.5", ["−0.5", "-.5", "-5e-1", "-0.50\u00a0"]),
        ("E**2", ["E^2", "E ^ 2", "(E)**2"]),
        ("fs <= 1", ["fs<=1", "fs ≤ 1", "1 >= fs", '"fs <= 1.0"', ">\n  fs <= 1"]),
        ("type: formula", ["type: Formula"]),
        ("ak-mcs", ["AK-MCS", "{name: ak-mcs}"]),
        ("0.05", ["5%", "5e-2"]),
        ("1000", ["1e3", "1000.0"]),
        ("    sd: 2", ["    sd:  2", "    sd : 2", "    sd:\t2", "    sd:\u00a02", '    "sd": 2']),
        ("\n  n:", ["\n\u00a0\u00a0n:"]),
    ],
)
def test_usual_spellings_give_the_same_study(read, old, spellings):
    clean = meaning(read(TEXT))
    for new in spellings:
        assert meaning(read(TEXT.replace(old, new))) == clean, new


def test_a_greek_letter_is_a_name(read):
    assert list(read(TEXT.replace("lambda", "φ")).random) == ["φ", "E"]


def test_quoted_text_keeps_its_spaces_and_a_value_its_zeros(read):
    study = read(TEXT.replace("Böschung", '"a\u00a0b"').replace("sd: 2", "sd: 2.000"))
    assert (study.name, study.random["E"].sd) == ("a\u00a0b", 2)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("cov: 0.1", "cov: 0,1", 3, "splits a number"),
        ("300000", "300,000", 3, "splits a number"),
        ("-0.5", "-0,5", 6, "decimal point"),
        (" n: 3", " n: 3,5", 8, "decimal point"),
        ("1000", "1,000", 15, "thousands separator"),
        ("1000", "1.000", 15, "thousands separator"),
        ("1000", "1 000", 15, "expected a number"),
        ("-0.3", "-0,3", 10, "decimal point"),
        ("<= 1", "<= 1,5", 12, "decimals with a point"),
        ("cov: 0.1", "cov: 25", 3, "write 25% or 0.25"),
        ("0.05", "5", 14, "write 0.05 or 5%"),
        ("sd: 2", "sd: 2 kPa", 7, "expected a number"),
        ("sd: 2", "sd: 10%", 7, "expected a number"),
        ("sd: 2", "SD: 2", 7, 'did you mean "sd"'),
        ("sd: 2", "sd: 2\n    sd: 3", 8, "already on line 7"),
        ("accuracy", "method", 14, "already on line 13"),
        ("    sd", "\tsd", 7, "tab"),
        ("    sd", "     sd", 7, "indentation"),
        (", cov", "; cov", 3, "comma"),
        ("fs <= 1", "“fs <= 1”", 12, "“"),
        ("0.1, unit: kN/m²}", "0.1", 4, "line 3"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause_and_line(read, old, new, line, cause):
    with pytest.raises(StudyError) as refusal:
        read(TEXT.replace(old, new))
    assert str(refusal.value).startswith(f"study.yaml:{line}: ")
    assert cause in str(refusal.value)
