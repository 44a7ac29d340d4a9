"""The layered slope example, against published values and a plain method of slices."""

import math
from threading import Event

import numpy as np
import pytest
from scipy import optimize, special

from benchmarks.layered_slope import DIMENSION, EXAMPLE, MODEL, design_point, factors
from betaline import examples
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_worker.drivers import Solver

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

MEANS = mean_inputs(EXAMPLE.study)
WET_FILL = MEANS | {"c_fill": 3, "phi_fill": 26.5, "water_level": 4.4}
WEAK_CLAY = MEANS | {"su_clay": 20, "su_crust": 44}


def homogeneous(*, length, c, phi, gamma):
    layers = tuple(MODEL.Layer(bottom=level, gamma=gamma, c=c, phi=phi) for level in (0, -2, -5))
    return MODEL.critical_circle(MODEL.Slope(layers=layers, height=5, length=length)).factor


def by_equal_slices(inputs, x_centre, lowest, radius):
    """Return Bishop's F of one circle in the embankment, as a textbook works it out."""
    x = x_centre + radius * np.linspace(-1, 1, 20_001)[1:-1]
    base = lowest + radius - np.sqrt(radius**2 - (x - x_centre) ** 2)
    ground = np.interp(x, [0, 12], [0, 6])
    x, base, ground = (values[base < ground] for values in (x, base, ground))
    weight = (
        19 * (ground - np.maximum(base, 0))
        + 18 * np.clip(-base, 0, 2)
        + 17 * np.maximum(-2 - base, 0)
        + inputs["surcharge"] * (x > 12)
    )
    pore = 9.81 * np.maximum(np.interp(x, [0, 12], [0, inputs["water_level"]]) - base, 0)
    c = np.select(
        [base >= 0, base >= -2], [inputs["c_fill"], inputs["su_crust"]], inputs["su_clay"]
    )
    tan_phi = (base >= 0) * math.tan(math.radians(inputs["phi_fill"]))
    sin = (x - x_centre) / radius
    cos, factor = np.sqrt(1 - sin**2), 1.0
    for _ in range(12):
        resisting = (c + (weight - pore) * tan_phi) / (cos + sin * tan_phi / factor)
        factor = resisting.sum() / (weight @ sin)
    return factor


def test_equal_layers_give_the_factor_of_two_other_programs():
    # For the slope example, xslope finds 1.3425 and pyslope 1.3436.
    assert homogeneous(length=10, c=9.8, phi=10, gamma=17.64) == pytest.approx(1.343, abs=0.001)


@pytest.mark.parametrize(("angle", "number"), [(75, 0.219), (60, 0.191)])
def test_clay_has_taylors_stability_number(angle, number):
    factor = homogeneous(length=5 / math.tan(math.radians(angle)), c=20, phi=0, gamma=18)
    assert 20 / (factor * 18 * 5) == pytest.approx(number, abs=0.001)


@pytest.mark.parametrize(
    ("inputs", "layer", "start"),
    [(MEANS, 0, (3, 0.5, 12)), (WET_FILL, 0, (3, 0.5, 12)), (WEAK_CLAY, 2, (6, 1, 15))],
    ids=["means", "wet fill", "weak clay"],
)
def test_the_least_factor_is_that_of_equal_slices_and_another_search(inputs, layer, start):
    floor = 0 if layer == 0 else -2 - inputs["clay_thickness"]
    # The square keeps the circle above the floor. With a bound, the simplex collapses there.
    other = optimize.minimize(
        lambda v: by_equal_slices(inputs, v[0], floor + v[1] ** 2, v[2]),
        start,
        method="Nelder-Mead",
        options={"xatol": 0.02, "fatol": 1e-4},
    )
    circle = MODEL.critical_circle(MODEL.embankment(inputs))
    assert circle.layer == layer
    assert circle.factor == pytest.approx(other.fun, abs=0.0005)


def test_a_copy_prints_only_the_least_factor_to_three_decimals(tmp_path):
    study_file = read_study(examples.copy("layered-slope", tmp_path / "copy"))
    report = Solver.load(study_file).run(MEANS, tmp_path, Event())
    least = min(circle.factor for circle in MODEL.search(MODEL.embankment(MEANS)))
    assert report.outputs == {"fs": round(least, 3)}


@pytest.mark.parametrize("name", EXAMPLE.study.random)
def test_each_variable_acts_as_its_role_says(name):
    sign = {"resistance": 1, "load": -1}[EXAMPLE.study.random[name].role]
    gains = [
        sign * (EXAMPLE.evaluate(at | {name: 1.2 * at[name]})["fs"] - EXAMPLE.evaluate(at)["fs"])
        for at in (WET_FILL, WEAK_CLAY)
    ]
    assert min(gains) >= 0
    assert max(gains) > 0


def test_the_shallow_mechanism_governs_at_the_medians():
    shallow, deep = factors(np.zeros((1, DIMENSION)))[0]
    assert shallow < deep - 0.2


def test_the_mechanisms_are_about_equally_likely_to_fail():
    centres = np.array([design_point(0), design_point(1)])
    assert factors(centres).argmin(axis=1).tolist() == [0, 1]
    first_order = special.ndtr(-np.linalg.norm(centres, axis=1))
    assert 1e-4 < first_order.sum() < 3e-3
    assert first_order.min() > 0.25 * first_order.sum()
