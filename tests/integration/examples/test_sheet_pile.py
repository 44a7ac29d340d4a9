"""The mechanics of the sheet-pile example, against closed forms and published values."""

from threading import Event

import numpy as np
import pytest
from scipy import optimize

import betaline
from benchmarks.examples import FOLDER, TIGHT, Example, load, solver_errors
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_worker.drivers import Solver

HOME = FOLDER / "sheet-pile"
MODEL, SOIL = load(HOME / "model.py"), load(HOME / "soil.py")
EXAMPLE = Example.named("sheet-pile")
MEANS = mean_inputs(EXAMPLE.study)
NEAR_FAILURE = np.array([-0.9, -1.8, -3.0, 0.8, 0.2, -0.5, 0.0, 2.2, -1.1, 1.7])

# Rankine's coefficients for φ = 30°, and the unit weight of the sand that has them.
KA, KP, GAMMA = 1 / 3, 3, 18

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def smooth_wall_in_dry_sand(length, rigidity=1e5):
    beam = MODEL.Beam(length, elements=round(10 * length), rigidity=rigidity)
    soil = MODEL.Soil(c=0, phi=np.radians(30), delta=0, modulus=np.full_like(beam.z, 2e4))
    convergence = MODEL.Convergence(tolerance=1e-4, max_iterations=5000)
    return MODEL.Wall(beam, soil, lambda z: GAMMA * z, 100, convergence)


def dig(wall, depth):
    wall.go_to(MODEL.Stage(dug=depth, water=100))


def test_a_long_beam_on_elastic_springs_follows_hetenyi():
    beam, k, force = MODEL.Beam(length=30, elements=600, rigidity=5e4), 1e4, 100
    springs = k * beam.spacing * np.r_[0.5, np.ones(599), 0.5]
    state = beam.balance(
        np.zeros(1202), lambda w: force * (beam.z == 0) - springs * w, springs, 1e-3, 5
    )
    decay = (k / (4 * 5e4)) ** 0.25
    x = decay * beam.z
    assert state[::2] == pytest.approx(2 * force * decay / k * np.exp(-x) * np.cos(x), abs=1e-5)
    assert beam.moments(state) == pytest.approx(
        (force / decay * np.exp(-x) * np.sin(x))[:-1], abs=0.1
    )


@pytest.mark.parametrize(("slope", "phi", "number"), [(90, 20, 5.50), (45, 20, 16.16)])
def test_the_bank_has_chens_stability_number(slope, phi, number):
    assert MODEL.critical_height(slope, 10, phi, 20) * 20 / 10 == pytest.approx(number, rel=0.002)


def test_a_vertical_cut_without_friction_has_taylors_stability_number():
    assert 1 / MODEL.critical_height(90, 1, 0.001, 1) == pytest.approx(0.261, abs=0.001)


def test_a_smooth_wall_meets_the_pressures_of_rankine_and_bell():
    face = SOIL.Face(SOIL.Soil(c=5, phi=np.radians(30), delta=0, modulus=1e4), np.array([6, 90]))
    assert face.pressed(-1) == pytest.approx([0, 90 * KA - 10 * KA**0.5])
    assert face.pressed(+1) == pytest.approx(np.array([6, 90]) * KP + 10 * KP**0.5)


def test_a_rough_wall_meets_a_little_more_than_coulombs_active_thrust():
    phi, delta = np.radians([30, 15])
    root = np.sqrt(np.sin(phi + delta) * np.sin(phi) / np.cos(delta))
    coulomb = (np.cos(phi) / (1 + root)) ** 2
    assert 1 < SOIL.Soil(c=0, phi=phi, delta=delta, modulus=1).coefficient(-1) / coulomb < 1.05


def test_seepage_gives_one_pressure_at_the_toe():
    behind, in_front = SOIL.pore_pressures(np.array([0, 3, 7, 13]), behind=3, in_front=7)
    toe = 9.81 * 2 * 10 * 6 / (10 + 6)
    assert behind == pytest.approx([0, 0, 0.4 * toe, toe])
    assert in_front == pytest.approx([0, 0, 0, toe])


