"""These tests read each kind of step and result from the real `ccx`, on decks with closed forms."""

import math
import shutil

import pytest

from betaline_schema.errors import StudyError
from tests.integration.worker.studies import ending

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX's ccx is not on PATH")

E, DENSITY = 210_000, 7.85e-9
STEEL = f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{E}, 0.3\n*DENSITY\n{DENSITY}\n"

INERTIA = 20**4 / 12
EULER = math.pi**2 * E * INERTIA / (2 * 1000) ** 2
CANTILEVER = (
    "*NODE\n"
    + "".join(f"{n + 1}, {12.5 * n}, 0, 0\n" for n in range(81))
    + "*ELEMENT, TYPE=B32R, ELSET=BEAM\n"
    + "".join(f"{e + 1}, {2 * e + 1}, {2 * e + 2}, {2 * e + 3}\n" for e in range(40))
    + f"*NSET, NSET=TIP\n81\n*BOUNDARY\n1, 1, 6\n{STEEL}"
    + "*BEAM SECTION, ELSET=BEAM, MATERIAL=STEEL, SECTION=RECT\n20, 20\n0, 0, 1\n"
)
"""This is 20 x 20 x 1000 mm."""

STIFFNESS = E * 100 / 100
"""This is EA / L of the bar."""
OMEGA = math.pi / 2 / 100 * math.sqrt(E / DENSITY)
"""This is the bar's first angular frequency."""
PRINT = "*NODE PRINT, NSET=TIP\nU"
TIP = {"result": "displacements", "set": "TIP", "column": "vz", "take": "max"}


def bricks(count, first=1, bottom=0, name="BAR"):
    """Return a bar of 10 x 10 x 100 mm along z, whose nodes and elements count from `first`."""
    corners = [(0, 0), (10, 0), (10, 10), (0, 10)]
    places = [(x, y, bottom + 100 * k / count) for k in range(count + 1) for x, y in corners]
    nodes = "".join(f"{first + n}, {x}, {y}, {z}\n" for n, (x, y, z) in enumerate(places))
    rows = ([first + k, *range(first + 4 * k, first + 4 * k + 8)] for k in range(count))
    elements = "".join(", ".join(map(str, row)) + "\n" for row in rows)
    return f"*NODE, NSET=ALL\n{nodes}*ELEMENT, TYPE=C3D8, ELSET={name}\n{elements}"


BAR = (
    bricks(20)
    + "*NSET, NSET=BASE\n1, 2, 3, 4\n*NSET, NSET=TIP\n81, 82, 83, 84\n"
    + "*SURFACE, NAME=TOP\n20, S2\n"
    + STEEL.replace("0.3", "0")
    + "*CONDUCTIVITY\n50\n*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL\n"
    + "*BOUNDARY\nALL, 1, 2\nBASE, 3\n"
)


def step(*cards, options=""):
    return f"*STEP{options}\n" + "".join(f"{card}\n" for card in cards) + "*END STEP\n"


def pull(elongation):
    """Return the load that stretches the bar by so much."""
    return f"*CLOAD, OP=NEW\nTIP, 3, {elongation * STIFFNESS / 4:.8e}"


def slowly(procedure, *cards):
    """Return a step of four increments."""
    return step(f"{procedure}\n0.25, 1, 0.01, 0.25", *cards, options=", NLGEOM")


MODES = step("*FREQUENCY, STORAGE=YES\n12")


@pytest.fixture
def run(folder):
    def run(deck, **outputs):
        folder.write("job.inp", deck)
        folder.study(
            {"type": "calculix", "deck": "job.inp", "outputs": outputs},
            failure=f"{next(iter(outputs))} < 0",
        )
        folder.solver = folder.load()
        return folder.run(folder.solver)

    return run


def test_a_cantilever_gives_its_deflection_and_then_eulers_load(run, folder):
    deck = (
        CANTILEVER
        + step("*STATIC\n*CLOAD\nTIP, 3, 100", PRINT)
        + step("*BUCKLE\n3\n*CLOAD, OP=NEW\nTIP, 1, -100")
    )
    report = run(
        deck,
        w=TIP | {"step": 1},
        unnumbered=TIP,
        first={"result": "buckling factor", "mode": 1, "step": 2},
        least={"result": "Buckling factor", "take": "min"},
        third={"result": "buckling factor", "mode": 3},
    )
    w, factor = 100 * 1000**3 / (3 * E * INERTIA), EULER / 100
    expected = {"w": w, "unnumbered": w, "first": factor, "least": factor, "third": 9 * factor}
    assert report.outputs == pytest.approx(expected, rel=0.005)
    assert round(report.outputs["w"], 1) == 11.9
    assert "beware" not in folder.solver.driver.sources(folder.attempt)["first"]


