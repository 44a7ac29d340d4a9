"""Slices of models whose limit state is known."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from scipy import stats

from benchmarks.simulation import simulate
from betaline_schema.api.results import ChosenDesign, Counts, DesignPoint, Result, Status
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import parse_study
from betaline_services.analysis import distributions
from betaline_services.analysis.points import Finished
from betaline_services.reporting import slices
from betaline_services.reporting.charts import plane
from betaline_services.reporting.study_data import StudyData
from betaline_services.studies.sample import Sample

VARIABLES = {
    "r": {"distribution": "lognormal", "mean": 10, "sd": 1.5},
    "s": {"distribution": "normal", "mean": 4, "sd": 1},
    "t": {"distribution": "gumbel", "mean": 1, "sd": 0.3},
}
POINT = DesignPoint(values={"r": 7.5, "s": 5.9, "t": 1.6}, influence={}, beta=3, share=1)


def case(model, *, count=30, points=(POINT,), **changes):
    """`model` gives the margin, or None where no solution exists."""
    given = {"name": "n", "model": "m", "variables": VARIABLES, "failure": "g < 0"}
    study = parse_study(given | changes)
    u = 2 * np.random.default_rng(0).normal(size=(count, distributions.joint(study).dimension))
    finished = [
        Finished(point=point, outcome=Outcome.INCOMPATIBLE, outputs={})
        if (g := model(**point.inputs)) is None
        else Finished(point=point, outcome=Outcome.OK, outputs={"g": g})
        for point in distributions.points(study, u)
    ]
    result = Result(
        **{"id": "0", "name": "n", "model": "m", "fingerprint": None, "running": 0},
        status=Status.CONVERGED,
        evaluations=Counts(total=count),
        max_evaluations=count,
        created_at=datetime.now(UTC),
        pf_interval=(0, 1),
        design_points=list(points),
    )
    return StudyData(study=study, result=result, revision=()), Sample(finished=finished, state=None)


def test_the_limit_state_is_the_true_one_with_a_correlated_third_variable_held():
    data, sample = case(lambda r, s, t: r - s - t, correlations=[["t", "r", 0.6]])
    cut = slices.cut(data, sample, ("s", "r"), None)
    s, r = np.meshgrid(cut.x.nodes, cut.y.nodes)
    truth = r - s - POINT.values["t"]
    clear = np.abs(truth) > 0.05
    assert ((cut.grids["margin"] < 0) == (truth < 0))[clear].all()
    assert (cut.grids["low"] <= cut.grids["margin"]).all()
    assert (cut.grids["margin"] <= cut.grids["high"]).all()
    assert (*cut.x.design_points, *cut.y.design_points) == pytest.approx((5.9, 7.5))
    assert cut.y.points == pytest.approx([done.point.inputs["r"] for done in sample.finished])
    assert cut.kinds["failed"].tolist() == [done.outputs["g"] < 0 for done in sample.finished]


def test_the_incompatible_region_is_where_the_model_has_no_solution():
    data, sample = case(lambda r, s, t: None if r < 8 else r - s - t, count=40)
    cut = slices.cut(data, sample, ("r", "s"), None)
    region = cut.grids["incompatible"] < 0
    assert region[:, cut.x.nodes < 7].mean() > 0.9
    assert not region[:, cut.x.nodes > 9.5].any()


def test_a_variable_that_mirrors_another_is_shown_at_its_own_values_and_not_against_it():
    data, sample = case(
        lambda r, s, t: r - s, points=(), correlations=[["s", "r", -1]], method="monte-carlo"
    )
    assert data.axes == ["r", "t"]
    cut = slices.cut(data, sample, ("s", "t"), None)
    assert cut.x.points == pytest.approx([done.point.inputs["s"] for done in sample.finished])
    assert not cut.grids, "the method has no surrogate"
    with pytest.raises(Conflict, match="not fully correlated"):
        slices.cut(data, sample, ("r", "s"), None)


def test_a_response_of_two_modes_is_drawn_from_the_fit_that_the_study_stored():
    def least(r, s, t):
        return min(r / (s + t), 1.9 - t / 2) - 1

    data, _ = case(least)
    run = simulate(
        data.study.model_copy(update={"max_evaluations": 30}),
        lambda inputs: (Outcome.OK, {"g": least(**inputs)}),
    )
    assert "modes" in run.last.state["memories"][0]
    cut = slices.cut(data, Sample(finished=run.finished, state=run.last.state), ("s", "t"), None)
    s, t = np.meshgrid(cut.x.nodes, cut.y.nodes)
    truth = np.vectorize(least)(POINT.values["r"], s, t)
    is_clear = (np.abs(truth) > 0.1) & (s > 2)
    assert ((cut.grids["margin"] < 0) == (truth < 0))[is_clear].mean() > 0.95
    assert (cut.grids["low"] <= cut.grids["high"]).all()


def test_a_design_study_is_drawn_at_its_design_and_for_its_governing_limit_state():
    limit_states = {"loose": "g < -50", "tight": "g < 0"}
    design = {"variables": {"k": {"lower": 0.5, "upper": 2}}, "minimise": "k"}
    data, sample = case(
        lambda k, r, s, t: k * r - s - t,
        points=(),
        failure=None,
        limit_states=limit_states,
        target_beta=3,
        design=design,
    )
    chosen = ChosenDesign(values={"k": 1.4}, cost=1.4, is_feasible=True)
    result = data.result.model_copy(update={"design": chosen, "governing": "tight"})
    safe = [done for done in sample.finished if done.outputs["g"] > 0]
    cut = slices.cut(replace(data, result=result), replace(sample, finished=safe), ("s", "r"), None)
    s, r = np.meshgrid(cut.x.nodes, cut.y.nodes)
    truth = 1.4 * r - s - stats.gumbel_r(1 - 0.3 * 0.45, 0.3 * 0.78).median()
    assert ((cut.grids["margin"] < 0) == (truth < 0))[np.abs(truth) > 0.7].all()


def test_the_design_point_lies_near_the_middle_of_the_plot():
    data, sample = case(lambda r, s, t: r - s - t)
    [panel] = plane.chart(slices.cut(data, sample, ("r", "s"), None)).panels
    for axis, name in ((panel.x, "r"), (panel.y, "s")):
        assert 0.25 < (POINT.values[name] - axis.start) / (axis.end - axis.start) < 0.75


@pytest.mark.parametrize(("half_width", "is_named"), [(0.005, False), (0.5, True)])
def test_the_band_is_in_the_legend_only_if_it_is_wider_than_the_line(half_width, is_named):
    data, sample = case(lambda r, s, t: r - s, method="monte-carlo")
    cut = slices.cut(data, sample, ("r", "s"), None)
    margin = np.subtract(*np.meshgrid(cut.x.nodes, cut.y.nodes))
    grids = {"margin": margin, "low": margin - half_width, "high": margin + half_width}
    [panel] = plane.chart(replace(cut, grids=grids)).panels
    layers = {layer.label: layer for layer in panel.layers}
    assert ("95% band" in layers) == is_named
    assert layers["limit state"].x[:-1] == pytest.approx(layers["limit state"].y[:-1])
    assert "failure" in layers