def test_a_flexible_cantilever_has_blums_moment():
    wall = smooth_wall_in_dry_sand(length=10, rigidity=2e4)
    dig(wall, 4)
    no_shear = 4 / (np.sqrt(KP / KA) - 1)
    moment = GAMMA * (KA * (4 + no_shear) ** 3 - KP * no_shear**3) / 6
    assert wall.moments.max() == pytest.approx(moment, rel=0.005)


def test_a_wall_of_barely_enough_length_has_the_forces_of_free_earth_support():
    def about_the_top(dug):
        buried = 8 - dug
        return KA * 8**3 / 3 - KP * buried**2 / 2 * (dug + 2 * buried / 3)

    deepest = optimize.brentq(about_the_top, 1, 8)
    pull = GAMMA * (KA * 8**2 - KP * (8 - deepest) ** 2) / 2
    moment = 2 / 3 * pull * np.sqrt(2 * pull / (KA * GAMMA))
    wall = smooth_wall_in_dry_sand(length=8)
    wall.anchor(0, force=0, stiffness=1e4)
    dig(wall, deepest - 0.02)
    assert wall.anchor_force[0] == pytest.approx(pull, rel=0.02)
    assert -wall.moments.min() == pytest.approx(moment, rel=0.02)
    with pytest.raises(betaline.NonConverged):
        dig(wall, deepest + 0.05)


def test_yielded_soil_remembers_a_load_that_has_gone():
    wall = smooth_wall_in_dry_sand(length=10)
    tops = []
    for surcharge in (0, 20, 0):
        wall.go_to(MODEL.Stage(dug=3, water=100, surcharge=surcharge))
        tops.append(wall.deflections[0])
    assert 1.2 * tops[0] < tops[2] < tops[1]


def test_the_study_file_runs_both_stages(tmp_path):
    outputs = Solver.load(read_study(HOME / "study.yaml")).run(MEANS, tmp_path, Event()).outputs
    assert 0 < outputs["moment_dug"] < outputs["moment"]
    assert 0 < outputs["deflection_dug"] < outputs["deflection"]


def test_weak_clay_brings_the_old_bank_down():
    # Chen's number puts the limit for 4 m at c = 4 γ / 16.16 = 4.58 kPa.
    EXAMPLE.evaluate(MEANS | {"phi_clay": 20, "c_clay": 4.65})
    with pytest.raises(betaline.Incompatible, match="bank"):
        EXAMPLE.evaluate(MEANS | {"phi_clay": 20, "c_clay": 4.5})


def test_the_failure_region_borders_on_both_kinds_of_missing_result():
    u = NEAR_FAILURE + np.random.default_rng(0).standard_normal((100, 10))
    margins, gave_up = EXAMPLE.margins(u)
    assert (margins < 0).sum() > 10
    assert np.isnan(margins).sum() > 10
    assert np.isfinite(margins[gave_up]).any()


def test_the_tolerance_leaves_noise_near_one_percent_of_the_range():
    assert 0.007 < solver_errors(EXAMPLE, NEAR_FAILURE, np.random.default_rng(0)).std() < 0.015


def test_the_noise_repeats_and_a_tight_tolerance_removes_it():
    def moments(settings):
        weak = MEANS | {"phi_clay": 21, "phi_till": 28, "max_iterations": 500} | settings
        return [EXAMPLE.evaluate(weak | {"traffic": q})["moment"] for q in np.linspace(15, 30, 31)]

    loose, tight = moments({}), moments(TIGHT)
    assert loose == moments({})
    assert np.diff(tight, n=2).std() < np.diff(loose, n=2).std() / 10


def test_the_wall_of_the_design_study_is_that_of_the_plain_one_and_kicks_out_if_short():
    designed = load(HOME / "embedment.py").evaluate
    assert designed(MEANS | {"embedment": 6}) == pytest.approx(EXAMPLE.evaluate(MEANS))
    with pytest.raises(betaline.NonConverged):
        designed(MEANS | {"embedment": 0.6, "max_iterations": 3000})
