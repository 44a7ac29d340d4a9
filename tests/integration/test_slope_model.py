"""The mechanics of the slope example, against published values and closed forms."""

import math
import runpy
from pathlib import Path
from threading import Event

import numpy as np
import pytest

from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver

EXAMPLE = Path(__file__).parents[2] / "examples" / "slope"
MODEL = runpy.run_path(str(EXAMPLE / "model.py"))
Slope, factor_of_safety = MODEL["Slope"], MODEL["factor_of_safety"]

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_the_mean_soil_gives_the_factor_of_two_other_programs(tmp_path):
    # xslope finds 1.3425 and pyslope 1.3436.
    study_file = read_study(EXAMPLE / "study.yaml")
    study = study_file.study
    means = {name: variable.mean for name, variable in study.random.items()}
    report = Solver.load(study_file).run(means | study.constants, tmp_path, Event())
    assert report.outputs == {"fs": pytest.approx(1.343, abs=0.005)}


@pytest.mark.parametrize(
    ("angle", "depth", "number"),
    [(89.99, 5, 0.261), (75, 5, 0.219), (60, 5, 0.191), (30, 200, 0.181)],
)
def test_clay_has_taylors_stability_number(angle, depth, number):
    slope = Slope(height=5, length=5 / math.tan(math.radians(angle)), depth=depth)
    factor = factor_of_safety(slope, c=20, phi=0, gamma=18)
    assert 20 / (factor * 18 * 5) == pytest.approx(number, abs=0.001)


def test_sand_slides_like_an_infinite_slope():
    factor = factor_of_safety(Slope(), c=0, phi=30, gamma=18)
    assert factor == pytest.approx(math.tan(math.radians(30)) / 0.5, rel=0.001)


def test_the_search_adds_no_noise():
    factors = [factor_of_safety(Slope(), c, 10, 17.64) for c in np.linspace(5.5, 5.6, 6)]
    assert np.abs(np.diff(factors, n=3)).max() < 1e-6
