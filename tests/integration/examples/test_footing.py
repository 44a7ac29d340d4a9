"""The footing example, against a converged mesh, a closed form and importance sampling."""

from threading import Event

import numpy as np
import pytest

from benchmarks.examples import FOLDER, Example, load, reference
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_worker.drivers import Solver

pytest.importorskip("skfem", reason="needs the `examples` extra")
MODEL = load(FOLDER / "footing" / "model.py")


def test_the_mean_soil_settles_as_on_a_converged_mesh(tmp_path):
    study_file = read_study(FOLDER / "footing" / "study.yaml")
    report = Solver.load(study_file).run(mean_inputs(study_file.study), tmp_path, Event())
    assert report.outputs == {"settlement": pytest.approx(98.35, rel=0.001)}


def test_a_very_wide_load_compresses_the_layers_as_in_an_oedometer():
    ground = MODEL.Ground(x=(0, 100, 200, 300, 400, 450, 500), z=MODEL.Z, half_width=500)
    young, nu = np.array([20e3, 40e3, 60e3]), np.array([0.4, 0.35, 0.28])
    constrained = young * (1 - nu) / ((1 + nu) * (1 - 2 * nu))
    settlement = ground.settlement(list(zip(young, nu, strict=True)), pressure=600)
    assert settlement == pytest.approx(600 * np.sum([2, 3, 20] / constrained), rel=1e-3)


def test_a_study_agrees_with_importance_sampling():
    example = Example.named("footing")
    run = simulate(example.study, example.solve)
    sampled = reference(example, samples=2000, rng=np.random.default_rng(0))
    assert run.last.end is Status.CONVERGED
    assert sampled.agrees_with(run.last.estimate.pf, run.last.estimate.pf_interval)
