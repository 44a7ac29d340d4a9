import csv
import io
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.runs import Run
from betaline_schema.errors import StudyError
from betaline_schema.sheets.csv_files import written
from betaline_schema.study.definition import parse_study
from betaline_schema.tabular.run_tables import read_inputs, read_runs, rows_of

STUDY = {
    "name": "slope",
    "variables": {
        "c": {"distribution": "lognormal", "mean": 9.8, "sd": 3, "unit": "kPa"},
        "E": {"distribution": "normal", "mean": 12_000, "sd": 900},
        "gamma": 17.64,
    },
    "model": "bishop",
    "failure": "fs < 1",
}
TEXT = "c,E,fs,outcome,reason\n9.5,12500.5,1.25,ok,\n3.125,11000,,incompatible,Böschung\n"
RUNS = [
    Run(inputs={"c": 9.5, "E": 12500.5}, outputs={"fs": 1.25}),
    Run(inputs={"c": 3.125, "E": 11000}, outcome="incompatible", reason="Böschung"),
]
GERMAN = TEXT.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, reader=read_runs, **changes):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "runs.csv").write_bytes(data)
        return reader("runs.csv", parse_study(STUDY | changes))

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_line_ends_separators_titles_and_empty_rows_make_no_difference(read, encoding):
    layouts = [(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), ("|", ".")]
    titles = ["", "Runs of c and E, May 2024\n\n", "sep=;\n"]
    for (separator, mark), title, end, gap in product(
        layouts, titles, ["\n", "\r\n", "\r"], ["", "\n", ",,,,\n"]
    ):
        table = TEXT.replace("\n", "\n" + gap).replace(",", separator).replace(".", mark)
        assert read((title + table).replace("\n", end).encode(encoding)) == RUNS, title + table


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("c,E,fs", "c [kPa],E (MPa),fs [-]"),
        ("c,E,fs", "c / kN/m²,E in MPa,FS"),
        ("c,E,fs,outcome", ' "C" , e ,Fs,Status'),
        ("c,E", "# c,E"),
        ("reason\n", "reason\nkPa,MPa,-,,\n"),
        ("ok,\n", "ok,\nc,E,fs,outcome,reason\n"),
        ("ok,", ""),
        ("incompatible", "Incompatible "),
        (",,incompatible", ",#N/A,incompatible"),
        ("12500.5", '"12,500.5"'),
        ("12500.5", "12\u00a0500.5"),
        ("12500.5", "1.25005D+04"),
        ("9.5", "+95e-1"),
    ],
)
def test_a_table_as_people_type_it_gives_the_same_runs(read, old, new):
    assert read(TEXT.replace(old, new)) == RUNS


def test_thousands_are_grouped_only_where_their_column_shows_the_decimal_mark(read):
    assert read(GERMAN.replace("12500", "12.500").replace("11000", "11.000")) == RUNS
    with pytest.raises(StudyError, match=r'runs.csv:2: E: "12.500" may be 12.5 or 12500'):
        read(GERMAN.replace("12500,5", "12.500"))


def test_columns_that_spaces_align_are_read(read):
    text = "   c        E\n 9.5  12500.5\n"
    assert read(text, read_inputs) == [{"c": 9.5, "E": 12500.5}]


