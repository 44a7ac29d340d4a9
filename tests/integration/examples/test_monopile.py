"""The mechanics of the monopile example, against closed forms."""

from pathlib import Path

import numpy as np
import pytest

import betaline
from benchmarks.examples import load

MODEL = load(Path(__file__).parents[3] / "examples" / "monopile" / "model.py")
UNIFORM = np.full_like(MODEL.PILE.z, 1000.0)


def rotation(su):
    return MODEL.evaluate({"su": list(su), "load": 655, "height": 30})["rotation"]


def test_a_small_load_deflects_the_pile_as_hetenyis_finite_beam():
    k = 1000 * 0.5 * 0.1 ** (1 / 3) / (0.1 * MODEL.Y50)
    decay = (k / (4 * MODEL.RIGIDITY)) ** 0.25
    x = 18 * decay
    shape = (np.sinh(x) * np.cosh(x) - np.sin(x) * np.cos(x)) / (np.sinh(x) ** 2 - np.sin(x) ** 2)
    top = MODEL.deflected(UNIFORM, load=100, height=0)[0]
    assert top == pytest.approx(2 * 100 * decay / k * shape, rel=0.003)


@pytest.mark.parametrize("height", [0, 30])
def test_the_pile_carries_the_limit_load_of_a_rigid_one_and_no_more(height):
    arm = 2 * height + 18
    limit = 1000 * (np.hypot(arm, 18) - arm)
    MODEL.deflected(UNIFORM, 0.99 * limit, height)
    with pytest.raises(betaline.NonConverged):
        MODEL.deflected(UNIFORM, 1.01 * limit, height)


def test_the_ultimate_reaction_grows_from_three_to_nine_times_the_strength():
    factors = MODEL.ultimate_reaction(np.full_like(UNIFORM, 30)) / (30 * 3)
    assert factors[[0, -1]] == pytest.approx([3, 9])


def test_a_weak_layer_matters_least_where_the_pile_pivots():
    top, pivot, toe = (
        rotation(np.where(np.arange(36) // 4 == layer, 40, 50)) for layer in (0, 5, 8)
    )
    assert rotation([50] * 36) < max(top, toe)
    assert pivot < min(top, toe)