def test_a_buckling_factor_that_may_not_be_the_lowest_comes_with_a_warning(run, folder):
    deck = CANTILEVER + step(f"*BUCKLE\n1\n*CLOAD\nTIP, 1, {-EULER / 0.3:.1f}")
    run(deck, factor={"result": "buckling factor", "mode": 1})
    assert "ccx skips any factor" in folder.solver.driver.sources(folder.attempt)["factor"]


def test_frequencies_and_shapes_are_read_by_mode(run):
    report = run(
        BAR + step("*FREQUENCY\n2", PRINT) + step("*STATIC", pull(0.01)),
        f={"result": "frequency", "mode": 1},
        second={"result": "angular frequency", "mode": 2},
        square={"result": "eigenvalue", "mode": 1},
        shape=TIP | {"mode": 1, "take": "abs_max"},
        static=TIP,
    )
    # A shape is scaled to a modal mass of 1, and the bar's is half its mass.
    shape = math.sqrt(2 / (DENSITY * 10_000))
    expected = {"f": OMEGA / math.tau, "second": 3 * OMEGA, "square": OMEGA**2, "shape": shape}
    assert report.outputs == pytest.approx(expected | {"static": 0.01}, rel=0.01)


SAME_TIMES = {
    "a reset of the time": slowly("*STATIC, TIME RESET", pull(0.002)),
    "a return to time zero": slowly("*STATIC, TOTAL TIME AT START=0", pull(0.002)),
    "one mode at the next step's time": step("*FREQUENCY\n1") + step("*STATIC", pull(0.002)),
    "a buckling step between": step("*BUCKLE\n1", pull(-5)) + step("*STATIC", pull(0.002)),
    "unit responses between": step("*BUCKLE\n1", pull(-5))
    + step("*GREEN", "*CLOAD, OP=NEW\n81, 3, 1")
    + step("*STATIC, TIME RESET", pull(0.002)),
    "a repeated request": step("*STATIC, TIME RESET", pull(0.002), PRINT, PRINT),
}


@pytest.mark.parametrize("later", SAME_TIMES.values(), ids=SAME_TIMES)
@pytest.mark.parametrize("frequency", [1, 3])
def test_steps_that_print_at_the_same_time_keep_their_own_results(run, later, frequency):
    first = slowly("*STATIC", pull(0.001), PRINT.replace("TIP", f"TIP, FREQUENCY={frequency}"))
    report = run(BAR + first + later, first=TIP | {"step": 1}, last=TIP)
    assert report.outputs == pytest.approx({"first": 0.001, "last": 0.002}, rel=1e-3)


def test_steps_are_numbered_on_after_a_restart(run, folder):
    run(BAR + step("*RESTART, WRITE\n*STATIC", pull(0.001), PRINT), w=TIP)
    shutil.copy(folder.attempt / "job.rout", folder.home / "job.rin")
    folder.write("job.inp", "*RESTART, READ, STEP=1\n" + step("*STATIC", pull(0.002)))
    model = {"deck": "job.inp", "files": ["job.rin"], "outputs": {"g": TIP | {"step": 2}}}
    assert folder.run(folder.load(type="calculix", **model)).outputs == pytest.approx({"g": 0.002})


def test_the_peak_of_a_step_is_found_among_its_increments(run):
    deck = (
        f"{BAR}*AMPLITUDE, NAME=HILL\n0, 0, 0.5, 1, 1, 0.2\n"
        + slowly("*STATIC", "*BOUNDARY, AMPLITUDE=HILL\nTIP, 3, 3, 0.001")
        + slowly("*STATIC", "*BOUNDARY\nTIP, 3, 3, 0.005")
    ).replace("*END STEP", "*NODE PRINT, NSET=BASE, TOTALS=ONLY\nRF\n*END STEP", 1)
    force = {"result": "total force", "set": "BASE", "column": "fz", "step": 1}
    report = run(
        deck,
        end=force | {"take": "abs_max"},
        peak=force | {"over_step": "abs_max"},
        signed=force | {"over_step": "min"},
        first=force | {"over_step": "first"},
    )
    assert report.outputs == pytest.approx(
        {"end": 42, "peak": 210, "signed": -210, "first": -105}, rel=1e-3
    )