def test_further_numbers_are_outputs_and_further_text_is_not(read):
    [run] = read("by,c,E,gamma,fs,w\nAnn,9,1e4,17.64,1.2,0.03\n")
    assert (run.inputs["gamma"], run.outputs) == (17.64, {"fs": 1.2, "w": 0.03})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("c,E", "c [MPa],E", '1: c: is in "MPa" here and in "kPa" in the study'),
        ("reason\n", "reason\nMPa,MPa,-,,\n", '2: c: is in "MPa"'),
        ("c,E", "cohesion,E", '1: no column is headed "c"; the headings are cohesion, E'),
        ("fs", "fos", '1: no column is headed "fs"'),
        ("fs,outcome", "fs,c", '1: two columns are headed "c"'),
        ("9.5", "9,5", "2: has 6 cells below 5 headings; with decimal commas"),
        ("9.5", '"9,5"', '2: E: "12500.5" has a decimal point, but "9,5" on line 2'),
        ("11000", "", "3: E: expected a number"),
        ("9.5", "9.5 kPa", "2: c: expected a number"),
        ("9.5", "1e999", "2: c: expected a number"),
        ("9.5,12500.5", "n/a,n/a", "2: c: expected a number"),
        ("1.25", "NaN", '2: fs: has no number but "NaN"; if the solver gave none'),
        ("incompatible", "failed", '3: outcome: unknown outcome "failed"'),
        ("ok,", 'ok,"see', '2: a " is opened and never closed'),
        ("ung\n", "ung\nMean,11750,1.25\n", '4: "Mean" marks a row that sums up others'),
        (TEXT, "c,E,fs\n", "1: has headings, but no rows"),
        (TEXT, "\n", " is empty"),
        (TEXT, "PK\3\4", " is a damaged or incomplete workbook"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_line(read, old, new, message):
    with pytest.raises(StudyError) as refusal:
        read(TEXT.replace(old, new))
    assert str(refusal.value).startswith(f"runs.csv:{message}")


def exported(runs):
    evaluations = [
        Evaluation(id="e", number=number, state="finished", attempts=[], **dict(run))
        for number, run in enumerate(runs, start=1)
    ]
    return written(rows_of(evaluations))


def test_an_export_comes_back_with_its_fields_failures_and_awkward_names(read):
    field = {"distribution": "normal", "mean": 5, "sd": 1, "kernel": "exponential", "lengths": 2}
    changes = {
        "variables": {"outcome": STUDY["variables"]["E"], "φ": 1 / 3, "reason": "2 * φ"},
        "fields": {"cu": field | {"grid": {"size": 4, "cells": 2}}},
    }
    inputs = {"outcome": 0.1 + 0.2, "φ": 1 / 3, "reason": 2 / 3, "cu": [-1e-300, 1.234]}
    runs = [
        Run(inputs=inputs, outcome="non_converged", reason='=HYPERLINK("x"), twice;@SUM(A1)'),
        Run(inputs=inputs, outputs={"fs": -1.5, "φ": 2, "=max w (mm)": 3, "number": 4}),
        Run(inputs=inputs, outcome="incompatible", reason="'-3 is negative"),
    ]
    assert read(exported(runs), **changes) == runs
    assert read(exported(runs), **changes, failure="fs < cu[1]") == runs


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", " =1", "\t=1", "a;=1", "\x1b[2J"])
def test_no_text_of_an_export_can_pass_for_a_formula_or_an_escape_code(text):
    runs = [Run(inputs={"c": 1}, outputs={text: 1}, mechanism=text, reason=text)]
    table = exported(runs)
    assert all(line.isprintable() for line in table.splitlines())
    for separator in ",;":
        cells = [c for row in csv.reader(io.StringIO(table), delimiter=separator) for c in row]
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize(
    ("names", "heading"),
    [
        (["deep", None, "3"], "mechanism"),
        (["=A1", "-1", 'toe, "left";@x'], "mechanism"),
        (["1.1", "1.10"], "#mechanism"),
    ],
)
def test_the_names_of_mechanisms_come_back_as_the_same_text(read, names, heading):
    runs = [Run(inputs={"c": 9, "E": 1}, outputs={"fs": 1}, mechanism=name) for name in names]
    assert exported(runs).splitlines()[0] == f"number,outcome,c,E,fs,{heading},reason"
    assert read(exported(runs)) == runs


def test_a_variable_called_mechanism_is_kept_apart_from_the_names(read):
    variables = {"mechanism": STUDY["variables"]["E"]}
    for name in ("deep", None):
        runs = [Run(inputs={"mechanism": 9}, outputs={"fs": 1}, mechanism=name)]
        assert read(exported(runs), variables=variables) == runs


def test_a_column_of_numbered_mechanisms_is_an_output(read):
    [run] = read("c,E,fs,mechanism\n9,1,1.2,2\n")
    assert (run.outputs, run.mechanism) == ({"fs": 1.2, "mechanism": 2}, None)


def test_a_run_is_imported_without_a_name_that_cannot_be_kept(read):
    rows = ["9,1,1.2,deep,ok", f"8,1,1.1,{'x' * 81},ok", "2,1,,deep,incompatible"]
    runs = read("\n".join(["c,E,fs,Mechanism,outcome", *rows]))
    assert [run.mechanism for run in runs] == ["deep", None, None]
    assert runs[1].outputs == {"fs": 1.1}
    assert runs[1].reason.endswith("not kept: it has 81 characters; shorten it to 80")


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, len(TEXT)), st.text(',;"\n\r\0 .-e9#[', max_size=3))))
def test_a_damaged_table_is_read_or_refused_and_never_crashes(tmp_path_factory, damage):
    text, path = TEXT, tmp_path_factory.getbasetemp() / "damaged.csv"
    for place, insertion in damage:
        text = text[:place] + insertion + text[place + 1 :]
    path.write_bytes(text.encode())
    try:
        runs = read_runs(path, parse_study(STUDY))
    except StudyError:
        return
    assert runs
