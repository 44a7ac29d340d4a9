"""These tests use a stand-in for `sps`, whose logs are made up around the reported key words."""

import sys

import pytest

from betaline.check import try_at_mean
from tests.integration.worker.studies import ending

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")

SPS = """
import os, sys
job = sys.argv[-1].removesuffix(".dat")
for suffix in (".prt", ".lst", ".erg", ".error_positions"):
    if os.path.exists("staged" + suffix):
        os.rename("staged" + suffix, job + suffix)
sys.exit(int(sys.argv[1]) if sys.argv[2:] else 0)
"""

ENGLISH, GERMAN, FRENCH = (
    "*** End of Calculation!",
    "*** Ende der Berechnung",
    "*** Fin du calcul !",
)


@pytest.fixture
def run(folder):
    def run(protocol, encoding="utf-8", positions="", **model):
        folder.write("wall.dat", "#define X = {{ x }}\r\nLET#a 1-{{ -x }}\r\n")
        folder.write("wall.prt", ENGLISH)  # of an earlier run, like the next
        folder.write("wall.lst", "UX = 99")
        folder.write("staged.lst", "UX =   0.012500")
        folder.write("staged.error_positions", positions, "utf-8-sig")
        if protocol is not None:
            folder.write("staged.prt", protocol.replace("\n", "\r\n"), encoding)
        solver = folder.load(
            type="sofistik",
            deck="wall.dat",
            program=folder.program("sps", SPS),
            files=["staged.*", "wall.*"],
            **{"outputs": {"g": {"file": "wall.lst", "pattern": "UX"}}} | model,
        )
        return folder.run(solver)

    return run


@pytest.mark.parametrize(
    ("protocol", "encoding"),
    [
        (f"+++++ warning no. 7 in program A\nflat\n0 errors and 1 warnings\n{ENGLISH}", "utf-8"),
        (f"+++++ Warnung Nr. 7 in Programm A\nMaß\n0 Fehler und 1 Warnungen\n{GERMAN}", "cp1252"),
        (f"+++++ avertissement no. 7 dans programme A\nélément plat\n{FRENCH}", "utf-16"),
    ],
)
def test_a_harmless_warning_passes_in_three_languages(run, folder, protocol, encoding):
    assert run(protocol, encoding).outputs == {"g": 0.0125}
    assert (folder.attempt / "wall.dat").read_bytes() == b"#define X = 2.0\r\nLET#a 1-(-2.0)\r\n"


@pytest.mark.parametrize(
    ("protocol", "ends", "reason"),
    [
        (f"+++++ warning no.   191 in program VERS\n{ENGLISH}", "non_converged", "191"),
        (f"+++++ Warnung Nr.  193 in Programm ITER\n{GERMAN}", "non_converged", "193"),
        (f"+++++ avertissement no. 5 dans T\nPas d'équilibre\n{FRENCH}", "non_converged", "no. 5"),
        (f"+++++ warning no. 191\n+++++ error no. 3\n{ENGLISH}", "non_converged", "191"),
        (f"+++++ error no. 3 in program A\nno material\n{ENGLISH}", "crash", "no material"),
        (f"+++++ Fehler Nr. 3 in Programm A\n{GERMAN}", "crash", "Fehler"),
        (f"+++++ aviso núm. 191 en programa A\n{ENGLISH}", "crash", "aviso"),
        (f"2 erreurs et 0 avertissements\n{FRENCH}", "crash", "2 erreurs"),
        (f"PROGRAMME INTERROMPU\n{FRENCH}", "crash", "INTERROMPU"),
        (f"Licence not for commercial use\nPROGRAM ABORTED\n{ENGLISH}", "crash", "ABORTED"),
        (f"Keine Lizenz gefunden\nPROGRAMM ABGEBROCHEN\n{GERMAN}", "outage", "Keine Lizenz"),
        (f"*** Process canceled, error detected!\n{ENGLISH}", "crash", "canceled"),
        (f"Processus interrompu, erreur détectée!\n{FRENCH}", "crash", "interrompu"),
        (f"++++ WARNING NO. 191 IN PROGRAM VERS\n{ENGLISH}", "non_converged", "191"),
        (f"++++ ERROR NO. 3 IN PROGRAM A\n{ENGLISH}", "crash", "NO. 3"),
        (f"+++++ warning: no convergence\n{ENGLISH}", "non_converged", "no convergence"),
        (f"+++++ error in the data base\n{ENGLISH}", "crash", "data base"),
        (f"*** Start: Program ase\n{ENGLISH}", "crash", "module ase did not finish"),
        ("module A\nmodu", "crash", "no end line"),
        (None, "crash", "wrote no wall.prt"),
    ],
)
def test_exit_code_0_and_a_number_do_not_make_a_good_run(run, protocol, ends, reason):
    report = run(protocol)
    assert ending(report) == ends
    assert reason in report.reason