def test_modal_dynamic_steps_follow_a_suddenly_loaded_bar(run):
    """The tip moves at a steady speed to twice its static place, and back, in one period."""
    period = math.tau / OMEGA

    def lasting(share):
        return f"*MODAL DYNAMIC\n{period / 40:.8e}, {share * period:.8e}"

    report = run(
        BAR + MODES + step(lasting(0.25), pull(0.01), PRINT) + step(lasting(0.5)),
        quarter=TIP | {"step": 2},
        early_peak=TIP | {"step": 2, "over_step": "max"},
        peak=TIP | {"over_step": "max"},
        end=TIP,
    )
    expected = {"quarter": 0.01, "early_peak": 0.01, "peak": 0.02, "end": 0.01}
    assert report.outputs == pytest.approx(expected, rel=0.05)


def test_an_explicit_step_is_read_at_its_end(run):
    quarter = math.tau / OMEGA / 4
    deck = BAR + step(f"*DYNAMIC, EXPLICIT\n1e-8, {quarter:.8e}", pull(0.01), PRINT)
    assert run(deck, w=TIP).outputs == pytest.approx({"w": 0.01}, rel=0.05)


def sweep(low, high):
    return f"*STEADY STATE DYNAMICS\n{low * OMEGA / math.tau:.1f}, {high * OMEGA / math.tau:.1f}, 3"


def test_harmonic_steps_give_amplitudes_and_parts(run):
    """The undamped tip moves tan(k) / k times its static distance, with k = π ω / 2 ω₁."""
    in_quadrature = pull(0.01).replace("OP=NEW", "OP=NEW, LOAD CASE=2")
    peak = TIP | {"over_step": "abs_max", "take": "abs_max"}
    report = run(
        BAR
        + MODES
        + step(sweep(0.1, 0.5), pull(0.01), PRINT)
        + step(sweep(0.5, 0.7), in_quadrature),
        amplitude=peak | {"step": 2, "part": "amplitude"},
        real=peak | {"step": 2, "part": "real"},
        imaginary=peak | {"part": "imaginary"},
    )
    half, later = (0.01 * math.tan(k) / k for k in (0.25 * math.pi, 0.35 * math.pi))
    expected = {"amplitude": half, "real": half, "imaginary": later}
    assert report.outputs == pytest.approx(expected, rel=0.02)


def test_thermal_results_are_read(run):
    deck = f"{BAR}*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 0\n" + step(
        "*HEAT TRANSFER, STEADY STATE\n*BOUNDARY\nBASE, 11, 11, 0\nTIP, 11, 11, 80",
        "*NODE PRINT, NSET=TIP, TOTALS=YES\nNT, RFL\n*EL PRINT, ELSET=BAR\nHFL",
        "*SECTION PRINT, SURFACE=TOP, NAME=FLOW\nFLUX",
    )
    report = run(
        deck,
        t={"result": "temperatures", "set": "TIP"},
        by_position={"result": "temperatures", "set": "TIP", "column": 2},
        q={"result": "heat flux", "set": "BAR", "column": "qz", "take": "min"},
        power={"result": "total heat generation", "set": "TIP"},
        through={"result": "total surface flux", "set": "TOP"},
    )
    expected = {"t": 80, "by_position": 80, "q": -40, "power": 4000, "through": -4000}
    assert report.outputs == pytest.approx(expected)


def test_a_section_gives_its_forces(run):
    deck = BAR + step("*STATIC", pull(0.01), "*SECTION PRINT, SURFACE=TOP, NAME=CUT\nSOF, SOM")
    section = {"result": "statistics", "set": "TOP"}
    report = run(
        deck,
        n=section | {"column": "normal force"},
        mx=section | {"column": "mx"},
        area=section | {"column": "area"},
    )
    assert report.outputs == pytest.approx({"n": 2100, "mx": 5 * 2100, "area": 100}, rel=1e-4)


@pytest.mark.parametrize("kind", ["NODE TO SURFACE", "SURFACE TO SURFACE"])
def test_contact_has_its_pressure_and_none_once_it_opens(run, kind):
    """Two bars and a contact spring, each of 2100 MPa/mm, are pressed together by 0.003 mm."""
    deck = (
        bricks(1)
        + bricks(1, first=11, bottom=100)
        + STEEL.replace("0.3", "0")
        + "*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL\n*NSET, NSET=TIP\n15, 16, 17, 18\n"
        + "*BOUNDARY\nALL, 1, 2\n1, 3\n2, 3\n3, 3\n4, 3\n"
        + "*SURFACE, NAME=LOWER\n1, S2\n*SURFACE, NAME=UPPER\n11, S1\n"
        + "*SURFACE INTERACTION, NAME=SPRING\n"
        + "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n2100, 1e-5\n"
        + f"*CONTACT PAIR, INTERACTION=SPRING, TYPE={kind}\nUPPER, LOWER\n"
        + slowly("*STATIC", "*BOUNDARY\nTIP, 3, 3, -0.003\n*CONTACT PRINT\nCSTR, CDIS")
        + slowly("*STATIC", "*BOUNDARY\nTIP, 3, 3, 1")
    )
    pressure = {"result": "contact stress", "column": "press", "take": "max"}
    gap = {"result": "relative contact displacement", "column": "normal", "take": "abs_max"}
    report = run(deck, closed=pressure | {"step": 1}, opened=pressure, gap=gap | {"step": 1})
    assert report.outputs == pytest.approx({"closed": 2.1, "opened": 0, "gap": 0.001}, rel=0.01)


