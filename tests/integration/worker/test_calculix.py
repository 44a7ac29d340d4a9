"""These tests run the real `ccx` on the tie of the CalculiX example."""

import shutil

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.fingerprint import fingerprint
from betaline_schema.study.loader import read_study
from betaline_services.scheduling.retry_policy import error_summary
from tests.integration.worker.studies import EXAMPLES, ending

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX's ccx is not on PATH")

TIE = (EXAMPLES / "calculix" / "tie.inp").read_text()
SECOND_STEP = "*STEP\n*STATIC\n0.5, 1, 0.001\n*CLOAD\nEND, 3, {{ load / 2 }}\n*END STEP\n"
END = {"result": "displacements", "set": "end", "column": "vz", "take": "max"}

SHELL = """\
*NODE
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
*ELEMENT, TYPE=S4, ELSET=SHEET
1, 1, 2, 3, 4
*BOUNDARY
1, 1, 3
4, 1
4, 3
2, 3
3, 3
*MATERIAL, NAME=STEEL
*ELASTIC
200000, 0
*SHELL SECTION, ELSET=SHEET, MATERIAL=STEEL
0.1
*STEP
*STATIC
*CLOAD
2, 1, {{ load / 2 }}
3, 1, {{ load / 2 }}
*EL PRINT, ELSET=SHEET
S
*END STEP
"""


@pytest.fixture
def run(folder):
    def run(deck=TIE, load=25_000, **model):
        folder.example("calculix", **{"outputs": {"elongation": END}} | model)
        folder.write("tie.inp", deck)
        return folder.run(folder.load(), fy=300, fu=330, load=load)

    return run


@pytest.mark.parametrize(("load", "plastic"), [(25_000, 0), (32_000, 0.01)])
def test_the_tie_stretches_as_the_closed_form_says(folder, load, plastic):
    folder.example("calculix")
    outputs = folder.run(folder.load(), fy=300, fu=330, load=load).outputs
    expected = {"elongation": load / 200_000 + 100 * plastic, "plastic_strain": plastic}
    assert outputs == pytest.approx(expected, rel=1e-4)


def test_each_step_is_read_at_its_end(run):
    deck = TIE.replace("*EL PRINT", "*NODE PRINT, NSET=BASE, TOTALS=ONLY\nRF\n*EL PRINT")
    outputs = {
        "elongation": END,
        "early": END | {"step": 1},
        "reaction": {"result": "total force", "set": "BASE", "column": "fz"},
    }
    report = run(deck + SECOND_STEP, 10_000, outputs=outputs)
    assert report.outputs == pytest.approx({"elongation": 0.1, "early": 0.05, "reaction": -20_000})


@pytest.mark.parametrize(("step", "elongation"), [(1, 0.05), (2, 0.1)])
def test_steps_whose_times_cannot_be_told_apart_are_not_mixed_up(run, step, elongation):
    deck = TIE.replace("0.25, 1, 0.001", "1e7, 1e7") + SECOND_STEP
    report = run(deck, 10_000, outputs={"elongation": END | {"step": step}})
    assert report.outputs == pytest.approx({"elongation": elongation})


def test_the_name_of_a_local_system_does_not_shift_the_columns(run):
    stress = {"result": "stresses", "set": "SHEET", "column": "sxx", "take": "max"}
    assert run(SHELL, 5, outputs={"elongation": stress}).outputs == pytest.approx(
        {"elongation": 50}
    )


@pytest.mark.parametrize(
    ("load", "steps", "ends", "step"),
    [
        (40_000, [], "non_converged", 1),
        (40_000, 1, "incompatible", 1),
        (20_000, 1, "non_converged", 2),
    ],
)
def test_a_collapse_never_yields_the_last_converged_increment(run, folder, load, steps, ends, step):
    report = run(TIE + SECOND_STEP, load, incompatible_steps=steps)
    assert (ending(report), report.reason[:6]) == (ends, f"step {step}")
    assert "displacements" in (folder.attempt / "tie.dat").read_text()


