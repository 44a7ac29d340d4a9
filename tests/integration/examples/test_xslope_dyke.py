"""The dyke in xslope, against limit equilibrium. Only one test makes a whole evaluation."""

from importlib.util import find_spec
from threading import Event

import numpy as np
import pytest

from benchmarks.examples import FOLDER, load
from betaline import examples
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_worker.drivers import Solver

needs_xslope = pytest.mark.skipif(not find_spec("xslope"), reason="needs the `xslope` extra")

SPENCER = 1.688  # by slip circles at the mean values, from `benchmarks.xslope_dyke`


@pytest.fixture
def study_path(tmp_path):
    return examples.copy("xslope-dyke", tmp_path / "copy")


def run(study_path, **changes):
    study_file, folder = read_study(study_path), study_path.parent.with_name("attempt")
    folder.mkdir()
    return Solver.load(study_file).run(mean_inputs(study_file.study) | changes, folder, Event())


@needs_xslope
def test_the_factor_of_safety_at_the_mean_is_that_of_limit_equilibrium(study_path):
    assert run(study_path).outputs == {"fs": pytest.approx(SPENCER, rel=0.05)}


@needs_xslope
def test_a_dyke_that_its_clay_cannot_carry_is_incompatible(study_path):
    # The dyke weighs 90 kPa at its crest, and this clay carries (2 + π) su = 41 kPa.
    report = run(study_path, su_clay=8.0)
    assert report.outcome is Outcome.INCOMPATIBLE
    assert "collapses under its own weight" in report.reason


@needs_xslope
def test_a_sound_dyke_with_too_few_iterations_is_not_taken_for_a_collapse(study_path):
    assert run(study_path, max_iterations=5).outcome is Outcome.NON_CONVERGED


def test_without_xslope_the_reason_says_what_to_install(study_path):
    study_path.with_name("xslope.py").write_text(
        "raise ModuleNotFoundError(\"No module named 'xslope'\", name='xslope')"
    )
    report = run(study_path)
    assert report.fault is Fault.OUTAGE
    assert 'pip install "xslope' in report.reason


@pytest.mark.parametrize("divisions", [1, 2])
def test_the_mesh_fills_both_soils_and_joins_them(divisions):
    mesh = load(FOLDER / "xslope-dyke" / "section.py").mesh(divisions)
    x, y = mesh["nodes"][mesh["elements"][:, :4]].T
    areas = np.sum(x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0), axis=0) / 2
    assert areas.min() > 0
    soils = mesh["element_materials"]
    assert np.bincount(soils, areas)[1:] == pytest.approx([5 * (29 + 4) / 2, 4 * 46])
    dyke, clay = (set(mesh["elements"][soils == soil, :8].flat) for soil in (1, 2))
    assert dyke & clay == {node for node in dyke if mesh["nodes"][node, 1] == 0}