def test_a_shell_is_read_with_solid_elements_whose_rows_have_no_name(run):
    deck = (
        BAR.replace("*BOUNDARY", "*BOUNDARY\n101, 1, 3\n104, 1, 3\n102, 3\n103, 3")
        + "*NODE\n101, 20, 0, 0\n102, 30, 0, 0\n103, 30, 10, 0\n104, 20, 10, 0\n"
        + "*ELEMENT, TYPE=S4, ELSET=SHEET\n101, 101, 102, 103, 104\n"
        + "*SHELL SECTION, ELSET=SHEET, MATERIAL=STEEL\n1\n*ELSET, ELSET=BOTH\nBAR, SHEET\n"
        + step("*STATIC", pull(0.01), "102, 1, 250\n103, 1, 250\n*EL PRINT, ELSET=BOTH\nS")
    )
    stress = {"result": "stresses", "set": "BOTH", "take": "max"}
    report = run(deck, shell=stress | {"column": "sxx"}, solid=stress | {"column": "szz"})
    assert report.outputs == pytest.approx({"shell": 50, "solid": 21})


STATIC = step("*STATIC", pull(0.01), PRINT)
SELDOM = PRINT.replace("TIP", "TIP, FREQUENCY=3")
PERIODIC = step("*STEADY STATE DYNAMICS, HARMONIC=NO\n10, 20, 2, 1, 2, 0, 1", pull(0.01), PRINT)
TURNED = "*TRANSFORM, NSET=TIP\n0, 1, 0, 1, 0, 0\n"
HARMONIC = MODES + step(sweep(0.1, 0.5), pull(0.01), PRINT)
PEAK = TIP | {"over_step": "max"}

REFUSALS = {
    "only the shapes of modes in step 2": (
        STATIC + step("*BUCKLE\n1", pull(-5)),
        TIP | {"step": 2},
    ),
    "has no step 3, only step 1 (*STATIC)": (STATIC, TIP | {"step": 3}),
    "has no buckling factors in step 1": (STATIC, {"result": "buckling factor", "mode": 1}),
    "has no mode 13 in step 1": (MODES, {"result": "frequency", "mode": 13}),
    "it has them in step 1": (STATIC + step("*STATIC", SELDOM.replace("3", "0")), TIP),
    "ask for U with": (step("*STATIC", pull(0.01)), TIP),
    "give column: vx, vy, vz": (STATIC, TIP | {"column": None}),
    'unknown column "uz"': (STATIC, TIP | {"column": "uz"}),
    "of step 1 (*STATIC), and so may lack the peak": (slowly("*STATIC", pull(0.01), SELDOM), PEAK),
    "DYNAMICS), and so may lack the peak": (HARMONIC.replace(PRINT, SELDOM), PEAK),
    "has no single end of step 2": (HARMONIC, TIP | {"part": "real"}),
    "give part": (HARMONIC, PEAK),
    "remove part": (STATIC, TIP | {"part": "real"}),
    "both step 2 and step 3": (MODES + PERIODIC + PERIODIC, PEAK),
    "2 times with different numbers": (
        TURNED + step("*STATIC", pull(0.01), PRINT, PRINT.replace("TIP", "TIP, GLOBAL=YES")),
        TIP,
    ),
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_what_cannot_be_known_is_refused_with_its_reason(run, reason):
    steps, output = REFUSALS[reason]
    report = run(BAR + steps, w=output)
    assert ending(report) == "crash"
    assert reason in report.reason
    assert "___" not in report.reason


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ({"result": "frequency"}, "as with mode: 1"),
        ({"result": "frequency", "mode": 1, "set": "TIP"}, "set: does not apply"),
        ({"result": "buckling factors", "mode": 1}, 'did you mean "buckling factor"'),
        ({"result": "stresses", "column": "sxx"}, 'the key "set" is missing'),
        (PEAK | {"mode": 1}, "over_step: does not apply"),
    ],
)
def test_keys_that_do_not_fit_the_result_are_refused_before_any_run(run, output, message):
    with pytest.raises(StudyError, match=message):
        run(BAR, w=output)
