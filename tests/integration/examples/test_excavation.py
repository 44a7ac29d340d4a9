"""The mechanics of the excavation example, against closed forms."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from benchmarks.examples import load

HOME = Path(__file__).parents[3] / "examples" / "excavation"
MODEL, CELLS = load(HOME / "model.py"), load(HOME / "cells.py")
MEANS = {"gamma": [19.0] * 144, "E": [125.0] * 144, "phi": [35.0] * 144}


def test_the_model_and_the_study_file_have_one_grid():
    for field in yaml.safe_load((HOME / "study.yaml").read_text())["fields"].values():
        assert field["grid"] == {"size": list(CELLS.SIZE), "cells": list(CELLS.CELLS)}


def test_the_active_thrust_is_a_little_above_coulombs():
    phi = np.radians(35)
    delta = np.arctan(2 / 3 * np.tan(phi))
    coulomb = (np.cos(phi) / (1 + np.sqrt(np.sin(phi + delta) * np.sin(phi) / np.cos(delta)))) ** 2
    assert 1 < MODEL.coefficient(phi, -1) / coulomb < 1.07


def test_in_rigid_plastic_sand_the_top_deflects_as_in_blums_fixed_earth_support():
    # The wall is clamped, by a point force, where the moment of the limit pressures vanishes. In
    # springs that force is spread out, and the wall turns a little about it.
    active, passive = (19 * MODEL.coefficient(np.radians(35), sign) for sign in (-1, 1))
    z = np.linspace(0, 5 / (1 - np.cbrt(active / passive)), 2001)
    moment = (active * z**3 - passive * np.maximum(z - 5, 0) ** 3) / 6
    clamped = 1000 * np.trapezoid(moment * z, z) / MODEL.RIGIDITY
    assert MODEL.evaluate(MEANS | {"E": [1e4] * 144})["final"] == pytest.approx(clamped, rel=0.05)


def test_the_first_stage_is_near_that_of_a_continuum_model():
    # Papaioannou and Straub expect 2.57 mm.
    assert MODEL.evaluate(MEANS)["early"] == pytest.approx(2.57, rel=0.1)


def test_a_wedge_averages_a_linear_field_at_its_centroid():
    x, z = np.meshgrid(np.arange(-13.75, 15, 2.5), np.arange(0.625, 15, 1.25), indexing="ij")
    (weights,) = CELLS.within_wedge(np.array([12.5]), surface=5, reach=2)
    assert (weights @ x.ravel(), weights @ z.ravel()) == pytest.approx((5, 7.5), abs=0.1)


@pytest.mark.parametrize(
    ("column", "row", "early", "final"),
    [(5, 1, True, True), (6, 2, True, False), (6, 0, False, False), (0, 1, False, False)],
    ids=["retained", "dug out second", "dug out first", "far behind"],
)
def test_a_loose_pocket_matters_only_where_it_bears_on_the_wall(column, row, early, final):
    phi = np.full((12, 12), 35.0)
    phi[column, row] = 28
    loose, uniform = MODEL.evaluate(MEANS | {"phi": phi.ravel().tolist()}), MODEL.evaluate(MEANS)
    assert [loose[name] > 1.0001 * uniform[name] for name in ("early", "final")] == [early, final]
