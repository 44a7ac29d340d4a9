import re
import subprocess
import sys
from datetime import date
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import openpyxl
import pytest

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.runs import Run
from betaline_schema.errors import StudyError
from betaline_schema.sheets.saving import save
from betaline_schema.study.definition import parse_study
from betaline_schema.tabular.run_tables import read_inputs, read_runs, rows_of
from tests.support.workbooks import add_sheet, workbook

STUDY = parse_study(
    {
        "name": "slope",
        "variables": {
            "c": {"distribution": "lognormal", "mean": 9.8, "sd": 3, "unit": "kPa"},
            "w": {"distribution": "normal", "mean": 0.3, "sd": 0.03},
        },
        "model": "bishop",
        "failure": "fs < 1",
    }
)
HEADINGS = ["c", "w", "fs", "outcome"]
ROWS = [HEADINGS, [9.5, 0.29, 1.234], [3.125, 0.29, None, "incompatible"]]
RUNS = [
    Run(inputs={"c": 9.5, "w": 0.29}, outputs={"fs": 1.234}),
    Run(inputs={"c": 3.125, "w": 0.29}, outcome="incompatible"),
]
FILE, SHEET = Path("runs.xlsx"), "xl/worksheets/sheet1.xml"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(path=FILE):
    with pytest.raises(StudyError) as error:
        read_runs(path, STUDY)
    return str(error.value)