def test_a_clean_log_does_not_outweigh_an_exit_code_or_an_error_position(run):
    assert "code 3" in run(ENGLISH, arguments=["3"]).reason
    assert ending(run(ENGLISH, positions='{"errornumber": 3, "isError": true}')) == "crash"


def test_a_cancelled_process_counts_if_only_the_console_shows_it(folder):
    folder.write("wall.dat", "{{ x }}")
    source = f"open('wall.prt', 'w').write({ENGLISH!r}); print('g = 1\\n*** Process canceled')"
    program = folder.program("sps", source)
    solver = folder.load(type="sofistik", deck="wall.dat", program=program, outputs={"g": "g ="})
    assert ending(folder.run(solver)) == "crash"


ERG = """\
    1 PROG TEMPLATE
    2 $ UX = 77 was measured
    3 TXA UX = #(#ux,14.8)

 TEMPLATE                       Page:
    4 END
      UX =    -0.03000000
         5     0.25
    1 PROG TEMPLATE
    2 TXA UX = #(#ux,14.8)
    3
    4 END
      UX =     0.01250000
"""


@pytest.mark.parametrize(
    ("reading", "value"),
    [
        ({"pattern": "UX =", "take": "abs_max"}, 0.03),
        ({"pattern": r"UX = +(\S+)", "take": "first"}, -0.03),
        ({"pattern": "^ +5 "}, 0.25),
    ],
)
def test_the_erg_file_gives_every_module_and_never_its_echo_of_the_input(
    run, folder, reading, value
):
    folder.write("staged.erg", ERG.replace("\n", "\r\n"))
    modules = "*** Début: Programme template\n*** Arrêt: Programme template\n" * 2
    protocol = f"*** Début: Programme Calculation - Version 2024-6.0.905\n{modules}{FRENCH}"
    assert run(protocol, outputs={"g": {"file": "wall.erg", **reading}}).outputs == {"g": value}


def test_a_value_that_the_lst_file_lacks_points_to_the_erg_file(run):
    report = run(ENGLISH, outputs={"g": {"file": "wall.lst", "pattern": "UY"}})
    assert "wall.lst holds only what the last module prints; read wall.erg" in report.reason


@pytest.mark.parametrize(
    ("more", "file", "warning"),
    [
        ("+PROG AQUA\nMAT 1 E $(x)\n+PROG ASE", "wall.lst", "read wall.erg"),
        ("+PROG AQUA\nMAT 1 E 30 $ once $(X)", "wall.lst", "defines X but never uses"),
        ("+PROG AQUA\nMAT 1 E $(X)\n+PROG ASE", "wall.erg", None),
    ],
)
def test_a_deck_that_would_give_a_wrong_answer_gets_a_warning(folder, more, file, warning):
    folder.write("wall.dat", "#define X = {{ x }}\n#include more.dat")
    folder.write("more.dat", more)
    model = {"type": "sofistik", "deck": "wall.dat", "program": folder.program("sps", "")}
    outputs = {"g": {"file": file, "pattern": "UX"}}
    warnings = try_at_mean(
        folder.study(model | {"files": ["more.dat"], "outputs": outputs})
    ).warnings
    assert [warning in each for each in warnings] == ([True] if warning else [])


def test_a_study_may_let_a_warning_pass_and_name_the_end_line(run):
    report = run("+++++ warning no. 193\nFine", harmless_warnings=193, end_line="^Fine")
    assert ending(report) == "ok"


def test_the_excavation_fills_its_deck_and_reads_the_deflection(folder):
    source = f"""
import re
soil = dict(re.findall(r"#define (.+) = (.+)", open("excavation.dat").read()))
[line] = re.findall("TXA (.*)#[(]", open("excavation.dat").read())
open("excavation.erg", "w").write(line + "%14.8f" % (-2500 / float(soil["E_SOIL"])))
open("excavation.prt", "w").write({ENGLISH!r})
"""
    folder.program("sps", source)
    trial = try_at_mean(folder.example("sofistik-excavation"))
    assert trial.report.outputs == {"deflection": -0.02}
    [warning] = trial.warnings  # The deck is only a frame.
    assert "defines GAMMA, E_SOIL, PHI, NU, PSI but never uses" in warning
    assert "excavation.dat:5: #define PHI = 35.0" in trial.rendered