@pytest.mark.parametrize(
    ("old", "new", "ends", "reason"),
    [
        ("*STEP\n", "*STEP, INC=2\n", "non_converged", "max. # of increments"),
        ("200000, 0.3", "200000, 0.6", "crash", "*ERROR reading"),
        ("*PLASTIC", "*MOHR COULOMBS", "crash", "MOHRCOULOMBS"),
        ("*NODE\n", "*INCLUDE, INPUT=absent.inp\n*NODE\n", "crash", "*ERROR in readinput"),
        ("{{ load / 4 }}", "{{ load / 4:.15e }}", "crash", "only 20 characters"),
        ("*NODE PRINT, NSET=END\nU\n", "", "crash", "has no displacements of end"),
    ],
)
def test_a_run_that_went_wrong_says_why(run, old, new, ends, reason):
    report = run(TIE.replace(old, new), incompatible_steps=1)
    assert ending(report) == ends
    assert reason in report.reason
    assert "___" not in error_summary(report.reason, report.log)


def test_a_load_whose_repr_is_too_long_arrives_whole(run):
    load = -4.9382715604938271e-05
    assert len(repr(load / 4)) > 20
    deck = TIE.replace("*PLASTIC\n{{ fy }}, 0\n{{ fu }}, 0.015\n", "")
    assert run(deck, load).outputs["elongation"] == pytest.approx(load / 200_000, rel=1e-5, abs=0)


def test_a_long_number_is_refused_only_if_cutting_it_changes_it(run, folder):
    assert ending(run(TIE.replace("0.3", "0.299999999999999988898"))) == "ok"
    folder.write("mesh.inp", "*NODE\n9, 1.2345678901234567e-05, 0, 0\n")
    with pytest.raises(StudyError, match=r"mesh\.inp:2: ccx would read only 20"):
        run("*INCLUDE, INPUT=mesh.inp\n" + TIE)


def in_three_files(folder):
    """Write the tie's mesh and its step to files of their own, and return the rest of the deck."""
    mesh, rest = TIE.split("*MATERIAL")
    material, step = rest.split("*STEP\n", 1)
    folder.write("parts/Mesh.txt", mesh)
    folder.write("parts/model.inc", '*include,\tinput="parts/Mesh.txt"\r\n*MATERIAL' + material)
    folder.write("first.stp", "*STEP\n" + step)
    return (
        "*INCLUDE, INPUT=parts/model.inc\n** *INCLUDE, INPUT=old.inp\n*INCLUDE, INPUT=first.stp\n"
    )


def test_included_files_are_copied_filled_in_and_searched_for_steps(run, folder):
    outputs = {"elongation": END, "early": END | {"step": 1}}
    report = run(in_three_files(folder) + SECOND_STEP, 10_000, outputs=outputs)
    assert report.outputs == pytest.approx({"elongation": 0.1, "early": 0.05})


def test_the_fingerprint_covers_included_files_and_no_others(run, folder):
    def current():
        return fingerprint(read_study(folder.file).study.model, folder.home)

    run(in_three_files(folder))
    before = current()
    folder.write("old.inp", "** This is only named in a comment.")
    assert current() == before
    folder.write("parts/Mesh.txt", "*NODE")
    assert current() != before


def test_a_file_included_by_its_absolute_name_is_read_where_it_is(run, folder, tmp_path):
    (tmp_path / "second.inp").write_text(SECOND_STEP.replace("{{ load / 2 }}", "5000"))
    report = run(f"{TIE}*INCLUDE, INPUT={tmp_path / 'second.inp'}\n", 10_000)
    assert report.outputs == pytest.approx({"elongation": 0.1})
    assert not (folder.attempt / "second.inp").exists()


def test_a_long_number_is_found_in_a_file_that_an_input_selects(run, folder):
    folder.write("mesh300.txt", "*NODE\n9, 1.2345678901234567e-05, 0, 0\n")
    report = run("*INCLUDE, INPUT=mesh{{ fy:d }}.txt\n" + TIE, files=["mesh*.txt"])
    assert "mesh300.txt:2: ccx would read only 20" in report.reason


def test_a_deck_that_includes_itself_is_left_to_ccx_to_refuse(run):
    assert ending(run("*INCLUDE, INPUT=tie.inp\n" + TIE)) == "crash"