def repack(change, part=SHEET):
    """Write the plain workbook, with one of its parts changed."""
    with workbook(FILE, ROWS):
        pass
    with ZipFile(FILE) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts.get(part, b""))
    with ZipFile(FILE, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def test_titles_units_margins_and_notes_make_no_difference():
    rows = [["C", "w [-]", "FS", "Outcome"], ["kN/m²", None, "-"], [], *ROWS[1:]]
    with workbook(FILE, rows, top=3, left=2) as (_, sheet):
        sheet.merge_range("A1:F1", "Runs of c and w")
        sheet.write_row("A2", ["Date", date(2024, 5, 1)])
        sheet.write_column("J6", ["checked", 17, "by Ann", "in May"])
    assert read_runs(FILE, STUDY) == RUNS


@pytest.mark.parametrize("mark", ".,")
def test_numbers_stored_as_text_take_the_mark_that_the_others_show(mark):
    rows = [[str(x).replace(".", mark) if x else x for x in row] for row in ROWS]
    with workbook(FILE, rows) as (_, sheet):
        sheet.write("A3", 3.125)
    assert read_runs(FILE, STUDY) == RUNS


def test_a_formula_gives_its_stored_result():
    with workbook(FILE, ROWS) as (_, sheet):
        sheet.write_formula("C2", "=A2/7.7", value=1.234)
        sheet.write_formula("C3", "=NA()", value="#N/A")
        sheet.write_formula("D3", '="in"&"compatible"', value="incompatible")
    assert read_runs(FILE, STUDY) == RUNS


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    empty = b'<c r="D2" t="str"><f>""</f><v></v></c></row><row r="3"'
    repack(lambda xml: xml.replace(b'</row><row r="3"', empty))
    assert read_runs(FILE, STUDY) == RUNS


def test_a_formula_without_a_stored_result_is_refused():
    book = openpyxl.Workbook()
    for row in (HEADINGS, [9.5, 0.29, "=A2/7.7"]):
        book.active.append(row)
    book.save(FILE)
    assert refusal().startswith("runs.xlsx:2: fs: cell C2: has a formula that was never calculated")


@pytest.mark.parametrize(
    ("address", "value", "message"),
    [
        ("C2", "=A2/7.7", "2: fs: cell C2: has a formula that was never calculated"),
        ("A2", date(2024, 5, 9), "2: c: cell A2: is the date or time 2024-05-09; format the cell"),
        ("A2", True, '2: c: cell A2: expected a number such as 9.8 or 3e5, found "True"'),
        ("A2", "9.500", '2: c: cell A2: "9.500" may be 9.5 or 9500'),
        ("A2", "9,500", '2: c: cell A2: "9,500" may be 9.5 or 9500'),
        ("A1", "c [MPa]", '1: c: cell A1: is in "MPa" here and in "kPa" in the study'),
        ("A1", "cohesion", '1: no column is headed "c"; the headings are cohesion, w'),
        ("A4", "Std. dev.", '4: "Std. dev." marks a row that sums up others'),
        ("A4", 7, "4: w: cell B4: expected a number such as 9.8 or 3e5, found nothing"),
    ],
)
def test_a_cell_that_gives_no_number_is_named(address, value, message):
    with workbook(FILE, ROWS) as (_, sheet):
        sheet.write(address, value)
    assert refusal().startswith(f"runs.xlsx:{message}")


def test_an_error_cell_is_named():
    with workbook(FILE, ROWS) as (_, sheet):
        sheet.write_formula("C2", "=1/0", value="#DIV/0!")
    assert refusal().startswith('runs.xlsx:2: fs: cell C2: has no number but "#DIV/0!"')


@pytest.mark.parametrize(
    ("heading", "shown_as", "value"),
    [("w", "0%", 0.29), ("w [%]", "0.0%", 29), ("w [%]", '0.00"%"', 0.29)],
)
def test_a_percentage_is_a_fraction_unless_its_column_is_in_percent(heading, shown_as, value):
    with workbook(FILE, [["c", heading], [9.5]]) as (book, sheet):
        sheet.write("B2", 0.29, book.add_format({"num_format": shown_as}))
    assert read_inputs(FILE, STUDY) == [{"c": 9.5, "w": value}]


def test_merged_cells_hold_for_each_of_their_rows_and_hidden_rows_are_runs():
    with workbook(FILE, ROWS, top=1) as (_, sheet):
        sheet.merge_range("A1:B1", "Inputs")
        sheet.merge_range("C1:C2", "fs")
        sheet.merge_range("B3:B4", 0.29)
        sheet.set_row(2, options={"hidden": True})
    assert read_runs(FILE, STUDY) == RUNS


def test_a_heading_merged_with_the_row_of_units_is_no_unit():
    with workbook(FILE, [HEADINGS, [None, "-", "-"], *ROWS[1:]]) as (_, sheet):
        sheet.merge_range("A1:A2", "c")
    assert read_runs(FILE, STUDY) == RUNS


def test_the_sheet_is_found_by_its_headings():
    with workbook(FILE, [["Notes on c and w"], [1]], name="Notes") as (book, _):
        add_sheet(book, "Empty", [])
        add_sheet(book, "Planned", [["c", "w"], [1, 2]])
        add_sheet(book, "Old", [HEADINGS, [1, 2, 3]]).hide()
        add_sheet(book, "Runs", ROWS)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Runs!$A$2:$A$3"})
        book.add_chartsheet().set_chart(chart)
    assert read_runs(FILE, STUDY) == RUNS


def test_one_of_several_sheets_with_the_headings_must_be_named():
    with workbook(FILE, [HEADINGS, ["x", 2, 3]], name="March") as (book, _):
        add_sheet(book, "April #2", ROWS)
    assert refusal() == (
        'runs.xlsx: the sheets "March", "April #2" each have the headings c, w; '
        'name one, as in "runs.xlsx#March"'
    )
    assert read_runs("runs.xlsx#april #2", STUDY) == RUNS
    assert refusal("runs.xlsx#March").startswith("runs.xlsx#March:2: c: cell A2: expected")
    assert refusal("runs.xlsx#Marc") == 'runs.xlsx: unknown sheet "Marc"; did you mean "March"?'


def test_the_size_that_a_sheet_declares_is_ignored():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    merged = b'<mergeCells><mergeCell ref="F9:XFC1048575"/></mergeCells>'
    repack(
        lambda xml: xml.replace(b"A1:D3", b"A1:XFD1048576").replace(b"</sheetData>", far + merged)
    )
    assert read_runs(FILE, STUDY) == RUNS
    repack(lambda xml: xml.replace(b"A1:D3", b"A1"))
    assert read_runs(FILE, STUDY) == RUNS


def test_a_workbook_beyond_a_limit_is_refused():
    repack(lambda xml: xml + b" " * 50_000_000)
    assert FILE.stat().st_size < 1_000_000
    assert refusal().startswith("runs.xlsx: is over 50 MB when unpacked; copy the table alone")
    repack(lambda xml: xml.replace(b"</row>", b"<c/>" * 400_000 + b"</row>"))
    assert refusal().startswith("runs.xlsx: has over 1,000,000 cells")
    with workbook(FILE, ROWS) as (_, sheet):
        for place in range(5, 1100):
            sheet.write(place, place, 1)
    assert refusal().startswith("runs.xlsx: has over 1,000,000 cells")


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        ("content.xml", lambda _: b"<office/>", "is an OpenDocument file (.ods)"),
        ("xl/workbook.bin", lambda _: b"\0", "is a binary workbook (.xlsb)"),
        (SHEET, lambda xml: xml[:-60], "is a damaged or incomplete workbook"),
        (
            SHEET,
            lambda xml: xml.replace(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
            "is a damaged",
        ),
        (
            "xl/workbook.xml",
            lambda xml: xml.replace(b"schemas.openxmlformats.org", b"purl.oclc.org/ooxml"),
            "is in the format Strict Open XML",
        ),
    ],
)
def test_an_archive_that_is_no_usual_workbook_is_named_for_what_it_is(part, change, message):
    repack(change, part)
    assert refusal().startswith(f"runs.xlsx: {message}")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0" + "Workbook".encode("utf-16-le"), "is in the old format of Excel"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
        (b"<html><table><tr><td>c", "is a web page or XML"),
        (b"%PDF-1.7", "is a PDF"),
        (b"", "is empty"),
    ],
)
def test_another_format_is_named_for_what_it_is(content, message):
    FILE.write_bytes(content)
    assert refusal().startswith(f"runs.xlsx: {message}")


