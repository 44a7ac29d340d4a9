import math

import pytest

from betaline_schema.models.decks import Reading
from betaline_worker.decks import results
from betaline_worker.decks.numbers import Unreadable

LISTING = """\
 Table of uy
 node        ux        uy
   [-]      [mm]      [mm]
 -------------------------
    1     0.100    -2.500
    2  1.00E+00-7.50E+00

 node        ux        uy
    3     0.300     4.000
 elapsed 12 s
"""
PHASES = '{"phases": [{"w": 1, "m": [3, -9]}, {"w": 2.5, "m": [4]}], "fs": "1,3", "u": -nan}'
LAST = {"take": "last"}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **reading):
        (tmp_path / "out").write_bytes(text.encode(encoding))
        return results.read(Reading(file="out", **reading), results.Results(tmp_path))

    return read


@pytest.mark.parametrize(
    ("text", "reading", "value"),
    [
        ("FS = 1.2D+03", {"pattern": r"FS = ([\d.]+)"}, 1200),
        ("uy: -0,031 m", {"pattern": r"uy: ([\d.]+) m"}, -0.031),
        ("FS2 = 7\nFS = 1.5\nFS3 = 8", {"pattern": "FS", **LAST}, 1.5),
        ("Shear forces\nShear 1\nShear -3\n", {"pattern": "Shear", "take": "abs_max"}, 3),
        ("w at top\n 1\nw at top\n 2\n", {"pattern": r"w at top\s+(\S+)", "take": "max"}, 2),
        ("t w\n1 2\n2 3\ntotal 5\n", {"column": "w", **LAST}, 3),
        ("FS.......1.5", {"pattern": r"FS\.+"}, 1.5),
        ("G12.5", {"pattern": r"G(\d+)"}, 12.5),
        ("The FS is 1.5.", {"pattern": "(?i)fs is"}, 1.5),
        ("nodes 1-100", {"pattern": "nodes"}, 1),
        ("x = 1.5,2.5E+03", {"pattern": "x"}, 1.5),
        ("w 1\nw 1", {"pattern": "w"}, 1),
        ("w ****\nw 2", {"pattern": "w", **LAST}, 2),
        ("A\nw 1\nB\nw 2\nC\nw 3", {"pattern": "w", "after": "B", "until": "C"}, 2),
        (LISTING, {"column": "ux", "take": "max"}, 1),
        (LISTING, {"column": "uy", "take": "abs_max"}, 7.5),
        (LISTING, {"column": 3, **LAST}, 4),
        ("Largest ux here\nux uy uz\n1 2 3\n", {"column": "ux"}, 1),
        ("x  M [kNm]\n0  3.5\n1  -4.5\n", {"column": "M [kNm]", "take": "min"}, -4.5),
        ("# t w\n0 1\n# 1 9\n2 3\n", {"column": "w", "take": "max"}, 3),
        ("t,w\n1,250\n2,500\n", {"column": "w", **LAST}, 500),
        ("1,250\n2,500\n", {"column": 2, **LAST}, 500),
        ('name,kind,side,M\n"wall, top",plate,left,1.5\n', {"column": "M"}, 1.5),
        ("Résultats;;\nt;w;M\n1;0,5;2,5\n2;0,75;3,5\n;;\n", {"column": 2, **LAST}, 0.75),
        ("1,5  2,5\n3,5  4,5\n", {"column": 2, **LAST}, 4.5),
        ("N1  1,5\n", {"column": 2, "decimal": "comma"}, 1.5),
        ("t\tw\n1\t2\n", {"column": "w"}, 2),
        ("| t | w |\n|---|---|\n| 1 | 2 |\n", {"column": "w"}, 2),
        (PHASES, {"path": "phases[-1].w"}, 2.5),
        (PHASES, {"path": "$.phases[*].m", "take": "abs_max"}, 9),
        (PHASES, {"path": "fs"}, 1.3),
    ],
)
def test_an_output_is_found(read, text, reading, value):
    assert read(text, **reading).value == value


