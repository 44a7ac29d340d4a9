import json

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.study.loader import read_study

TEXT = """\
name: Böschung
variables:
  c: {distribution: lognormal, mean: 9.8, sd: 3, unit: kN/m²}
  phi: {distribution: normal, mean: 10, sd: 2}
correlations:
  - [c, phi, -0.3]
model: bishop
failure: fs < 1
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "study.yaml").write_bytes(data)
        return read_study("study.yaml")

    return read


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encoding_and_line_ends_make_no_difference(read, encoding, newline):
    study = read(TEXT.replace("\n", newline).encode(encoding)).study
    assert (study.name, study.random["c"].unit) == ("Böschung", "kN/m²")
    assert study == read(TEXT).study


def test_another_code_page_passes_only_in_a_comment(read):
    assert read(TEXT.encode() + "# откос".encode("cp1251")).study.name == "Böschung"
    with pytest.raises(StudyError, match=r"study.yaml:1: .* save it as UTF-8"):
        read("name: откос".encode("cp1251"))


def test_json_is_read_with_tabs_and_escapes(read):
    data = read(TEXT).study.model_dump(mode="json") | {"name": "𝜑/é"}
    assert read(json.dumps(data, indent="\t")).study.model_dump(mode="json") == data


def test_yaml_guesses_no_types(read):
    constants = "variables:\n  n: 3e5\n  on: 010\n  no: -1E-3\n  y: 1.\n"
    model = "{name: 2024, type: command, command: [solve, 1.10, 007, no]}"
    study = read(TEXT.replace("variables:\n", constants).replace("bishop", model)).study
    assert study.constants == {"n": 300_000, "on": 10, "no": -0.001, "y": 1}
    assert (study.model.name, study.model.command) == ("2024", ["solve", "1.10", "007", "no"])


def test_an_anchor_can_be_merged_and_overridden(read):
    text = TEXT.replace("phi: {", "phi: &soil {").replace("corr", "  psi: {<<: *soil, sd: 1}\ncorr")
    psi = read(text).study.random["psi"]
    assert (psi.mean, psi.sd) == (10, 1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sd: 3", "std: 3", '3: variables.c: unknown key "std"; did you mean "sd"?'),
        ("model:", "sede: 1\nmodel:", '7: unknown key "sede"'),
        ("9.8", "9,8", '3: variables.c: a comma before "8" splits a number'),
        ("9.8", "1:30", "3: variables.c.mean: expected a number"),
        ("9.8", ".inf", "3: variables.c.mean: expected a number"),
        ("9.8", "yes", '3: variables.c.mean: "yes" is neither a number'),
        ("9.8", "!kPa 9.8", "3: variables.c.mean: the tag"),
        ("sd: 3", "sd:3", '3: variables.c: "sd:3" has no value'),
        ("-0.3", "-0,3", "6: correlations[0]: expected two names and a number with a decimal"),
        ("  phi:", "  c:", '4: variables: the key "c" is already on line 3'),
        ("  phi:", "\tphi:", "4: holds a tab"),
        ("bishop", r'"C:\models"', "7: a \\ within"),
        ("bishop", "a\0", "7: holds the control character U+0000"),
        ("bishop", "&loop [*loop]", "7: model: is nested"),
        ("fs < 1", "fs = 1", "8: failure: "),
    ],
)
def test_a_problem_is_reported_with_its_line(read, old, new, message):
    with pytest.raises(StudyError) as refusal:
        read(TEXT.replace(old, new))
    assert str(refusal.value).startswith(f"study.yaml:{message}")


def test_aliases_cannot_multiply_without_bound(read):
    levels = [f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]" for i in range(9)]
    with pytest.raises(StudyError, match="fewer aliases"):
        read("\n".join(["a0: &a0 1", *levels]))


@pytest.mark.parametrize(
    "content", ["", "- 1", "- " * 1000, "a: 1\n---\nb: 2", r'a: "\UFFFFFFFF"'], ids=len
)
def test_a_file_that_is_no_study_is_refused(read, content):
    with pytest.raises(StudyError, match=r"^study\.yaml"):
        read(content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    with pytest.raises(StudyError, match="cannot be read"):
        read_study(tmp_path / "absent.yaml")
    with pytest.raises(StudyError, match="is a folder"):
        read_study(tmp_path)


def test_a_later_error_can_be_given_its_line(read):
    file = read(TEXT)
    with pytest.raises(StudyError) as caught, file.locating():
        raise StudyError.at(("correlations", 0), "out of reach")
    assert str(caught.value) == "study.yaml:6: correlations[0]: out of reach"