def test_a_file_is_read_by_its_content_and_text_under_a_workbooks_name_is_pointed_out(caplog):
    with workbook("runs.csv", ROWS):
        FILE.write_text("c,w,fs,outcome\n9.5,0.29,1.234,\n3.125,0.29,,incompatible\n")
    assert read_runs("runs.csv", STUDY) == read_runs(FILE, STUDY) == RUNS
    assert caplog.messages == [
        "runs.xlsx is text, not a workbook, and is read as CSV; rename it to .csv"
    ]


def export(runs, path=FILE):
    found = [
        Evaluation(id="e", number=number, state="finished", attempts=[], **dict(run))
        for number, run in enumerate(runs, start=1)
    ]
    save(rows_of(found), Path(path), "evaluations")


@pytest.mark.parametrize("name", ["runs.xlsx", "RUNS.XLSX", "runs.tsv", "runs.txt", "runs"])
def test_an_export_comes_back_to_the_last_digit(name):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(40, 3)) * 10.0 ** rng.integers(-300, 300, (40, 3))
    runs = [
        Run(inputs={"c": c, "w": w}, outputs={"fs": fs}, mechanism=text, reason=text)
        for (c, w, fs), text in zip(
            values.tolist(), ["=A1", "'-3", "1.10", "#N/A", "_x000D_ <ü> &"] * 8, strict=True
        )
    ]
    export(runs, name)
    assert read_runs(name, STUDY) == runs


def test_exported_text_is_stored_as_text_and_numbers_as_numbers():
    export([Run(inputs={"c": 0.1 + 0.2}, outputs={"=fs": 2}, reason="=1+1\x1b\ufffe")])
    with ZipFile(FILE) as archive:
        cells = ElementTree.fromstring(archive.read(SHEET)).findall(".//{*}c")
    assert not any(cell.findall("{*}f") for cell in cells)
    assert [(cell.get("t"), "".join(cell.itertext())) for cell in cells[5:]] == [
        ("n", "1"),
        ("inlineStr", "ok"),
        ("n", "0.30000000000000004"),
        ("n", "2.0"),
        ("inlineStr", r"=1+1\x1b\ufffe"),
    ]


@pytest.mark.parametrize("name", ["runs.xls", "runs.ods", "runs.json", "runs.PDF"])
def test_csv_is_never_written_under_the_name_of_another_format(name):
    with pytest.raises(StudyError, match=re.escape(f"{name}: a table cannot be written as .")):
        export(RUNS, name)
    assert not Path(name).exists()


def test_openpyxl_is_loaded_only_for_a_workbook():
    code = (
        "import sys, betaline_schema.study.loader, betaline_schema.tabular.run_tables, "
        "betaline_schema.sheets.saving; sys.exit('openpyxl' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