@pytest.mark.parametrize("last", ["********", "NaN", "-Infinity", "-1.#IND", "#####"])
@pytest.mark.parametrize("take", ["last", "min"])
def test_an_overflow_on_the_last_line_does_not_bring_back_the_one_before(read, last, take):
    for pattern in ["FS =", r"FS = ([\d.]+)", r"FS =\s+(\d+\.\d+)$"]:
        assert math.isnan(read(f"FS = 1.5\nFS = {last}\n", pattern=pattern, take=take).value)
    assert math.isnan(read(f"w t\n1.5 1\n{last} 2\n", column="w", take=take).value)
    assert math.isnan(read(f"t;w\n1;1.5\n2;{last}\n", column="w", take=take).value)


def test_a_loose_pattern_does_not_step_over_an_overflow_to_another_number(read):
    assert math.isnan(read("w = ***** at node 12", pattern=r"w\D+(\d+)").value)


def test_a_gap_in_json_or_a_table_has_no_value(read):
    assert math.isnan(read(PHASES, path="u").value)
    assert math.isnan(read('{"w": [1, null]}', path="w", take="max").value)
    assert math.isnan(read("t,w\n1,2\n2,\n", column="w", **LAST).value)


@pytest.mark.parametrize(
    ("text", "reading", "message"),
    [
        ("w 1\nw 2", {"pattern": "w"}, "2 different numbers; say which with take"),
        ("FS = 1.5\nFS = n/a", {"pattern": "FS", **LAST}, 'no number in "FS = n/a"'),
        ("start FS = 1.5\nfinal FS = n/a", {"pattern": "FS"}, 'no number in "final FS = n/a"'),
        ("FS = 1.5\nFS = ", {"pattern": r"FS = (\S+)", **LAST}, 'no number in "FS ="'),
        ("w = 9e-05\nw = 1.2", {"pattern": r"w = (\d+\.\d+)", "take": "min"}, "fits the pattern"),
        ("w 1\nw n/a\nw 2", {"pattern": "w", "take": "max"}, 'no number in "w n/a"'),
        ("w t\n1 2\nn/a 3", {"column": "w", **LAST}, 'odd row "n/a 3"'),
        ("1,5\n2,5", {"column": 1, **LAST}, "two ways"),
        ("FS = 1.5\nFS = 1.2E+", {"pattern": "FS", **LAST}, "cut short"),
        ("FS = 1.5\n", {"pattern": "FS", "until": "END"}, "may be incomplete"),
        ("M = 1,250", {"pattern": "M"}, "two ways"),
        ("M = 1 250,5", {"pattern": "M"}, "two ways"),
        ("", {"pattern": "FS"}, "it is empty"),
        ("fs = 1", {"pattern": "FS"}, "only the letter case differs"),
        ("FS is 1", {"pattern": "FS"}, "no number at its place"),
        ("a\nSafety factor: 1\nb", {"pattern": "Safety facter"}, 'closest line is "Safety factor'),
        ("t w M\n1 2 3\n2 3", {"column": "w", **LAST}, 'odd row "2 3"'),
        ("at w M\nA 2 3\nB 3", {"column": "M", **LAST}, 'odd row "B 3"'),
        ("at w\nA 2\nB n/a", {"column": "w", **LAST}, 'odd row "B n/a"'),
        ("t w\n1 n/a\n2 3", {"column": "w", "take": "first"}, 'odd row "1 n/a"'),
        ("Step 3\n\n1 0.5\n2 0.7", {"column": 2, **LAST}, "odd row"),
        ("N1  1,5\n", {"column": 2}, "two ways"),
        ("t w\n1 2\ncase B\n1 3", {"column": "w", **LAST}, "which table"),
        ("ux uy\n1 0.1 0.2", {"column": "ux"}, "2 headings over 3 columns"),
        ("w w\n1 2", {"column": "w"}, "several columns"),
        ("t moment\n1 2", {"column": "momnet"}, 'did you mean "moment"'),
        ("t w\n", {"column": "w"}, "no row"),
        (PHASES[:40], {"path": "phases[0].w"}, "incomplete"),
        (PHASES, {"path": "phase[0].w"}, "its keys are phases, fs, u"),
        ('{"w": true}', {"path": "w"}, "one number"),
    ],
)
def test_an_ambiguous_output_is_refused_and_explained(read, text, reading, message):
    with pytest.raises(Unreadable, match=message):
        read(text, **reading)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_windows_file_is_read_and_the_line_is_named(read, encoding):
    found = read("Début\r\nSécurité = 1,35\r\n", encoding, pattern=r"^Sécurité = (\S+)$")
    assert (found.value, found.source) == (1.35, "out:2: Sécurité = 1,35")
