from itertools import product
from pathlib import Path

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.study.loader import read_study
from tests.support.workbooks import add_sheet, workbook

STUDY = """name: wall
variables:
  cu:
    distribution: lognormal
    unit: kPa
    tests: {%s}
model: wall
failure: fs < 1
"""
RESULTS = [28.5, 31, 24.25, 36.5]
ROWS = [
    ["Boring", "z [m]", "Cu [kPa]"],
    ["K1", 1.5, 28.5],
    ["K2", 2, 31],
    ["K3", 2.5, None],
    ["K4", 3, 24.25],
    ["K5", 4.5, 36.5],
]
TEXT = "".join(",".join(str(cell or "") for cell in row) + "\n" for row in ROWS)


@pytest.fixture(autouse=True)
def _beside_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("wall").mkdir()


def variable(keys):
    Path("wall/study.yaml").write_text(STUDY % keys, encoding="utf-8")
    return read_study("wall/study.yaml").study.variables["cu"]


def read(text, column="cu", encoding="utf-8"):
    Path("wall/lab.csv").write_bytes(text.encode(encoding))
    return list(variable(f"file: lab.csv, column: '{column}'").tests)


def test_the_study_holds_the_numbers_and_where_they_came_from():
    read(TEXT)
    found = variable("file: ./lab.csv, column: cu")
    assert (list(found.tests), found.tests_source) == (RESULTS, "./lab.csv, column cu")
    long = variable(f"file: {'./' * 150}lab.csv, column: cu").tests_source
    assert (len(long), long.endswith("/lab.csv, column cu")) == (200, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_separators_marks_titles_and_the_order_of_columns_make_no_difference(encoding):
    layouts = [(",", "."), (";", ","), (";", "."), ("\t", ","), ("|", ".")]
    titles = ["", "Böschung, cu\r\n\r\n", "cu (vane)\r\n"]
    for (separator, mark), title, order in product(layouts, titles, [(0, 1, 2), (2, 1, 0), (2,)]):
        lines = [
            separator.join(str(row[i] or "").replace(".", mark) for i in order) for row in ROWS
        ]
        text = title + "\r\n".join(lines)
        assert read(text, encoding=encoding) == RESULTS, text


@pytest.mark.parametrize(
    "text",
    [
        "cu, kPa;z\n28,5;1\n31;2\n24,25;3\n36,5;4\n",
        "cu, kPa\n28,5\n31\n24,25\n36,5\n",
        "cu\nkN/m²\n28.5\n31\n24.25\n36.5\n",
        TEXT.replace("[kPa]\n", "\n,m,(kPa)\n"),
        TEXT + "Mean,,30.06\nStd. dev.,,5.1\nn,,4\nCoV,,17%\n",
        TEXT + "\n,Mittelwert:,30.06\n",
        TEXT + "Source: the lab's report\n",
        "cu,note\n28.5,\n31,\n24.25,\n36.5,\n30.06,average\n",
        "no,by,cu,of,value\n1,Max,28.5,mean,30\n2,Max,31,sd,5\n3,Ann,24.25\n4,Max,36.5\n",
    ],
)
def test_units_notes_and_statistics_are_not_tests(text):
    assert read(text) == RESULTS


@pytest.mark.parametrize("column", ["shear strength", "Shear strength [kPa]"])
def test_a_column_may_be_named_in_several_words(column):
    assert read(TEXT.replace("Cu", "Shear  Strength"), column) == RESULTS


def test_a_decimal_mark_comes_from_the_table_and_is_never_guessed():
    assert read("z;cu\n1,5;1,234\n2;1,456\n3;1,300\n") == [1.234, 1.456, 1.3]
    assert read("z,cu\n1,1.234\n2,1.456\n3,1.300\n") == [1.234, 1.456, 1.3]
    for text in ("z;cu\n1;1,234\n", "z\tcu\n1\t1.234\n", "cu\n1.234\n", "z;cu\n1,5;1.234\n"):
        with pytest.raises(StudyError, match=r'lab.csv:2: cu: "1.234" may be 1.234 or 1234'):
            read(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("28.5", "<5", '2: cu: "<5" is no test result'),
        ("1.5,28.5", ",n/a", '2: cu: "n/a" is no test result'),
        ("36.5", "n/a", '6: cu: "n/a" is no test result'),
        ("[kPa]", "[MPa]", '1: cu: is in "MPa" here and in "kPa" in the study'),
        ("Cu", "su", '1: no column is headed "cu"; the headings are Boring, z [m], su [kPa]'),
        ("z [m]", "cu", '1: two columns are headed "cu"'),
        ("36.5\n", "36.5\n,,30.1\n", '7: cu: "30.1" seems to be the mean of the tests above it'),
        ("36.5\n", "36.5\nn,,4\n", '7: cu: "4" seems to be a statistic'),
        (TEXT, "z,cu\n1,\n", "1: cu: has no numbers below it"),
    ],
)
def test_what_is_no_test_result_is_refused_with_its_place_in_both_files(old, new, message):
    with pytest.raises(StudyError) as refusal:
        read(TEXT.replace(old, new))
    study, table = Path("wall/study.yaml"), Path("wall/lab.csv")
    assert str(refusal.value).startswith(f"{study}:6: variables.cu.tests: {table}:{message}")


def test_a_first_result_that_is_no_number_does_not_pass_for_a_unit():
    Path("wall/lab.csv").write_text("id,cu\nK1,<5\nK2,7\nK3,8\nK4,9\n")
    Path("wall/study.yaml").write_text(STUDY.replace("unit: kPa", "") % "file: lab.csv, column: cu")
    with pytest.raises(StudyError, match='2: cu: "<5" is no test result'):
        read_study("wall/study.yaml")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("file: absent.csv, column: cu", "absent.csv: cannot be read"),
        ("file: lab.csv", 'the key "column" is missing'),
        ("file: lab.csv, colum: cu", 'unknown key "colum"; did you mean "column"'),
        ("file: [a, b], column: cu", "expected the file's name, found a list"),
        ("file: lab.csv, column: cu, sheet: Clay", 'is CSV text, which has no sheet "Clay"'),
    ],
)
def test_a_mistake_in_the_keys_is_named(keys, message):
    read(TEXT)
    with pytest.raises(StudyError, match=f"study.yaml:6: variables.cu.tests.*{message}"):
        variable(keys)


def test_a_workbook_gives_the_tests_of_the_named_sheet():
    with workbook("wall/lab.xlsx", [["cu"], [1], [2], [3]], name="Peat") as (book, _):
        sheet = add_sheet(book, "Clay", ROWS, top=2, left=1)
        sheet.merge_range("D5:D6", 31)
        sheet.write("A9", "Average")
        sheet.write_formula("D9", "=AVERAGE(D4:D8)")
    found = variable("file: lab.xlsx, column: cu, sheet: clay")
    assert (list(found.tests), found.tests_source) == (RESULTS, "lab.xlsx, sheet Clay, column cu")
    with pytest.raises(StudyError, match='the sheets "Peat", "Clay" each have the headings cu'):
        variable("file: lab.xlsx, column: cu")


def test_a_test_in_a_hidden_row_is_refused():
    with workbook("wall/lab.xlsx", ROWS) as (_, sheet):
        sheet.set_row(2, options={"hidden": True})
    with pytest.raises(StudyError, match=r"lab.xlsx:3: cu: cell C3: is in a hidden row"):
        variable("file: lab.xlsx, column: cu")
